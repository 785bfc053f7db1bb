//! Conjunctive and disjunctive normal forms. A quantifier stays in place, and its body is converted.

use rustc_hash::FxHashSet;

use super::connectives::negate;
use super::{Rewriter, Rewritten, chain, links};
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
            Formula::Compare(first, rest) if conjunctive => {
                groups.extend(
                    links(first, rest).map(|(s, relation, t)| vec![Formula::compare(s.clone(), relation, t.clone())]),
                );
            }
            Formula::Quantified(..) => {
                groups.push(vec![self.map(formula, |this, body| this.two_levels(body, conjunctive))?])
            }
            literal => groups.push(vec![literal.clone()]),
        }
        let mut seen = FxHashSet::default();
        groups.retain(|group| seen.insert(group.clone()));
        Ok(groups)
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
