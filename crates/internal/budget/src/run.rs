//! The steps of the work that this thread is doing, and the looks at its limits.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use fo_core::Rational;

use crate::memory::ALLOCATED;
use crate::stop::Cause;
use crate::{Deadline, Fallible, Limits, Reason, Stop, attempt};

/// The limits are looked at once in this many steps, which take far longer than reading a clock does.
const PERIOD: u64 = 128;

/// Arithmetic on long numbers counts a step for this many products of two words, which take about as long.
const WORD_PRODUCTS: usize = 16;

/// All are counts of the steps that the thread has ever taken.
struct Counter {
    now: Cell<u64>,
    /// Where the innermost [`within`] began.
    origin: Cell<u64>,
    next_poll: Cell<u64>,
    /// Where the innermost [`at_most`] ends.
    cutoff: Cell<u64>,
}

struct Running {
    deadline: Deadline,
    /// The thread's bytes and its position on the stack when the work began.
    allocated: isize,
    stack: usize,
}

thread_local! {
    static STEPS: Counter = const {
        Counter { now: Cell::new(0), origin: Cell::new(0), next_poll: Cell::new(u64::MAX), cutoff: Cell::new(u64::MAX) }
    };
    static RUNNING: RefCell<Option<Running>> = const { RefCell::new(None) };
}

/// Runs `work` under `limits` alone. Where panics unwind, one becomes [`Reason::Internal`].
pub fn within<T>(limits: &Limits, work: impl FnOnce() -> Fallible<T>) -> Result<T, Reason> {
    let running = Running { deadline: Deadline::start(limits), allocated: ALLOCATED.get(), stack: stack_position() };
    let outer_running = RUNNING.replace(Some(running));
    let outer_meter = Rational::set_meter(Some(|products| count(1 + products / WORD_PRODUCTS)));
    // Polls are counted from here, so that where one falls does not depend on what the thread did before.
    let now = steps_of_thread();
    let (origin, next_poll, cutoff) =
        STEPS.with(|steps| (steps.origin.replace(now), steps.next_poll.replace(now), steps.cutoff.replace(u64::MAX)));

    let outcome = catch_unwind(AssertUnwindSafe(|| {
        attempt(|| check().and_then(|()| work())).expect("a cutoff ends at its `at_most`")
    }));

    STEPS.with(|steps| {
        steps.origin.set(origin);
        steps.next_poll.set(next_poll);
        steps.cutoff.set(cutoff);
    });
    Rational::set_meter(outer_meter);
    RUNNING.set(outer_running);
    outcome.unwrap_or_else(|panic| Err(Reason::Internal(message(&*panic).to_owned())))
}

fn message(panic: &dyn Any) -> &str {
    panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied()).unwrap_or("panic")
}

/// Runs optional `work`, and abandons it after about `steps` steps: at the same place on every run.
///
/// What the work changes must be fit for use, or be dropped, wherever it may stop.
pub fn at_most<T>(steps: u64, work: impl FnOnce() -> Fallible<T>) -> Fallible<Option<T>> {
    let end = steps_of_thread().saturating_add(steps);
    let outer = STEPS.with(|steps| steps.cutoff.replace(steps.cutoff.get().min(end)));
    // What only counts its steps may have passed the cutoff unnoticed.
    let outcome = work().and_then(|result| if is_poll_due() { check_cutoff().map(|()| result) } else { Ok(result) });
    STEPS.with(|steps| steps.cutoff.set(outer));
    match outcome {
        Err(Stop(cause)) if matches!(*cause, Cause::Cutoff) && steps_of_thread() < outer => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Steps for optional work that looks for itself whether to go on, and so keeps what it has done.
#[derive(Clone, Copy)]
pub struct Allowance {
    end: u64,
}

impl Allowance {
    pub fn new(steps: u64) -> Allowance {
        Allowance { end: effort().saturating_add(steps) }
    }

    pub fn remains(self) -> bool {
        effort() < self.end
    }
}

/// Counts some steps. The next [`tick`] or [`check`] notices if they were too many.
#[inline]
pub fn count(more: usize) {
    STEPS.with(|steps| steps.now.set(steps.now.get() + more as u64));
}

/// Stops if a limit has been passed.
#[inline]
pub fn check() -> Fallible {
    if is_poll_due() { poll() } else { Ok(()) }
}

#[inline]
fn is_poll_due() -> bool {
    STEPS.with(|steps| steps.now.get() >= steps.next_poll.get())
}

/// Counts one step, and stops if a limit has been passed.
#[inline]
pub fn tick() -> Fallible {
    count(1);
    check()
}

/// The steps taken since the work began.
#[inline]
pub fn effort() -> u64 {
    STEPS.with(|steps| steps.now.get() - steps.origin.get())
}

pub(crate) fn steps_of_thread() -> u64 {
    STEPS.with(|steps| steps.now.get())
}

/// Runs `work` as if it took no step. Nothing stops it.
pub(crate) fn uncounted<T>(work: impl FnOnce() -> T) -> T {
    let (now, next_poll) = STEPS.with(|steps| (steps.now.get(), steps.next_poll.replace(u64::MAX)));
    let result = work();
    STEPS.with(|steps| {
        steps.now.set(now);
        steps.next_poll.set(next_poll);
    });
    result
}

/// [`Limits::time_allowed`] of the work at hand.
pub fn time_allowed() -> Duration {
    RUNNING.with_borrow(|running| running.as_ref().map_or(Duration::ZERO, |it| it.deadline.limits.time_allowed()))
}

/// After a stop the poll stays due, so work that goes on is stopped again while the limit stays passed.
#[cold]
fn poll() -> Fallible {
    RUNNING.with_borrow(|running| running.as_ref().map_or(Ok(()), Running::check))?;
    check_cutoff()?;
    STEPS.with(|steps| steps.next_poll.set(steps.now.get() + PERIOD - effort() % PERIOD));
    Ok(())
}

fn check_cutoff() -> Fallible {
    if STEPS.with(|steps| steps.now.get() >= steps.cutoff.get()) { Err(Stop(Box::new(Cause::Cutoff))) } else { Ok(()) }
}

impl Running {
    fn check(&self) -> Result<(), Reason> {
        self.deadline.check()?;
        let limits = &self.deadline.limits;
        let heap = ALLOCATED.get().wrapping_sub(self.allocated).max(0) as usize;
        let stack = self.stack.abs_diff(stack_position());
        if heap.saturating_add(stack) > limits.memory {
            Err(Reason::Memory)
        } else if stack > limits.stack {
            let (amount, unit) =
                if limits.stack < 1 << 20 { (limits.stack >> 10, "KiB") } else { (limits.stack >> 20, "MiB") };
            Err(Reason::Size(format!("the expanded formula needs more than {amount} {unit} of stack")))
        } else {
            Ok(())
        }
    }
}

#[inline(never)]
fn stack_position() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker) as usize
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicU64, Ordering};

    use super::*;
    use crate::{Clock, on_products};

    fn endless() -> Fallible {
        loop {
            tick()?;
        }
    }

    fn steps(effort: u64) -> Limits {
        Limits { time: Duration::MAX, effort: Some(effort), ..Limits::default() }
    }

    #[test]
    fn time_is_read_from_the_clock_that_is_given() {
        let readings = Arc::new(AtomicU64::new(0));
        let shared = readings.clone();
        let clock = Clock::new(move || Duration::from_secs(shared.fetch_add(1, Ordering::Relaxed)));
        assert_eq!(
            within(&Limits { time: Duration::from_secs(50), clock, ..Limits::default() }, endless),
            Err(Reason::Time)
        );
        assert_eq!(readings.load(Ordering::Relaxed), 51);
    }

    #[test]
    fn steps_end_at_the_same_place_whatever_came_before() {
        let reached = || within(&steps(1000), || Ok((attempt(endless)?, effort())));
        assert_eq!(reached(), Ok((Err(Reason::Effort), 1024)));
        count(37);
        assert_eq!(reached(), Ok((Err(Reason::Effort), 1024)));
    }

    #[test]
    fn a_deadline_shares_its_steps() {
        let deadline = Deadline::start(&steps(1000));
        assert_eq!(within(&deadline.remaining(), || (0..300).try_for_each(|_| tick())), Ok(()));
        assert_eq!((deadline.remaining().effort, deadline.check()), (Some(700), Ok(())));
        assert_eq!(within(&deadline.remaining(), endless), Err(Reason::Effort));
        assert_eq!(deadline.check(), Err(Reason::Effort));
    }

    #[test]
    fn a_cutoff_passes_all_but_its_own_at_most() {
        let inner_first = || at_most(10_000, || at_most(500, || attempt(|| on_products(endless))));
        assert_eq!(within(&steps(1 << 20), inner_first), Ok(Some(None)));
        assert_eq!(within(&steps(1 << 20), || at_most(500, || at_most(10_000, endless))), Ok(None));
        assert_eq!(within(&steps(500), || at_most(10_000, endless)), Err(Reason::Effort));
    }

    #[test]
    fn a_deep_recursion_stops_at_the_stack_allowance() {
        fn descend(depth: u64) -> Fallible<u64> {
            tick()?;
            if depth == 0 { Ok(0) } else { Ok(std::hint::black_box(descend(depth - 1)?) + 1) }
        }
        let limits = Limits { stack: 64 << 10, ..steps(1 << 30) };
        let reason = within(&limits, || descend(u64::MAX)).unwrap_err();
        assert_eq!(reason.to_string(), "size limit: the expanded formula needs more than 64 KiB of stack");
    }

    #[test]
    fn only_the_entry_catches_a_panic() {
        let faulty = || at_most(1000, || attempt(|| -> Fallible { panic!("a fault") }));
        assert_eq!(within(&steps(1000), faulty), Err(Reason::Internal("a fault".to_owned())));
        assert!((0..10_000).all(|_| tick().is_ok()), "the limits end with the work");
    }
}
