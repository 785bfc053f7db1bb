//! Which parts of a query account for its answer.

use std::ops::Range;

use fo_analyzer::{Item, QueryKind};
use fo_core::{Binder, Formula, Quantifier};
use fo_engine::{Answer, Limits, Verdict};
use fo_parser::Kind;
use fo_parser::ast::{Expr, Shape};
use serde::{Deserialize, Serialize};

use crate::layers::{Layer, Oracle, wrap};

/// Conjuncts are counted as [`Anatomy::conjuncts`] lists them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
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
    /// The quantifiers, `let`s, implications and sequents around the conjuncts, outermost first.
    shells: Vec<Expr>,
    pub premises: Vec<Expr>,
    pub conjuncts: Vec<Expr>,
}

fn flatten(expr: &Expr, conjuncts: &mut Vec<Expr>) {
    match expr.unwrapped().shape() {
        Shape::And(parts) => parts.iter().for_each(|part| flatten(part, conjuncts)),
        _ => conjuncts.push(expr.unwrapped()),
    }
}

/// The premises of an implication or a sequent, and its conclusion.
fn implication(expr: &Expr) -> Option<(Vec<Expr>, Expr)> {
    let is_one = matches!(expr.kind(), Kind::ImpliesExpr | Kind::SequentExpr);
    let mut parts = if is_one { expr.children() } else { Vec::new() };
    parts.pop().map(|conclusion| (parts, conclusion))
}

impl Anatomy {
    pub fn of(item: &Item) -> Option<Anatomy> {
        let asserted = item.kind()? == QueryKind::Assert;
        let own = if asserted { Kind::Forall } else { Kind::Exists };
        let mut expr = item.syntax().ast().body()?.unwrapped();
        let mut anatomy = Anatomy { shells: Vec::new(), premises: Vec::new(), conjuncts: Vec::new() };
        loop {
            let inner = match expr.shape() {
                Shape::Let { body, .. } => body,
                Shape::Quantified { quantifier, body, .. } if quantifier == own => body,
                _ if let Some((premises, conclusion)) = implication(&expr).filter(|_| asserted) => {
                    anatomy.premises.extend(premises);
                    conclusion
                }
                _ => break,
            };
            anatomy.shells.push(std::mem::replace(&mut expr, inner.unwrapped()));
        }
        flatten(&expr, &mut anatomy.conjuncts);
        Some(anatomy)
    }

    fn layers(&self, item: &Item) -> Option<Vec<Layer>> {
        let own = if item.kind()? == QueryKind::Assert { Quantifier::Forall } else { Quantifier::Exists };
        let (semantics, mut layers) = (item.semantics(), Vec::new());
        for shell in &self.shells {
            match shell.shape() {
                Shape::Let { name, value, .. } => {
                    layers.push(Layer::Let(fo_parser::name(name?.text()), semantics.argument(&value)?));
                }
                Shape::Quantified { binders, .. } => {
                    let (binders, guards) = semantics.binders(&binders)?;
                    layers.push(Layer::Bind(own, binders));
                    layers.extend((!guards.is_empty()).then(|| Layer::Guard(own, Formula::all(guards))));
                }
                _ => {
                    let premises =
                        implication(shell)?.0.iter().map(|it| semantics.formula(it)).collect::<Option<_>>()?;
                    layers.push(Layer::Premise(Formula::all(premises)));
                }
            }
        }
        Some(layers)
    }

    fn can_explain(&self, kind: QueryKind, verdict: &Verdict) -> bool {
        match (verdict, kind) {
            (Verdict::True, QueryKind::Assert) => !self.premises.is_empty(),
            (Verdict::True | Verdict::Unknown(_), _) | (Verdict::Contingent, QueryKind::Solve) => false,
            _ => self.conjuncts.len() > 1,
        }
    }
}

pub(super) fn find(item: &Item, answer: &Answer, limits: &Limits) -> Option<Blame> {
    let (kind, anatomy) = (item.kind()?, Anatomy::of(item)?);
    let layers = anatomy.can_explain(kind, &answer.verdict).then(|| anatomy.layers(item))??;
    let parts: Vec<Formula> = anatomy.conjuncts.iter().map(|it| item.semantics().formula(it)).collect::<Option<_>>()?;
    let oracle = Oracle::about(item.draft()?, limits);
    let some = |layers: &[Layer], chosen: &mut dyn Iterator<Item = usize>| {
        wrap(layers, Formula::all(chosen.map(|index| parts[index].clone()).collect()))
    };
    match (kind, &answer.verdict) {
        // `premise -> false` is how one says on purpose that a premise is impossible.
        (QueryKind::Assert, Verdict::True) if parts == [Formula::Bool(false)] => None,
        (QueryKind::Assert, Verdict::True) => {
            oracle.is_valid(wrap(&layers, Formula::Bool(false))).ok()?.then_some(Blame::Vacuous)
        }
        (QueryKind::Assert, _) => {
            let values = answer.counterexample.as_ref().map_or(Formula::Bool(true), |model| model.formula().clone());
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
