//! What a product or a quotient says, as linear lemmas.

use fo_logic::Rational;

use super::terms::is_quotient;
use crate::arith::{Cmp, Linear};
use crate::graph::{Graph, Path, Ref};
use crate::search::Lemmas;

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
        let mut signs = |expr: Linear| {
            [(expr.clone(), Cmp::Lt), (expr.clone(), Cmp::Eq), (expr.negated(), Cmp::Lt)]
                .map(|(e, cmp)| graph.compare(e, cmp))
        };
        let ([l_neg, l_zero, l_pos], [r_neg, r_zero, r_pos], [neg, zero, pos]) =
            (signs(left), signs(right), signs(product));
        let rules = [
            (l_zero, l_zero, zero),
            (r_zero, r_zero, zero),
            (l_pos, r_pos, pos),
            (l_neg, r_neg, pos),
            (l_pos, r_neg, neg),
            (l_neg, r_pos, neg),
        ];
        rules.into_iter().map(|(left, right, then)| vec![self.exception, !left, !right, then]).collect()
    }

    /// That the law is linear where `factor`, one of its two, has `value`; and that condition.
    pub fn at(&self, graph: &mut Graph, factor: &Linear, value: &Rational) -> (Vec<Ref>, Ref) {
        let other = if *factor == self.left { &self.right } else { &self.left };
        let fixed = graph.compare(factor.minus(&Linear::constant(value.clone())), Cmp::Eq);
        (vec![self.exception, !fixed, graph.compare(self.result.plus(&-value, other), Cmp::Eq)], fixed)
    }
}

pub(super) fn axioms(graph: &mut Graph, product: Path) -> Lemmas {
    let law = Law::of(graph, product);
    let mut lemmas = law.signs(graph, &Rational::ZERO, &Rational::ZERO);
    lemmas.push(vec![!law.exception, graph.compare(product.linear(), Cmp::Eq)]);
    lemmas
}
