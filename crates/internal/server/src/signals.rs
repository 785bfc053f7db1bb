//! How those who change the state wake those who publish it.

use std::time::Duration;

use tokio::sync::Notify;

/// How long news that is not in view waits for more.
const PATIENCE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub(crate) struct Signal {
    urgent: Notify,
    idle: Notify,
}

impl Signal {
    pub fn raise(&self, urgent: bool) {
        if urgent { &self.urgent } else { &self.idle }.notify_one();
    }

    pub async fn wait(&self) {
        tokio::select! {
            () = self.urgent.notified() => {}
            () = self.idle.notified() => drop(tokio::time::timeout(PATIENCE, self.urgent.notified()).await),
        }
    }
}

#[derive(Default)]
pub(crate) struct Signals {
    pub diagnostics: Signal,
    pub tokens: Signal,
    pub hints: Signal,
    pub lenses: Signal,
    /// Wakes the requests that wait for an answer, also when an edit makes them moot.
    pub answered: Notify,
}

impl Signals {
    /// Says that the state of a query has changed.
    pub fn raise(&self, urgent: bool) {
        self.hints.raise(urgent);
        self.diagnostics.raise(urgent);
        self.lenses.raise(false);
        self.answered.notify_waiters();
    }
}
