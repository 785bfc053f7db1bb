//! Hovers.

use std::time::Duration;

use fo_engine::Reason;
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};

use crate::convert;
use crate::snapshot::Snapshot;
use crate::task::Task;

/// The most that a hover spends on solving a subformula.
const HOVER_TIME: Duration = Duration::from_millis(500);

#[derive(Serialize, Deserialize)]
pub(crate) struct HoverAt(pub Position);

impl Task for HoverAt {
    const NAME: &str = "hover";
    type Output = Option<Hover>;

    fn position(&self) -> Option<Position> {
        Some(self.0)
    }

    fn run(self, snapshot: &Snapshot) -> Option<Hover> {
        let limits = snapshot.limits(snapshot.settings.time.min(HOVER_TIME));
        let (range, markup) = snapshot.answers(|answers| answers.hover(snapshot.offset(self.0), &limits))?;
        let contents = HoverContents::Markup(convert::markup(&markup, snapshot.features.markdown_hover));
        Some(Hover { contents, range: Some(snapshot.range(range)) })
    }

    fn interrupted(reason: Reason) -> Result<Option<Hover>> {
        let text = MarkupContent { kind: MarkupKind::PlainText, value: format!("This is not solved: {reason}.") };
        Ok(Some(Hover { contents: HoverContents::Markup(text), range: None }))
    }
}
