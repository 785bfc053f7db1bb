//! Blocks: conjunctions of flat atoms, solved relative to the block that encloses them.
//!
//! These are rules 1 to 22 and Dao's two phases. An [`Extension`] takes one step at a time and
//! names the rule of each. What it adds to its context is its *core*: definitions of variables
//! that were leaves, narrower sorts, and numeric constraints that do not follow.

mod act;
mod decompose;
mod inspect;
mod numbers;
mod queues;
mod unify;

use std::collections::VecDeque;

use fo_budget::{Fallible, TryOption, count, tick};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

pub(crate) use act::Act;
pub use act::Progress;
pub(crate) use queues::{unroll, unroll_period};

use fo_arithmetic::{Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Period, Sorts, Structure, Var, Vars};

/// What is known of a variable.
#[derive(Clone, Debug)]
pub struct Cell {
    /// The thesis's order on variables: inner ones are younger.
    age: usize,
    /// An equal variable that speaks for this one.
    link: Option<Var>,
    pub sorts: Sorts,
    pub finite: bool,
    pub truth: Option<bool>,
    pub structure: Option<Structure>,
    /// Only on a leaf.
    pub period: Option<Period>,
}

/// A solved block: the thesis's propagated section.
#[derive(Clone, Debug)]
pub struct Block {
    pub universe: Sorts,
    cells: FxHashMap<Var, Cell>,
    /// The age of the next variable.
    next_age: usize,
    /// An expression may mention the pivots of inner blocks.
    pivots: FxHashMap<Var, Linear>,
    /// Free of pivots.
    pub inequalities: Vec<Constraint>,
    /// Whether its extensions apply only one rule in each step, as a derivation needs.
    pub stepwise: bool,
}

/// A block in the making.
#[derive(Clone)]
pub struct Extension<'a> {
    base: &'a Block,
    vars: Vec<Var>,
    /// The cells of `vars`, and those of the context that have changed.
    cells: IndexMap<Var, Cell, FxBuildHasher>,
    pending: VecDeque<Atom>,
    /// Atoms that are best looked at when unification is over.
    deferred: VecDeque<Atom>,
    numbers: numbers::Numbers,
    /// Whether the inequalities are known to be satisfiable and free of redundancy.
    pub trusted: bool,
    /// Kept in a stepwise block only.
    subject: Option<Atom>,
}

impl Cell {
    fn new(age: usize, sorts: Sorts) -> Cell {
        Cell { age, link: None, sorts, finite: false, truth: None, structure: None, period: None }
    }
}

impl Block {
    /// The block that says nothing about `free`.
    pub fn new(queues: bool, free: &[Var]) -> Block {
        let universe = Sorts::universe(queues);
        let cells = free.iter().enumerate().map(|(age, var)| (*var, Cell::new(age, universe))).collect();
        Block {
            universe,
            cells,
            next_age: free.len(),
            pivots: FxHashMap::default(),
            inequalities: Vec::new(),
            stepwise: false,
        }
    }

    pub fn cell(&self, var: Var) -> &Cell {
        &self.cells[&var]
    }

    pub fn extend(&self, vars: Vec<Var>, atoms: Vec<Atom>) -> Extension<'_> {
        let mut extension = Extension {
            base: self,
            vars: Vec::new(),
            cells: IndexMap::default(),
            pending: VecDeque::new(),
            deferred: VecDeque::new(),
            numbers: numbers::Numbers::default(),
            trusted: false,
            subject: None,
        };
        extension.add(vars, atoms);
        extension
    }
}

impl Extension<'_> {
    pub fn add(&mut self, vars: Vec<Var>, atoms: Vec<Atom>) {
        count(1 + vars.len() + atoms.len());
        self.cells.reserve(vars.len() + 1);
        for var in vars {
            self.cells.insert(var, Cell::new(self.base.next_age + self.vars.len(), self.base.universe));
            self.vars.push(var);
        }
        // A case binds its leaves before another equation can split on them again.
        atoms.into_iter().rev().for_each(|atom| self.pending.push_front(atom));
    }

    pub fn step(&mut self, vars: &mut Vars) -> Fallible<Progress> {
        tick()?;
        if self.base.stepwise {
            self.subject = self.pending.front().cloned();
        }
        if let Some(atom) = self.pending.pop_front() {
            self.numbers.unsettle();
            return Ok(self.take(atom, vars));
        }
        Ok(self
            .take_deferred()
            .or_else(|| self.find_cycle())
            .try_or_else(|| self.solve_numbers())?
            .or_else(|| self.settle_periods(vars))
            .unwrap_or(Progress::Done))
    }

    /// The current state as a formula, equivalent under the context to what was added.
    pub fn formula(&self) -> Nested {
        let mut atoms = self.tree_atoms();
        atoms.extend(self.atoms_without_cells());
        Nested { vars: self.vars.clone(), atoms, negations: Vec::new() }
    }

    /// The atoms that are in no cell.
    fn atoms_without_cells(&self) -> impl Iterator<Item = Atom> {
        self.numbers.atoms().chain(self.deferred.iter().chain(&self.pending).cloned())
    }

    /// Ends a step by leaving `atom` to the next one.
    fn postpone(&mut self, atom: Atom, act: Act) -> Act {
        self.pending.push_front(atom);
        act
    }

    fn cell(&self, var: Var) -> &Cell {
        self.cells.get(&var).unwrap_or_else(|| self.base.cell(var))
    }

    fn cell_mut(&mut self, var: Var) -> &mut Cell {
        self.cells.entry(var).or_insert_with(|| self.base.cell(var).clone())
    }

    fn is_local(&self, var: Var) -> bool {
        self.cell(var).age >= self.base.next_age
    }

    /// The cell of a variable of the context, as the context has it.
    fn outer(&self, var: Var) -> Option<&Cell> {
        (!self.is_local(var)).then(|| self.base.cell(var))
    }

    fn find(&self, mut var: Var) -> Var {
        while let Some(next) = self.cell(var).link {
            var = next;
        }
        var
    }

    /// As [`Extension::find`], and shortens the way for next time, unless a derivation would have to show that.
    fn root(&mut self, mut var: Var) -> Var {
        let root = self.find(var);
        while !self.base.stepwise
            && let Some(next) = self.cells.get_mut(&var).and_then(|cell| cell.link.as_mut())
        {
            var = std::mem::replace(next, root);
        }
        root
    }

    /// The representatives of the parts of a representative; with `periods`, of its period too.
    fn parts(&self, var: Var, periods: bool) -> Vec<Var> {
        let cell = self.cell(var);
        let word = cell.period.as_ref().filter(|_| periods).map(|period| period.word.clone());
        let parts = cell.structure.as_ref().map(Structure::parts).or(word).unwrap_or_default();
        parts.into_iter().map(|part| self.find(part)).collect()
    }

    /// The representatives of `from` and of their parts at any depth.
    fn closure(&self, from: impl IntoIterator<Item = Var>, periods: bool) -> rustc_hash::FxHashSet<Var> {
        let mut todo: Vec<Var> = from.into_iter().map(|var| self.find(var)).collect();
        let mut seen =
            rustc_hash::FxHashSet::with_capacity_and_hasher(self.cells.len() * todo.len().min(1), FxBuildHasher);
        while let Some(var) = todo.pop() {
            count(1);
            if seen.insert(var) {
                todo.extend(self.parts(var, periods));
            }
        }
        seen
    }

    /// What the cells add to the context.
    ///
    /// That two structures of the context are equal is not stated: it follows from the equations
    /// on their leaves, because a system of definitions has at most one solution (rule 23).
    fn tree_atoms(&self) -> Vec<Atom> {
        let was_finite = |var: &Var| self.outer(*var).is_some_and(|cell| cell.finite);
        let known_finite = self.closure(self.cells.keys().copied().filter(was_finite), false);
        // What the context says of the sorts of a class holds of all of it.
        let mut known_sorts: FxHashMap<Var, Sorts> = FxHashMap::default();
        for (var, outer) in self.cells.keys().filter_map(|var| Some((self.find(*var), self.outer(*var)?))) {
            known_sorts.entry(var).and_modify(|sorts| *sorts = sorts.and(outer.sorts)).or_insert(outer.sorts);
        }
        let mut changed: Vec<(&Var, &Cell)> = self.cells.iter().collect();
        changed.sort_by_key(|(_, cell)| cell.age);
        let mut atoms = Vec::new();
        let find = |var| self.find(var);
        for (&var, cell) in changed {
            count(1);
            let outer = self.outer(var);
            if outer.is_some_and(|outer| outer.structure.is_some() || outer.link.is_some()) {
                continue;
            } else if cell.link.is_some() {
                atoms.push(Atom::Equal(var, find(var)));
            } else if let Some(structure) = &cell.structure {
                atoms.push(Atom::Is(var, structure.map(&find)));
            } else {
                if cell.sorts != known_sorts.get(&var).copied().unwrap_or(self.base.universe) {
                    atoms.push(Atom::Sort(var, cell.sorts));
                }
                if let Some(period) = cell.period.as_ref().filter(|_| outer.is_none_or(|outer| outer.period.is_none()))
                {
                    atoms.push(Atom::Periodic(var, period.map(&find)));
                }
                if cell.finite
                    && cell.sorts != Sorts::NUM
                    && !known_finite.contains(&var)
                    && !self.has_finite_period(var)
                {
                    atoms.push(Atom::Finite(var));
                }
                let truth = cell.truth.filter(|_| outer.is_none_or(|outer| outer.truth.is_none()));
                atoms.extend(truth.map(|truth| Atom::Prop(var, truth)));
            }
        }
        atoms
    }
}
