//! Editor features for `.fo` files: answers in place, code actions, completion and navigation.
//!
//! Each feature takes an analysed [`File`](fo_analysis::File) and byte offsets, and returns plain
//! data. This crate knows no LSP and schedules nothing: its caller says which answers are in.
//! What takes [`Limits`](fo_solver::Limits) runs the solver, and needs the solver's stack.

mod answers;
mod solution;
mod subject;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use answers::Answers;
use fo_analysis::{Diagnostic, File};
pub use fo_editor::{
    Action, ActionKind, Completion, CompletionKind, Fold, Highlight, Hint, HintKind, Lens, LensKind, Level, Location,
    Markup, Options, Problem, Report, SignatureHelp, SubjectKind, Symbol, SymbolKind, Tag,
};
use fo_logic::internal::Lift;
use fo_solver::{Form, Limits};
use fo_syntax::{Edit, Fix, TextRange, TextSize};
pub use solution::{Solution, Standing, State};
pub use subject::Subject;

fn internal(project: &[Arc<File>]) -> Vec<Arc<fo_analyzer::File>> {
    project.iter().map(|file| file.internal().clone()).collect()
}

/// The edits that convert the abbreviations of the line being typed, but not one that the cursor still touches.
/// At the start of a line, they are those of the line before.
pub fn finished_abbreviations(file: &File, cursor: TextSize) -> Vec<Edit> {
    fo_editor::finished_abbreviations(file.internal(), cursor)
}

/// The actions for a selection, or for a cursor where `range` is empty. The likeliest comes first.
pub fn actions(file: &File, range: TextRange) -> Vec<Action> {
    fo_editor::actions(file.internal(), range)
}

/// The edits of one of [`actions`], or why it cannot be applied.
pub fn resolve_action(file: &File, range: TextRange, id: &str, limits: &Limits) -> Result<Vec<Edit>, String> {
    fo_editor::resolve_action(file.internal(), range, id, &limits.lift())
}

/// As [`resolve_action`], with the form that "Replace with solved form" writes.
pub fn resolve_action_for(
    file: &File,
    range: TextRange,
    id: &str,
    form: Form,
    limits: &Limits,
) -> Result<Vec<Edit>, String> {
    fo_editor::resolve_action_for(file.internal(), range, id, form, &limits.lift())
}

/// What may be written at `offset`, and the range that it replaces.
pub fn completions(file: &File, offset: TextSize) -> (TextRange, Vec<Completion>) {
    fo_editor::completions(file.internal(), offset)
}

/// The fixes that bear on `range`, each with the diagnostic that it mends, if there is one.
pub fn quick_fixes(file: &File, range: TextRange) -> Vec<(Option<&Diagnostic>, Fix)> {
    fo_editor::quick_fixes(file.internal(), range)
}

/// The highlights of the items that meet `range`, in order.
pub fn highlights(file: &File, range: TextRange) -> impl Iterator<Item = Highlight> {
    fo_editor::highlights(file.internal(), range)
}

/// The edits to the imports of `file`, once every file is where `moved` says. That gives `None` for one that stays.
pub fn imports_after_move(file: &File, moved: &dyn Fn(&Path) -> Option<PathBuf>) -> Vec<Edit> {
    fo_editor::imports_after_move(file.internal(), moved)
}

/// Where the name at `offset` is declared, or the file that the `import` there names. A free
/// variable or an undeclared symbol leads to its first use.
pub fn definitions(file: &File, offset: TextSize) -> Vec<Location> {
    fo_editor::definitions(file.internal(), offset)
}

/// Whether the name at `offset` can occur in other files.
pub fn is_global(file: &File, offset: TextSize) -> bool {
    fo_editor::is_global(file.internal(), offset)
}

/// Every occurrence of the name at `offset`, in `file`, its imports and the files of `project`.
pub fn references(file: &File, offset: TextSize, project: &[Arc<File>]) -> Vec<Location> {
    fo_editor::references(file.internal(), offset, &internal(project))
}

/// Items, brackets and runs of comments that span lines. At most one starts on a line.
pub fn folds(file: &File) -> Vec<Fold> {
    fo_editor::folds(file.internal())
}

/// The ranges around `offset`, from its token to the whole file.
pub fn selection_ranges(file: &File, offset: TextSize) -> Vec<TextRange> {
    fo_editor::selection_ranges(file.internal(), offset)
}

pub fn symbols(file: &File) -> Vec<Symbol> {
    fo_editor::symbols(file.internal())
}

/// The name that a rename at `offset` would change, or why there is none.
pub fn prepare_rename(file: &File, offset: TextSize) -> Result<TextRange, String> {
    fo_editor::prepare_rename(file.internal(), offset)
}

/// The places at which to write `new`, or why that would change the meaning.
pub fn rename(file: &File, offset: TextSize, new: &str, project: &[Arc<File>]) -> Result<Vec<Location>, String> {
    fo_editor::rename(file.internal(), offset, new, &internal(project))
}

pub fn signature_help(file: &File, offset: TextSize) -> Option<SignatureHelp> {
    fo_editor::signature_help(file.internal(), offset)
}
