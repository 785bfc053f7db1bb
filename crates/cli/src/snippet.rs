//! Messages that point into source text.

use std::ops::Range;
use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use fo_analyzer::{Diagnostic, File, Severity};
use fo_parser::{Lines, Position, TextRange, Unit};

use crate::output::Palette;

/// A place further into its line than this is named without being shown.
const MOST_COLUMN_BYTES: usize = 2000;

/// How much of a long span is shown.
const MOST_SPAN_BYTES: usize = 1000;

/// A span of some text, and what to say about it.
pub struct Mark<'a> {
    pub path: &'a Path,
    pub text: &'a str,
    pub lines: &'a Lines,
    pub range: TextRange,
    pub label: Option<&'a str>,
}

impl<'a> Mark<'a> {
    pub fn new(file: &'a File, range: TextRange, label: Option<&'a str>) -> Mark<'a> {
        Mark { path: file.path(), text: file.text(), lines: file.lines(), range, label }
    }

    fn position(&self) -> Position {
        self.lines.position(self.range.start(), Unit::Char)
    }

    /// The bytes of the lines that it is on, as far as they are shown.
    fn shown(&self) -> Range<usize> {
        let start = self.lines.offset(Position { column: 0, ..self.position() }, Unit::Char);
        let end = self.lines.offset(Position { line: self.lines.line(self.range.end()), column: u32::MAX }, Unit::Char);
        start.into()
            ..self.text.floor_char_boundary(usize::from(end).min(usize::from(self.range.start()) + MOST_SPAN_BYTES))
    }
}

pub fn diagnostic(file: &File, diagnostic: &Diagnostic, palette: Palette) -> String {
    let labels = diagnostic.labels.iter();
    let labels =
        labels.filter_map(|label| Some(Mark::new(file.source(&label.path)?, label.range, Some(&label.message))));
    let marks: Vec<Mark> = [Mark::new(file, diagnostic.range, None)].into_iter().chain(labels).collect();
    let fix = diagnostic.fix.as_ref().map(|fix| ("help", fix.title.as_str()));
    render(diagnostic.severity(), diagnostic.code.as_str(), &diagnostic.message, &marks, fix.as_slice(), palette)
}

/// The first of `marks` is the cause. Each of `notes` is a heading and a text.
pub fn render(
    severity: Severity,
    code: &str,
    message: &str,
    marks: &[Mark],
    notes: &[(&str, &str)],
    palette: Palette,
) -> String {
    let level = if severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut group = Group::with_title(level.primary_title(message).id(code));
    let mut kind = AnnotationKind::Primary;
    for together in marks.chunk_by(|a, b| a.path == b.path && a.position().line == b.position().line) {
        let (first, path) = (&together[0], together[0].path.to_string_lossy());
        let Position { line, column } = first.position();
        let (start, end) = (first.shown().start, together.iter().map(|mark| mark.shown().end).max().unwrap_or(0));
        if together.iter().any(|mark| usize::from(mark.range.start()) - start > MOST_COLUMN_BYTES) {
            group = group.element(Origin::path(path).line(line as usize + 1).char_column(column as usize + 1));
            continue;
        }
        let mut snippet = Snippet::source(&first.text[start..end]).path(path).line_start(line as usize + 1);
        for mark in together {
            let span = usize::from(mark.range.start()).min(end) - start..usize::from(mark.range.end()).min(end) - start;
            snippet =
                snippet.annotation(std::mem::replace(&mut kind, AnnotationKind::Context).span(span).label(mark.label));
        }
        group = group.element(snippet);
    }
    group = group.elements(notes.iter().map(|(heading, text)| Level::NOTE.with_name(*heading).message(*text)));
    let renderer = if palette.coloured { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n\n"
}
