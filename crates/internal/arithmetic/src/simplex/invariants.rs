//! What holds of the tableau after each check.

use super::{Column, Delta, Simplex};

impl Simplex {
    /// `is_feasible` is the outcome of the check.
    pub(super) fn audit(&self, is_feasible: bool) {
        self.auditor.audit(|| {
            for (var, column) in (0..).zip(&self.columns) {
                self.assert_rows(var, column);
                let value = self.assert_value(column);
                let [lower, upper] = &column.bounds;
                let is_within = lower.iter().all(|it| it.value <= value) && upper.iter().all(|it| value <= it.value);
                assert!(is_within || (column.basic && column.queued && !is_feasible), "column {var} breaks a bound");
            }
            let terms = |column: &Column| column.definition.as_ref().unwrap_or(&column.row).terms.len();
            self.columns.iter().map(|column| 1 + terms(column)).sum()
        });
    }

    /// Only basic unknowns have rows, these are over non-basic columns, and each column lists those that mention it.
    fn assert_rows(&self, var: u32, column: &Column) {
        assert!(column.row.terms.is_empty() || (column.basic && column.definition.is_none()), "{var} has a stray row");
        assert!(column.row.terms.is_sorted_by(|left, right| left.0 < right.0), "the row of {var} is out of order");
        for (other, factor) in &column.row.terms {
            let other = &self.columns[*other as usize];
            assert!(!factor.is_zero() && !other.basic && other.rows.contains(&var), "the row of {var} is not listed");
        }
        let is_mentioned = |unknown: &u32| self.columns[*unknown as usize].row.coefficient(var).is_some();
        assert!(column.rows.iter().all(is_mentioned), "{var} lists a row that lacks it");
    }

    /// The value that the column's definition or row gives it, which it must have unless it is stale.
    fn assert_value(&self, column: &Column) -> Delta {
        let value = match &column.definition {
            Some(definition) => self.value_of(definition),
            None if column.basic => self.value_of(&column.row),
            None => column.value.clone(),
        };
        assert!(value == column.value || (column.basic && column.stale), "a value is not that of its row");
        value
    }
}
