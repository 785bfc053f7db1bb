//! Checkers for refutations of clauses.

use super::value;
use crate::{Assignment, Clause, Dpll, Literal, Prop, Props, Resolvent};

/// Whether the negation of `goal` implies `clause`: making the clause false makes the goal true.
fn is_given(props: &Props, clause: &Clause, goal: Prop) -> bool {
    value(props, goal, &clause.iter().map(|literal| (literal.prop, !literal.holds)).collect()) == Some(true)
}

pub(super) fn resolution(props: &Props, lines: &[Resolvent], goal: Prop) -> bool {
    let follows = |(position, line): (usize, &Resolvent)| match line.from {
        None => is_given(props, &line.clause, goal),
        Some((prop, positive, negative)) => {
            let without = |parent: usize, holds| {
                let mut clause = lines[..position].get(parent)?.clause.clone();
                clause.remove(&Literal { prop, holds }).then_some(clause)
            };
            without(positive, true).zip(without(negative, false)).is_some_and(|(a, b)| &a | &b == line.clause)
        }
    };
    lines.iter().enumerate().all(follows) && lines.last().is_some_and(|last| last.clause.is_empty())
}

pub(super) fn dpll(props: &Props, clauses: &[Clause], run: &Dpll, goal: Prop, values: &mut Assignment) -> bool {
    let is_false_but_for = |clause: usize, spared: Option<&Literal>, values: &Assignment| {
        clauses.get(clause).is_some_and(|clause| {
            let mut others = clause.iter().filter(|literal| Some(*literal) != spared);
            others.all(|literal| values.get(&literal.prop) == Some(&!literal.holds)) && is_given(props, clause, goal)
        })
    };
    let with = |atom: Prop, holds: bool, rest: &Dpll, values: &mut Assignment| {
        let refuted = values.insert(atom, holds).is_none() && dpll(props, clauses, rest, goal, values);
        values.remove(&atom);
        refuted
    };
    match run {
        Dpll::Conflict(clause) => is_false_but_for(*clause, None, values),
        Dpll::Unit(literal, clause, rest) => {
            is_false_but_for(*clause, Some(literal), values) && with(literal.prop, literal.holds, rest, values)
        }
        Dpll::Split(atom, branches) => {
            with(*atom, true, &branches[0], values) && with(*atom, false, &branches[1], values)
        }
    }
}
