//! Hovers, inlay hints and code lenses.

use std::sync::Arc;
use std::time::Duration;

use fo_ide::{Hint, HintKind, LensKind};
use fo_syntax::{TextRange, TextSize};
use serde_json::json;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::commands::{CANCEL, EXPLAIN, SHOW_ANSWER, SOLVE};
use crate::convert;
use crate::session::{Session, Snapshot};

/// A document with more items than this has lenses only near the view.
pub(crate) const MOST_LENSED_ITEMS: usize = 500;

/// The most that a hover spends on solving a subformula.
const HOVER_TIME: Duration = Duration::from_millis(500);

/// A client that cannot be told to refresh would show a pending hint until the next edit, so its
/// request waits for the quick answers, this long at most.
const HINT_WAIT: Duration = Duration::from_millis(100);

pub(crate) fn hover(snapshot: &Snapshot, position: Position) -> Option<Hover> {
    let limits = snapshot.limits(snapshot.settings.time.min(HOVER_TIME));
    let (range, markup) = snapshot.answers(|answers| answers.hover(snapshot.offset(position), &limits))?;
    let contents = HoverContents::Markup(convert::markup(&markup, snapshot.features().markdown_hover));
    Some(Hover { contents, range: Some(snapshot.range(range)) })
}

fn command(snapshot: &Snapshot, title: &str, name: &str, query: TextSize) -> Command {
    let argument = json!({ "textDocument": { "uri": snapshot.document.uri }, "position": convert::position(snapshot.file(), query) });
    Command::new(title.into(), name.into(), Some(vec![argument]))
}

pub(crate) async fn hints(session: &Arc<Session>, uri: Url, range: Range) -> Result<Option<Vec<InlayHint>>> {
    session.look_at(&uri, vec![range], false);
    let Some(snapshot) = session.documents.get(&uri).map(|document| session.snapshot(document)) else {
        return Ok(None);
    };
    let range = snapshot.text_range(range);
    if !session.features().refresh_hints {
        _ = tokio::time::timeout(HINT_WAIT, settled(&snapshot, range)).await;
    }
    crate::session::on_pool(move || {
        let hints = snapshot.answers(|answers| answers.hints(range));
        Some(hints.into_iter().map(|hint| inlay_hint(&snapshot, hint)).collect())
    })
    .await
}

async fn settled(snapshot: &Snapshot, range: TextRange) {
    for item in snapshot.file().queries().filter(|item| range.contains_inclusive(item.range().end())) {
        loop {
            let answered = snapshot.session.signals.answered.notified();
            if !snapshot.session.scheduler.is_imminent(item) {
                break;
            }
            answered.await;
        }
    }
}

fn inlay_hint(snapshot: &Snapshot, hint: Hint) -> InlayHint {
    let (label, kind) = match hint.kind {
        HintKind::Sort => (hint.label.into(), Some(InlayHintKind::TYPE)),
        HintKind::Answer(query) => {
            let command = Some(command(snapshot, "Show the whole answer", SHOW_ANSWER, query));
            (vec![InlayHintLabelPart { value: hint.label, command, ..InlayHintLabelPart::default() }].into(), None)
        }
    };
    InlayHint {
        position: convert::position(snapshot.file(), hint.offset),
        label,
        kind,
        text_edits: None,
        tooltip: Some(convert::markup(&hint.tooltip, snapshot.features().markdown_hover).into()),
        padding_left: Some(kind.is_none()),
        padding_right: None,
        data: None,
    }
}

pub(crate) fn lenses(snapshot: &Snapshot) -> Vec<CodeLens> {
    let (file, items) = (snapshot.file(), snapshot.file().items());
    let top = snapshot.document.view().first().and_then(|view| file.parse().item_index(view.start())).unwrap_or(0);
    let first = top.saturating_sub(MOST_LENSED_ITEMS / 4).min(items.len().saturating_sub(MOST_LENSED_ITEMS));
    let near = items[first..].iter().take(MOST_LENSED_ITEMS).map(|item| item.range()).reduce(TextRange::cover);
    let lenses =
        near.filter(|_| snapshot.settings.code_lens).map(|range| snapshot.answers(|answers| answers.lenses(range)));
    let convert = |lens: fo_ide::Lens| {
        let name = match lens.kind {
            LensKind::Solve => SOLVE,
            LensKind::Cancel => CANCEL,
            LensKind::ShowAnswer => SHOW_ANSWER,
            LensKind::Explain => EXPLAIN,
        };
        let command = Some(command(snapshot, lens.title, name, lens.range.start()));
        CodeLens { range: snapshot.range(lens.range), command, data: None }
    };
    lenses.into_iter().flatten().map(convert).collect()
}
