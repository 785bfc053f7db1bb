//! Negation normal form.

use super::connectives::negate;
use super::substitute::Expansion;
use super::{Rewriter, Rewritten, chain, dual, separable};
use crate::{Formula, Relation, Sort, Term};

impl Rewriter {
    /// `formula` with only `&`, `|`, `forall` and `exists` above atoms and negated atoms.
    pub fn negation_normal_form(&mut self, formula: &Formula) -> Rewritten {
        let expanded = self.expand(formula, Expansion::Connectives)?;
        self.signed(&expanded, true)
    }

    fn signed(&mut self, formula: &Formula, positive: bool) -> Rewritten {
        Ok(match formula {
            Formula::Not(inner) => self.signed(inner, !positive)?,
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = parts.iter().map(|part| self.signed(part, positive)).collect::<Rewritten<Vec<_>>>()?;
                chain(matches!(formula, Formula::And(_)) == positive, parts)
            }
            Formula::Implies(premise, conclusion) => {
                chain(!positive, [self.signed(premise, !positive)?, self.signed(conclusion, positive)?])
            }
            Formula::Iff(left, right) => {
                let forth = chain(false, [self.signed(left, false)?, self.signed(right, positive)?]);
                let back = chain(false, [self.signed(left, true)?, self.signed(right, !positive)?]);
                chain(true, [forth, back])
            }
            Formula::Quantified(quantifier, binders, body) => {
                let body = self.under(binders, |this| this.signed(body, positive))?;
                Formula::quantified(if positive { *quantifier } else { dual(*quantifier) }, binders.clone(), body)
            }
            _ if positive => self.copy(formula)?,
            Formula::Compare(first, rest) if let Some(links) = separable(first, rest) => {
                self.spend(super::size(formula))?;
                chain(false, links.map(|(left, relation, right)| self.opposite(left, relation, right)))
            }
            _ => negate(self.copy(formula)?),
        })
    }

    /// An order is false on trees and undefined terms, so it turns round only between sure numbers.
    fn opposite(&self, left: &Term, relation: Relation, right: &Term) -> Formula {
        let numbers = [left, right].iter().all(|term| self.sort(term) == Sort::Num && self.is_total(term));
        let opposite = match relation {
            Relation::Lt if numbers => Relation::Ge,
            Relation::Le if numbers => Relation::Gt,
            Relation::Gt if numbers => Relation::Le,
            Relation::Ge if numbers => Relation::Lt,
            _ => return negate(Formula::compare(left.clone(), relation, right.clone())),
        };
        Formula::compare(left.clone(), opposite, right.clone())
    }
}
