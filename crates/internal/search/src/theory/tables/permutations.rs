//! Variables that all differ and have just as many values between them take every one of those
//! values. Clause learning needs exponential time to see that, so it is told.

use std::collections::{BTreeMap, BTreeSet};

use fo_budget::{Fallible, check, count};
use rustc_hash::FxHashSet;

use super::Clauses;
use crate::graph::{Domains, Path, Ref, Value};

/// For each variable, those that must differ from it.
type Neighbours = BTreeMap<Path, BTreeSet<Path>>;

pub(super) fn add_clauses(domains: &Domains, different: &[[Path; 2]], clauses: &mut Clauses) -> Fallible {
    let mut neighbours = Neighbours::new();
    for &[left, right] in different {
        neighbours.entry(left).or_default().insert(right);
        neighbours.entry(right).or_default().insert(left);
    }
    let mut covered = FxHashSet::default();
    for &[left, right] in different {
        if covered.contains(&[left, right]) {
            continue;
        }
        check()?;
        let clique = clique_around(&neighbours, [left, right]);
        covered.extend(clique.iter().flat_map(|left| clique.iter().map(|right| [*left, *right])));
        let mut takers: BTreeMap<Value, Vec<Ref>> = BTreeMap::new();
        for choice in clique.iter().flat_map(|var| &domains[var]) {
            takers.entry(choice.value).or_default().push(choice.formula);
        }
        if takers.len() < clique.len() {
            clauses.push(Vec::new());
        } else if takers.len() == clique.len() {
            clauses.extend(takers.into_values());
        }
    }
    Ok(())
}

/// Variables that all differ, these two among them, to which no other can be added.
fn clique_around(neighbours: &Neighbours, pair: [Path; 2]) -> Vec<Path> {
    let mut clique = pair.to_vec();
    for candidate in neighbours[&pair[0]].intersection(&neighbours[&pair[1]]) {
        count(1 + clique.len());
        if clique.iter().all(|member| neighbours[candidate].contains(member)) {
            clique.push(*candidate);
        }
    }
    clique
}
