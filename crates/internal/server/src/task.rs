//! Work that calls the solver, and how it is sent to a worker.
//!
//! A worker shares no memory with the server. It gets an order with the texts of the files, analyses them for
//! itself, and keeps that analysis for the next order about the same version.

use std::path::PathBuf;
use std::sync::{Arc, Weak};
use std::time::Duration;

use fo_analyzer::File;
use fo_editor::State;
use fo_engine::Reason;
use futures::future::BoxFuture;
use parking_lot::Mutex;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tower_lsp::jsonrpc;
use tower_lsp::lsp_types::{Position, Url};

use crate::convert::failed;
use crate::features::Features;
use crate::host::Host;
use crate::snapshot::Snapshot;

/// How often a task in a worker is checked for being cancelled. Most end sooner, which spares their worker.
const CANCEL_CHECK: Duration = Duration::from_millis(100);

pub(crate) trait Task: Serialize + DeserializeOwned + Send + 'static {
    /// By which a worker knows it.
    const NAME: &str;
    type Output: Serialize + DeserializeOwned + Send + 'static;

    /// A place in the one query whose answer the task reads, if any.
    fn position(&self) -> Option<Position> {
        None
    }

    fn run(self, snapshot: &Snapshot) -> Self::Output;

    /// The reply to a request whose worker ended before the task did.
    fn interrupted(reason: Reason) -> jsonrpc::Result<Self::Output> {
        Err(failed(format!("The solver stopped: {reason}.")))
    }
}

/// Programs apart from the server, each of which has a [`Worker`](crate::hosting::Worker).
pub trait Workers: Send + Sync {
    /// Has a free worker carry out `order`, and gives its reply or why it died. To drop the future ends the worker.
    fn send(&self, order: String) -> BoxFuture<'static, Result<String, Reason>>;
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Order {
    pub name: String,
    pub task: Value,
    pub uri: Url,
    pub version: i32,
    pub settings: Value,
    pub features: Features,
    /// The index of an item, and where it stands.
    pub state: Option<(usize, State)>,
    /// Stands for one analysis of the document.
    pub serial: u64,
    /// The document and all that it imports. They are sent once a worker has said that it lacks them.
    pub texts: Vec<(PathBuf, String)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Reply<T> {
    Done(T),
    LacksTexts,
    Failed(Reason),
}

/// Reads JSON of any depth, since an answer is as deep as its formula.
pub(crate) fn decode<T: DeserializeOwned>(json: &str) -> Result<T, Reason> {
    let mut reader = serde_json::Deserializer::from_str(json);
    reader.disable_recursion_limit();
    T::deserialize(&mut reader).map_err(garbled)
}

pub(crate) fn garbled(error: serde_json::Error) -> Reason {
    Reason::Internal(error.to_string())
}

/// The server's end of the talk with its workers.
pub(crate) struct Remote {
    host: Arc<dyn Host>,
    workers: Arc<dyn Workers>,
    serials: Mutex<Serials>,
}

#[derive(Default)]
struct Serials {
    live: Vec<(Weak<File>, u64)>,
    last: u64,
}

impl Serials {
    fn of(&mut self, file: &Arc<File>) -> u64 {
        self.live.retain(|(file, _)| file.strong_count() > 0);
        if let Some((_, serial)) = self.live.iter().find(|(known, _)| known.as_ptr() == Arc::as_ptr(file)) {
            return *serial;
        }
        self.last += 1;
        self.live.push((Arc::downgrade(file), self.last));
        self.last
    }
}

impl Remote {
    pub fn new(host: Arc<dyn Host>, workers: Arc<dyn Workers>) -> Remote {
        Remote { host, workers, serials: Mutex::default() }
    }

    pub async fn perform<T: Task>(&self, snapshot: &Snapshot, task: T) -> Result<T::Output, Reason> {
        let mut order = self.order(snapshot, &task)?;
        loop {
            let mut pending = self.workers.send(serde_json::to_string(&order).map_err(garbled)?);
            let reply = loop {
                match self.host.within(CANCEL_CHECK, &mut pending).await {
                    Some(reply) => break reply?,
                    None if snapshot.base_limits.cancel.is_cancelled() => return Err(Reason::Cancelled),
                    None => {}
                }
            };
            match decode(&reply)? {
                Reply::Done(output) => return Ok(output),
                Reply::Failed(reason) => return Err(reason),
                Reply::LacksTexts => {
                    let sources = snapshot.file().sources().into_iter();
                    order.texts = sources.map(|file| (file.path().to_path_buf(), file.text().to_owned())).collect();
                }
            }
        }
    }

    fn order<T: Task>(&self, snapshot: &Snapshot, task: &T) -> Result<Order, Reason> {
        let (document, file) = (&snapshot.document, snapshot.file());
        let item = task.position().and_then(|position| file.item_at(snapshot.offset(position)));
        Ok(Order {
            name: T::NAME.to_owned(),
            task: serde_json::to_value(task).map_err(garbled)?,
            uri: document.uri.clone(),
            version: document.version,
            settings: snapshot.settings.given.clone(),
            features: snapshot.features,
            state: item.and_then(|item| Some((file.parse().item_index(item.start())?, snapshot.state(item)))),
            serial: self.serials.lock().of(&document.file),
            texts: Vec::new(),
        })
    }
}
