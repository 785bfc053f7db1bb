//! What every engine can say about a query that it has read.

use fo_budget::{Fallible, on_products};
use fo_core::Formula;

use crate::question::Side;
use crate::{Note, Verdict};
use fo_budget::Reason;

pub trait Solutions {
    /// Whether any values are on this side.
    fn has_values(&mut self, side: Side) -> Fallible<Result<bool, Reason>>;

    /// Such values, for the free variables and those of the side's leading quantifiers. `None` if
    /// there is no variable to give, or none were found.
    fn values(&mut self, side: Side) -> Fallible<Option<Formula>>;

    /// The solved form of a contingent query, as a list of cases. It may give up.
    fn cases(&mut self) -> Fallible<Formula>;

    /// A consequence of the query in solved form, for when [`Solutions::cases`] gives up on products.
    fn derived(&mut self) -> Fallible<Option<Formula>> {
        Ok(None)
    }

    fn note(&self) -> Option<Note> {
        None
    }

    /// The rules can end in cases that together cover everything, so the final check is that a
    /// contingent query has values on both sides.
    fn verdict(&mut self) -> Fallible<Verdict> {
        Ok(Verdict::of_sides(self.has_values(Side::Example)?, self.has_values(Side::Counterexample)?))
    }

    /// `true`, `false` or the list of cases.
    fn solved_form(&mut self) -> Fallible<Result<Formula, Reason>> {
        Ok(match self.verdict()? {
            Verdict::Unknown(reason) => Err(reason),
            Verdict::Contingent => on_products(|| self.cases())?,
            constant => Ok(Formula::Bool(constant == Verdict::True)),
        })
    }
}
