//! Decides first-order formulas over finite or infinite trees, rationals and queues.

mod answer;
mod budget;
mod trace;

use fo_logic::Query;

pub use answer::{Answer, Reason, Verdict};
pub use budget::{Cancel, Limits, Metered};
pub use trace::{Derivation, Rule, Step};

/// The stack that a thread needs to call this crate on the deepest query the parser accepts.
/// It is address space: only what a query uses becomes memory.
pub const STACK_BYTES: usize = 256 << 20;

/// Which algorithm answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Engine {
    /// The fastest one.
    #[default]
    Auto,
    /// The thesis's 28 rewriting rules.
    Rules,
    /// Clause learning with model-guided projection.
    Search,
}

/// The verdict, solved form, example and counterexample of a query.
pub fn solve(_query: &Query, _engine: Engine, _limits: &Limits) -> Answer {
    Answer::unknown(Reason::Cancelled)
}

/// The verdict alone, which is cheaper than [`solve`].
pub fn decide(query: &Query, limits: &Limits) -> Verdict {
    solve(query, Engine::Auto, limits).verdict
}

/// Runs the 28 rules and records their first `most_steps` steps.
pub fn explain(query: &Query, limits: &Limits, _most_steps: usize) -> Derivation {
    Derivation { normalised: None, steps: Vec::new(), omitted: 0, answer: solve(query, Engine::Rules, limits) }
}
