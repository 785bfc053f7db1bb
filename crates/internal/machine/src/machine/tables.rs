//! Tables: the answers of a call, by its known arguments.
//!
//! A call is first unfolded in place. One that is seen again is solved apart from its context, and
//! its answers are kept. A call that meets itself starts from no answers and is repeated until none
//! is new, which gives the least fixed point. If that does not end soon, it is unfolded in place
//! after all, so a table that is used outside its own evaluation is always complete.

use std::hash::BuildHasher;
use std::rc::Rc;

use fo_budget::{Event, Fallible, TryOption, at_most, effort, on_products};
use fo_core::rewrite::sort_test;
use fo_core::{Formula, Name, Sort, Term, auxiliary};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::explore::Flow;
use super::key::{Instance, Key};
use super::quote::Leaf;
use super::{Exhausted, Machine};
use crate::program::{Goal, Predicate};
use crate::store::{Call, Env, Id, Task};
use fo_basis::flat::Sorts;
use fo_basis::question::Side;

/// The cells of keys that each call pays for. Keys of long arguments are therefore rare, and a walk
/// along a list stays linear. With free keys, appending 1,000 elements takes over 50 times the steps.
const CELLS_PER_CALL: usize = 2;
/// What a run may spend on keys before any call has paid.
const FIRST_CELLS: usize = 8192;
/// A call that is seen again pays for this many keys like its own. Otherwise dynamic programming over lists runs out
/// of keys, and a longest common subsequence takes 30 times the steps.
const REWARD: usize = 8;
/// Unless a call meets itself, it is worth a table only if it has at most an answer for this many
/// steps of the allowance. More answers are better sought under the constraints of the context.
const STEPS_PER_ANSWER: u64 = 1000;
/// If other tasks wait for its unknowns, that many are the square root of the allowance over this.
const CONSTRAINED_DIVISOR: u64 = 80;
/// A call that meets itself is given up once an answer has this many cells, plus a multiple of its own
/// and a little for each round.
const LARGEST_ANSWER: usize = 32;
/// A call with constraints gets this fraction of the steps, since unfolding it in place is likelier to do.
const CONSTRAINED_SHARE: u64 = 6;
/// On one answer the engine may spend this many times the square root of the allowance.
const ENGINE_FACTOR: u64 = 40;
/// The evaluations of tables nest on the stack.
const MOST_NESTED: usize = 10_000;

#[derive(Clone, Copy, Default, PartialEq)]
enum State {
    #[default]
    Idle,
    /// It is being evaluated, or has been in this pass. It depends on the evaluation with this number.
    Growing(usize),
    Complete,
    Abandoned,
}

#[derive(Default)]
struct Table {
    state: State,
    answers: Vec<Rc<Goal>>,
    formulas: Vec<Formula>,
    /// The answers that are substitutions and nothing else.
    pure: FxHashSet<Key>,
    /// Whether an answer stands for more than one tuple of values.
    has_general: bool,
    meets_itself: bool,
    /// Whether other tasks waited for the unknowns of the call when its evaluation began.
    is_constrained: bool,
    /// The disjunction of its answers, once it is complete.
    whole: Option<Rc<Goal>>,
}

#[derive(Default)]
pub(super) struct Tables {
    all: IndexMap<(Predicate, Key), Table, FxBuildHasher>,
    /// The hashes of the calls that this run has seen.
    sightings: FxHashSet<u64>,
    /// The definitions whose tables have been of use. Their ground calls get one at first sight, which
    /// spares solving each twice: a third of the steps of a game.
    reused: FxHashSet<Predicate>,
    /// The definitions of which a call with constraints has had answers without end, in this round.
    endless: FxHashSet<Predicate>,
    /// How many cells of keys can be paid for.
    credit: usize,
    /// What the last key that was too long could have cost.
    shortfall: usize,
    /// The steps that may still be lost on tables that are abandoned.
    patience: u64,
    /// The number of evaluations begun, and of those under way.
    begun: usize,
    nested: usize,
    /// The earliest evaluation whose answers the current one has used.
    depends_on: Option<usize>,
    /// The tables that have been evaluated in this pass of an earlier evaluation.
    dependent: Vec<usize>,
    answers_added: usize,
}

/// Why a pass over a call ended.
#[derive(PartialEq)]
enum Pass {
    Finished,
    /// The call holds for all values, so there is nothing more to find.
    Saturated,
    Abandoned,
}

impl Tables {
    pub fn renew(&mut self, allowance: u64) {
        self.patience = allowance;
        self.endless.clear();
        self.all.values_mut().filter(|table| table.state == State::Abandoned).for_each(|it| it.state = State::Idle);
    }

    pub fn forget_sightings(&mut self) {
        self.sightings.clear();
        (self.credit, self.shortfall) = (FIRST_CELLS, 0);
    }

    pub fn is_evaluating(&self) -> bool {
        self.nested > 0
    }

    pub fn answer(&self, table: usize, position: usize) -> Option<&Rc<Goal>> {
        self.all[table].answers.get(position)
    }

    fn depend_on(&mut self, evaluation: usize) {
        self.depends_on = Some(self.depends_on.map_or(evaluation, |earlier| earlier.min(evaluation)));
    }

    /// Gives a state to the dependent tables from `first` on.
    fn release(&mut self, first: usize, state: State) {
        self.dependent.drain(first..).for_each(|table| self.all[table].state = state);
    }
}

impl Machine<'_> {
    /// Replaces a call by the answers in its table, if it has one that can be used.
    pub(super) fn answer_from_table(&mut self, call: &Call) -> Fallible<bool> {
        let Some((table, unknowns)) = self.look_up(call) else { return Ok(false) };
        if self.tables.all[table].state == State::Idle && self.tables.patience > 0 && self.tables.nested < MOST_NESTED {
            if unknowns.iter().all(|unknown| self.store.watchers(*unknown).is_empty()) {
                self.tables.all[table].is_constrained = false;
                self.evaluate_within_allowance(table, call)?;
            } else if !self.tables.endless.contains(&call.predicate) {
                self.evaluate_constrained(table, call)?;
            }
        }
        let Table { state, answers, whole, meets_itself, .. } = &mut self.tables.all[table];
        match *state {
            State::Idle | State::Abandoned => return Ok(false),
            State::Complete => {
                let goal = whole.take().try_unwrap_or_else(|| Goal::any(answers.clone()))?;
                self.store.ready.push_back(Task::Goal(whole.insert(goal).clone(), unknowns));
            }
            State::Growing(evaluation) => {
                *meets_itself = true;
                self.tables.depend_on(evaluation);
                self.postpone(Task::Answers(table, unknowns), Default::default());
            }
        }
        Ok(true)
    }

    /// The table and the unknowns of a call that has been seen before.
    fn look_up(&mut self, call: &Call) -> Option<(usize, Env)> {
        let tables = &mut self.tables;
        tables.credit += CELLS_PER_CALL;
        if tables.credit < 2 * tables.shortfall {
            return None;
        }
        let Some((key, unknowns)) = Key::of(&mut self.store, &call.arguments, tables.credit) else {
            tables.shortfall = std::mem::take(&mut tables.credit);
            return None;
        };
        (tables.credit, tables.shortfall) = (tables.credit - key.len(), key.len() / 2);
        let reward = REWARD * key.len();
        let name = (call.predicate, key);
        let is_promising = unknowns.is_empty() && tables.reused.contains(&call.predicate);
        if !is_promising && tables.sightings.insert(FxBuildHasher.hash_one(&name)) && !tables.all.contains_key(&name) {
            return None;
        }
        let entry = tables.all.entry(name);
        let table = entry.index();
        let state = entry.or_default().state;
        if state == State::Complete {
            tables.reused.insert(call.predicate);
        }
        if state != State::Abandoned {
            tables.credit += reward;
        }
        Some((table, unknowns.into()))
    }

    /// For a call whose unknowns other tasks wait for. What has no end apart from its constraints may
    /// well have one under them.
    fn evaluate_constrained(&mut self, table: usize, call: &Call) -> Fallible {
        self.tables.all[table].is_constrained = true;
        let looped = std::mem::take(&mut self.record.looped);
        self.evaluate_within_allowance(table, call)?;
        if std::mem::replace(&mut self.record.looped, looped) {
            self.tables.endless.insert(call.predicate);
        }
        Ok(())
    }

    /// An outermost evaluation has steps of its own, and what it loses is not charged to the run.
    fn evaluate_within_allowance(&mut self, table: usize, call: &Call) -> Fallible {
        if self.tables.nested > 0 {
            return self.evaluate(table, call);
        }
        let (started, deadline, has_split) = (effort(), self.deadline, self.has_split);
        let share = if self.tables.all[table].is_constrained { CONSTRAINED_SHARE } else { 1 };
        let reach = self.reach.take();
        (self.deadline, self.has_split) = (started + self.allowance / share, true);
        self.evaluate(table, call)?;
        let lost = if self.tables.all[table].state == State::Abandoned { effort() - started } else { 0 };
        self.tables.patience = self.tables.patience.saturating_sub(share * lost);
        (self.deadline, self.has_split, self.reach) = (deadline + lost, has_split, reach);
        Ok(())
    }

    /// Passes over a call until its answers, and those of the tables that depend on it, are complete.
    /// If it depends on an earlier evaluation, one pass is enough, since that one is repeated.
    fn evaluate(&mut self, table: usize, call: &Call) -> Fallible {
        let (own, first_dependent) = (self.tables.begun, self.tables.dependent.len());
        let outer_dependency = self.tables.depends_on.take();
        Event::Table.record();
        self.tables.begun += 1;
        self.tables.nested += 1;
        self.tables.all[table].state = State::Growing(own);
        let state = loop {
            let answers_before = self.tables.answers_added;
            let pass = self.pass(table, call)?.unwrap_or(Pass::Abandoned);
            let tables = &mut self.tables;
            match (&pass, tables.depends_on.take()) {
                (Pass::Finished, Some(earlier)) if earlier < own => {
                    tables.dependent.push(table);
                    break State::Growing(earlier);
                }
                (Pass::Finished, Some(_)) if tables.answers_added > answers_before => {
                    tables.release(first_dependent, State::Idle);
                }
                (Pass::Finished, _) => {
                    tables.release(first_dependent, State::Complete);
                    break State::Complete;
                }
                (Pass::Saturated | Pass::Abandoned, _) => {
                    tables.release(first_dependent, State::Idle);
                    break if pass == Pass::Saturated { State::Complete } else { State::Abandoned };
                }
            }
        };
        self.record.looped |= state == State::Abandoned && self.tables.all[table].meets_itself;
        self.tables.all[table].state = state;
        self.tables.nested -= 1;
        self.tables.depends_on = outer_dependency;
        Ok(())
    }

    /// Solves a copy of the call, and adds the answers that are new.
    fn pass(&mut self, table: usize, call: &Call) -> Fallible<Result<Pass, Exhausted>> {
        let mark = self.store.mark();
        let ((_, key), _) = self.tables.all.get_index(table).expect("the table exists");
        let key_length = key.len();
        let Instance { values, unknowns } = key.instance(&mut self.store, call.arguments.len());
        let names: Vec<Name> = (0..unknowns.len()).map(|position| auxiliary("argument", position)).collect();
        self.names.extend(unknowns.iter().copied().zip(names.iter().cloned()));
        let sorts = unknowns.iter().zip(&names).filter_map(|(id, name)| has_sorts(name, self.store.sorts(*id)));
        let columns = Columns { sorts: sorts.collect(), unknowns, names, key_length };
        let body = self.clause(call)?.body.clone();
        self.count_unfolding(call);
        let mut pass = Pass::Finished;
        let flow = self.search(Task::Goal(body, values.into()), &mut |machine, leaf| {
            pass = machine.add_answer(table, &columns, leaf)?;
            Ok(if pass == Pass::Finished { Flow::Continue } else { Flow::Stop })
        })?;
        columns.unknowns.iter().for_each(|id| _ = self.names.remove(id));
        self.store.undo(mark);
        Ok(flow.map(|_| pass))
    }

    fn add_answer(&mut self, table: usize, columns: &Columns, leaf: Leaf) -> Fallible<Pass> {
        let entry = &self.tables.all[table];
        let substitution = if leaf.is_pure { Key::of(&mut self.store, &columns.unknowns, usize::MAX) } else { None };
        if substitution.as_ref().is_some_and(|(key, _)| entry.pure.contains(key)) {
            return Ok(if leaf.is_true() { Pass::Saturated } else { Pass::Finished });
        }
        let largest = LARGEST_ANSWER + 4 * columns.key_length + (self.allowance / STEPS_PER_ANSWER) as usize / 4;
        if entry.meets_itself && leaf.cells > largest {
            self.record.outgrown = true;
            return Ok(Pass::Abandoned);
        }
        // Only a table that feeds itself must know whether an answer is new. Of the others, one with
        // constraints has few answers, so these stay as they are.
        let is_cheap =
            if entry.meets_itself { leaf.is_pure && !entry.has_general } else { leaf.is_pure || entry.is_constrained };
        let formula = match leaf.is_true() || is_cheap {
            true => leaf.formula,
            false => {
                match at_most(ENGINE_FACTOR * self.allowance.isqrt(), || {
                    on_products(|| self.news(table, columns, leaf))
                })? {
                    Some(Ok(Some(formula))) => formula,
                    Some(Ok(None)) => return Ok(Pass::Finished),
                    Some(Err(_)) | None => return Ok(Pass::Abandoned),
                }
            }
        };
        let entry = &mut self.tables.all[table];
        let is_saturated = formula == Formula::Bool(true);
        if is_saturated {
            entry.answers.clear();
        }
        entry.answers.push(self.program.goal(&columns.names, &formula)?);
        entry.formulas.push(formula);
        entry.has_general |= substitution.as_ref().is_none_or(|(_, unknowns)| !unknowns.is_empty());
        entry.pure.extend(substitution.map(|(key, _)| key));
        self.tables.answers_added += 1;
        let most_answers = if entry.is_constrained {
            self.allowance.isqrt() / CONSTRAINED_DIVISOR
        } else {
            self.allowance / STEPS_PER_ANSWER
        };
        Ok(match is_saturated {
            true => Pass::Saturated,
            false
                if !entry.meets_itself
                    && self.tables.depends_on.is_none()
                    && entry.answers.len() as u64 > most_answers =>
            {
                Pass::Abandoned
            }
            false => Pass::Finished,
        })
    }

    /// A leaf in solved form, unless the earlier answers cover it.
    fn news(&self, table: usize, columns: &Columns, leaf: Leaf) -> Fallible<Option<Formula>> {
        let mut parts = [&columns.sorts[..], &[leaf.formula]].concat();
        let Some(mut formula) = parts.last().cloned() else { return Ok(None) };
        if !leaf.is_pure {
            formula = self.ask_engine(Formula::all(parts))?.solved_form()??;
            parts = vec![formula.clone()];
        }
        parts.extend(self.tables.all[table].formulas.iter().map(|earlier| !earlier.clone()));
        let is_new = self.ask_engine(Formula::all(parts))?.has_values(Side::Example)?;
        Ok(is_new?.then_some(formula))
    }
}

/// The unknowns of the copy of a call.
struct Columns {
    unknowns: Vec<Id>,
    names: Vec<Name>,
    /// What the key says of them.
    sorts: Vec<Formula>,
    key_length: usize,
}

/// The test for a single sort.
fn has_sorts(name: &Name, sorts: Sorts) -> Option<Formula> {
    let sort = [Sort::Num, Sort::Arbre, Sort::Queue].into_iter().find(|sort| Sorts::of(*sort) == Some(sorts))?;
    sort_test(sort, Term::Var(name.clone()))
}
