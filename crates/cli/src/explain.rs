//! `fo explain`: the derivation of each query.

use crate::args::{Document, Explain};
use crate::document::document;
use crate::output::Output;
use crate::{Status, calls};

pub fn derivations(options: &Explain, output: &mut Output) -> Result<(), String> {
    if options.format == Document::Dot && options.calls.is_none() {
        return Err("a derivation is no graph; `--format dot` is for `fo prove` and `--calls`".to_owned());
    }
    document(&options.selection, &options.common, options.format, output, |item, query, printer, title| {
        let calls = || calls::section(options, item, query, printer, title);
        if options.calls.is_some() {
            return (calls(), Status::Fine);
        }
        let view = fo_explainer::derivation_by(options.rules, query, printer, &options.common.limits(), options.steps);
        let section = match options.format {
            Document::Text | Document::Dot => view.text(options.all),
            Document::Markdown => view.markdown(options.all),
            Document::Latex => view.latex(options.all),
        };
        let status = if view.is_refused() { Status::Failed } else { Status::Fine };
        (if fo_explainer::has_calls(query) { section + &calls() } else { section }, status)
    })
}
