//! One document, its answers and the settings, as they were when a request came.

use std::sync::Arc;
use std::time::Duration;

use fo_analyzer::{File, Item};
use fo_editor::{Answers, State};
use fo_engine::Limits;
use fo_parser::{TextRange, TextSize};
use tower_lsp::lsp_types::{Position, Range};

use crate::convert;
use crate::documents::Document;
use crate::features::Features;
use crate::settings::Settings;

pub(crate) struct Snapshot {
    pub document: Document,
    pub settings: Arc<Settings>,
    pub features: Features,
    /// Where each query stands.
    pub states: Box<dyn Fn(&Item) -> State + Send + Sync>,
    /// Those of the host, with the flag that cancels this request.
    pub base_limits: Limits,
}

impl Snapshot {
    pub fn file(&self) -> &File {
        &self.document.file
    }

    pub fn state(&self, item: &Item) -> State {
        (self.states)(item)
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
        Limits { time, memory: self.settings.memory, ..self.base_limits.clone() }
    }

    pub fn answers<T>(&self, work: impl FnOnce(&Answers) -> T) -> T {
        work(&Answers::new(self.file(), &self.settings.options, &self.states).with_form(self.settings.form))
    }
}
