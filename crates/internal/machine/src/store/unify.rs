//! Equations, sorts and finiteness.

use fo_budget::tick;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Cell, Halt, Id, Outcome, Store, Task, Unknown};
use fo_basis::flat::Sorts;

/// Cells that must be equal.
pub(super) type Pairs = SmallVec<[(Id, Id); 8]>;

impl Store {
    /// The sorts that a resolved cell can have.
    pub fn sorts(&self, id: Id) -> Sorts {
        match self.cell(id) {
            Cell::Unknown(unknown) => unknown.sorts,
            Cell::Number(_) | Cell::Linear(_) => Sorts::NUM,
            Cell::Tree(..) => Sorts::ARBRE,
            Cell::Queue(_) => Sorts::QUEUE,
            Cell::Truth(_) | Cell::Link(_) => Sorts::NONE,
        }
    }

    pub fn restrict(&mut self, id: Id, allowed: Sorts) -> Outcome {
        let id = self.resolve(id);
        let sorts = self.sorts(id).and(allowed);
        match self.cell(id) {
            _ if sorts == Sorts::NONE => return Err(Halt::Clash),
            Cell::Unknown(unknown) if unknown.sorts != sorts => {
                self.narrow(id, Cell::Unknown(Unknown { sorts, ..unknown.clone() }));
            }
            _ => {}
        }
        Ok(())
    }

    pub fn assign(&mut self, prop: Id, truth: bool) -> Outcome {
        let prop = self.resolve(prop);
        match self.cell(prop) {
            Cell::Truth(known) if *known != truth => return Err(Halt::Clash),
            Cell::Truth(_) => {}
            _ => self.narrow(prop, Cell::Truth(truth)),
        }
        Ok(())
    }

    pub fn unify(&mut self, left: Id, right: Id) -> Outcome {
        let (left, right) = (self.resolve(left), self.resolve(right));
        // Most equations give a new unknown its first value.
        let (old, new) = (left.min(right), left.max(right));
        for (unknown, value) in [(new, old), (old, new)] {
            let is_known = unknown == new || !matches!(self.cell(value), Cell::Unknown(_));
            match (self.cell(unknown), self.cell(value)) {
                (Cell::Unknown(it), _) if it.sorts == self.universe && is_known && old != new => {}
                (Cell::Unknown(it), Cell::Number(_)) if it.sorts == Sorts::NUM && it.range.is_none() => {}
                _ => continue,
            }
            self.narrow(unknown, Cell::Link(value));
            return Ok(());
        }
        self.unify_all(smallvec![(left, right)])
    }

    pub(super) fn unify_all(&mut self, mut pairs: Pairs) -> Outcome {
        while let Some((left, right)) = pairs.pop() {
            tick()?;
            let (left, right) = (self.resolve(left), self.resolve(right));
            // The newer cell goes, so that what is local to a search does not bind what is outer.
            let (old, new) = (left.min(right), left.max(right));
            match (self.cell(old), self.cell(new)) {
                _ if old == new => {}
                (Cell::Number(a), Cell::Number(b)) if a != b => return Err(Halt::Clash),
                (Cell::Number(_), Cell::Number(_)) => {}
                (_, Cell::Unknown(unknown)) if unknown.sorts != Sorts::NUM => self.bind(new, old)?,
                _ if self.sorts(old) == Sorts::NUM && self.sorts(new) == Sorts::NUM => self.equate_cells(old, new)?,
                (Cell::Unknown(_), Cell::Unknown(_)) => {
                    self.restrict(old, Sorts::NUM)?;
                    self.equate_cells(old, new)?;
                }
                (Cell::Unknown(_), _) => self.bind(old, new)?,
                (&Cell::Tree(f, ours), &Cell::Tree(g, theirs)) if f == g => {
                    pairs.extend(self.parts(ours).iter().copied().zip(self.parts(theirs).iter().copied()));
                    // The link comes first, so that a walk along a cycle ends.
                    self.set(new, Cell::Link(old));
                }
                (&Cell::Queue(ours), &Cell::Queue(theirs)) => {
                    self.set(new, Cell::Link(old));
                    self.align(ours, theirs, &mut pairs)?;
                }
                _ => return Err(Halt::Clash),
            }
        }
        Ok(())
    }

    /// Binds an unknown, which has no range unless the sorts clash.
    fn bind(&mut self, unknown: Id, value: Id) -> Outcome {
        self.restrict(value, self.sorts(unknown))?;
        self.narrow(unknown, Cell::Link(value));
        Ok(())
    }

    /// Requires a value to be finite. What is left of that waits on its unknown leaves.
    pub fn require_finite(&mut self, id: Id) -> Outcome {
        let mut leaves = Vec::new();
        self.finite_leaves(id, &mut FxHashMap::default(), &mut leaves)?;
        leaves.into_iter().for_each(|leaf| self.wait(Task::Finite(leaf), [leaf]));
        Ok(())
    }

    /// `finished` is false for the cells on the way to this one.
    fn finite_leaves(&mut self, id: Id, finished: &mut FxHashMap<Id, bool>, leaves: &mut Vec<Id>) -> Outcome {
        tick()?;
        let id = self.resolve(id);
        match finished.get(&id) {
            _ if self.sorts(id) == Sorts::NUM => return Ok(()),
            Some(true) => return Ok(()),
            Some(false) => return Err(Halt::Clash),
            None => finished.insert(id, false),
        };
        leaves.extend(matches!(self.cell(id), Cell::Unknown(_)).then_some(id));
        self.children(id).into_iter().try_for_each(|child| self.finite_leaves(child, finished, leaves))?;
        finished.insert(id, true);
        Ok(())
    }
}
