//! Decides first-order formulas over finite or infinite trees, rationals and queues.

mod answer;
mod trace;

use std::time::Duration;

pub use answer::{Answer, Table};
pub use fo_engine::{Cancel, Engine, Form, Metered, Note, Optimum, Reason, Rule, STACK_BYTES, Verdict};
use fo_logic::internal::{Lift, Lower, lower};
use fo_logic::{Formula, Query};
pub use trace::{Decomposition, Derivation, Section, Step};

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
        lower(&fo_engine::Limits::default())
    }
}

impl Lift for Limits {
    type Internal = fo_engine::Limits;

    fn lift(&self) -> fo_engine::Limits {
        fo_engine::Limits { time: self.time, memory: self.memory, cancel: self.cancel.clone(), ..Default::default() }
    }
}

impl Lower<fo_engine::Limits> for Limits {
    fn lower(limits: &fo_engine::Limits) -> Limits {
        Limits { time: limits.time, memory: limits.memory, cancel: limits.cancel.clone() }
    }
}

/// The verdict, solved forms, example and counterexample of a query.
pub fn solve(query: &Query, engine: Engine, limits: &Limits) -> Answer {
    lower(&fo_engine::solve(&query.lift(), engine, &limits.lift()))
}

/// As [`solve`], with only the solved forms that are asked for.
pub fn solve_for(query: &Query, engine: Engine, form: Form, limits: &Limits) -> Answer {
    lower(&fo_engine::solve_for(&query.lift(), engine, form, &limits.lift()))
}

/// The verdict alone, which is cheaper than [`solve`].
pub fn decide(query: &Query, limits: &Limits) -> Verdict {
    fo_engine::decide(&query.lift(), &limits.lift())
}

/// Runs the 28 rules and records their first `most_steps` steps.
pub fn explain(query: &Query, limits: &Limits, most_steps: usize) -> Derivation {
    lower(&fo_engine::explain(&query.lift(), &limits.lift(), most_steps))
}

/// Values of the free variables that make the query true, written as [`Answer::example`] is, or `None` if there are
/// none. Where no variable is free they are `true`.
pub fn example(query: &Query, limits: &Limits) -> Result<Option<Formula>, Reason> {
    Ok(fo_engine::example(&query.lift(), &limits.lift())?.map(|model| lower(model.formula())))
}
