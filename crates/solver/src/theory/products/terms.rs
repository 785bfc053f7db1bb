//! Products and quotients as terms of the graph.

use std::collections::BTreeSet;

use fo_logic::{Factor, Rational, Term};

use crate::arith::Linear;
use crate::graph::{Application, Function, Graph, Path, Ref};

static PRODUCT: Function = Function {
    name: "*",
    whole: false,
    apply: product,
    value: |left, right| left * right,
    write: |left, right| Term::Product(Box::new(left), vec![Factor::Times(right)]),
};

/// It is zero where the divisor is.
static QUOTIENT: Function = Function {
    name: "/",
    whole: false,
    apply: quotient,
    value: |dividend, divisor| if divisor.is_zero() { Rational::ZERO } else { dividend / divisor },
    write: |dividend, divisor| Term::Product(Box::new(dividend), vec![Factor::Over(divisor)]),
};

pub(crate) fn product(graph: &mut Graph, mut left: Linear, mut right: Linear) -> Linear {
    if let Some(factor) = left.as_constant() {
        return right.scaled(factor);
    } else if let Some(factor) = right.as_constant() {
        return left.scaled(factor);
    }
    // Constants move out, so that `(x + 1)*y` and `x*y` share an unknown.
    let (c, d) = (std::mem::take(&mut left.constant), std::mem::take(&mut right.constant));
    let rest = Linear::constant(&c * &d).plus(&d, &left).plus(&c, &right);
    let ((a, left), (b, right)) = (left.factored(), right.factored());
    let (left, right) = (graph.form(left), graph.form(right));
    let unknown = graph.applied(Application { function: &PRODUCT, left: left.min(right), right: left.max(right) });
    rest.plus(&(&a * &b), &unknown)
}

pub(crate) fn quotient(graph: &mut Graph, dividend: Linear, divisor: Linear) -> Linear {
    match divisor.as_constant() {
        Some(divisor) if divisor.is_zero() => Linear::default(),
        Some(divisor) => dividend.scaled(&divisor.recip()),
        None if dividend.as_constant().is_some_and(Rational::is_zero) => dividend,
        None => {
            let (left, right) = (graph.form(dividend), graph.form(divisor));
            graph.applied(Application { function: &QUOTIENT, left, right })
        }
    }
}

/// Whether the path is a product or a quotient.
pub(super) fn is_product(graph: &Graph, path: Path) -> bool {
    graph.application(path).is_some_and(|it| *it.function == PRODUCT || *it.function == QUOTIENT)
}

pub(super) fn is_quotient(graph: &Graph, path: Path) -> bool {
    graph.application(path).is_some_and(|it| *it.function == QUOTIENT)
}

/// The products and quotients of a formula, at any depth.
pub(super) fn products_in(graph: &Graph, formula: Ref) -> BTreeSet<Path> {
    let mut found = graph.applications_in(formula);
    found.retain(|path| is_product(graph, *path));
    found
}
