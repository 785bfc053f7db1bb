//! Decides first-order formulas over finite or infinite trees, rationals and queues.
//!
//! This crate is the `pipeline` from a query to its answer. `fo-machine` unfolds the query, `fo-search` or `fo-rules`
//! decides it, and `fo-forms` writes the result. Nothing here knows text positions.

mod closed_queues;
mod count;
mod engine;
mod example;
mod naturals;
mod optimum;
mod pipeline;
mod witnesses;

use fo_budget::within;
use fo_core::Query;

use fo_basis::question::Question;

pub use example::example;
pub use fo_basis::{Answer, Form, Note, Optimum, Table, Verdict};
pub use fo_budget::{Cancel, Clock, Deadline, Limits, Metered, PhaseStats, Reason, STACK_BYTES, observe};
pub use fo_rules::trace::{Decomposition, Derivation, Rule, Section, Step};

/// Which algorithm answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Engine {
    /// The fastest one.
    #[default]
    Auto,
    /// The thesis's 28 rewriting rules.
    Rules,
    /// Clause learning with model-guided projection. It leaves queue terms to the rules.
    Search,
}

/// The verdict, solved forms, example and counterexample of a query.
pub fn solve(query: &Query, engine: Engine, limits: &Limits) -> Answer {
    solve_for(query, engine, Form::Both, limits)
}

/// As [`solve`], with only the solved forms that are asked for.
pub fn solve_for(query: &Query, engine: Engine, form: Form, limits: &Limits) -> Answer {
    let outcome = within(limits, || pipeline::answer(&Question::new(query)?, engine, form));
    let mut answer = outcome.unwrap_or_else(Answer::unknown);
    answer.short = answer.short.map(|short| naturals::respelt(query, short));
    answer
}

/// The verdict alone, which is cheaper than [`solve`].
pub fn decide(query: &Query, limits: &Limits) -> Verdict {
    let outcome = within(limits, || pipeline::verdict(&Question::new(query)?));
    outcome.unwrap_or_else(Verdict::Unknown)
}

/// Runs the 28 rules and records their first `most_steps` steps.
pub fn explain(query: &Query, limits: &Limits, most_steps: usize) -> Derivation {
    let mut recorder = fo_rules::narrate::Recorder::new(most_steps);
    let answer = within(limits, || pipeline::answer_by_rules(&Question::new(query)?, &mut recorder));
    recorder.finish(query, answer.unwrap_or_else(Answer::unknown))
}
