//! The section of `fo explain` with the tree of calls.

use fo_analyzer::{Item, QueryKind};
use fo_core::{Printer, Query};
use fo_explainer::Side;

use crate::args::{Document, Explain};

/// For an assertion that fails it is about the counterexample, as `fo solve` is.
pub fn section(options: &Explain, item: &Item, query: &Query, printer: &Printer, title: &str) -> String {
    let side = if item.kind() == Some(QueryKind::Assert) { Side::Counterexample } else { Side::Example };
    let most = options.calls.flatten().unwrap_or(fo_explainer::MOST_CALLS);
    let view = fo_explainer::calls(query, side, printer, &options.common.limits(), most);
    match options.format {
        Document::Text => view.text(),
        Document::Markdown => view.markdown(),
        Document::Latex => view.latex(),
        Document::Dot => view.dot(title),
    }
}
