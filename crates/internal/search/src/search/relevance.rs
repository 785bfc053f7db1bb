//! The literals of a full assignment that the clauses rely on.
//!
//! The SAT solver gives every atom a value, also where nothing asks for one. That is cheap to check
//! over the rationals, but each idle bound makes the search for whole values harder.

use fo_budget::count;
use rustc_hash::{FxHashMap, FxHashSet};

use fo_sat::{Lit, Trail};

#[derive(Default)]
pub(super) struct Relevance {
    /// The clauses that each premise implies. Those without one must always hold.
    clauses: FxHashMap<Option<Lit>, Vec<Vec<Lit>>>,
}

impl Relevance {
    pub fn record(&mut self, premise: Option<Lit>, clause: &[Lit]) {
        self.clauses.entry(premise).or_default().push(clause.to_vec());
    }

    /// `wanted`, and a literal that holds from each clause that these imply or that must always hold.
    pub fn needed(&self, trail: &Trail, wanted: impl Iterator<Item = Lit>) -> FxHashSet<Lit> {
        let mut needed = FxHashSet::default();
        let mut premises: Vec<Option<Lit>> = wanted.filter(|literal| needed.insert(*literal)).map(Some).collect();
        premises.push(None);
        // A clause with a choice waits, since it may be met by then.
        let mut choices: Vec<&[Lit]> = Vec::new();
        loop {
            while let Some(premise) = premises.pop() {
                for clause in self.clauses.get(&premise).into_iter().flatten() {
                    count(1);
                    let mut holding = clause.iter().filter(|literal| trail.holds(**literal));
                    match (holding.next(), holding.next()) {
                        (Some(only), None) => premises.extend(needed.insert(*only).then_some(Some(*only))),
                        _ => choices.push(clause),
                    }
                }
            }
            let Some(clause) = choices.pop() else { return needed };
            if !clause.iter().any(|literal| needed.contains(literal)) {
                let chosen = clause.iter().copied().find(|literal| trail.holds(*literal));
                needed.extend(chosen);
                premises.extend(chosen.map(Some));
            }
        }
    }
}
