//! The checkers. They read proofs and formulas, and call nothing that the searches call.

mod clauses;
mod diagram;
mod rules;

use crate::{Assignment, Node, Proof, Prop, Props, Signed};

pub(crate) fn proves(props: &Props, proof: &Proof, goal: Prop) -> bool {
    let root = Signed { prop: goal, holds: false };
    match proof {
        Proof::Tableau(tableau) => rules::tableau(props, tableau, &mut vec![root]),
        Proof::Sequent(sequent) => sequent.formulas == [root] && rules::sequent(props, sequent),
        Proof::Natural(proof) => proof.conclusion == goal && rules::deduction(props, proof, &mut Vec::new()),
        Proof::Hilbert(lines) => rules::hilbert(props, lines, goal),
        Proof::Resolution(lines) => clauses::resolution(props, lines, goal),
        Proof::Dpll(given, run) => clauses::dpll(props, given, run, goal, &mut Assignment::new()),
        Proof::Bdd(diagram) => diagram::valid(props, diagram, goal),
    }
}

/// The value that `prop` has whatever the unassigned atoms are, as far as its connectives show.
pub(crate) fn value(props: &Props, prop: Prop, assignment: &Assignment) -> Option<bool> {
    let of = |prop| value(props, prop, assignment);
    let not = |value: Option<bool>| value.map(|value| !value);
    let or = |a, b| match (a, b) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    };
    match props.node(prop) {
        Node::Bool(value) => Some(value),
        Node::Atom(_) => assignment.get(&prop).copied(),
        Node::Not(a) => not(of(a)),
        Node::And(a, b) => not(or(not(of(a)), not(of(b)))),
        Node::Or(a, b) => or(of(a), of(b)),
        Node::Implies(a, b) => or(not(of(a)), of(b)),
    }
}
