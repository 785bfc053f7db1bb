//! The disjunction of cases that a formula becomes while the rules work on it.

use crate::block::{Block, Extension};
use fo_basis::flat::{Nested, Var};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    /// Every case, ready to be written out.
    Answer,
    /// The cases of a formula that is denied. One that is always true makes the others idle.
    Denial,
}

/// A case whose block is still to be solved.
pub(super) struct Task<'a> {
    pub block: Extension<'a>,
    pub negations: Vec<Nested>,
}

/// A case whose block is solved.
pub(super) struct Case {
    pub block: Block,
    /// Its negations are resolved.
    pub formula: Nested,
    pub hidden: Vec<Var>,
    /// The next one last.
    pub unresolved: Vec<Nested>,
}

pub(super) struct Level<'a> {
    pub context: &'a Block,
    pub goal: Goal,
    /// The next one last.
    pub waiting: Vec<Task<'a>>,
    pub finished: Vec<Nested>,
}

impl Task<'_> {
    pub fn formula(&self) -> Nested {
        Nested { negations: self.negations.clone(), ..self.block.formula() }
    }
}

impl Case {
    pub fn whole(&self) -> Nested {
        self.formula.and(Nested::denying(self.unresolved.clone()))
    }
}

impl<'a> Level<'a> {
    /// Adds cases, of which the first will be taken first.
    pub fn schedule(&mut self, cases: impl IntoIterator<Item = Nested>) {
        let start = self.waiting.len();
        self.waiting.extend(
            cases
                .into_iter()
                .map(|case| Task { block: self.context.extend(case.vars, case.atoms), negations: case.negations }),
        );
        self.waiting[start..].reverse();
    }

    /// Where the case at hand stands: after the finished ones, and before the waiting ones.
    pub fn position(&self) -> usize {
        self.finished.len()
    }

    /// The tasks that were scheduled since there were `count` cases, one of them at hand.
    pub fn scheduled(&self, count: usize) -> impl Iterator<Item = &Task<'a>> {
        let waited = count - self.finished.len() - 1;
        self.waiting[waited..].iter().rev()
    }
}
