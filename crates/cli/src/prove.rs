//! `fo prove`: a proof of each query's propositional skeleton, or the working that falsifies it.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fo_analyzer::Item;
use fo_explainer::{ProofOptions, System};

use crate::args::{Common, Document, Selection};
use crate::document::sections;
use crate::output::Output;
use crate::{Status, input};

/// A message lists at most this many atoms.
const MOST_LISTED: usize = 20;

#[derive(Args)]
pub struct Prove {
    #[command(flatten)]
    pub selection: Selection,
    /// The proof system
    #[arg(short, long, default_value = "tableau", value_parser = methods())]
    pub method: System,
    /// With `--method bdd`: the variables to test first, such as `q,p`
    #[arg(long, value_name = "NAMES")]
    pub order: Option<String>,
    /// Show how a diagram is built, and every resolvent of a long saturation
    #[arg(long)]
    pub all: bool,
    #[arg(long, default_value = "text")]
    pub format: Document,
    #[command(flatten)]
    pub common: Common,
}

fn methods() -> impl TypedValueParser<Value = System> {
    PossibleValuesParser::new(System::ALL.iter().map(|system| system.name())).try_map(|name| name.parse::<System>())
}

pub fn run(options: &Prove, output: &mut Output) -> Result<(), String> {
    if options.order.is_some() && options.method != System::Bdd {
        return Err("`--order` is for the variables of a diagram; add `--method bdd`".to_owned());
    }
    let (file, items) = input::select(&options.selection, output)?;
    let mut choices = ProofOptions::from(Some(options.method));
    choices.order = options.order.as_deref().map_or(Ok(Vec::new()), |list| order(list, &items))?;
    choices.all = options.all;
    sections(&file, &items, &options.common, options.format, output, |_, query, printer, title| {
        let view = fo_explainer::proof_with(query, printer, &choices, &options.common.limits());
        let section = match options.format {
            Document::Text => view.text(),
            Document::Markdown => view.markdown(),
            Document::Latex => view.latex(),
            Document::Dot => view.dot(title),
        };
        (section, if view.is_proved() { Status::Fine } else { Status::Failed })
    });
    Ok(())
}

/// The atoms that `list` names, whatever its spaces. Each must be in the skeleton of some query.
fn order(list: &str, items: &[Item]) -> Result<Vec<String>, String> {
    let mut atoms: Vec<String> = Vec::new();
    for name in items.iter().filter_map(|item| fo_explainer::atom_names(item.query()?).ok()).flatten() {
        if !atoms.contains(&name) {
            atoms.push(name);
        }
    }
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let mut order = Vec::new();
    for name in entries(list).map(str::trim) {
        match atoms.iter().find(|atom| squeezed(atom) == squeezed(name)) {
            _ if name.is_empty() => return Err("`--order` has an empty name; write it as `--order q,p`".to_owned()),
            Some(atom) if order.contains(atom) => return Err(format!("`--order` names `{name}` twice")),
            Some(atom) => order.push(atom.clone()),
            None => {
                return Err(format!("`--order` names `{name}`, which no query has as a variable; {}", listed(&atoms)));
            }
        }
    }
    Ok(order)
}

/// Splits at the commas outside brackets, since an atom such as `f(x, y) = z` has some of its own.
fn entries(list: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    list.split(move |character| {
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        character == ',' && depth == 0
    })
}

fn listed(atoms: &[String]) -> String {
    let names: Vec<String> = atoms.iter().take(MOST_LISTED).map(|atom| format!("`{atom}`")).collect();
    match atoms.len() {
        0 => "there is none".to_owned(),
        1..=MOST_LISTED => format!("choose from {}", names.join(", ")),
        count => format!("choose from {} and {} more", names.join(", "), count - MOST_LISTED),
    }
}
