//! A case as the reader sees it, and how one differs from the next.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use fo_core::{Binder, Formula, Name, Quantifier};
use rustc_hash::{FxHashMap, FxHashSet};

use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::{Atom, Var};

/// `exists binders. part & …`
#[derive(Clone, Default)]
pub(super) struct Shown {
    pub binders: Vec<(Var, Binder)>,
    pub parts: Vec<Part>,
}

#[derive(Clone)]
pub(super) struct Part {
    content: Rc<Content>,
    /// Equal for two parts that read the same, in whatever order their conjuncts stand.
    pub fingerprint: u64,
    /// Its position in the order of the rules.
    pub rank: usize,
}

enum Content {
    Atom(Formula, Atom),
    Denial(Shown),
}

/// What a step took out of a case, and what each resulting case has in its place.
pub(super) struct Change {
    pub gone: Shown,
    pub made: Vec<Shown>,
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn negated(fingerprint: u64) -> u64 {
    hash(("not", fingerprint))
}

impl Part {
    pub fn of_atom(text: Formula, atom: Atom) -> Part {
        let fingerprint = if let Formula::Not(inner) = &text { negated(hash(inner)) } else { hash(&text) };
        Part { content: Rc::new(Content::Atom(text, atom)), fingerprint, rank: 0 }
    }

    pub fn denying(denied: Shown) -> Part {
        let prints = denied.parts.iter().map(|part| part.fingerprint);
        let sum = prints.chain(denied.binders.iter().map(|(_, binder)| hash(binder))).fold(0, u64::wrapping_add);
        Part { content: Rc::new(Content::Denial(denied)), fingerprint: negated(sum), rank: 0 }
    }

    pub fn atom(&self) -> Option<&Atom> {
        if let Content::Atom(_, atom) = &*self.content { Some(atom) } else { None }
    }

    pub fn denied(&self) -> Option<&Shown> {
        if let Content::Denial(denied) = &*self.content { Some(denied) } else { None }
    }

    pub fn is_property(&self) -> bool {
        self.atom().is_some_and(Atom::is_property)
    }

    pub fn reads_as(&self, other: &Part) -> bool {
        self.fingerprint == other.fingerprint
    }

    pub fn formula(&self) -> Formula {
        match &*self.content {
            Content::Atom(text, _) => text.clone(),
            Content::Denial(denied) => !denied.formula(),
        }
    }

    /// The variables of an atom, or the atoms of a negation: what it has in common with its next form.
    pub fn traits(&self) -> FxHashSet<u64> {
        match &*self.content {
            Content::Atom(_, atom) => atom.vars().into_iter().map(u64::from).chain(atom.leader().map(hash)).collect(),
            Content::Denial(denied) => {
                let inner = denied.parts.iter().filter(|part| part.denied().is_some()).flat_map(Part::traits);
                denied.parts.iter().map(|part| part.fingerprint).chain(inner).collect()
            }
        }
    }
}

/// What an atom says is zero, if its variables are numbers.
pub(super) fn as_equation(atom: &Atom) -> Option<Linear> {
    match atom {
        Atom::Linear(Constraint { expr, cmp: Cmp::Eq }) => Some(expr.clone()),
        Atom::Number(var, expr) => Some(Linear::var(*var).minus(expr)),
        Atom::Equal(left, right) => Some(Linear::var(*left).minus(&Linear::var(*right))),
        Atom::Operation(var, symbol, operands) => Some(Linear::var(*var).minus(&symbol.apply(operands))),
        _ => None,
    }
}

impl Shown {
    /// A property stands once.
    pub fn new(binders: Vec<(Var, Binder)>, parts: impl IntoIterator<Item = Part>) -> Shown {
        let mut said = FxHashSet::default();
        let parts = parts.into_iter().filter(|part| !part.is_property() || said.insert(part.fingerprint));
        Shown { binders, parts: parts.enumerate().map(|(rank, part)| Part { rank, ..part }).collect() }
    }

    pub fn formula(&self) -> Formula {
        let binders = self.binders.iter().map(|(_, binder)| binder.clone()).collect();
        Formula::quantified(Quantifier::Exists, binders, Formula::all(self.parts.iter().map(Part::formula).collect()))
    }

    pub fn is_empty(&self) -> bool {
        self.binders.is_empty() && self.parts.is_empty()
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.parts.iter().filter_map(Part::atom)
    }

    pub fn negations(&self) -> impl Iterator<Item = &Shown> {
        self.parts.iter().filter_map(Part::denied)
    }

    /// How many parts it has, at every depth.
    pub fn size(&self) -> usize {
        self.parts.len() + self.negations().map(Shown::size).sum::<usize>()
    }

    pub fn own_names(&self) -> impl Iterator<Item = Name> {
        self.binders.iter().map(|(_, binder)| binder.name.clone())
    }

    /// The names that it binds, at every depth.
    pub fn all_names(&self) -> Vec<Name> {
        self.own_names().chain(self.negations().flat_map(Shown::all_names)).collect()
    }

    /// The same binders with the parts that `keep` accepts.
    pub fn keeping(&self, keep: impl Fn(&Part) -> bool) -> Shown {
        Shown { binders: self.binders.clone(), parts: self.parts.iter().filter(|part| keep(part)).cloned().collect() }
    }

    /// What it has that `other` lacks.
    pub fn without(&self, other: &Shown) -> Shown {
        let (mut places, names) = (other.places(), other.own_names().collect::<FxHashSet<_>>());
        let mut is_lacking = |part: &&Part| places.get_mut(&part.fingerprint).and_then(VecDeque::pop_front).is_none();
        Shown {
            binders: self.binders.iter().filter(|(_, binder)| !names.contains(&binder.name)).cloned().collect(),
            parts: self.parts.iter().filter(&mut is_lacking).cloned().collect(),
        }
    }

    /// The positions of its parts, by their fingerprints.
    pub fn places(&self) -> FxHashMap<u64, VecDeque<usize>> {
        let mut places: FxHashMap<u64, VecDeque<usize>> = FxHashMap::default();
        self.parts.iter().enumerate().for_each(|(at, part)| places.entry(part.fingerprint).or_default().push_back(at));
        places
    }
}

pub(super) fn disjunction<'a>(cases: impl IntoIterator<Item = &'a Shown>) -> Formula {
    Formula::any(cases.into_iter().map(Shown::formula).collect())
}

impl Change {
    pub fn between(old: &Shown, cases: &[Shown]) -> Change {
        let common = cases.iter().fold(old.clone(), |common, case| common.without(&common.without(case)));
        Change { gone: old.without(&common), made: cases.iter().map(|case| case.without(&common)).collect() }
    }

    pub fn is_nothing(&self) -> bool {
        self.gone.is_empty() && matches!(&self.made[..], [only] if only.is_empty())
    }

    /// The new parts of all the cases.
    pub fn made_parts(&self) -> impl Iterator<Item = &Part> {
        self.made.iter().flat_map(|case| &case.parts)
    }
}
