//! Linear expressions and constraints.

use std::cmp::Ordering;

use fo_budget::{Fallible, TryIterator, count};
use fo_core::Rational;

use super::Point;

/// A sum of variables with non-zero coefficients, sorted by variable, and a constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    pub terms: Vec<(u32, Rational)>,
    pub constant: Rational,
}

/// How an expression compares with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Cmp {
    Eq,
    Le,
    Lt,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub expr: Linear,
    pub cmp: Cmp,
}

impl Linear {
    pub fn var(var: u32) -> Linear {
        Linear { terms: vec![(var, Rational::ONE)], constant: Rational::ZERO }
    }

    pub fn constant(constant: Rational) -> Linear {
        Linear { terms: Vec::new(), constant }
    }

    /// Adds up expressions, each times a factor.
    pub fn sum<'a>(parts: impl IntoIterator<Item = (&'a Rational, Linear)>) -> Linear {
        let mut total = Linear::default();
        for (factor, part) in parts {
            count(1 + part.terms.len());
            total.constant += &(factor * &part.constant);
            total.terms.extend(part.terms.iter().map(|(var, c)| (*var, c * factor)));
        }
        total.terms.sort_by_key(|term| term.0);
        total.terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        total.terms.retain(|term| !term.1.is_zero());
        total
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn vars(&self) -> impl DoubleEndedIterator<Item = u32> + '_ {
        self.terms.iter().map(|term| term.0)
    }

    pub fn coefficient(&self, var: u32) -> Option<&Rational> {
        self.terms.binary_search_by_key(&var, |term| term.0).ok().map(|at| &self.terms[at].1)
    }

    pub fn scaled(&self, factor: &Rational) -> Linear {
        Linear::default().plus(factor, self)
    }

    pub fn negated(&self) -> Linear {
        Linear { terms: self.terms.iter().map(|(var, c)| (*var, -c)).collect(), constant: -&self.constant }
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.plus(&Rational::from(-1), other)
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: &Rational, other: &Linear) -> Linear {
        if factor.is_zero() {
            return self.clone();
        }
        count(1 + (self.terms.len() + other.terms.len()) / 8);
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let mut mine = self.terms.iter().peekable();
        for (var, c) in &other.terms {
            while let Some(term) = mine.next_if(|term| term.0 < *var) {
                terms.push(term.clone());
            }
            let mut total = c * factor;
            if let Some(term) = mine.next_if(|term| term.0 == *var) {
                total += &term.1;
            }
            if !total.is_zero() {
                terms.push((*var, total));
            }
        }
        terms.extend(mine.cloned());
        Linear { terms, constant: &self.constant + &(factor * &other.constant) }
    }

    /// Replaces every variable by an expression.
    pub fn map(&self, mut image: impl FnMut(u32) -> Linear) -> Linear {
        let mut result = Linear::sum(self.terms.iter().map(|(var, c)| (c, image(*var))));
        result.constant += &self.constant;
        result
    }

    /// As [`Linear::map`], for an image that may stop.
    pub fn try_map(&self, image: impl FnMut(u32) -> Fallible<Linear>) -> Fallible<Linear> {
        let factors = self.terms.iter().map(|term| &term.1);
        let mut result = Linear::sum(factors.zip(self.vars().try_map(image)?));
        result.constant += &self.constant;
        Ok(result)
    }

    /// The value of `var` where the expression is zero. `var` must occur.
    pub fn solved_for(&self, var: u32) -> Linear {
        let factor = -&self.coefficient(var).expect("the variable occurs").recip();
        let terms = self.terms.iter().filter(|term| term.0 != var).map(|(var, c)| (*var, c * &factor)).collect();
        Linear { terms, constant: &self.constant * &factor }
    }

    pub fn evaluate(&self, mut value: impl FnMut(u32) -> Rational) -> Rational {
        self.terms.iter().fold(self.constant.clone(), |sum, (var, c)| &sum + &(c * &value(*var)))
    }

    /// As [`Linear::evaluate`], for values that may stop.
    pub fn try_evaluate(&self, mut value: impl FnMut(u32) -> Fallible<Rational>) -> Fallible<Rational> {
        self.terms.iter().try_fold(self.constant.clone(), |sum, (var, c)| Ok(&sum + &(c * &value(*var)?)))
    }

    pub fn at(&self, point: &Point) -> Rational {
        self.evaluate(|var| point.get(&var).cloned().unwrap_or_default())
    }

    /// The positive factor whose removal leaves coprime integer coefficients.
    pub fn content(&self) -> Rational {
        let content = self.terms.iter().fold(Rational::ZERO, |gcd, term| gcd.gcd(&term.1));
        if content.is_zero() { Rational::ONE } else { content }
    }

    /// A factor and an expression with coprime integer coefficients, the first of them positive,
    /// whose product is this expression.
    pub fn factored(self) -> (Rational, Linear) {
        let negative = self.terms.first().is_some_and(|term| term.1.is_negative());
        let factor = if negative { -&self.content() } else { self.content() };
        let rest = if factor == Rational::ONE { self } else { self.scaled(&factor.recip()) };
        (factor, rest)
    }
}

impl Cmp {
    /// Whether a value with this sign satisfies the comparison.
    pub fn accepts(self, sign: Ordering) -> bool {
        match self {
            Cmp::Eq => sign.is_eq(),
            Cmp::Le => sign.is_le(),
            Cmp::Lt => sign.is_lt(),
        }
    }

    pub fn below(strict: bool) -> Cmp {
        if strict { Cmp::Lt } else { Cmp::Le }
    }
}

impl Constraint {
    pub fn new(expr: Linear, cmp: Cmp) -> Constraint {
        Constraint { expr, cmp }
    }

    /// The truth value of a constraint without variables.
    pub fn truth(&self) -> Option<bool> {
        self.expr.as_constant().map(|value| self.cmp.accepts(value.sign()))
    }

    /// The complement of an inequality.
    pub fn opposite(&self) -> Constraint {
        debug_assert_ne!(self.cmp, Cmp::Eq);
        Constraint::new(self.expr.negated(), Cmp::below(self.cmp == Cmp::Le))
    }

    /// The same constraint if its variables are whole. An inequality becomes as tight as it can be, and not strict.
    pub fn on_wholes(self) -> Constraint {
        let Constraint { mut expr, cmp } = self.normalised();
        if cmp == Cmp::Lt || (cmp == Cmp::Le && !expr.constant.is_integer()) {
            expr.constant = &expr.constant.floor() + &Rational::ONE;
        }
        Constraint::new(expr, if cmp == Cmp::Eq { Cmp::Eq } else { Cmp::Le })
    }

    /// The same constraint with coprime integer coefficients.
    pub fn normalised(self) -> Constraint {
        match self.expr.content() {
            content if content == Rational::ONE => self,
            content => Constraint::new(self.expr.scaled(&content.recip()), self.cmp),
        }
    }
}
