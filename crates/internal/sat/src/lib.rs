//! A clause-learning SAT solver, with a place in its loop for a theory.

mod analysis;
mod clauses;
mod literal;
mod order;
mod schedule;
#[cfg(test)]
mod tests;
mod trail;

pub use literal::Lit;
pub use trail::Trail;

use analysis::Analysis;
use clauses::Clauses;
use fo_budget::{Event, Fallible, check};
use order::Order;
use schedule::Schedule;
use trail::Cause;

/// What gives some literals a meaning beyond the clauses.
pub trait Monitor {
    /// Looks at the assignment before each decision, and once it is complete. An error is a valid
    /// clause, all of whose literals are false.
    fn check(&mut self, trail: &Trail) -> Fallible<Result<(), Vec<Lit>>>;

    /// The literal or its negation, if one of them is cheaper to make true.
    fn prefer(&mut self, literal: Lit) -> Option<Lit>;

    fn push_level(&mut self);

    fn pop_levels(&mut self, count: usize);
}

/// A monitor's clause with at most this many literals is kept beside what is learnt from it.
const SHORT_LEMMA: usize = 8;

#[derive(Default)]
pub struct Sat {
    trail: Trail,
    clauses: Clauses,
    order: Order,
    analysis: Analysis,
    schedule: Schedule,
    /// By variable, the literal that held last.
    phases: Vec<Lit>,
    /// The violated clause that is to be analysed, if it is not empty.
    conflict: Vec<Lit>,
    /// Whether the clauses have no model, whatever is assumed.
    refuted: bool,
}

impl Sat {
    /// The literal of a new variable. The solver tries to make it false first.
    pub fn new_literal(&mut self) -> Lit {
        let var = self.trail.add_var();
        self.clauses.add_var();
        self.analysis.add_var();
        self.order.add(var);
        self.phases.push(!var.positive());
        var.positive()
    }

    pub fn trail(&self) -> &Trail {
        &self.trail
    }

    /// No decision may be in force: see [`Sat::retreat`].
    pub fn add_clause(&mut self, mut literals: Vec<Lit>) {
        debug_assert_eq!(self.trail.level(), 0);
        literals.sort_unstable();
        literals.dedup();
        let is_tautology = literals.windows(2).any(|pair| pair[0] == !pair[1]);
        if self.refuted || is_tautology || literals.iter().any(|literal| self.trail.holds(*literal)) {
            return;
        }
        literals.retain(|literal| self.trail.value(*literal).is_none());
        match literals[..] {
            [] => self.refuted = true,
            [fact] => {
                self.trail.assign(fact, Cause::None);
                self.refuted = !self.clauses.propagate(&mut self.trail, &mut self.conflict);
            }
            _ => _ = self.clauses.add(&literals),
        }
    }

    /// Takes back all decisions and assumptions.
    pub fn retreat(&mut self, monitor: &mut impl Monitor) {
        self.backtrack(0, monitor);
    }

    /// Leaves a model on the trail, or returns some assumptions that have none.
    pub fn solve(&mut self, monitor: &mut impl Monitor, assumptions: &[Lit]) -> Fallible<Result<(), Vec<Lit>>> {
        self.retreat(monitor);
        self.schedule.begin();
        while !self.refuted {
            check()?;
            if !self.clauses.propagate(&mut self.trail, &mut self.conflict) {
                self.resolve_conflict(monitor);
            } else if let Err(lemma) = monitor.check(&self.trail)? {
                self.resolve_lemma(lemma, monitor);
            } else if self.schedule.take_reduction(self.clauses.learnt_count()) {
                self.retreat(monitor);
                self.clauses.reduce(&self.trail, self.schedule.conflicts);
            } else if self.schedule.take_restart() {
                self.backtrack(assumptions.len(), monitor);
            } else if self.trail.level() < assumptions.len() {
                if let Err(core) = self.assume(assumptions, monitor) {
                    return Ok(Err(core));
                }
            } else if !self.decide(monitor) {
                return Ok(Ok(()));
            }
        }
        Ok(Err(Vec::new()))
    }

    /// Makes the next assumptions, up to one that does not hold yet. Each has a level of its own.
    fn assume(&mut self, assumptions: &[Lit], monitor: &mut impl Monitor) -> Result<(), Vec<Lit>> {
        for &literal in &assumptions[self.trail.level()..] {
            if self.trail.holds(!literal) {
                return Err(self.analysis.blame(literal, &self.trail, &self.clauses));
            }
            self.trail.open_level();
            monitor.push_level();
            if !self.trail.holds(literal) {
                self.trail.assign(literal, Cause::None);
                break;
            }
        }
        Ok(())
    }

    /// Returns false if nothing is left to decide.
    fn decide(&mut self, monitor: &mut impl Monitor) -> bool {
        if self.trail.is_complete() {
            return false;
        }
        let mut candidates = std::iter::from_fn(|| self.order.pop());
        let var = candidates.find(|var| self.trail.value(var.positive()).is_none()).expect("one is unassigned");
        Event::Decision.record();
        let saved = self.phases[var.index()];
        // An easy search keeps to its own phases, which leave a model as plain as it can be.
        let literal = if self.schedule.is_hard() { monitor.prefer(saved).unwrap_or(saved) } else { saved };
        self.trail.open_level();
        monitor.push_level();
        self.trail.assign(literal, Cause::None);
        true
    }

    fn backtrack(&mut self, level: usize, monitor: &mut impl Monitor) {
        if self.trail.level() > level {
            monitor.pop_levels(self.trail.level() - level);
            self.trail.undo(level, |literal| {
                self.phases[literal.var().index()] = literal;
                self.order.restore(literal.var());
            });
            self.clauses.rewind(&self.trail);
        }
    }

    fn resolve_lemma(&mut self, mut lemma: Vec<Lit>, monitor: &mut impl Monitor) {
        lemma.retain(|literal| self.trail.level_of(*literal) > 0);
        lemma.sort_unstable_by_key(|literal| (std::cmp::Reverse(self.trail.level_of(*literal)), *literal));
        lemma.dedup();
        let level = lemma.first().map_or(0, |latest| self.trail.level_of(*latest));
        self.backtrack(level, monitor);
        // With one literal of this level it is what will be learnt. With two, both are about to be undone.
        if lemma.len() <= SHORT_LEMMA && lemma.get(1).is_some_and(|second| self.trail.level_of(*second) == level) {
            self.clauses.add_learnt(&lemma, lemma.len() as u32, self.schedule.conflicts);
        }
        self.conflict = lemma;
        self.resolve_conflict(monitor);
    }

    /// Learns a clause from the conflict, and jumps back to where that clause asserts a literal.
    fn resolve_conflict(&mut self, monitor: &mut impl Monitor) {
        if self.trail.level() == 0 {
            self.refuted = true;
            return;
        }
        Event::Conflict.record();
        self.schedule.conflicts += 1;
        let now = self.schedule.conflicts;
        self.analysis.learn(&self.conflict, &self.trail, &mut self.clauses, &mut self.order, now);
        self.conflict.clear();
        self.order.decay();
        let level = self.analysis.learnt.get(1).map_or(0, |latest| self.trail.level_of(*latest));
        self.backtrack(level, monitor);
        let Analysis { learnt, levels, .. } = &self.analysis;
        let glue = levels.len() as u32 + 1;
        let cause = if learnt.len() > 1 { self.clauses.add_learnt(learnt, glue, now) } else { Cause::None };
        self.trail.assign(learnt[0], cause);
    }
}
