//! A point of a polyhedron at which some of the unknowns are whole.
//!
//! Branching on the unknowns settles most problems, but never ends on `1 <= 3*i - 3*j <= 2`. So it
//! gets a few steps, and then the search branches on other whole expressions: those that equations
//! fix, and those in which the polyhedron is thin. All of these are bounded, so the search ends.
//! In the directions that are left the polyhedron widens without end, and rounding finds a point.

mod basis;
mod branch;
mod reduce;
mod region;

use basis::Directions;
use branch::Outcome;
use fo_budget::Fallible;
use region::Region;

use fo_arithmetic::{Constraint, Linear, Point};

/// `rows` are inequalities that `start` satisfies. An error lists the positions of some that have no such point.
pub(super) fn whole_point(
    rows: &[Constraint],
    is_whole: &dyn Fn(u32) -> bool,
    start: &Point,
) -> Fallible<Result<Point, Vec<usize>>> {
    let mut region = Region::new(rows, is_whole, start);
    let unknowns: Vec<Linear> = region.whole_unknowns().map(Linear::var).collect();
    let mut outcome = branch::search(&mut region, &unknowns, 2 * unknowns.len() + 2)?;
    if let Outcome::Unfinished = outcome {
        let Directions { bounded, open, ray } = Directions::of(&mut region)?;
        outcome = match branch::search(&mut region, &bounded, usize::MAX)? {
            Outcome::Found(values) => {
                Outcome::Found(branch::round_along(&mut region, &[bounded, open].concat(), &values, &ray)?)
            }
            other => other,
        };
    }
    Ok(match outcome {
        Outcome::Found(values) => Ok(region.point(values)),
        Outcome::Refuted(reasons) => Err(reasons.into_iter().map(|reason| reason as usize).collect()),
        Outcome::Unfinished => unreachable!("the second search has no limit"),
    })
}
