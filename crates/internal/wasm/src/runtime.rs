//! Tasks, timers and workers for a server that has one thread, and runs only when it is told something.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use fo_engine::{Clock, Limits, Reason};
use fo_server::hosting::{Disk, Host, Workers};
use futures::FutureExt;
use futures::channel::oneshot;
use futures::future::BoxFuture;
use parking_lot::Mutex;

use crate::events::{Emit, Output};
use crate::files::Files;

/// The stack in the module's own memory, as `cargo xtask` links it. A browser's stack for calls usually runs out first.
const STACK_BYTES: usize = 32 << 20;

pub(crate) struct Runtime {
    clock: Clock,
    pub files: Arc<Files>,
    /// The tasks that the executor has not taken yet.
    pub spawned: Mutex<Vec<BoxFuture<'static, ()>>>,
    /// When each sleep ends.
    timers: Mutex<Vec<(Duration, oneshot::Sender<()>)>>,
}

impl Runtime {
    pub fn new(clock: Clock, emit: Emit) -> Runtime {
        Runtime { clock, files: Arc::new(Files::new(emit)), spawned: Mutex::default(), timers: Mutex::default() }
    }

    pub fn end_due_sleeps(&self) {
        let now = self.clock.now();
        self.timers.lock().extract_if(.., |(end, _)| *end <= now).for_each(|(_, sleeper)| _ = sleeper.send(()));
    }

    /// How long until a sleep ends that is still awaited.
    pub fn next_wake(&self) -> Option<Duration> {
        let mut timers = self.timers.lock();
        timers.retain(|(_, sleeper)| !sleeper.is_canceled());
        timers.iter().map(|(end, _)| end.saturating_sub(self.clock.now())).min()
    }
}

impl Host for Runtime {
    fn spawn(&self, work: BoxFuture<'static, ()>) {
        self.spawned.lock().push(work);
    }

    fn offload(&self, work: BoxFuture<'static, ()>) {
        self.spawn(work);
    }

    fn sleep(&self, time: Duration) -> BoxFuture<'static, ()> {
        let (sender, receiver) = oneshot::channel();
        self.timers.lock().push((self.clock.now() + time, sender));
        receiver.map(drop).boxed()
    }

    fn limits(&self) -> Limits {
        limits(self.clock.clone())
    }

    fn disk(&self) -> Arc<dyn Disk> {
        self.files.clone()
    }
}

/// The limits of a solve, before the settings have their say.
pub(crate) fn limits(clock: Clock) -> Limits {
    Limits { clock, stack: STACK_BYTES / 2, ..Limits::default() }
}

type Outcome = Result<String, Reason>;

/// The orders that workers have been given.
pub(crate) struct Orders {
    emit: Emit,
    last_id: AtomicU32,
    open: Arc<Mutex<BTreeMap<u32, oneshot::Sender<Outcome>>>>,
}

impl Orders {
    pub fn new(emit: Emit) -> Orders {
        Orders { emit, last_id: AtomicU32::new(0), open: Arc::default() }
    }

    pub fn settle(&self, id: u32, outcome: Outcome) {
        if let Some(waiting) = self.open.lock().remove(&id) {
            _ = waiting.send(outcome);
        }
    }
}

/// Ends the worker of an order that is dropped while it is open.
struct CancelOnDrop {
    id: u32,
    emit: Emit,
    open: Arc<Mutex<BTreeMap<u32, oneshot::Sender<Outcome>>>>,
}

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        if self.open.lock().remove(&self.id).is_some() {
            (self.emit)(Output::Cancel { order: self.id });
        }
    }
}

impl Workers for Orders {
    fn send(&self, text: String) -> BoxFuture<'static, Outcome> {
        let (id, (sender, receiver)) = (self.last_id.fetch_add(1, Ordering::Relaxed), oneshot::channel());
        self.open.lock().insert(id, sender);
        (self.emit)(Output::Order { id, text });
        let guard = CancelOnDrop { id, emit: self.emit.clone(), open: self.open.clone() };
        Box::pin(async move {
            let _guard = guard;
            receiver.await.unwrap_or(Err(Reason::Cancelled))
        })
    }
}
