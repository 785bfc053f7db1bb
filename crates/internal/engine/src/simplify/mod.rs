//! Makes solved forms short.

mod case;
mod cover;
mod flatten;
mod oracle;
mod points;
mod queues;
mod ways;
mod witness;

pub(crate) use cover::{few_cases, shrink};
pub(crate) use flatten::{Wanted, solved_form};
pub(crate) use queues::shorten;
pub(crate) use witness::witness;

use crate::budget::effort;

/// A bound on optional work. It counts steps, not time, so the text is the same on every run.
#[derive(Clone, Copy)]
pub(crate) struct Allowance(u64);

impl Allowance {
    pub fn new(steps: u64) -> Allowance {
        Allowance(effort() + steps)
    }

    pub fn remains(self) -> bool {
        effort() < self.0
    }
}
