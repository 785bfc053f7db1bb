//! Names, sorts, diagnostics and lowering for the fo language.

pub use fo_analyzer::*;
