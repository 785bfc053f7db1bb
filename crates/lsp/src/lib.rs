//! The language server of the fo language.

pub use fo_server::*;
