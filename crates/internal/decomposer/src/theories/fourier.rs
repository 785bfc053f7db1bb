//! Strict inequalities in a dense order without ends (properties 3.2.4.1 and 3.2.4.2, and again in 4.3.2.2).

use std::collections::HashMap;

use fo_core::Rational;

use super::gauss;
use crate::budget;
use crate::syntax::{Atom, Linear, Order, Variable, variables_of};

/// Past this many inequalities, [`format`] stops looking for a contradiction.
const MOST_COMPARED: usize = 100;

/// Solves the equations, and finds contradictions among the inequalities, such as the cycle `x < y & y < x`.
pub fn format(atoms: &[Atom], order: &Order) -> Option<Vec<Atom>> {
    let atoms = tightest(gauss::solve(atoms, order)?);
    let mut relations: Vec<Atom> = atoms.iter().filter(|atom| atom.is_relation()).cloned().collect();
    // A contradiction that is missed here comes out when its variables are eliminated.
    while (2..=MOST_COMPARED).contains(&relations.len()) {
        relations = eliminate(variables_of(&relations)[0], &relations)?;
    }
    Some(atoms)
}

/// The order is total, so `¬(s < t)` is `t < s ∨ s = t`.
pub fn alternatives(relation: &Atom) -> Vec<Atom> {
    let Atom::Less(left, right) = relation else { return Vec::new() };
    let (named, other) = if left.as_constant().is_some() { (right, left) } else { (left, right) };
    vec![Atom::Less(right.clone(), left.clone()), Atom::equation(named.clone(), other.clone())]
}

/// The order is dense and has no ends, so `variable` has a value if each lower bound is below each upper bound.
pub fn eliminate(variable: &Variable, relations: &[Atom]) -> Option<Vec<Atom>> {
    let (mut lower, mut upper, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for relation in relations {
        let difference = relation.difference().unwrap_or_default();
        match difference.coefficient(variable) {
            coefficient if coefficient.is_negative() => lower.push(difference.solved_for(variable)),
            coefficient if coefficient.is_positive() => upper.push(difference.solved_for(variable)),
            _ => others.push(relation.clone()),
        }
    }
    budget::check_size(lower.len() * upper.len()).ok()?;
    others.extend(lower.iter().flat_map(|low| upper.iter().map(|high| Atom::negative(&low.minus(high)))));
    gauss::without_constant_atoms(others).map(tightest)
}

/// Of inequalities that differ only in their constant, such as `x < 1` and `x < 2`, keeps the strongest.
fn tightest(atoms: Vec<Atom>) -> Vec<Atom> {
    let mut kept: Vec<Atom> = Vec::new();
    let mut strongest: HashMap<Vec<(Variable, Rational)>, (usize, Rational)> = HashMap::new();
    for atom in atoms {
        let Atom::Less(left, right) = &atom else {
            kept.push(atom);
            continue;
        };
        let difference = left.minus(right).primitive();
        let atom = if share_a_variable(left, right) { Atom::negative(&difference) } else { atom };
        let mut direction = difference.summands().to_vec();
        direction.sort();
        let (position, constant) = strongest.entry(direction).or_insert((kept.len(), difference.constant().clone()));
        if *position == kept.len() {
            kept.push(atom);
        } else if difference.constant() > constant {
            (kept[*position], *constant) = (atom, difference.constant().clone());
        }
    }
    kept
}

fn share_a_variable(left: &Linear, right: &Linear) -> bool {
    left.variables().any(|variable| !right.coefficient(variable).is_zero())
}
