//! Terms, formulas and exact rationals of the fo language.

pub use fo_core::*;
