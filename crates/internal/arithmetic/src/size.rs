//! The limit on the length of numbers.

use fo_budget::{Fallible, Reason};

use super::Linear;

/// Products can double the length of a number at each step, and one multiplication cannot be
/// interrupted. This many bits keep it well within the time in which a query must stop.
const MOST_BITS: u64 = 1 << 17;

/// Gives up on the result of a product that has grown too long.
pub fn check_size(expr: &Linear) -> Fallible {
    if expr.terms.iter().map(|term| &term.1).chain([&expr.constant]).any(|number| number.bits() > MOST_BITS) {
        return Err(Reason::Size(format!("a product has more than {MOST_BITS} binary digits")).into());
    }
    Ok(())
}
