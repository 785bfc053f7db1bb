//! The 5 and the 6 rules that decide decomposable theories, written for study.

mod derivation;

use std::sync::Arc;
use std::time::Duration;

pub use derivation::{Derivation, Outside, Part, Parts, Step};
use fo_budget::{Cancel, Clock, STACK_BYTES};
pub use fo_decomposer::{
    AdditiveRationals, Atom, Block, Decomposable, Decomposition, DenseOrder, Domain, Equality, Extension, Flexible,
    InfinitelyDecomposable, Limit, Linear, Order, OrderedAdditiveRationals, Procedure, Rule, Rules, Symbol, Theory,
    Title, Trees, Variable, Verdict, ZeroInfinitelyDecomposable,
};
use fo_logic::Query;
use fo_logic::internal::{lower, written_query};

/// What one query may spend.
#[derive(Clone)]
pub struct Limits {
    pub time: Duration,
    /// The most atoms and negations that the formula may have at any moment.
    pub size: usize,
    /// How many steps are recorded. Later ones are only counted, except those of the conclusion.
    pub steps: usize,
    /// It is asked often, and the run stops once it says yes.
    pub cancelled: Arc<dyn Fn() -> bool + Send + Sync>,
}

impl Default for Limits {
    fn default() -> Limits {
        let fo_decomposer::Limits { budget, size, steps } = fo_decomposer::Limits::default();
        Limits { time: budget.time, size, steps, cancelled: Arc::new(|| false) }
    }
}

/// Runs the `rules` on a checked query, in the smallest of the thesis's theories that covers it.
pub fn explain(query: &Query, rules: Rules, limits: &Limits) -> Result<Derivation, Outside> {
    within(limits, |limits| fo_decomposer::explain(&written_query(query), rules, limits))
}

/// As [`explain`], in a theory of the caller's choice, which may be the caller's own.
pub fn explain_in(query: &Query, procedure: Procedure, limits: &Limits) -> Result<Derivation, Outside> {
    within(limits, |limits| fo_decomposer::explain_in(&written_query(query), procedure, limits))
}

/// Runs `work` on a thread whose stack does not depend on the caller's.
fn within(
    limits: &Limits,
    work: impl FnOnce(&fo_decomposer::Limits) -> Result<fo_decomposer::Derivation, fo_decomposer::Outside> + Send,
) -> Result<Derivation, Outside> {
    // A budget with a time limit reads its clock often, so that is where the caller is asked.
    let (cancel, system, cancelled) = (Cancel::default(), Clock::default(), limits.cancelled.clone());
    let flag = cancel.clone();
    let clock = Clock::new(move || {
        if cancelled() {
            flag.cancel();
        }
        system.now()
    });
    let time = limits.time.min(Duration::MAX / 2);
    let budget = fo_budget::Limits { time, memory: usize::MAX, cancel, clock, ..fo_budget::Limits::default() };
    let limits = fo_decomposer::Limits { budget, size: limits.size, steps: limits.steps };
    let work = || work(&limits).as_ref().map(lower).map_err(lower);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread.expect("the system can start a thread").join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
