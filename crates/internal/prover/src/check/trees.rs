//! The checkers for tableaux and sequents. Each gives the fate that it finds, or `None` at a wrong step.

use std::collections::BTreeSet;

use super::truth::value;
use crate::props::{Assignment, Leaf, Node, Prop, Props, Quantified, Signed};
use crate::sequent::Inference;
use crate::tableau::{Fate, Tableau};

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

/// The fate of a step from those of its branches. Only after an open one may a branch be left unexplored.
pub(super) fn joined(branches: impl Iterator<Item = Option<Fate>>) -> Option<Fate> {
    let mut fate = Fate::Closed;
    for branch in branches {
        match (fate, branch?) {
            (Fate::Closed, Fate::Unexplored) => return None,
            (_, Fate::Open) => fate = Fate::Open,
            _ => {}
        }
    }
    Some(fate)
}

pub(super) struct Trees<'a> {
    pub props: &'a Props,
    /// The values that an open branch is said to give.
    pub values: &'a Assignment,
}

impl Trees<'_> {
    /// Whether no rule applies to `claim`, and the values make it right.
    fn is_settled(&self, claim: &Signed) -> bool {
        matches!(self.props.node(claim.prop), Node::Bool(_) | Node::Atom(_))
            && value(self.props, claim.prop, self.values) == Some(claim.holds)
    }

    /// `branch` has the claims above `step`, and `expanded` those of them that a rule has been applied to.
    pub fn tableau(&self, step: &Tableau, branch: &mut Vec<Signed>, expanded: &mut Vec<Signed>) -> Option<Fate> {
        match (step.fate, &step.branches[..]) {
            (Fate::Unexplored, []) => return Some(Fate::Unexplored),
            (Fate::Open, []) => {
                return branch.iter().all(|it| self.is_settled(it) || expanded.contains(it)).then_some(Fate::Open);
            }
            _ => {}
        }
        let matches = |rule: &[&[Signed]]| step.branches.iter().map(|(added, _)| &added[..]).eq(rule.iter().copied());
        is_rule(self.props, step.principal, branch, matches).then_some(())?;
        expanded.push(step.principal);
        let fate = joined(step.branches.iter().map(|(added, below)| {
            branch.extend(added);
            let fate = self.tableau(below, branch, expanded);
            branch.truncate(branch.len() - added.len());
            fate
        }));
        expanded.pop();
        fate.filter(|fate| *fate == step.fate)
    }

    pub fn sequent(&self, step: &Inference) -> Option<Fate> {
        let follows = match (step.fate, &step.premises[..], self.props.quantified(step.principal.prop)) {
            (Fate::Unexplored, [], _) => return Some(Fate::Unexplored),
            (Fate::Open, [], _) => return step.formulas.iter().all(|it| self.is_settled(it)).then_some(Fate::Open),
            (_, [premise], Some(quantified)) => self.quantifier_rule(step, premise, quantified) == Some(true),
            _ => is_rule(self.props, step.principal, &step.formulas, |rule| {
                rule.len() == step.premises.len()
                    && rule.iter().zip(&step.premises).all(|(added, premise)| replaces(step, premise, added))
            }),
        };
        follows.then_some(())?;
        joined(step.premises.iter().map(|premise| self.sequent(premise))).filter(|fate| *fate == step.fate)
    }

    /// The four rules of section 5.3. On the way to an open sequent, a step must also lose nothing.
    fn quantifier_rule(&self, step: &Inference, premise: &Inference, quantified: Quantified) -> Option<bool> {
        let (principal, witness) = (step.principal, step.witness?);
        let instance_by = |fits: &dyn Fn(Prop) -> bool| {
            let is_instance = |it: &&Signed| self.matches(quantified.body, it.prop, Some(quantified.variable), fits);
            premise.formulas.iter().filter(|it| it.holds == principal.holds).find(is_instance).copied()
        };
        let instance = instance_by(&|it| it == witness)?;
        let keeps = replaces(step, premise, &[instance, principal]);
        let is_allowed = if quantified.universal == principal.holds {
            let has = |constant| instance_by(&|it| self.props.node(it) == Node::Bool(constant)).is_some();
            let is_closed = self.occurs_nowhere(witness, &|it| matches!(self.props.leaf(it), Some(Leaf::Bound(..))));
            is_closed && (step.fate == Fate::Closed || keeps || has(true) && has(false))
        } else {
            matches!(self.props.leaf(witness), Some(Leaf::Atom(_)))
                && step.formulas.iter().all(|formula| self.occurs_nowhere(formula.prop, &|it| it == witness))
        };
        Some(is_allowed && step.formulas.contains(&principal) && (keeps || replaces(step, premise, &[instance])))
    }

    /// Whether no free atom or variable of `prop` is `unwanted`.
    fn occurs_nowhere(&self, prop: Prop, unwanted: &dyn Fn(Prop) -> bool) -> bool {
        match (self.props.node(prop), self.props.quantified(prop)) {
            (_, Some(inner)) => self.occurs_nowhere(inner.body, &|it| it != inner.variable && unwanted(it)),
            (Node::Bool(_) | Node::Atom(_), _) => !unwanted(prop),
            (Node::Not(a), _) => self.occurs_nowhere(a, unwanted),
            (Node::And(a, b) | Node::Or(a, b) | Node::Implies(a, b), _) => {
                self.occurs_nowhere(a, unwanted) && self.occurs_nowhere(b, unwanted)
            }
        }
    }

    /// Whether `instance` is `body` with a formula that `fits` wherever `variable` is free.
    fn matches(&self, body: Prop, instance: Prop, variable: Option<Prop>, fits: &dyn Fn(Prop) -> bool) -> bool {
        let part = |body, instance| self.matches(body, instance, variable, fits);
        match (self.props.node(body), self.props.node(instance)) {
            _ if Some(body) == variable => fits(instance),
            _ if let Some((outer, inner)) = self.props.quantified(body).zip(self.props.quantified(instance)) => {
                (outer.universal, outer.variable) == (inner.universal, inner.variable)
                    && self.matches(outer.body, inner.body, variable.filter(|it| *it != outer.variable), fits)
            }
            (Node::Not(a), Node::Not(x)) => part(a, x),
            (Node::And(a, b), Node::And(x, y))
            | (Node::Or(a, b), Node::Or(x, y))
            | (Node::Implies(a, b), Node::Implies(x, y)) => part(a, x) && part(b, y),
            _ => body == instance,
        }
    }
}

/// Whether `premise` is the sequent of `step` with `added` in place of its principal formula.
fn replaces(step: &Inference, premise: &Inference, added: &[Signed]) -> bool {
    let context = step.formulas.iter().filter(|formula| **formula != step.principal);
    context.chain(added).collect::<BTreeSet<_>>() == premise.formulas.iter().collect()
}
