//! The machine that unfolds goals in a store.
//!
//! Whatever leaves one case alive runs first, wherever it stands in the text (the Andorra principle).
//! Only then does the machine split. Each branch ends in a *leaf*, and the goal is equivalent to the
//! disjunction of its leaves.

mod choice;
mod explore;
mod key;
mod propagate;
mod quote;
mod tables;

use std::collections::VecDeque;

use fo_budget::{Fallible, effort};
use fo_core::{Binder, Formula, Name};
use rustc_hash::FxHashMap;

pub(super) use quote::{LEFT_OPEN, Leaf, disjunction};

use super::invariants::Invariants;
use super::program::{Predicate, Program};
use super::store::{Call, Env, Id, Store, Task};
use crate::Engines;
use fo_basis::question::Question;
use fo_basis::solutions::Solutions;

/// A run may take this many times its allowance as long as it has not split.
const STRAIGHT_RUN: u64 = 16;

/// The steps of a run are used up.
struct Exhausted;

/// How far one branch may still go. Past that, its recursive calls are left open.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub splits: usize,
    pub calls: usize,
    /// What a negation gets even on a branch that has none left. Each level of them has half as much.
    spare_splits: usize,
    spare_calls: usize,
}

impl Reach {
    pub fn new(splits: usize, calls: usize) -> Reach {
        Reach { splits, calls, spare_splits: splits / 2, spare_calls: calls / 2 }
    }

    fn for_negation(self) -> Reach {
        let spare = Reach::new(self.spare_splits, self.spare_calls);
        Reach { splits: self.splits.max(spare.splits), calls: self.calls.max(spare.calls), ..spare }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Mode {
    /// To the end of every branch, or not at all.
    Dive,
    /// As a dive, but only to the first leaf that certainly has a solution.
    First,
    /// Fairly, and only so far.
    Survey(Reach),
}

/// What a run has seen of the shape of its search.
#[derive(Clone, Default)]
pub(super) struct Record {
    /// How often each deep definition was unfolded.
    pub unfoldings: FxHashMap<Predicate, u64>,
    /// The most splits on one branch.
    pub deepest: usize,
    /// The most cells in one leaf.
    pub largest: usize,
    /// Whether a call without constraints met itself, and its answers did not come to an end.
    pub looped: bool,
    /// Whether the answers of a call that met itself grew far larger than the call.
    pub outgrown: bool,
    /// Whether a negation of deep calls had to be kept as a formula.
    pub kept_negation: bool,
}

pub(super) struct Machine<'a> {
    pub program: Program<'a>,
    pub record: Record,
    /// `None` until they have been sought.
    pub invariants: Option<Invariants>,
    question: &'a Question<'a>,
    engines: Engines,
    store: Store,
    /// The deep calls to unfold once nothing cheaper is ready.
    calls: VecDeque<Call>,
    /// Those that the last step made, in the order of the text.
    new_calls: Vec<Call>,
    /// The positions, among the tasks that wait, of the deep ones.
    choices: Vec<usize>,
    /// Inside a probe, whether it has passed over a deep goal.
    probing: Option<bool>,
    /// `None` in a dive.
    reach: Option<Reach>,
    /// The splits on this branch.
    splits: usize,
    allowance: u64,
    deadline: u64,
    has_split: bool,
    tables: tables::Tables,
    /// The unknowns that have names of their own: the free variables of the query and of tabled calls.
    names: FxHashMap<Id, Name>,
}

impl<'a> Machine<'a> {
    pub fn new(question: &'a Question<'a>, program: Program<'a>, engines: Engines) -> Machine<'a> {
        Machine {
            program,
            record: Record::default(),
            invariants: None,
            question,
            engines,
            store: Store::new(question.query.queues),
            calls: VecDeque::new(),
            new_calls: Vec::new(),
            choices: Vec::new(),
            probing: None,
            reach: None,
            splits: 0,
            allowance: 0,
            deadline: 0,
            has_split: false,
            tables: tables::Tables::default(),
            names: FxHashMap::default(),
        }
    }

    /// Sets the steps for the next runs. Tables that were given up get another chance.
    pub fn allow(&mut self, steps: u64) {
        self.limit(steps);
        self.tables.renew(steps);
    }

    /// Sets the steps for the next runs, and no more.
    pub fn limit(&mut self, steps: u64) {
        self.allowance = steps;
    }

    /// Has an engine read a formula over the query's definitions, with nothing declared of its variables.
    fn ask_engine(&self, formula: Formula) -> Fallible<Box<dyn Solutions>> {
        (self.engines.fastest)(&Question::undeclared(self.question.query.with_formula(formula)))
    }

    /// The leaves of a formula about the question's free variables. If the steps run out, the error
    /// has those that were found by then.
    pub fn run(&mut self, formula: &Formula, mode: Mode) -> Fallible<Result<Vec<Leaf>, Vec<Leaf>>> {
        let free: &[Binder] = &self.question.free;
        let goal = self.program.goal(free.iter().map(|var| &var.name), formula)?;
        self.store = Store::new(self.question.query.queues);
        let env: Env = free.iter().map(|var| self.store.variable(var.sort)).collect();
        self.names = env.iter().copied().zip(free.iter().map(|var| var.name.clone())).collect();
        self.reach = if let Mode::Survey(reach) = mode { Some(reach) } else { None };
        (self.deadline, self.has_split) = (effort() + STRAIGHT_RUN * self.allowance, false);
        self.tables.forget_sightings();
        let mut leaves = Vec::new();
        let flow = self.search(Task::Goal(goal, env), &mut |machine, leaf| {
            machine.record.largest = machine.record.largest.max(leaf.cells);
            let is_last = leaf.is_true() || (matches!(mode, Mode::First) && leaf.is_pure);
            if is_last {
                leaves.clear();
            }
            leaves.push(leaf);
            Ok(if is_last { explore::Flow::Stop } else { explore::Flow::Continue })
        })?;
        Ok(if flow.is_ok() { Ok(leaves) } else { Err(leaves) })
    }
}
