//! The truth of a constraint at each combination of values.

use fo_budget::{Fallible, some};

use super::Clauses;
use crate::graph::{Atom, Choice, Graph, Node, Path, Ref};

/// The most cells in a table, and in one of two variables that the simplex would serve badly.
const CELLS: usize = 1 << 10;
const PAIR_CELLS: usize = 1 << 14;

pub(super) struct Table<'a> {
    /// The choices of each variable.
    columns: Vec<&'a [Choice]>,
    /// By cell. From one cell to the next, the first variable changes fastest.
    allowed: Vec<bool>,
}

/// Whether the constraint has neither an equation, which may be denied, nor a product.
fn only_orders(graph: &Graph, constraint: Ref) -> bool {
    graph.nodes_of(constraint).into_iter().all(|node| match graph.node(node) {
        Node::Atom(Atom::Equal(..)) => false,
        Node::And(parts) => parts.iter().all(|part| graph.equation(*part, parts).is_none()),
        _ => graph.applications_of(node).is_empty(),
    })
}

impl<'a> Table<'a> {
    /// The table of a conjunction, unless it is too large.
    pub fn of(graph: &mut Graph, mut columns: Vec<&'a [Choice]>, parts: &[Ref]) -> Fallible<Option<Table<'a>>> {
        let Some(cells) = columns.iter().try_fold(1, |cells: usize, column| cells.checked_mul(column.len())) else {
            return Ok(None);
        };
        let constraint = graph.and(parts.iter().copied());
        let most = if columns.len() == 2 && !only_orders(graph, constraint) { PAIR_CELLS } else { CELLS };
        if columns.is_empty() || cells > most {
            return Ok(None);
        }
        columns.sort_by_key(|column| std::cmp::Reverse(column.len()));
        let mut table = Table { columns, allowed: Vec::with_capacity(cells) };
        let mut point = Vec::new();
        for cell in 0..cells {
            point.clear();
            point.extend(table.point(cell));
            table.allowed.push(some!(graph.holds_at(constraint, &point)?));
        }
        Ok(Some(table))
    }

    fn point(&self, cell: usize) -> impl Iterator<Item = Choice> {
        self.columns.iter().scan(cell, |rest, column| {
            let choice = column[*rest % column.len()];
            *rest /= column.len();
            Some(choice)
        })
    }

    /// Along a line of cells in which one variable varies, a clause lists the values that are left
    /// to it, if they are few. Each forbidden cell on no such line gets a clause of its own.
    pub fn add_clauses(&self, clauses: &mut Clauses) {
        let mut unstated: Vec<bool> = self.allowed.iter().map(|allowed| !allowed).collect();
        let mut stride = 1;
        for column in self.columns.iter().filter(|column| column.len() > 1) {
            for start in (0..self.allowed.len()).filter(|cell| (cell / stride).is_multiple_of(column.len())) {
                let line = column.iter().zip((start..).step_by(stride));
                let left = line.clone().filter(|(_, cell)| self.allowed[*cell]).map(|(choice, _)| choice.formula);
                let left_count = left.clone().count();
                if 2 * left_count <= column.len() {
                    let others = self.point(start).filter(|choice| choice.var != column[0].var);
                    clauses.push(others.map(|choice| !choice.formula).chain(left).collect());
                    line.for_each(|(_, cell)| unstated[cell] = false);
                }
            }
            stride *= column.len();
        }
        for cell in (0..unstated.len()).filter(|cell| unstated[*cell]) {
            clauses.push(self.point(cell).map(|choice| !choice.formula).collect());
        }
    }

    /// Its variables, if there are two and it lets them have no value in common.
    pub fn different_pair(&self) -> Option<[Path; 2]> {
        let [first, second] = self.columns[..] else { return None };
        let pairs = second.iter().flat_map(|theirs| first.iter().map(move |mine| (mine, theirs)));
        let differ = pairs.zip(&self.allowed).all(|((mine, theirs), allowed)| !allowed || mine.value != theirs.value);
        differ.then_some([first.first()?.var, second.first()?.var])
    }
}
