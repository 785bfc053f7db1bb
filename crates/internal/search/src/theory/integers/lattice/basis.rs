//! The forms to branch on: new coordinates that are all whole just when the whole unknowns are.

use fo_budget::{Fallible, TryIterator, TryOption, check, count};
use fo_core::Rational;

use super::reduce::{Axis, reduce, shear};
use super::region::{Region, Values};
use crate::theory::integers::terms::nearest;
use fo_arithmetic::Linear;

pub(super) struct Directions {
    /// Those that take finitely many whole values in the region, the thinnest first.
    pub bounded: Vec<Linear>,
    pub open: Vec<Linear>,
    /// It keeps the bounded ones as they are, and the region grows wide along it.
    pub ray: Values,
}

/// A range of the region whose form is bounded.
struct Slab {
    /// Its position among the ranges.
    row: u32,
    width: Rational,
    terms: usize,
}

/// The axes along which the slabs seen so far do not change.
struct Axes {
    whole: Vec<Axis>,
    rational: Vec<Axis>,
}

impl Directions {
    pub fn of(region: &mut Region) -> Fallible<Directions> {
        let (is_bounded, ray) = region.recession()?;
        let mut slabs = Vec::new();
        for ((form, range), row) in region.ranges.clone().iter().zip(0..).filter(|(_, row)| is_bounded[*row as usize]) {
            let width = range.width().try_unwrap_or_else(|| region.depth(form, range))?;
            slabs.push(Slab { row, width, terms: form.terms.len() });
        }
        let mut weights = vec![0.0; region.ranges.len()];
        slabs.iter().for_each(|slab| weights[slab.row as usize] = 1.0 / (slab.width.to_f64() + 0.5));
        let (equations, slabs): (Vec<Slab>, Vec<Slab>) = slabs.into_iter().partition(|slab| slab.width.is_zero());

        let mut axes = Axes::of(region);
        let fixed = axes.split_off(equations)?;
        let mut thin = axes.split_off(slabs)?;
        reduce(&mut thin, &weights)?;
        let bounded = fixed.into_iter().chain(thin.into_iter().rev()).map(|axis| axis.coordinate).collect();
        Ok(Directions { bounded, open: axes.whole.into_iter().map(|axis| axis.coordinate).collect(), ray })
    }
}

impl Axes {
    fn of(region: &Region) -> Axes {
        let unit = |unknown| Axis { coordinate: Linear::var(unknown), column: Linear::default() };
        let mut all: Vec<Axis> = (0..region.whole.len() as u32).map(unit).collect();
        for (form, row) in region.ranges.keys().zip(0..) {
            form.terms.iter().for_each(|(unknown, c)| all[*unknown as usize].column.terms.push((row, c.clone())));
        }
        let mut is_whole = region.whole.iter();
        let (whole, rational) = all.into_iter().partition(|_| is_whole.next() == Some(&true));
        Axes { whole, rational }
    }

    /// Changes the axes so that as few as possible cross the slabs, and takes those out (Hermite).
    /// Returns the whole ones among them: the slabs bound their coordinates.
    fn split_off(&mut self, mut slabs: Vec<Slab>) -> Fallible<Vec<Axis>> {
        slabs.sort_by(|a, b| a.width.cmp(&b.width));
        slabs.iter().for_each(|slab| self.absorb(slab.row));
        slabs.sort_by_key(|slab| slab.terms);
        Ok(slabs.iter().try_flat_map(|slab| self.isolate(slab.row))?.collect())
    }

    /// If a rational axis crosses the row, it makes up for all the others, and is taken out.
    fn absorb(&mut self, row: u32) {
        let Some(at) = self.rational.iter().position(|axis| axis.column.coefficient(row).is_some()) else { return };
        let pivot = self.rational.remove(at).column;
        let own = pivot.coefficient(row).expect("the axis crosses the row");
        for axis in self.whole.iter_mut().chain(&mut self.rational) {
            count(1);
            if let Some(entry) = axis.column.coefficient(row) {
                axis.column = axis.column.plus(&-&(entry / own), &pivot);
            }
        }
    }

    /// Euclid's algorithm on the whole axes that cross the row. Takes out the one that is left.
    fn isolate(&mut self, row: u32) -> Fallible<Option<Axis>> {
        loop {
            check()?;
            let entry = |(at, axis): (usize, &Axis)| Some((at, axis.column.coefficient(row)?.clone()));
            let crossing: Vec<(usize, Rational)> = self.whole.iter().enumerate().filter_map(entry).collect();
            let Some((pivot, least)) = crossing.iter().min_by_key(|(_, entry)| entry.abs()) else { return Ok(None) };
            if crossing.len() == 1 {
                return Ok(Some(self.whole.remove(*pivot)));
            }
            for (other, entry) in crossing.iter().filter(|(other, _)| other != pivot) {
                shear(&mut self.whole, *other, *pivot, &nearest(&(entry / least)));
            }
        }
    }
}
