//! What a product or a quotient says, as linear lemmas.

use fo_budget::Fallible;
use fo_core::Rational;

use super::signs::Sign;
use super::terms::{has_value, is_monomial, is_quotient, monomial_of};
use crate::graph::{Graph, Path, Ref, Shape};
use crate::search::{Axiom, Lemmas, Model};
use fo_arithmetic::{Cmp, Constraint, Linear};

/// `left * right = result`, for a quotient only where `right` is not zero.
pub(super) struct Law {
    pub left: Linear,
    pub right: Linear,
    pub result: Linear,
    /// False for a product; for a quotient, that `right` is zero.
    pub exception: Ref,
}

impl Law {
    pub fn of(graph: &mut Graph, path: Path) -> Law {
        let application = graph.application(path).expect("the path is a product");
        let (first, right) = (graph.expr(application.left).clone(), graph.expr(application.right).clone());
        if is_quotient(graph, path) {
            Law { left: path.linear(), exception: graph.compare(right.clone(), Cmp::Eq), right, result: first }
        } else {
            Law { left: first, right, result: path.linear(), exception: Ref::FALSE }
        }
    }

    /// That `(left - a) * (right - b)` has the sign that its factors give it.
    pub fn signs(&self, graph: &mut Graph, a: &Rational, b: &Rational) -> Lemmas {
        let offset = |expr: &Linear, by: &Rational| expr.minus(&Linear::constant(by.clone()));
        let (left, right) = (offset(&self.left, a), offset(&self.right, b));
        let product = self.result.plus(&-b, &self.left).plus(&-a, &right);
        let [left, right, product] = [left, right, product].map(|expr| Sign::of_expression(graph, expr));
        let rules = [
            (left.zero, left.zero, product.zero),
            (right.zero, right.zero, product.zero),
            (left.positive, right.positive, product.positive),
            (left.negative, right.negative, product.positive),
            (left.positive, right.negative, product.negative),
            (left.negative, right.positive, product.negative),
        ];
        rules.into_iter().map(|(left, right, then)| vec![self.exception, !left, !right, then]).collect()
    }

    /// That the law is linear where `factor`, one of its two, has `value`; and that condition.
    pub fn at(&self, graph: &mut Graph, factor: &Linear, value: &Rational) -> (Vec<Ref>, Ref) {
        let other = if *factor == self.left { &self.right } else { &self.left };
        let fixed = has_value(graph, factor, value);
        (vec![self.exception, !fixed, graph.compare(self.result.plus(&-value, other), Cmp::Eq)], fixed)
    }
}

pub(super) fn axioms(graph: &mut Graph, product: Path) -> Vec<Axiom> {
    let law = Law::of(graph, product);
    let mut axioms: Vec<Axiom> =
        law.signs(graph, &Rational::ZERO, &Rational::ZERO).into_iter().map(Axiom::Hint).collect();
    let vanishes = graph.compare(product.linear(), Cmp::Eq);
    if is_quotient(graph, product) {
        let Sign { negative, zero, positive } = Sign::of_expression(graph, law.right);
        axioms.push(Axiom::Clause(vec![negative, positive, graph.and([zero, vanishes])]));
    } else if is_monomial(graph, product) {
        // A path that is no number counts as zero, even in a model that is not exact.
        let factors: Vec<Path> = monomial_of(graph, product).powers().map(|(var, _)| Path(var)).collect();
        let numbers: Vec<Ref> = factors.into_iter().map(|factor| graph.shape(factor, Shape::Number)).collect();
        let numbers = numbers.into_iter().filter(|test| *test != Ref::TRUE);
        axioms.extend(numbers.map(|test| Axiom::Either(test, Box::new(move |_| vanishes))));
    }
    axioms
}

/// With one factor, or the divisor, held at its value, the law is linear in the rest.
pub(super) fn linear_piece(graph: &mut Graph, model: &mut Model, product: Path) -> Fallible<Vec<Constraint>> {
    let Law { left, right, result, .. } = Law::of(graph, product);
    let value = model.value(graph, &right)?;
    let held = right.minus(&Linear::constant(value.clone()));
    let law = if value.is_zero() { product.linear() } else { result.plus(&-&value, &left) };
    Ok(vec![Constraint::new(held, Cmp::Eq), Constraint::new(law, Cmp::Eq)])
}
