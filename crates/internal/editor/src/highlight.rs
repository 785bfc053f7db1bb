//! Semantic highlighting.

use fo_analyzer::{File, Item, Meaning, Origin};
use fo_core::Sort;
use fo_parser::{Kind, TextRange};

use crate::cursor::{items_in, ranged_tokens, token_at};
use crate::navigation::declares;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub tag: Tag,
    pub declaration: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    Free(Sort),
    Bound(Sort),
    Parameter(Sort),
    Constant,
    Symbol,
    Definition,
    BuiltIn,
    Sort,
    QueryName,
    Keyword,
    Operator,
    Number,
    String,
    Comment,
    DocComment,
}

/// The highlights of the items that meet `range`, in order.
pub fn highlights(file: &File, range: TextRange) -> impl Iterator<Item = Highlight> {
    items_in(file, range).iter().flat_map(|item| {
        ranged_tokens(item.syntax().text(), 0.into()).filter_map(|(kind, range)| {
            let keyword = || Kind::spelt(&item.syntax().text()[range]).map(|_| (Tag::Keyword, false));
            let (tag, declaration) = match kind {
                Kind::Name => name(item, range).or_else(keyword)?,
                _ => (token(kind)?, false),
            };
            Some(Highlight { range: range + item.start(), tag, declaration })
        })
    })
}

fn token(kind: Kind) -> Option<Tag> {
    Some(match kind {
        Kind::Comment => Tag::Comment,
        Kind::DocComment => Tag::DocComment,
        Kind::Number => Tag::Number,
        Kind::String => Tag::String,
        _ if kind.is_keyword() => Tag::Keyword,
        _ if kind.is_operator() => Tag::Operator,
        Kind::Assign | Kind::DotDot => Tag::Operator,
        _ => return None,
    })
}

fn name(item: &Item, range: TextRange) -> Option<(Tag, bool)> {
    let occurrence = item.semantics().occurrence_at(range.start()).filter(|it| it.range == range)?;
    let tag = match occurrence.meaning {
        Meaning::Variable(index) => {
            let variable = &item.semantics().variables()[index];
            match variable.origin {
                Origin::Free => Tag::Free(variable.sort()),
                Origin::Quantifier | Origin::Let => Tag::Bound(variable.sort()),
                Origin::Parameter | Origin::Index => Tag::Parameter(variable.sort()),
            }
        }
        Meaning::Constant => Tag::Constant,
        Meaning::Symbol(_) => Tag::Symbol,
        Meaning::Definition => Tag::Definition,
        Meaning::Test(_) => Tag::BuiltIn,
        Meaning::Sort(_) => Tag::Sort,
        Meaning::Query => Tag::QueryName,
        Meaning::Unknown => item.semantics().builtin(&token_at(item, range.start())?).map(|_| Tag::BuiltIn)?,
    };
    Some((tag, declares(item, &occurrence)))
}
