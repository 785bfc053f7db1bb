//! What the items of a `.fo` file mean: names, sorts, diagnostics, and queries for the solver.
//!
//! This crate does no I/O: imports come through a callback. [`analyse`] reads one file once. A
//! [`Workspace`] keeps results per item, so that an edit costs its own item and those that depend on it.
//!
//! ```
//! let file = fo_analyzer::analyse_text("const nil; solve first: x = cons(1, nil);");
//! assert!(file.diagnostics().is_empty());
//! let item = file.queries().next().unwrap();
//! assert_eq!(item.name().unwrap(), "first");
//! assert_eq!(file.printer().formula(&item.query().unwrap().formula), "x = cons(1, nil)");
//! ```
//!
//! Analysis recurses on a formula's nesting, which the parser bounds. The deepest formulas need a
//! thread with as large a stack as the solver's.

mod assemble;
mod builtin;
mod check;
mod diagnostic;
mod file;
mod habits;
mod header;
mod imports;
mod item;
mod library;
mod link;
mod lints;
mod literals;
mod lower;
mod polarity;
mod prolog;
mod recursion;
mod report;
mod resolve;
mod scope;
mod semantics;
mod sorts;
mod spelling;
mod taken;
mod workspace;

pub use assemble::Counters;
pub use builtin::{Builtin, SORT_NAMES, TEST_NAMES};
pub use diagnostic::{Code, Diagnostic, Label, Severity};
pub use file::File;
pub use header::QueryKind;
pub use item::Item;
pub use scope::{Global, Signature, Site};
pub use semantics::{Meaning, Occurrence, Origin, Semantics, Variable};
pub use spelling::closest;
pub use workspace::{Load, Workspace, analyse, analyse_text};

/// The largest exponent of a power.
const MAX_EXPONENT: usize = 10_000;

/// The most arguments of one `distinct`, and the most `div` and `mod` in one chain.
const MAX_OPERANDS: usize = 1000;

/// The largest index of a family.
pub const MAX_INDEX: u64 = 10_000;

/// How many different instances of definitions, such as `p[3]`, one file's calls may reach.
pub const MAX_INSTANCES: usize = 1_000_000;

/// How many files one file may import, directly or not.
pub const MAX_IMPORTS: usize = 1000;
