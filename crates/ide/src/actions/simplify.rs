//! `x < 1 & (x < 2 | p) & true` becomes `x < 1`.
//!
//! Unlike the solved form, it keeps the formula's shape: it only drops what adds nothing.

use fo_logic::rewrite::{map_parts, tidy};
use fo_logic::{Formula, Quantifier};

use super::{Context, Offer, splice};
use crate::layers::{Layer, Oracle, wrap};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.focus()?;
    Some(Offer::new("Simplify", |limits| {
        let oracle = Oracle::new(context.foci[0].0.file, limits);
        for (focus, _) in &context.foci {
            let mut formula = tidy(&focus.formula);
            if let Ok(surroundings) = focus.surroundings() {
                let layers =
                    std::iter::once(Layer::Premise(surroundings.assumption())).chain(surroundings.lets).collect();
                formula = tidy(&Simplifier { oracle: &oracle, layers }.simplify(&formula));
            }
            if formula != focus.formula {
                return splice::replace(focus, &formula);
            }
        }
        Err(if oracle.is_spent() {
            "nothing simpler was found within the time limit"
        } else {
            "nothing here can be dropped"
        }
        .into())
    }))
}

struct Simplifier<'a> {
    oracle: &'a Oracle<'a>,
    layers: Vec<Layer>,
}

impl Simplifier<'_> {
    fn proves(&self, formula: impl FnOnce() -> Formula) -> bool {
        !self.oracle.is_spent() && self.oracle.is_valid(wrap(&self.layers, formula())) == Ok(true)
    }

    fn inside(&mut self, layer: Layer, body: &Formula) -> Box<Formula> {
        self.layers.push(layer);
        let body = self.simplify(body);
        self.layers.pop();
        Box::new(body)
    }

    fn simplify(&mut self, formula: &Formula) -> Formula {
        let formula = match formula {
            Formula::Bool(_) => return formula.clone(),
            Formula::Quantified(quantifier, binders, body) => Formula::Quantified(
                *quantifier,
                binders.clone(),
                self.inside(Layer::Bind(Quantifier::Forall, binders.clone()), body),
            ),
            Formula::Let(name, value, body) => Formula::Let(
                name.clone(),
                value.clone(),
                self.inside(Layer::Let(name.clone(), (**value).clone()), body),
            ),
            _ => map_parts(formula, |part| self.simplify(part)),
        };
        match formula {
            _ if self.proves(|| formula.clone()) => Formula::Bool(true),
            _ if self.proves(|| !formula.clone()) => Formula::Bool(false),
            Formula::And(parts) => Formula::all(self.needed(parts, |part, rest| Formula::all(rest).implies(part))),
            Formula::Or(parts) => Formula::any(self.needed(parts, |part, rest| part.implies(Formula::any(rest)))),
            other => other,
        }
    }

    /// `parts` without those for which `redundant(part, the rest)` is valid. Later ones go first.
    fn needed(&self, mut parts: Vec<Formula>, redundant: impl Fn(Formula, Vec<Formula>) -> Formula) -> Vec<Formula> {
        for index in (0..parts.len()).rev() {
            if self.proves(|| redundant(parts[index].clone(), [&parts[..index], &parts[index + 1..]].concat())) {
                parts.remove(index);
            }
        }
        parts
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_refused};

    #[test]
    fn drops_what_adds_nothing() {
        check("Simplify", "solve x < 1 $0& (x < 2 | p) & true;", "solve x < 1;");
        check("Simplify", "solve $0exists x y. ~~(x = f(z)) & (p -> p);", "solve true;");
        check("Simplify", "solve $0forall y. p | ~~q | q & r;", "solve p | q;");
    }

    #[test]
    fn keeps_what_only_looks_trivial() {
        check_refused("Simplify", "solve x < 1 $0| x >= 1;", "nothing here");
        check_refused("Simplify", "solve x + y $0= y + x;", "nothing here");
        check_refused("Simplify", "solve 2*x $0= 2*x;", "nothing here");
    }
}
