//! Time, memory and cancellation.
//!
//! Every loop of the solver calls [`tick`]. When the budget is spent, it unwinds to [`within`]
//! without calling the panic hook, which keeps error plumbing out of the inner loops.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use fo_core::Rational;

use crate::Reason;

/// What one query may spend.
#[derive(Clone, Debug)]
pub struct Limits {
    pub time: Duration,
    /// In bytes. It binds only in a program whose global allocator is [`Metered`].
    pub memory: usize,
    pub cancel: Cancel,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { time: Duration::from_secs(10), memory: 1 << 30, cancel: Cancel::default() }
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

/// Wraps an allocator to count each thread's bytes, so that a query can have a memory limit.
pub struct Metered<A>(pub A);

fn count(bytes: isize) {
    ALLOCATED.set(ALLOCATED.get().wrapping_add(bytes));
}

// SAFETY: every call goes to the wrapped allocator with its arguments unchanged, and the
// counter is a constant-initialised cell without a destructor, so it never allocates.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Metered<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { self.0.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        unsafe { self.0.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        unsafe { self.0.dealloc(pointer, layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        unsafe { self.0.realloc(pointer, layout, size) }
    }
}

struct Running {
    limits: Limits,
    started: Instant,
    allocated: isize,
    stack: usize,
}

thread_local! {
    static ALLOCATED: Cell<isize> = const { Cell::new(0) };
    static TICKS: Cell<u64> = const { Cell::new(0) };
    /// The count of ticks at which the innermost [`at_most`] ends.
    static CUTOFF: Cell<u64> = const { Cell::new(u64::MAX) };
    static RUNNING: RefCell<Option<Running>> = const { RefCell::new(None) };
}

/// The clock is read once in this many ticks.
const PERIOD: u64 = 128;

/// Arithmetic on long numbers counts a step for this many products of two words.
const WORD_PRODUCTS: usize = 16;

/// Where the stack has got to.
#[inline(never)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker) as usize
}

/// Runs `work` under `limits`. A panic in it becomes [`Reason::Internal`].
pub(crate) fn within<T>(limits: &Limits, work: impl FnOnce() -> T) -> Result<T, Reason> {
    let running = Running {
        limits: limits.clone(),
        started: Instant::now(),
        allocated: ALLOCATED.get(),
        stack: stack_position(),
    };
    RUNNING.set(Some(running));
    // A cutoff is noticed at a poll, so polls must not depend on what the thread did before.
    TICKS.set(0);
    let outer_meter = Rational::set_meter(Some(|products| spend(products / WORD_PRODUCTS)));
    let outcome = attempt(|| {
        poll();
        work()
    });
    Rational::set_meter(outer_meter);
    RUNNING.set(None);
    outcome
}

/// Runs `work`, and catches its giving up.
pub(crate) fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Reason> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Reason>() {
        Ok(reason) => *reason,
        Err(other) if other.is::<CutOff>() => resume_unwind(other),
        Err(other) => {
            let text = other.downcast_ref::<String>().map(String::as_str).or(other.downcast_ref::<&str>().copied());
            Reason::Internal(text.unwrap_or("panic").to_owned())
        }
    })
}

/// What unwinds to [`at_most`].
struct CutOff;

/// Runs optional `work`, and abandons it after about `steps` steps: at the same place on every run.
pub(crate) fn at_most<T>(steps: u64, work: impl FnOnce() -> T) -> Option<T> {
    let outer = CUTOFF.get();
    CUTOFF.set(outer.min(effort().saturating_add(steps)));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    CUTOFF.set(outer);
    match outcome {
        Ok(result) => Some(result),
        Err(payload) if payload.is::<CutOff>() && effort() < outer => None,
        Err(payload) => resume_unwind(payload),
    }
}

/// Runs `work` to its end even if an [`at_most`] ends meanwhile, so that what it changes stays whole.
pub(crate) fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    let cutoff = CUTOFF.replace(u64::MAX);
    let result = work();
    CUTOFF.set(cutoff);
    result
}

/// Runs `work`, and catches its giving up on products but on nothing else.
pub(crate) fn on_products<T>(work: impl FnOnce() -> T) -> Result<T, Reason> {
    attempt(work).map_err(|reason| if matches!(reason, Reason::Products(_)) { reason } else { give_up(reason) })
}

/// Abandons the query.
pub(crate) fn give_up(reason: Reason) -> ! {
    resume_unwind(Box::new(reason))
}

#[inline]
pub(crate) fn tick() {
    spend(0);
}

/// Accounts for one step, and `more` steps besides.
#[inline]
pub(crate) fn spend(more: usize) {
    let before = TICKS.get();
    let after = before + 1 + more as u64;
    TICKS.set(after);
    if before / PERIOD != after / PERIOD {
        poll();
    }
}

/// The time limit of the query being solved.
pub(crate) fn time_limit() -> Duration {
    RUNNING.with_borrow(|running| running.as_ref().map_or(Duration::ZERO, |running| running.limits.time))
}

/// A measure of the work done so far that, unlike the clock, is the same on every run.
pub(crate) fn effort() -> u64 {
    TICKS.get()
}

#[cold]
pub(crate) fn poll() {
    let spent = RUNNING.with_borrow(|running| {
        let running = running.as_ref()?;
        let memory = ALLOCATED.get().wrapping_sub(running.allocated).max(0) as usize;
        let stack = running.stack.abs_diff(stack_position());
        if running.limits.cancel.is_cancelled() {
            Some(Reason::Cancelled)
        } else if memory + stack > running.limits.memory {
            Some(Reason::Memory)
        } else if stack > crate::STACK_BYTES / 2 {
            Some(Reason::Size(format!(
                "the expanded formula needs more than {} MiB of stack",
                crate::STACK_BYTES >> 21
            )))
        } else {
            (running.started.elapsed() >= running.limits.time).then_some(Reason::Time)
        }
    });
    if let Some(reason) = spent {
        give_up(reason);
    } else if effort() >= CUTOFF.get() {
        resume_unwind(Box::new(CutOff));
    }
}
