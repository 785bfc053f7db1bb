//! An incremental simplex with infinitesimals, after Dutertre and de Moura.
//!
//! Problems here have few unknowns and many bounded expressions, most of them idle. So the
//! tableau has rows for the unknowns only, and the row of an expression is computed when one of
//! its bounds is violated.

mod invariants;
mod maximise;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fo_budget::{Auditor, Event, Fallible, check, count};
use fo_core::Rational;

use super::Linear;

/// `real + small * δ` for an infinitesimal δ.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Delta {
    pub real: Rational,
    pub small: Rational,
}

impl Delta {
    pub fn new(real: Rational, small: i64) -> Delta {
        Delta { real, small: small.into() }
    }

    fn add(&mut self, factor: &Rational, other: &Delta) {
        if !other.real.is_zero() {
            self.real += &(factor * &other.real);
        }
        if !other.small.is_zero() {
            self.small += &(factor * &other.small);
        }
    }

    fn minus(&self, other: &Delta) -> Delta {
        Delta { real: &self.real - &other.real, small: &self.small - &other.small }
    }
}

#[derive(Clone)]
struct Bound {
    value: Delta,
    reason: u32,
}

#[derive(Default)]
struct Column {
    /// For a slack, its expression in the unknowns.
    definition: Option<Linear>,
    basic: bool,
    /// For a basic unknown, its expression in the non-basic columns.
    row: Linear,
    /// For a non-basic column, the unknowns whose rows mention it.
    rows: Vec<u32>,
    /// For an unknown, the slacks defined with it.
    slacks: Vec<u32>,
    value: Delta,
    /// Whether the value of a basic slack must be computed again.
    stale: bool,
    queued: bool,
    /// Lower, then upper.
    bounds: [Option<Bound>; 2],
}

#[derive(Default)]
pub struct Simplex {
    columns: Vec<Column>,
    /// Basic columns that may violate a bound, least first.
    suspects: BinaryHeap<Reverse<u32>>,
    trail: Vec<(u32, bool, Option<Bound>)>,
    /// An empty list whose room the next row takes.
    spare_terms: Vec<(u32, Rational)>,
    auditor: Auditor,
}

/// After this many pivots in one check, Bland's rule takes over and ensures termination.
const GREEDY_PIVOTS: u32 = 64;

impl Simplex {
    pub fn unknown(&mut self, value: Rational) -> u32 {
        self.columns.push(Column { value: Delta::new(value, 0), ..Column::default() });
        self.columns.len() as u32 - 1
    }

    /// A column that equals `definition`, an expression in the unknowns without a constant.
    pub fn slack(&mut self, definition: Linear) -> u32 {
        let slack = self.columns.len() as u32;
        definition.vars().for_each(|var| self.columns[var as usize].slacks.push(slack));
        self.columns.push(Column { definition: Some(definition), basic: true, stale: true, ..Column::default() });
        slack
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets the bounds asserted since `mark`.
    pub fn undo(&mut self, mark: usize) {
        for (column, upper, bound) in self.trail.drain(mark..).rev() {
            self.columns[column as usize].bounds[usize::from(upper)] = bound;
        }
    }

    /// Asserts a bound. An error lists the reasons of bounds that cannot hold together.
    pub fn bound(&mut self, var: u32, upper: bool, value: Delta, reason: u32) -> Result<(), Vec<u32>> {
        let tighter = |than: &Delta| if upper { value < *than } else { value > *than };
        let column = &mut self.columns[var as usize];
        if column.bounds[usize::from(upper)].as_ref().is_some_and(|old| !tighter(&old.value)) {
            return Ok(());
        }
        if let Some(other) = column.bounds[usize::from(!upper)].as_ref().filter(|other| tighter(&other.value)) {
            return Err(vec![reason, other.reason]);
        }
        let step = (!column.basic && tighter(&column.value)).then(|| value.minus(&column.value));
        let old = column.bounds[usize::from(upper)].replace(Bound { value, reason });
        self.trail.push((var, upper, old));
        match step {
            Some(step) => self.shift(var, &step),
            None => self.suspect(var),
        }
        Ok(())
    }

    /// Finds values within all bounds, or the reasons of bounds that cannot hold together.
    pub fn check(&mut self) -> Fallible<Result<(), Vec<u32>>> {
        let mut pivots = 0;
        while let Some(Reverse(var)) = self.suspects.pop() {
            count(1);
            self.columns[var as usize].queued = false;
            let Some((upper, bound)) = self.violation(var) else { continue };
            let row = self.row(var);
            // The bound of each non-basic column in the direction that would help.
            let stop = |(other, c): &(u32, Rational)| {
                let column = &self.columns[*other as usize];
                column.bounds[usize::from(upper == c.is_negative())].as_ref().filter(|stop| stop.value == column.value)
            };
            let mut movable = row.terms.iter().filter(|term| stop(term).is_none());
            let entering =
                if pivots < GREEDY_PIVOTS { movable.min_by_key(|term| self.cost(term.0)) } else { movable.next() };
            let Some((entering, c)) = entering else {
                let reasons = row.terms.iter().filter_map(stop).map(|stop| stop.reason).chain([bound.reason]).collect();
                self.suspect(var);
                self.audit(false);
                return Ok(Err(reasons));
            };
            let mut step = Delta::default();
            step.add(&c.recip(), &bound.value.minus(&self.columns[var as usize].value));
            self.shift(*entering, &step);
            self.pivot(var, *entering, &row);
            self.columns[var as usize].value = bound.value;
            pivots += 1;
            // Only here are all suspects listed and the tableau whole.
            check()?;
        }
        self.audit(true);
        Ok(Ok(()))
    }

    /// A value for δ under which every bound holds, after a successful check.
    pub fn delta(&mut self) -> Rational {
        let mut delta = Rational::ONE;
        let half = Rational::from(2).recip();
        for at in 0..self.trail.len() {
            let (var, upper, _) = self.trail[at];
            self.refresh(var);
            let column = &self.columns[var as usize];
            let Some(bound) = &column.bounds[usize::from(upper)] else { continue };
            let (low, high) = if upper { (&column.value, &bound.value) } else { (&bound.value, &column.value) };
            if low.small > high.small {
                let most = &(&high.real - &low.real) / &(&low.small - &high.small);
                while delta > most {
                    count(1);
                    delta = &delta * &half;
                }
            }
        }
        delta
    }

    pub fn value(&self, unknown: u32, delta: &Rational) -> Rational {
        let value = &self.columns[unknown as usize].value;
        &value.real + &(&value.small * delta)
    }

    /// Whether the current value of a column is within a bound.
    pub fn meets(&mut self, var: u32, upper: bool, bound: &Delta) -> bool {
        self.refresh(var);
        let value = &self.columns[var as usize].value;
        if upper { value <= bound } else { value >= bound }
    }

    /// Moves a non-basic unknown that has no bound yet, as a starting point.
    pub fn suggest(&mut self, unknown: u32, value: Rational) {
        let column = &self.columns[unknown as usize];
        if !column.basic && column.bounds.iter().all(Option::is_none) {
            self.shift(unknown, &Delta::new(value, 0).minus(&column.value));
        }
    }

    fn cost(&self, var: u32) -> (bool, usize) {
        let column = &self.columns[var as usize];
        (column.bounds.iter().any(Option::is_some), column.rows.len())
    }

    fn suspect(&mut self, var: u32) {
        let column = &mut self.columns[var as usize];
        if column.basic && !column.queued && column.bounds.iter().any(Option::is_some) {
            column.queued = true;
            self.suspects.push(Reverse(var));
        }
    }

    fn refresh(&mut self, var: u32) {
        let column = &self.columns[var as usize];
        if let (true, true, Some(definition)) = (column.stale, column.basic, &column.definition) {
            let value = self.value_of(definition);
            let column = &mut self.columns[var as usize];
            (column.value, column.stale) = (value, false);
        }
    }

    fn value_of(&self, expr: &Linear) -> Delta {
        let mut value = Delta::default();
        expr.terms.iter().for_each(|(var, factor)| value.add(factor, &self.columns[*var as usize].value));
        value
    }

    fn violation(&mut self, var: u32) -> Option<(bool, Bound)> {
        if self.columns[var as usize].bounds.iter().all(Option::is_none) {
            return None;
        }
        self.refresh(var);
        let Column { bounds: [lower, upper], value, .. } = &self.columns[var as usize];
        let below = lower.as_ref().filter(|bound| *value < bound.value).map(|bound| (false, bound.clone()));
        below.or_else(|| upper.as_ref().filter(|bound| *value > bound.value).map(|bound| (true, bound.clone())))
    }

    /// A basic column in terms of the non-basic ones.
    fn row(&self, var: u32) -> Linear {
        let column = &self.columns[var as usize];
        let Some(definition) = &column.definition else { return column.row.clone() };
        definition.map(|unknown| match &self.columns[unknown as usize] {
            column if column.basic => column.row.clone(),
            _ => Linear::var(unknown),
        })
    }

    /// Moves a non-basic column by `step`, and all that depends on it.
    fn shift(&mut self, var: u32, step: &Delta) {
        self.nudge(var, &Rational::ONE, step);
        for at in 0..self.columns[var as usize].rows.len() {
            let unknown = self.columns[var as usize].rows[at];
            let factor = self.columns[unknown as usize].row.coefficient(var).cloned().unwrap_or_default();
            self.nudge(unknown, &factor, step);
            self.suspect(unknown);
        }
    }

    fn nudge(&mut self, var: u32, factor: &Rational, step: &Delta) {
        self.columns[var as usize].value.add(factor, step);
        count(1 + self.columns[var as usize].slacks.len() / 16);
        for at in 0..self.columns[var as usize].slacks.len() {
            let slack = self.columns[var as usize].slacks[at];
            self.columns[slack as usize].stale = true;
            self.suspect(slack);
        }
    }

    /// Exchanges the basic column `leaving`, which equals `row`, with the non-basic `entering`.
    fn pivot(&mut self, leaving: u32, entering: u32, row: &Linear) {
        Event::Pivot.record();
        let zero = row.minus(&Linear::var(leaving));
        let factor = -&row.coefficient(entering).expect("the entering column is in the row").recip();
        for var in std::mem::take(&mut self.columns[leaving as usize].row).vars() {
            self.unlist(var, leaving);
        }
        self.columns[leaving as usize].basic = false;
        for unknown in std::mem::take(&mut self.columns[entering as usize].rows) {
            let in_row = self.columns[unknown as usize].row.coefficient(entering).expect("the row is listed");
            self.add_to_row(unknown, &(in_row * &factor), &zero);
        }
        if self.columns[entering as usize].definition.is_none() {
            self.add_to_row(entering, &Rational::ONE, &zero.solved_for(entering));
        }
        self.columns[entering as usize].basic = true;
        self.suspect(entering);
    }

    /// Adds a multiple of `addend` to the row of an unknown, and keeps the lists of rows in step.
    fn add_to_row(&mut self, unknown: u32, factor: &Rational, addend: &Linear) {
        let mut old = std::mem::take(&mut self.columns[unknown as usize].row.terms);
        count(1 + (old.len() + addend.terms.len()) / 8);
        let mut new = std::mem::take(&mut self.spare_terms);
        let mut kept = old.drain(..).peekable();
        for (var, c) in &addend.terms {
            new.extend(std::iter::from_fn(|| kept.next_if(|term| term.0 < *var)));
            let added = c * factor;
            match kept.next_if(|term| term.0 == *var).map(|term| &term.1 + &added) {
                Some(total) if total.is_zero() => self.unlist(*var, unknown),
                Some(total) => new.push((*var, total)),
                None => {
                    self.columns[*var as usize].rows.push(unknown);
                    new.push((*var, added));
                }
            }
        }
        new.extend(kept);
        self.columns[unknown as usize].row.terms = new;
        self.spare_terms = old;
    }

    /// Records that the row of `unknown` no longer mentions `var`.
    fn unlist(&mut self, var: u32, unknown: u32) {
        let rows = &mut self.columns[var as usize].rows;
        if let Some(at) = rows.iter().position(|other| *other == unknown) {
            rows.swap_remove(at);
        }
    }
}
