//! What the inference of one item keeps track of.

use fo_core::Sort;
use fo_parser::TextRange;
use rustc_hash::FxHashSet;

use super::facts::{Equation, Fact, Facts};
use crate::scope::Scope;
use crate::semantics::Semantics;

pub(super) struct Inference<'a> {
    pub semantics: &'a mut Semantics,
    pub scope: &'a Scope,
    /// Every equation between sums of variables.
    pub equations: Vec<Equation>,
    /// The conditions of `if` terms that have been visited. A term in the middle of a chain is met twice.
    pub conditions: FxHashSet<TextRange>,
    /// The variables that something, anywhere in the item, may make a number.
    pub numeric: Facts,
    pub added: Vec<Summand>,
}

/// A use of a variable under `+` or `-`.
pub(super) struct Summand {
    pub variable: usize,
    pub range: TextRange,
    pub sum: TextRange,
}

/// What is known of a term wherever it is defined.
#[derive(Default)]
pub(super) struct Typed {
    pub sort: Option<Fact>,
    /// If the term is a number exactly when some variables of unknown sort are: those variables.
    pub summands: Option<Vec<usize>>,
    /// Whether it is one such variable alone.
    pub alone: bool,
    pub range: TextRange,
}

/// What one atom needs in order to be true.
pub(super) struct Atom {
    pub range: TextRange,
    pub needs: Facts,
    /// A term that has one sort and needs another.
    pub clash: Option<(Fact, Fact)>,
}

impl Atom {
    pub fn new(range: TextRange) -> Atom {
        Atom { range, needs: Facts::default(), clash: None }
    }
}

pub(super) fn article(sort: Sort) -> &'static str {
    match sort {
        Sort::Num => "a number",
        Sort::Queue => "a queue",
        _ => "a tree",
    }
}
