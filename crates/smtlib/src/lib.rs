//! Translations between SMT-LIB scripts and fo queries.

pub use fo_translator::*;
