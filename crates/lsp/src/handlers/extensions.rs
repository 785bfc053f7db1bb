//! The messages beyond LSP that `docs/protocol.md` describes.

use fo_analysis::Item;
use fo_explain::{Method, PanelView};
use fo_ide::State;
use fo_solver::{Limits, Verdict};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier};

use crate::server::Server;
use crate::session::Snapshot;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct QueryParams {
    text_document: TextDocumentIdentifier,
    position: Position,
    view: Option<PanelView>,
    method: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct VisibleRanges {
    text_document: TextDocumentIdentifier,
    ranges: Vec<Range>,
}

type Work = fn(&Snapshot, &Item, PanelView, Method) -> Option<Value>;

async fn on_query(server: &Server, params: QueryParams, work: Work) -> Result<Option<Value>> {
    let method = params.method.map_or(Ok(Method::default()), |name| name.parse()).map_err(Error::invalid_params)?;
    let (position, view) = (params.position, params.view.unwrap_or_default());
    server
        .session
        .with(&params.text_document.uri, move |it| {
            Ok(it.query_at(position).and_then(|item| work(it, item, view, method)))
        })
        .await
}

pub(crate) async fn answer(server: &Server, params: QueryParams) -> Result<Option<Value>> {
    on_query(server, params, |snapshot, item, _, _| Some(describe(snapshot, item))).await
}

pub(crate) async fn explanation(server: &Server, params: QueryParams) -> Result<Option<Value>> {
    on_query(server, params, |snapshot, item, _, method| Some(json!({ "markdown": explain(snapshot, item, method)? })))
        .await
}

pub(crate) async fn panel(server: &Server, params: QueryParams) -> Result<Option<Value>> {
    on_query(server, params, |snapshot, item, view, method| {
        let (mut result, limits) = (describe(snapshot, item), limits(snapshot, item));
        result["source"] = snapshot.file().text()[item.range()].into();
        result["panel"] = snapshot.answers(|it| {
            json!(item.query().map(|query| fo_explain::panel(query, it.printer(item), view, method, &limits)))
        });
        Some(result)
    })
    .await
}

pub(crate) async fn statistics(server: &Server) -> Result<Value> {
    let (mut result, counters) = (json!(server.session.scheduler.load()), server.session.documents.counters());
    result["parsed"] = counters.parsed.into();
    result["analysed"] = counters.analysed.into();
    Ok(result)
}

pub(crate) async fn visible_ranges(server: &Server, params: VisibleRanges) {
    server.session.look_at(&params.text_document.uri, params.ranges, true);
}

/// The limits under which the query got its verdict, or else the short ones.
fn limits(snapshot: &Snapshot, item: &Item) -> Limits {
    snapshot.limits(match snapshot.session.scheduler.state(item) {
        State::Solved(solution) if !matches!(solution.answer.verdict, Verdict::Unknown(_)) => solution.limit,
        _ => snapshot.settings.time,
    })
}

pub(super) fn title(snapshot: &Snapshot, item: &Item) -> String {
    let line = snapshot.range(item.range()).start.line + 1;
    item.name().map_or(format!("the query on line {line}"), |name| name.to_string())
}

pub(super) fn explain(snapshot: &Snapshot, item: &Item, method: Method) -> Option<String> {
    let (title, query) = (format!("Explanation of {}", title(snapshot, item)), item.query()?);
    Some(
        snapshot.answers(|answers| {
            fo_explain::document(&title, query, answers.printer(item), method, &limits(snapshot, item))
        }),
    )
}

fn describe(snapshot: &Snapshot, item: &Item) -> Value {
    let report = snapshot.answers(|answers| answers.report(item));
    json!({
        "version": snapshot.document.version,
        "range": snapshot.range(item.range()),
        "kind": item.kind().map(|kind| kind.keyword()),
        "name": item.name().map(|name| name.as_str()),
        "state": report.state,
        "verdict": report.verdict,
        "solved": report.solved,
        "example": report.example,
        "counterexample": report.counterexample,
        "derived": report.derived,
        "reason": report.reason,
        "text": report.markup.markdown(),
    })
}
