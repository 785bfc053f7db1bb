//! The current assignment, with the cause of each literal.

use super::literal::{Lit, Var};

/// Where a clause of three literals or more is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ClauseId(pub u32);

/// Why a literal holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
    /// A decision, an assumption, or a fact.
    None,
    /// A clause of two literals, of which this is the other.
    Pair(Lit),
    Clause(ClauseId),
}

#[derive(Clone, Copy)]
struct Origin {
    level: u32,
    cause: Cause,
}

#[derive(Default)]
pub struct Trail {
    /// By literal.
    values: Vec<Option<bool>>,
    /// By variable.
    origins: Vec<Origin>,
    literals: Vec<Lit>,
    /// For each decision, its position among the literals.
    decisions: Vec<usize>,
}

impl Trail {
    /// The literals that hold, in the order in which they were assigned.
    pub fn literals(&self) -> &[Lit] {
        &self.literals
    }

    #[inline]
    pub fn value(&self, literal: Lit) -> Option<bool> {
        self.values[literal.index()]
    }

    #[inline]
    pub fn holds(&self, literal: Lit) -> bool {
        self.value(literal) == Some(true)
    }

    /// Whether the literal holds without any decision or assumption.
    pub fn is_certain(&self, literal: Lit) -> bool {
        self.holds(literal) && self.level_of(literal) == 0
    }

    pub(super) fn add_var(&mut self) -> Var {
        self.values.extend([None, None]);
        self.origins.push(Origin { level: 0, cause: Cause::None });
        Var(self.origins.len() as u32 - 1)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.literals.len() == self.origins.len()
    }

    /// The number of decisions in force.
    pub(super) fn level(&self) -> usize {
        self.decisions.len()
    }

    pub(super) fn level_of(&self, literal: Lit) -> usize {
        self.origins[literal.var().index()].level as usize
    }

    pub(super) fn cause(&self, literal: Lit) -> Cause {
        self.origins[literal.var().index()].cause
    }

    #[inline]
    pub(super) fn assign(&mut self, literal: Lit, cause: Cause) {
        debug_assert_eq!(self.value(literal), None);
        self.values[literal.index()] = Some(true);
        self.values[(!literal).index()] = Some(false);
        self.origins[literal.var().index()] = Origin { level: self.decisions.len() as u32, cause };
        self.literals.push(literal);
    }

    pub(super) fn open_level(&mut self) {
        self.decisions.push(self.literals.len());
    }

    /// Goes back to a lower level, and shows `undone` each literal that goes.
    pub(super) fn undo(&mut self, level: usize, mut undone: impl FnMut(Lit)) {
        for literal in self.literals.drain(self.decisions[level]..) {
            self.values[literal.index()] = None;
            self.values[(!literal).index()] = None;
            undone(literal);
        }
        self.decisions.truncate(level);
    }
}
