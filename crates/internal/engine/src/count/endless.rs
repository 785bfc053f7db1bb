//! Whether a model is one of infinitely many, because its numbers can move: a little way, or by whole steps for ever.
//!
//! Either way, a direction of movement is a solution of linear constraints without constants. A mistake here could
//! only cost a table or some time, and never give a wrong count.

use std::collections::BTreeSet;

use fo_budget::{Fallible, TryIterator, tick};
use fo_core::Rational;

use fo_arithmetic::{Cmp, Constraint, Linear, feasible};
use fo_search::graph::{Graph, Kind, Path, Ref, Shape};
use fo_search::search::{Model, Theories};
use fo_search::theory::integers::floor_operand;

/// `cube` holds in the model and implies the formula. The values of the `columns` are finite.
pub(super) fn is_one_of_endlessly_many(
    graph: &mut Graph,
    theories: &Theories,
    model: &mut Model,
    cube: Vec<Ref>,
    columns: &[Path],
) -> Fallible<bool> {
    let leaves = numeric_leaves(graph, model, &cube, columns)?;
    if leaves.is_empty() {
        return Ok(false);
    }
    let rows = theories.numeric_rows(graph, model, cube)?;
    let mut point = Point { graph, theories, model };
    Ok(has_direction(point.limits_nearby(&rows, &leaves)?, &leaves)?
        || (point.graph.has_wholes() && has_direction(point.limits_far_away(rows)?, &leaves)?))
}

/// The paths into the columns that are numbers, as far down as the cube fixes their roots.
fn numeric_leaves(graph: &mut Graph, model: &mut Model, cube: &[Ref], columns: &[Path]) -> Fallible<Vec<Path>> {
    let cube: BTreeSet<Ref> = cube.iter().copied().collect();
    let mut todo: Vec<Path> = columns.iter().copied().filter(|column| graph.kind(*column) != Kind::Prop).collect();
    let mut leaves = Vec::new();
    while let Some(path) = todo.pop() {
        tick()?;
        match model.shape(graph, path) {
            Some(Shape::Number) => leaves.push(path),
            Some(shape @ Shape::Root(root)) if cube.contains(&graph.shape(path, shape)) => {
                todo.extend(graph.children_of(path, root));
            }
            _ => {}
        }
    }
    Ok(leaves)
}

/// Whether the rows, without their constants, let some leaf move. One sum with irregular weights stands for all leaves.
fn has_direction(rows: Vec<Constraint>, leaves: &[Path]) -> Fallible<bool> {
    let without_constant = |Constraint { expr, cmp }: Constraint| {
        Constraint::new(Linear { constant: Rational::ZERO, ..expr }, if cmp == Cmp::Eq { cmp } else { Cmp::Le })
    };
    let rows: Vec<Constraint> = rows.into_iter().map(without_constant).collect();
    let weights: Vec<Rational> = (1..=leaves.len() as i64).map(|at| (1 + at * at * 7919 % 9973).into()).collect();
    let sum = Linear::sum(weights.iter().zip(leaves.iter().map(|leaf| leaf.linear())));
    let moves = |sum: Linear| feasible(&[&rows[..], &[Constraint::new(sum, Cmp::Lt)]].concat());
    [sum.negated(), sum].into_iter().try_any(moves)
}

struct Point<'a> {
    graph: &'a mut Graph,
    theories: &'a Theories,
    model: &'a mut Model,
}

impl Point<'_> {
    /// Close to the model, only the rows that it meets exactly are limits, and whole numbers stay as they are.
    fn limits_nearby(&mut self, rows: &[Constraint], leaves: &[Path]) -> Fallible<Vec<Constraint>> {
        let mut unknowns: BTreeSet<Path> = leaves.iter().copied().collect();
        let mut todo: Vec<Path> = rows.iter().flat_map(|row| row.expr.vars()).map(Path).collect();
        while let Some(path) = todo.pop() {
            let application = self.graph.application(path).filter(|_| unknowns.insert(path));
            todo.extend(application.into_iter().flat_map(|application| self.graph.operands(application)));
            unknowns.insert(path);
        }
        unknowns.retain(|path| self.graph.is_whole(*path));
        let (mut todo, mut tight) = (rows.to_vec(), Vec::new());
        for path in &unknowns {
            todo.extend(self.theories.linear_piece(self.graph, self.model, *path)?);
        }
        while let Some(row) = todo.pop() {
            tick()?;
            if self.model.value(self.graph, &row.expr)?.is_zero() {
                for application in self.new_applications(&row, &mut unknowns) {
                    todo.extend(self.theories.linear_piece(self.graph, self.model, application)?);
                }
                tight.push(row);
            }
        }
        Ok(tight)
    }

    /// Far from the model every row is a limit, and a `floor` moves as its operand does.
    fn limits_far_away(&mut self, mut todo: Vec<Constraint>) -> Fallible<Vec<Constraint>> {
        let (mut seen, mut rows) = (BTreeSet::new(), Vec::new());
        while let Some(row) = todo.pop() {
            tick()?;
            for application in self.new_applications(&row, &mut seen) {
                match floor_operand(self.graph, application) {
                    Some(operand) => todo.push(Constraint::new(operand.minus(&application.linear()), Cmp::Eq)),
                    None => todo.extend(self.theories.linear_piece(self.graph, self.model, application)?),
                }
            }
            rows.push(row);
        }
        Ok(rows)
    }

    fn new_applications(&self, row: &Constraint, seen: &mut BTreeSet<Path>) -> Vec<Path> {
        row.expr.vars().map(Path).filter(|path| self.graph.is_application(*path) && seen.insert(*path)).collect()
    }
}
