//! Solutions that are plain values, as rows of text.

use fo_core::{Printer, Term};
use fo_engine::Table;
use serde::Serialize;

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

/// `92 solutions`. A table has two or more.
pub fn solution_count(table: &Table) -> String {
    format!("{} solutions", table.rows.len())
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
