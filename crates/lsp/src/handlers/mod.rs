//! Each request's translation to a feature of `fo-ide`, and of its result to LSP.

pub(crate) mod actions;
pub(crate) mod answers;
pub(crate) mod commands;
pub(crate) mod editing;
pub(crate) mod extensions;
pub(crate) mod navigation;
pub(crate) mod tokens;

pub(crate) use answers::MOST_LENSED_ITEMS;
pub(crate) use commands::COMMANDS;
pub(crate) use tokens::{TOKEN_MODIFIERS, TOKEN_TYPES};
