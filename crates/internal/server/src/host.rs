//! What the server needs from the program that runs it: tasks, time and files.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use fo_engine::{Limits, Reason};
use futures::channel::oneshot;
use futures::future::{BoxFuture, Either, select};
use tower_lsp::jsonrpc::{Error, Result};

use crate::disk::Disk;

pub trait Host: Send + Sync {
    /// Runs `work` by turns with the messages. It never computes for long.
    fn spawn(&self, work: BoxFuture<'static, ()>);

    /// Runs `work`, which may compute for long, on another thread if there are threads.
    fn offload(&self, work: BoxFuture<'static, ()>);

    fn sleep(&self, time: Duration) -> BoxFuture<'static, ()>;

    /// The limits of a solve, before the settings have their say. They carry the clock.
    fn limits(&self) -> Limits;

    fn disk(&self) -> Arc<dyn Disk>;

    /// Asks the host to end the server when the client's process ends, if it has processes.
    fn watch_process(&self, _id: u32) {}
}

impl dyn Host {
    pub(crate) fn now(&self) -> Duration {
        self.limits().clock.now()
    }

    /// Starts `work`, which goes on even if the future that this returns is dropped.
    pub(crate) fn detach<T, Work>(&self, work: Work) -> impl Future<Output = Option<T>> + use<T, Work>
    where
        T: Send + 'static,
        Work: Future<Output = T> + Send + 'static,
    {
        let (sender, receiver) = oneshot::channel();
        self.spawn(Box::pin(async move { _ = sender.send(work.await) }));
        async { receiver.await.ok() }
    }

    /// Offloads `work`, where a panic fails this request alone.
    pub(crate) async fn compute<T: Send + 'static>(&self, work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
        let (sender, receiver) = oneshot::channel();
        self.offload(Box::pin(async move { _ = sender.send(guarded(work)) }));
        let outcome = receiver.await.unwrap_or(Err(Reason::Cancelled));
        outcome.map_err(|reason| Error { message: reason.to_string().into(), ..Error::internal_error() })
    }

    /// The result of `work`, unless `time` passes first.
    pub(crate) async fn within<T>(&self, time: Duration, work: impl Future<Output = T>) -> Option<T> {
        match select(pin!(work), self.sleep(time)).await {
            Either::Left((result, _)) => Some(result),
            Either::Right(_) => None,
        }
    }
}

/// A panic in one query must cost that query alone.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> std::result::Result<T, Reason> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Reason::Internal(text.unwrap_or("panic").into())
    })
}
