//! A polyhedron in a simplex of its own, whose unknowns are numbered from 0.

use fo_budget::{Fallible, count, tick};
use fo_core::Rational;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use fo_arithmetic::{Cmp, Constraint, Delta, Linear, Point, Simplex};

/// A value for each unknown.
pub(super) type Values = Vec<Rational>;

pub(super) fn value_at(form: &Linear, values: &Values) -> Rational {
    form.evaluate(|unknown| values[unknown as usize].clone())
}

/// The tightest bounds on one form.
#[derive(Clone, Default)]
pub(super) struct Range {
    pub low: Option<Rational>,
    pub high: Option<Rational>,
}

impl Range {
    pub fn width(&self) -> Option<Rational> {
        Some(self.high.as_ref()? - self.low.as_ref()?)
    }
}

/// A simplex with a column for every form that it is asked about.
pub(super) struct Space {
    pub simplex: Simplex,
    dimension: usize,
    columns: FxHashMap<Linear, u32>,
}

impl Space {
    pub fn new(start: Values) -> Space {
        let (mut simplex, dimension) = (Simplex::default(), start.len());
        let columns = start.into_iter().map(|value| simplex.unknown(value)).map(|at| (Linear::var(at), at)).collect();
        Space { simplex, dimension, columns }
    }

    /// Asserts a bound on a form without a constant. An error lists the reasons of bounds that clash.
    pub fn bound(&mut self, form: &Linear, upper: bool, limit: Delta, reason: u32) -> Result<(), Vec<u32>> {
        let column = self.columns.get(form).copied().unwrap_or_else(|| {
            let column = self.simplex.slack(form.clone());
            self.columns.insert(form.clone(), column);
            column
        });
        self.simplex.bound(column, upper, limit, reason)
    }

    /// After a successful check.
    pub fn values(&mut self) -> Values {
        let delta = self.simplex.delta();
        (0..self.dimension as u32).map(|unknown| self.simplex.value(unknown, &delta)).collect()
    }
}

pub(super) struct Region {
    /// The reason of each bound is the position of its row.
    pub space: Space,
    pub ranges: IndexMap<Linear, Range, FxBuildHasher>,
    /// By unknown.
    pub whole: Vec<bool>,
    /// The first reason that no row has.
    pub own_reason: u32,
    /// The variables of the rows, by unknown.
    vars: IndexSet<u32, FxBuildHasher>,
}

impl Region {
    /// `start` satisfies `rows`.
    pub fn new(rows: &[Constraint], is_whole: &dyn Fn(u32) -> bool, start: &Point) -> Region {
        let mut vars: IndexSet<u32, FxBuildHasher> = rows.iter().flat_map(|row| row.expr.vars()).collect();
        vars.sort_unstable();
        let mut space = Space::new(vars.iter().map(|var| start.get(var).cloned().unwrap_or_default()).collect());
        let mut ranges: IndexMap<Linear, Range, FxBuildHasher> = IndexMap::default();
        for (row, reason) in rows.iter().zip(0..) {
            count(1);
            let (factor, mut form) = row.expr.clone().factored();
            let (upper, limit) = (factor.is_positive(), -&std::mem::take(&mut form.constant));
            form.terms.iter_mut().for_each(|term| term.0 = vars.get_index_of(&term.0).unwrap_or_default() as u32);
            let inward = i64::from(row.cmp == Cmp::Lt) * if upper { -1 } else { 1 };
            space.bound(&form, upper, Delta::new(limit.clone(), inward), reason).expect("the start satisfies the rows");
            let range = ranges.entry(form).or_default();
            if upper {
                range.high = range.high.take().into_iter().chain([limit]).min();
            } else {
                range.low = range.low.take().max(Some(limit));
            }
        }
        let whole = vars.iter().map(|var| is_whole(*var)).collect();
        Region { space, ranges, whole, own_reason: rows.len() as u32, vars }
    }

    pub fn whole_unknowns(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.whole.len() as u32).filter(|unknown| self.whole[*unknown as usize])
    }

    /// The values by the variables of the rows.
    pub fn point(&self, values: Values) -> Point {
        self.vars.iter().copied().zip(values).collect()
    }

    /// Within a factor of four, how far a form with one bound gets from it. It must not get arbitrarily far.
    pub fn depth(&mut self, form: &Linear, range: &Range) -> Fallible<Rational> {
        let mut distance = Rational::ONE;
        loop {
            tick()?;
            let (upper, limit) = match range {
                Range { high: Some(high), .. } => (true, high - &distance),
                Range { low, .. } => (false, &low.clone().unwrap_or_default() + &distance),
            };
            let mark = self.space.simplex.mark();
            let reached = self.space.bound(form, upper, Delta::new(limit, 0), self.own_reason);
            let reached = reached.is_ok() && self.space.simplex.check()?.is_ok();
            self.space.simplex.undo(mark);
            if !reached {
                return Ok(distance);
            }
            distance = &distance * &Rational::from(4);
        }
    }

    /// For each range, whether its form is bounded on both sides. And a ray that keeps those forms
    /// as they are, and leads away from the bounds of all the others.
    pub fn recession(&self) -> Fallible<(Vec<bool>, Values)> {
        let mut bounded: Vec<bool> = self.ranges.values().map(|range| range.width().is_some()).collect();
        let mut cone = Space::new(vec![Rational::ZERO; self.whole.len()]);
        loop {
            for (((form, range), bounded), reason) in self.ranges.iter().zip(&bounded).zip(0..) {
                tick()?;
                let limits: &[(bool, i64)] = match range.high {
                    _ if *bounded => &[(true, 0), (false, 0)],
                    Some(_) => &[(true, -1)],
                    None => &[(false, 1)],
                };
                for &(upper, limit) in limits {
                    cone.bound(form, upper, Delta::new(limit.into(), 0), reason).expect("each form has one range");
                }
            }
            // The forms of a conflict add up to zero, so each bounds the others.
            match cone.simplex.check()? {
                Ok(()) => return Ok((bounded, cone.values())),
                Err(reasons) => reasons.into_iter().for_each(|at| bounded[at as usize] = true),
            }
            cone.simplex.undo(0);
        }
    }
}
