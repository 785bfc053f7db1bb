//! Laws of the connectives, which hold whatever the atoms mean.

use rustc_hash::FxHashSet;

use super::{Rewriter, Rewritten, chain, dual, map_parts, operands};
use crate::{Formula, FormulaSugar, Quantifier, Relation};

/// The negation of `formula`, without a `~` where one step avoids it.
pub(super) fn negate(formula: Formula) -> Formula {
    match formula {
        Formula::Not(inner) => *inner,
        Formula::Bool(value) => Formula::Bool(!value),
        Formula::Compare(first, mut links) if matches!(links[..], [(Relation::Eq | Relation::Ne, _)]) => {
            links[0].0 = if links[0].0 == Relation::Eq { Relation::Ne } else { Relation::Eq };
            Formula::Compare(first, links)
        }
        other => !other,
    }
}

/// Moves a `~` through the `&`, `|` or quantifier under it, or draws one out of an `&` or `|`.
pub fn de_morgan(formula: &Formula) -> Option<Formula> {
    let swapped = |formula: &Formula| match formula {
        Formula::And(parts) => Some(chain(false, parts.iter().cloned().map(negate))),
        Formula::Or(parts) => Some(chain(true, parts.iter().cloned().map(negate))),
        _ => None,
    };
    match formula {
        Formula::Not(inner) => match &**inner {
            Formula::Quantified(quantifier @ (Quantifier::Forall | Quantifier::Exists), binders, body) => {
                Some(Formula::quantified(dual(*quantifier), binders.clone(), negate((**body).clone())))
            }
            other => swapped(other),
        },
        other => swapped(other).map(|swapped| !swapped),
    }
}

pub fn contrapositive(formula: &Formula) -> Option<Formula> {
    let Formula::Implies(premise, conclusion) = formula else { return None };
    Some(negate((**conclusion).clone()).implies(negate((**premise).clone())))
}

/// One shape for all groupings of `&`, `|`, `<->` and `xor`, and of the premises of `->`.
pub fn flatten(formula: &Formula) -> Formula {
    fn append(left: Formula, right: Formula) -> Formula {
        match right {
            Formula::Iff(middle, last) => append(left, *middle).iff(*last),
            right => left.iff(right),
        }
    }
    if let Formula::Sugar(FormulaSugar::Parity(..)) = formula {
        return flatten(&formula.opened());
    }
    match map_parts(formula, flatten) {
        Formula::And(parts) => chain(true, parts),
        Formula::Or(parts) => chain(false, parts),
        Formula::Iff(left, right) => append(*left, *right),
        Formula::Implies(first, rest) => match *rest {
            Formula::Implies(second, conclusion) => chain(true, [*first, *second]).implies(*conclusion),
            conclusion => first.implies(conclusion),
        },
        other => other,
    }
}

/// Removes `true` and `false`, double negations, repeated and absorbed operands, and unused binders.
pub fn tidy(formula: &Formula) -> Formula {
    match map_parts(formula, tidy) {
        Formula::Not(inner) => negate(*inner),
        Formula::And(parts) => tidy_chain(true, parts),
        Formula::Or(parts) => tidy_chain(false, parts),
        Formula::Implies(left, right) | Formula::Iff(left, right) if left == right => Formula::Bool(true),
        Formula::Implies(premise, conclusion) => match (*premise, *conclusion) {
            (Formula::Bool(false), _) | (_, Formula::Bool(true)) => Formula::Bool(true),
            (Formula::Bool(true), conclusion) => conclusion,
            (premise, Formula::Bool(false)) => negate(premise),
            (premise, conclusion) => premise.implies(conclusion),
        },
        Formula::Iff(left, right) => match (*left, *right) {
            (Formula::Bool(true), other) | (other, Formula::Bool(true)) => other,
            (Formula::Bool(false), other) | (other, Formula::Bool(false)) => negate(other),
            (left, right) => left.iff(right),
        },
        // An unused binder of `exists!` or `exists?` multiplies the tuples, so it counts.
        Formula::Quantified(quantifier @ (Quantifier::Forall | Quantifier::Exists), mut binders, body) => {
            let free: FxHashSet<_> = body.free_variables().into_iter().map(|binder| binder.name).collect();
            binders.retain(|binder| free.contains(&binder.name));
            Formula::quantified(quantifier, binders, *body)
        }
        Formula::Let(name, _, body) if !super::is_free(&name, &body) => *body,
        Formula::Sugar(FormulaSugar::If(condition, yes, no)) => match *condition {
            Formula::Bool(truth) => *if truth { yes } else { no },
            condition => Formula::conditional(condition, *yes, *no),
        },
        // A chain of `xor` keeps its spelling unless an operand can go.
        chain @ Formula::Sugar(FormulaSugar::Parity(..)) => {
            let opened = chain.opened();
            let tidied = tidy(&opened);
            if super::size(&tidied) + 1 < super::size(&opened) { tidied } else { chain }
        }
        other => other,
    }
}

fn tidy_chain(conjunction: bool, parts: Vec<Formula>) -> Formula {
    let parts = operands(conjunction, chain(conjunction, parts));
    let all: FxHashSet<&Formula> = parts.iter().collect();
    if parts.iter().any(|part| *part == Formula::Bool(!conjunction) || all.contains(&negate(part.clone()))) {
        return Formula::Bool(!conjunction);
    }
    let absorbed = |part: &Formula| matches!(part, Formula::And(inner) | Formula::Or(inner) if inner.iter().any(|it| all.contains(it)));
    let mut seen = FxHashSet::default();
    let kept =
        parts.iter().filter(|part| **part != Formula::Bool(conjunction) && !absorbed(part) && seen.insert(*part));
    chain(conjunction, kept.cloned())
}

impl Rewriter {
    /// `formula` with `~`, `&` and `|` in place of `->`, `<->` and `xor`.
    pub fn without_arrows(&mut self, formula: &Formula) -> Rewritten {
        if let Formula::Sugar(FormulaSugar::Parity(..)) = formula {
            return self.without_arrows(&formula.opened());
        }
        let either = |premise: Formula, conclusion: Formula| chain(false, [negate(premise), conclusion]);
        Ok(match self.map(formula, Self::without_arrows)? {
            Formula::Implies(premise, conclusion) => either(*premise, *conclusion),
            Formula::Iff(left, right) => {
                chain(true, [either(self.copy(&left)?, self.copy(&right)?), either(*right, *left)])
            }
            Formula::And(parts) => chain(true, parts),
            Formula::Or(parts) => chain(false, parts),
            other => other,
        })
    }
}
