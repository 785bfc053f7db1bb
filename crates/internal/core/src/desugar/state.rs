//! What is kept track of while a formula is desugared.

use rustc_hash::FxHashMap;

use crate::{Binder, Formula, Name, Quantifier, Sort, auxiliary};

pub(super) struct Desugarer<'a, E> {
    pub reach: Reach,
    pub spend: &'a mut dyn FnMut() -> Result<(), E>,
    /// The innermost meaning of each name is last.
    names: FxHashMap<Name, Vec<Known>>,
    /// The conditions of the `if`s in terms that will be copied, each with the name that stands for it.
    /// `None` where nothing is copied.
    pub shared_conditions: Option<Vec<(Name, Formula)>>,
    /// How many auxiliary names the current formula has taken.
    pub auxiliaries: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reach {
    /// The outermost node, with its own terms.
    Top,
    Everything,
}

#[derive(Clone)]
pub(super) struct Known {
    pub certainty: Certainty,
    /// For a `let` name, the name of a formula that says that its value is defined, if the term does not say so itself.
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

impl<'a, E> Desugarer<'a, E> {
    pub fn new(reach: Reach, spend: &'a mut dyn FnMut() -> Result<(), E>) -> Desugarer<'a, E> {
        Desugarer { reach, spend, names: FxHashMap::default(), shared_conditions: None, auxiliaries: 0 }
    }

    /// A name that hides none in scope.
    pub fn auxiliary(&mut self, stem: &str) -> Name {
        loop {
            self.auxiliaries += 1;
            let name = auxiliary(stem, self.auxiliaries);
            if self.known(&name).is_none() {
                return name;
            }
        }
    }

    pub fn known(&self, name: &Name) -> Option<&Known> {
        self.names.get(name)?.last()
    }

    pub fn bind(&mut self, name: &Name, known: Known) {
        self.names.entry(name.clone()).or_default().push(known);
    }

    pub fn unbind(&mut self, name: &Name) {
        self.names.get_mut(name).and_then(Vec::pop);
    }

    pub fn assume(&mut self, free: &[Binder], certainty: Certainty) {
        free.iter().for_each(|variable| self.bind(&variable.name, Known { certainty, defined: None }));
    }

    pub fn enter(&mut self, binder: &Binder) {
        let certainty = if binder.sort == Sort::Num { Certainty::Number } else { Certainty::Defined };
        self.bind(&binder.name, Known { certainty, defined: None });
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
