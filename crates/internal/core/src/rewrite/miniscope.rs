//! Pushes quantifiers inward, so that each covers as little as it can.

use super::{Rewriter, Rewritten, chain, dual, is_free, operands, size};
use crate::{Binder, Formula, Quantifier};

impl Rewriter {
    pub fn push_quantifiers_inward(&mut self, formula: &Formula) -> Rewritten {
        match self.map(formula, Self::push_quantifiers_inward)? {
            Formula::Quantified(quantifier @ (Quantifier::Forall | Quantifier::Exists), binders, body) => {
                binders.iter().try_rfold(*body, |body, binder| self.bind(quantifier, binder, &body))
            }
            other => Ok(other),
        }
    }

    /// `body` under one binder, placed as deep as it goes.
    fn bind(&mut self, quantifier: Quantifier, binder: &Binder, body: &Formula) -> Rewritten {
        Ok(self.push(quantifier, binder, body)?.unwrap_or_else(|| match body.clone() {
            Formula::Quantified(same, others, inner) if same == quantifier => {
                Formula::Quantified(quantifier, [vec![binder.clone()], others].concat(), inner)
            }
            body => Formula::quantified(quantifier, vec![binder.clone()], body),
        }))
    }

    /// The same, or `None` if the binder cannot enter `body`.
    fn push(&mut self, quantifier: Quantifier, binder: &Binder, body: &Formula) -> Rewritten<Option<Formula>> {
        // Nothing grows here; the charge bounds the time spent looking for free variables.
        self.spend(size(body) / 64)?;
        let uses = |formula: &Formula| is_free(&binder.name, formula);
        let universal = quantifier == Quantifier::Forall;
        Ok(match body {
            _ if !uses(body) => Some(body.clone()),
            Formula::Not(inner) => self.push(dual(quantifier), binder, inner)?.map(|inner| !inner),
            Formula::And(parts) | Formula::Or(parts) if matches!(body, Formula::And(_)) == universal => {
                let parts =
                    parts.iter().map(|part| self.bind(quantifier, binder, part)).collect::<Rewritten<Vec<_>>>()?;
                Some(chain(universal, parts))
            }
            Formula::And(parts) | Formula::Or(parts) => {
                let parts = operands(!universal, chain(!universal, parts.iter().cloned()));
                let place = parts.iter().position(uses).unwrap_or(0);
                let (inside, mut outside): (Vec<_>, Vec<_>) = parts.into_iter().partition(uses);
                if outside.is_empty() {
                    return Ok(None);
                }
                outside.insert(place, self.bind(quantifier, binder, &chain(!universal, inside))?);
                Some(chain(!universal, outside))
            }
            Formula::Implies(premise, conclusion) if !universal || !uses(premise) || !uses(conclusion) => {
                Some(self.bind(dual(quantifier), binder, premise)?.implies(self.bind(quantifier, binder, conclusion)?))
            }
            Formula::Quantified(same, others, inner) if *same == quantifier => self
                .push(quantifier, binder, inner)?
                .map(|inner| Formula::quantified(quantifier, others.clone(), inner)),
            _ => None,
        })
    }
}
