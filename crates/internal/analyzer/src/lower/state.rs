//! What the lowering of one formula keeps track of.

use fo_core::{Binder, Formula, Name, Quantifier};
use rustc_hash::FxHashMap;

use crate::semantics::Semantics;

pub(super) struct Lowering<'a> {
    pub semantics: &'a Semantics,
    /// The `let` names of terms, by their variable.
    pub lets: FxHashMap<usize, Abbreviation>,
    /// The conditions of the `if`s in terms that will be copied, each with the name that stands for it.
    /// `None` where nothing is copied.
    pub shared_conditions: Option<Vec<(Name, Formula)>>,
    pub auxiliaries: usize,
}

pub(super) struct Abbreviation {
    pub certainty: Certainty,
    /// The name of a formula that says that its value is defined, if the term does not say so itself.
    pub defined: Option<Name>,
}

/// What is evident of a term for all values of its variables, from the weakest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Certainty {
    Nothing,
    Defined,
    Number,
}

/// The variables that some terms brought in, to be bound around the atom that holds them.
#[derive(Clone, Default)]
pub(super) struct Values {
    pub wildcards: Vec<Binder>,
    pub named: Vec<Binder>,
    /// They fix the named values, and are false where one is undefined.
    pub definitions: Vec<Formula>,
}

impl<'a> Lowering<'a> {
    pub fn new(semantics: &'a Semantics) -> Lowering<'a> {
        Lowering { semantics, lets: FxHashMap::default(), shared_conditions: None, auxiliaries: 0 }
    }

    pub fn auxiliary(&mut self, stem: &str) -> Name {
        self.auxiliaries += 1;
        fo_core::auxiliary(stem, self.auxiliaries)
    }
}

impl Values {
    pub fn is_empty(&self) -> bool {
        self.wildcards.is_empty() && self.definitions.is_empty()
    }

    pub fn with(mut self, other: Values) -> Values {
        self.wildcards.extend(other.wildcards);
        self.named.extend(other.named);
        self.definitions.extend(other.definitions);
        self
    }

    /// `atom` with these values bound around it.
    pub fn around(mut self, atom: Formula) -> Formula {
        if self.is_empty() {
            return atom;
        }
        self.wildcards.extend(self.named);
        self.definitions.push(atom);
        Formula::quantified(Quantifier::Exists, self.wildcards, Formula::all(self.definitions))
    }
}

/// Like `collect`, but without spare capacity, since lowered queries are kept.
pub(super) fn all<T>(items: impl ExactSizeIterator<Item = Option<T>>) -> Option<Vec<T>> {
    let mut all = Vec::with_capacity(items.len());
    for item in items {
        all.push(item?);
    }
    Some(all)
}
