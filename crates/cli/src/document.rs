//! One section for each query, in a document of the chosen format.

use anstyle::Style;
use fo_analyzer::{File, Item};
use fo_core::{Notation, Printer, Query};

use crate::args::{Common, Document, Selection};
use crate::output::Output;
use crate::{Status, input, report};

pub fn document(
    selection: &Selection,
    common: &Common,
    format: Document,
    output: &mut Output,
    section: impl Fn(&Item, &Query, &Printer, &str) -> (String, Status),
) -> Result<(), String> {
    let (file, items) = input::select(selection, output)?;
    sections(&file, &items, common, format, output, section);
    Ok(())
}

/// [`document`], for `items` that are selected already.
pub fn sections(
    file: &File,
    items: &[Item],
    common: &Common,
    format: Document,
    output: &mut Output,
    section: impl Fn(&Item, &Query, &Printer, &str) -> (String, Status),
) {
    let mut printer = common.printer(file);
    if format == Document::Latex {
        printer.notation = Notation::Unicode;
        output.write(fo_explainer::LATEX_PREAMBLE);
    }
    for (item, query) in items.iter().filter_map(|item| Some((item, item.query()?))) {
        let name = item.name().map(|name| format!(": {name}")).unwrap_or_default();
        let title = report::place(file, item) + &name;
        let printer = if file.uses_decimals(item) { printer.clone().with_decimals() } else { printer.clone() };
        let (text, status) = section(item, query, &printer, &title);
        output.raise(status);
        output.write(match format {
            Document::Text => format!("{}\n{text}\n", output.palette.paint(Style::new().bold(), &title)),
            Document::Markdown => format!("## {}\n\n{text}", fo_explainer::prose(&title)),
            Document::Latex => format!("{}{text}\n", fo_explainer::latex_heading(&title)),
            Document::Dot => text,
        });
        output.flush();
    }
    if format == Document::Latex {
        output.write("\\end{document}\n");
    }
}
