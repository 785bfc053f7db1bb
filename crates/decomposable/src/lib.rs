//! The 5 and the 6 rules that decide decomposable theories, written for study.

pub use fo_decomposer::*;
