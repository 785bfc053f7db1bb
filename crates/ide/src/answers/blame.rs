//! Which parts of a query account for its answer.

use std::ops::Range;

use fo_analysis::{Item, QueryKind};
use fo_logic::{Binder, Formula, Quantifier};
use fo_solver::{Answer, Limits, Verdict};
use fo_syntax::Kind;
use fo_syntax::ast::{Expr, Shape};

use crate::layers::{Layer, Oracle, wrap};

/// Conjuncts are counted as [`Anatomy::conjuncts`] lists them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Blame {
    /// The counterexample makes this conjunct false.
    Broken(usize),
    /// These conjuncts cannot all hold, and none of them can be spared.
    Clash(Vec<usize>),
    /// The assertion holds only because its premises cannot.
    Vacuous,
}

/// A query as `forall xs. premises -> conjuncts`, or as `exists xs. conjuncts`.
pub(super) struct Anatomy {
    pub premises: Vec<Expr>,
    pub conjuncts: Vec<Expr>,
}

fn flatten(expr: &Expr, conjuncts: &mut Vec<Expr>) {
    match expr.unwrapped().shape() {
        Shape::And(parts) => parts.iter().for_each(|part| flatten(part, conjuncts)),
        _ => conjuncts.push(expr.unwrapped()),
    }
}

impl Anatomy {
    /// Takes apart the syntax as [`dissect`] takes apart the formula.
    pub fn of(item: &Item) -> Option<Anatomy> {
        let asserted = item.kind()? == QueryKind::Assert;
        let (mut expr, mut premises, mut conjuncts) = (item.syntax().ast().body()?, Vec::new(), Vec::new());
        loop {
            expr = match expr.shape() {
                Shape::Paren(body) | Shape::Let { body, .. } => body,
                Shape::Quantified { quantifier, body, .. }
                    if quantifier == if asserted { Kind::Forall } else { Kind::Exists } =>
                {
                    body
                }
                Shape::Implies(mut parts) if asserted => {
                    let conclusion = parts.pop()?;
                    premises.extend(parts);
                    conclusion
                }
                _ => break,
            };
        }
        flatten(&expr, &mut conjuncts);
        Some(Anatomy { premises, conjuncts })
    }
}

/// The layers around a query's conclusion, and the conclusion.
fn dissect(item: &Item) -> Option<(Vec<Layer>, &Formula)> {
    let asserted = item.kind()? == QueryKind::Assert;
    let own = if asserted { Quantifier::Forall } else { Quantifier::Exists };
    let (mut formula, mut layers) = (&item.draft()?.formula, Vec::new());
    loop {
        let (layer, body) = match formula {
            Formula::Let(name, value, body) => (Layer::Let(name.clone(), (**value).clone()), body),
            Formula::Quantified(quantifier, binders, body) if *quantifier == own => {
                (Layer::Bind(own, binders.clone()), body)
            }
            Formula::Implies(premise, body) if asserted => (Layer::Premise((**premise).clone()), body),
            _ => return Some((layers, formula)),
        };
        layers.push(layer);
        formula = body;
    }
}

fn conjuncts<'a>(formula: &'a Formula, found: &mut Vec<&'a Formula>) {
    match formula {
        Formula::And(parts) => parts.iter().for_each(|part| conjuncts(part, found)),
        _ => found.push(formula),
    }
}

fn is_possible(item: &Item, answer: &Answer) -> bool {
    let asserted = item.kind() == Some(QueryKind::Assert);
    match answer.verdict {
        Verdict::True if asserted => {
            dissect(item).is_some_and(|(layers, _)| layers.iter().any(|it| matches!(it, Layer::Premise(_))))
        }
        Verdict::True | Verdict::Unknown(_) => false,
        Verdict::Contingent if !asserted => false,
        _ => matches!(dissect(item), Some((_, Formula::And(_)))),
    }
}

pub(super) fn find(item: &Item, answer: &Answer, limits: &Limits) -> Option<Blame> {
    let (layers, conclusion) = dissect(item).filter(|_| is_possible(item, answer))?;
    let (oracle, mut parts) = (Oracle::about(item.draft()?, limits), Vec::new());
    conjuncts(conclusion, &mut parts);
    let some = |layers: &[Layer], chosen: &mut dyn Iterator<Item = usize>| {
        wrap(layers, Formula::all(chosen.map(|index| parts[index].clone()).collect()))
    };
    match (item.kind()?, &answer.verdict) {
        // `premise -> false` is how one says on purpose that a premise is impossible.
        (QueryKind::Assert, Verdict::True) if *conclusion == Formula::Bool(false) => None,
        (QueryKind::Assert, Verdict::True) => {
            oracle.is_valid(wrap(&layers, Formula::Bool(false))).ok()?.then_some(Blame::Vacuous)
        }
        (QueryKind::Assert, _) => {
            let values = answer.counterexample.clone().unwrap_or(Formula::Bool(true));
            let inner = &without_given(item, &layers, &values);
            let mut suspects = 0..parts.len();
            while suspects.len() > 1 {
                let (first, second) = halves(suspects);
                let sound = oracle.is_valid(values.clone().implies(some(inner, &mut first.clone()))).ok()?;
                suspects = if sound { second } else { first };
            }
            Some(Blame::Broken(suspects.start))
        }
        (QueryKind::Solve, _) => {
            let clashes = |chosen: &[usize]| oracle.is_valid(!some(&layers, &mut chosen.iter().copied())).ok();
            let mut clash = minimal(&mut Vec::new(), false, 0..parts.len(), &clashes)?;
            clash.sort_unstable();
            Some(Blame::Clash(clash))
        }
    }
}

/// `layers` without the binders to which a counterexample gives `values`: the leading ones, and the later
/// ones whose names are unambiguous.
fn without_given(item: &Item, layers: &[Layer], values: &Formula) -> Vec<Layer> {
    let given = values.free_variables();
    let is_given = |binder: &Binder| {
        let namesakes = item.semantics().variables().iter().filter(|variable| variable.name == binder.name);
        given.iter().any(|variable| variable.name == binder.name) && namesakes.count() == 1
    };
    let mut inner: Vec<Layer> = layers.iter().skip_while(|layer| matches!(layer, Layer::Bind(..))).cloned().collect();
    for layer in &mut inner {
        if let Layer::Bind(_, binders) = layer {
            binders.retain(|binder| !is_given(binder));
        }
    }
    inner
}

fn halves(range: Range<usize>) -> (Range<usize>, Range<usize>) {
    let middle = range.start.midpoint(range.end);
    (range.start..middle, middle..range.end)
}

/// A minimal part of `candidates` that clashes together with `kept` (Junker's QuickXplain).
fn minimal(
    kept: &mut Vec<usize>,
    grown: bool,
    candidates: Range<usize>,
    clashes: &dyn Fn(&[usize]) -> Option<bool>,
) -> Option<Vec<usize>> {
    if grown && clashes(kept)? {
        return Some(Vec::new());
    } else if candidates.len() == 1 {
        return Some(candidates.collect());
    }
    let ((first, second), before) = (halves(candidates), kept.len());
    kept.extend(first.clone());
    let mut needed = minimal(kept, true, second, clashes)?;
    kept.splice(before.., needed.iter().copied());
    needed.extend(minimal(kept, !needed.is_empty(), first, clashes)?);
    kept.truncate(before);
    Some(needed)
}
