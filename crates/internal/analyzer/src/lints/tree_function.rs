//! `y = sqrt(2)` makes `y` a tree with the root `sqrt`, since only the built-in functions compute.

use fo_core::Sort;
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Edit, Fix, Kind};

use crate::diagnostic::{Code, Finding};
use crate::header::name_of;
use crate::semantics::Semantics;

/// The functions on numbers that calculators and other languages have.
const FAMILIAR: [&str; 33] = [
    "acos",
    "arccos",
    "arcsin",
    "arctan",
    "asin",
    "atan",
    "atan2",
    "binomial",
    "cbrt",
    "ceiling",
    "cos",
    "cosh",
    "exp",
    "factorial",
    "float",
    "gcd",
    "hypot",
    "isqrt",
    "lcm",
    "ln",
    "log",
    "log10",
    "log2",
    "pow",
    "round",
    "sgn",
    "sign",
    "sin",
    "sinh",
    "sqrt",
    "tan",
    "tanh",
    "trunc",
];

/// A term such as `sin(x)` may well be meant as a tree, so there is a warning only where numbers are around it.
pub(super) fn check(semantics: &Semantics, expr: &Expr) -> Option<Finding> {
    if expr.kind() != Kind::ApplyExpr {
        return None;
    }
    let Shape::Apply { name, arguments, .. } = expr.shape() else { return None };
    let is_symbol = FAMILIAR.contains(&name.text()) && !semantics.is_formula(expr);
    if !is_symbol || !arguments.iter().any(|it| is_number(semantics, it)) && !stands_for_number(semantics, expr) {
        return None;
    }
    let advice = match name.text() {
        "sqrt" => "for a root `r` of `t`, write `r*r = t & r >= 0`",
        "float" => "numbers are exact, and need no conversion",
        "pow" => "a power is written `t^3`",
        _ => "write a definition that relates its arguments to its value",
    };
    let message = format!("`{}` does not compute, so this is a tree and no number: {advice}", name_of(&name));
    let is_conversion = name.text() == "float" && arguments.len() == 1;
    let fix = is_conversion.then(|| Fix::new("Remove `float`", Edit::replace(name.text_range(), "")));
    Some(Finding::new(Code::TreeFunction, expr.range(), message).fix(fix))
}

fn is_number(semantics: &Semantics, expr: &Expr) -> bool {
    match expr.shape() {
        Shape::Number(_) | Shape::Product(_) | Shape::Power { .. } => true,
        Shape::Paren(_) | Shape::Negate(_) | Shape::Sum(_) => expr.children().iter().any(|it| is_number(semantics, it)),
        Shape::Apply { name, .. } => semantics.builtin(&name).is_some(),
        _ => semantics.variable(expr).is_some_and(|variable| semantics.variables[variable].sort() == Sort::Num),
    }
}

/// Whether it is multiplied, ordered, or added to or compared with a number.
fn stands_for_number(semantics: &Semantics, expr: &Expr) -> bool {
    let Some(parent) = expr.parent() else { return false };
    let is_beside_number = |parts: &[Expr]| parts.iter().any(|part| is_number(semantics, part));
    match parent.kind() {
        Kind::ProductExpr | Kind::PowerExpr => true,
        Kind::ParenExpr | Kind::NegateExpr => stands_for_number(semantics, &parent),
        Kind::SumExpr => is_beside_number(&nearby(expr)) || stands_for_number(semantics, &parent),
        Kind::CompareExpr => {
            let is_order = parent.tokens().next().is_some_and(|it| !matches!(it.kind(), Kind::Eq | Kind::Ne));
            is_order || is_beside_number(&nearby(expr))
        }
        _ => false,
    }
}

/// The operands just before and after it. Looking no further keeps a long sum linear.
fn nearby(expr: &Expr) -> Vec<Expr> {
    [expr.node().prev_sibling(), expr.node().next_sibling()].into_iter().flatten().filter_map(Expr::cast).collect()
}
