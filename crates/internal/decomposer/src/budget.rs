//! Limits on time and size.
//!
//! A spent budget unwinds to [`attempt`], as the solver's does. So the rules and the theories need no error
//! plumbing, and can read like their definitions.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use fo_core::Rational;

/// How deeply a query may nest its connectives and terms, once its definitions are expanded.
const MAX_DEPTH: usize = 500;

/// Enough to expand the deepest query that the parser accepts. It is address space, not memory.
const STACK_BYTES: usize = 256 << 20;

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
        Limits { time: Duration::from_secs(10), size: 100_000, steps: 1000, cancelled: Arc::new(|| false) }
    }
}

/// Why a run stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    Time,
    Cancelled,
    /// The formula would have had more atoms and negations than this.
    Size(usize),
    /// The query nests deeper than this.
    Depth(usize),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Time => f.write_str("time limit"),
            Limit::Cancelled => f.write_str("cancelled"),
            Limit::Size(most) => write!(f, "size limit: a formula of more than {most} atoms and negations"),
            Limit::Depth(most) => write!(f, "size limit: more than {most} levels of nesting"),
        }
    }
}

thread_local! {
    static BUDGET: RefCell<Option<(Limits, Instant)>> = const { RefCell::new(None) };
    static TICKS: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work` under `limits`, on a thread whose stack does not depend on the caller's.
pub fn within<T: Send>(limits: &Limits, work: impl FnOnce() -> T + Send) -> T {
    let metered = || {
        BUDGET.set(Some((limits.clone(), Instant::now())));
        Rational::set_meter(Some(|_| tick()));
        work()
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, metered);
        thread.expect("the system can start a thread").join().unwrap_or_else(|panic| resume_unwind(panic))
    })
}

/// The result of `work`, or the limit that stopped it.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Limit> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|cause| match cause.downcast::<Limit>() {
        Ok(limit) => *limit,
        Err(panic) => resume_unwind(panic),
    })
}

/// Counts a small piece of work, and now and then looks at the clock.
pub fn tick() {
    if TICKS.replace(TICKS.get().wrapping_add(1)).is_multiple_of(64) {
        enforce(|limits, start| match (limits.cancelled)() {
            true => Some(Limit::Cancelled),
            false => (start.elapsed() >= limits.time).then_some(Limit::Time),
        });
    }
}

/// To be called before a formula of this size is built.
pub fn allow_size(size: usize) {
    tick();
    enforce(|limits, _| (size > limits.size).then_some(Limit::Size(limits.size)));
}

/// To be called at each level of a recursion over the query.
pub fn allow_depth(depth: usize) {
    tick();
    enforce(|_, _| (depth > MAX_DEPTH).then_some(Limit::Depth(MAX_DEPTH)));
}

fn enforce(passed: impl FnOnce(&Limits, &Instant) -> Option<Limit>) {
    let limit = BUDGET.with_borrow(|budget| budget.as_ref().and_then(|(limits, start)| passed(limits, start)));
    if let Some(limit) = limit {
        resume_unwind(Box::new(limit));
    }
}
