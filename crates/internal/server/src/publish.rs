//! What the server sends unasked: diagnostics, status, and requests to refresh.
//!
//! Each has a task of its own that sends the latest state, so a burst of answers costs one message,
//! and a client that is slow to reply to one holds up nothing else.

use std::sync::Arc;
use std::time::Duration;

use fo_analyzer::{Code, QueryKind};
use fo_editor::{Answers, HintKind, Level, Problem, Standing};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh};
use tower_lsp::lsp_types::{Diagnostic, Url};

use crate::documents::Document;
use crate::session::Session;
use crate::signals::{Signal, Signals};
use crate::snapshot::Snapshot;

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Status {
    uri: Url,
    version: i32,
    queries: usize,
    pending: usize,
    failed: usize,
    unsolved: usize,
    assertions: AssertionLines,
}

/// The first line of each assertion, by how it stands.
#[derive(Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
struct AssertionLines {
    holds: Vec<u32>,
    fails: Vec<u32>,
    open: Vec<u32>,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &str = "fo/status";
}

pub(crate) fn start(session: &Arc<Session>) {
    let features = session.features();
    session.spawn(publish(session.clone()));
    if features.refresh_hints {
        session.spawn(refresh::<InlayHintRefreshRequest>(session.clone(), |signals| &signals.hints));
    }
    if features.refresh_lenses {
        session.spawn(refresh::<CodeLensRefresh>(session.clone(), |signals| &signals.lenses));
    }
    if features.refresh_tokens {
        session.spawn(refresh::<SemanticTokensRefresh>(session.clone(), |signals| &signals.tokens));
    }
}

async fn refresh<R: Request<Params = ()> + 'static>(session: Arc<Session>, signal: fn(&Signals) -> &Signal) {
    loop {
        signal(&session.signals).wait(&*session.host).await;
        // tower-lsp panics if a request is dropped before its reply, so the task is left to finish.
        let client = session.client.clone();
        let request = session.host.detach(async move { _ = client.send_request::<R>(()).await });
        session.host.within(Duration::from_secs(1), request).await;
    }
}

async fn publish(session: Arc<Session>) {
    let mut sent: FxHashMap<Url, (Status, Arc<Vec<Problem>>)> = FxHashMap::default();
    loop {
        session.signals.diagnostics.wait(&*session.host).await;
        let started = session.host.now();
        let closed: Vec<Url> =
            sent.extract_if(|uri, _| session.documents.get(uri).is_none()).map(|(uri, _)| uri).collect();
        for uri in closed {
            session.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
        for document in session.documents.all() {
            let (snapshot, last) = (session.snapshot(document.clone()), sent.get(&document.uri).cloned());
            let known =
                last.clone().filter(|(status, _)| status.version == document.version).map(|(_, problems)| problems);
            let shared = session.clone();
            let surveyed = session.host.compute(move || survey(&shared, &snapshot, known.as_deref())).await;
            let Ok((status, problems, diagnostics)) = surveyed else {
                continue;
            };
            // An edit since then has raised the signal again.
            if !session.documents.is_current(&document) {
                continue;
            }
            if let Some(diagnostics) = diagnostics {
                session.client.publish_diagnostics(document.uri.clone(), diagnostics, Some(document.version)).await;
            }
            if session.features().status && last.is_none_or(|(last, _)| last != status) {
                session.client.send_notification::<Status>(status.clone()).await;
            }
            sent.insert(document.uri, (status, Arc::new(problems)));
        }
        // However large the documents, this takes a quarter of one core at most.
        session.host.sleep((3 * session.host.now().saturating_sub(started)).min(Duration::from_secs(1))).await;
    }
}

/// A document's status and problems, and those as diagnostics unless they are `known` already.
fn survey(
    session: &Session,
    snapshot: &Snapshot,
    known: Option<&Vec<Problem>>,
) -> (Status, Vec<Problem>, Option<Vec<Diagnostic>>) {
    // The count comes first, so that the problems are at least as new as it is.
    let (document, status) = (&snapshot.document, status(snapshot));
    let mut problems =
        snapshot.answers(|answers| [answers.problems(&document.view()), late_answers(document, answers)].concat());
    if document.is_revision && document.file.items().iter().any(|item| document.file.imported_path(item).is_some()) {
        problems.retain(|problem| !IMPORTS_MAY_CAUSE.iter().any(|code| code.as_str() == problem.code));
    }
    let convert = || problems.iter().map(|problem| session.diagnostic(&document.file, problem)).collect();
    let diagnostics = (known != Some(&problems)).then(convert);
    (status, problems, diagnostics)
}

/// An old revision is read with today's imports, so these errors may never have been its own.
const IMPORTS_MAY_CAUSE: [Code; 10] = [
    Code::ImportFailed,
    Code::ImportCycle,
    Code::ImportQueues,
    Code::ImportBroken,
    Code::UnknownPredicate,
    Code::UnknownSort,
    Code::UnboundVariable,
    Code::WrongArity,
    Code::BrokenCall,
    Code::Duplicate,
];

fn status(snapshot: &Snapshot) -> Status {
    let Document { uri, version, file, .. } = &snapshot.document;
    let (mut standings, mut assertions) = (Vec::new(), AssertionLines::default());
    for item in file.queries() {
        let standing = Standing::of(item, &snapshot.state(item));
        standings.push(standing);
        if item.kind() == Some(QueryKind::Assert) {
            let lines = match standing {
                Standing::Holds => &mut assertions.holds,
                Standing::Fails => &mut assertions.fails,
                _ => &mut assertions.open,
            };
            lines.push(file.lines().line(item.range().start()));
        }
    }
    let count = |wanted: Standing| standings.iter().filter(|standing| **standing == wanted).count();
    Status {
        uri: uri.clone(),
        version: *version,
        queries: standings.len(),
        pending: count(Standing::Pending),
        failed: count(Standing::Fails),
        unsolved: count(Standing::Unsolved),
        assertions,
    }
}

/// The hints that the client missed and cannot be told to fetch, as notes.
fn late_answers(document: &Document, answers: &Answers) -> Vec<Problem> {
    let missed = &document.attention.missed_hints;
    let late = document.file.queries().filter(|item| item.fingerprint().is_some_and(|it| missed.contains(&it)));
    let settled = late.filter(|item| Standing::of(item, &answers.state(item)) != Standing::Pending);
    let notes = settled.filter_map(|item| {
        let hint =
            answers.hints(item.range()).into_iter().find(|it| it.kind == HintKind::Answer(item.range().start()))?;
        let range = item.keyword_range();
        Some(Problem { code: "late-answer", level: Level::Note, message: hint.label, range, labels: Vec::new() })
    });
    notes.collect()
}
