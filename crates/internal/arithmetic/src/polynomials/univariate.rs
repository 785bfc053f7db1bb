//! Polynomials in one variable.

use std::cmp::Ordering;

use fo_budget::{Fallible, check, count};
use fo_core::Rational;

/// The coefficients, the constant one first. The last is not zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Univariate(Vec<Rational>);

impl Univariate {
    pub fn new(mut coefficients: Vec<Rational>) -> Univariate {
        while coefficients.pop_if(|last| last.is_zero()).is_some() {}
        Univariate(coefficients)
    }

    pub(super) fn coefficients(&self) -> &[Rational] {
        &self.0
    }

    /// That of zero counts as 0.
    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    pub fn sign_at(&self, point: &Rational) -> Ordering {
        count(1 + self.0.len() / 2);
        // Multiplying through by the denominator spares the reduction of fractions.
        let (numerator, denominator) = (point.numerator(), point.denominator());
        let (mut sum, mut scale) = (Rational::ZERO, Rational::ONE);
        for c in self.0.iter().rev() {
            sum = &(&sum * &numerator) + &(c * &scale);
            scale = &scale * &denominator;
        }
        sum.sign()
    }

    pub(super) fn derivative(&self) -> Univariate {
        Univariate(self.0.iter().zip(0..).skip(1).map(|(c, power)| c * &Rational::from(power)).collect())
    }

    pub(super) fn negated(&self) -> Univariate {
        Univariate(self.0.iter().map(|c| -c).collect())
    }

    /// The positive multiple with coprime integer coefficients.
    pub(super) fn primitive(&self) -> Univariate {
        count(1 + self.0.len());
        let content = self.0.iter().fold(Rational::ZERO, |gcd, c| gcd.gcd(c));
        Univariate(self.0.iter().map(|c| c / &content).collect())
    }

    /// The quotient and the remainder.
    pub(super) fn divide(&self, divisor: &Univariate) -> Fallible<(Univariate, Univariate)> {
        let leading = divisor.0.last().expect("the divisor is not zero");
        let mut rest = self.0.clone();
        let mut quotient = vec![Rational::ZERO; (rest.len() + 1).saturating_sub(divisor.0.len())];
        for shift in (0..quotient.len()).rev() {
            count(1 + divisor.0.len());
            check()?;
            quotient[shift] = &rest[shift + divisor.degree()] / leading;
            let factor = -&quotient[shift];
            rest[shift..].iter_mut().zip(&divisor.0).for_each(|(target, c)| *target += &(c * &factor));
        }
        Ok((Univariate::new(quotient), Univariate::new(rest)))
    }

    pub(super) fn gcd(&self, other: &Univariate) -> Fallible<Univariate> {
        let (mut larger, mut smaller) = (self.clone(), other.clone());
        while !smaller.0.is_empty() {
            let rest = larger.divide(&smaller)?.1.primitive();
            larger = std::mem::replace(&mut smaller, rest);
        }
        Ok(larger)
    }

    /// A primitive polynomial with the same roots, all of them simple.
    pub(super) fn square_free(&self) -> Fallible<Univariate> {
        Ok(if self.degree() < 2 {
            self.primitive()
        } else {
            self.divide(&self.gcd(&self.derivative())?)?.0.primitive()
        })
    }
}
