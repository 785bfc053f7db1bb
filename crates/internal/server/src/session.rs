//! What the handlers share.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use dashmap::DashMap;
use fo_analyzer::Item;
use fo_engine::Cancel;
use parking_lot::Mutex;
use rustc_hash::FxHashSet;
use serde_json::Value;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{MessageType, ProgressToken, Range, Url};

use crate::documents::{Document, Documents};
use crate::features::Features;
use crate::host::Host;
use crate::project::Project;
use crate::scheduler::{Backend, Scheduler};
use crate::settings::{Settings, Trigger};
use crate::signals::Signals;
use crate::snapshot::Snapshot;
use crate::task::Task;

/// A document with more items than this has lenses only near the view.
pub(crate) const MOST_LENSED_ITEMS: usize = 500;

/// An editor that fetches hints after an edit does so within this time.
const HINT_REQUEST_DELAY: Duration = Duration::from_secs(1);

pub(crate) struct Session {
    pub client: Client,
    pub host: Arc<dyn Host>,
    pub documents: Documents,
    pub project: Project,
    pub scheduler: Arc<Scheduler>,
    pub signals: Arc<Signals>,
    pub features: OnceLock<Features>,
    settings: Mutex<Arc<Settings>>,
    /// The long solves that the user can cancel through their progress.
    pub progress: DashMap<ProgressToken, Cancel>,
}

/// Cancelling a request only drops its future, so this passes that on to the solver.
pub(crate) struct CancelOnDrop(pub Cancel);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Session {
    pub fn new(client: Client, host: Arc<dyn Host>, backend: Backend, width: usize) -> Session {
        let signals = Arc::new(Signals::default());
        Session {
            client,
            documents: Documents::new(host.disk()),
            project: Project::new(host.disk()),
            scheduler: Arc::new(Scheduler::new(host.clone(), backend, width, signals.clone())),
            signals,
            features: OnceLock::new(),
            settings: Mutex::default(),
            progress: DashMap::new(),
            host,
        }
    }

    pub fn end(&self) {
        self.scheduler.stop();
        self.host.disk().remove_temporary();
    }

    pub fn features(&self) -> Features {
        self.features.get().copied().unwrap_or_default()
    }

    pub fn settings(&self) -> Arc<Settings> {
        self.settings.lock().clone()
    }

    pub fn spawn(&self, work: impl Future<Output = ()> + Send + 'static) {
        self.host.spawn(Box::pin(work));
    }

    pub fn warn(&self, message: String) {
        let client = self.client.clone();
        self.spawn(async move { client.show_message(MessageType::WARNING, message).await });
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
        self.scheduler.sync(self.documents.all(), settings, |document| always || asked.contains(&document.uri));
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
        self.signals.answered.notify(usize::MAX);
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
        self.spawn(async move {
            session.host.sleep(HINT_REQUEST_DELAY).await;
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

    pub fn snapshot(&self, document: Document) -> Snapshot {
        let scheduler = self.scheduler.clone();
        Snapshot {
            document,
            settings: self.settings(),
            features: self.features(),
            states: Box::new(move |item| scheduler.state(item)),
            base_limits: self.host.limits(),
        }
    }

    /// Offloads `work`, which does not solve. The result is `None` for a document that is not open.
    pub async fn with<T: Send + 'static>(
        self: &Arc<Self>,
        uri: &Url,
        work: impl FnOnce(&Session, &Snapshot) -> Result<Option<T>> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(snapshot) = self.documents.get(uri).map(|document| self.snapshot(document)) else { return Ok(None) };
        let (session, _guard) = (self.clone(), CancelOnDrop(snapshot.base_limits.cancel.clone()));
        self.host.compute(move || work(&session, &snapshot)).await?
    }

    /// [`Session::with`] for work that solves, which goes to a worker if there are workers.
    pub async fn perform<T: Task>(self: &Arc<Self>, uri: &Url, task: T) -> Result<Option<T::Output>> {
        let Backend::Remote(remote) = &self.scheduler.backend else {
            return self.with(uri, |_, snapshot| Ok(Some(task.run(snapshot)))).await;
        };
        let Some(snapshot) = self.documents.get(uri).map(|document| self.snapshot(document)) else { return Ok(None) };
        remote.perform(&snapshot, task).await.or_else(T::interrupted).map(Some)
    }
}
