//! Whole numbers, alone and beside the rationals.
//!
//! The graph knows which unknowns are whole, and tightens their bounds. Everything else is said with
//! one function, `floor`: `int(x)` is `x <= floor(x)`, and `n mod 3` is `n - 3*floor(n/3)`. With it,
//! linear arithmetic over both kinds of number has quantifier elimination (Weispfenning).

mod binders;
mod check;
mod factors;
mod lattice;
mod omega;
mod periodic;
mod project;
mod ranges;
mod shorten;
mod terms;
mod write;

pub(crate) use binders::whole_names;
pub use factors::split_factors;
pub use ranges::{ranges, tested_as_whole};
pub use terms::floor_operand;
pub(crate) use terms::{floor, is_whole, split_signs, whole_quotient};

use fo_budget::Fallible;

use crate::graph::{Graph, Path, Ref};
use crate::search::{Checker, Model, Projection, Theories, Theory, Wording};
use fo_arithmetic::{Cmp, Constraint};

pub(super) struct Integers;

impl Theory for Integers {
    fn checker(&self) -> Box<dyn Checker> {
        Box::new(check::WholeChecker::default())
    }

    fn project(&self, projection: &mut Projection) -> Fallible {
        project::project(projection)
    }

    /// A whole unknown stays as it is. A rational one under a floor may move until the next whole number.
    fn linear_piece(&self, graph: &mut Graph, model: &mut Model, path: Path) -> Fallible<Option<Vec<Constraint>>> {
        let Some(value) = graph.is_whole(path).then(|| model.number(graph, path)).transpose()? else { return Ok(None) };
        let held = Constraint::new(terms::shifted(&path.linear(), &-&value), Cmp::Eq);
        let bounds = terms::floor_operand(graph, path).map(|operand| terms::floor_bounds(&path.linear(), operand));
        Ok(Some(bounds.into_iter().flatten().chain([held]).collect()))
    }

    fn shorten(&self, graph: &mut Graph, theories: &Theories, formula: Ref, domain: Ref) -> Fallible<Ref> {
        shorten::shorten(graph, theories, formula, domain)
    }

    fn write(&self, wording: &mut Wording) -> Fallible {
        write::write(wording)
    }
}
