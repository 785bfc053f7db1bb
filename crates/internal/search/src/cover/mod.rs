//! Covers a formula of the graph by few cases.

mod case;

mod oracle;
mod points;

mod ways;
mod widen;

pub use case::{Case, is_plain};
pub use widen::cover;
pub(crate) use widen::{few_cases, shrink};
