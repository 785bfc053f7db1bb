//! Each request's translation to a feature of `fo-editor`, and of its result to LSP.

pub(crate) mod actions;
pub(crate) mod answer;
pub(crate) mod commands;
pub(crate) mod editing;
pub(crate) mod extensions;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod lenses;
pub(crate) mod names;
pub(crate) mod navigation;
pub(crate) mod panel;
mod progress;
pub(crate) mod tokens;
