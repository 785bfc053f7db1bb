//! What several cases, or several clauses, have in common is said once.

use fo_budget::count;
use fo_core::{Formula, Quantifier};
use indexmap::IndexMap;

use super::pattern::shared_patterns;
use super::table;
use super::text::{Junction, atoms};
use fo_basis::present::Names;

/// A longer list is only searched for what all its members share.
const FEW_MEMBERS: usize = 64;
/// How deep groups of cases may nest and still be read.
const LEVELS: usize = 2;

/// A list of cases or of clauses, nested so that it has fewer atoms. A list of plain values stays.
pub(super) fn factored(formula: Formula, names: &Names) -> Formula {
    let Some(junction) = Junction::of(&formula).filter(|_| table::of(&formula).is_none()) else { return formula };
    let members = junction.parts(&formula);
    let mut best = factor(junction, &members);
    if junction == Junction::Or
        && let Some((binders, patterns, rests)) = shared_patterns(&members, names)
    {
        let rest = factor(junction, &rests.iter().collect::<Vec<_>>());
        let pulled =
            Formula::quantified(Quantifier::Exists, binders, Junction::And.join(patterns.into_iter().chain([rest])));
        if atoms(&pulled) <= atoms(&best) {
            best = pulled;
        }
    }
    if atoms(&best) < atoms(&formula) || matches!(best, Formula::Quantified(..)) { best } else { formula }
}

fn factor(junction: Junction, members: &[&Formula]) -> Formula {
    let literals = |member: &&Formula| junction.dual().parts(member).into_iter().cloned().collect();
    if members.len() > 4 * FEW_MEMBERS {
        return junction.join(members.iter().copied().cloned());
    }
    Factoring { junction }
        .nest(members.iter().map(literals).collect(), if junction == Junction::Or { LEVELS } else { 0 })
}

struct Factoring {
    /// Between the members. Their literals are joined by its dual.
    junction: Junction,
}

impl Factoring {
    /// Takes out the literal that most members have, with all that those members share. With no
    /// `levels` left, only what all members have is taken out.
    fn nest(&self, members: Vec<Vec<Formula>>, levels: usize) -> Formula {
        let mut counts: IndexMap<&Formula, usize> = IndexMap::new();
        members.iter().flatten().for_each(|literal| *counts.entry(literal).or_default() += 1);
        count(1 + counts.len());
        let fewest = if levels == 0 || members.len() > FEW_MEMBERS { members.len() } else { 2 };
        let commonest = counts.iter().rev().max_by_key(|(_, count)| **count).filter(|(_, count)| **count >= fewest);
        let Some(chosen) = commonest.filter(|_| members.len() > 1).map(|(literal, _)| (*literal).clone()) else {
            return self.junction.join(members.into_iter().map(|literals| self.junction.dual().join(literals)));
        };
        let is_first = members[0].contains(&chosen);
        let (mut with, without): (Vec<_>, Vec<_>) = members.into_iter().partition(|member| member.contains(&chosen));
        let mut shared = with[0].clone();
        shared.retain(|literal| with.iter().all(|member| member.contains(literal)));
        with.iter_mut().for_each(|member| member.retain(|literal| !shared.contains(literal)));
        let group =
            self.junction.dual().join([self.junction.dual().join(shared), self.nest(with, levels.saturating_sub(1))]);
        let others = self.nest(without, levels);
        self.junction.join(if is_first { [group, others] } else { [others, group] })
    }
}
