//! Parts that share no variable.

use std::hash::Hash;

use fo_budget::count;
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

/// The positions of some parts, grouped so that no two groups share a variable. The order is kept.
pub fn independent<V: Eq + Hash>(variables: impl Iterator<Item = Vec<V>>) -> Vec<Vec<usize>> {
    let (mut leaders, mut owners): (Vec<usize>, FxHashMap<V, usize>) = Default::default();
    for (position, of_part) in variables.enumerate() {
        leaders.push(position);
        for variable in of_part {
            let owner = *owners.entry(variable).or_insert(position);
            let (ours, theirs) = (leader(&mut leaders, position), leader(&mut leaders, owner));
            leaders[ours.max(theirs)] = ours.min(theirs);
        }
    }
    let mut groups: IndexMap<usize, Vec<usize>> = IndexMap::new();
    for position in 0..leaders.len() {
        groups.entry(leader(&mut leaders, position)).or_default().push(position);
    }
    groups.into_values().collect()
}

fn leader(leaders: &mut [usize], mut position: usize) -> usize {
    count(1);
    while leaders[position] != position {
        leaders[position] = leaders[leaders[position]];
        position = leaders[position];
    }
    position
}
