//! How a reader adds a theory: a dense order in which every rational has a name, as in `x < 3`.
//!
//! It is flexible. That alone gives it the 6 rules, both by itself and with trees around it.

use fo_decomposer::{Atom, Extension, Flexible, Linear, Order, Procedure, Theory, Title, Variable, explain_in};

use crate::agreement::{MIXED, agrees_with_the_solver};
use crate::common::{limits, query};
use crate::random::Fragment;

struct OrderWithConstants;

impl Theory for OrderWithConstants {
    fn title(&self) -> Title {
        Title { name: "dense order with constants", section: "3.2.4" }
    }

    /// Each side is a variable or a number.
    fn admits(&self, atom: &Atom) -> bool {
        let is_simple = |side: &Linear| side.as_variable().is_some() || side.as_constant().is_some();
        *atom == Atom::False || sides(atom).is_some_and(|(left, right)| is_simple(&left) && is_simple(&right))
    }
}

impl Flexible for OrderWithConstants {
    /// Each equation replaces its greater variable by the other side, everywhere else.
    fn format(&self, atoms: &[Atom], order: &Order) -> Option<Vec<Atom>> {
        let mut atoms = atoms.to_vec();
        for position in 0..atoms.len() {
            let difference = atoms[position].difference()?;
            if let Some(leader) = order.greatest(difference.variables())
                && !atoms[position].is_relation()
            {
                let value = difference.solved_for(leader);
                atoms = atoms.iter().map(|atom| substituted(atom, leader, &value)).collect();
                atoms[position] = Atom::equation(leader.clone().into(), value);
            }
        }
        evaluated(atoms)
    }

    /// The order is total.
    fn alternatives(&self, relation: &Atom) -> Vec<Atom> {
        let Some((left, right)) = sides(relation) else { return Vec::new() };
        vec![Atom::Less(right.clone(), left.clone()), Atom::equation(left, right)]
    }

    /// It is dense and has no ends, so each lower bound only has to be below each upper bound.
    fn project(&self, variable: &Variable, relations: &[Atom]) -> Option<Vec<Atom>> {
        let (mut lower, mut upper, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for (left, right) in relations.iter().filter_map(sides) {
            match (left.as_variable() == Some(variable), right.as_variable() == Some(variable)) {
                (true, _) => upper.push(right),
                (_, true) => lower.push(left),
                _ => others.push(Atom::Less(left, right)),
            }
        }
        others.extend(lower.iter().flat_map(|low| upper.iter().map(|high| Atom::Less(low.clone(), high.clone()))));
        evaluated(others)
    }
}

fn sides(atom: &Atom) -> Option<(Linear, Linear)> {
    match atom {
        Atom::Equal(x, y) => Some((x.clone().into(), y.clone().into())),
        Atom::Equation(left, right) | Atom::Less(left, right) => Some((left.clone(), right.clone())),
        _ => None,
    }
}

fn substituted(atom: &Atom, variable: &Variable, value: &Linear) -> Atom {
    let Some((left, right)) = sides(atom) else { return atom.clone() };
    let (left, right) = (left.substituted(variable, value), right.substituted(variable, value));
    if atom.is_relation() { Atom::Less(left, right) } else { Atom::equation(left, right) }
}

/// Without atoms such as `1 < 2`, and `None` if there is one such as `x < x`.
fn evaluated(mut atoms: Vec<Atom>) -> Option<Vec<Atom>> {
    atoms.retain(|atom| atom.truth() != Some(true));
    atoms.iter().all(|atom| atom.truth().is_none()).then_some(atoms)
}

const WITH_TREES: Extension<OrderWithConstants> =
    Extension { base: OrderWithConstants, title: Title { name: "trees over an order with constants", section: "4.2" } };

#[test]
fn its_extension_into_trees_agrees_with_the_solver() {
    let atoms = &["_ = _", "_ = #", "_ = f(_)", "_ = g(_, #)", "_ < _", "_ < #", "# <= _", "num(_)"];
    agrees_with_the_solver(Procedure::Six(&WITH_TREES), &Fragment { atoms, sorts: MIXED });
}

#[test]
fn it_works_alone_and_refuses_sums() {
    let run = |text| explain_in(&query(text), Procedure::Six(&OrderWithConstants), &limits());
    let derivation = run("var x: num; solve exists y. 1 < y < x;").unwrap();
    assert_eq!(derivation.result.unwrap().to_string(), "1 < x");
    assert_eq!(
        run("solve exists y. y + 1 < 2;").unwrap_err().to_string(),
        "The query does not fit: y + 1 < 2 is outside the theory of dense order with constants. \
         `--rules 6` covers the query."
    );
}
