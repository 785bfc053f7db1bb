//! Virtual substitution (Loos and Weispfenning): `exists x. φ` holds just when φ does at one of a
//! few test points, where some literal becomes true.
//!
//! That is so in every ordered field while `x` has degree one. With degree two it stays so over the
//! rationals as long as no solution can be an isolated irrational: an open range has a rational in it.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use fo_budget::Fallible;

use super::signs::{Sign, constraints, map_constraints};
use super::terms::polynomial_of;
use crate::graph::{Graph, Path, Ref};
use fo_arithmetic::polynomials::Polynomial;
use fo_arithmetic::{Cmp, Constraint, Linear};

/// `(numerator - √radicand)/denominator`.
struct Value {
    numerator: Polynomial,
    radicand: Polynomial,
    denominator: Polynomial,
    /// That of the denominator, wherever the value is used.
    sign: Sign,
}

enum TestPoint {
    MinusInfinity,
    At(Value),
    JustAfter(Value),
}

/// A literal as a polynomial in the variable.
struct Literal {
    /// The constant one first.
    coefficients: Vec<Polynomial>,
    is_strict: bool,
}

/// The variable that is being eliminated.
#[derive(Clone, Copy)]
pub(super) struct Unknown(pub Path);

impl Value {
    fn fraction(numerator: Polynomial, denominator: Polynomial, sign: Sign) -> Value {
        Value { numerator, radicand: Polynomial::default(), denominator, sign }
    }

    /// The sign at this value of the polynomial with these coefficients.
    fn sign_of(&self, graph: &mut Graph, coefficients: &[Polynomial]) -> Fallible<Sign> {
        // Times a power of the denominator, the polynomial comes to `plain + surd*√radicand`.
        let (mut plain, mut surd, mut scale) = (Polynomial::default(), Polynomial::default(), Polynomial::one());
        for coefficient in coefficients.iter().rev() {
            let next = &plain.times(&self.numerator)? - &surd.times(&self.radicand)?;
            surd = &surd.times(&self.numerator)? - &plain;
            plain = &next + &coefficient.times(&scale)?;
            scale = scale.times(&self.denominator)?;
        }
        let mut sign = Sign::of(graph, &plain)?;
        if !self.radicand.is_zero() && !surd.is_zero() {
            let excess = Sign::of(graph, &(&plain.times(&plain)? - &surd.times(&surd)?.times(&self.radicand)?))?;
            let surd = Sign::of(graph, &surd)?;
            let negative = is_negative_sum(graph, sign, surd, excess);
            let positive = is_negative_sum(graph, sign.negated(), surd.negated(), excess);
            sign = Sign { negative, zero: graph.and([!negative, !positive]), positive };
        }
        Ok(if coefficients.len().is_multiple_of(2) { sign.times(graph, self.sign) } else { sign })
    }
}

/// That `plain + surd*√radicand < 0`, where `excess` is the first term's square less the second's.
fn is_negative_sum(graph: &mut Graph, plain: Sign, surd: Sign, excess: Sign) -> Ref {
    let some_part_counts = graph.or([plain.negative, excess.negative]);
    let cases = [graph.and([plain.negative, excess.positive]), graph.and([!surd.positive, some_part_counts])];
    graph.or(cases)
}

impl TestPoint {
    fn sign_of(&self, graph: &mut Graph, polynomial: &Polynomial, var: Path) -> Fallible<Sign> {
        let coefficients = polynomial.coefficients(var.0);
        let mut sign = Sign::constant(Ordering::Equal);
        match self {
            TestPoint::At(value) => sign = value.sign_of(graph, &coefficients)?,
            TestPoint::MinusInfinity => {
                for (power, coefficient) in coefficients.iter().enumerate().rev() {
                    let term = Sign::of(graph, coefficient)?;
                    sign = sign.or_else(graph, if power % 2 == 1 { term.negated() } else { term });
                }
            }
            TestPoint::JustAfter(value) => {
                let mut derivative = polynomial.clone();
                while !derivative.is_zero() {
                    let next = value.sign_of(graph, &derivative.coefficients(var.0))?;
                    sign = sign.or_else(graph, next);
                    derivative = derivative.derivative(var.0);
                }
            }
        }
        Ok(sign)
    }
}

impl Literal {
    /// Whether it is a quadratic that may hold at a rational root and on one side of it only. One
    /// without parameters has no rational root, or it would have been factorised.
    fn is_weak_quadratic(&self) -> bool {
        !self.is_strict && self.coefficients.len() == 3 && self.coefficients.iter().any(|it| it.top_var().is_some())
    }

    /// The points at which it may become true, each with its condition. With `both_ends`, also a
    /// rational one at which it is true for the last time.
    fn test_points(&self, graph: &mut Graph, both_ends: bool) -> Fallible<Vec<(Ref, TestPoint)>> {
        let (c, b) = (&self.coefficients[0], &self.coefficients[1]);
        let a = self.coefficients.get(2).cloned().unwrap_or_default();
        let (curve, slope, positive) = (Sign::of(graph, &a)?, Sign::of(graph, b)?, Sign::constant(Ordering::Greater));
        let falling = Value::fraction(c.clone(), -b, positive);
        let start = if self.is_strict { TestPoint::JustAfter(falling) } else { TestPoint::At(falling) };
        let mut points = vec![(graph.and([curve.zero, slope.negative]), start)];
        if both_ends && !self.is_strict {
            let rising = Value::fraction(-c, b.clone(), positive);
            points.push((graph.and([curve.zero, slope.positive]), TestPoint::At(rising)));
        }
        if !a.is_zero() {
            let radicand = &b.times(b)? - &a.times(c)?.scaled(&4.into());
            let discriminant = Sign::of(graph, &radicand)?;
            let vertex = || Value::fraction(-b, a.scaled(&2.into()), curve);
            let root = TestPoint::JustAfter(Value { radicand, ..vertex() });
            points.push((graph.and([!curve.zero, !discriminant.negative]), root));
            if !self.is_strict {
                points.push((graph.and([!curve.zero, discriminant.zero]), TestPoint::At(vertex())));
            }
        }
        Ok(points)
    }
}

/// Fourier's elimination: literals of degree one hold together if every two do. The negation of this
/// has far fewer cases than that of a list of test points.
fn meet_in_pairs(graph: &mut Graph, literals: &[Literal]) -> Fallible<Ref> {
    let slopes: Vec<Sign> =
        literals.iter().map(|literal| Sign::of(graph, &literal.coefficients[1])).collect::<Fallible<_>>()?;
    let mut clauses = Vec::new();
    for (upper, rises) in literals.iter().zip(&slopes) {
        let holds_anyway = Sign::of(graph, &upper.coefficients[0])?.is(Cmp::below(upper.is_strict));
        clauses.push(graph.or([!rises.zero, holds_anyway]));
        for (lower, falls) in literals.iter().zip(&slopes).filter(|(lower, _)| !std::ptr::eq(*lower, upper)) {
            let face = graph.and([rises.positive, falls.negative]);
            if face != Ref::FALSE {
                let (high, low) = (&upper.coefficients, &lower.coefficients);
                let overlap = Sign::of(graph, &(&high[1].times(&low[0])? - &low[1].times(&high[0])?))?;
                clauses.push(graph.or([!face, overlap.is(Cmp::below(upper.is_strict || lower.is_strict))]));
            }
        }
    }
    Ok(graph.and(clauses))
}

impl Unknown {
    /// A formula that is equivalent to `exists self. body`, and has that quantifier at most over fewer literals.
    pub fn eliminate(self, graph: &mut Graph, body: Ref) -> Fallible<Option<Ref>> {
        let Some(literals) = self.literals(graph, body)? else { return Ok(None) };
        if let Some(result) = self.by_equation(graph, body)? {
            return Ok(Some(result));
        }
        if graph.is_cube(body) && literals.iter().all(|literal| literal.coefficients.len() == 2) {
            let others: Vec<Ref> = graph.conjuncts(body).into_iter().filter(|part| !self.is_in(graph, *part)).collect();
            let pairs = meet_in_pairs(graph, &literals)?;
            return Ok(Some(graph.and(others.into_iter().chain([pairs]))));
        }
        let weak_quadratics = literals.iter().filter(|literal| literal.is_weak_quadratic()).count();
        if weak_quadratics > 1 || literals.iter().any(|literal| literal.coefficients.len() > 3) {
            return Ok(None);
        }
        let mut cases = vec![self.substitute(graph, body, &TestPoint::MinusInfinity)?];
        for literal in &literals {
            for (condition, point) in literal.test_points(graph, weak_quadratics > 0)? {
                if condition != Ref::FALSE {
                    let holds = self.substitute(graph, body, &point)?;
                    cases.push(graph.and([condition, holds]));
                }
            }
        }
        Ok(Some(graph.or(cases)))
    }

    /// Orders the variables of one quantifier by how hard each is to eliminate.
    pub fn cost(self, graph: &mut Graph, body: Ref) -> Fallible<Option<impl Ord + use<>>> {
        let Some(literals) = self.literals(graph, body)? else { return Ok(None) };
        let degree = literals.iter().map(|literal| literal.coefficients.len()).max();
        let slopes = literals.iter().map(|literal| literal.coefficients[1].degree()).max();
        Ok(Some((self.equation(graph, body).is_none(), degree, slopes, literals.len())))
    }

    fn is_in(self, graph: &Graph, formula: Ref) -> bool {
        graph.members(graph.vars(formula)).contains(&self.0)
    }

    fn occurs_in(self, graph: &Graph, expr: &Linear) -> bool {
        expr.vars().any(|var| graph.path_vars(Path(var)).contains(&self.0))
    }

    /// Those that mention the variable, with the signs under which they occur. `None` unless it
    /// is a rational number that occurs only as a variable of polynomials, under no quantifier.
    fn literals(self, graph: &mut Graph, body: Ref) -> Fallible<Option<Vec<Literal>>> {
        let (mut found, mut is_plain) = (BTreeMap::new(), graph.is_number(self.0) && !graph.is_whole(self.0));
        graph.transform(body, &mut |graph, part| {
            if !self.is_in(graph, part) {
                return Ok(Some(part));
            }
            is_plain &= !graph.is_quantified(part);
            let Some(Constraint { expr, cmp }) = graph.inequality(part) else { return Ok(None) };
            let polynomial = polynomial_of(graph, &expr);
            is_plain &=
                polynomial.vars().iter().all(|var| *var == self.0.0 || !self.occurs_in(graph, &Linear::var(*var)));
            found.insert(part, Literal { coefficients: polynomial.coefficients(self.0.0), is_strict: cmp == Cmp::Lt });
            Ok(Some(part))
        })?;
        Ok(is_plain.then(|| found.into_values().collect()))
    }

    /// Of the conjuncts that are equations of degree one in the variable, that with the simplest slope.
    fn equation(self, graph: &mut Graph, body: Ref) -> Option<(Vec<Polynomial>, Vec<Ref>)> {
        let equations =
            constraints(graph, graph.conjuncts(body)).0.into_iter().filter(|it| it.constraint.cmp == Cmp::Eq);
        let equations =
            equations.map(|it| (polynomial_of(graph, &it.constraint.expr).coefficients(self.0.0), it.literals));
        equations.filter(|it| it.0.len() == 2).min_by_key(|it| (it.0[1].degree(), it.0[1].terms().len()))
    }

    /// An equation gives the variable its value, unless its slope is zero.
    fn by_equation(self, graph: &mut Graph, body: Ref) -> Fallible<Option<Ref>> {
        let Some((coefficients, literals)) = self.equation(graph, body) else { return Ok(None) };
        let rest = graph.and(graph.conjuncts(body).into_iter().filter(|part| !literals.contains(part)));
        let (offset, slope) = (Sign::of(graph, &coefficients[0])?, Sign::of(graph, &coefficients[1])?);
        let value = Value::fraction(-&coefficients[0], coefficients[1].clone(), slope);
        let solved = self.substitute(graph, rest, &TestPoint::At(value))?;
        let vacuous = graph.and([slope.zero, offset.zero, rest]);
        let cases = [graph.and([!slope.zero, solved]), graph.exists(vec![self.0], vacuous)?];
        Ok(Some(graph.or(cases)))
    }

    fn substitute(self, graph: &mut Graph, body: Ref, point: &TestPoint) -> Fallible<Ref> {
        map_constraints(graph, body, &mut |graph, Constraint { expr, cmp }| {
            self.occurs_in(graph, expr)
                .then(|| Ok(point.sign_of(graph, &polynomial_of(graph, expr), self.0)?.is(*cmp)))
                .transpose()
        })
    }
}
