//! The lossless syntax tree and the formatter of the fo language.

pub use fo_parser::*;
