//! The canonical form of a linear atom: `a*x + b*y < c`, with the variables in alphabetical order
//! and whole coefficients that have no common factor, the first positive.

use std::collections::BTreeMap;

use super::connectives::negate;
use super::{Rewriter, Rewritten, chain, links, separable};
use crate::{Factor, Formula, Name, Rational, Relation, Sort, Term, Test};

/// A variable that cancels keeps its entry, since the term still needs it to be a number.
#[derive(Default)]
pub struct Linear {
    pub coefficients: BTreeMap<Name, Rational>,
    pub constant: Rational,
}

impl Linear {
    /// `None` unless the term is built of numbers and variables by sums and constant factors.
    pub fn of(term: &Term) -> Option<Linear> {
        let plus = |sum: Linear, term| Some(sum.plus(Linear::of(term)?));
        match term {
            Term::Var(name) => {
                Some(Linear { coefficients: [(name.clone(), Rational::ONE)].into(), ..Linear::default() })
            }
            Term::Number(number) => Some(Linear { constant: number.clone(), ..Linear::default() }),
            Term::Negate(inner) => Some(Linear::of(inner)?.times(&Rational::from(-1))),
            Term::Sum(operands) => operands.iter().try_fold(Linear::default(), plus),
            Term::Product(first, factors) => factors.iter().try_fold(Linear::of(first)?, |product, factor| {
                let other = Linear::of(factor.term())?;
                match (factor, product.coefficients.is_empty(), other.coefficients.is_empty()) {
                    (Factor::Times(_), _, true) => Some(product.times(&other.constant)),
                    (Factor::Times(_), true, _) => Some(other.times(&product.constant)),
                    (Factor::Over(_), _, true) if !other.constant.is_zero() => {
                        Some(product.times(&other.constant.recip()))
                    }
                    _ => None,
                }
            }),
            Term::Apply(..) | Term::Operation(..) | Term::Queue { .. } | Term::Sugar(_) => None,
        }
    }

    fn plus(mut self, other: Linear) -> Linear {
        other.coefficients.into_iter().for_each(|(name, value)| *self.coefficients.entry(name).or_default() += &value);
        self.constant += &other.constant;
        self
    }

    fn times(mut self, factor: &Rational) -> Linear {
        self.coefficients.values_mut().chain([&mut self.constant]).for_each(|value| *value = &*value * factor);
        self
    }

    /// The atom `self relation 0`, where no coefficient is zero.
    fn atom(self, relation: Relation) -> Formula {
        let Some(first) = self.coefficients.values().next() else {
            let sign = self.constant.sign();
            return Formula::Bool(match relation {
                Relation::Eq | Relation::Ne => sign.is_eq(),
                Relation::Lt => sign.is_lt(),
                Relation::Le => sign.is_le(),
                Relation::Gt => sign.is_gt(),
                Relation::Ge => sign.is_ge(),
            });
        };
        let relation = match relation {
            _ if first.is_positive() => relation,
            Relation::Lt => Relation::Gt,
            Relation::Le => Relation::Ge,
            Relation::Gt => Relation::Lt,
            Relation::Ge => Relation::Le,
            same => same,
        };
        // With the first coefficient at 1, clearing the denominators leaves no common factor.
        let scale =
            self.coefficients.values().fold(first.recip(), |scale, value| &scale * &(value * &scale).denominator());
        let Linear { coefficients, constant } = self.times(&scale);
        let summand = |(name, value): (Name, Rational)| {
            let size = match value.abs() {
                size if size == Rational::ONE => Term::Var(name),
                size => Term::Product(Box::new(Term::Number(size)), vec![Factor::Times(Term::Var(name))]),
            };
            if value.is_negative() { Term::Negate(Box::new(size)) } else { size }
        };
        let mut summands: Vec<Term> = coefficients.into_iter().map(summand).collect();
        let left = if summands.len() == 1 { summands.remove(0) } else { Term::Sum(summands) };
        Formula::compare(left, relation, Term::Number(-&constant))
    }
}

impl Rewriter {
    /// `formula` with each linear atom in canonical form. An equation that trees could satisfy stays.
    pub fn canonical_linear_atoms(&mut self, formula: &Formula) -> Rewritten {
        let Formula::Compare(first, rest) = formula else {
            return Ok(match self.map(formula, Self::canonical_linear_atoms)? {
                Formula::And(parts) => chain(true, parts),
                other => other,
            });
        };
        let atoms: Vec<_> =
            links(first, rest).map(|(left, relation, right)| self.canonical(left, relation, right)).collect();
        if atoms.iter().all(Option::is_none) || separable(first, rest).is_none() {
            return Ok(formula.clone());
        }
        let written =
            links(first, rest).map(|(left, relation, right)| Formula::compare(left.clone(), relation, right.clone()));
        Ok(chain(true, atoms.into_iter().zip(written).map(|(atom, written)| atom.unwrap_or(written))))
    }

    fn canonical(&self, left: &Term, relation: Relation, right: &Term) -> Option<Formula> {
        let equation = matches!(relation, Relation::Eq | Relation::Ne);
        if equation && self.sort(left) != Sort::Num && self.sort(right) != Sort::Num {
            return None;
        }
        let mut difference = Linear::of(left)?.plus(Linear::of(right)?.times(&Rational::from(-1)));
        let cancelled =
            difference.coefficients.extract_if(.., |_, value| value.is_zero()).map(|(name, _)| Term::Var(name));
        let mut parts: Vec<Formula> =
            cancelled.filter(|it| self.sort(it) != Sort::Num).map(|it| Formula::Test(Test::Num, it)).collect();
        match difference.atom(if equation { Relation::Eq } else { relation }) {
            Formula::Bool(true) => {}
            Formula::Bool(false) => parts = vec![Formula::Bool(false)],
            atom => parts.push(atom),
        }
        Some(if relation == Relation::Ne { negate(Formula::all(parts)) } else { Formula::all(parts) })
    }
}
