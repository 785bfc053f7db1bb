//! What the server sends unasked: diagnostics, status, and requests to refresh.
//!
//! Each has a task of its own that sends the latest state, so a burst of answers costs one message,
//! and a client that is slow to reply to one holds up nothing else.

use std::sync::Arc;
use std::time::{Duration, Instant};

use fo_analysis::QueryKind;
use fo_ide::{Problem, State};
use fo_solver::Verdict;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tokio::sync::Notify;
use tokio::time::sleep;
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::request::{CodeLensRefresh, InlayHintRefreshRequest, Request, SemanticTokensRefresh};
use tower_lsp::lsp_types::{Diagnostic, Url};

use crate::handlers::MOST_LENSED_ITEMS;
use crate::session::{Session, Snapshot, on_pool};

/// How long news that is not in view waits for more.
const PATIENCE: Duration = Duration::from_millis(150);

#[derive(Default)]
pub(crate) struct Signal {
    urgent: Notify,
    idle: Notify,
}

impl Signal {
    pub fn raise(&self, urgent: bool) {
        if urgent { &self.urgent } else { &self.idle }.notify_one();
    }

    async fn wait(&self) {
        tokio::select! {
            () = self.urgent.notified() => {}
            () = self.idle.notified() => drop(tokio::time::timeout(PATIENCE, self.urgent.notified()).await),
        }
    }
}

#[derive(Default)]
pub(crate) struct Signals {
    pub diagnostics: Signal,
    pub tokens: Signal,
    hints: Signal,
    lenses: Signal,
    /// Wakes the requests that wait for an answer.
    pub answered: Notify,
}

impl Signals {
    /// Says that the state of a query has changed.
    pub fn raise(&self, urgent: bool) {
        self.hints.raise(urgent);
        self.diagnostics.raise(urgent);
        self.lenses.raise(false);
        self.answered.notify_waiters();
    }

    /// In a very large document, which lenses and problems are shown depends on the view.
    pub fn view_moved(&self, session: &Session, uri: &Url) {
        if session.documents.get(uri).is_some_and(|document| document.file.items().len() > MOST_LENSED_ITEMS) {
            self.lenses.raise(false);
            self.diagnostics.raise(false);
        }
    }
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Status {
    uri: Url,
    version: i32,
    queries: usize,
    pending: usize,
    failed: usize,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &str = "fo/status";
}

pub(crate) fn start(session: &Arc<Session>) {
    let features = session.features();
    tokio::spawn(publish(session.clone()));
    if features.refresh_hints {
        tokio::spawn(refresh::<InlayHintRefreshRequest>(session.clone(), |signals| &signals.hints));
    }
    if features.refresh_lenses {
        tokio::spawn(refresh::<CodeLensRefresh>(session.clone(), |signals| &signals.lenses));
    }
    if features.refresh_tokens {
        tokio::spawn(refresh::<SemanticTokensRefresh>(session.clone(), |signals| &signals.tokens));
    }
}

async fn refresh<R: Request<Params = ()> + 'static>(session: Arc<Session>, signal: fn(&Signals) -> &Signal) {
    loop {
        signal(&session.signals).wait().await;
        // tower-lsp panics if a request is dropped before its reply, so the task is left to finish.
        let client = session.client.clone();
        let request = tokio::spawn(async move { _ = client.send_request::<R>(()).await });
        _ = tokio::time::timeout(Duration::from_secs(1), request).await;
    }
}

async fn publish(session: Arc<Session>) {
    let mut sent: FxHashMap<Url, (Status, Arc<Vec<Problem>>)> = FxHashMap::default();
    loop {
        session.signals.diagnostics.wait().await;
        let started = Instant::now();
        let closed: Vec<Url> =
            sent.extract_if(|uri, _| session.documents.get(uri).is_none()).map(|(uri, _)| uri).collect();
        for uri in closed {
            session.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
        for document in session.documents.all() {
            let (snapshot, last) = (session.snapshot(document.clone()), sent.get(&document.uri).cloned());
            let known =
                last.clone().filter(|(status, _)| status.version == document.version).map(|(_, problems)| problems);
            let Ok((status, problems, diagnostics)) = on_pool(move || survey(&snapshot, known.as_deref())).await else {
                continue;
            };
            // An edit since then has raised the signal again.
            if session.documents.get(&document.uri).is_none_or(|now| !Arc::ptr_eq(&now.file, &document.file)) {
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
        sleep((3 * started.elapsed()).min(Duration::from_secs(1))).await;
    }
}

/// A document's status and problems, and those as diagnostics unless they are `known` already.
fn survey(snapshot: &Snapshot, known: Option<&Vec<Problem>>) -> (Status, Vec<Problem>, Option<Vec<Diagnostic>>) {
    let (document, file) = (&snapshot.document, snapshot.file());
    let mut status = Status { uri: document.uri.clone(), version: document.version, queries: 0, pending: 0, failed: 0 };
    // The count comes first, so that the problems are at least as new as it is.
    for item in file.queries() {
        status.queries += 1;
        match snapshot.session.scheduler.state(item) {
            State::Pending { .. } => status.pending += 1,
            State::Solved(it) if matches!(it.answer.verdict, Verdict::False | Verdict::Contingent) => {
                status.failed += usize::from(item.kind() == Some(QueryKind::Assert));
            }
            _ => {}
        }
    }
    let problems = snapshot.answers(|answers| answers.problems(&document.view()));
    let convert = || problems.iter().map(|problem| snapshot.session.diagnostic(file, problem)).collect();
    let diagnostics = (known != Some(&problems)).then(convert);
    (status, problems, diagnostics)
}
