//! The thesis's decomposition of a solved block (5.2.3): what the free variables reach, the
//! unreachable leaves, and the unreachable definitions, which have exactly one solution.

use fo_budget::count;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Block, Extension};
use fo_basis::flat::{Atom, Nested, Sorts, Var};

pub struct Solved {
    /// The first two parts, without negations.
    pub core: Nested,
    /// The local leaves that nothing free reaches.
    pub hidden: Vec<Var>,
    /// The third part: the atoms that define each of its variables.
    definitions: FxHashMap<Var, Vec<Atom>>,
}

impl Solved {
    pub fn has_definitions(&self) -> bool {
        !self.definitions.is_empty()
    }

    /// The variables of the third part.
    pub fn defined(&self) -> FxHashSet<Var> {
        self.definitions.keys().copied().collect()
    }

    /// Rule 24: gives a negation the definitions that it needs.
    pub fn hand_down(&self, negation: &mut Nested) {
        if self.definitions.is_empty() {
            return;
        }
        let mut todo: Vec<Var> = negation.mentions().into_iter().collect();
        todo.sort_unstable_by(|a, b| b.cmp(a));
        let mut seen = FxHashSet::default();
        while let Some(var) = todo.pop() {
            if let Some(atoms) = self.definitions.get(&var).filter(|_| seen.insert(var)) {
                negation.vars.push(var);
                negation.atoms.extend_from_slice(atoms);
                todo.extend(atoms.iter().flat_map(Atom::vars));
            }
        }
    }
}

impl Extension<'_> {
    /// The representatives that are parts of the value of a variable of the context.
    pub(super) fn reachable(&self) -> FxHashSet<Var> {
        self.closure(self.cells.keys().copied().filter(|var| !self.is_local(*var)), false)
    }

    /// The representatives that the words of periods are made of.
    pub(super) fn period_parts(&self) -> FxHashSet<Var> {
        self.closure(
            self.cells.values().filter_map(|cell| cell.period.as_ref()).flat_map(|period| period.word.clone()),
            true,
        )
    }

    /// For an extension that is done.
    pub fn decompose(&mut self) -> Solved {
        self.vars.clone().into_iter().for_each(|var| _ = self.root(var));
        let (reachable, words) = (self.reachable(), self.period_parts());
        let is_defined = |var: Var| {
            self.cell(var).link.is_some()
                || self.cell(var).structure.is_some()
                || self.numbers.definition(var).is_some()
        };
        let goes =
            |var: Var| self.is_local(var) && is_defined(var) && !reachable.contains(&var) && !words.contains(&var);
        let mut definitions: FxHashMap<Var, Vec<Atom>> = FxHashMap::default();
        let mut core =
            Nested { vars: self.vars.iter().copied().filter(|var| !goes(*var)).collect(), ..Nested::default() };
        for atom in self.tree_atoms().into_iter().chain(self.numbers.atoms()) {
            match &atom {
                Atom::Sort(var, Sorts::NUM) if goes(*var) => {}
                Atom::Equal(var, _) | Atom::Is(var, _) | Atom::Number(var, _) if goes(*var) => {
                    definitions.entry(*var).or_default().push(atom);
                }
                _ => core.atoms.push(atom),
            }
        }
        let hidden = core.vars.iter().copied().filter(|var| !is_defined(*var) && !reachable.contains(var)).collect();
        Solved { core, hidden, definitions }
    }

    /// The context of the negations: the old one with the core of `solved`.
    pub fn commit(mut self, solved: &Solved) -> Block {
        count(1 + self.base.cells.len() / 4);
        let mut block = self.base.clone();
        block.inequalities = self.outer_inequalities();
        block.inequalities.retain(|row| row.truth().is_none());
        block.inequalities.extend_from_slice(&self.numbers.inequalities);
        block.next_age += self.vars.len();
        let stays = |var: &Var| !solved.definitions.contains_key(var);
        block
            .pivots
            .extend(self.numbers.solved.iter().filter(|(var, _)| stays(var)).map(|(var, expr)| (*var, expr.clone())));
        let find = |var| self.find(var);
        for (&var, cell) in self.cells.iter().filter(|(var, _)| stays(var)) {
            let mut cell = cell.clone();
            cell.link = cell.link.map(find);
            cell.structure = cell.structure.map(|structure| structure.map(&find));
            cell.period = cell.period.map(|period| period.map(&find));
            block.cells.insert(var, cell);
        }
        block
    }
}
