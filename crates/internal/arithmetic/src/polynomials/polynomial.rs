//! Polynomials in several variables.

use std::collections::BTreeSet;
use std::ops::{Add, Neg, Sub};

use fo_budget::{Fallible, count, some, tick};
use fo_core::Rational;
use smallvec::SmallVec;

use super::Univariate;

/// Variables with their exponents, the greatest variable first. The derived order is the lexicographic one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(SmallVec<[(u32, u32); 3]>);

/// Terms with coefficients other than zero, the greatest monomial first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial {
    terms: Vec<(Monomial, Rational)>,
}

impl Monomial {
    pub fn of(powers: impl IntoIterator<Item = (u32, u32)>) -> Monomial {
        let mut powers: SmallVec<[(u32, u32); 3]> = powers.into_iter().filter(|power| power.1 > 0).collect();
        powers.sort_unstable_by(|a, b| b.cmp(a));
        powers.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        Monomial(powers)
    }

    /// Each variable with its exponent.
    pub fn powers(&self) -> impl DoubleEndedIterator<Item = (u32, u32)> + '_ {
        self.0.iter().copied()
    }

    pub fn degree(&self) -> u32 {
        self.powers().map(|power| power.1).sum()
    }

    pub fn exponent(&self, var: u32) -> u32 {
        self.powers().find(|power| power.0 == var).map_or(0, |power| power.1)
    }

    pub fn over(&self, divisor: &Monomial) -> Option<Monomial> {
        let divides = divisor.powers().all(|(var, exponent)| exponent <= self.exponent(var));
        divides.then(|| Monomial::of(self.powers().map(|(var, exponent)| (var, exponent - divisor.exponent(var)))))
    }

    fn times(&self, other: &Monomial) -> Monomial {
        Monomial::of(self.powers().chain(other.powers()))
    }

    fn without(&self, var: u32) -> Monomial {
        Monomial(self.powers().filter(|power| power.0 != var).collect())
    }

    fn value(&self, value: &mut impl FnMut(u32) -> Rational) -> Rational {
        self.powers().fold(Rational::ONE, |product, (var, exponent)| {
            let base = value(var);
            (0..exponent).fold(product, |product, _| &product * &base)
        })
    }
}

impl Polynomial {
    /// The sum of terms in any order.
    pub fn of(terms: impl IntoIterator<Item = (Monomial, Rational)>) -> Polynomial {
        let mut terms: Vec<_> = terms.into_iter().collect();
        count(1 + terms.len());
        terms.sort_by(|a, b| b.0.cmp(&a.0));
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        Polynomial { terms }
    }

    pub fn constant(value: Rational) -> Polynomial {
        Polynomial::of([(Monomial::default(), value)])
    }

    pub fn one() -> Polynomial {
        Polynomial::constant(Rational::ONE)
    }

    pub fn var(var: u32) -> Polynomial {
        Polynomial::of([(Monomial::of([(var, 1)]), Rational::ONE)])
    }

    /// `var - value`.
    pub fn offset(var: u32, value: &Rational) -> Polynomial {
        &Polynomial::var(var) - &Polynomial::constant(value.clone())
    }

    /// The polynomial in `var` with these coefficients, the constant one first.
    pub fn from_coefficients(var: u32, coefficients: &[Polynomial]) -> Fallible<Polynomial> {
        let var = Polynomial::var(var);
        coefficients.iter().rev().try_fold(Polynomial::default(), |higher, next| Ok(&higher.times(&var)? + next))
    }

    pub fn terms(&self) -> &[(Monomial, Rational)] {
        &self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        self.top_var().is_none().then(|| self.terms.first().map(|term| term.1.clone()).unwrap_or_default())
    }

    /// The greatest variable.
    pub fn top_var(&self) -> Option<u32> {
        Some(self.terms.first()?.0.powers().next()?.0)
    }

    pub fn vars(&self) -> BTreeSet<u32> {
        self.terms.iter().flat_map(|term| term.0.powers()).map(|power| power.0).collect()
    }

    pub fn degree(&self) -> u32 {
        self.terms.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    pub fn degree_in(&self, var: u32) -> u32 {
        self.terms.iter().map(|term| term.0.exponent(var)).max().unwrap_or(0)
    }

    /// The coefficient of each power of `var`, the constant one first.
    pub fn coefficients(&self, var: u32) -> Vec<Polynomial> {
        count(1 + self.terms.len());
        let mut coefficients = vec![Polynomial::default(); self.degree_in(var) as usize + 1];
        for (monomial, c) in &self.terms {
            coefficients[monomial.exponent(var) as usize].terms.push((monomial.without(var), c.clone()));
        }
        coefficients
    }

    /// The value of `var` where the polynomial is zero, if it is a multiple of `var` plus the rest.
    pub fn solved_for(&self, var: u32) -> Option<Polynomial> {
        let [rest, slope] = &self.coefficients(var)[..] else { return None };
        Some(rest.scaled(&-&slope.as_constant()?.recip()))
    }

    pub fn scaled(&self, factor: &Rational) -> Polynomial {
        Polynomial::of(self.terms.iter().map(|(monomial, c)| (monomial.clone(), c * factor)))
    }

    pub fn times(&self, other: &Polynomial) -> Fallible<Polynomial> {
        let mut terms = Vec::new();
        for (left, c) in &self.terms {
            for (right, d) in &other.terms {
                tick()?;
                terms.push((left.times(right), c * d));
            }
        }
        Ok(Polynomial::of(terms))
    }

    /// The multiple with coprime integer coefficients, the first of them positive.
    pub fn normalised(&self) -> Polynomial {
        let Some((_, first)) = self.terms.first() else { return Polynomial::default() };
        let content = self.terms.iter().fold(Rational::ZERO, |gcd, term| gcd.gcd(&term.1));
        self.scaled(&if first.is_negative() { -&content } else { content }.recip())
    }

    pub fn derivative(&self, var: u32) -> Polynomial {
        let base = Monomial::of([(var, 1)]);
        let lowered = |(monomial, c): &(Monomial, Rational)| {
            Some((monomial.over(&base)?, c * &i64::from(monomial.exponent(var)).into()))
        };
        Polynomial::of(self.terms.iter().filter_map(lowered))
    }

    /// The quotient, if the division leaves no remainder.
    pub fn divided_by(&self, divisor: &Polynomial) -> Fallible<Option<Polynomial>> {
        let Some((leading, factor)) = divisor.terms.first() else { return Ok(None) };
        let (mut rest, mut quotient) = (self.clone(), Polynomial::default());
        while let Some((monomial, c)) = rest.terms.first() {
            let term = Polynomial { terms: vec![(some!(monomial.over(leading)), c / factor)] };
            rest = &rest - &term.times(divisor)?;
            quotient.terms.extend(term.terms);
        }
        Ok(Some(quotient))
    }

    pub fn substituted(&self, var: u32, image: &Polynomial) -> Fallible<Polynomial> {
        self.coefficients(var)
            .iter()
            .rev()
            .try_fold(Polynomial::default(), |higher, next| Ok(&higher.times(image)? + next))
    }

    pub fn renamed(&self, name: impl Fn(u32) -> u32) -> Polynomial {
        let renamed = |monomial: &Monomial| Monomial::of(monomial.powers().map(|(var, power)| (name(var), power)));
        Polynomial::of(self.terms.iter().map(|(monomial, c)| (renamed(monomial), c.clone())))
    }

    pub fn value(&self, mut value: impl FnMut(u32) -> Rational) -> Rational {
        count(1 + self.terms.len());
        self.terms.iter().fold(Rational::ZERO, |sum, (monomial, c)| &sum + &(c * &monomial.value(&mut value)))
    }

    /// What is left when all variables but `var` have values.
    pub fn along(&self, var: u32, mut value: impl FnMut(u32) -> Rational) -> Univariate {
        count(1 + self.terms.len());
        let mut coefficients = vec![Rational::ZERO; self.degree_in(var) as usize + 1];
        for (monomial, c) in &self.terms {
            coefficients[monomial.exponent(var) as usize] += &(c * &monomial.without(var).value(&mut value));
        }
        Univariate::new(coefficients)
    }

    /// The same polynomial, if it has exactly one variable.
    pub fn as_univariate(&self) -> Option<Univariate> {
        let var = self.top_var().filter(|_| self.vars().len() == 1)?;
        Some(self.along(var, |_| Rational::ZERO))
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;

    fn add(self, other: &Polynomial) -> Polynomial {
        Polynomial::of(self.terms.iter().chain(&other.terms).cloned())
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial { terms: self.terms.iter().map(|(monomial, c)| (monomial.clone(), -c)).collect() }
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;

    fn sub(self, other: &Polynomial) -> Polynomial {
        Polynomial::of(self.terms.iter().cloned().chain(other.neg().terms))
    }
}
