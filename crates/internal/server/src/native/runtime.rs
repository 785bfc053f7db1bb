//! Tasks, threads and time, from tokio and the system.

use std::io;
use std::sync::Arc;
use std::time::Duration;

use fo_engine::{Clock, Limits};
use futures::executor::block_on;
use futures::future::BoxFuture;
use tokio::runtime::Handle;
use tokio::sync::Notify;

use super::disk::FileSystem;
use crate::disk::Disk;
use crate::host::Host;
use crate::scheduler::Lane;

/// How often the imported files and the client's process are looked at.
pub(super) const POLL: Duration = Duration::from_millis(500);

pub(super) struct Runtime {
    tokio: Handle,
    clock: Clock,
    disk: Arc<FileSystem>,
    /// Raised when the client's process is gone.
    pub orphaned: Arc<Notify>,
}

impl Runtime {
    /// It must be made within tokio's runtime.
    pub fn new() -> Runtime {
        Runtime { tokio: Handle::current(), clock: Clock::default(), disk: Arc::default(), orphaned: Arc::default() }
    }
}

impl Host for Runtime {
    fn spawn(&self, work: BoxFuture<'static, ()>) {
        self.tokio.spawn(work);
    }

    fn offload(&self, work: BoxFuture<'static, ()>) {
        self.tokio.spawn_blocking(|| block_on(work));
    }

    fn sleep(&self, time: Duration) -> BoxFuture<'static, ()> {
        Box::pin(tokio::time::sleep(time))
    }

    fn limits(&self) -> Limits {
        Limits { clock: self.clock.clone(), ..Limits::default() }
    }

    fn disk(&self) -> Arc<dyn Disk> {
        self.disk.clone()
    }

    /// A client outside our container has a process that we never see, so one that is not there is not watched.
    fn watch_process(&self, id: u32) {
        let orphaned = self.orphaned.clone();
        if is_alive(id) {
            self.tokio.spawn(async move {
                while is_alive(id) {
                    tokio::time::sleep(POLL).await;
                }
                orphaned.notify_one();
            });
        }
    }
}

#[cfg(unix)]
fn is_alive(process: u32) -> bool {
    let pid = process.try_into().ok().and_then(rustix::process::Pid::from_raw);
    pid.is_some_and(|pid| rustix::process::test_kill_process(pid) != Err(rustix::io::Errno::SRCH))
}

/// Elsewhere the end of the client shows as the end of standard input.
#[cfg(not(unix))]
fn is_alive(_: u32) -> bool {
    true
}

/// A thread with room for the deepest formula that the parser accepts.
pub(super) fn deep_thread(name: &str) -> std::thread::Builder {
    std::thread::Builder::new().name(name.into()).stack_size(fo_engine::STACK_BYTES)
}

pub(super) fn start_solver(lane: Lane, solver: BoxFuture<'static, ()>) -> io::Result<()> {
    let thread = deep_thread("solver").spawn(move || {
        // Long work gives way to edits. Only Linux keeps a priority for each thread.
        if lane == Lane::Slow {
            #[cfg(target_os = "linux")]
            let _ = rustix::process::nice(5);
        }
        block_on(solver);
    });
    thread.map(drop)
}
