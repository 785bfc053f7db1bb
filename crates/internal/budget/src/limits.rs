//! What may be spent.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The stack that a thread needs to solve the deepest query that the parser accepts.
/// It is address space: only what a query uses becomes memory.
pub const STACK_BYTES: usize = 256 << 20;

/// About how long a step takes. It only serves to share out steps where there is no time limit to share out.
const STEP: Duration = Duration::from_nanos(100);

#[derive(Clone, Debug)]
pub struct Limits {
    /// [`Duration::MAX`] is no limit, and then nothing depends on the clock.
    pub time: Duration,
    /// In steps.
    pub effort: Option<u64>,
    /// In bytes. It binds only in a program whose global allocator is [`Metered`](crate::Metered).
    pub memory: usize,
    /// In bytes. The thread should have twice as many, since the stack is only looked at now and then.
    pub stack: usize,
    pub cancel: Cancel,
    pub clock: Clock,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            time: Duration::from_secs(10),
            effort: None,
            memory: 1 << 30,
            stack: STACK_BYTES / 2,
            cancel: Cancel::default(),
            clock: Clock::default(),
        }
    }
}

impl Limits {
    pub(crate) fn is_timed(&self) -> bool {
        self.time != Duration::MAX
    }

    /// The time limit, or about as long as the steps take if that is shorter.
    pub fn time_allowed(&self) -> Duration {
        let of_steps = |steps: u64| Duration::from_nanos(steps.saturating_mul(STEP.as_nanos() as u64));
        self.effort.map_or(self.time, |steps| self.time.min(of_steps(steps)))
    }

    /// These limits, for no longer than `time`. Without a time limit, that is counted in steps.
    pub fn shortened(&self, time: Duration) -> Limits {
        if self.is_timed() {
            return Limits { time: self.time.min(time), ..self.clone() };
        }
        let steps = u64::try_from(time.as_nanos() / STEP.as_nanos()).unwrap_or(u64::MAX);
        Limits { effort: Some(self.effort.map_or(steps, |effort| effort.min(steps))), ..self.clone() }
    }
}

/// A flag that stops a query from another thread. Clones share it.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Tells the time since some fixed moment.
#[derive(Clone)]
pub struct Clock(Arc<dyn Fn() -> Duration + Send + Sync>);

impl Clock {
    pub fn new(now: impl Fn() -> Duration + Send + Sync + 'static) -> Clock {
        Clock(Arc::new(now))
    }

    pub fn now(&self) -> Duration {
        (self.0)()
    }
}

/// The system's clock. Bare WebAssembly has none, so there it stands still, and the host must pass its own.
impl Default for Clock {
    fn default() -> Clock {
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return Clock::new(Duration::default);
        }
        let origin = std::time::Instant::now();
        Clock::new(move || origin.elapsed())
    }
}

impl fmt::Debug for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Clock")
    }
}
