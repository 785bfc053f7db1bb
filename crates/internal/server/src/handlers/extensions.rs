//! The messages beyond LSP that `docs/protocol.md` describes.

use std::sync::Arc;

use fo_analyzer::Item;
use fo_editor::State;
use fo_engine::{Limits, Verdict};
use fo_explainer::{ProofOptions, Rules};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier};

use crate::session::{Session, Snapshot};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct ExplanationParams {
    text_document: TextDocumentIdentifier,
    position: Position,
    method: Option<String>,
    #[serde(default)]
    rules: Rules,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct VisibleRanges {
    pub text_document: TextDocumentIdentifier,
    pub ranges: Vec<Range>,
}

/// With no name, or `auto`, the method is chosen to fit the query.
pub(super) fn method_named(name: Option<&str>) -> Result<ProofOptions> {
    let method = name.filter(|name| *name != "auto").map(str::parse).transpose();
    method.map(ProofOptions::from).map_err(Error::invalid_params)
}

pub(crate) async fn explanation(session: &Arc<Session>, params: ExplanationParams) -> Result<Option<Value>> {
    let method = method_named(params.method.as_deref())?;
    let work = move |snapshot: &Snapshot| {
        let markdown =
            snapshot.query_at(params.position).and_then(|item| explain(snapshot, item, params.rules, &method));
        Ok(markdown.map(|markdown| json!({ "markdown": markdown })))
    };
    session.with(&params.text_document.uri, work).await
}

pub(crate) fn statistics(session: &Session) -> Value {
    let (mut result, counters) = (json!(session.scheduler.load()), session.documents.counters());
    result["parsed"] = counters.parsed.into();
    result["analysed"] = counters.analysed.into();
    result
}

/// The limits under which the query got its verdict, or else the short ones.
pub(super) fn limits(snapshot: &Snapshot, item: &Item) -> Limits {
    snapshot.limits(match snapshot.session.scheduler.state(item) {
        State::Solved(solution) if !matches!(solution.answer.verdict, Verdict::Unknown(_)) => solution.limit,
        _ => snapshot.settings.time,
    })
}

pub(super) fn title(snapshot: &Snapshot, item: &Item) -> String {
    let line = snapshot.range(item.range()).start.line + 1;
    item.name().map_or(format!("the query on line {line}"), |name| name.to_string())
}

pub(super) fn explain(snapshot: &Snapshot, item: &Item, rules: Rules, method: &ProofOptions) -> Option<String> {
    let (title, query) = (format!("Explanation of {}", title(snapshot, item)), item.draft()?);
    Some(snapshot.answers(|answers| {
        fo_explainer::document_with(&title, query, answers.printer(item), rules, method, &limits(snapshot, item))
    }))
}
