//! What the items of a `.fo` file mean: names, sorts, diagnostics, and queries for the solver.
//!
//! This crate does no I/O: imports come through a callback. [`analyse`] reads one file once. A
//! [`Workspace`] keeps results per item, so that an edit costs its own item and those that depend on it.
//!
//! ```
//! let file = fo_analysis::analyse_text("const nil; solve first: x = cons(1, nil);");
//! assert!(file.diagnostics().is_empty());
//! let item = file.queries().next().unwrap();
//! assert_eq!(item.name().unwrap(), "first");
//! assert_eq!(file.printer().formula(&item.query().unwrap().formula), "x = cons(1, nil)");
//! ```
//!
//! Analysis recurses on a formula's nesting, which the parser bounds. The deepest formulas need a
//! thread with as large a stack as the solver's.

mod file;
mod item;
mod semantics;
mod workspace;

use fo_logic::Test;

pub use file::File;
pub use fo_analyzer::{
    Builtin, Code, Counters, Diagnostic, Global, Label, Load, MAX_IMPORTS, MAX_INDEX, MAX_INSTANCES, Origin, QueryKind,
    SORT_NAMES, Severity, Signature, Site, Variable, closest,
};
pub use item::Item;
pub use semantics::{Meaning, Occurrence, Semantics};
pub use workspace::{Workspace, analyse, analyse_text};

/// The built-in predicates that no definition may replace.
pub const TEST_NAMES: [(&str, Test); 5] = [
    ("num", Test::Num),
    ("arbre", Test::Arbre),
    ("tree", Test::Arbre),
    ("queue", Test::Queue),
    ("finite", Test::Finite),
];
