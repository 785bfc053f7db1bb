//! Solutions as rows of values.

use std::cmp::Ordering;

use fo_core::{Formula, Name, Relation, Term};
use serde::{Deserialize, Serialize};

/// Solutions as rows of values without variables. Each is there once.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table {
    pub columns: Vec<Name>,
    /// The value of a proposition is the name `true` or `false`, which no variable can have.
    pub rows: Vec<Vec<Term>>,
}

impl Table {
    pub fn new(columns: Vec<Name>, rows: Vec<Vec<Term>>) -> Table {
        Table { columns, rows }
    }

    pub fn sorted(columns: Vec<Name>, mut rows: Vec<Vec<Term>>) -> Table {
        rows.sort_by(|left, right| order_values(left, right));
        Table { columns, rows }
    }

    pub fn truth_value(truth: bool) -> Term {
        Term::Var(Name::new_static(if truth { "true" } else { "false" }))
    }

    /// Each row as a formula like an example: `x = 1 & p & ~q`.
    pub fn solutions(&self) -> impl Iterator<Item = Formula> {
        let statement = |(column, value): (&Name, &Term)| match value {
            Term::Var(_) if *value == Table::truth_value(true) => Formula::Prop(column.clone()),
            Term::Var(_) => !Formula::Prop(column.clone()),
            _ => Formula::compare(Term::Var(column.clone()), Relation::Eq, value.clone()),
        };
        self.rows.iter().map(move |row| Formula::all(self.columns.iter().zip(row).map(statement).collect()))
    }
}

/// By the first values that differ. Numbers come first, in their order, and then small trees.
pub fn order_values<'a>(
    left: impl IntoIterator<Item = &'a Term>,
    right: impl IntoIterator<Item = &'a Term>,
) -> Ordering {
    left.into_iter().zip(right).map(|(a, b)| order(a, b)).find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}

fn order(left: &Term, right: &Term) -> Ordering {
    match (left, right) {
        (Term::Number(left), Term::Number(right)) => left.cmp(right),
        (Term::Number(_), _) => Ordering::Less,
        (_, Term::Number(_)) => Ordering::Greater,
        _ => {
            let (ours, theirs) = (left.children(), right.children());
            let by_root = || root_name(left).cmp(&root_name(right));
            ours.len().cmp(&theirs.len()).then_with(by_root).then_with(|| order_values(ours, theirs))
        }
    }
}

fn root_name(term: &Term) -> Option<&Name> {
    if let Term::Apply(name, _) | Term::Var(name) = term { Some(name) } else { None }
}
