//! Where the time and the steps of a query went.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use crate::Clock;
use crate::run::steps_of_thread;

/// A part of the work on a query. One that another calls on counts for itself alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// Whatever is in no other phase, such as reading the query's names.
    Other,
    Unfold,
    Compile,
    Search,
    Rules,
    Values,
    Short,
    Cases,
    Optimum,
}

/// Something that is counted where it happens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A call is replaced by its definition.
    Unfolding,
    /// The answers of a call are sought for its table.
    Table,
    /// A formula is new to the graph.
    Node,
    Decision,
    Conflict,
    Pivot,
    /// The theories check a full assignment.
    Model,
    Projection,
    /// The rules take up a block.
    Block,
}

impl Phase {
    const ALL: [Phase; 9] = [
        Phase::Other,
        Phase::Unfold,
        Phase::Compile,
        Phase::Search,
        Phase::Rules,
        Phase::Values,
        Phase::Short,
        Phase::Cases,
        Phase::Optimum,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Phase::Other => "other",
            Phase::Unfold => "unfold",
            Phase::Compile => "compile",
            Phase::Search => "search",
            Phase::Rules => "rules",
            Phase::Values => "values",
            Phase::Short => "short",
            Phase::Cases => "cases",
            Phase::Optimum => "optimum",
        }
    }

    /// The phase lasts until the result is dropped.
    pub fn enter(self) -> PhaseGuard {
        PhaseGuard { outer: switch_to(self) }
    }
}

impl Event {
    const ALL: [Event; 9] = [
        Event::Unfolding,
        Event::Table,
        Event::Node,
        Event::Decision,
        Event::Conflict,
        Event::Pivot,
        Event::Model,
        Event::Projection,
        Event::Block,
    ];

    pub fn plural(self) -> &'static str {
        match self {
            Event::Unfolding => "unfoldings",
            Event::Table => "tables",
            Event::Node => "nodes",
            Event::Decision => "decisions",
            Event::Conflict => "conflicts",
            Event::Pivot => "pivots",
            Event::Model => "models",
            Event::Projection => "projections",
            Event::Block => "blocks",
        }
    }

    #[inline]
    pub fn record(self) {
        EVENTS.with(|events| events[self as usize].update(|count| count + 1));
    }
}

#[must_use]
pub struct PhaseGuard {
    outer: Phase,
}

impl Drop for PhaseGuard {
    fn drop(&mut self) {
        switch_to(self.outer);
    }
}

#[derive(Clone, Debug)]
pub struct PhaseStats {
    pub phase: Phase,
    pub time: Duration,
    pub steps: u64,
    events: [u64; Event::ALL.len()],
}

impl PhaseStats {
    /// How often each event happened, for those that did.
    pub fn events(&self) -> impl Iterator<Item = (Event, u64)> {
        Event::ALL.into_iter().zip(self.events).filter(|(_, count)| *count > 0)
    }
}

struct Observer {
    clock: Clock,
    phases: [PhaseStats; Phase::ALL.len()],
    current: Phase,
    /// The clock and the thread's steps when the current phase was last entered.
    since: Duration,
    first_step: u64,
}

thread_local! {
    /// Since the last change of phase.
    static EVENTS: [Cell<u64>; Event::ALL.len()] = const { [const { Cell::new(0) }; Event::ALL.len()] };
    static OBSERVER: RefCell<Option<Observer>> = const { RefCell::new(None) };
}

/// Runs `work`, and tells of each phase that took a step. Observing changes no step.
pub fn observe<T>(clock: &Clock, work: impl FnOnce() -> T) -> (T, Vec<PhaseStats>) {
    let unused = |phase| PhaseStats { phase, time: Duration::ZERO, steps: 0, events: Default::default() };
    EVENTS.with(|events| events.iter().for_each(|count| count.set(0)));
    OBSERVER.set(Some(Observer {
        clock: clock.clone(),
        phases: Phase::ALL.map(unused),
        current: Phase::Other,
        since: clock.now(),
        first_step: steps_of_thread(),
    }));
    let result = work();
    switch_to(Phase::Other);
    let phases = OBSERVER.take().into_iter().flat_map(|observer| observer.phases);
    (result, phases.filter(|phase| phase.steps > 0).collect())
}

/// Returns the phase that ends.
fn switch_to(phase: Phase) -> Phase {
    OBSERVER.with_borrow_mut(|observer| {
        let Some(observer) = observer else { return Phase::Other };
        let (now, step) = (observer.clock.now(), steps_of_thread());
        let ended = &mut observer.phases[observer.current as usize];
        ended.time += now.saturating_sub(observer.since);
        ended.steps += step - observer.first_step;
        EVENTS.with(|events| ended.events.iter_mut().zip(events).for_each(|(total, count)| *total += count.take()));
        (observer.since, observer.first_step) = (now, step);
        std::mem::replace(&mut observer.current, phase)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::count;

    #[test]
    fn a_phase_counts_for_itself_alone() {
        let clock = Clock::new(|| Duration::from_millis(steps_of_thread()));
        let ((), phases) = observe(&clock, || {
            let _outer = Phase::Unfold.enter();
            count(3);
            for _ in 0..2 {
                let _inner = Phase::Search.enter();
                count(10);
                Event::Conflict.record();
            }
            count(4);
        });
        let summary = |it: &PhaseStats| (it.phase, it.steps, it.time.as_millis(), it.events().collect::<Vec<_>>());
        let expected = [(Phase::Unfold, 7, 7, vec![]), (Phase::Search, 20, 20, vec![(Event::Conflict, 2)])];
        assert_eq!(phases.iter().map(summary).collect::<Vec<_>>(), expected);
    }
}
