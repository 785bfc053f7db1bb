//! The best point of a convex region around a model.

use std::collections::BTreeSet;

use fo_budget::{Fallible, tick};
use fo_core::Rational;

use crate::graph::{Graph, Path, Ref};
use crate::search::{Model, Theories};
use fo_arithmetic::{Cmp, Constraint, Linear, Point, maximise, polish};

/// Linear constraints that a model satisfies, and whose every solution extends to one of a cube.
pub(super) struct Region {
    cube: Vec<Ref>,
    rows: Vec<Constraint>,
    start: Point,
    /// Whether an application or a whole number is held to one linear piece. A cube can have endlessly many such regions.
    pub is_piece: bool,
}

/// The least upper bound of the goal in a region.
pub(super) struct Peak {
    pub height: Rational,
    pub is_attained: bool,
    region: Region,
    point: Point,
    /// The rows that imply the bound, by position.
    support: Vec<usize>,
}

impl Region {
    pub fn around(graph: &mut Graph, theories: &Theories, model: &mut Model, cube: Vec<Ref>) -> Fallible<Region> {
        let mut rows = theories.numeric_rows(graph, model, cube.clone())?;
        let mut held = BTreeSet::new();
        let mut at = 0;
        while let Some(row) = rows.get(at) {
            tick()?;
            at += 1;
            let is_new = |path: &Path| (graph.is_application(*path) || graph.is_whole(*path)) && held.insert(*path);
            for application in row.expr.vars().map(Path).filter(is_new).collect::<Vec<_>>() {
                rows.extend(theories.linear_piece(graph, model, application)?);
            }
        }
        let unknowns: BTreeSet<u32> = rows.iter().flat_map(|row| row.expr.vars()).collect();
        let start =
            unknowns.into_iter().map(|var| Ok((var, model.number(graph, Path(var))?))).collect::<Fallible<_>>()?;
        Ok(Region { cube, rows, start, is_piece: !held.is_empty() })
    }

    /// `None` if the goal has no bound here.
    pub fn peak(self, goal: Path) -> Fallible<Option<Peak>> {
        let Some(summit) = maximise(&self.rows, goal.0, &self.start)? else { return Ok(None) };
        Ok(Some(Peak {
            is_attained: summit.height.small.is_zero(),
            height: summit.height.real,
            region: self,
            point: summit.point,
            support: summit.support,
        }))
    }
}

impl Peak {
    /// That the goal does better than here.
    pub fn surpassed(&self, graph: &mut Graph, goal: Path) -> Ref {
        graph.compare(Linear::constant(self.height.clone()).minus(&goal.linear()), Cmp::below(self.is_attained))
    }

    /// The literals of the cube that together keep the goal from doing better, if the cube has them
    /// all. Knowing them spares the search from solving the linear program again.
    pub fn support(&self, graph: &mut Graph) -> Option<Vec<Ref>> {
        let rows = self.support.iter().map(|at| &self.region.rows[*at]);
        let literals: Vec<Ref> = rows.map(|row| graph.compare(row.expr.clone(), row.cmp)).collect();
        literals.iter().all(|literal| self.region.cube.contains(literal)).then_some(literals)
    }

    /// A formula whose models are solutions at the peak, with simple numbers where there is a choice.
    pub fn witness(mut self, graph: &mut Graph, goal: Path) -> Ref {
        let at_peak = goal.linear().minus(&Linear::constant(self.height));
        self.region.rows.push(Constraint::new(at_peak, Cmp::Eq));
        polish(&self.region.rows, &mut self.point);
        let mut parts = self.region.cube;
        let mut values: Vec<(u32, Rational)> = self.point.into_iter().collect();
        values.sort_unstable();
        for (var, value) in values {
            parts.push(graph.compare(Linear::var(var).minus(&Linear::constant(value)), Cmp::Eq));
        }
        graph.and(parts)
    }
}
