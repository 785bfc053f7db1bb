//! `fo explain`: the derivation of each query.

use crate::Status;
use crate::args::{Document, Explain};
use crate::document::document;
use crate::output::Output;

pub fn derivations(options: &Explain, output: &mut Output) -> Result<(), String> {
    if options.format == Document::Dot {
        return Err("a derivation is no graph; `--format dot` is for `fo prove`".to_owned());
    }
    document(&options.selection, &options.common, options.format, output, |query, printer, _| {
        let view = fo_explain::derivation(query, printer, &options.common.limits(), options.steps);
        let section = match options.format {
            Document::Text | Document::Dot => view.text(options.all),
            Document::Markdown => view.markdown(options.all),
            Document::Latex => view.latex(options.all),
        };
        (section, Status::Fine)
    })
}
