//! `x < 1 & (x < 2 | p) & true` becomes `x < 1`.
//!
//! Unlike the solved form, it keeps the formula's shape: it only drops what adds nothing.

use fo_core::rewrite::{map_parts, tidy};
use fo_core::{Formula, Quantifier};

use super::{Context, Offer, splice};
use crate::focus::Focus;
use crate::layers::{Layer, Oracle, wrap};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.focus()?;
    Some(Offer::solving("Simplify", |limits| {
        let oracle = Oracle::new(context.foci[0].0.file, limits);
        for (focus, _) in &context.foci {
            let formula = simplified(focus, &oracle);
            // An assertion is there to be checked, so no part of it gives way to its truth value.
            let is_emptied = focus.is_in_assertion() && matches!(formula, Formula::Bool(_));
            if formula != focus.formula && !is_emptied {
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

fn simplified(focus: &Focus, oracle: &Oracle) -> Formula {
    let surroundings = focus.surroundings().ok().filter(|_| !focus.leads_back(&focus.formula));
    let Some(surroundings) = surroundings else { return tidy(&focus.formula) };
    let layers = std::iter::once(Layer::Premise(surroundings.assumption())).chain(surroundings.lets).collect();
    let mut simplifier = Simplifier { oracle, layers };
    if focus.is_claim() { simplifier.claim(&focus.formula) } else { tidy(&simplifier.simplify(&tidy(&focus.formula))) }
}

struct Simplifier<'a> {
    oracle: &'a Oracle<'a>,
    layers: Vec<Layer>,
}

impl Simplifier<'_> {
    fn proves(&self, formula: impl FnOnce() -> Formula) -> bool {
        !self.oracle.is_spent() && self.oracle.is_valid(wrap(&self.layers, formula())) == Ok(true)
    }

    /// `formula` with `step` applied to its direct subformulas, each under what `formula` declares for it.
    fn descend(&mut self, formula: &Formula, step: fn(&mut Self, &Formula) -> Formula) -> Formula {
        let mut inside = |layer: Layer, body: &Formula| {
            self.layers.push(layer);
            let body = step(self, body);
            self.layers.pop();
            Box::new(body)
        };
        match formula {
            Formula::Quantified(quantifier, binders, body) => Formula::Quantified(
                *quantifier,
                binders.clone(),
                inside(Layer::Bind(Quantifier::Forall, binders.clone()), body),
            ),
            Formula::Let(name, value, body) => {
                Formula::Let(name.clone(), value.clone(), inside(Layer::Let(name.clone(), (**value).clone()), body))
            }
            _ => map_parts(formula, |part| step(self, part)),
        }
    }

    /// Simplifies what an assertion claims. Each claim stays, true or false though it is.
    fn claim(&mut self, formula: &Formula) -> Formula {
        let simpler = match formula {
            Formula::And(_) | Formula::Quantified(Quantifier::Forall, ..) | Formula::Let(..) => {
                self.descend(formula, Self::claim)
            }
            Formula::Implies(premise, conclusion) => self.simplify(&tidy(premise)).implies(self.claim(conclusion)),
            _ => self.simplify(&tidy(formula)),
        };
        let kept = [tidy(&simpler), tidy(formula)].into_iter().find(|it| !matches!(it, Formula::Bool(_)));
        kept.unwrap_or_else(|| formula.clone())
    }

    fn simplify(&mut self, formula: &Formula) -> Formula {
        if let Formula::Bool(_) = formula {
            return formula.clone();
        }
        let formula = self.descend(formula, Self::simplify);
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
    fn leaves_an_assertion_its_claims() {
        for claim in ["p $0| ~p", "forall x: num. x < 1 $0-> x < 2", "$01 < 2 & 2 < 3", "~(x < 0 $0& x > 1)", "$02 < 1"]
        {
            check_refused("Simplify", &format!("assert {claim};"), "nothing here");
        }
        check("Simplify", "$0assert x < 1 & x < 2 & true -> ~~(x < 3);", "assert x < 1 -> x < 3;");
    }

    #[test]
    fn keeps_what_only_looks_trivial() {
        check_refused("Simplify", "solve x < 1 $0| x >= 1;", "nothing here");
        check_refused("Simplify", "solve x + y $0= y + x;", "nothing here");
        check_refused("Simplify", "solve 2*x $0= 2*x;", "nothing here");
    }
}
