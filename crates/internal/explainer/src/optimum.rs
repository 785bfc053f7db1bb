//! The answer to a `minimize` or a `maximize`, in words.

use fo_core::{Direction, Formula, Printer, Quantifier, Query, Relation, Term, Test, is_auxiliary};
use fo_engine::{Answer, Optimum, Verdict};
use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Best {
    /// `minimum`, `supremum`, `unbounded` or the like.
    pub heading: &'static str,
    /// The bound, or what there is to say in its place.
    pub value: String,
    /// What the answer's example is.
    pub caption: &'static str,
}

/// `None` unless the query has an objective, and solutions.
pub fn best(query: &Query, answer: &Answer, printer: &Printer) -> Option<Best> {
    let direction =
        query.objective.as_ref().filter(|_| matches!(answer.verdict, Verdict::True | Verdict::Contingent))?.direction;
    let (reached, approached, side) = match direction {
        Direction::Minimize => ("minimum", "infimum", "below"),
        Direction::Maximize => ("maximum", "supremum", "above"),
    };
    let number = |bound: &fo_core::Rational| printer.term(&Term::Number(bound.clone()));
    let (heading, value, caption) = match (&answer.optimum, &answer.reason) {
        (Some(Optimum::Attained(bound)), _) => (reached, number(bound), "reached at"),
        (Some(Optimum::Approached(bound)), _) => {
            (approached, format!("{}, approached but never reached", number(bound)), "example")
        }
        (Some(Optimum::Unbounded), _) => ("unbounded", format!("from {side}"), "example"),
        (None, Some(reason)) => (reached, format!("unknown: {reason}"), "example"),
        (None, None) => (reached, "none, since no solution makes the term a number".to_owned(), "example"),
    };
    Some(Best { heading, value, caption })
}

/// That the objective is a number, if the query has one.
pub(crate) fn is_defined(query: &Query) -> Option<Formula> {
    about_objective(query, |term| Formula::Test(Test::Num, term))
}

/// That the objective equals its bound, if it has one.
pub(crate) fn is_at_bound(query: &Query, answer: &Answer) -> Option<Formula> {
    let (Optimum::Attained(bound) | Optimum::Approached(bound)) = answer.optimum.as_ref()? else { return None };
    about_objective(query, |term| Formula::compare(term, Relation::Eq, Term::Number(bound.clone())))
}

fn about_objective(query: &Query, claim: impl FnOnce(Term) -> Formula) -> Option<Formula> {
    let objective = query.objective.clone()?;
    let body = Formula::And(vec![objective.given, claim(objective.term)]);
    let helpers = body.free_variables().into_iter().filter(|variable| is_auxiliary(&variable.name)).collect();
    Some(Formula::quantified(Quantifier::Exists, helpers, body))
}
