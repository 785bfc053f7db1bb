//! `fo explain` and `fo prove`: one section for each query, in a document of the chosen format.

use anstyle::Style;
use fo_logic::{Notation, Printer, Query};

use crate::args::{Common, Document, Explain, Prove, Selection};
use crate::output::Output;
use crate::{Status, input, report};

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

pub fn proofs(options: &Prove, output: &mut Output) -> Result<(), String> {
    document(&options.selection, &options.common, options.format, output, |query, printer, title| {
        let view = fo_explain::proof(query, printer, options.method, &options.common.limits());
        let section = match options.format {
            Document::Text => view.text(),
            Document::Markdown => view.markdown(),
            Document::Latex => view.latex(),
            Document::Dot => view.dot(title),
        };
        (section, if view.is_proved() { Status::Fine } else { Status::Failed })
    })
}

fn document(
    selection: &Selection,
    common: &Common,
    format: Document,
    output: &mut Output,
    section: impl Fn(&Query, &Printer, &str) -> (String, Status),
) -> Result<(), String> {
    let (file, items) = input::select(selection, output)?;
    let mut printer = common.printer(&file);
    if format == Document::Latex {
        printer.notation = Notation::Unicode;
        output.write(fo_explain::LATEX_PREAMBLE);
    }
    for (item, query) in items.iter().filter_map(|item| Some((item, item.query()?))) {
        let name = item.name().map(|name| format!(": {name}")).unwrap_or_default();
        let title = report::place(&file, item) + &name;
        let printer = if file.uses_decimals(item) { printer.clone().with_decimals() } else { printer.clone() };
        let (text, status) = section(query, &printer, &title);
        output.raise(status);
        output.write(match format {
            Document::Text => format!("{}\n{text}\n", output.palette.paint(Style::new().bold(), &title)),
            Document::Markdown => format!("## {}\n\n{text}", fo_explain::prose(&title)),
            Document::Latex => format!("\\section*{{{}}}\n{text}\n", fo_explain::latex_text(&title)),
            Document::Dot => text,
        });
        output.flush();
    }
    if format == Document::Latex {
        output.write("\\end{document}\n");
    }
    Ok(())
}
