//! Between the plain data of the other crates and LSP's types.

use fo_analysis::{Code, File};
use fo_ide::{Level, Markup, Problem};
use fo_syntax::{Edit, Lines, TextRange, TextSize, Unit};
use tower_lsp::jsonrpc::{Error, ErrorCode};
use tower_lsp::lsp_types as lsp;

use crate::session::Session;

pub(crate) fn offset(lines: &Lines, position: lsp::Position) -> TextSize {
    lines.offset(fo_syntax::Position { line: position.line, column: position.character }, Unit::Utf16)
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

impl Session {
    pub fn location(&self, file: &File, within: TextRange) -> Option<lsp::Location> {
        Some(lsp::Location::new(self.documents.identify(file.path())?.uri, range(file, within)))
    }

    pub fn diagnostic(&self, file: &File, problem: &Problem) -> lsp::Diagnostic {
        let related = problem.labels.iter().filter(|_| self.features().related_information).filter_map(|label| {
            let location = self.location(file.source(&label.path)?, label.range)?;
            Some(lsp::DiagnosticRelatedInformation { location, message: label.message.clone() })
        });
        let unused = problem.code == Code::UnusedBinder.as_str() && self.features().diagnostic_tags;
        lsp::Diagnostic {
            range: range(file, problem.range),
            severity: Some(match problem.level {
                Level::Error => lsp::DiagnosticSeverity::ERROR,
                Level::Warning => lsp::DiagnosticSeverity::WARNING,
                Level::Note => lsp::DiagnosticSeverity::INFORMATION,
            }),
            code: Some(lsp::NumberOrString::String(problem.code.into())),
            source: Some("fo".into()),
            message: problem.message.clone(),
            related_information: Some(related.collect::<Vec<_>>()).filter(|related| !related.is_empty()),
            tags: unused.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
            ..lsp::Diagnostic::default()
        }
    }

    /// Edits to several documents, tied to their versions where the client can check them.
    pub fn workspace_edit(
        &self,
        changes: Vec<(lsp::OptionalVersionedTextDocumentIdentifier, Vec<lsp::TextEdit>)>,
    ) -> lsp::WorkspaceEdit {
        if !self.features().versioned_edits {
            return lsp::WorkspaceEdit::new(
                changes.into_iter().map(|(document, edits)| (document.uri, edits)).collect(),
            );
        }
        let edit = |(text_document, edits): (_, Vec<_>)| lsp::TextDocumentEdit {
            text_document,
            edits: edits.into_iter().map(lsp::OneOf::Left).collect(),
        };
        let changes = lsp::DocumentChanges::Edits(changes.into_iter().map(edit).collect());
        lsp::WorkspaceEdit { document_changes: Some(changes), ..lsp::WorkspaceEdit::default() }
    }
}
