//! The sign of a polynomial from the signs of simpler ones: its factors, the parts of its fractions,
//! and the bases of a sum of squares.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use fo_budget::{Fallible, TryOption, tick};
use rustc_hash::FxHashMap;

use super::terms::{expression_of, fraction_of, is_product, is_quotient, polynomial_of};
use crate::graph::{Graph, Node, Path, Ref};
use fo_arithmetic::polynomials::{Factor, Polynomial, SumOfSquares, factorise, real_roots};
use fo_arithmetic::{Cmp, Constraint, Linear};

/// Each independent factor doubles the cases of an inequality, so with more it is left whole.
const FEW_FACTORS: usize = 3;
/// Each quotient doubles the work too.
const FEW_QUOTIENTS: usize = 6;

/// When a number has each sign. Exactly one of the three holds.
#[derive(Clone, Copy)]
pub(super) struct Sign {
    pub negative: Ref,
    pub zero: Ref,
    pub positive: Ref,
}

impl Sign {
    pub fn constant(sign: Ordering) -> Sign {
        let [negative, zero, positive] = [sign.is_lt(), sign.is_eq(), sign.is_gt()].map(Ref::from_bool);
        Sign { negative, zero, positive }
    }

    pub fn of_expression(graph: &mut Graph, expr: Linear) -> Sign {
        let (negative, positive) = (graph.compare(expr.clone(), Cmp::Lt), graph.compare(expr.negated(), Cmp::Lt));
        Sign { negative, zero: graph.compare(expr, Cmp::Eq), positive }
    }

    pub fn of(graph: &mut Graph, polynomial: &Polynomial) -> Fallible<Sign> {
        let Some((_, leading)) = polynomial.terms().first() else { return Ok(Sign::constant(Ordering::Equal)) };
        let quotients = quotients(graph, polynomial);
        if let [.., quotient] = quotients[..]
            && quotients.len() <= FEW_QUOTIENTS
        {
            return Sign::with_quotient(graph, polynomial, quotient);
        }
        factorise(polynomial)?.iter().try_fold(Sign::constant(leading.sign()), |sign, Factor { base, exponent }| {
            let factor = Sign::of_factor(graph, base)?.power(*exponent as usize);
            Ok(sign.times(graph, factor))
        })
    }

    fn of_factor(graph: &mut Graph, base: &Polynomial) -> Fallible<Sign> {
        if base.as_univariate().try_is_some_and(|it| Ok(real_roots(&it)?.is_empty()))? {
            return Ok(Sign::constant(Ordering::Greater));
        }
        let Some(SumOfSquares { bases, constant }) = SumOfSquares::of(base)? else {
            let expr = expression_of(graph, base);
            return Ok(Sign::of_expression(graph, expr));
        };
        bases.iter().try_fold(Sign::constant(constant.sign()), |sum, base| {
            let square = Sign::of(graph, base)?.power(2);
            Ok(sum.or_else(graph, square))
        })
    }

    /// Multiplies through by the divisor where that is not zero. Where it is, so is the quotient.
    fn with_quotient(graph: &mut Graph, polynomial: &Polynomial, quotient: Path) -> Fallible<Sign> {
        let [dividend, divisor] = fraction_of(graph, quotient).expect("the path is a quotient");
        let coefficients = polynomial.coefficients(quotient.0);
        let (mut cleared, mut scale) = (Polynomial::default(), Polynomial::one());
        for coefficient in coefficients.iter().rev() {
            cleared = &cleared.times(&dividend)? + &coefficient.times(&scale)?;
            scale = scale.times(&divisor)?;
        }
        let divisor = Sign::of(graph, &divisor)?;
        let defined = Sign::of(graph, &cleared)?.times(graph, divisor.power(coefficients.len() - 1));
        let undefined = Sign::of(graph, &coefficients[0])?;
        Ok(Sign {
            negative: graph.ite(divisor.zero, undefined.negative, defined.negative),
            zero: graph.ite(divisor.zero, undefined.zero, defined.zero),
            positive: graph.ite(divisor.zero, undefined.positive, defined.positive),
        })
    }

    pub fn negated(self) -> Sign {
        Sign { negative: self.positive, zero: self.zero, positive: self.negative }
    }

    /// For an exponent above zero.
    pub fn power(self, exponent: usize) -> Sign {
        if exponent % 2 == 1 { self } else { Sign { negative: Ref::FALSE, zero: self.zero, positive: !self.zero } }
    }

    pub fn times(self, graph: &mut Graph, other: Sign) -> Sign {
        let mut agree = |other: Sign| {
            let cases = [graph.and([self.positive, other.positive]), graph.and([self.negative, other.negative])];
            graph.or(cases)
        };
        Sign { negative: agree(other.negated()), positive: agree(other), zero: graph.or([self.zero, other.zero]) }
    }

    /// This sign, or where it is zero the other.
    pub fn or_else(self, graph: &mut Graph, other: Sign) -> Sign {
        let mut either = |first: Ref, second: Ref| {
            let later = graph.and([self.zero, second]);
            graph.or([first, later])
        };
        Sign {
            negative: either(self.negative, other.negative),
            positive: either(self.positive, other.positive),
            zero: graph.and([self.zero, other.zero]),
        }
    }

    /// That the number compares so with zero.
    pub fn is(self, cmp: Cmp) -> Ref {
        match cmp {
            Cmp::Eq => self.zero,
            Cmp::Le => !self.positive,
            Cmp::Lt => self.negative,
        }
    }
}

fn quotients(graph: &Graph, polynomial: &Polynomial) -> Vec<Path> {
    polynomial.vars().into_iter().map(Path).filter(|path| is_quotient(graph, *path)).collect()
}

/// A bound or an equation, with the literals that state it.
pub(super) struct Stated {
    pub constraint: Constraint,
    pub literals: Vec<Ref>,
}

/// The constraints that some conjuncts state, in which two opposite bounds are one equation; and the other conjuncts.
pub(super) fn constraints(graph: &mut Graph, mut conjuncts: Vec<Ref>) -> (Vec<Stated>, Vec<Ref>) {
    conjuncts.sort_unstable();
    let (mut stated, mut others, mut paired) = (Vec::new(), Vec::new(), BTreeSet::new());
    for expr in conjuncts.iter().filter_map(|part| graph.equation(*part, &conjuncts)).collect::<Vec<_>>() {
        let equation = graph.compare(expr.clone(), Cmp::Eq);
        paired.extend(graph.conjuncts(equation));
        stated.push(Stated { constraint: Constraint::new(expr, Cmp::Eq), literals: graph.conjuncts(equation) });
    }
    for part in conjuncts.into_iter().filter(|part| !paired.contains(part)) {
        match graph.inequality(part) {
            Some(constraint) => stated.push(Stated { constraint, literals: vec![part] }),
            None => others.push(part),
        }
    }
    (stated, others)
}

type Restatement<'a> = &'a mut dyn FnMut(&mut Graph, &Constraint) -> Fallible<Option<Ref>>;

/// Rebuilds a formula with the equivalents that `restate` has for its bounds and equations.
pub(super) fn map_constraints(graph: &mut Graph, formula: Ref, restate: Restatement) -> Fallible<Ref> {
    Mapper { restate, done: FxHashMap::default() }.formula(graph, formula)
}

struct Mapper<'a> {
    restate: Restatement<'a>,
    done: FxHashMap<Ref, Ref>,
}

impl Mapper<'_> {
    fn formula(&mut self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        tick()?;
        let node = formula.positive();
        if !self.done.contains_key(&node) {
            let result = self.node(graph, node)?;
            self.done.insert(node, result);
        }
        Ok(self.done[&node].is(formula.is_positive()))
    }

    fn node(&mut self, graph: &mut Graph, node: Ref) -> Fallible<Ref> {
        Ok(match graph.node(node).clone() {
            Node::True => node,
            Node::Atom(_) => {
                graph.inequality(node).try_and_then(|bound| (self.restate)(graph, &bound))?.unwrap_or(node)
            }
            Node::And(parts) => {
                let (stated, mut rest) = constraints(graph, parts.to_vec());
                let mut results = Vec::new();
                for Stated { constraint, literals } in stated {
                    match constraint.cmp {
                        Cmp::Eq => results.extend((self.restate)(graph, &constraint)?.map_or(literals, |it| vec![it])),
                        _ => rest.extend(literals),
                    }
                }
                results.extend(rest.into_iter().map(|part| self.formula(graph, part)).collect::<Fallible<Vec<_>>>()?);
                graph.and(results)
            }
            Node::Branch(test, yes, no) => {
                match [self.formula(graph, test)?, self.formula(graph, yes)?, self.formula(graph, no)?] {
                    same if same == [test, yes, no] => node,
                    [test, yes, no] => graph.ite(test, yes, no),
                }
            }
            Node::Exists(bound, body) => match self.formula(graph, body)? {
                same if same == body => node,
                body => graph.exists(bound.to_vec(), body)?,
            },
        })
    }
}

/// An equivalent formula whose polynomials are factors, as far as that keeps its cases few.
pub(super) fn by_signs(graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
    map_constraints(graph, formula, &mut |graph, Constraint { expr, cmp }| {
        if !expr.vars().any(|var| is_product(graph, Path(var))) {
            return Ok(None);
        }
        let (mut polynomial, mut cmp) = (polynomial_of(graph, expr), *cmp);
        let mut factors = factorise(&polynomial)?;
        // On whole numbers, `p < 0` has become `p + 1 <= 0`.
        if cmp == Cmp::Le && graph.is_whole_sum(expr) && factors.len() == 1 {
            (polynomial, cmp) = (&polynomial - &Polynomial::one(), Cmp::Lt);
            factors = factorise(&polynomial)?;
        }
        let signed = factors.iter().filter(|factor| factor.exponent % 2 == 1);
        let independent: BTreeSet<_> = signed.map(|factor| factor.base.vars()).collect();
        let is_worth_it =
            cmp == Cmp::Eq || independent.len() <= FEW_FACTORS || !quotients(graph, &polynomial).is_empty();
        is_worth_it.then(|| Ok(Sign::of(graph, &polynomial)?.is(cmp))).transpose()
    })
}
