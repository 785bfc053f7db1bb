//! Interned sets of variables.

use fo_budget::count;

use super::{Path, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VarSet(u32);

impl VarSet {
    pub const EMPTY: VarSet = VarSet(0);
}

pub(super) struct Sets(Table<Vec<Path>>);

impl Default for Sets {
    fn default() -> Sets {
        Sets(Table::from_iter([Vec::new()]))
    }
}

impl Sets {
    /// In increasing order.
    pub fn members(&self, set: VarSet) -> &[Path] {
        &self.0[set.0 as usize]
    }

    pub fn intern(&mut self, mut members: Vec<Path>) -> VarSet {
        count(1 + members.len() / 4);
        members.sort_unstable();
        members.dedup();
        members.shrink_to_fit();
        VarSet(self.0.insert_full(members).0 as u32)
    }

    pub fn union(&mut self, sets: impl Iterator<Item = VarSet> + Clone) -> VarSet {
        let mut others = sets.clone().filter(|set| *set != VarSet::EMPTY);
        let first = others.next().unwrap_or(VarSet::EMPTY);
        if others.all(|set| set == first) {
            return first;
        }
        let largest = sets.clone().max_by_key(|set| self.members(*set).len()).unwrap_or(first);
        let known = self.members(largest);
        let others = sets.filter(|set| *set != largest).flat_map(|set| self.members(set));
        let mut members: Vec<Path> = others.copied().filter(|var| known.binary_search(var).is_err()).collect();
        if members.is_empty() {
            return largest;
        }
        members.extend_from_slice(known);
        self.intern(members)
    }

    /// `removed` is in increasing order.
    pub fn without(&mut self, set: VarSet, removed: &[Path]) -> VarSet {
        self.intern(self.members(set).iter().copied().filter(|var| removed.binary_search(var).is_err()).collect())
    }
}
