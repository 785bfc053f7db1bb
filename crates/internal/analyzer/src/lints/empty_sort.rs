//! `var x: 3..1;` has no values, so every assertion about `x` holds.

use fo_core::{Rational, Term};
use fo_parser::ast::{Expr, Shape};

use crate::diagnostic::{Code, Finding};
use crate::semantics::Semantics;

pub(super) fn check(semantics: &Semantics, expr: &Expr) -> Option<Finding> {
    let Shape::Range { low, high } = expr.shape() else { return None };
    let (low, high) = (value(&semantics.term(&low)?)?, value(&semantics.term(&high)?)?);
    let cause = if low > high { "the lower bound comes first" } else { "no whole number lies between its bounds" };
    let message = format!("this sort is empty, so every claim about its values holds: {cause}");
    (high.floor() < low).then(|| Finding::new(Code::EmptySort, expr.range(), message))
}

/// The value of a bound that is written with numbers, `+` and `-`.
fn value(term: &Term) -> Option<Rational> {
    match term {
        Term::Number(number) => Some(number.clone()),
        Term::Negate(operand) => Some(-&value(operand)?),
        Term::Sum(operands) => operands.iter().try_fold(Rational::ZERO, |sum, operand| Some(&sum + &value(operand)?)),
        _ => None,
    }
}
