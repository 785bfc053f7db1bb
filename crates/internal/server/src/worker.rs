//! A worker's end of the talk with the server.

use std::path::PathBuf;
use std::sync::Arc;

use fo_analyzer::{File, Item, Workspace};
use fo_editor::State;
use fo_engine::{Limits, Reason};
use serde_json::Value;

use crate::documents::{Attention, Document};
use crate::handlers::actions::Rewrite;
use crate::handlers::answer::AnswerParams;
use crate::handlers::extensions::ExplanationParams;
use crate::handlers::hover::HoverAt;
use crate::handlers::panel::PanelParams;
use crate::scheduler::{Blame, Solve};
use crate::settings::Settings;
use crate::snapshot::Snapshot;
use crate::task::{Order, Reply, Task, decode, garbled};

/// Carries out the orders that [`Workers`](crate::hosting::Workers) bring it, one at a time.
pub struct Worker {
    limits: Limits,
    workspace: Workspace,
    /// The last analysis, with the serial that the server gave it.
    latest: Option<(u64, Arc<File>)>,
}

impl Worker {
    /// `limits` are those of a solve, before the settings have their say.
    pub fn new(limits: Limits) -> Worker {
        Worker { limits, workspace: Workspace::default(), latest: None }
    }

    pub fn carry_out(&mut self, order: &str) -> String {
        let reply = decode(order).and_then(|order| self.reply(order));
        reply.unwrap_or_else(|reason| serde_json::json!(Reply::<()>::Failed(reason)).to_string())
    }

    fn reply(&mut self, order: Order) -> Result<String, Reason> {
        let Order { name, task, uri, version, settings, features, state, serial, texts } = order;
        if !texts.is_empty() {
            self.latest = Some((serial, self.analyse(&texts)?));
        }
        let Some((_, file)) = self.latest.clone().filter(|(known, _)| *known == serial) else {
            return serde_json::to_string(&Reply::<()>::LacksTexts).map_err(garbled);
        };
        let state = state.and_then(|(index, state)| Some((file.items().get(index)?.start(), state)));
        let snapshot = Snapshot {
            document: Document { uri, version, file, attention: Attention::default(), is_revision: false },
            settings: Arc::new(Settings::read(&settings).0),
            features,
            states: Box::new(move |item: &Item| match &state {
                Some((start, state)) if *start == item.start() => state.clone(),
                _ => State::Idle,
            }),
            base_limits: self.limits.clone(),
        };
        let run = match name.as_str() {
            Solve::NAME => run::<Solve>,
            Blame::NAME => run::<Blame>,
            HoverAt::NAME => run::<HoverAt>,
            Rewrite::NAME => run::<Rewrite>,
            AnswerParams::NAME => run::<AnswerParams>,
            ExplanationParams::NAME => run::<ExplanationParams>,
            PanelParams::NAME => run::<PanelParams>,
            _ => return Err(Reason::Internal(format!("a worker has no task {name}"))),
        };
        run(task, &snapshot).map_err(garbled)
    }

    /// The first of `texts`, with the others as the only files that it can import.
    fn analyse(&mut self, texts: &[(PathBuf, String)]) -> Result<Arc<File>, Reason> {
        let mut load = |path: &std::path::Path| match texts.iter().find(|(known, _)| known == path) {
            Some((_, text)) => Ok(text.clone()),
            None => Err("the server could not import it".to_owned()),
        };
        let path = texts[0].0.as_path();
        self.workspace.retain([path]);
        self.workspace.reload_all(&mut load);
        self.workspace.file(path, &mut load).map_err(Reason::Internal)
    }
}

fn run<T: Task>(task: Value, snapshot: &Snapshot) -> serde_json::Result<String> {
    serde_json::to_string(&Reply::Done(serde_json::from_value::<T>(task)?.run(snapshot)))
}
