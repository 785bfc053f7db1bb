//! Signature help inside a call.

use std::ops::Range;

use fo_analyzer::{File, Global, Meaning};
use fo_core::{Printer, Sort};
use fo_parser::{Kind, SyntaxNode, TextSize};

use crate::cursor::{item_at, ranged_tokens};
use crate::hover::{clauses, describe_test, doc};
use crate::{Markup, glossary};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub label: String,
    /// The bytes of each parameter in the label.
    pub parameters: Vec<Range<usize>>,
    pub active: usize,
    pub doc: Option<Markup>,
}

/// A definition's head, as in `p[k](x: num, y)`.
pub(crate) struct Head {
    pub label: String,
    pub names: Vec<String>,
    parameters: Vec<Range<usize>>,
}

impl Head {
    fn new(mut label: String, parameters: impl Iterator<Item = (String, Sort)>, printer: &Printer) -> Head {
        let (mut names, mut ranges) = (Vec::new(), Vec::new());
        for (name, sort) in parameters {
            label += if names.is_empty() { "(" } else { ", " };
            let start = label.len();
            label += &if sort == Sort::Any { name.clone() } else { format!("{name}: {}", printer.sort(sort)) };
            ranges.push(start..label.len());
            names.push(name);
        }
        Head { label: label + if names.is_empty() { "" } else { ")" }, names, parameters: ranges }
    }
}

pub(crate) fn head(file: &File, name: &str) -> Option<Head> {
    let Global::Definition(signature) = file.global(name)? else { return None };
    let clause = clauses(file, name).last()?.syntax().ast();
    let index =
        clause.index().map(|index| format!("[{}]", if index.kind() == Kind::Name { index.text() } else { "k" }));
    let names = clause.parameters().into_iter().map(|binder| binder.name.text().to_owned());
    Some(Head::new(
        format!("{name}{}", index.unwrap_or_default()),
        names.zip(signature.parameters.iter().copied()),
        &file.printer(),
    ))
}

pub fn signature_help(file: &File, offset: TextSize) -> Option<SignatureHelp> {
    // A call that is still open may end lines before the cursor, so start from the last token typed.
    let (item, _) = item_at(file, offset)?;
    let item = if offset <= item.range().start() { file.item_at(item.start().checked_sub(1.into())?)? } else { item };
    let offset = offset - item.start();
    let tokens = ranged_tokens(item.syntax().text(), 0.into()).take_while(|(_, range)| range.start() < offset);
    let (_, last) = tokens.filter(|(kind, _)| !kind.is_trivia()).last()?;
    let token = item.syntax().node().token_at_offset(last.start()).right_biased()?;
    let before = |list: &SyntaxNode, kind| {
        list.children_with_tokens().filter(|it| it.kind() == kind && it.text_range().start() < offset).count()
    };
    let mut open =
        token.parent_ancestors().filter(|node| node.kind() == Kind::Arguments && before(node, Kind::CloseParen) == 0);
    open.find_map(|arguments| {
        let token = arguments.parent()?.first_token()?;
        let name = fo_parser::name(token.text());
        // A call that has no argument yet is not resolved to its function.
        let builtin = glossary::builtins(file).find(|(own, _)| *own == name);
        let (head, doc) = match item.semantics().meaning(&token) {
            _ if let Some((parameters, meaning)) = builtin.map(|(_, builtin)| glossary::builtin(builtin)) => (
                Head::new(name.into(), parameters.iter().map(|it| (it.to_string(), Sort::Any)), &file.printer()),
                Some(meaning.into()),
            ),
            Meaning::Definition => (head(file, &name)?, doc(file, &name)),
            Meaning::Test(test) => (
                Head::new(name.into(), [("t".into(), Sort::Any)].into_iter(), &file.printer()),
                Some(describe_test(test).into()),
            ),
            _ => return None,
        };
        let doc = doc.map(|doc| Markup::default().quote(Some(doc)));
        Some(SignatureHelp {
            label: head.label,
            parameters: head.parameters,
            active: before(&arguments, Kind::Comma),
            doc,
        })
    })
}
