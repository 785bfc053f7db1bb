//! Completion, signature help, formatting, folding and selection ranges.

use fo_editor::{Completion, CompletionKind};
use fo_parser::TextRange;
use tower_lsp::lsp_types::*;

use crate::convert;
use crate::disk::Disk;
use crate::snapshot::Snapshot;

/// Selection ranges nest in JSON, and common parsers stop at 128 levels.
const MOST_SELECTIONS: usize = 100;

pub(crate) fn completions(
    snapshot: &Snapshot,
    disk: &(dyn Disk + 'static),
    position: Position,
    trigger: Option<&str>,
) -> Vec<CompletionItem> {
    let (file, offset) = (snapshot.file(), snapshot.offset(position));
    let paths = fo_editor::import_completions(file, offset, &|folder| disk.entries(folder));
    let is_path = paths.is_some();
    let (range, completions) = match paths {
        Some(paths) => paths,
        None if matches!(trigger, Some("\"" | "/")) => return Vec::new(),
        None => fo_editor::completions(file, offset),
    };
    let (range, features) = (snapshot.range(range), snapshot.features);
    let convert = |(rank, completion): (usize, Completion)| {
        let Completion { label, kind, detail, doc, text, snippet } = completion;
        let snippet = snippet.filter(|_| features.snippets);
        CompletionItem {
            kind: Some(match kind {
                _ if is_path && label.ends_with('/') => CompletionItemKind::FOLDER,
                _ if is_path => CompletionItemKind::FILE,
                CompletionKind::Variable => CompletionItemKind::VARIABLE,
                CompletionKind::Definition => CompletionItemKind::FUNCTION,
                CompletionKind::Constant => CompletionItemKind::VALUE,
                CompletionKind::Symbol => CompletionItemKind::CONSTRUCTOR,
                CompletionKind::Sort => CompletionItemKind::CLASS,
                CompletionKind::Keyword => CompletionItemKind::KEYWORD,
                CompletionKind::Snippet => CompletionItemKind::SNIPPET,
                CompletionKind::Character => CompletionItemKind::TEXT,
            }),
            label,
            detail: Some(detail).filter(|detail| !detail.is_empty()),
            documentation: doc
                .map(|doc| Documentation::MarkupContent(convert::markup(&doc, features.markdown_completion))),
            sort_text: Some(format!("{rank:06}")),
            insert_text_format: snippet.as_ref().map(|_| InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, snippet.unwrap_or(text)).into()),
            ..CompletionItem::default()
        }
    };
    completions.into_iter().enumerate().map(convert).collect()
}

pub(crate) fn signature(snapshot: &Snapshot, position: Position) -> Option<SignatureHelp> {
    let (help, features) = (fo_editor::signature_help(snapshot.file(), snapshot.offset(position))?, snapshot.features);
    let column = |offset: usize| help.label[..offset].encode_utf16().count() as u32;
    let parameters = help.parameters.iter().map(|range| ParameterInformation {
        label: match features.label_offsets {
            true => ParameterLabel::LabelOffsets([column(range.start), column(range.end)]),
            false => ParameterLabel::Simple(help.label[range.clone()].into()),
        },
        documentation: None,
    });
    let signature = SignatureInformation {
        label: help.label.clone(),
        documentation: help
            .doc
            .as_ref()
            .map(|doc| Documentation::MarkupContent(convert::markup(doc, features.markdown_signature))),
        parameters: Some(parameters.collect()),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    })
}

pub(crate) fn format(snapshot: &Snapshot, range: TextRange) -> Vec<TextEdit> {
    let mut edits = fo_parser::format_edits(snapshot.file().parse());
    edits.retain(|edit| range.contains_range(edit.range));
    convert::edits(snapshot.file(), edits)
}

pub(crate) fn abbreviations(snapshot: &Snapshot, position: Position) -> Vec<TextEdit> {
    convert::edits(snapshot.file(), fo_editor::finished_abbreviations(snapshot.file(), snapshot.offset(position)))
}

pub(crate) fn folds(snapshot: &Snapshot) -> Vec<FoldingRange> {
    let convert = |fold: fo_editor::Fold| {
        let Range { start, end } = snapshot.range(fold.range);
        let kind = fold.comment.then_some(FoldingRangeKind::Comment);
        FoldingRange { start_line: start.line, end_line: end.line, kind, ..FoldingRange::default() }
    };
    fo_editor::folds(snapshot.file()).into_iter().map(convert).collect()
}

pub(crate) fn selection(snapshot: &Snapshot, position: Position) -> Option<SelectionRange> {
    let mut ranges = fo_editor::selection_ranges(snapshot.file(), snapshot.offset(position));
    ranges.truncate(MOST_SELECTIONS);
    let nest = |parent: Option<SelectionRange>, range| {
        Some(SelectionRange { range: snapshot.range(range), parent: parent.map(Box::new) })
    };
    let point = snapshot.range(TextRange::empty(snapshot.offset(position)));
    ranges.into_iter().rfold(None, nest).or(Some(SelectionRange { range: point, parent: None }))
}
