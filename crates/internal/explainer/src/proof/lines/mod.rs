//! Each system's working, laid out as the lines and sections of a [`ProofView`].

mod clauses;
mod deductions;
mod diagram;
mod page;
mod trees;

use fo_core::Printer;
use fo_prover::{Prop, Props, Working};

use super::view::{ProofView, Row, TruthTable};
use page::{Page, Written};

/// A view with nothing but the `working`. With `all`, nothing is folded or left out.
pub(super) fn of(props: &Props, printer: &Printer, goal: Prop, working: &Working, all: bool) -> Written<ProofView> {
    let mut page = Page::new(props, printer);
    match working {
        Working::Table(table) => {
            return Ok(ProofView { table: Some(page.table(table, goal)?), ..ProofView::default() });
        }
        Working::Tableau(tableau) => page.tableau(tableau, goal)?,
        Working::Sequent(root) => page.sequents(root)?,
        Working::Natural(fitch) => page.natural(&fitch.lines)?,
        Working::Hilbert(lines) => page.hilbert(lines)?,
        Working::Resolution(resolution) => page.resolution(resolution, all)?,
        Working::Dpll(clauses, run) => page.dpll(clauses, run)?,
        Working::Bdd(diagram, order) => page.diagram(diagram, order, all)?,
    }
    Ok(ProofView { lines: page.lines, sections: page.sections, ..ProofView::default() })
}

impl Page<'_> {
    fn table(&mut self, table: &fo_prover::TruthTable, goal: Prop) -> Written<TruthTable> {
        let (premises, conclusion) = self.props.argument(goal);
        let column =
            |prop| table.columns.iter().position(|it| *it == prop).expect("each part of the goal has a column");
        Ok(TruthTable {
            columns: self.texts(table.columns.iter().copied())?,
            atoms: table.atoms,
            premises: premises.into_iter().map(column).collect(),
            conclusion: column(conclusion),
            rows: table.rows.iter().map(|row| Row { values: row.values.clone(), falsifies: row.falsifies }).collect(),
        })
    }
}
