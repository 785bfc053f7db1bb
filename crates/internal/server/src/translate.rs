//! The LSP values that depend on the session: on the documents' URIs, and on what the client can do.

use std::path::{Path, PathBuf};

use fo_analyzer::{Code, File};
use fo_editor::{Level, Problem};
use fo_parser::TextRange;
use tower_lsp::lsp_types as lsp;

use crate::convert::range;
use crate::session::Session;

impl Session {
    /// The URI of the file at a real path, spelt as the client spells its neighbours, and its version if it is open.
    pub fn identify(&self, path: &Path) -> Option<lsp::OptionalVersionedTextDocumentIdentifier> {
        if let Some(document) = self.documents.at(path) {
            return Some(document.identifier());
        }
        let disk = self.host.disk();
        let mut models: Vec<PathBuf> = self.documents.all().iter().filter_map(|it| disk.path_of(&it.uri)).collect();
        models.extend(self.project.folders.lock().iter().cloned());
        let uri = disk.uri_of(&disk.spelt_like(&models, path))?;
        Some(lsp::OptionalVersionedTextDocumentIdentifier { uri, version: None })
    }

    pub fn location(&self, file: &File, within: TextRange) -> Option<lsp::Location> {
        Some(lsp::Location::new(self.identify(file.path())?.uri, range(file, within)))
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
