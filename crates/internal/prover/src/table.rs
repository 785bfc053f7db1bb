//! Truth tables (section 2 of the notes).

use rustc_hash::FxHashMap;

use crate::limits::{MOST_TABLE_ATOMS, MOST_TABLE_COLUMNS, Obstacle};
use crate::props::{Assignment, Node, Prop, Props};

#[derive(Clone, Debug)]
pub struct TruthTable {
    /// The atoms, then each other subformula of the premises and the conclusion, after its parts.
    pub columns: Vec<Prop>,
    /// How many of the columns are atoms.
    pub atoms: usize,
    /// One for each assignment, counting up from all false.
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub values: Vec<bool>,
    /// Every premise is true in it, and the conclusion false.
    pub falsifies: bool,
}

impl TruthTable {
    /// The first row that falsifies the goal.
    pub(crate) fn counterexample(&self) -> Option<Assignment> {
        let row = self.rows.iter().find(|row| row.falsifies)?;
        Some(self.columns.iter().copied().zip(row.values.iter().copied()).take(self.atoms).collect())
    }
}

/// The atoms of `goal`, and the other formulas that get a column. A constant gets one only as a premise or the conclusion.
pub(crate) fn headings(props: &Props, goal: Prop) -> (Vec<Prop>, Vec<Prop>) {
    let roots: Vec<Prop> = props.denial(goal).iter().map(|claim| claim.prop).collect();
    let shown = |prop: &Prop| !matches!(props.node(*prop), Node::Bool(_)) || roots.contains(prop);
    props.subformulas(&roots).into_iter().filter(shown).partition(|prop| matches!(props.node(*prop), Node::Atom(_)))
}

pub(crate) fn of(props: &Props, goal: Prop) -> Result<TruthTable, Obstacle> {
    let (atoms, compounds) = headings(props, goal);
    let columns = [atoms.as_slice(), &compounds].concat();
    if atoms.len() > MOST_TABLE_ATOMS {
        return Err(Obstacle::TableAtoms(atoms.len()));
    }
    if columns.len() > MOST_TABLE_COLUMNS {
        return Err(Obstacle::TableColumns(columns.len()));
    }
    let row = |number: usize| {
        let mut known = atoms.iter().rev().enumerate().map(|(bit, atom)| (*atom, number >> bit & 1 == 1)).collect();
        let values = columns.iter().map(|column| evaluate(props, *column, &mut known)).collect();
        Row { values, falsifies: !evaluate(props, goal, &mut known) }
    };
    Ok(TruthTable { rows: (0..1 << atoms.len()).map(row).collect(), atoms: atoms.len(), columns })
}

fn evaluate(props: &Props, prop: Prop, known: &mut FxHashMap<Prop, bool>) -> bool {
    if let Some(value) = known.get(&prop) {
        return *value;
    }
    let value = match props.node(prop) {
        Node::Bool(value) => value,
        Node::Atom(_) => unreachable!("a row gives each atom a value"),
        Node::Not(a) => !evaluate(props, a, known),
        Node::And(a, b) => evaluate(props, a, known) && evaluate(props, b, known),
        Node::Or(a, b) => evaluate(props, a, known) || evaluate(props, b, known),
        Node::Implies(a, b) => !evaluate(props, a, known) || evaluate(props, b, known),
    };
    known.insert(prop, value);
    value
}
