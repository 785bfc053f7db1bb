//! `fo prove`: a proof of each query's propositional skeleton, or the working that falsifies it.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fo_explain::Method;

use crate::Status;
use crate::args::{Common, Document, Selection};
use crate::document::document;
use crate::output::Output;

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub selection: Selection,
    /// The proof system
    #[arg(short, long, default_value = "tableau", value_parser = methods())]
    pub method: Method,
    #[arg(long, default_value = "text")]
    pub format: Document,
    #[command(flatten)]
    pub common: Common,
}

fn methods() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.map(Method::name)).try_map(|name| name.parse::<Method>())
}

pub fn run(options: &Prove, output: &mut Output) -> Result<(), String> {
    document(&options.selection, &options.common, options.format, output, |_, query, printer, title| {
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
