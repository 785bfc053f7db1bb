//! `.fo` files as text: decoding, tokens, a lossless syntax tree, a typed view of it, and the formatter.
//!
//! This crate knows no meaning. Parsing never fails: the tree prints back every byte, and an error
//! stays inside its item. Each item is a tree of its own, with ranges counted from its own start, so
//! an edit leaves the other items untouched.

pub mod ast;
mod conditionals;
mod encoding;
mod error;
mod foreign;
mod format;
mod grammar;
mod kind;
mod lexer;
mod lines;
mod parse;
mod parser;
mod split;

pub use encoding::{DecodeError, Decoded, EncodeError, Encoding, decode, encode};
pub use error::{Edit, ErrorKind, Fix, SyntaxError};
pub use format::{format, format_edits};
pub use kind::{Kind, SyntaxNode, SyntaxToken};
pub use lexer::{is_name, name, tokens};
pub use lines::{Lines, Position, Unit, line_ending};
pub use parse::{ItemSyntax, Parse};
pub use rowan::{TextRange, TextSize};

/// The largest file, in bytes.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// How deeply brackets, binders and prefix operators may nest.
/// It is less in WebAssembly, where a browser gives a small stack.
pub const MAX_NESTING: usize = if cfg!(target_family = "wasm") { 250 } else { 1000 };

/// The most digits in one number.
pub const MAX_DIGITS: usize = 10_000;
