//! What a `.fo` query means, as plain data: terms, formulas, definitions and exact rationals.
//!
//! This crate knows no text positions. Variables are names with lexical scope, so a [`Query`]
//! stands alone, and two queries that differ only in layout or comments are equal.

mod formula;
mod free;
mod print;
mod query;
mod rational;
mod recursion;
mod reserved;
pub mod rewrite;
mod sentence;
mod shorthand;

pub use formula::{Argument, Binder, Call, Factor, Formula, Index, Name, Quantifier, Relation, Sort, Term, Test};
pub use print::{Notation, Printer};
pub use query::{Clause, Definition, Query};
pub use rational::Rational;
pub use reserved::{Direction, Objective, Operation, auxiliary, is_auxiliary};
pub use sentence::Sentence;
pub use shorthand::{Shorthand, Value};
