//! Checks of invariants, which only debug builds make. They take no step, so both builds give the same answers.

use std::cell::Cell;

use crate::run::{steps_of_thread, uncounted};

/// Between two audits of a structure pass this many steps for each of its parts, which keeps them a small share of the time.
const STEPS_PER_PART: u64 = 8;

/// For a check that is no slower than the step before it.
#[inline]
pub fn audit(check: impl FnOnce()) {
    if cfg!(debug_assertions) {
        uncounted(check);
    }
}

/// Spaces out the checks of one whole structure.
#[derive(Default)]
pub struct Auditor {
    due: Cell<u64>,
}

impl Auditor {
    /// `check` returns how many parts it went through.
    #[inline]
    pub fn audit(&self, check: impl FnOnce() -> usize) {
        if cfg!(debug_assertions) && steps_of_thread() >= self.due.get() {
            let parts = uncounted(check);
            self.due.set(steps_of_thread() + STEPS_PER_PART * parts as u64);
        }
    }
}
