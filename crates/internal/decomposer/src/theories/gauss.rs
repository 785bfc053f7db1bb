//! Solving equations by substitution. The thesis lists the rules three times: for variables (2.2.3.2, 3.2.4.6),
//! for sums (2.2.3.10) and for sums beside inequalities (4.3.2.2). The last set includes the others.

use crate::budget;
use crate::syntax::{Atom, Linear, Order, Variable};

/// Solves each equation for its greatest variable, and replaces that variable everywhere else.
pub fn solve(atoms: &[Atom], order: &Order) -> Option<Vec<Atom>> {
    let mut atoms = atoms.to_vec();
    for position in 0..atoms.len() {
        let Some(difference) = atoms[position].difference().filter(|_| !atoms[position].is_relation()) else {
            continue;
        };
        let Some(leader) = order.greatest(difference.variables()) else { continue };
        budget::check().ok()?;
        let value = difference.solved_for(leader);
        atoms.iter_mut().for_each(|atom| substitute(atom, leader, &value));
        atoms[position] = Atom::equation(leader.clone().into(), value);
    }
    without_constant_atoms(atoms)
}

fn substitute(atom: &mut Atom, variable: &Variable, value: &Linear) {
    fo_budget::count(1);
    if !atom.mentions(variable) {
        return;
    }
    let replaced = |side: &Linear| side.substituted(variable, value);
    *atom = match &*atom {
        Atom::Equal(x, y) => Atom::equation(replaced(&x.clone().into()), replaced(&y.clone().into())),
        Atom::Equation(left, right) => Atom::equation(replaced(left), replaced(right)),
        Atom::Less(left, right) => Atom::negative(&replaced(&left.minus(right))),
        _ => return,
    };
}

/// Drops atoms such as `x = x` and `0 < 1`. With one such as `0 = 1`, the conjunction is false.
pub fn without_constant_atoms(atoms: Vec<Atom>) -> Option<Vec<Atom>> {
    let mut kept = Vec::new();
    for atom in atoms {
        match atom.truth() {
            Some(true) => {}
            Some(false) => return None,
            None => kept.push(atom),
        }
    }
    Some(kept)
}
