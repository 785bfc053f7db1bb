//! One example of a query, for callers that need neither its verdict nor a solved form.

use fo_budget::within;
use fo_core::{Formula, Model, Query};

use crate::{Engine, Limits, Reason};
use fo_basis::question::{Question, Side};
use fo_machine::{Aim, unfold};

/// Values of the free variables that make the query true, or `None` if there are none.
pub fn example(query: &Query, limits: &Limits) -> Result<Option<Model>, Reason> {
    within(limits, || {
        let question = Question::new(query)?;
        let mut solutions = unfold(&question, Engine::Auto.into(), Aim::Example)?.solutions;
        if !solutions.has_values(Side::Example)?? {
            return Ok(None);
        }
        Ok(Some(Model::new(solutions.values(Side::Example)?.unwrap_or(Formula::Bool(true)))))
    })
}
