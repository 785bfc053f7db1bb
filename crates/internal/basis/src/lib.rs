//! What the parts of the solver pass to each other, and how they write it for a person.
//!
//! A [`question`] goes in, an engine's [`solutions`] say what holds of it, and an [`Answer`] comes out. Solved forms
//! travel as [`flat`] formulas, which [`present`] writes.

mod answer;
pub mod flat;
pub mod groups;
pub mod present;
pub mod question;
pub mod scope;
pub mod solutions;
pub mod symbol;
pub mod table;

pub use answer::{Answer, Form, Note, Optimum, Verdict};
pub use table::Table;
