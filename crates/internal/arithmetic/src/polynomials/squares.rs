//! Quadratics that are never negative.

use fo_budget::Fallible;
use fo_core::Rational;

use super::Polynomial;

/// Positive multiples of the squares of `bases`, plus a constant that is not negative.
pub struct SumOfSquares {
    pub bases: Vec<Polynomial>,
    pub constant: Rational,
}

impl SumOfSquares {
    /// Completes the square in one variable after another. Every quadratic that is never negative is such a sum.
    pub fn of(quadratic: &Polynomial) -> Fallible<Option<SumOfSquares>> {
        let (mut rest, mut bases) = (quadratic.clone(), Vec::new());
        while let Some(var) = rest.top_var() {
            let [_, _, leading] = &rest.coefficients(var)[..] else { return Ok(None) };
            let Some(leading) = leading.as_constant().filter(Rational::is_positive) else { return Ok(None) };
            let base = rest.derivative(var);
            rest = &rest - &base.times(&base)?.scaled(&(&leading * &4.into()).recip());
            bases.push(base);
        }
        Ok(rest
            .as_constant()
            .filter(|constant| !constant.is_negative())
            .map(|constant| SumOfSquares { bases, constant }))
    }
}
