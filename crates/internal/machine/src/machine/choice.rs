//! What to do once nothing follows without a split.

use std::collections::VecDeque;

use fo_budget::count;
use rustc_hash::FxHashSet;

use super::Machine;
use crate::program::{Depth, Kind};
use crate::store::{Call, Cell, Id, Mark, Queue, Task};

/// How many cells of a value, or tasks, a choice looks at.
const LOOKAHEAD: usize = 64;
/// For how many of the oldest deep tasks a choice seeks a feeder.
const CANDIDATES: usize = 8;

/// With the position of a task that waits.
pub(super) enum Choice {
    /// A negation without unknowns, which a search of its own decides.
    Decide(usize),
    Split(usize),
}

impl Machine<'_> {
    /// `first` is where the choices of this search that still wait begin.
    pub(super) fn choose(&mut self, first: usize) -> Option<Choice> {
        let waits = |at: &usize| self.store.waiting[*at].asleep;
        let waiting: Vec<usize> = self.choices[first..].iter().copied().filter(waits).collect();
        count(1 + (self.choices.len() - first) / 32);
        let (negations, mut splits): (Vec<usize>, Vec<usize>) = waiting.iter().partition(|at| self.is_negation(**at));
        if let Some(ground) = negations.iter().find(|at| self.is_ground(**at)) {
            return Some(Choice::Decide(*ground));
        } else if self.reach.is_some_and(|reach| reach.splits == 0) {
            return None;
        }
        splits.retain(|at| self.is_worth_splitting(*at));
        // The oldest goes first, which is fair. A dive prefers a call that walks along known data.
        let is_dive = self.reach.is_none();
        let guided = splits.iter().rev().take(LOOKAHEAD).find(|at| is_dive && self.known_depth(**at) > Some(0));
        let has_constant = || splits.iter().take(LOOKAHEAD).find(|at| is_dive && self.known_depth(**at).is_some());
        let split = guided.or_else(has_constant).or(splits.first()).copied();
        let needy = split.into_iter().chain(waiting.iter().copied().filter(|_| split.is_none()).take(CANDIDATES));
        let feeder = needy.into_iter().find_map(|at| self.feeder(at));
        feeder.or(split).map(Choice::Split)
    }

    /// Inside a table every disjunction is split, since answers that are plain values compare at once.
    pub(super) fn disjunction_of_table(&self, start: Mark) -> Option<Choice> {
        if !self.tables.is_evaluating() {
            return None;
        }
        let is_disjunction = |task: &Task| matches!(task, Task::Goal(goal, _) if matches!(goal.kind, Kind::Or(_)));
        let mut since_start = self.store.waiting.iter().enumerate().skip(start.waiting);
        since_start.find(|(_, entry)| entry.asleep && is_disjunction(&entry.task)).map(|(at, _)| Choice::Split(at))
    }

    fn is_negation(&self, at: usize) -> bool {
        matches!(&self.store.waiting[at].task, Task::Goal(goal, _) if matches!(goal.kind, Kind::Not(_)))
    }

    fn is_worth_splitting(&mut self, at: usize) -> bool {
        match self.store.waiting[at].task.clone() {
            Task::Call(call) => self.is_informed(&call) && self.reach.is_none_or(|reach| reach.calls > 0),
            _ => true,
        }
    }

    /// Whether unfolding is the better way for a call. The engines solve a family for all its
    /// parameters at once, which suits a call of which nothing is known.
    pub(super) fn is_informed(&mut self, call: &Call) -> bool {
        let entry = &self.program.entries[call.predicate];
        let arguments = &call.arguments[..call.arguments.len() - usize::from(entry.is_family)];
        let is_known = |argument: &Id| {
            let value = self.store.resolve(*argument);
            !matches!(self.store.cell(value), Cell::Unknown(_) | Cell::Linear(_))
        };
        entry.depth == Depth::Unbounded || arguments.is_empty() || arguments.iter().any(is_known)
    }

    /// The cells that a task is about.
    fn subjects(&self, at: usize) -> Vec<Id> {
        match &self.store.waiting[at].task {
            Task::Goal(goal, env) => goal.free.iter().map(|slot| env[*slot]).collect(),
            Task::Call(Call { arguments, .. }) | Task::Answers(_, arguments) => arguments.to_vec(),
            Task::Apply { result, operands, .. } => [&operands[..], &[*result]].concat(),
            _ => Vec::new(),
        }
    }

    /// A large value is taken for ground if no unknown shows within the lookahead. The search that decides the
    /// negation finds out.
    fn is_ground(&mut self, at: usize) -> bool {
        self.store.unknowns_in(self.subjects(at), LOOKAHEAD).is_empty()
    }

    /// The length of the longest last branch that a tree or queue among the arguments of a call has,
    /// of those that are known to their end.
    fn known_depth(&mut self, at: usize) -> Option<usize> {
        let Task::Call(Call { arguments, .. }) = self.store.waiting[at].task.clone() else { return None };
        let depth_of = |mut id: Id| {
            for depth in 0..LOOKAHEAD {
                id = self.store.resolve(id);
                match self.store.cell(id) {
                    Cell::Tree(_, children) if let Some(last) = self.store.parts(*children).last() => id = *last,
                    Cell::Queue(Queue { rest: Some(rest), .. }) => id = *rest,
                    Cell::Queue(queue) => return Some(depth + self.store.parts(queue.front).len()),
                    Cell::Tree(..) => return Some(depth),
                    Cell::Number(_) if depth > 0 => return Some(depth),
                    _ => return None,
                }
            }
            Some(LOOKAHEAD)
        };
        arguments.iter().copied().filter_map(depth_of).max()
    }

    /// A disjunction without deep calls that would tell a deep task more about its unknowns, as a move
    /// does in a game. Other such disjunctions are left to the engines. Without this a position is never known,
    /// so no table is of use, and a game takes hundreds of times the steps.
    fn feeder(&mut self, needy: usize) -> Option<usize> {
        let (mut todo, mut seen) = (VecDeque::from([needy]), FxHashSet::default());
        while let Some(at) = todo.pop_front().filter(|_| seen.len() < LOOKAHEAD) {
            for unknown in self.store.unknowns_in(self.subjects(at), LOOKAHEAD) {
                for watcher in self.store.watchers(unknown).into_iter().rev() {
                    match &self.store.waiting[watcher].task {
                        Task::Goal(goal, _) if !goal.deep && matches!(goal.kind, Kind::Or(_)) => return Some(watcher),
                        Task::Apply { .. } if seen.insert(watcher) => todo.push_back(watcher),
                        _ => {}
                    }
                }
            }
        }
        None
    }
}
