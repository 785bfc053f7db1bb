//! Gaussian elimination.

use fo_budget::count;
use rustc_hash::FxHashMap;

use super::Linear;

/// Solved equations `pivot = expression`. An expression may mention later pivots.
#[derive(Clone, Debug, Default)]
pub struct Gauss {
    rows: FxHashMap<u32, Linear>,
}

impl Gauss {
    pub fn is_pivot(&self, var: u32) -> bool {
        self.rows.contains_key(&var)
    }

    /// `expr` without pivots. Rows met on the way are stored reduced, so a chain is walked once.
    pub fn reduce(&mut self, expr: &Linear) -> Linear {
        count(1);
        if !expr.vars().any(|var| self.is_pivot(var)) {
            return expr.clone();
        }
        expr.map(|var| match self.rows.remove(&var) {
            None => Linear::var(var),
            Some(row) => {
                let row = self.reduce(&row);
                self.rows.insert(var, row.clone());
                row
            }
        })
    }

    /// Records `expr = 0`, which must be reduced and mention `pivot`.
    pub fn insert(&mut self, pivot: u32, expr: &Linear) {
        self.rows.insert(pivot, expr.solved_for(pivot));
    }
}
