//! The commands that lenses and hints carry.

use std::hash::BuildHasher;
use std::pin::pin;
use std::sync::Arc;

use fo_engine::Cancel;
use futures::channel::oneshot;
use futures::future::{Either, select};
use serde::Deserialize;
use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::extensions::ExplanationParams;
use super::names::{APPLY_ACTION, CANCEL, COMMANDS, EXPLAIN, SOLVE, SOLVE_FILE};
use super::{actions, extensions, progress};
use crate::convert::failed;
use crate::session::{CancelOnDrop, Session};
use crate::snapshot::Snapshot;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Target {
    text_document: TextDocumentIdentifier,
    position: Option<Position>,
}

fn no_query() -> Error {
    failed("There is no query here, or an error stops it.")
}

pub(crate) async fn execute(session: &Arc<Session>, params: ExecuteCommandParams) -> Result<()> {
    let (command, argument) = (params.command.as_str(), params.arguments.into_iter().next().unwrap_or_default());
    if command == APPLY_ACTION {
        return apply_action(session, argument).await;
    } else if !COMMANDS.contains(&command) {
        return Err(Error::invalid_params(format!("unknown command {command}")));
    }
    let Target { text_document: TextDocumentIdentifier { uri }, position } =
        serde_json::from_value(argument).map_err(|error| Error::invalid_params(error.to_string()))?;
    let snapshot = session.snapshot(session.documents.get(&uri).ok_or(failed("The document is not open."))?);
    match (command, position) {
        (SOLVE_FILE, _) => {
            session.scheduler.forget_unknown(snapshot.file().queries());
            session.plan(&[uri]);
            session.signals.raise(true);
        }
        (CANCEL, None) => session.scheduler.cancel(snapshot.file().queries()),
        (CANCEL, Some(position)) => session.scheduler.cancel(snapshot.query_at(position).into_iter()),
        (_, None) => return Err(Error::invalid_params("this command needs a position")),
        (SOLVE, Some(position)) => {
            solve(session, &snapshot, position, params.work_done_progress_params.work_done_token).await?
        }
        (EXPLAIN, Some(position)) => {
            let text = extensions::markdown(session, ExplanationParams::at(TextDocumentIdentifier { uri }, position));
            show(session, "explanation", &text.await?.ok_or_else(no_query)?)?;
        }
        (_, Some(position)) => {
            let text = session.with(&uri, move |_, it| {
                Ok(it.query_at(position).map(|item| it.answers(|answers| answers.report(item)).markup.markdown()))
            });
            show(session, "answer", &text.await?.ok_or_else(no_query)?)?;
        }
    }
    Ok(())
}

async fn apply_action(session: &Arc<Session>, ticket: Value) -> Result<()> {
    if !session.features().apply_edit {
        return Err(failed("This editor cannot be asked to apply an edit."));
    }
    if let Some(edit) = actions::resolve(session, ticket).await? {
        let client = session.client.clone();
        session.host.detach(async move { client.apply_edit(edit).await }).await;
    }
    Ok(())
}

async fn solve(session: &Session, snapshot: &Snapshot, position: Position, token: Option<ProgressToken>) -> Result<()> {
    let guard = CancelOnDrop(Cancel::default());
    let item = snapshot.query_at(position).ok_or_else(no_query)?;
    let run = session.scheduler.book_long(&snapshot.document, item, guard.0.clone()).ok_or_else(no_query)?;
    if !session.features().refresh_hints {
        session.documents.attend(&snapshot.document.uri, |attention| attention.missed_hints.extend(item.fingerprint()));
    }
    let title = format!("Solving {}", extensions::title(snapshot, item));
    // The solve is under way before the first wait, and the progress has ended when this returns or is dropped.
    let (running, ended) = oneshot::channel::<()>();
    session.host.offload(Box::pin(async move {
        run.await;
        drop(running);
    }));
    match select(ended, pin!(progress::report(session, token, title, guard.0.clone()))).await {
        Either::Left(_) => Ok(()),
        Either::Right((never, _)) => match never {},
    }
}

/// Opens `markdown` in the client, from a file that lasts as long as the server.
fn show(session: &Arc<Session>, stem: &str, markdown: &str) -> Result<()> {
    // Named by its content, so that an editor never shows an older text under the same name.
    let name = format!("{stem}-{:08x}.md", rustc_hash::FxBuildHasher.hash_one(markdown) as u32);
    let written = session.host.disk().write_temporary(&name, markdown);
    let path = written.map_err(|error| failed(format!("The {stem} cannot be written: {error}.")))?;
    let (session, message) = (session.clone(), format!("The {stem} is in {}", path.display()));
    session.clone().spawn(async move {
        if let Some(uri) = session.host.disk().uri_of(&path).filter(|_| session.features().show_document)
            && let params = (ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None })
            && session.client.show_document(params).await == Ok(true)
        {
            return;
        }
        session.client.show_message(MessageType::INFO, message).await;
    });
    Ok(())
}
