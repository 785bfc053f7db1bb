//! Keeps the order and the spelling of a case from one step to the next, where the rules have their own.

use std::collections::VecDeque;

use fo_budget::count;
use rustc_hash::FxHashSet;

use super::shown::{Part, Shown, as_equation};
use fo_arithmetic::Cmp;
use fo_basis::flat::Atom;

/// The parts of a new case, each at the place of the old part that it continues.
struct Placement<'a> {
    old: &'a [Part],
    slots: Vec<Vec<Part>>,
}

impl Shown {
    /// This case in the order and spelling of `old`, from which it came. It also keeps the parts of `old`
    /// that `stays` accepts, which must follow from it.
    pub fn following(self, old: &Shown, stays: &dyn Fn(&Part) -> bool) -> Shown {
        let mut placement = Placement { old: &old.parts, slots: vec![Vec::new(); old.parts.len()] };
        let mut places = old.places();
        let mut changed = Vec::new();
        for part in self.parts {
            match places.get_mut(&part.fingerprint).and_then(VecDeque::pop_front) {
                Some(at) => placement.keep(at, part),
                None => changed.push(part),
            }
        }
        changed.retain(|part| !placement.keep_spelling(part));
        for at in placement.vacant().into_iter().filter(|at| stays(&old.parts[*at])) {
            placement.slots[at].push(old.parts[at].clone());
        }
        placement.pair_bounds(&mut changed);
        Shown { binders: self.binders, parts: placement.with_the_rest(changed) }
    }
}

impl Placement<'_> {
    fn vacant(&self) -> Vec<usize> {
        (0..self.slots.len()).filter(|at| self.slots[*at].is_empty()).collect()
    }

    /// `part` reads as the old one at `at`, except perhaps for the order inside a negation.
    fn keep(&mut self, at: usize, part: Part) {
        let are_negations = part.denied().is_some() && self.old[at].denied().is_some();
        self.slots[at].push(if are_negations { self.old[at].clone() } else { part });
    }

    /// Places an unsolved linear equation under the text of an old one that says the same, if there is one.
    fn keep_spelling(&mut self, part: &Part) -> bool {
        let form = |atom: &Atom| as_equation(atom).filter(|expr| !expr.terms.is_empty()).map(|expr| expr.factored().1);
        let Some(atom @ Atom::Linear(_)) = part.atom() else { return false };
        let Some(wanted) = form(atom) else { return false };
        count(1);
        let says_the_same = |at: &usize| self.old[*at].atom().and_then(form).is_some_and(|old| old == wanted);
        let Some(at) = self.vacant().into_iter().find(says_the_same) else { return false };
        self.slots[at].push(Part::of_atom(self.old[at].formula(), atom.clone()));
        true
    }

    /// A substitution rewrites inequalities one for one, and the rules keep them in their order.
    fn pair_bounds(&mut self, changed: &mut Vec<Part>) {
        let is_bound = |part: &Part| matches!(part.atom(), Some(Atom::Linear(row)) if row.cmp != Cmp::Eq);
        let mut places = self.vacant();
        places.retain(|at| is_bound(&self.old[*at]));
        places.sort_by_key(|at| self.old[*at].rank);
        if places.len() == changed.iter().filter(|part| is_bound(part)).count() {
            for (at, part) in places.into_iter().zip(changed.extract_if(.., |part| is_bound(part))) {
                self.slots[at].push(part);
            }
        }
    }

    /// All the parts. Each of `changed` stands for the likest old part that is gone, or else after its kind.
    fn with_the_rest(mut self, changed: Vec<Part>) -> Vec<Part> {
        let gone = if changed.is_empty() { Vec::new() } else { self.vacant() };
        let gone: Vec<(usize, FxHashSet<u64>)> = gone.into_iter().map(|at| (at, self.old[at].traits())).collect();
        let (mut first, mut last) = (Vec::new(), Vec::new());
        let last_atom = self.old.iter().rposition(|part| part.atom().is_some());
        for part in changed {
            count(1);
            let (traits, is_atom) = (part.traits(), part.atom().is_some());
            let of_its_kind = gone.iter().rev().filter(|(at, _)| self.old[*at].atom().is_some() == is_atom);
            let likest = of_its_kind.max_by_key(|(_, own)| own.intersection(&traits).count()).map(|(at, _)| *at);
            match likest {
                Some(at) => self.slots[at].push(in_the_order_of(part, &self.old[at])),
                None if is_atom => last_atom.map_or(&mut first, |at| &mut self.slots[at]).push(part),
                None => last.push(part),
            }
        }
        [first, self.slots.concat(), last].concat()
    }
}

fn in_the_order_of(part: Part, old: &Part) -> Part {
    match (part.denied(), old.denied()) {
        (Some(denied), Some(former)) => Part::denying(denied.clone().following(former, &|_| false)),
        _ => part,
    }
}
