//! The second phase of the simplex: from values within all bounds to the best such values.

use std::collections::BTreeMap;

use fo_budget::{Fallible, count, tick};
use fo_core::Rational;

use super::{Delta, GREEDY_PIVOTS, Simplex};
use crate::Linear;

/// The greatest value of a column.
pub struct Maximum {
    pub value: Delta,
    /// The reasons of the bounds that keep it from growing.
    pub reasons: Vec<u32>,
}

/// The first bound that a move meets.
struct Obstacle {
    column: u32,
    limit: Delta,
    /// How far the entering column can move.
    room: Delta,
}

impl Simplex {
    /// Raises an unknown as far as it goes, after a successful check. `None` if it has no bound.
    pub fn maximise(&mut self, goal: u32) -> Fallible<Option<Maximum>> {
        let mut stalled = 0;
        loop {
            tick()?;
            let gains = if self.columns[goal as usize].basic { self.row(goal) } else { Linear::var(goal) };
            let stop = |(var, gain): &(u32, Rational)| {
                let column = &self.columns[*var as usize];
                column.bounds[usize::from(gain.is_positive())].as_ref().filter(|stop| stop.value == column.value)
            };
            let mut movable = gains.terms.iter().filter(|term| stop(term).is_none());
            let best = if stalled < GREEDY_PIVOTS { movable.max_by_key(|term| term.1.abs()) } else { movable.next() };
            let Some((entering, gain)) = best else {
                let reasons = gains.terms.iter().filter_map(stop).map(|stop| stop.reason).collect();
                return Ok(Some(Maximum { value: self.columns[goal as usize].value.clone(), reasons }));
            };
            let direction = Rational::from(if gain.is_positive() { 1 } else { -1 });
            let Some(Obstacle { column, limit, room }) = self.obstacle(*entering, &direction) else { return Ok(None) };
            stalled = if room == Delta::default() { stalled + 1 } else { 0 };
            let mut step = Delta::default();
            step.add(&direction, &room);
            self.shift(*entering, &step);
            if column != *entering {
                self.pivot(column, *entering, &self.row(column));
                self.columns[column as usize].value = limit;
            }
        }
    }

    /// Of several obstacles at one distance, this is the first column, as Bland's rule asks.
    fn obstacle(&mut self, entering: u32, direction: &Rational) -> Option<Obstacle> {
        let obstacles = self.rates(entering, direction).into_iter().filter_map(|(column, rate)| {
            let limit = self.columns[column as usize].bounds[usize::from(rate.is_positive())].clone()?.value;
            self.refresh(column);
            let mut room = Delta::default();
            room.add(&rate.recip(), &limit.minus(&self.columns[column as usize].value));
            Some(Obstacle { column, limit, room })
        });
        obstacles.min_by(|a, b| a.room.cmp(&b.room))
    }

    /// How fast each column changes as a non-basic one moves, for those that change.
    fn rates(&self, entering: u32, direction: &Rational) -> BTreeMap<u32, Rational> {
        let rate_of = |unknown: &u32| {
            let factor = self.columns[*unknown as usize].row.coefficient(entering)?;
            Some((*unknown, factor * direction))
        };
        let mut moved: Vec<_> = self.columns[entering as usize].rows.iter().filter_map(rate_of).collect();
        moved.push((entering, direction.clone()));
        let mut rates: BTreeMap<u32, Rational> = moved.iter().cloned().collect();
        for (unknown, rate) in &moved {
            let slacks = &self.columns[*unknown as usize].slacks;
            count(1 + slacks.len() / 4);
            for slack in slacks.iter().filter(|slack| self.columns[**slack as usize].basic) {
                let definition = self.columns[*slack as usize].definition.as_ref();
                let factor = definition.and_then(|it| it.coefficient(*unknown)).expect("the slack is listed");
                *rates.entry(*slack).or_default() += &(factor * rate);
            }
        }
        rates.retain(|_, rate| !rate.is_zero());
        rates
    }
}
