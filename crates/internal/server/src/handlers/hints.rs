//! Inlay hints.
//!
//! A client that cannot be told to refresh keeps a hint until the next edit. So its request waits for the
//! answers. A query that outlasts the wait gets no hint, and its answer is published as a note.

use std::sync::Arc;
use std::time::Duration;

use fo_analyzer::{Item, Origin, Variable};
use fo_editor::{Hint, HintKind, LensKind, Markup, State};
use fo_parser::{TextRange, TextSize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::names::query_command;
use crate::convert;
use crate::session::Session;
use crate::snapshot::Snapshot;

/// A little more than the default time limit.
const LONGEST_WAIT: Duration = Duration::from_secs(3);

pub(crate) async fn hints(session: &Arc<Session>, uri: Url, range: Range) -> Result<Option<Vec<InlayHint>>> {
    session.look_at(&uri, vec![range], false);
    let waits = !session.features().refresh_hints && session.settings().options.answer_hints;
    let current = || session.documents.get(&uri).map(|document| session.snapshot(document));
    if waits {
        // Such a client shows the reply on the text that it has by then, so the wait follows its edits.
        let follow = async {
            while let Some(snapshot) = current() {
                settled(session, &snapshot, snapshot.text_range(range)).await;
                if session.documents.is_current(&snapshot.document) {
                    break;
                }
            }
        };
        session.host.within(LONGEST_WAIT, follow).await;
    }
    let Some(snapshot) = current() else { return Ok(None) };
    let range = snapshot.text_range(range);
    let withheld = if waits { withhold_pending(session, &snapshot, range) } else { Vec::new() };
    let shared = session.clone();
    session
        .host
        .compute(move || {
            let mut hints = snapshot.answers(|answers| answers.hints(range));
            hints.retain(|hint| !withheld.contains(&hint.kind));
            if snapshot.settings.options.sort_hints {
                keep_sort_hints(&shared, &snapshot, range, &mut hints);
            }
            Some(hints.into_iter().map(|hint| inlay_hint(&snapshot, hint)).collect())
        })
        .await
}

/// Adds the sort hints that the items with an error last had, and remembers them all.
fn keep_sort_hints(session: &Session, snapshot: &Snapshot, range: TextRange, hints: &mut Vec<Hint>) {
    let is_kept = |offset: TextSize| {
        let Some(item) = snapshot.file().item_at(offset).filter(|item| item.semantics().has_error()) else {
            return false;
        };
        let is_unsorted_binder = |it: &&Variable| it.origin != Origin::Free && it.declared.is_none();
        item.semantics().variables().iter().filter(is_unsorted_binder).any(|it| it.range.end() + item.start() == offset)
    };
    let (inside, mut remembered): (Vec<_>, Vec<_>) = snapshot
        .document
        .attention
        .sort_hints
        .iter()
        .cloned()
        .partition(|(offset, _)| range.contains_inclusive(*offset));
    for (offset, label) in inside.into_iter().filter(|(offset, _)| is_kept(*offset)) {
        hints.push(Hint { offset, kind: HintKind::Sort, label: label.into(), tooltip: Markup::default() });
    }
    hints.sort_by_key(|hint| hint.offset);
    remembered
        .extend(hints.iter().filter(|it| it.kind == HintKind::Sort).map(|it| (it.offset, it.label.as_str().into())));
    session.documents.attend_unless_edited(&snapshot.document, |attention| attention.sort_hints = remembered);
}

fn hinted(snapshot: &Snapshot, range: TextRange) -> impl Iterator<Item = &Item> {
    snapshot.file().queries().filter(move |item| range.contains_inclusive(item.range().end()))
}

/// Waits until no query in `range` is pending on the short limit, or the text changes.
async fn settled(session: &Session, snapshot: &Snapshot, range: TextRange) {
    for item in hinted(snapshot, range) {
        loop {
            let answered = session.signals.answered.listen();
            if !session.documents.is_current(&snapshot.document)
                || !matches!(snapshot.state(item), State::Pending { long: false })
            {
                break;
            }
            answered.await;
        }
    }
}

/// The hints to leave out. It notes that the client misses those, and no longer the others.
fn withhold_pending(session: &Session, snapshot: &Snapshot, range: TextRange) -> Vec<HintKind> {
    let is_pending = |item: &&Item| matches!(session.scheduler.state(item), State::Pending { .. });
    let (pending, settled): (Vec<&Item>, Vec<&Item>) = hinted(snapshot, range).partition(is_pending);
    session.documents.attend(&snapshot.document.uri, |attention| {
        settled.iter().filter_map(|item| item.fingerprint()).for_each(|it| _ = attention.missed_hints.remove(&it));
        attention.fetched_hints.extend(settled.iter().filter_map(|item| item.fingerprint()));
        attention.missed_hints.extend(pending.iter().filter_map(|item| item.fingerprint()));
    });
    session.signals.diagnostics.raise(false);
    pending.iter().map(|item| HintKind::Answer(item.range().start())).collect()
}

fn inlay_hint(snapshot: &Snapshot, hint: Hint) -> InlayHint {
    let (label, kind) = match hint.kind {
        HintKind::Sort => (hint.label.into(), Some(InlayHintKind::TYPE)),
        HintKind::Answer(query) => {
            let command = Some(query_command(snapshot, "Show the whole answer", LensKind::ShowAnswer, query));
            (vec![InlayHintLabelPart { value: hint.label, command, ..InlayHintLabelPart::default() }].into(), None)
        }
    };
    InlayHint {
        position: convert::position(snapshot.file(), hint.offset),
        label,
        kind,
        text_edits: None,
        tooltip: Some(convert::markup(&hint.tooltip, snapshot.features.markdown_hover).into()),
        padding_left: Some(kind.is_none()),
        padding_right: None,
        data: None,
    }
}
