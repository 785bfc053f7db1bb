//! Decision procedures for first-order formulas over trees, rationals and queues.

use std::time::Duration;

use fo_core::{Formula, Query};
pub use fo_engine::{
    Answer, Cancel, Decomposition, Derivation, Engine, Form, Metered, Note, Optimum, Reason, Rule, STACK_BYTES,
    Section, Step, Table, Verdict,
};

/// What one query may spend.
#[derive(Clone, Debug)]
pub struct Limits {
    pub time: Duration,
    /// In bytes. It binds only in a program whose global allocator is [`Metered`].
    pub memory: usize,
    pub cancel: Cancel,
}

impl Default for Limits {
    fn default() -> Limits {
        let fo_engine::Limits { time, memory, cancel, .. } = fo_engine::Limits::default();
        Limits { time, memory, cancel }
    }
}

impl From<&Limits> for fo_engine::Limits {
    fn from(Limits { time, memory, cancel }: &Limits) -> fo_engine::Limits {
        fo_engine::Limits { time: *time, memory: *memory, cancel: cancel.clone(), ..fo_engine::Limits::default() }
    }
}

/// The verdict, solved forms, example and counterexample of a query.
pub fn solve(query: &Query, engine: Engine, limits: &Limits) -> Answer {
    fo_engine::solve(query, engine, &limits.into())
}

/// As [`solve`], with only the solved forms that are asked for.
pub fn solve_for(query: &Query, engine: Engine, form: Form, limits: &Limits) -> Answer {
    fo_engine::solve_for(query, engine, form, &limits.into())
}

/// The verdict alone, which is cheaper than [`solve`].
pub fn decide(query: &Query, limits: &Limits) -> Verdict {
    fo_engine::decide(query, &limits.into())
}

/// Runs the 28 rules and records their first `most_steps` steps.
pub fn explain(query: &Query, limits: &Limits, most_steps: usize) -> Derivation {
    fo_engine::explain(query, &limits.into(), most_steps)
}

/// Values of the free variables that make the query true, written as [`Answer::example`] is, or `None` if there are
/// none. Where no variable is free they are `true`.
pub fn example(query: &Query, limits: &Limits) -> Result<Option<Formula>, Reason> {
    fo_engine::example(query, &limits.into())
}
