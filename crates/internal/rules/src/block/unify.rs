//! Rules 1 to 7 (unification), 16 to 18 (sorts), and finiteness.

use fo_budget::count;
use rustc_hash::FxHashMap;

use super::{Act, Extension, Progress};
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Sorts, Structure, Var, Vars};
use fo_basis::symbol::Symbol;

impl Extension<'_> {
    pub(super) fn take(&mut self, atom: Atom, vars: &mut Vars) -> Progress {
        let outcome = match atom {
            Atom::Prop(var, value) => match self.cell_mut(var).truth.replace(value) {
                Some(old) if old != value => Err(Act::PropClash),
                _ => Ok(Act::Noted),
            },
            Atom::Sort(var, sorts) => self.restrict(var, sorts).map(|()| Act::Noted),
            Atom::Finite(var) => {
                self.make_finite(var);
                Ok(Act::Noted)
            }
            Atom::Equal(left, right) => self.unify(left, right),
            Atom::Is(var, structure) => self.define(var, structure),
            Atom::Queues(left, right) => return self.align(&left, &right, vars),
            Atom::Operation(..) | Atom::Periodic(..) => {
                self.deferred.push_back(atom);
                Ok(Act::Noted)
            }
            Atom::Number(var, expr) => {
                self.constrain(Atom::Linear(Constraint::new(Linear::var(var).minus(&expr), Cmp::Eq)), &[var])
            }
            Atom::Linear(_) | Atom::Product(..) | Atom::Statement(_) => self.constrain(atom, &[]),
        };
        outcome.map_or_else(Progress::Clash, Progress::Did)
    }

    pub(super) fn restrict(&mut self, var: Var, sorts: Sorts) -> Result<(), Act> {
        let var = self.root(var);
        match self.cell(var).sorts.and(sorts) {
            Sorts::NONE => return Err(Act::SortClash),
            same if same == self.cell(var).sorts => {}
            narrower => self.cell_mut(var).sorts = narrower,
        }
        Ok(())
    }

    /// Adds a numeric atom. Its variables, and `also`, are numbers.
    fn constrain(&mut self, atom: Atom, also: &[Var]) -> Result<Act, Act> {
        atom.vars().iter().chain(also).try_for_each(|var| self.restrict(*var, Sorts::NUM))?;
        self.numbers.add(atom);
        Ok(Act::Noted)
    }

    fn make_finite(&mut self, var: Var) {
        let var = self.root(var);
        if !self.cell(var).finite {
            self.cell_mut(var).finite = true;
            self.pending.extend(self.parts(var, false).into_iter().map(Atom::Finite));
        }
    }

    fn unify(&mut self, left: Var, right: Var) -> Result<Act, Act> {
        let roots = [self.root(left), self.root(right)];
        if self.base.stepwise && roots != [left, right] {
            return Ok(self.postpone(Atom::Equal(roots[0], roots[1]), Act::FollowAlias));
        } else if roots[0] == roots[1] {
            return Ok(Act::Trivial);
        } else if roots.iter().any(|root| self.cell(*root).sorts == Sorts::NUM) {
            let equation = Constraint::new(Linear::var(roots[0]).minus(&Linear::var(roots[1])), Cmp::Eq);
            return self.constrain(Atom::Linear(equation), &[]);
        }
        // The context's own definitions never change, and otherwise the older variable stays.
        let rank = |var: Var| (self.outer(var).is_none_or(|cell| cell.structure.is_none()), self.cell(var).age);
        let [kept, gone] = if rank(roots[0]) < rank(roots[1]) { roots } else { [roots[1], roots[0]] };
        if self.base.stepwise && gone == right {
            return Ok(self.postpone(Atom::Equal(right, left), Act::Orient));
        }
        let cell = self.cell_mut(gone);
        cell.link = Some(kept);
        let (sorts, finite, structure, period) = (cell.sorts, cell.finite, cell.structure.take(), cell.period.take());
        self.restrict(kept, sorts)?;
        self.pending.extend(finite.then_some(Atom::Finite(kept)));
        self.deferred.extend(period.map(|period| Atom::Periodic(kept, period)));
        match structure {
            Some(structure) => self.define(gone, structure),
            None => Ok(Act::Noted),
        }
    }

    fn define(&mut self, alias: Var, structure: Structure) -> Result<Act, Act> {
        let var = self.root(alias);
        if self.base.stepwise && var != alias {
            return Ok(self.postpone(Atom::Is(var, structure), Act::MoveDefinition));
        }
        match &structure {
            Structure::Node(..) => self.restrict(var, Sorts::ARBRE)?,
            Structure::Queue(seq) => {
                seq.rest.iter().chain([&var]).try_for_each(|queue| self.restrict(*queue, Sorts::QUEUE))?;
                if let [only] = seq.parts()[..]
                    && seq.rest.is_some()
                {
                    return Ok(self.postpone(Atom::Equal(var, only), Act::BareQueue));
                }
            }
        }
        match (self.cell(var).structure.clone(), structure) {
            (None, structure) => {
                let cell = self.cell_mut(var);
                cell.structure = Some(structure);
                let (finite, period) = (cell.finite, cell.period.take());
                self.deferred.extend(period.map(|period| Atom::Periodic(var, period)));
                if finite {
                    self.pending.extend(self.parts(var, false).into_iter().map(Atom::Finite));
                }
                Ok(Act::Noted)
            }
            (Some(Structure::Node(f, old)), Structure::Node(g, new)) if f == g => {
                self.pending.extend(old.into_iter().zip(new).map(|(old, new)| Atom::Equal(old, new)));
                Ok(Act::Explode)
            }
            (Some(Structure::Queue(old)), Structure::Queue(new)) => {
                self.pending.push_back(Atom::Queues(old, new));
                Ok(Act::TwoQueues)
            }
            _ => Err(Act::SymbolClash),
        }
    }

    /// Takes a deferred atom that needs no case split if there is one, and otherwise splits.
    pub(super) fn take_deferred(&mut self) -> Option<Progress> {
        for _ in 0..self.deferred.len() {
            count(1);
            if self.base.stepwise {
                self.subject = self.deferred.front().cloned();
            }
            match self.deferred.pop_front()? {
                Atom::Periodic(var, period) => return Some(self.repeat(var, period)),
                Atom::Operation(var, symbol, operands) => match self.evaluate(var, symbol, &operands) {
                    Some(outcome) => return Some(outcome.map_or_else(Progress::Clash, Progress::Did)),
                    None => self.deferred.push_back(Atom::Operation(var, symbol, operands)),
                },
                other => unreachable!("{other:?} is never deferred"),
            }
        }
        // An operand that is itself a sum gets its sort from its own operands.
        let results: Vec<Var> = self.deferred.iter().map(|atom| self.find(atom.vars()[0])).collect();
        let operands = self.deferred.iter().flat_map(|atom| atom.vars().split_off(1)).map(|var| self.find(var));
        let var = operands.filter(|var| self.cell(*var).sorts != Sorts::NUM).min_by_key(|var| results.contains(var))?;
        let cases = [Sorts::NUM, self.cell(var).sorts.without(Sorts::NUM)]
            .map(|sorts| Nested::of(vec![Atom::Sort(var, sorts)]));
        Some(Progress::Split(Act::SplitSort, cases.into()))
    }

    /// Makes a sum a number or a tree, if the sorts say which.
    fn evaluate(&mut self, var: Var, symbol: Symbol, operands: &[Var]) -> Option<Result<Act, Act>> {
        let sorts = |var: &Var| self.cell(self.find(*var)).sorts;
        let open: Vec<Var> = operands.iter().copied().filter(|operand| sorts(operand) != Sorts::NUM).collect();
        if open.iter().any(|operand| !sorts(operand).has(Sorts::NUM)) {
            self.pending.push_front(Atom::Is(var, Structure::Node(symbol, operands.to_vec())));
            Some(Ok(Act::Noted))
        } else if !open.is_empty() && sorts(&var) == Sorts::NUM {
            self.deferred.push_front(Atom::Operation(var, symbol, operands.to_vec()));
            Some(open.into_iter().try_for_each(|operand| self.restrict(operand, Sorts::NUM)).map(|()| Act::Noted))
        } else if open.is_empty() {
            let equation = Constraint::new(Linear::var(var).minus(&symbol.apply(operands)), Cmp::Eq);
            self.pending.push_back(Atom::Linear(equation));
            Some(Ok(Act::Noted))
        } else if let ([only], false) = (&open[..], sorts(&var).has(Sorts::NUM)) {
            self.pending.push_front(Atom::Is(var, Structure::Node(symbol, operands.to_vec())));
            Some(self.restrict(*only, self.base.universe.without(Sorts::NUM)).map(|()| Act::Noted))
        } else {
            None
        }
    }

    /// A finite value has no cycle, and no queue lies on one.
    pub(super) fn find_cycle(&self) -> Option<Progress> {
        if self.numbers.is_underway() {
            return None;
        }
        let mut closed = FxHashMap::default();
        if self.cells.keys().any(|var| self.cell(self.find(*var)).finite && self.loops(self.find(*var), &mut closed)) {
            return Some(Progress::Clash(Act::FiniteCycle));
        }
        self.contains_itself().then_some(Progress::Clash(Act::QueueCycle))
    }

    /// Depth-first search; `closed` is false for the variables on the current branch.
    fn loops(&self, var: Var, closed: &mut FxHashMap<Var, bool>) -> bool {
        count(1);
        if let Some(closed) = closed.get(&var) {
            return !closed;
        }
        closed.insert(var, false);
        let found = self.parts(var, false).into_iter().any(|part| self.loops(part, closed));
        closed.insert(var, true);
        found
    }
}
