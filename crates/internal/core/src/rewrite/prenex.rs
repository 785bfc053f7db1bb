//! Prenex form. Every sort has a value, so a quantifier can leave a connective whatever its sort.

use rustc_hash::FxHashSet;

use super::substitute::Expansion;
use super::{Outer, Rewriter, Rewritten, chain, dual};
use crate::{Binder, Formula, Name, Quantifier};

/// The quantifiers drawn out so far, outermost first.
struct Prefix {
    binders: Vec<(Quantifier, Binder)>,
    /// Their names, and those of the free variables.
    names: FxHashSet<Name>,
}

impl Rewriter {
    /// `formula` with all its quantifiers in front. Calls stay as they are.
    pub fn prenex_form(&mut self, formula: &Formula) -> Rewritten {
        if !has_quantifier(formula) {
            return Ok(formula.clone());
        }
        let formula = self.expand(formula, Expansion::Connectives)?;
        let names = formula.free_variables().into_iter().map(|binder| binder.name).collect();
        let mut prefix = Prefix { binders: Vec::new(), names };
        let matrix = self.pull(&formula, true, &mut prefix)?;
        Ok(prefix.binders.chunk_by(|a, b| a.0 == b.0).rfold(matrix, |body, block| {
            Formula::quantified(block[0].0, block.iter().map(|(_, binder)| binder.clone()).collect(), body)
        }))
    }

    fn pull(&mut self, formula: &Formula, positive: bool, prefix: &mut Prefix) -> Rewritten {
        Ok(match formula {
            Formula::Not(inner) => !self.pull(inner, !positive, prefix)?,
            Formula::And(parts) | Formula::Or(parts) => {
                let parts =
                    parts.iter().map(|part| self.pull(part, positive, prefix)).collect::<Rewritten<Vec<_>>>()?;
                chain(matches!(formula, Formula::And(_)), parts)
            }
            Formula::Implies(premise, conclusion) => {
                self.pull(premise, !positive, prefix)?.implies(self.pull(conclusion, positive, prefix)?)
            }
            Formula::Iff(left, right) if has_quantifier(formula) => {
                let mut one_way = |from: &Formula, to: &Formula| {
                    Ok(self.pull(from, !positive, prefix)?.implies(self.pull(to, positive, prefix)?))
                };
                Formula::And(vec![one_way(left, right)?, one_way(right, left)?])
            }
            Formula::Quantified(quantifier, binders, body) => {
                let mut apart = binders.clone();
                for binder in &mut apart {
                    let outer = self.names.get(&binder.name).is_some_and(|known| *known != Outer::Reserved);
                    if outer || !prefix.names.insert(binder.name.clone()) {
                        binder.name = self.fresh(&binder.name);
                    }
                    prefix.binders.push((if positive { *quantifier } else { dual(*quantifier) }, binder.clone()));
                }
                let body = self.rename(body, binders, &apart)?;
                self.pull(&body, positive, prefix)?
            }
            _ => self.copy(formula)?,
        })
    }
}

fn has_quantifier(formula: &Formula) -> bool {
    matches!(formula, Formula::Quantified(..)) || !formula.is_atom() && formula.parts().into_iter().any(has_quantifier)
}
