//! What a derivation reads off a block in the making.

use rustc_hash::FxHashSet;

use super::Extension;
use fo_arithmetic::{Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Sorts, Var};

impl Extension<'_> {
    /// The atom that the last step worked on, if it was one atom.
    pub fn subject(&self) -> Option<&Atom> {
        self.subject.as_ref()
    }

    /// The block with each equation as the rules left it, where [`Extension::formula`] has representatives only.
    pub fn stated(&self) -> Nested {
        let mut atoms = Vec::new();
        for (&var, cell) in &self.cells {
            let outer = self.outer(var);
            if outer.is_none_or(|outer| outer.link.is_none()) {
                atoms.extend(cell.link.map(|link| Atom::Equal(var, link)));
            }
            if outer.is_none_or(|outer| outer.structure.is_none()) {
                atoms.extend(cell.structure.clone().map(|structure| Atom::Is(var, structure)));
            }
            if outer.is_none_or(|outer| outer.period.is_none()) {
                atoms.extend(cell.period.clone().map(|period| Atom::Periodic(var, period)));
            }
        }
        let is_defined_next = |var: &Var| matches!(self.pending.front(), Some(Atom::Is(next, _)) if next == var);
        let is_said_next = |atom: &Atom| matches!(atom, Atom::Sort(var, _) if is_defined_next(var));
        atoms.extend(self.tree_atoms().into_iter().filter(|atom| atom.is_property() && !is_said_next(atom)));
        atoms.extend(self.atoms_without_cells());
        Nested { vars: self.vars.clone(), atoms, negations: Vec::new() }
    }

    /// The equations that lead from a variable to its representative.
    pub fn aliases(&self, mut var: Var) -> Vec<Atom> {
        let mut equations = Vec::new();
        while let Some(next) = self.cell(var).link {
            equations.push(Atom::Equal(var, next));
            var = next;
        }
        equations
    }

    /// The definition of a variable's representative, or its period.
    pub fn definition(&self, var: Var) -> Option<Atom> {
        let (var, cell) = (self.find(var), self.cell(self.find(var)));
        let period = || cell.period.clone().map(|period| Atom::Periodic(var, period));
        cell.structure.clone().map(|structure| Atom::Is(var, structure)).or_else(period)
    }

    pub fn sorts(&self, var: Var) -> Sorts {
        self.cell(self.find(var)).sorts
    }

    /// The atoms that give a variable its sorts.
    pub fn typing(&self, var: Var) -> Vec<Atom> {
        let narrowed = self.sorts(var) != self.base.universe;
        let sort = || narrowed.then(|| Atom::Sort(self.find(var), self.sorts(var)));
        self.aliases(var).into_iter().chain(self.definition(var).or_else(sort)).collect()
    }

    pub fn is_finite(&self, var: Var) -> bool {
        self.cell(self.find(var)).finite
    }

    /// Whether the context says all that the atom does, or will once the rest of this block holds.
    pub fn is_known_outside(&self, atom: &Atom) -> bool {
        match atom {
            Atom::Sort(var, sorts) => self.outer(*var).is_some_and(|cell| {
                !self.base.cell(cell.link.unwrap_or(*var)).sorts.has(self.base.universe.without(*sorts))
            }),
            Atom::Finite(var) => self.outer(*var).is_some_and(|cell| cell.finite),
            _ => true,
        }
    }

    pub fn has_outer_period(&self, var: Var) -> bool {
        self.outer(self.find(var)).is_some_and(|cell| cell.period.is_some())
    }

    /// The equation that is substituted for a number, if there is one.
    pub fn substitute(&self, var: Var) -> Option<Atom> {
        let value = self.value(var);
        (value != Linear::var(var)).then_some(Atom::Number(var, value))
    }

    pub fn outer_bounds(&self) -> &[Constraint] {
        &self.base.inequalities
    }

    /// The equations of a cycle through a variable that `wanted` accepts, starting with that variable's own.
    pub fn cycle(&self, periods: bool, wanted: impl Fn(Var) -> bool) -> Vec<Atom> {
        let mut known: Vec<Var> = self.closure(self.cells.keys().copied(), true).into_iter().collect();
        known.sort_by_key(|var| self.cell(*var).age);
        let below = |var: Var| self.closure(self.parts(var, periods), periods);
        let Some(start) = known.iter().copied().find(|var| wanted(*var) && below(*var).contains(var)) else {
            return Vec::new();
        };
        let below_start = below(start);
        known.retain(|var| *var != start && below_start.contains(var) && below(*var).contains(&start));
        let members: FxHashSet<Var> = known.iter().copied().chain([start]).collect();
        let mut atoms: Vec<Atom> = [start].into_iter().chain(known).filter_map(|var| self.definition(var)).collect();
        let parts = atoms.iter().flat_map(Atom::vars).filter(|part| members.contains(&self.find(*part)));
        atoms.extend(parts.flat_map(|part| self.aliases(part)).collect::<Vec<_>>());
        atoms
    }
}
