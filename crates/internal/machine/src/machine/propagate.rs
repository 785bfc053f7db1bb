//! Everything that needs no split: atoms, and disjunctions and calls with one case alive.

use std::rc::Rc;

use fo_budget::{Fallible, TryOption, count, tick};
use fo_core::{Sort, Test};
use smallvec::SmallVec;

use super::Machine;
use crate::program::{Clause, Depth, Goal, Kind, Pattern, Predicate};
use crate::store::{Call, Cell, Env, Halt, Id, Outcome, Task};
use fo_basis::flat::Sorts;

/// The unknowns that a goal waits for.
pub(super) type Watched = SmallVec<[Id; 8]>;

/// What the store says of a goal, without a split and without unfolding a deep call.
#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Fails,
    Holds,
    Open,
}

/// What the store says of a disjunction.
pub(super) enum Alive<'g> {
    None,
    /// A case holds already.
    Holds,
    Only(&'g Rc<Goal>),
    Several(Watched),
}

fn is_consistent(outcome: Outcome) -> Outcome<bool> {
    match outcome {
        Err(Halt::Clash) => Ok(false),
        other => other.map(|()| true),
    }
}

impl Machine<'_> {
    /// Runs the tasks that are ready. Deep calls only join their queue.
    pub(super) fn settle(&mut self) -> Outcome {
        while let Some(task) = self.store.ready.pop_front() {
            self.perform(task)?;
        }
        Ok(())
    }

    fn perform(&mut self, task: Task) -> Outcome {
        tick()?;
        match task {
            Task::Goal(goal, env) => match &goal.kind {
                Kind::Or(cases) => self.disjunction(&goal, cases, env),
                Kind::Not(inner) => self.negation(&goal, inner, env),
                _ => self.assume(&goal, &env),
            },
            Task::Call(call) => {
                self.calls.push_back(call);
                Ok(())
            }
            Task::Apply { result, function, operands } => self.store.reapply(result, function, &operands),
            Task::Inequality(row) => self.store.constrain(row),
            Task::SameQueues(left, right) => self.store.unify(left, right),
            Task::Finite(id) => self.store.require_finite(id),
            Task::IsInt(id) => self.store.require_int(id),
            Task::Answers(..) | Task::Closed(_) => unreachable!("these watch nothing, so nothing wakes them"),
        }
    }

    /// Adds the atoms of a goal to the store. Its disjunctions and negations come after them.
    pub(super) fn assume(&mut self, goal: &Rc<Goal>, env: &Env) -> Outcome {
        let store = &mut self.store;
        match &goal.kind {
            Kind::Equal(left, right) => {
                let (first, second) = if matches!(**right, Pattern::Slot(_)) { (right, left) } else { (left, right) };
                let first = store.build(first, env)?;
                store.match_pattern(first, second, env)
            }
            Kind::Below { low, high, strict } => {
                let (low, high) = (store.build(low, env)?, store.build(high, env)?);
                store.order(low, high, *strict)
            }
            Kind::Test(test, term) => {
                let value = store.build(term, env)?;
                match test {
                    Test::Num => store.restrict(value, Sorts::NUM),
                    Test::Int => store.require_int(value),
                    Test::Arbre => store.restrict(value, Sorts::ARBRE),
                    Test::Queue => store.restrict(value, Sorts::QUEUE),
                    Test::Finite => store.require_finite(value),
                }
            }
            Kind::Prop(slot, truth) => store.assign(env[*slot], *truth),
            Kind::And(parts) => parts.iter().try_for_each(|part| self.assume(part, env)),
            Kind::Exists { first, sorts, body } => {
                let inner: Env =
                    env[..*first].iter().copied().chain(sorts.iter().map(|sort| store.variable(*sort))).collect();
                self.assume(body, &inner)
            }
            Kind::Iff { cases, .. } if goal.deep => self.assume(cases, env),
            Kind::Iff { left, right, .. } => self.equivalence(goal, [left, right], env),
            Kind::Or(_) | Kind::Not(_) => {
                store.ready.push_back(Task::Goal(goal.clone(), env.clone()));
                Ok(())
            }
            Kind::Call(..) if goal.deep && self.probing.is_some() => self.pass_over(),
            Kind::Call(predicate, arguments) => self.call(*predicate, arguments, env),
        }
    }

    fn pass_over(&mut self) -> Outcome {
        self.probing = Some(true);
        Ok(())
    }

    fn call(&mut self, predicate: Predicate, arguments: &[Rc<Pattern>], env: &Env) -> Outcome {
        let call = Call { predicate, arguments: self.store.build_all(arguments, env)?[..].into() };
        let clause = self.clause(&call)?;
        for (argument, sort) in call.arguments.iter().zip(&clause.sorts) {
            if !matches!(sort, Sort::Any | Sort::Prop) {
                self.store.restrict(*argument, self.store.sorts_of(*sort))?;
            }
        }
        if self.program.entries[predicate].depth == Depth::Shallow {
            return self.assume(&clause.body, &call.arguments);
        }
        self.new_calls.push(call);
        Ok(())
    }

    pub(super) fn clause(&mut self, call: &Call) -> Fallible<Rc<Clause>> {
        let index = call.arguments.last().filter(|_| self.program.entries[call.predicate].is_family);
        let index = index.try_map(|index| self.index(*index))?;
        self.program.clause(call.predicate, index)
    }

    pub(super) fn index(&mut self, id: Id) -> Fallible<u64> {
        let id = self.store.resolve(id);
        match self.store.cell(id) {
            Cell::Number(index) if !index.is_negative() => Ok(index.to_f64() as u64),
            _ => Err(fo_basis::scope::unchecked(&"an index".into())),
        }
    }

    /// Whether an equation of the goal clashes at the root, which is how most cases fail.
    pub(super) fn fails_at_once(&mut self, goal: &Goal, env: &[Id]) -> bool {
        match &goal.kind {
            Kind::Equal(left, right) => match **left {
                Pattern::Slot(slot) => env.get(slot).is_some_and(|id| self.store.differs(*id, right)),
                _ => false,
            },
            Kind::And(parts) => parts.iter().any(|part| self.fails_at_once(part, env)),
            Kind::Exists { first, body, .. } => self.fails_at_once(body, &env[..env.len().min(*first)]),
            _ => false,
        }
    }

    /// Tries a goal and takes it back. Adds to `watched` the unknowns that it would constrain.
    fn probe(&mut self, goal: &Rc<Goal>, env: &Env, watched: &mut Watched) -> Outcome<Standing> {
        let mark = self.store.mark();
        let barrier = std::mem::replace(&mut self.store.barrier, mark.waiting);
        let (ready, unchecked) = (std::mem::take(&mut self.store.ready), self.store.unchecked);
        let outer = self.probing.replace(false);
        let mut standing = Standing::Fails;
        if is_consistent(self.assume(goal, env).and_then(|()| self.settle()))? {
            let before = watched.len();
            watched.extend(self.store.touched(mark).map(|(id, _)| id));
            if watched.len() > before || self.probing == Some(true) || self.store.asleep(mark).next().is_some() {
                standing = Standing::Open;
            } else if is_consistent(self.store.check_queue_cycles(mark))? {
                standing = Standing::Holds;
            }
        }
        self.store.undo(mark);
        (self.store.barrier, self.store.ready, self.store.unchecked, self.probing) = (barrier, ready, unchecked, outer);
        Ok(standing)
    }

    pub(super) fn alive<'g>(&mut self, cases: &'g [Rc<Goal>], env: &Env) -> Outcome<Alive<'g>> {
        let (mut watched, mut first, mut open) = (Watched::new(), None, 0);
        let mut candidates: SmallVec<[&Rc<Goal>; 4]> = SmallVec::new();
        count(1 + cases.len() / 4);
        for case in cases {
            if !self.fails_at_once(case, env) {
                candidates.push(case);
            }
        }
        for (position, &case) in candidates.iter().enumerate() {
            if open == 0 && position + 1 == candidates.len() {
                return Ok(Alive::Only(case));
            }
            match self.probe(case, env, &mut watched)? {
                Standing::Fails => {}
                Standing::Holds => return Ok(Alive::Holds),
                Standing::Open => (first, open) = (first.or(Some(case)), open + 1),
            }
        }
        watched.sort_unstable();
        watched.dedup();
        Ok(match first {
            None => Alive::None,
            Some(only) if open == 1 => Alive::Only(only),
            Some(_) => Alive::Several(watched),
        })
    }

    fn disjunction(&mut self, goal: &Rc<Goal>, cases: &[Rc<Goal>], env: Env) -> Outcome {
        match self.alive(cases, &env)? {
            Alive::None => return Err(Halt::Clash),
            Alive::Holds => {}
            Alive::Only(case) => return self.assume(case, &env),
            Alive::Several(watched) => self.suspend(goal, env, watched),
        }
        Ok(())
    }

    fn negation(&mut self, goal: &Rc<Goal>, denied: &Rc<Goal>, env: Env) -> Outcome {
        let mut watched = Watched::new();
        match self.probe(denied, &env, &mut watched)? {
            Standing::Fails => {}
            Standing::Holds => return Err(Halt::Clash),
            Standing::Open => self.suspend(goal, env, watched),
        }
        Ok(())
    }

    /// Once one side is decided, the other must agree. A side is probed once, so that a nest stays cheap.
    fn equivalence(&mut self, goal: &Rc<Goal>, sides: [&Rc<Goal>; 2], env: &Env) -> Outcome {
        let mut watched = Watched::new();
        let standings = [self.probe(sides[0], env, &mut watched)?, self.probe(sides[1], env, &mut watched)?];
        let (decided, open) = match standings {
            [Standing::Open, Standing::Open] => {
                self.suspend(goal, env.clone(), watched);
                return Ok(());
            }
            [Standing::Open, decided] => (decided, sides[0]),
            [decided, Standing::Open] => (decided, sides[1]),
            [left, right] => return if left == right { Ok(()) } else { Err(Halt::Clash) },
        };
        if decided == Standing::Holds { self.assume(open, env) } else { self.assume(&Goal::denial(open.clone())?, env) }
    }

    fn suspend(&mut self, goal: &Rc<Goal>, env: Env, watched: Watched) {
        // A negation that waits for nothing is decided by a search of its own.
        let is_choice = goal.deep || (watched.is_empty() && matches!(goal.kind, Kind::Not(_)));
        if is_choice && self.probing.is_none() {
            self.choices.push(self.store.waiting.len());
        }
        self.store.wait(Task::Goal(goal.clone(), env), watched);
    }
}
