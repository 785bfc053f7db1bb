//! Between the plain data of the other crates and LSP's types.

use fo_analyzer::File;
use fo_editor::Markup;
use fo_parser::{Edit, Lines, TextRange, TextSize, Unit};
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types as lsp;

pub(crate) fn offset(lines: &Lines, position: lsp::Position) -> TextSize {
    lines.offset(fo_parser::Position { line: position.line, column: position.character }, Unit::Utf16)
}

pub(crate) fn text_range(lines: &Lines, range: lsp::Range) -> TextRange {
    TextRange::empty(offset(lines, range.start)).cover_offset(offset(lines, range.end))
}

pub(crate) fn position(file: &File, offset: TextSize) -> lsp::Position {
    let position = file.lines().position(offset, Unit::Utf16);
    lsp::Position::new(position.line, position.column)
}

pub(crate) fn range(file: &File, range: TextRange) -> lsp::Range {
    lsp::Range::new(position(file, range.start()), position(file, range.end()))
}

pub(crate) fn edits(file: &File, edits: Vec<Edit>) -> Vec<lsp::TextEdit> {
    edits.into_iter().map(|edit| lsp::TextEdit::new(range(file, edit.range), edit.text)).collect()
}

pub(crate) fn markup(markup: &Markup, markdown: bool) -> lsp::MarkupContent {
    match markdown {
        true => lsp::MarkupContent { kind: lsp::MarkupKind::Markdown, value: markup.markdown() },
        false => lsp::MarkupContent { kind: lsp::MarkupKind::PlainText, value: markup.plain() },
    }
}

/// LSP's `RequestFailed`: the request was in order, and this is why it has no result.
pub(crate) fn failed(message: impl Into<String>) -> Error {
    Error { code: ErrorCode::ServerError(-32803), message: message.into().into(), data: None }
}
