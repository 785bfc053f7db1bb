//! Decides first-order formulas over finite or infinite trees, rationals and queues.
//!
//! There are two engines. `search` compiles a query to the hash-consed `graph` and is built for
//! speed. `rules` is the thesis's algorithm on `flat` formulas and `block`s; it can show its steps,
//! and it alone knows queue terms. `simplify` and `present` turn either result into a short solved
//! form. Nothing here knows text positions, and every long loop counts against a budget.

mod answer;
mod arith;
mod block;
mod closed_queues;
mod compile;
mod count;
mod engine;
mod example;
mod flat;
mod graph;
mod groups;
mod narrate;
mod optimum;
mod pipeline;
mod present;
mod question;
mod rules;
mod sat;
mod scope;
mod search;
mod short;
mod simplify;
mod symbol;
mod table;
mod theory;
mod trace;
mod unfold;
mod witnesses;

use fo_budget::within;
use fo_core::Query;

use question::Question;

pub use answer::{Answer, Form, Note, Optimum, Verdict};
pub use example::example;
pub use fo_budget::{Cancel, Clock, Deadline, Limits, Metered, PhaseStats, Reason, STACK_BYTES, observe};
pub use table::Table;
pub use trace::{Decomposition, Derivation, Rule, Section, Step};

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
    outcome.unwrap_or_else(Answer::unknown)
}

/// The verdict alone, which is cheaper than [`solve`].
pub fn decide(query: &Query, limits: &Limits) -> Verdict {
    let outcome = within(limits, || pipeline::verdict(&Question::new(query)?));
    outcome.unwrap_or_else(Verdict::Unknown)
}

/// Runs the 28 rules and records their first `most_steps` steps.
pub fn explain(query: &Query, limits: &Limits, most_steps: usize) -> Derivation {
    let mut recorder = narrate::Recorder::new(most_steps);
    let answer = within(limits, || pipeline::answer_by_rules(&Question::new(query)?, &mut recorder));
    recorder.finish(query, answer.unwrap_or_else(Answer::unknown))
}
