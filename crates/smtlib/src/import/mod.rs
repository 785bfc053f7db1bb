//! From an LRA or QF_LRA script to a `.fo` file: text, S-expressions, a shared graph, formulas.

mod emit;
mod graph;
mod script;
mod sexp;
mod terms;

use std::ops::Range;

use fo_syntax::{Edit, Parse, format_edits};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ImportError {
    pub message: String,
    /// The bytes of the script that it is about.
    pub span: Range<usize>,
}

type Result<T> = std::result::Result<T, ImportError>;

/// The text of a `.fo` file whose one `solve` is true if the script is satisfiable, and else false.
pub fn import(text: &str) -> Result<String> {
    let file = script::translate(&sexp::read(text)?)?;
    // Only the parser knows exactly how it counts nesting.
    let parse = Parse::new(&file);
    match parse.items().iter().find_map(|item| item.errors().first()) {
        Some(error) => Err(ImportError { message: format!("in the translation, {}", error.message), span: 0..0 }),
        None => Ok(Edit::apply(&file, &format_edits(&parse))),
    }
}
