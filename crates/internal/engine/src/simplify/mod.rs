//! Makes solved forms short.

mod case;
mod cover;
mod flatten;
mod oracle;
mod points;
mod queues;
mod ways;
mod witness;

pub(crate) use cover::{few_cases, shrink};
pub(crate) use flatten::{Wanted, solved_form};
pub(crate) use queues::shorten;
pub(crate) use witness::witness;
