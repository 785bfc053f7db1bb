//! A truth table. Wide headings get short names, and columns that still do not fit go on in another table.

use std::fmt::Write;

use super::WIDTH;
use super::legend::Legend;
use crate::markup::{Flow, Row};
use crate::proof::view::TruthTable;

/// The space around a column, the width of a value, and that of the mark of a falsifying row, in points.
const PADDING: f64 = 8.5;
const VALUE: f64 = 8.5;
const MARK: f64 = 18.0;

/// A heading that is narrower than this gains nothing from a name.
const NAME: f64 = 24.0;

pub(super) fn truth_table(table: &TruthTable) -> String {
    let mut legend = Legend::default();
    let headings = headings(table, &mut legend);
    let width = |column: usize| PADDING + headings[column].width.max(VALUE);
    let atoms: Vec<usize> = (0..table.atoms).collect();
    let mut groups = vec![atoms.clone()];
    for column in table.atoms..headings.len() {
        let used: f64 = groups[groups.len() - 1].iter().map(|column| width(*column)).sum();
        if used + width(column) + MARK > WIDTH {
            groups.push(atoms.clone());
        }
        groups.last_mut().into_iter().for_each(|group| group.push(column));
    }
    let tables: String = groups.iter().map(|columns| written(table, &headings, columns)).collect();
    let key =
        if table.premises.is_empty() { "" } else { "The premises and the conclusion have their values in bold.\n\n" };
    format!("{key}{}{tables}", legend.written())
}

/// The widest formulas give way to names, until all fit side by side.
fn headings<'a>(table: &'a TruthTable, legend: &mut Legend<'a>) -> Vec<Row> {
    let formulas: Vec<Row> = table.columns.iter().map(|column| Flow::math(column).row()).collect();
    let mut widths: Vec<f64> = formulas.iter().map(|formula| formula.width).filter(|width| *width > NAME).collect();
    widths.sort_by(f64::total_cmp);
    let mut total: f64 = MARK + formulas.iter().map(|formula| PADDING + formula.width.max(VALUE)).sum::<f64>();
    let mut too_wide = f64::INFINITY;
    while let Some(widest) = widths.pop().filter(|_| total > WIDTH) {
        total -= widest - NAME;
        too_wide = widest;
    }
    let heading =
        |(formula, column): (Row, &'a String)| if formula.width < too_wide { formula } else { legend.name(column) };
    formulas.into_iter().zip(&table.columns).map(heading).collect()
}

fn written(table: &TruthTable, headings: &[Row], columns: &[usize]) -> String {
    let alignment = |column: &usize| if column + 1 == table.atoms { "c|" } else { "c" };
    let alignments: String = columns.iter().map(alignment).collect();
    // A heading that is wider than its values lines up with them in LaTeX's first run.
    let heading =
        |Row { latex, width }: &Row| format!("\\hbox to {:.1}pt{{\\hfil {latex}\\hfil}} & ", width.max(VALUE));
    let head: String = columns.iter().map(|column| heading(&headings[*column])).collect();
    let mut text = format!(
        "{{\\tabcolsep=4pt\\extrarowheight=1pt\n\\begin{{longtable}}[l]{{{alignments}c}}\n{head}\\\\\\hline\\endhead\n"
    );
    for row in &table.rows {
        let cell = |column: &usize| {
            let value = if row.values[*column] { "T" } else { "F" };
            let is_claim = *column == table.conclusion || table.premises.contains(column);
            if is_claim { format!("\\textbf{{{value}}} & ") } else { format!("{value} & ") }
        };
        let (shade, mark) = if row.falsifies { ("\\rowcolor[gray]{.88}", "$\\blacktriangleleft$") } else { ("", "") };
        _ = writeln!(text, "{shade}{}{mark}\\\\", columns.iter().map(cell).collect::<String>());
    }
    text + "\\end{longtable}}\n"
}
