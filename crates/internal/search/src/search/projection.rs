//! Model-guided projection: from a cube and a model of it, a cube over fewer variables that the
//! model satisfies and whose every solution extends to a solution of the first.

use fo_budget::{Fallible, tick};

use super::model::Model;
use crate::graph::{Graph, Path, Ref, VarSet};
use fo_arithmetic::Constraint;

/// A projection under way. The theories take turns at it, in rounds.
pub struct Projection<'a> {
    pub graph: &'a mut Graph,
    pub model: &'a mut Model,
    /// The variables that stay. The others are *hidden*.
    pub kept: VarSet,
    /// The literals that no theory has taken yet.
    pub literals: Vec<Ref>,
    /// The numeric constraints. When the last round ends, they mention no hidden variable.
    pub rows: Vec<Constraint>,
    /// Literals over the kept variables.
    pub result: Vec<Ref>,
    /// Whether the result is the whole shadow of the cube: nothing depended on the model.
    pub exact: bool,
    /// The applications whose operands were held at their values in the model.
    pub pinned: Vec<Path>,
    /// Set by a theory that leaves work for another round.
    pub unfinished: bool,
}

impl<'a> Projection<'a> {
    pub(super) fn new(graph: &'a mut Graph, model: &'a mut Model, literals: Vec<Ref>, kept: VarSet) -> Projection<'a> {
        let (rows, result, pinned) = (Vec::new(), Vec::new(), Vec::new());
        Projection { graph, model, kept, literals, rows, result, exact: true, pinned, unfinished: true }
    }

    /// Whether the path, or for an application one of its operands, belongs to a hidden variable.
    pub fn is_hidden(&self, path: Path) -> bool {
        let kept = self.graph.members(self.kept);
        self.graph.path_vars(path).iter().any(|var| kept.binary_search(var).is_err())
    }

    /// The hidden paths that the rows mention outside applications, in increasing order.
    pub fn hidden_unknowns(&self) -> Vec<Path> {
        let mut unknowns: Vec<Path> = self.rows.iter().flat_map(|row| row.expr.vars()).map(Path).collect();
        unknowns.sort_unstable();
        unknowns.dedup();
        unknowns.retain(|path| self.is_hidden(*path));
        unknowns
    }

    /// The hidden paths inside the applications of the rows that are no applications themselves.
    pub fn hidden_operands(&self) -> Fallible<Vec<Path>> {
        let mut operands = Vec::new();
        if !self.graph.has_applications() {
            return Ok(operands);
        }
        let mut todo = self.hidden_unknowns();
        todo.retain(|path| self.graph.is_application(*path));
        while let Some(path) = todo.pop() {
            tick()?;
            match self.graph.application(path) {
                Some(application) => todo.extend(self.graph.operands(application)),
                None => operands.extend(self.is_hidden(path).then_some(path)),
            }
        }
        operands.sort_unstable();
        operands.dedup();
        Ok(operands)
    }
}
