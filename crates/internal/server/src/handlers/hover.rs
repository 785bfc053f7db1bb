//! Hovers.

use std::time::Duration;

use tower_lsp::lsp_types::{Hover, HoverContents, Position};

use crate::convert;
use crate::session::Snapshot;

/// The most that a hover spends on solving a subformula.
const HOVER_TIME: Duration = Duration::from_millis(500);

pub(crate) fn hover(snapshot: &Snapshot, position: Position) -> Option<Hover> {
    let limits = snapshot.limits(snapshot.settings.time.min(HOVER_TIME));
    let (range, markup) = snapshot.answers(|answers| answers.hover(snapshot.offset(position), &limits))?;
    let contents = HoverContents::Markup(convert::markup(&markup, snapshot.features().markdown_hover));
    Some(Hover { contents, range: Some(snapshot.range(range)) })
}
