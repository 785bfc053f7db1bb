//! Basis reduction (Lenstra, Lenstra and Lovász).
//!
//! Floating point only chooses the steps. Each step is exact and keeps the lattice, so a rounding
//! error can slow the search but never change its result.

use fo_budget::{Fallible, check, count};
use fo_core::Rational;

use fo_arithmetic::Linear;

/// How much shorter an axis must be to change places with the one before.
const GAIN: f64 = 0.9;
/// An axis is shortened by another when it leans on it by more than this.
const LEANING: f64 = 0.51;

/// One axis of a lattice.
pub(super) struct Axis {
    /// How far a point lies along it, as a form over the unknowns.
    pub coordinate: Linear,
    /// What a step along it adds to each row.
    pub column: Linear,
}

/// Takes `times` the axis at `pivot` from the one at `target`.
pub(super) fn shear(axes: &mut [Axis], target: usize, pivot: usize, times: &Rational) {
    count(1);
    axes[target].column = axes[target].column.plus(&-times, &axes[pivot].column);
    axes[pivot].coordinate = axes[pivot].coordinate.plus(times, &axes[target].coordinate);
}

/// The part of an axis that is at right angles to the earlier ones.
struct Upright {
    vector: Vec<f64>,
    square: f64,
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// A whole number near a finite one.
fn whole(number: f64) -> Rational {
    const WORD: i64 = 1 << 32;
    if number.abs() < 1e18 {
        Rational::from(number.round() as i64)
    } else {
        &whole(number / WORD as f64) * &WORD.into()
    }
}

/// Makes independent axes short and nearly upright, where each row counts by its weight. The last
/// is then the longest, and so its coordinate takes the fewest values.
pub(super) fn reduce(axes: &mut [Axis], weights: &[f64]) -> Fallible {
    let mut done: Vec<Upright> = Vec::new();
    // Exact arithmetic would end by itself.
    for _ in 0..64 * axes.len() * axes.len() {
        check()?;
        let at = done.len();
        if at == axes.len() {
            return Ok(());
        }
        let (upright, mut leanings) = straighten(&axes[at], weights, &done);
        if !upright.square.is_normal() || !leanings.iter().all(|leaning| leaning.is_finite()) {
            return Ok(());
        }
        if let Some(earlier) = leanings.iter().rposition(|leaning| leaning.abs() > LEANING) {
            shear(axes, at, earlier, &whole(leanings[earlier]));
            continue;
        }
        match done.last().zip(leanings.pop()) {
            Some((last, leaning)) if upright.square < (GAIN - leaning * leaning) * last.square => {
                axes.swap(at - 1, at);
                done.pop();
            }
            _ => done.push(upright),
        }
    }
    Ok(())
}

/// Gram and Schmidt's step: what is upright of an axis, and how far it leans on each of `earlier`.
fn straighten(axis: &Axis, weights: &[f64], earlier: &[Upright]) -> (Upright, Vec<f64>) {
    count(1 + weights.len() * earlier.len() / 64);
    let mut vector = vec![0.0; weights.len()];
    for (row, entry) in &axis.column.terms {
        vector[*row as usize] = entry.to_f64() * weights[*row as usize];
    }
    let mut lean = |other: &Upright| {
        let leaning = dot(&vector, &other.vector) / other.square;
        if leaning != 0.0 {
            vector.iter_mut().zip(&other.vector).for_each(|(own, other)| *own -= leaning * other);
        }
        leaning
    };
    let leanings = earlier.iter().map(&mut lean).collect();
    (Upright { square: dot(&vector, &vector), vector }, leanings)
}
