//! Conjunctive and disjunctive normal forms. A quantifier stays in place, and its body is converted.

use rustc_hash::FxHashMap;

use super::connectives::negate;
use super::{Rewriter, Rewritten, chain, separable};
use crate::Formula;

impl Rewriter {
    pub fn conjunctive_normal_form(&mut self, formula: &Formula) -> Rewritten {
        let literal = self.negation_normal_form(formula)?;
        self.two_levels(&literal, true)
    }

    pub fn disjunctive_normal_form(&mut self, formula: &Formula) -> Rewritten {
        let literal = self.negation_normal_form(formula)?;
        self.two_levels(&literal, false)
    }

    fn two_levels(&mut self, formula: &Formula, conjunctive: bool) -> Rewritten {
        let groups = self.groups(formula, conjunctive)?;
        if groups.iter().any(Vec::is_empty) {
            return Ok(Formula::Bool(!conjunctive));
        }
        Ok(chain(conjunctive, groups.into_iter().map(|group| chain(!conjunctive, group))))
    }

    /// The clauses of the conjunctive form, or the cases of the disjunctive one.
    fn groups(&mut self, formula: &Formula, conjunctive: bool) -> Rewritten<Vec<Vec<Formula>>> {
        let mut groups = Vec::new();
        match formula {
            Formula::Bool(value) => groups.extend((*value != conjunctive).then(Vec::new)),
            Formula::And(parts) | Formula::Or(parts) if matches!(formula, Formula::And(_)) == conjunctive => {
                for part in parts {
                    groups.extend(self.groups(part, conjunctive)?);
                }
            }
            Formula::And(parts) | Formula::Or(parts) => {
                groups.push(Vec::new());
                for part in parts {
                    let more = self.groups(part, conjunctive)?;
                    groups = self.distribute(groups, &more)?;
                }
            }
            // A chain is a conjunction, which may not stand inside a clause.
            Formula::Compare(first, rest) if conjunctive && let Some(links) = separable(first, rest) => {
                groups.extend(links.map(|(s, relation, t)| vec![Formula::compare(s.clone(), relation, t.clone())]));
            }
            Formula::Quantified(..) => {
                groups.push(vec![self.map(formula, |this, body| this.two_levels(body, conjunctive))?])
            }
            literal => groups.push(vec![literal.clone()]),
        }
        Ok(without_subsumed(groups))
    }

    /// Every union of a group from each side, less those with a literal and its negation.
    fn distribute(&mut self, left: Vec<Vec<Formula>>, right: &[Vec<Formula>]) -> Rewritten<Vec<Vec<Formula>>> {
        let mut unions = Vec::new();
        for mut group in left {
            for (position, more) in right.iter().enumerate() {
                self.spend(1)?;
                if more.iter().any(|literal| group.contains(&negate(literal.clone()))) {
                    continue;
                }
                let mut union = match position + 1 == right.len() {
                    true => std::mem::take(&mut group),
                    false => group.iter().map(|literal| self.copy(literal)).collect::<Rewritten<_>>()?,
                };
                for literal in more {
                    if !union.contains(literal) {
                        union.push(self.copy(literal)?);
                    }
                }
                unions.push(union);
            }
        }
        Ok(unions)
    }
}

/// Drops each group that has all the literals of another. Of groups with the same literals, the first stays.
fn without_subsumed(groups: Vec<Vec<Formula>>) -> Vec<Vec<Formula>> {
    if groups.iter().any(Vec::is_empty) {
        return vec![Vec::new()];
    } else if groups.len() < 2 {
        return groups;
    }
    let sets = as_sorted_numbers(&groups);
    let mut shortest_first: Vec<usize> = (0..sets.len()).collect();
    shortest_first.sort_by_key(|index| sets[*index].len());
    let mut kept = vec![false; sets.len()];
    // A kept set is filed under one of its literals, which any set that it subsumes must have.
    let mut filed: FxHashMap<usize, Vec<&[usize]>> = FxHashMap::default();
    for index in shortest_first {
        let set = &sets[index];
        let mut candidates = set.iter().filter_map(|literal| filed.get(literal)).flatten();
        kept[index] = !candidates.any(|other| other.iter().all(|literal| set.binary_search(literal).is_ok()));
        if kept[index] {
            filed.entry(set[set.len() - 1]).or_default().push(set);
        }
    }
    groups.into_iter().zip(kept).filter_map(|(group, kept)| kept.then_some(group)).collect()
}

/// Each group with a number for each of its literals, in rising order.
fn as_sorted_numbers(groups: &[Vec<Formula>]) -> Vec<Vec<usize>> {
    let mut numbers: FxHashMap<&Formula, usize> = FxHashMap::default();
    let mut sets = Vec::new();
    for group in groups {
        let mut set = Vec::new();
        for literal in group {
            let unused = numbers.len();
            set.push(*numbers.entry(literal).or_insert(unused));
        }
        set.sort_unstable();
        sets.push(set);
    }
    sets
}
