//! Natural deduction (section 3.2 of the notes).

mod deduction;
mod direct;
mod fitch;
mod indirect;

pub use deduction::{Deduction, NaturalRule};
pub use fitch::{Cited, Fitch, FitchLine, FitchRule};
pub(crate) use indirect::read;

use crate::limits::{MOST_STEPS, TooLarge};
use crate::props::{Prop, Props};
use crate::tableau::Tableau;

/// A deduction of the conclusion of `goal` from its premises. The `closed` tableau serves if the search gives up.
pub(crate) fn deduce(props: &mut Props, goal: Prop, closed: Option<&Tableau>) -> Result<Deduction, TooLarge> {
    let fits = |deduction: &Deduction| deduction.steps <= MOST_STEPS;
    let found = direct::search(props, goal).ok().flatten().filter(fits);
    found.or_else(|| Some(read(props, goal, closed?))).filter(fits).ok_or(TooLarge)
}
