//! Editor features for the fo language, as plain data.

pub use fo_editor::*;
