//! The values of formulas, and the checker for truth tables.

use std::collections::BTreeSet;

use crate::props::{Assignment, Node, Prop, Props};
use crate::table::TruthTable;
use crate::tableau::Fate;

/// The value that `prop` has whatever the unassigned atoms are, as far as its connectives show.
pub(super) fn value(props: &Props, prop: Prop, assignment: &Assignment) -> Option<bool> {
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

pub(super) fn table(props: &Props, table: &TruthTable, goal: Prop) -> Option<Fate> {
    let mut seen = BTreeSet::new();
    for row in &table.rows {
        let cells = table.columns.iter().copied().zip(row.values.iter().copied());
        let values: Assignment = cells.clone().take(table.atoms).collect();
        let is_right = row.values.len() == table.columns.len()
            && cells.into_iter().all(|(column, cell)| value(props, column, &values) == Some(cell))
            && value(props, goal, &values) == Some(!row.falsifies);
        (is_right && seen.insert(values)).then_some(())?;
    }
    let fate = if table.rows.iter().any(|row| row.falsifies) { Fate::Open } else { Fate::Closed };
    (seen.len() == 1 << table.atoms).then_some(fate)
}
