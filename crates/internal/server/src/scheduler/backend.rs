//! What finds a query's answer, and the parts to blame for it.

use std::sync::Arc;
use std::time::Duration;

use fo_analyzer::Item;
use fo_core::Query;
use fo_editor::Solution;
use fo_engine::{Answer, Engine, Limits, Reason};
use serde::{Deserialize, Serialize};

use crate::host::guarded;
use crate::snapshot::Snapshot;
use crate::task::{Remote, Task};

/// What answers the queries of the open documents.
pub trait Solver: Fn(&Query, Engine, &Limits) -> Answer + Send + Sync + 'static {}

impl<F: Fn(&Query, Engine, &Limits) -> Answer + Send + Sync + 'static> Solver for F {}

#[cfg_attr(target_family = "wasm", expect(dead_code, reason = "only the native host solves without workers"))]
pub(crate) enum Backend {
    /// `fo-engine`, which is asked only for the form that is shown.
    Own,
    Given(Arc<dyn Solver>),
    /// `fo-engine` in workers.
    Remote(Arc<Remote>),
}

impl Backend {
    pub(super) async fn solve(&self, snapshot: &Snapshot, task: Solve) -> Answer {
        let outcome = match self {
            Backend::Given(solver) => {
                guarded(|| task.with(snapshot, |query, limits| solver(query, Engine::Auto, limits)))
            }
            _ => self.perform(snapshot, task).await,
        };
        outcome.unwrap_or_else(Answer::unknown)
    }

    /// Without workers, this computes on the thread that polls it.
    pub(super) async fn perform<T: Task>(&self, snapshot: &Snapshot, task: T) -> Result<T::Output, Reason> {
        match self {
            Backend::Remote(remote) => remote.perform(snapshot, task).await,
            Backend::Own | Backend::Given(_) => guarded(|| task.run(snapshot)),
        }
    }
}

/// Answers the item at `index`.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Solve {
    pub index: usize,
    pub time: Duration,
}

impl Solve {
    fn item(self, snapshot: &Snapshot) -> &Item {
        &snapshot.file().items()[self.index]
    }

    fn with(self, snapshot: &Snapshot, solver: impl FnOnce(&Query, &Limits) -> Answer) -> Answer {
        match self.item(snapshot).draft() {
            Some(query) => solver(query, &snapshot.limits(self.time)),
            None => Answer::unknown(Reason::Internal("the item is no query".to_owned())),
        }
    }
}

impl Task for Solve {
    const NAME: &str = "solve";
    type Output = Answer;

    fn run(self, snapshot: &Snapshot) -> Answer {
        self.with(snapshot, |query, limits| fo_engine::solve_for(query, Engine::Auto, snapshot.settings.form, limits))
    }
}

/// Finds the parts of a query that account for its solution.
#[derive(Serialize, Deserialize)]
pub(crate) struct Blame {
    pub query: Solve,
    pub solution: Arc<Solution>,
}

impl Task for Blame {
    const NAME: &str = "blame";
    type Output = Option<Solution>;

    fn run(self, snapshot: &Snapshot) -> Option<Solution> {
        self.solution.with_blame(snapshot.file(), self.query.item(snapshot), &snapshot.limits(self.query.time))
    }
}
