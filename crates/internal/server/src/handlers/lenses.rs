//! Code lenses.
//!
//! A lens that comes or goes moves every line below it. So a query gets one only when it needs the user, and
//! then keeps it through every edit.

use fo_analyzer::Item;
use fo_editor::{Answers, Lens};
use fo_parser::TextSize;
use tower_lsp::lsp_types::CodeLens;

use super::names::query_command;
use crate::session::{MOST_LENSED_ITEMS, Session};
use crate::settings::Trigger;
use crate::snapshot::Snapshot;

pub(crate) fn lenses(session: &Session, snapshot: &Snapshot) -> Vec<CodeLens> {
    if !snapshot.settings.code_lens {
        return Vec::new();
    }
    let lenses = snapshot.answers(|answers| {
        let lensed = lensed_queries(session, snapshot, answers).into_iter();
        let own =
            |item: &Item| answers.lenses(item.keyword_range()).into_iter().find(|it| it.range == item.keyword_range());
        lensed.filter_map(own).collect::<Vec<Lens>>()
    });
    let convert = |lens: Lens| CodeLens {
        range: snapshot.range(lens.range),
        command: Some(query_command(snapshot, lens.title, lens.kind, lens.range.start())),
        data: None,
    };
    lenses.into_iter().map(convert).collect()
}

fn lensed_queries<'a>(session: &Session, snapshot: &'a Snapshot, answers: &Answers) -> Vec<&'a Item> {
    let queries = near_view(snapshot).iter().filter(|item| item.kind().is_some());
    // Unless typing solves, any edit can leave a query waiting for the user.
    if snapshot.settings.lens_everywhere || snapshot.settings.trigger != Trigger::OnType {
        return queries.collect();
    }
    let had_lens =
        |item: &Item| snapshot.document.attention.lensed.iter().any(|offset| item.keyword_range().contains(*offset));
    let lensed: Vec<&Item> = queries.filter(|item| had_lens(item) || answers.needs_lens(item)).collect();
    let offsets = lensed.iter().map(|item| item.keyword_range().start() + TextSize::from(1)).collect();
    session.documents.attend_unless_edited(&snapshot.document, |attention| attention.lensed = offsets);
    lensed
}

fn near_view(snapshot: &Snapshot) -> &[Item] {
    let (file, items) = (snapshot.file(), snapshot.file().items());
    let top = snapshot.document.view().first().and_then(|view| file.parse().item_index(view.start())).unwrap_or(0);
    let first = top.saturating_sub(MOST_LENSED_ITEMS / 4).min(items.len().saturating_sub(MOST_LENSED_ITEMS));
    &items[first..items.len().min(first + MOST_LENSED_ITEMS)]
}
