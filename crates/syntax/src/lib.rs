//! `.fo` files as text: decoding, tokens, a lossless syntax tree, a typed view of it, and the formatter.
//!
//! This crate knows no meaning. Parsing never fails: the tree prints back every byte, and an error
//! stays inside its item. Each item is a tree of its own, with ranges counted from its own start, so
//! an edit leaves the other items untouched.
//!
//! [`Kind`] and [`ast::Shape`] are closed, so the forms that they lack are a [`Word`] or an [`ast::Mixfix`].

pub mod ast;
mod kind;
mod parse;
mod word;

pub use fo_parser::{
    DecodeError, Decoded, Edit, EncodeError, Encoding, ErrorKind, Fix, Lines, MAX_DIGITS, MAX_FILE_BYTES, MAX_NESTING,
    Position, SyntaxError, TextRange, TextSize, Unit, decode, encode, format, is_name, line_ending, name,
};
pub use kind::{Kind, SyntaxNode, SyntaxToken, tokens};
#[doc(hidden)]
pub use kind::{internal_node, internal_token, released_node, released_token};
pub use parse::{ItemSyntax, Parse, format_edits};
pub use word::Word;
