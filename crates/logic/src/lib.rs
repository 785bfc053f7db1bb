//! What a `.fo` query means, as plain data: terms, formulas, definitions and exact rationals.
//!
//! This crate knows no text positions. Variables are names with lexical scope, so a [`Query`]
//! stands alone, and two queries that differ only in layout or comments are equal.
//!
//! The types here are closed, and `fo` computes with others. What these cannot say travels under reserved names, or in
//! shapes that accessors such as [`Formula::as_shorthand`] find.

mod formula;
#[doc(hidden)]
pub mod internal;
mod print;
mod query;
mod reserved;
pub mod rewrite;
mod sentence;
mod shorthand;

pub use fo_core::{
    Binder, Direction, Index, Name, Notation, Operation, Quantifier, Rational, Relation, Sort, auxiliary, is_auxiliary,
};
pub use formula::{Argument, Call, Factor, Formula, Term, Test};
pub use print::Printer;
pub use query::{Clause, Definition, Query};
pub use reserved::Objective;
pub use sentence::Sentence;
pub use shorthand::{Shorthand, Value};
