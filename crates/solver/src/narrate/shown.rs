//! A case as the reader sees it, and how one differs from the next.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use fo_logic::{Binder, Formula, Name, Quantifier};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::arith::{Cmp, Constraint, Linear};
use crate::flat::{Atom, Var};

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
    fingerprint: u64,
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
        Part { content: Rc::new(Content::Atom(text, atom)), fingerprint }
    }

    pub fn denying(denied: Shown) -> Part {
        let prints = denied.parts.iter().map(|part| part.fingerprint);
        let sum = prints.chain(denied.binders.iter().map(|(_, binder)| hash(binder))).fold(0, u64::wrapping_add);
        Part { content: Rc::new(Content::Denial(denied)), fingerprint: negated(sum) }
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
    fn traits(&self) -> FxHashSet<u64> {
        match &*self.content {
            Content::Atom(_, atom) => atom.vars().into_iter().map(u64::from).chain(atom.leader().map(hash)).collect(),
            Content::Denial(denied) => {
                let inner = denied.parts.iter().filter(|part| part.denied().is_some()).flat_map(Part::traits);
                denied.parts.iter().map(|part| part.fingerprint).chain(inner).collect()
            }
        }
    }

    /// Whether this is an unsolved linear equation that `old` spells in another way.
    fn is_respelling_of(&self, old: &Part) -> bool {
        let form = |part: &Part| part.atom().and_then(as_equation).filter(|expr| !expr.terms.is_empty());
        matches!(self.atom(), Some(Atom::Linear(_)))
            && form(self).zip(form(old)).is_some_and(|(new, old)| new.factored().1 == old.factored().1)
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
        Shown { binders, parts: parts.collect() }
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

    fn places(&self) -> FxHashMap<u64, VecDeque<usize>> {
        let mut places: FxHashMap<u64, VecDeque<usize>> = FxHashMap::default();
        self.parts.iter().enumerate().for_each(|(at, part)| places.entry(part.fingerprint).or_default().push_back(at));
        places
    }

    /// This case in the order and spelling of `old`, from which it came. It also keeps the parts of `old`
    /// that `stays` accepts, which must follow from it.
    pub fn following(self, old: &Shown, stays: &dyn Fn(&Part) -> bool) -> Shown {
        // Each slot has the part that continues the old one at that place, and then the new parts beside it.
        let mut slots: Vec<Vec<Part>> = vec![Vec::new(); old.parts.len()];
        let (mut places, mut changed) = (old.places(), Vec::new());
        for part in self.parts {
            match places.get_mut(&part.fingerprint).and_then(VecDeque::pop_front) {
                Some(at) if part.denied().and(old.parts[at].denied()).is_some() => {
                    slots[at].push(old.parts[at].clone())
                }
                Some(at) => slots[at].push(part),
                None => changed.push(part),
            }
        }
        changed.retain(|part| {
            let respelled = (0..slots.len()).find(|at| slots[*at].is_empty() && part.is_respelling_of(&old.parts[*at]));
            let Some((at, atom)) = respelled.zip(part.atom()) else { return true };
            slots[at].push(Part::of_atom(old.parts[at].formula(), atom.clone()));
            false
        });
        for (slot, part) in slots.iter_mut().zip(&old.parts).filter(|(slot, part)| slot.is_empty() && stays(part)) {
            slot.push(part.clone());
        }
        let vacant: Vec<usize> = (0..slots.len()).filter(|at| slots[*at].is_empty()).collect();
        let (mut first, mut last) = (Vec::new(), Vec::new());
        let last_atom = old.parts.iter().rposition(|part| part.atom().is_some());
        for part in changed {
            match (old.likest(&part, &vacant), part.denied()) {
                (Some(at), Some(denied)) => {
                    let former = old.parts[at].denied().cloned().unwrap_or_default();
                    slots[at].push(Part::denying(denied.clone().following(&former, &|_| false)));
                }
                (Some(at), None) => slots[at].push(part),
                (None, Some(_)) => last.push(part),
                (None, None) => last_atom.map_or(&mut first, |at| &mut slots[at]).push(part),
            }
        }
        Shown { binders: self.binders, parts: [first, slots.concat(), last].concat() }
    }

    /// Of the parts at `places` that are of the same kind as `part`, the first that has most in common with it.
    fn likest(&self, part: &Part, places: &[usize]) -> Option<usize> {
        let traits = part.traits();
        let same_kind =
            places.iter().rev().copied().filter(|at| self.parts[*at].atom().is_some() == part.atom().is_some());
        same_kind.max_by_key(|at| self.parts[*at].traits().intersection(&traits).count())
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
