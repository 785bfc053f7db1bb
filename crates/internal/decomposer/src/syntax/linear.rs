//! Sums of multiples of variables (notation 2.2.3.6), with rational coefficients.

use fo_core::{Factor, Rational, Term};

use super::Variable;

/// `a₁·x₁ + … + aₙ·xₙ + a₀`. No coefficient is zero, and the variables stay in the order in which they came.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    summands: Vec<(Variable, Rational)>,
    constant: Rational,
}

impl From<Variable> for Linear {
    fn from(variable: Variable) -> Linear {
        Linear { summands: vec![(variable, Rational::ONE)], constant: Rational::ZERO }
    }
}

impl From<Rational> for Linear {
    fn from(constant: Rational) -> Linear {
        Linear { summands: Vec::new(), constant }
    }
}

impl Linear {
    /// The variables, each with its coefficient.
    pub fn summands(&self) -> &[(Variable, Rational)] {
        &self.summands
    }

    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.summands.iter().map(|(variable, _)| variable)
    }

    pub fn coefficient(&self, variable: &Variable) -> Rational {
        self.summands.iter().find(|(other, _)| other == variable).map_or(Rational::ZERO, |(_, it)| it.clone())
    }

    pub fn as_variable(&self) -> Option<&Variable> {
        match &self.summands[..] {
            [(variable, coefficient)] if *coefficient == Rational::ONE && self.constant.is_zero() => Some(variable),
            _ => None,
        }
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.summands.is_empty().then_some(&self.constant)
    }

    /// `self + factor·other`
    pub fn plus_times(mut self, factor: &Rational, other: &Linear) -> Linear {
        for (variable, coefficient) in &other.summands {
            fo_budget::count(1);
            let addend = factor * coefficient;
            match self.summands.iter_mut().find(|(known, _)| known == variable) {
                Some((_, sum)) => *sum += &addend,
                None => self.summands.push((variable.clone(), addend)),
            }
        }
        self.summands.retain(|(_, coefficient)| !coefficient.is_zero());
        self.constant += &(factor * &other.constant);
        self
    }

    pub fn minus(&self, other: &Linear) -> Linear {
        self.clone().plus_times(&Rational::from(-1), other)
    }

    pub fn times(&self, factor: &Rational) -> Linear {
        Linear::default().plus_times(factor, self)
    }

    /// With `value` in the place of `variable`.
    pub fn substituted(&self, variable: &Variable, value: &Linear) -> Linear {
        self.clone().plus_times(&self.coefficient(variable), &value.minus(&variable.clone().into()))
    }

    /// The value of `variable` at which this is zero (property 2.2.3.9). The variable must occur.
    pub fn solved_for(&self, variable: &Variable) -> Linear {
        Linear::from(variable.clone()).plus_times(&-&self.coefficient(variable).recip(), self)
    }

    /// The positive multiple whose coefficients are whole and have no common factor.
    pub(crate) fn primitive(&self) -> Linear {
        let divisor = self.summands.iter().map(|(_, it)| it.abs()).reduce(|divisor, next| divisor.gcd(&next));
        divisor.map_or_else(|| self.clone(), |divisor| self.times(&divisor.recip()))
    }

    /// Two sides whose difference is `self`, in which no variable has a negative coefficient.
    pub(crate) fn sides(&self) -> (Linear, Linear) {
        let summands: Vec<_> = self.summands.iter().filter(|(_, it)| it.is_positive()).cloned().collect();
        let constant = if summands.is_empty() { self.constant.clone() } else { Rational::ZERO };
        let left = Linear { summands, constant };
        let right = left.minus(self);
        (left, right)
    }

    pub(crate) fn variables_mut(&mut self) -> impl Iterator<Item = &mut Variable> {
        self.summands.iter_mut().map(|(variable, _)| variable)
    }

    /// As `.fo` writes it. A positive part comes first if there is one, as in `3 - x`.
    pub(crate) fn term(&self) -> Term {
        let mut parts: Vec<_> = self.summands.iter().map(|(variable, factor)| (Some(variable), factor)).collect();
        if parts.is_empty() || !self.constant.is_zero() {
            parts.push((None, &self.constant));
        }
        let positive = parts.iter().position(|(_, factor)| factor.is_positive()).unwrap_or(0);
        parts[..=positive].rotate_right(1);
        let first = multiple(parts[0].0, parts[0].1);
        let rest = parts[1..].iter().map(|(variable, factor)| match multiple(*variable, &factor.abs()) {
            size if factor.is_negative() => Term::Negate(Box::new(size)),
            size => size,
        });
        if parts.len() == 1 { first } else { Term::Sum(std::iter::once(first).chain(rest).collect()) }
    }
}

/// `x`, `-x`, `2*x`, `x/3` or `2*x/3`. Without a variable it is the factor itself.
fn multiple(variable: Option<&Variable>, factor: &Rational) -> Term {
    let Some(variable) = variable else { return Term::Number(factor.clone()) };
    let (first, mut factors) = match factor.numerator() {
        numerator if numerator == Rational::ONE => (variable.term(), Vec::new()),
        numerator if numerator == Rational::from(-1) => (Term::Negate(Box::new(variable.term())), Vec::new()),
        numerator => (Term::Number(numerator), vec![Factor::Times(variable.term())]),
    };
    if !factor.is_integer() {
        factors.push(Factor::Over(Term::Number(factor.denominator())));
    }
    if factors.is_empty() { first } else { Term::Product(Box::new(first), factors) }
}
