//! Semantic tokens.

use fo_core::Sort;
use fo_editor::{Highlight, Tag};
use fo_parser::{TextRange, TextSize};
use tower_lsp::lsp_types::{Position, Range, SemanticToken, SemanticTokens};

use crate::snapshot::Snapshot;

pub(crate) const TOKEN_TYPES: [&str; 12] = [
    "variable",
    "parameter",
    "enumMember",
    "struct",
    "function",
    "type",
    "property",
    "keyword",
    "operator",
    "number",
    "string",
    "comment",
];
pub(crate) const TOKEN_MODIFIERS: [&str; 10] =
    ["declaration", "readonly", "defaultLibrary", "documentation", "free", "bound", "num", "arbre", "queue", "prop"];

/// The index of a highlight's type, and the bits of its modifiers.
fn classify(highlight: &Highlight) -> (u32, u32) {
    let (kind, modifier, sort) = match highlight.tag {
        Tag::Free(sort) => ("variable", "free", sort),
        Tag::Bound(sort) => ("variable", "bound", sort),
        Tag::Parameter(sort) => ("parameter", "bound", sort),
        Tag::Constant => ("enumMember", "readonly", Sort::Any),
        Tag::Symbol => ("struct", "", Sort::Any),
        Tag::Definition => ("function", "", Sort::Any),
        Tag::BuiltIn => ("function", "defaultLibrary", Sort::Any),
        Tag::Sort => ("type", "", Sort::Any),
        Tag::QueryName => ("property", "", Sort::Any),
        Tag::Keyword => ("keyword", "", Sort::Any),
        Tag::Operator => ("operator", "", Sort::Any),
        Tag::Number => ("number", "", Sort::Any),
        Tag::String => ("string", "", Sort::Any),
        Tag::Comment => ("comment", "", Sort::Any),
        Tag::DocComment => ("comment", "documentation", Sort::Any),
    };
    let sort = if sort == Sort::Any { String::new() } else { sort.to_string() };
    let modifiers = [modifier, &sort, if highlight.declaration { "declaration" } else { "" }];
    let bits = (0..).zip(TOKEN_MODIFIERS).filter(|(_, name)| modifiers.contains(name)).map(|(bit, _)| 1 << bit);
    (TOKEN_TYPES.iter().take_while(|name| **name != kind).count() as u32, bits.sum())
}

pub(crate) fn encode(snapshot: &Snapshot, range: TextRange) -> SemanticTokens {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for highlight in fo_editor::highlights(snapshot.file(), range) {
        let ((token_type, token_modifiers_bitset), mut offset) = (classify(&highlight), highlight.range.start());
        // Not every client takes a token of several lines, so a comment is cut at its line breaks.
        for line in snapshot.file().text()[highlight.range].split(['\n', '\r']) {
            if !line.is_empty() {
                let Range { start, end } = snapshot.range(TextRange::at(offset, TextSize::of(line)));
                data.push(SemanticToken {
                    delta_line: start.line - last.line,
                    delta_start: start.character - if start.line == last.line { last.character } else { 0 },
                    length: end.character - start.character,
                    token_type,
                    token_modifiers_bitset,
                });
                last = start;
            }
            offset += TextSize::of(line) + TextSize::of('\n');
        }
    }
    SemanticTokens { result_id: None, data }
}
