//! What a piece of work may spend, and how it stops.
//!
//! [`within`] runs work under some [`Limits`]. The work counts its *steps*, a measure of effort that is the same on
//! every run. A loop that can run long calls [`tick`], which now and then looks at the limits, and passes on with `?`
//! the [`Stop`] that it may get. A helper that soon ends only calls [`count`], and the next tick notices.
//!
//! [`observe`] tells where the steps went, and [`audit`] checks invariants without taking any.
//!
//! Nothing unwinds, and the clock and the stack allowance are passed in, so this works in WebAssembly too.

mod adaptors;
mod audit;
mod deadline;
mod limits;
mod memory;
mod run;
mod stats;
mod stop;

pub use adaptors::{TryIterator, TryOption, TryVec};
pub use audit::{Auditor, audit};
pub use deadline::Deadline;
pub use limits::{Cancel, Clock, Limits, STACK_BYTES};
pub use memory::Metered;
pub use run::{Allowance, at_most, check, count, effort, tick, time_allowed, within};
pub use stats::{Event, Phase, PhaseGuard, PhaseStats, observe};
pub use stop::{Fallible, Reason, Stop, attempt, on_products};
