//! Linear arithmetic over the rationals: the simplex inside the SAT loop, and Fourier for projections.

mod bounds;
mod project;

use fo_budget::Fallible;

use crate::graph::{Graph, Ref};
use crate::search::{Checker, Projection, Theory};

pub(super) struct Linear;

impl Theory for Linear {
    fn checker(&self) -> Box<dyn Checker> {
        Box::new(bounds::Bounds::default())
    }

    fn project(&self, projection: &mut Projection) -> Fallible {
        project::project(projection)
    }

    fn eliminate(&self, graph: &mut Graph, quantified: Ref) -> Fallible<Option<Ref>> {
        project::polyhedron_shadow(graph, quantified)
    }
}
