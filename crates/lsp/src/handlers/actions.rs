//! Code actions, in the richest form that the client supports.

use std::sync::Arc;
use std::time::Duration;

use fo_ide::{Action, ActionKind, Problem};
use fo_syntax::Edit;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::commands::APPLY_ACTION;
use crate::convert::{self, failed};
use crate::session::{Session, Snapshot};

/// The time for each solve where the client cannot ask for an edit later.
const EAGER_TIME: Duration = Duration::from_millis(100);

/// What finds an action again.
#[derive(Serialize, Deserialize)]
struct Ticket {
    uri: Url,
    version: i32,
    range: Range,
    /// The id of a rewrite, or the title of a quick fix.
    id: String,
}

fn workspace_edit(snapshot: &Snapshot, edits: Vec<Edit>) -> WorkspaceEdit {
    snapshot.session.workspace_edit(vec![(snapshot.document.identifier(), convert::edits(snapshot.file(), edits))])
}

pub(crate) fn list(snapshot: &Snapshot, range: Range, context: &CodeActionContext) -> CodeActionResponse {
    let (file, within, features) = (snapshot.file(), snapshot.text_range(range), snapshot.features());
    let wanted = |kind: &CodeActionKind| {
        let under = |asked: &CodeActionKind| {
            asked.as_str().is_empty() || format!("{}.", kind.as_str()).starts_with(&format!("{}.", asked.as_str()))
        };
        context.only.as_ref().is_none_or(|only| only.iter().any(under))
    };
    let ticket = |id: &str| {
        json!(Ticket { uri: snapshot.document.uri.clone(), version: snapshot.document.version, range, id: id.into() })
    };
    let command = |title: &str, id: &str| Command::new(title.into(), APPLY_ACTION.into(), Some(vec![ticket(id)]));

    let mut found: Vec<(String, CodeAction)> = Vec::new();
    if wanted(&CodeActionKind::QUICKFIX) {
        found.extend(fo_ide::quick_fixes(file, within).into_iter().map(|(diagnostic, fix)| {
            let action = CodeAction {
                title: fix.title.clone(),
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: diagnostic.map(|it| vec![snapshot.session.diagnostic(file, &Problem::from(it))]),
                is_preferred: diagnostic.filter(|it| it.fix.as_ref() == Some(&fix)).map(|_| true),
                edit: Some(workspace_edit(snapshot, fix.edits)),
                ..CodeAction::default()
            };
            (fix.title, action)
        }));
    }
    for Action { id, title, kind, disabled } in fo_ide::actions(file, within) {
        let kind = match kind {
            ActionKind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
            ActionKind::Inline => CodeActionKind::REFACTOR_INLINE,
            ActionKind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        };
        let mut action = CodeAction { title, kind: Some(kind.clone()), ..CodeAction::default() };
        match disabled {
            _ if !wanted(&kind) => continue,
            Some(reason) if features.disabled_actions => action.disabled = Some(CodeActionDisabled { reason }),
            Some(_) => continue,
            None if features.action_resolve => action.data = Some(ticket(id)),
            None if features.apply_edit || !features.action_literals => {
                action.command = Some(command(&action.title, id))
            }
            None => match fo_ide::resolve_action(file, within, id, &snapshot.limits(EAGER_TIME)) {
                Ok(edits) => action.edit = Some(workspace_edit(snapshot, edits)),
                Err(_) => continue,
            },
        }
        found.push((id.into(), action));
    }
    let present = |(id, action): (String, CodeAction)| {
        if features.action_literals { action.into() } else { command(&action.title, &id).into() }
    };
    found.into_iter().map(present).collect()
}

pub(crate) async fn resolve(session: &Arc<Session>, ticket: Value) -> Result<WorkspaceEdit> {
    let Ticket { uri, version, range, id } =
        serde_json::from_value(ticket).map_err(|error| Error::invalid_params(error.to_string()))?;
    let edit = session.with(&uri, move |snapshot| {
        if snapshot.document.version != version {
            return Ok(None);
        }
        let (file, range) = (snapshot.file(), snapshot.text_range(range));
        let edits = match fo_ide::quick_fixes(file, range).into_iter().find(|(_, fix)| fix.title == id) {
            Some((_, fix)) => fix.edits,
            None => fo_ide::resolve_action(file, range, &id, &snapshot.limits(snapshot.settings.time))
                .map_err(|why| failed(format!("Nothing was changed: {why}.")))?,
        };
        Ok(Some(workspace_edit(snapshot, edits)))
    });
    // The user may have typed on while the solver ran.
    edit.await?
        .filter(|_| session.documents.get(&uri).is_some_and(|now| now.version == version))
        .ok_or_else(Error::content_modified)
}
