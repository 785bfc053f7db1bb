//! The bounds on the work, and what is said when one is met.

/// The most symbols that a skeleton may have once it is expanded.
pub const MOST_SYMBOLS: usize = 10_000;

/// The most steps, clauses or diagram nodes that a proof may have.
pub const MOST_STEPS: usize = 10_000;

/// The most clauses that a saturation may reach.
pub const MOST_SATURATED: usize = 1_000;

/// The most variables that a truth table may have.
pub(crate) const MOST_TABLE_ATOMS: usize = 8;

pub(crate) const MOST_TABLE_COLUMNS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the skeleton would pass the limit of {MOST_SYMBOLS} symbols")]
    Skeleton,
    #[error("the proof would pass the limit of {MOST_STEPS} steps")]
    Steps,
    #[error("internal error: the checker rejected the result")]
    Rejected,
}

/// Why [`work_out`](crate::work_out) has nothing to show.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("a truth table takes at most {MOST_TABLE_ATOMS} variables, and this one has {0}; try another method")]
    TableAtoms(usize),
    #[error("a truth table takes at most {MOST_TABLE_COLUMNS} columns, and this one has {0}; try another method")]
    TableColumns(usize),
}

/// A search met its limit.
#[derive(Debug)]
pub(crate) struct TooLarge;

/// Counts work down to a refusal.
#[derive(Clone, Copy)]
pub(crate) struct Fuel(pub usize);

impl Fuel {
    pub fn burn(&mut self, amount: usize) -> Result<(), TooLarge> {
        self.0 = self.0.checked_sub(amount).ok_or(TooLarge)?;
        Ok(())
    }
}
