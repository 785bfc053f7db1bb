//! The limits of a run: those of every query, and one on the size of the formula.
//!
//! The theories and the rules read like their definitions, and other programs implement the same traits, so they
//! return no error. Once [`is_spent`] or [`is_too_large`] says so, one may return anything at all, since nothing
//! that it returns is used before [`check`] has passed.

use std::cell::Cell;
use std::fmt;

use fo_budget::Reason;

/// How deeply a query may nest its connectives and terms, once its definitions are expanded.
const MAX_DEPTH: usize = 500;

/// What one query may spend.
#[derive(Clone, Debug)]
pub struct Limits {
    pub budget: fo_budget::Limits,
    /// The most atoms and negations that the formula may have at any moment.
    pub size: usize,
    /// How many steps are recorded. Later ones are only counted, except those of the conclusion.
    pub steps: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { budget: fo_budget::Limits::default(), size: 100_000, steps: 1000 }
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
    Effort,
    /// The heap or the stack.
    Memory,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Limit::Time => Reason::Time.fmt(f),
            Limit::Cancelled => Reason::Cancelled.fmt(f),
            Limit::Effort => Reason::Effort.fmt(f),
            Limit::Memory => Reason::Memory.fmt(f),
            Limit::Size(most) => write!(f, "size limit: a formula of more than {most} atoms and negations"),
            Limit::Depth(most) => write!(f, "size limit: more than {most} levels of nesting"),
        }
    }
}

thread_local! {
    static MOST_SIZE: Cell<usize> = const { Cell::new(usize::MAX) };
    /// The first limit that the run has passed.
    static PASSED: Cell<Option<Limit>> = const { Cell::new(None) };
}

/// Runs `work` under `limits`. An error is a limit that was passed from the start, or a panic.
pub fn within<T>(limits: &Limits, work: impl FnOnce() -> T) -> Result<T, Reason> {
    MOST_SIZE.set(limits.size);
    let outcome = fo_budget::within(&limits.budget, || Ok(work()));
    MOST_SIZE.set(usize::MAX);
    PASSED.set(None);
    outcome
}

/// Counts a step, and fails if the run has passed a limit, now or before.
pub fn check() -> Result<(), Limit> {
    if PASSED.get().is_none()
        && let Ok(Err(reason)) = fo_budget::attempt(fo_budget::tick)
    {
        PASSED.set(Some(match reason {
            Reason::Time => Limit::Time,
            Reason::Cancelled => Limit::Cancelled,
            Reason::Effort => Limit::Effort,
            _ => Limit::Memory,
        }));
    }
    PASSED.get().map_or(Ok(()), Err)
}

/// As [`check`], before a formula of this size is built.
pub fn check_size(size: usize) -> Result<(), Limit> {
    if size > MOST_SIZE.get() && PASSED.get().is_none() {
        PASSED.set(Some(Limit::Size(MOST_SIZE.get())));
    }
    check()
}

/// As [`check`], at each level of a recursion over the query.
pub fn check_depth(depth: usize) -> Result<(), Limit> {
    if depth > MAX_DEPTH { Err(Limit::Depth(MAX_DEPTH)) } else { check() }
}

pub fn is_spent() -> bool {
    check().is_err()
}

pub fn is_too_large(size: usize) -> bool {
    check_size(size).is_err()
}
