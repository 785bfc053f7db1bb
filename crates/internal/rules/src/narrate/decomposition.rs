//! The three parts of a solved block (5.2.3), read off its text.

use fo_budget::count;
use rustc_hash::FxHashSet;

use super::shown::Shown;
use super::spelling::Spelling;
use crate::trace::Decomposition;
use fo_basis::flat::{Atom, Var};

/// The free leaders, and then what their equations lead to.
fn reachable(block: &Shown) -> Vec<Var> {
    let is_free = |var: &Var| block.binders.iter().all(|(bound, _)| bound != var);
    let mut found: Vec<Var> = block.atoms().filter_map(Atom::leader).filter(is_free).collect();
    let mut seen: FxHashSet<Var> = found.iter().copied().collect();
    let mut done = 0;
    while let Some(var) = found.get(done).copied() {
        count(1);
        let parts = block.atoms().filter(|atom| atom.leader() == Some(var)).flat_map(Atom::vars);
        found.extend(parts.filter(|part| seen.insert(*part)));
        done += 1;
    }
    found
}

/// `third` has the variables of the third part.
pub(super) fn decomposition(block: &Shown, third: &FxHashSet<Var>, spelling: &Spelling) -> Decomposition {
    let reachable = reachable(block);
    let first: FxHashSet<Var> = reachable.iter().copied().collect();
    let part_of = |var: Var| if third.contains(&var) { 2 } else { usize::from(!first.contains(&var)) };
    let mut parts = [(); 3].map(|()| Shown::default());
    for binder in &block.binders {
        parts[part_of(binder.0)].binders.push(binder.clone());
    }
    for (part, atom) in block.parts.iter().filter_map(|part| Some((part, part.atom()?))) {
        let subject = atom.leader().or_else(|| atom.is_property().then(|| atom.vars()[0]));
        parts[subject.map_or(1, part_of)].parts.push(part.clone());
    }
    Decomposition {
        reachable: reachable.iter().map(|var| spelling.name(*var)).collect(),
        parts: parts.each_ref().map(Shown::formula),
    }
}
