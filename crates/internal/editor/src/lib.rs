//! Editor features for `.fo` files: answers in place, code actions, completion and navigation.
//!
//! Each feature takes an analysed [`File`](fo_analyzer::File) and byte offsets, and returns plain
//! data. This crate knows no LSP and schedules nothing: its caller says which answers are in.
//! What takes [`Limits`](fo_engine::Limits) runs the solver, and needs the solver's stack.

mod abbreviations;
mod actions;
mod answers;
mod completion;
mod cursor;
mod fixes;
mod focus;
mod glossary;
mod highlight;
mod hover;
mod import_paths;
mod layers;
mod markup;
mod moves;
mod navigation;
mod outline;
mod rename;
mod signature;
mod sorts;
mod style;
mod subject;
#[cfg(test)]
mod testing;
mod trial;

pub use abbreviations::finished_abbreviations;
pub use actions::{Action, ActionKind, actions, resolve_action, resolve_action_for};
pub use answers::{
    Answers, Hint, HintKind, Lens, LensKind, Level, Options, Problem, Report, Solution, Standing, State,
};
pub use completion::{Completion, CompletionKind, completions};
pub use fixes::quick_fixes;
pub use highlight::{Highlight, Tag, highlights};
pub use import_paths::{ListFolder, import_completions, import_fixes};
pub use markup::Markup;
pub use moves::imports_after_move;
pub use navigation::{Location, definitions, is_global, references};
pub use outline::{Fold, Symbol, SymbolKind, folds, selection_ranges, symbols};
pub use rename::{prepare_rename, rename};
pub use signature::{SignatureHelp, signature_help};
pub use subject::{Subject, SubjectKind};
