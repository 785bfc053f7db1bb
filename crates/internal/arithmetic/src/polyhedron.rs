//! Questions about one conjunction of linear constraints.

use fo_budget::{Fallible, count};
use fo_core::Rational;
use rustc_hash::FxHashMap;

use super::{Cmp, Constraint, Delta, Linear, Point, Simplex, sparse_point};

/// From this many constraints on, a sparse system is worth recognising.
pub const LARGE: usize = 64;

/// The positions of some constraints that cannot hold together, if there are any.
pub fn conflict(constraints: &[Constraint]) -> Fallible<Option<Vec<u32>>> {
    let mut simplex = Simplex::default();
    let mut unknowns = FxHashMap::default();
    for (at, Constraint { expr, cmp }) in constraints.iter().enumerate() {
        let mut row =
            expr.map(|var| Linear::var(*unknowns.entry(var).or_insert_with(|| simplex.unknown(Rational::ZERO))));
        let limit = -&std::mem::take(&mut row.constant);
        let slack = simplex.slack(row);
        let mut outcome = simplex.bound(slack, true, Delta::new(limit.clone(), -i64::from(*cmp == Cmp::Lt)), at as u32);
        if *cmp == Cmp::Eq {
            outcome = outcome.and_then(|()| simplex.bound(slack, false, Delta::new(limit, 0), at as u32));
        }
        debug_assert!(outcome.is_ok(), "a new slack has no other bound");
    }
    Ok(simplex.check()?.err())
}

pub fn feasible(constraints: &[Constraint]) -> Fallible<bool> {
    let sparse = (constraints.len() >= LARGE).then(|| sparse_point(constraints.iter().cloned())).transpose()?.flatten();
    Ok(match sparse {
        Some(point) => point.is_some(),
        None => conflict(constraints)?.is_none(),
    })
}

/// The positions of some `<=` constraints of a feasible system that can only hold as equations;
/// empty only if there is none.
pub fn implied_equation(constraints: &[Constraint]) -> Fallible<Vec<usize>> {
    let loose = |at: &usize| constraints[*at].cmp == Cmp::Le;
    if (0..constraints.len()).filter(loose).count() < 2 {
        return Ok(Vec::new());
    }
    let tighten =
        |row: &Constraint| Constraint::new(row.expr.clone(), if row.cmp == Cmp::Eq { Cmp::Eq } else { Cmp::Lt });
    let strict: Vec<Constraint> = constraints.iter().map(tighten).collect();
    if strict.len() >= LARGE && feasible(&strict)? {
        return Ok(Vec::new());
    }
    // The rows of a conflict add up to `0 < 0`, so in the original system each of them is tight.
    Ok(conflict(&strict)?.into_iter().flatten().map(|at| at as usize).filter(loose).collect())
}

/// `inequalities` without those that the others imply together with `context`.
pub fn irredundant(context: &[Constraint], inequalities: Vec<Constraint>) -> Fallible<Vec<Constraint>> {
    let mut all = [context, &inequalities].concat();
    for at in (context.len()..all.len()).rev() {
        let opposite = all[at].opposite();
        let row = std::mem::replace(&mut all[at], opposite);
        if feasible(&all)? { all[at] = row } else { drop(all.remove(at)) }
    }
    Ok(all.split_off(context.len()))
}

/// Moves each variable in turn, twice over, to the simplest value that keeps every constraint.
pub fn polish(constraints: &[Constraint], point: &mut Point) {
    let mut mentions: std::collections::BTreeMap<u32, Vec<&Constraint>> = Default::default();
    constraints.iter().for_each(|row| row.expr.vars().for_each(|var| mentions.entry(var).or_default().push(row)));
    point.iter_mut().filter(|(var, _)| !mentions.contains_key(var)).for_each(|(_, value)| *value = Rational::ZERO);
    for (var, rows) in mentions.iter().chain(&mentions) {
        let value = simplest_value(*var, rows.iter().copied(), point);
        point.insert(*var, value);
    }
}

/// An end of an interval, and whether it is left out.
type End = Option<(Rational, bool)>;

/// The simplest value of `var` that satisfies `rows` with the other variables at `point`.
pub(super) fn simplest_value<'a>(var: u32, rows: impl IntoIterator<Item = &'a Constraint>, point: &Point) -> Rational {
    let (mut low, mut high): (End, End) = (None, None);
    for row in rows {
        count(1);
        let (value, open) = (row.expr.solved_for(var).at(point), row.cmp == Cmp::Lt);
        if row.cmp == Cmp::Eq {
            return value;
        } else if row.expr.coefficient(var).is_some_and(Rational::is_negative) {
            low = low.max(Some((value, open)));
        } else if high.as_ref().is_none_or(|(old, was_open)| (&value, !open) < (old, !was_open)) {
            high = Some((value, open));
        }
    }
    simplest_between(low, high)
}

/// The simplest number strictly between two different ones.
pub fn simplest_inside(low: &Rational, high: &Rational) -> Rational {
    simplest_between(Some((low.clone(), true)), Some((high.clone(), true)))
}

/// The number with the least denominator, then the nearest to zero, in a non-empty interval.
fn simplest_between(low: End, high: End) -> Rational {
    count(1);
    if let (Some((start, _)), Some((end, _))) = (&low, &high)
        && start == end
    {
        return start.clone();
    }
    let flip = |end: End| end.map(|(value, open)| (-&value, open));
    let below_high = |value: &Rational| high.as_ref().is_none_or(|(end, open)| value < end || (value == end && !open));
    if !below_high(&Rational::ZERO) {
        return -&simplest_between(flip(high), flip(low));
    }
    let Some((start, open)) = low.filter(|(end, open)| end.is_positive() || (end.is_zero() && *open)) else {
        return Rational::ZERO;
    };
    let floor = start.floor();
    let whole = if floor == start && !open { floor.clone() } else { &floor + &Rational::ONE };
    if below_high(&whole) {
        return whole;
    }
    // No integer fits: continue the continued fraction.
    let invert = |(value, open): (Rational, bool)| (value != floor).then(|| ((&value - &floor).recip(), open));
    &floor + &simplest_between(high.and_then(invert), invert((start, open))).recip()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn picks_the_simplest_number_of_an_interval() {
        let end = |n: i64, d: i64, open| Some((&Rational::from(n) / &d.into(), open));
        let simplest = |low, high| simplest_between(low, high).to_string();
        assert_eq!(simplest(end(0, 1, true), end(1, 1, true)), "1/2");
        assert_eq!(simplest(end(3, 10, true), end(2, 5, false)), "1/3");
        assert_eq!(simplest(None, end(-7, 2, true)), "-4");
        assert_eq!(simplest(end(-1, 1, true), None), "0");
        assert_eq!(simplest(end(22, 7, false), end(22, 7, false)), "22/7");
    }
}
