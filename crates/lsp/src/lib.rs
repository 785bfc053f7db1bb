//! The language server of the fo language.

pub use fo_server::{Solver, run_stdio, run_stdio_for, serve};
