//! Prolog's tokens.

use fo_parser::{Kind, TextRange, TextSize};

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub range: TextRange,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TokenKind {
    /// A word, or a run of symbols such as `=..`.
    Atom,
    Quoted,
    Variable,
    Number,
    Punctuation,
    /// The `.` of a clause, or a `;` in its place.
    Stop,
    /// The end of the text, or a character that Prolog does not have.
    Other,
}

#[derive(Clone)]
pub(super) struct Lexer<'a> {
    text: &'a str,
    pub at: TextSize,
    /// The comments that it has passed, as `.fo` text. An empty one stands for an empty line.
    pub comments: Vec<String>,
}

fn span(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

fn is_line_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

/// Whether `text` is empty or starts an item, comments aside.
pub(super) fn starts_item(text: &str) -> bool {
    let mut tokens = fo_parser::tokens(text).skip_while(|(kind, _)| kind.is_trivia());
    tokens.next().is_none_or(|(_, word)| {
        Kind::spelt(word).is_some_and(Kind::starts_item)
            && tokens.next().is_none_or(|(kind, _)| kind != Kind::OpenParen)
    })
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: TextSize) -> Lexer<'a> {
        Lexer { text, at, comments: Vec::new() }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at.into()..]
    }

    fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += TextSize::of(taken);
        taken
    }

    /// Passes a comment that ends the line.
    pub fn trailing_comment(&mut self) {
        let space = span(self.rest(), |c| c == ' ' || c == '\t');
        if self.rest()[space..].starts_with('%') || self.rest()[space..].starts_with("//") {
            self.take(space);
            self.line_comment();
        }
    }

    fn line_comment(&mut self) {
        let line = self.take(span(self.rest(), |c| !is_line_break(c)));
        self.comments.push(if line.starts_with('%') {
            format!("//{}", line.trim_start_matches('%'))
        } else {
            line.to_owned()
        });
    }

    pub fn skip_space(&mut self) {
        loop {
            let space = self.take(span(self.rest(), char::is_whitespace));
            if space.matches('\n').count() > 1 {
                self.comments.push(String::new());
            }
            let rest = self.rest();
            // Within a line, `//` divides.
            if rest.starts_with('%') || rest.starts_with("//") && space.contains(is_line_break) {
                self.line_comment();
            } else if let Some(end) = rest.strip_prefix("/*").and_then(|inside| inside.find("*/")) {
                let comment = self.take(end + 4);
                self.comments.push(comment.to_owned());
            } else {
                return;
            }
        }
    }

    pub fn token(&mut self) -> Token<'a> {
        self.skip_space();
        let (start, (kind, length)) = (self.at, first_token(self.rest()));
        Token { kind, text: self.take(length), range: TextRange::new(start, self.at) }
    }
}

fn first_token(text: &str) -> (TokenKind, usize) {
    let is_symbol = |c: char| "+-*/\\^<>=~:.?@#&$".contains(c);
    let word = || span(text, |c| c.is_alphanumeric() || c == '_');
    let Some(first) = text.chars().next() else { return (TokenKind::Other, 0) };
    match first {
        '.' if text[1..].chars().next().is_none_or(|next| next.is_whitespace() || next == '%') => (TokenKind::Stop, 1),
        ';' if starts_item(&text[1..]) => (TokenKind::Stop, 1),
        ';' | '!' => (TokenKind::Atom, 1),
        '(' | ')' | '[' | ']' | ',' | '|' => (TokenKind::Punctuation, 1),
        '0'..='9' => (TokenKind::Number, fo_parser::tokens(text).next().map_or(1, |(_, number)| number.len())),
        '\'' | '"' => {
            let end = 1 + span(&text[1..], |c| c != first && !is_line_break(c));
            if text[end..].starts_with(first) { (TokenKind::Quoted, end + 1) } else { (TokenKind::Other, 1) }
        }
        _ if first == '_' || first.is_uppercase() => (TokenKind::Variable, word()),
        _ if first.is_alphabetic() => (TokenKind::Atom, word()),
        _ if is_symbol(first) => (TokenKind::Atom, span(text, is_symbol)),
        _ => (TokenKind::Other, first.len_utf8()),
    }
}
