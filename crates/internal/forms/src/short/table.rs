//! Solutions that are all plain values.

use fo_core::{Formula, Name, Term};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::atom::definition;
use super::text::Junction;
use fo_basis::Table;
use fo_basis::present::equations;
use fo_basis::question::Question;

fn is_plain(term: &Term) -> bool {
    !matches!(term, Term::Var(_)) && term.children().into_iter().all(is_plain)
}

/// Whether the formula only gives each of these variables a value. It may name parts of them.
pub(super) fn states_values(formula: &Formula, variables: &[Name]) -> bool {
    let (binders, parts) = equations(formula);
    let is_value = |part: &Formula| match part {
        Formula::Prop(_) => true,
        Formula::Not(inner) => matches!(**inner, Formula::Prop(_)),
        _ => definition(part).is_some_and(|(_, value)| is_plain(value) || !binders.is_empty()),
    };
    parts.len() == variables.len() + binders.len() && parts.iter().all(is_value)
}

/// The table of a list of cases in which each gives all the free variables of a question a plain value, and no more.
/// Where a sort is declared there is none, since a case may lie outside it.
pub fn of_cases(question: &Question, cases: &Formula) -> Option<Table> {
    let table = of_list(&Junction::Or.parts(cases)).filter(|_| question.domain == Formula::Bool(true))?;
    (table.columns.len() == question.free.len()).then_some(table)
}

/// The table of two or more cases, each of which gives the same variables values without variables.
pub(super) fn of(cases: &Formula) -> Option<Table> {
    let Formula::Or(cases) = cases else { return None };
    of_list(&cases.iter().collect::<Vec<_>>())
}

fn of_list(cases: &[&Formula]) -> Option<Table> {
    fn row(case: &Formula) -> Option<Vec<(&Name, &Term)>> {
        Junction::And
            .parts(case)
            .into_iter()
            .map(|part| definition(part).filter(|(_, value)| is_plain(value)))
            .collect()
    }
    let first = row(cases.first()?)?;
    let columns: Vec<Name> = first.iter().map(|(name, _)| (*name).clone()).collect();
    let values = |case: &&Formula| {
        let entries = row(case).filter(|entries| entries.len() == columns.len())?;
        let value = |column: &Name| entries.iter().find(|(name, _)| *name == column).map(|(_, value)| (*value).clone());
        columns.iter().map(value).collect::<Option<Vec<Term>>>()
    };
    let rows: IndexSet<Vec<Term>, FxBuildHasher> = cases.iter().map(values).collect::<Option<_>>()?;
    Some(Table::new(columns, rows.into_iter().collect()))
}
