//! Products and quotients as terms of the graph.
//!
//! Products are multiplied out, so a linear expression over monomials is a polynomial in normal form,
//! and identities hold by construction. A monomial is its least unknown times the rest.

use std::collections::BTreeSet;

use fo_budget::{Fallible, count};
use fo_core::{Factor, Rational, Term};

use crate::graph::{Application, Function, Graph, Path, Ref};
use fo_arithmetic::polynomials::{Monomial, Polynomial};
use fo_arithmetic::{Cmp, Linear};

/// A product is multiplied out if that takes at most this many products of terms.
const MOST_TERMS: usize = 20_000;
/// Likewise for its degree.
const HIGHEST_DEGREE: u32 = 1024;

const fn multiplication(name: &'static str, whole: bool) -> Function {
    Function { name, whole, apply: product, value: |left, right| left * right, write: times }
}

static MONOMIAL: Function = multiplication("*", false);
static WHOLE_MONOMIAL: Function = multiplication("whole *", true);
/// A product of sums that is too large to multiply out.
static UNEXPANDED: Function = multiplication("(*)", false);

/// It is zero where the divisor is.
static QUOTIENT: Function = Function {
    name: "/",
    whole: false,
    apply: |graph, dividend, divisor| Ok(quotient(graph, dividend, divisor)),
    value: |dividend, divisor| if divisor.is_zero() { Rational::ZERO } else { dividend / divisor },
    write: |dividend, divisor| Term::Product(Box::new(dividend), vec![Factor::Over(divisor)]),
};

/// `x*y*z`, not `x*(y*z)`.
pub(super) fn times(left: Term, right: Term) -> Term {
    let factors = match right {
        Term::Product(first, rest) if rest.iter().all(|factor| matches!(factor, Factor::Times(_))) => {
            std::iter::once(Factor::Times(*first)).chain(rest).collect()
        }
        other => vec![Factor::Times(other)],
    };
    Term::Product(Box::new(left), factors)
}

pub(crate) fn product(graph: &mut Graph, left: Linear, right: Linear) -> Fallible<Linear> {
    if let Some(factor) = left.as_constant() {
        return Ok(right.scaled(factor));
    } else if let Some(factor) = right.as_constant() {
        return Ok(left.scaled(factor));
    }
    let (first, second) = (polynomial_of(graph, &left), polynomial_of(graph, &right));
    if first.terms().len() * second.terms().len() <= MOST_TERMS && first.degree() + second.degree() <= HIGHEST_DEGREE {
        return Ok(expression_of(graph, &first.times(&second)?));
    }
    let (left, right) = (graph.form(left), graph.form(right));
    Ok(graph.applied(Application { function: &UNEXPANDED, left: left.min(right), right: left.max(right) }))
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

/// The expression as a polynomial whose variables are paths that are no monomials.
pub(super) fn polynomial_of(graph: &Graph, expr: &Linear) -> Polynomial {
    let terms = expr.terms.iter().map(|(var, c)| (monomial_of(graph, Path(*var)), c.clone()));
    Polynomial::of(terms.chain([(Monomial::default(), expr.constant.clone())]))
}

pub(super) fn monomial_of(graph: &Graph, path: Path) -> Monomial {
    let (mut todo, mut powers) = (vec![path], Vec::new());
    while let Some(path) = todo.pop() {
        count(1);
        match graph.application(path).filter(|_| is_monomial(graph, path)) {
            Some(application) => todo.extend(graph.operands(application)),
            None => powers.push((path.0, 1)),
        }
    }
    Monomial::of(powers)
}

pub(super) fn expression_of(graph: &mut Graph, polynomial: &Polynomial) -> Linear {
    let mut unknown = |monomial: &Monomial| {
        let vars = monomial.powers().flat_map(|(var, exponent)| std::iter::repeat_n(var, exponent as usize));
        let product = vars.map(Linear::var).reduce(|rest, least| {
            count(1);
            let function =
                if graph.is_whole_sum(&least) && graph.is_whole_sum(&rest) { &WHOLE_MONOMIAL } else { &MONOMIAL };
            let (left, right) = (graph.form(least), graph.form(rest));
            graph.applied(Application { function, left, right })
        });
        product.unwrap_or(Linear::constant(Rational::ONE))
    };
    Linear::sum(polynomial.terms().iter().map(|(monomial, c)| (c, unknown(monomial))))
}

/// `expr = value`.
pub(super) fn has_value(graph: &mut Graph, expr: &Linear, value: &Rational) -> Ref {
    graph.compare(expr.minus(&Linear::constant(value.clone())), Cmp::Eq)
}

fn applies(graph: &Graph, path: Path, function: &Function) -> bool {
    graph.application(path).is_some_and(|application| application.function == function)
}

pub(super) fn is_monomial(graph: &Graph, path: Path) -> bool {
    applies(graph, path, &MONOMIAL) || applies(graph, path, &WHOLE_MONOMIAL)
}

pub(crate) fn is_quotient(graph: &Graph, path: Path) -> bool {
    applies(graph, path, &QUOTIENT)
}

/// Whether the path is a product or a quotient.
pub(super) fn is_product(graph: &Graph, path: Path) -> bool {
    is_monomial(graph, path) || is_quotient(graph, path) || applies(graph, path, &UNEXPANDED)
}

/// The dividend and the divisor, if the path is a quotient.
pub(super) fn fraction_of(graph: &Graph, path: Path) -> Option<[Polynomial; 2]> {
    let Application { left, right, .. } = graph.application(path).filter(|_| is_quotient(graph, path))?;
    Some([left, right].map(|form| polynomial_of(graph, graph.expr(form))))
}

/// The products and quotients of a formula, at any depth.
pub(super) fn products_in(graph: &Graph, formula: Ref) -> BTreeSet<Path> {
    let mut found = graph.applications_in(formula);
    found.retain(|path| is_product(graph, *path));
    found
}

/// The paths that the products of a formula are made of, and that are no applications themselves.
pub(super) fn factors_in(graph: &Graph, formula: Ref) -> BTreeSet<Path> {
    products_in(graph, formula).into_iter().flat_map(|product| graph.leaves(product)).collect()
}
