//! The variables of a run.

use fo_core::Name;
use rustc_hash::FxHashSet;

/// A position in [`Vars`], and a variable of a [`Linear`](fo_arithmetic::Linear).
pub type Var = u32;

#[derive(Clone, Default)]
struct Entry {
    /// The name that the user gave it, if any.
    name: Option<Name>,
    is_prop: bool,
    /// The variable that it is a copy of.
    original: Option<Var>,
}

/// Every variable of one run.
#[derive(Clone, Default)]
pub struct Vars {
    entries: Vec<Entry>,
    /// Where each of the first variables stands in the query, if that is not their order here.
    pub places: Vec<usize>,
    /// Those that are declared to be whole numbers.
    pub whole: FxHashSet<Var>,
}

impl Vars {
    pub fn named(&mut self, name: &Name, prop: bool) -> Var {
        self.entries.push(Entry { name: Some(name.clone()), is_prop: prop, original: None });
        self.entries.len() as Var - 1
    }

    pub fn fresh(&mut self) -> Var {
        self.entries.push(Entry::default());
        self.entries.len() as Var - 1
    }

    pub fn many(&mut self, count: usize) -> Vec<Var> {
        (0..count).map(|_| self.fresh()).collect()
    }

    pub(super) fn twin(&mut self, var: Var) -> Var {
        self.entries.push(Entry { original: Some(var), ..self.entries[var as usize].clone() });
        self.entries.len() as Var - 1
    }

    pub fn name(&self, var: Var) -> Option<&Name> {
        self.entries[var as usize].name.as_ref()
    }

    pub fn original(&self, var: Var) -> Option<Var> {
        self.entries[var as usize].original
    }

    pub fn place(&self, var: Var) -> usize {
        self.places.get(var as usize).copied().unwrap_or(var as usize)
    }

    pub fn is_prop(&self, var: Var) -> bool {
        self.entries[var as usize].is_prop
    }
}
