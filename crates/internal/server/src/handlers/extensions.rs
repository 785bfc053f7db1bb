//! The messages beyond LSP that `docs/protocol.md` describes.

use std::sync::Arc;

use fo_analyzer::Item;
use fo_editor::State;
use fo_engine::{Limits, Verdict};
use fo_explainer::{ProofOptions, Rules};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier};

use crate::session::Session;
use crate::snapshot::Snapshot;
use crate::task::Task;

#[derive(Serialize, Deserialize)]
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

impl ExplanationParams {
    /// With the rules and the method that are chosen by default.
    pub fn at(text_document: TextDocumentIdentifier, position: Position) -> ExplanationParams {
        ExplanationParams { text_document, position, method: None, rules: Rules::default() }
    }
}

impl Task for ExplanationParams {
    const NAME: &str = "explanation";
    type Output = Result<Option<String>>;

    fn position(&self) -> Option<Position> {
        Some(self.position)
    }

    fn run(self, snapshot: &Snapshot) -> Result<Option<String>> {
        let method = method_named(self.method.as_deref())?;
        Ok(snapshot.query_at(self.position).and_then(|item| explain(snapshot, item, self.rules, &method)))
    }
}

pub(super) async fn markdown(session: &Arc<Session>, params: ExplanationParams) -> Result<Option<String>> {
    session.perform(&params.text_document.uri.clone(), params).await?.unwrap_or(Ok(None))
}

pub(crate) async fn explanation(session: &Arc<Session>, params: ExplanationParams) -> Result<Option<Value>> {
    Ok(markdown(session, params).await?.map(|markdown| json!({ "markdown": markdown })))
}

pub(crate) fn statistics(session: &Session) -> Value {
    let (mut result, counters) = (json!(session.scheduler.load()), session.documents.counters());
    result["parsed"] = counters.parsed.into();
    result["analysed"] = counters.analysed.into();
    result
}

/// The limits under which the query got its verdict, or else the short ones.
pub(super) fn limits(snapshot: &Snapshot, item: &Item) -> Limits {
    snapshot.limits(match snapshot.state(item) {
        State::Solved(solution) if !matches!(solution.answer.verdict, Verdict::Unknown(_)) => solution.limit,
        _ => snapshot.settings.time,
    })
}

pub(super) fn title(snapshot: &Snapshot, item: &Item) -> String {
    let line = snapshot.range(item.range()).start.line + 1;
    item.name().map_or(format!("the query on line {line}"), |name| name.to_string())
}

fn explain(snapshot: &Snapshot, item: &Item, rules: Rules, method: &ProofOptions) -> Option<String> {
    let (title, query) = (format!("Explanation of {}", title(snapshot, item)), item.draft()?);
    Some(snapshot.answers(|answers| {
        fo_explainer::document_with(&title, query, answers.printer(item), rules, method, &limits(snapshot, item))
    }))
}
