//! What the handlers share, and the snapshot on which a request is answered.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use dashmap::DashMap;
use fo_analyzer::{File, Item};
use fo_editor::Answers;
use fo_engine::{Cancel, Limits};
use fo_parser::{TextRange, TextSize};
use parking_lot::Mutex;
use rustc_hash::FxHashSet;
use serde_json::Value;
use tempfile::TempDir;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{MessageType, Position, ProgressToken, Range, Url};

use crate::convert;
use crate::documents::{Document, Documents};
use crate::features::Features;
use crate::project::Project;
use crate::scheduler::{Backend, Scheduler};
use crate::settings::{Settings, Trigger};
use crate::signals::Signals;
use crate::threads::on_pool;

/// A document with more items than this has lenses only near the view.
pub(crate) const MOST_LENSED_ITEMS: usize = 500;

/// An editor that fetches hints after an edit does so within this time.
const HINT_REQUEST_DELAY: Duration = Duration::from_secs(1);

pub(crate) struct Session {
    pub client: Client,
    pub documents: Documents,
    pub project: Project,
    pub scheduler: Arc<Scheduler>,
    pub signals: Arc<Signals>,
    pub features: OnceLock<Features>,
    settings: Mutex<Arc<Settings>>,
    /// The long solves that the user can cancel through their progress.
    pub progress: DashMap<ProgressToken, Cancel>,
    /// Where the answers and explanations that the client opens are written.
    pub scratch: Mutex<Option<TempDir>>,
    /// Raised when the client's process is gone.
    pub orphaned: Notify,
}

/// One document and the settings, as they were when a request came.
pub(crate) struct Snapshot {
    pub session: Arc<Session>,
    pub document: Document,
    pub settings: Arc<Settings>,
    cancel: Cancel,
}

/// Cancelling a request only drops its future, so this passes that on to the solver.
pub(crate) struct CancelOnDrop(pub Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Session {
    pub fn new(client: Client, solver: Backend) -> Session {
        let signals = Arc::new(Signals::default());
        Session {
            client,
            documents: Documents::default(),
            project: Project::default(),
            scheduler: Arc::new(Scheduler::new(solver, signals.clone())),
            signals,
            features: OnceLock::new(),
            settings: Mutex::default(),
            progress: DashMap::new(),
            scratch: Mutex::default(),
            orphaned: Notify::new(),
        }
    }

    pub fn end(&self) {
        self.scheduler.stop();
        self.scratch.lock().take();
    }

    pub fn features(&self) -> Features {
        self.features.get().copied().unwrap_or_default()
    }

    pub fn settings(&self) -> Arc<Settings> {
        self.settings.lock().clone()
    }

    pub fn warn(&self, message: String) {
        let client = self.client.clone();
        tokio::spawn(async move { client.show_message(MessageType::WARNING, message).await });
    }

    pub fn configure(&self, value: &Value) {
        let (settings, complaints) = Settings::read(value);
        if !complaints.is_empty() {
            self.warn(complaints.join(" "));
        }
        let old = std::mem::replace(&mut *self.settings.lock(), Arc::new(settings.clone()));
        if settings.time > old.time || settings.memory > old.memory {
            self.documents.all().iter().for_each(|document| self.scheduler.forget_unknown(document.file.queries()));
        }
        self.plan(&[]);
        self.signals.raise(true);
    }

    /// Brings the solver's work up to date. The queries of `asked` are solved whatever the trigger.
    pub fn plan(&self, asked: &[Url]) {
        let settings = self.settings();
        let always = settings.trigger == Trigger::OnType;
        self.scheduler.sync(&self.documents.all(), settings, |document| always || asked.contains(&document.uri));
    }

    /// Follows up a change to the documents, which the user made in `source`, or else came from disk.
    /// To save a file is to save it for its importers too.
    pub fn changed(self: &Arc<Self>, documents: &[Url], source: Option<&Url>, saved: bool) {
        let asked = match source.and_then(|uri| self.documents.get(uri)) {
            _ if self.settings().trigger != Trigger::OnSave => Vec::new(),
            None => documents.to_vec(),
            Some(source) => {
                let reached = |it: &Document| saved && it.file.source(source.file.path()).is_some();
                self.documents.all().into_iter().filter(reached).map(|document| document.uri).collect()
            }
        };
        self.plan(&asked);
        if !self.features().refresh_hints {
            documents.iter().filter_map(|uri| self.documents.get(uri)).for_each(|it| self.expect_hint_request(it));
        }
        self.signals.diagnostics.raise(true);
        self.signals.answered.notify_waiters();
        // The client asks again by itself only about the document that the user changed.
        if saved || documents.iter().any(|uri| Some(uri) != source) {
            self.signals.raise(true);
            self.signals.tokens.raise(false);
        }
    }

    /// Counts as missed the hints in view that a change has outdated, unless the client soon fetches them.
    /// Helix does not after a code action, and no client does after a change to an imported file.
    fn expect_hint_request(self: &Arc<Self>, Document { uri, file, .. }: Document) {
        let present: FxHashSet<u64> = file.queries().filter_map(Item::fingerprint).collect();
        self.documents.attend(&uri, |attention| attention.fetched_hints.retain(|it| present.contains(it)));
        let (session, file) = (self.clone(), Arc::downgrade(&file));
        tokio::spawn(async move {
            tokio::time::sleep(HINT_REQUEST_DELAY).await;
            let Some(document) = session.documents.get(&uri).filter(|now| Arc::as_ptr(&now.file) == file.as_ptr())
            else {
                return;
            };
            let view = document.view();
            let in_view = |item: &&Item| view.iter().any(|range| range.contains_inclusive(item.range().end()));
            let shown = document.file.queries().filter(in_view).filter_map(Item::fingerprint);
            session
                .documents
                .attend(&uri, |it| it.missed_hints.extend(shown.filter(|hint| !it.fetched_hints.contains(hint))));
            session.signals.diagnostics.raise(false);
        });
    }

    pub fn look_at(&self, uri: &Url, view: Vec<Range>, reported: bool) {
        let moved = self.documents.attend(uri, |attention| {
            attention.reported |= reported;
            attention.reported == reported && std::mem::replace(&mut attention.view, view.clone()) != view
        });
        if moved == Some(true) {
            self.plan(&[]);
            // In a very large document, which lenses and problems are shown depends on the view.
            if self.documents.get(uri).is_some_and(|document| document.file.items().len() > MOST_LENSED_ITEMS) {
                self.signals.lenses.raise(false);
                self.signals.diagnostics.raise(false);
            }
        }
    }

    pub fn snapshot(self: &Arc<Self>, document: Document) -> Snapshot {
        Snapshot { session: self.clone(), document, settings: self.settings(), cancel: Cancel::default() }
    }

    /// Runs `work` on the pool. The result is `None` for a document that is not open.
    pub async fn with<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        work: impl FnOnce(&Snapshot) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.documents.get(uri).map(|document| self.snapshot(document)) else { return Ok(None) };
        let _guard = CancelOnDrop(snapshot.cancel.clone());
        on_pool(move || work(&snapshot)).await?
    }
}

impl Snapshot {
    pub fn file(&self) -> &File {
        &self.document.file
    }

    /// Whether the document has not changed since.
    pub fn is_current(&self) -> bool {
        self.session.documents.get(&self.document.uri).is_some_and(|now| Arc::ptr_eq(&now.file, &self.document.file))
    }

    pub fn features(&self) -> Features {
        self.session.features()
    }

    pub fn offset(&self, position: Position) -> TextSize {
        convert::offset(self.file().lines(), position)
    }

    pub fn text_range(&self, range: Range) -> TextRange {
        convert::text_range(self.file().lines(), range)
    }

    pub fn range(&self, range: TextRange) -> Range {
        convert::range(self.file(), range)
    }

    pub fn whole(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.file().text()))
    }

    /// The query that holds `position`, or whose line it is on.
    pub fn query_at(&self, position: Position) -> Option<&Item> {
        let item = self.file().item_at(self.offset(position)).filter(|item| item.kind().is_some())?;
        (position.line >= self.file().lines().line(item.range().start())).then_some(item)
    }

    /// Limits that end with the request.
    pub fn limits(&self, time: Duration) -> Limits {
        self.settings.limits(time, &self.cancel)
    }

    pub fn answers<T>(&self, work: impl FnOnce(&Answers) -> T) -> T {
        let states = |item: &Item| self.session.scheduler.state(item);
        work(&Answers::new(self.file(), &self.settings.options, &states).with_form(self.settings.form))
    }
}
