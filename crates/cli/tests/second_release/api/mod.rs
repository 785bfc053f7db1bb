//! The listing of the Rust API at commit 273cbe9, as code: each function with its signature, each field and variant, and
//! each trait that a type has. It compiles against that commit, and it stops compiling when one of them is removed or
//! changed, or when a closed type grows. It is never run, and never rewritten.

#![allow(dead_code, unused_imports, clippy::all)]

mod analysis;
mod decomposable;
mod explain;
mod ide;
mod logic;
mod lsp;
mod proof;
mod smtlib;
mod solver;
mod syntax;

/// Fixes the type of a value.
fn is<T>(_: T) {}
