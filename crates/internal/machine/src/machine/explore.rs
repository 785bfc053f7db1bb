//! The search through the branches of a goal.

use std::rc::Rc;

use fo_budget::{Event, Fallible, effort, on_products, some, tick};

use super::choice::Choice;
use super::propagate::{Alive, Watched};
use super::quote::{Denials, Leaf, disjunction, mentions_open_call};
use super::{Exhausted, Machine, Reach};
use crate::program::{Goal, Kind};
use crate::store::{Call, Env, Halt, Mark, Outcome, Task};
use fo_basis::Verdict;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flow {
    Continue,
    /// No more leaves are wanted.
    Stop,
}

/// Takes each leaf, while the store is still at it.
pub(super) type Sink<'s, 'a> = &'s mut dyn FnMut(&mut Machine<'a>, Leaf) -> Fallible<Flow>;

impl From<Exhausted> for Halt {
    fn from(_: Exhausted) -> Halt {
        Halt::Exhausted
    }
}

/// Where a search stands.
#[derive(Clone, Copy)]
struct Position {
    /// The state in which it began.
    start: Mark,
    /// Its choices before this one wait no more.
    first_choice: usize,
}

impl<'a> Machine<'a> {
    /// Gives `sink` the leaves of a task, relative to the store, which it leaves as it was.
    pub(super) fn search(&mut self, task: Task, sink: Sink<'_, 'a>) -> Fallible<Result<Flow, Exhausted>> {
        let start = self.store.mark();
        let barrier = std::mem::replace(&mut self.store.barrier, start.waiting);
        let (calls, unchecked) = (std::mem::take(&mut self.calls), self.store.unchecked);
        let flow = self.branch(task, Position { start, first_choice: self.choices.len() }, sink)?;
        (self.store.barrier, self.calls, self.store.unchecked) = (barrier, calls, unchecked);
        Ok(flow)
    }

    /// Follows a task to its leaves, and takes it back.
    fn branch(&mut self, task: Task, position: Position, sink: Sink<'_, 'a>) -> Fallible<Result<Flow, Exhausted>> {
        let (mark, choices, reach) = (self.store.mark(), self.choices.len(), self.reach);
        self.store.ready.push_back(task);
        let outcome = self.follow(position, sink);
        self.store.undo(mark);
        self.store.ready.clear();
        self.calls.clear();
        self.new_calls.clear();
        self.choices.truncate(choices);
        self.reach = reach;
        Ok(match outcome {
            Ok(flow) => Ok(flow),
            Err(Halt::Clash) => Ok(Flow::Continue),
            Err(Halt::Exhausted) => Err(Exhausted),
            Err(Halt::Stopped(stop)) => return Err(stop),
        })
    }

    fn follow(&mut self, mut position: Position, sink: Sink<'_, 'a>) -> Outcome<Flow> {
        loop {
            self.propagate()?;
            let is_over = |at: &&usize| !self.store.waiting[**at].asleep;
            position.first_choice += self.choices[position.first_choice..].iter().take_while(is_over).count();
            match self.choose(position.first_choice).or_else(|| self.disjunction_of_table(position.start)) {
                Some(Choice::Decide(at)) => self.decide(at)?,
                Some(Choice::Split(at)) => match self.store.take(at) {
                    Task::Call(call) if self.answer_from_table(&call)? => {}
                    task => return Ok(self.split(task, position, sink)??),
                },
                None => {
                    let leaf = self.leaf(position.start)?;
                    return Ok(sink(self, leaf)?);
                }
            }
        }
    }

    /// Runs all that needs no split, the deep calls in turn.
    fn propagate(&mut self) -> Outcome {
        for count in 1u64.. {
            self.settle()?;
            self.store.audit();
            if effort() > self.deadline {
                return Err(Halt::Exhausted);
            } else if count >= 64 && count.is_power_of_two() {
                self.store.check_inequalities()?;
            }
            // A dive goes depth first, so that a producer ends before its consumers wake. A survey is fair.
            match self.reach {
                None => self.new_calls.drain(..).rev().for_each(|call| self.calls.push_front(call)),
                Some(_) => self.calls.extend(self.new_calls.drain(..)),
            }
            let Some(call) = self.calls.pop_front() else { break };
            self.unfold(call)?;
        }
        self.store.check_inequalities()
    }

    /// Replaces a call by its only case that is alive, or has it wait.
    fn unfold(&mut self, call: Call) -> Outcome {
        tick()?;
        self.check_invariant(&call)?;
        let is_left_alone = self.program.entries[call.predicate].is_family && !self.is_informed(&call);
        if is_left_alone || self.reach.is_some_and(|reach| reach.calls == 0) {
            let watched = call.arguments.iter().map(|argument| self.store.resolve(*argument)).collect();
            self.postpone(Task::Call(call), watched);
            return Ok(());
        }
        let clause = self.clause(&call)?;
        match self.alive(clause.body.cases(), &call.arguments)? {
            Alive::Several(watched) => self.postpone(Task::Call(call), watched),
            Alive::Only(_) if self.answer_from_table(&call)? => {}
            Alive::Only(case) => {
                self.count_unfolding(&call);
                self.assume(case, &call.arguments)?;
            }
            Alive::Holds => self.count_unfolding(&call),
            Alive::None => {
                self.count_unfolding(&call);
                return Err(Halt::Clash);
            }
        }
        Ok(())
    }

    /// A call fails if an argument is outside the range that it has wherever the definition holds.
    fn check_invariant(&mut self, call: &Call) -> Outcome {
        let ranges = self.invariants.as_ref().and_then(|invariants| invariants.get(&call.predicate));
        for (argument, range) in call.arguments.iter().zip(ranges.into_iter().flatten()) {
            if !self.store.may_lie_between(*argument, range.low.as_ref(), range.high.as_ref()) {
                return Err(Halt::Clash);
            }
        }
        Ok(())
    }

    pub(super) fn postpone(&mut self, task: Task, watched: Watched) {
        self.choices.push(self.store.waiting.len());
        self.store.wait(task, watched);
    }

    pub(super) fn count_unfolding(&mut self, call: &Call) {
        Event::Unfolding.record();
        *self.record.unfoldings.entry(call.predicate).or_default() += 1;
        if let Some(reach) = &mut self.reach {
            reach.calls = reach.calls.saturating_sub(1);
        }
    }

    fn split(&mut self, task: Task, position: Position, sink: Sink<'_, 'a>) -> Fallible<Result<Flow, Exhausted>> {
        if !std::mem::replace(&mut self.has_split, true) {
            self.deadline = effort() + self.allowance;
        }
        if let Some(reach) = &mut self.reach {
            reach.splits -= 1;
        }
        if let Task::Call(call) = &task {
            self.count_unfolding(call);
        }
        self.splits += 1;
        self.record.deepest = self.record.deepest.max(self.splits);
        let (mut flow, mut next) = (Ok(Flow::Continue), 0);
        while let (Ok(Flow::Continue), Some((case, env))) = (&flow, self.case(&task, next)?) {
            if !self.fails_at_once(&case, &env) {
                flow = self.branch(Task::Goal(case, env), position, sink)?;
            }
            next += 1;
        }
        self.splits -= 1;
        Ok(flow)
    }

    /// One case of a task. A table may gain cases while they are gone through.
    fn case(&mut self, task: &Task, position: usize) -> Fallible<Option<(Rc<Goal>, Env)>> {
        Ok(Some(match task {
            Task::Goal(goal, env) => (some!(goal.cases().get(position)).clone(), env.clone()),
            Task::Call(call) => (some!(self.clause(call)?.body.cases().get(position)).clone(), call.arguments.clone()),
            Task::Answers(table, env) => (some!(self.tables.answer(*table, position)).clone(), env.clone()),
            _ => unreachable!("only these have cases"),
        }))
    }

    /// The leaves of what a negation denies. If one is `true`, the negation clashes.
    fn denied_leaves(&mut self, negation: &Task) -> Outcome<Vec<Leaf>> {
        let Task::Goal(goal, env) = negation else { unreachable!("a negation is a goal") };
        let Kind::Not(denied) = &goal.kind else { unreachable!("the goal is a negation") };
        let (mut leaves, reach) = (Vec::new(), self.reach);
        self.reach = reach.map(Reach::for_negation);
        let flow = self.search(Task::Goal(denied.clone(), env.clone()), &mut |machine, leaf| {
            match machine.truth_of(&leaf)? {
                Some(true) => return Ok(Flow::Stop),
                Some(false) => {}
                None => leaves.push(leaf),
            }
            Ok(Flow::Continue)
        })?;
        self.reach = reach;
        if flow? == Flow::Stop { Err(Halt::Clash) } else { Ok(leaves) }
    }

    /// The truth value of a leaf that is about no outer unknown, if an engine can tell it.
    fn truth_of(&self, leaf: &Leaf) -> Fallible<Option<bool>> {
        if leaf.is_true() {
            return Ok(Some(true));
        } else if !leaf.outer.is_empty() || mentions_open_call(&leaf.formula) {
            return Ok(None);
        }
        Ok(match on_products(|| self.ask_engine(leaf.formula.clone())?.verdict())? {
            Ok(Verdict::True) => Some(true),
            Ok(Verdict::False) => Some(false),
            _ => None,
        })
    }

    fn decide(&mut self, at: usize) -> Outcome {
        let negation = self.store.take(at);
        let leaves = self.denied_leaves(&negation)?;
        if leaves.iter().any(|leaf| !leaf.outer.is_empty()) {
            // It has unknowns after all. It is no choice any more, and is dealt with at the leaf.
            self.store.wait(negation, []);
        } else if !leaves.is_empty() {
            self.store.wait(Task::Closed(Rc::new(!disjunction(leaves))), []);
        }
        Ok(())
    }

    /// What this branch adds to the store of `start`. Its deep negations are unfolded last.
    fn leaf(&mut self, start: Mark) -> Outcome<Leaf> {
        self.store.check_queue_cycles(start)?;
        let is_deep_negation =
            |task: &Task| matches!(task, Task::Goal(goal, _) if goal.deep && matches!(goal.kind, Kind::Not(_)));
        let (negations, others): (Vec<Task>, Vec<Task>) = self.store.asleep(start).cloned().partition(is_deep_negation);
        let mut denials = Denials::new();
        for negation in &negations {
            denials.push(self.denied_leaves(negation)?);
        }
        denials.retain(|leaves| !leaves.is_empty());
        self.record.kept_negation |= !denials.is_empty();
        Ok(self.quote(start, &others, denials)?)
    }
}
