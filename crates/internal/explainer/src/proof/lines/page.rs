//! The lines written so far, and the words and signs that all systems share.

use fo_core::{Notation, Printer};
use fo_prover::{Fate, Node, Prop, Props};

use crate::proof::view::{End, Line, Section, SectionKind};

/// The longest that the formulas of a proof may be, in all.
const MOST_BYTES: usize = 4 << 20;

pub(super) const PREMISE: &str = "premise";

/// Or else why it cannot be.
pub(in crate::proof) type Written<T> = Result<T, String>;

pub(super) struct Page<'a> {
    pub props: &'a Props,
    printer: &'a Printer,
    pub lines: Vec<Line>,
    pub sections: Vec<Section>,
    room: usize,
}

/// The numbers that the reader sees for these positions.
pub(super) fn numbers(positions: &[usize]) -> String {
    positions.iter().map(|line| (line + 1).to_string()).collect::<Vec<_>>().join(", ")
}

pub(super) fn end(fate: Fate) -> End {
    match fate {
        Fate::Closed => End::Closed,
        Fate::Open => End::Open,
        Fate::Unexplored => End::Unexplored,
    }
}

impl Line {
    pub(super) fn new(text: impl Into<String>, rule: impl Into<String>, cited: &[usize]) -> Line {
        Line { text: text.into(), rule: rule.into(), cites: numbers(cited), ..Line::default() }
    }

    /// A line that follows from those that it cites.
    pub(super) fn inferred(text: String, rule: impl Into<String>, from: &[usize]) -> Line {
        Line { links: from.to_vec(), ..Line::new(text, rule, from) }
    }
}

impl<'a> Page<'a> {
    pub fn new(props: &'a Props, printer: &'a Printer) -> Page<'a> {
        Page { props, printer, lines: Vec::new(), sections: Vec::new(), room: MOST_BYTES }
    }

    pub fn push(&mut self, line: Line) -> usize {
        self.lines.push(line);
        self.lines.len() - 1
    }

    /// Adds a line under `parent` in a tree that grows downwards.
    pub fn hang(&mut self, parent: usize, splits: bool, line: Line) -> usize {
        let position = self.push(Line { depth: self.lines[parent].depth + usize::from(splits), ..line });
        self.lines[parent].links.push(position);
        position
    }

    /// Makes a section of the lines since the last one.
    pub fn close_section(&mut self, kind: SectionKind, title: impl Into<String>) {
        let start = self.sections.last().map_or(0, |last| last.end);
        self.sections.push(Section { kind, title: title.into(), start, end: self.lines.len() });
    }

    pub fn spell(&self, ascii: &'static str, unicode: &'static str) -> &'static str {
        if self.printer.notation == Notation::Ascii { ascii } else { unicode }
    }

    pub fn text(&mut self, prop: Prop) -> Written<String> {
        let text = (self.props.size(prop) <= self.room).then(|| self.props.text(prop, self.printer));
        let text = text.filter(|text| text.len() < self.room);
        let text = text.ok_or_else(|| format!("the proof would pass the limit of {} MiB of text", MOST_BYTES >> 20))?;
        self.room -= text.len() + 1;
        Ok(text)
    }

    pub fn texts(&mut self, props: impl Iterator<Item = Prop>) -> Written<Vec<String>> {
        props.map(|prop| self.text(prop)).collect()
    }

    /// The text of `prop`, in parentheses if it is more than a name.
    pub fn operand(&mut self, prop: Prop) -> Written<String> {
        self.text(prop).map(|text| if text.contains(' ') { format!("({text})") } else { text })
    }

    /// The sign that names the rules for `prop`.
    pub fn connective(&self, prop: Prop) -> &'static str {
        match self.props.node(prop) {
            Node::Not(_) => self.spell("~", "¬"),
            Node::And(..) if self.props.equivalence(prop).is_some() => self.spell("<->", "↔"),
            Node::And(..) => self.spell("&", "∧"),
            Node::Or(..) => self.spell("|", "∨"),
            Node::Implies(..) => self.spell("->", "→"),
            Node::Bool(true) => "true ",
            Node::Bool(false) => "false ",
            Node::Atom(_) => match self.props.quantified(prop) {
                Some(quantified) if quantified.universal => self.spell("forall ", "∀"),
                Some(_) => self.spell("exists ", "∃"),
                None => "",
            },
        }
    }
}
