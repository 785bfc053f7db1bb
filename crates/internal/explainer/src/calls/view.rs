//! A tree of calls as data, for the side panel and for each format.

use fo_core::Printer;
use fo_engine::Reason;
use serde::Serialize;

use super::legend::Legend;
use super::oracle::Oracle;
use super::outline::{Line, counted, outline};
use super::root::Example;
use super::tree::{Cut, Kind, Tree};

/// The widths up to which a value may be written out. The first is taken at which every call fits its line.
const VALUE_WIDTHS: [usize; 4] = [100, 60, 40, 24];
const CALL_WIDTH: usize = 110;

/// A longer example is written with the names of the legend.
const EXAMPLE_WIDTH: usize = 200;

const OTHER: &str = "other() and its like stand for trees whose roots the query does not name.";

#[derive(Clone, Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CallsView {
    pub(super) title: String,
    /// The example or the counterexample, unless there is no variable.
    pub(super) values: Option<String>,
    /// Each row comes after its parent, and is one deeper.
    pub(super) rows: Vec<Row>,
    /// The definitions of the names of long and infinite values.
    pub(super) legend: Vec<String>,
    pub(super) notes: Vec<String>,
    /// Whether more time could bring more of it.
    pub(crate) cut_short: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Row {
    pub depth: usize,
    pub kind: RowKind,
    /// A true formula, except in a row of values or of what is left out.
    pub text: String,
    pub remark: Option<String>,
    /// Values of the variables inside the definition.
    pub witnesses: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum RowKind {
    Call,
    /// A negated call.
    False,
    Universal,
    Values,
    Omitted,
}

impl CallsView {
    /// A view that has only a sentence.
    pub(super) fn saying(title: &str, note: String) -> CallsView {
        CallsView { title: title.to_owned(), notes: vec![note], ..CallsView::default() }
    }

    pub(super) fn stopped(title: &str, reason: &Reason) -> CallsView {
        let view = CallsView::saying(title, format!("The calls were not traced: {reason}."));
        CallsView { cut_short: needs_time(reason), ..view }
    }

    pub(super) fn of(tree: &Tree, oracle: &Oracle, example: &Example, printer: &Printer) -> CallsView {
        let lines = outline(tree, &oracle.store);
        let mut view = CallsView::default();
        for width in VALUE_WIDTHS {
            let mut legend = Legend::new(oracle, &example.parts, printer, width);
            view.values = example.formula.map(|formula| match printer.formula(formula) {
                text if text.chars().count() <= EXAMPLE_WIDTH => text,
                _ => legend.text(&oracle.store.equations(&example.values)),
            });
            view.rows = lines.iter().map(|line| row(line, oracle, &mut legend)).collect();
            let (definitions, undefined) = legend.definitions();
            (view.legend, view.notes) = (definitions, notes(tree, undefined));
            view.notes.extend(legend.has_other.then(|| OTHER.to_owned()));
            if view.rows.iter().all(|row| row.kind == RowKind::Universal || row.text.chars().count() <= CALL_WIDTH) {
                break;
            }
        }
        CallsView { cut_short: tree.obstacles().any(needs_time), ..view }
    }
}

fn needs_time(reason: &Reason) -> bool {
    matches!(reason, Reason::Time | Reason::Effort | Reason::Recursion(_) | Reason::Cancelled)
}

fn row(line: &Line, oracle: &Oracle, legend: &mut Legend) -> Row {
    let kind = match line.entry.map(|entry| &entry.kind) {
        Some(Kind::Call | Kind::Query) => RowKind::Call,
        Some(Kind::False(_)) => RowKind::False,
        Some(Kind::Universal(_)) => RowKind::Universal,
        Some(Kind::Values) => RowKind::Values,
        None => RowKind::Omitted,
    };
    let text = line.entry.map_or("…".to_owned(), |entry| legend.text(&entry.formula));
    let witnesses = (!line.witnesses.is_empty()).then(|| legend.text(&oracle.store.equations(&line.witnesses)));
    Row { depth: line.depth, kind, text, remark: line.remark.clone(), witnesses }
}

/// What is missing, and why.
fn notes(tree: &Tree, undefined: usize) -> Vec<String> {
    let mut notes = Vec::new();
    let (query, others) = (&tree.entries[0], &tree.entries[1..]);
    match &query.cut {
        Some(Cut::Stopped(reason)) => notes.push(format!("The calls were not traced: {reason}.")),
        _ if others.is_empty() => notes.push("No call is needed for this.".to_owned()),
        _ => {}
    }
    let unopened = others.iter().filter(|entry| entry.cut.is_some()).count();
    if unopened > 0 {
        let cause = match others.iter().find_map(|entry| entry.cut.as_ref()) {
            Some(Cut::Stopped(reason)) => reason.to_string(),
            _ => "limit on its size".to_owned(),
        };
        notes.push(format!("The tree is cut ({cause}): {} not opened.", counted(unopened, "line is", "lines are")));
    }
    if undefined > 0 {
        notes.push(format!("{} not written out.", counted(undefined, "more long value is", "more long values are")));
    }
    notes
}
