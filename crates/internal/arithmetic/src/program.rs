//! Linear programs.

use std::collections::BTreeMap;

use fo_budget::Fallible;

use super::{Cmp, Constraint, Delta, Linear, Point, Simplex};

/// The solution of a linear program.
pub struct Summit {
    /// The least upper bound of the goal, less a multiple of δ if no point reaches it.
    pub height: Delta,
    /// It satisfies the constraints, and reaches the bound if any point does.
    pub point: Point,
    /// The positions of constraints that are enough to imply the bound.
    pub support: Vec<usize>,
}

/// The greatest value of the variable `goal` under `constraints`, which hold at `start`. `None` if
/// it has no bound.
pub fn maximise(constraints: &[Constraint], goal: u32, start: &Point) -> Fallible<Option<Summit>> {
    let mut simplex = Simplex::default();
    let mut unknowns = BTreeMap::new();
    for var in constraints.iter().flat_map(|row| row.expr.vars()).chain([goal]) {
        unknowns.entry(var).or_insert_with(|| simplex.unknown(start.get(&var).cloned().unwrap_or_default()));
    }
    let mut slacks = rustc_hash::FxHashMap::default();
    for (at, Constraint { expr, cmp }) in constraints.iter().enumerate().filter(|(_, row)| row.truth().is_none()) {
        let (factor, mut form) = expr.map(|var| Linear::var(unknowns[&var])).factored();
        let limit = -&std::mem::take(&mut form.constant);
        let column = match form.terms[..] {
            [(only, _)] => only,
            _ => *slacks.entry(form.clone()).or_insert_with(|| simplex.slack(form)),
        };
        let is_upper = factor.is_positive();
        let inward = if is_upper { -1 } else { 1 };
        let bound = Delta::new(limit, if *cmp == Cmp::Lt { inward } else { 0 });
        if *cmp == Cmp::Eq {
            simplex.bound(column, !is_upper, bound.clone(), at as u32).expect("the start is a solution");
        }
        simplex.bound(column, is_upper, bound, at as u32).expect("the start is a solution");
    }
    simplex.check()?.expect("the start is a solution");
    let Some(maximum) = simplex.maximise(unknowns[&goal])? else { return Ok(None) };
    let delta = simplex.delta();
    Ok(Some(Summit {
        height: maximum.value,
        point: unknowns.iter().map(|(var, unknown)| (*var, simplex.value(*unknown, &delta))).collect(),
        support: maximum.reasons.into_iter().map(|at| at as usize).collect(),
    }))
}
