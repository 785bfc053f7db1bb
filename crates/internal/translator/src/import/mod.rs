//! From a script over `Real`, `Int` and `Bool` to a `.fo` file: text, S-expressions, a shared graph, formulas.

mod arithmetic;
mod commands;
mod emit;
mod functions;
mod graph;
mod names;
mod script;
mod sexp;
mod sorts;
mod terms;
mod text;

use fo_parser::{Edit, Parse, format_edits};

pub use self::sexp::ImportError;
use self::sexp::Result;

/// The text of a `.fo` file whose one `solve` is true if the script is satisfiable, and else false.
/// An objective makes it a `minimize` or a `maximize`, and each `get-qe` adds an open `solve`.
pub fn import(text: &str) -> Result<String> {
    let file = commands::translate(&sexp::read(text)?)?;
    // Only the parser knows exactly how it counts nesting.
    let parse = Parse::new(&file);
    match parse.items().iter().find_map(|item| item.errors().first()) {
        Some(error) => Err(ImportError { message: format!("in the translation, {}", error.message), span: 0..0 }),
        None => Ok(Edit::apply(&file, &format_edits(&parse))),
    }
}
