//! Solutions in the graph, and their table.

use fo_budget::{Fallible, tick};
use fo_core::{Binder, Term};

use crate::Table;
use fo_basis::present::tree_term;
use fo_search::graph::{Graph, Image, Ref, Value};

pub(super) const MOST_ROWS: usize = 10_000;

/// A value without paths, or a truth value, for each free variable.
pub(super) type Row = Vec<Image>;

pub(super) enum Finding {
    /// Each solution once.
    All(Vec<Row>),
    /// They are too many, or one has a value that no term can say.
    NoTable,
    /// Another method may do better.
    Undecided,
}

impl Finding {
    pub fn is_final(&self) -> bool {
        !matches!(self, Finding::Undecided)
    }
}

pub(super) const TRUTHS: [Image; 2] = [Image::Formula(Ref::FALSE), Image::Formula(Ref::TRUE)];

/// Whether this many propositions that are left open make too many rows by themselves.
pub(super) fn are_too_many(open: usize) -> bool {
    open > MOST_ROWS.ilog2() as usize
}

/// The rows that give a truth value to each proposition that is left open.
pub(super) fn completions(partial: &[Option<Image>]) -> Vec<Row> {
    let mut rows: Vec<Row> = vec![partial.iter().map(|cell| cell.unwrap_or(TRUTHS[0])).collect()];
    for open in (0..partial.len()).filter(|column| partial[*column].is_none()) {
        let mut others = rows.clone();
        others.iter_mut().for_each(|row| row[open] = TRUTHS[1]);
        rows.extend(others);
    }
    fo_budget::count(rows.len() * partial.len() / 16);
    rows
}

pub(super) fn write(graph: &Graph, free: &[Binder], rows: &[Row]) -> Fallible<Table> {
    let cell = |image: &Image| match image {
        Image::Formula(truth) => Ok(Table::truth_value(*truth == Ref::TRUE)),
        Image::Value(value) => term(graph, *value),
    };
    let rows = rows.iter().map(|row| row.iter().map(cell).collect()).collect::<Fallible<_>>()?;
    Ok(Table::sorted(free.iter().map(|var| var.name.clone()).collect(), rows))
}

fn term(graph: &Graph, value: Value) -> Fallible<Term> {
    tick()?;
    let Some((root, children)) = graph.as_tree(value) else {
        return Ok(Term::Number(graph.constant(value).expect("a row has no paths").clone()));
    };
    let children = children.iter().map(|child| term(graph, *child)).collect::<Fallible<_>>()?;
    Ok(tree_term(root, children, &graph.symbols))
}
