//! Solutions that are all plain values.

use fo_core::{Formula, Name, Term};

use super::atom::definition;
use super::text::Junction;
use crate::Table;

fn is_plain(term: &Term) -> bool {
    !matches!(term, Term::Var(_)) && term.children().into_iter().all(is_plain)
}

/// The table of two or more cases, each of which gives the same variables values without variables.
pub(crate) fn of(cases: &Formula) -> Option<Table> {
    let Formula::Or(cases) = cases else { return None };
    fn row(case: &Formula) -> Option<Vec<(&Name, &Term)>> {
        Junction::And
            .parts(case)
            .into_iter()
            .map(|part| definition(part).filter(|(_, value)| is_plain(value)))
            .collect()
    }
    let first = row(cases.first()?)?;
    let columns: Vec<Name> = first.iter().map(|(name, _)| (*name).clone()).collect();
    let values = |case: &Formula| {
        let entries = row(case).filter(|entries| entries.len() == columns.len())?;
        let value = |column: &Name| entries.iter().find(|(name, _)| *name == column).map(|(_, value)| (*value).clone());
        columns.iter().map(value).collect::<Option<Vec<Term>>>()
    };
    let rows = cases.iter().map(values).collect::<Option<_>>()?;
    Some(Table { columns, rows })
}
