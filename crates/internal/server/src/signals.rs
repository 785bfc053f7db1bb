//! How those who change the state wake those who publish it.

use std::pin::pin;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use event_listener::Event;
use futures::future::{Either, select};

use crate::host::Host;

/// How long news that is not in view waits for more.
const PATIENCE: Duration = Duration::from_millis(150);

/// It stays raised until its one listener has seen it.
#[derive(Default)]
struct Flag {
    is_raised: AtomicBool,
    event: Event,
}

impl Flag {
    fn raise(&self) {
        self.is_raised.store(true, Ordering::SeqCst);
        self.event.notify(usize::MAX);
    }

    async fn wait(&self) {
        loop {
            let raised = self.event.listen();
            if self.is_raised.swap(false, Ordering::SeqCst) {
                return;
            }
            raised.await;
        }
    }
}

#[derive(Default)]
pub(crate) struct Signal {
    urgent: Flag,
    idle: Flag,
}

impl Signal {
    pub fn raise(&self, urgent: bool) {
        if urgent { &self.urgent } else { &self.idle }.raise();
    }

    pub async fn wait(&self, host: &(dyn Host + 'static)) {
        if let Either::Right((_, urgent)) = select(pin!(self.urgent.wait()), pin!(self.idle.wait())).await {
            host.within(PATIENCE, urgent).await;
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
    pub answered: Event,
}

impl Signals {
    /// Says that the state of a query has changed.
    pub fn raise(&self, urgent: bool) {
        self.hints.raise(urgent);
        self.diagnostics.raise(urgent);
        self.lenses.raise(false);
        self.answered.notify(usize::MAX);
    }
}
