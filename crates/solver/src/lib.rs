//! Decision procedures for first-order formulas over trees, rationals and queues.

pub use fo_engine::*;
