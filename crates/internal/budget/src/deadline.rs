//! Limits that have begun to run.

use std::time::Duration;

use crate::run::steps_of_thread;
use crate::{Limits, Reason};

/// Lets several pieces of work on one thread share the time and the steps of one [`Limits`].
#[derive(Clone, Debug)]
pub struct Deadline {
    pub(crate) limits: Limits,
    started: Duration,
    first_step: u64,
}

impl Deadline {
    pub fn start(limits: &Limits) -> Deadline {
        Deadline { limits: limits.clone(), started: limits.clock.now(), first_step: steps_of_thread() }
    }

    /// The limits for the next piece of work.
    pub fn remaining(&self) -> Limits {
        Limits { time: self.time_left(), effort: self.steps_left(), ..self.limits.clone() }
    }

    /// Fails once the work is cancelled, or its steps or its time are used up.
    pub fn check(&self) -> Result<(), Reason> {
        if self.limits.cancel.is_cancelled() {
            Err(Reason::Cancelled)
        } else if self.steps_left() == Some(0) {
            Err(Reason::Effort)
        } else if self.time_left().is_zero() {
            Err(Reason::Time)
        } else {
            Ok(())
        }
    }

    fn time_left(&self) -> Duration {
        if !self.limits.is_timed() {
            return Duration::MAX;
        }
        self.limits.time.saturating_sub(self.limits.clock.now().saturating_sub(self.started))
    }

    fn steps_left(&self) -> Option<u64> {
        Some(self.limits.effort?.saturating_sub(steps_of_thread().saturating_sub(self.first_step)))
    }
}
