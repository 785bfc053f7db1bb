//! The names of the server's commands, and the form in which lenses, hints and actions carry them.

use fo_editor::LensKind;
use fo_parser::TextSize;
use serde_json::json;
use tower_lsp::lsp_types::Command;

use crate::convert;
use crate::snapshot::Snapshot;

pub(super) const SOLVE: &str = "fo.solve";
pub(super) const SOLVE_FILE: &str = "fo.solveFile";
pub(super) const CANCEL: &str = "fo.cancel";
pub(super) const SHOW_ANSWER: &str = "fo.showAnswer";
pub(super) const EXPLAIN: &str = "fo.explain";
pub(super) const APPLY_ACTION: &str = "fo.applyAction";
pub(crate) const COMMANDS: [&str; 6] = [SOLVE, SOLVE_FILE, CANCEL, SHOW_ANSWER, EXPLAIN, APPLY_ACTION];

/// A command on the query that starts at `query`.
pub(super) fn query_command(snapshot: &Snapshot, title: &str, kind: LensKind, query: TextSize) -> Command {
    let name = match kind {
        LensKind::Solve => SOLVE,
        LensKind::Cancel => CANCEL,
        LensKind::ShowAnswer => SHOW_ANSWER,
        LensKind::Explain => EXPLAIN,
    };
    let position = convert::position(snapshot.file(), query);
    let argument = json!({ "textDocument": { "uri": snapshot.document.uri }, "position": position });
    Command::new(title.into(), name.into(), Some(vec![argument]))
}
