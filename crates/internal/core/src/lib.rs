//! What a `.fo` query means, as plain data: terms, formulas, definitions, models and exact rationals.
//!
//! This crate knows no text positions. Variables are names with lexical scope, so a [`Query`]
//! stands alone, and two queries that differ only in layout or comments are equal.
//!
//! All that a user can write has a node. Those that only abbreviate others are sugar ([`TermSugar`],
//! [`FormulaSugar`]). Printing, rewriting and export keep it, and [`Query::desugared`] spells it out for the solver.

mod auxiliary;
mod desugar;
mod formula;
mod free;
mod model;
mod print;
mod query;
mod rational;
mod recursion;
pub mod rewrite;
mod sentence;
mod sugar;
mod walk;

pub use auxiliary::{auxiliary, is_auxiliary};
pub use formula::{
    Argument, Binder, Call, Factor, Formula, Index, Name, Operation, Quantifier, Relation, Sort, Term, Test,
};
pub use model::{Model, Root, Value, ValueId};
pub use print::{Notation, Printer, Vocabulary};
pub use query::{Clause, Declaration, Definition, Objective, Query, Unknowns};
pub use rational::Rational;
pub use sentence::Sentence;
pub use sugar::{Direction, Domain, FormulaSugar, Parity, TermSugar};
