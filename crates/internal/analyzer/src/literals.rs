//! The numbers that the syntax alone gives: indices, exponents and divisors.

use fo_core::Name;
use fo_parser::Kind;
use fo_parser::ast::{Expr, Shape};

use crate::header::name_of;

/// A natural number in digits, parentheses aside.
pub(crate) fn natural(expr: &Expr) -> Option<usize> {
    let Shape::Number(digits) = expr.unwrapped().shape() else { return None };
    (!digits.text().contains('.')).then(|| digits.text().parse().unwrap_or(usize::MAX))
}

/// An index as at most one name plus a whole number.
pub(crate) fn index(expr: &Expr) -> Option<(Option<Name>, i64)> {
    match expr.shape() {
        Shape::Paren(inner) => index(&inner),
        Shape::Number(digits) => Some((None, digits.text().parse().ok()?)),
        Shape::Name(name) => Some((Some(name_of(&name)), 0)),
        Shape::Negate(inner) => index(&inner).filter(|(name, _)| name.is_none()).map(|(_, value)| (None, -value)),
        Shape::Sum(parts) => expr.tokens().zip(&parts[1..]).try_fold(index(&parts[0])?, |(name, sum), (sign, part)| {
            match (name, sign.kind(), index(part)?) {
                (name, Kind::Plus, (None, value)) | (None, Kind::Plus, (name, value)) => {
                    Some((name, sum.checked_add(value)?))
                }
                (name, _, (None, value)) => Some((name, sum.checked_sub(value)?)),
                _ => None,
            }
        }),
        _ => None,
    }
}

pub(crate) fn is_zero(expr: &Expr) -> bool {
    match expr.shape() {
        Shape::Paren(inner) | Shape::Negate(inner) => is_zero(&inner),
        Shape::Number(digits) => digits.text().chars().all(|c| c == '0' || c == '.'),
        _ => false,
    }
}
