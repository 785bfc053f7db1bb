//! Solutions that are finitely many values: their count, and their rows as text.

use fo_core::{Formula, Model, Printer, Term};
use fo_engine::{Answer, Table, Verdict};
use serde::Serialize;

use crate::forms::shown_form;

/// A longer value pushes its own row to the right, and widens no column.
const WIDEST_COLUMN: usize = 48;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct TableView {
    count: String,
    columns: Vec<String>,
    rows: Vec<Vec<String>>,
    /// How many rows are left out.
    omitted: usize,
}

impl TableView {
    /// With the first `most_rows` rows.
    pub fn new(table: &Table, printer: &Printer, most_rows: usize) -> TableView {
        let row = |values: &Vec<Term>| values.iter().map(|value| printer.term(value)).collect();
        TableView {
            count: solution_count(table),
            columns: table.columns.iter().map(ToString::to_string).collect(),
            rows: table.rows.iter().take(most_rows).map(row).collect(),
            omitted: table.rows.len().saturating_sub(most_rows),
        }
    }
}

/// `92 solutions`.
pub fn solution_count(table: &Table) -> String {
    match table.rows.len() {
        1 => "1 solution".to_owned(),
        count => format!("{count} solutions"),
    }
}

/// How many solutions there are, if all are known.
pub fn count(answer: &Answer) -> Option<usize> {
    // An example gives each variable one value, so a form that says the same has no other solution.
    let is_the_example = |(form, example): (&Formula, &Model)| {
        let (stated, given) = (form.conjuncts(), example.formula().conjuncts());
        example.parts().is_empty() && stated.len() == given.len() && given.iter().all(|value| stated.contains(value))
    };
    match &answer.table {
        Some(table) => Some(table.rows.len()),
        None if answer.verdict == Verdict::False => Some(0),
        None => shown_form(answer).zip(answer.example.as_ref()).is_some_and(is_the_example).then_some(1),
    }
}

/// The table, unless the solved form says the same in one line, by giving the only solution, or by being a tautology.
pub fn several_solutions(answer: &Answer) -> Option<&Table> {
    let table = answer.table.as_ref().filter(|table| answer.verdict != Verdict::True || !has_only_truth_values(table));
    table.filter(|table| table.rows.len() > 1 || table.rows.len() == 1 && shown_form(answer).is_none())
}

/// Whether all the columns are propositions.
pub fn has_only_truth_values(table: &Table) -> bool {
    table.rows.first().is_some_and(|row| row.iter().all(|value| matches!(value, Term::Var(_))))
}

/// The solved form, unless it only lists the rows of a table that is shown.
pub fn form_beside_table(answer: &Answer) -> Option<&Formula> {
    let rows = several_solutions(answer).map(|table| table.rows.len());
    shown_form(answer).filter(|form| !matches!(form, Formula::Or(cases) if Some(cases.len()) == rows))
}

/// The names and the first `most_rows` rows in aligned columns, and then how many are left out.
pub fn table_text(table: &Table, printer: &Printer, most_rows: usize) -> String {
    let TableView { columns, rows, omitted, .. } = TableView::new(table, printer, most_rows);
    let width = |column: usize| {
        let lengths = rows.iter().chain([&columns]).map(|row| row[column].chars().count());
        lengths.filter(|length| *length <= WIDEST_COLUMN).max().unwrap_or(WIDEST_COLUMN)
    };
    let widths: Vec<usize> = (0..columns.len()).map(width).collect();
    let rule: Vec<String> = widths.iter().map(|width| "─".repeat(*width)).collect();
    let line = |cells: &Vec<String>| {
        let padded: Vec<String> = cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        padded.join("  ").trim_end().to_owned()
    };
    let more = (omitted > 0).then(|| format!("… and {omitted} more"));
    [&columns, &rule].into_iter().chain(&rows).map(line).chain(more).collect::<Vec<_>>().join("\n")
}
