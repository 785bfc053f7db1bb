//! Checkers for the systems whose steps each match a rule.

use std::collections::BTreeSet;

use crate::{Deduction, HilbertLine, HilbertRule, NaturalRule, Node, Prop, Props, Sequent, Signed, Tableau};

/// Whether `added`, branch by branch, is what the rule for `principal` adds to `context`.
/// The rules of figure 3 (LK0) and figure 4 (tableaux) are the same table.
fn is_rule(props: &Props, principal: Signed, context: &[Signed], added: impl Fn(&[&[Signed]]) -> bool) -> bool {
    let (t, f) = (|prop| Signed { prop, holds: true }, |prop| Signed { prop, holds: false });
    let is_axiom = context.contains(&t(principal.prop)) && context.contains(&f(principal.prop)) && added(&[]);
    is_axiom
        || context.contains(&principal)
            && match (principal.holds, props.node(principal.prop)) {
                (true, Node::Bool(false)) | (false, Node::Bool(true)) => added(&[]),
                (true, Node::Not(a)) => added(&[&[f(a)]]),
                (false, Node::Not(a)) => added(&[&[t(a)]]),
                (true, Node::And(a, b)) => added(&[&[t(a), t(b)]]),
                (false, Node::And(a, b)) => added(&[&[f(a)], &[f(b)]]),
                (true, Node::Or(a, b)) => added(&[&[t(a)], &[t(b)]]),
                (false, Node::Or(a, b)) => added(&[&[f(a), f(b)]]),
                (true, Node::Implies(a, b)) => added(&[&[f(a)], &[t(b)]]),
                (false, Node::Implies(a, b)) => added(&[&[t(a), f(b)]]),
                (_, Node::Bool(_) | Node::Atom(_)) => false,
            }
}

pub(super) fn tableau(props: &Props, step: &Tableau, branch: &mut Vec<Signed>) -> bool {
    let matches = |rule: &[&[Signed]]| step.branches.iter().map(|(added, _)| &added[..]).eq(rule.iter().copied());
    is_rule(props, step.principal, branch, matches)
        && step.branches.iter().all(|(added, below)| {
            branch.extend(added);
            let closed = tableau(props, below, branch);
            branch.truncate(branch.len() - added.len());
            closed
        })
}

pub(super) fn sequent(props: &Props, proof: &Sequent) -> bool {
    let matches = |rule: &[&[Signed]]| {
        let context = proof.formulas.iter().filter(|formula| **formula != proof.principal);
        rule.len() == proof.premises.len()
            && rule.iter().zip(&proof.premises).all(|(added, premise)| {
                context.clone().chain(*added).collect::<BTreeSet<_>>() == premise.formulas.iter().collect()
            })
    };
    is_rule(props, proof.principal, &proof.formulas, matches)
        && proof.premises.iter().all(|premise| sequent(props, premise))
}

pub(super) fn deduction(props: &Props, proof: &Deduction, hypotheses: &mut Vec<Prop>) -> bool {
    use NaturalRule::*;
    let goal = proof.conclusion;
    let is = |prop, node| props.node(prop) == node;
    let premises: Vec<_> = proof.premises.iter().map(|(assumed, premise)| (*assumed, premise.conclusion)).collect();
    let follows = match (proof.rule, &premises[..]) {
        (Hypothesis, []) => hypotheses.contains(&goal),
        (TrueIntro, []) => is(goal, Node::Bool(true)),
        (FalseElim, &[(None, a)]) => is(a, Node::Bool(false)),
        (AndIntro, &[(None, a), (None, b)]) => is(goal, Node::And(a, b)),
        (AndElimLeft, &[(None, both)]) => matches!(props.node(both), Node::And(a, _) if a == goal),
        (AndElimRight, &[(None, both)]) => matches!(props.node(both), Node::And(_, b) if b == goal),
        (OrIntroLeft, &[(None, left)]) => matches!(props.node(goal), Node::Or(a, _) if a == left),
        (OrIntroRight, &[(None, right)]) => matches!(props.node(goal), Node::Or(_, b) if b == right),
        (OrElim, &[(None, either), (Some(a), first), (Some(b), second)]) => {
            is(either, Node::Or(a, b)) && first == goal && second == goal
        }
        (ImpliesIntro, &[(Some(a), b)]) => is(goal, Node::Implies(a, b)),
        (ImpliesElim, &[(None, a), (None, implication)]) => is(implication, Node::Implies(a, goal)),
        (NotIntro, &[(Some(a), absurd)]) => is(goal, Node::Not(a)) && is(absurd, Node::Bool(false)),
        (NotElim, &[(None, a), (None, negation)]) => is(negation, Node::Not(a)),
        (DoubleNegationElim, &[(None, twice)]) => {
            matches!(props.node(twice), Node::Not(once) if is(once, Node::Not(goal)))
        }
        _ => false,
    };
    follows
        && proof.premises.iter().all(|(assumed, premise)| {
            let before = hypotheses.len();
            hypotheses.extend(assumed);
            let sound = deduction(props, premise, hypotheses);
            hypotheses.truncate(before);
            sound
        })
}

pub(super) fn hilbert(props: &Props, lines: &[HilbertLine], goal: Prop) -> bool {
    let follows = |(position, line): (usize, &HilbertLine)| match line.rule {
        HilbertRule::ModusPonens(minor, major) => {
            minor.max(major) < position
                && props.node(lines[major].formula) == Node::Implies(lines[minor].formula, line.formula)
        }
        axiom => is_axiom(props, axiom, line.formula) == Some(true),
    };
    lines.iter().enumerate().all(follows) && lines.last().is_some_and(|last| spells(props, last.formula, goal))
}

fn arrow(props: &Props, prop: Prop) -> Option<(Prop, Prop)> {
    if let Node::Implies(a, b) = props.node(prop) { Some((a, b)) } else { None }
}

/// The `A` of `A -> false`.
fn denied(props: &Props, prop: Prop) -> Option<Prop> {
    arrow(props, prop).filter(|(_, b)| props.node(*b) == Node::Bool(false)).map(|(a, _)| a)
}

fn is_axiom(props: &Props, axiom: HilbertRule, formula: Prop) -> Option<bool> {
    let (left, right) = arrow(props, formula)?;
    Some(match axiom {
        HilbertRule::K => arrow(props, right)?.1 == left,
        HilbertRule::C => denied(props, denied(props, left)?)? == right,
        HilbertRule::S => {
            let (a, rest) = arrow(props, left)?;
            let (b, c) = arrow(props, rest)?;
            let (first, second) = arrow(props, right)?;
            arrow(props, first)? == (a, b) && arrow(props, second)? == (a, c)
        }
        HilbertRule::ModusPonens(..) => false,
    })
}

/// Whether `written` is `meant` with its abbreviations spelt out.
fn spells(props: &Props, written: Prop, meant: Prop) -> bool {
    let is = |written: Option<Prop>, meant| written.is_some_and(|written| spells(props, written, meant));
    let sides = arrow(props, written);
    match props.node(meant) {
        Node::Bool(false) | Node::Atom(_) => written == meant,
        Node::Bool(true) => denied(props, written).is_some_and(|a| props.node(a) == Node::Bool(false)),
        Node::Not(a) => is(denied(props, written), a),
        Node::Implies(a, b) => sides.is_some_and(|(x, y)| is(Some(x), a) && is(Some(y), b)),
        Node::Or(a, b) => sides.is_some_and(|(x, y)| is(denied(props, x), a) && is(Some(y), b)),
        Node::And(a, b) => (denied(props, written).and_then(|inner| arrow(props, inner)))
            .is_some_and(|(x, y)| is(Some(x), a) && is(denied(props, y), b)),
    }
}
