//! An item's tokens by position, for looking both ways from an error.

use rowan::{TextRange, TextSize};

use crate::Kind;
use crate::lexer::{Token, is_line_break};

pub(crate) struct Window<'a> {
    pub source: &'a str,
    /// Without trivia.
    pub tokens: Vec<Token<'a>>,
    pub comments: Vec<Token<'a>>,
    /// The position of the token that the parser has reached.
    pub at: usize,
}

impl<'a> Window<'a> {
    pub fn new(source: &'a str, all: &[Token<'a>], reached: TextSize) -> Window<'a> {
        let tokens: Vec<Token> = all.iter().filter(|token| !token.kind.is_trivia()).copied().collect();
        let comments = all.iter().filter(|token| token.kind.is_comment()).copied().collect();
        let window = Window { source, tokens, comments, at: 0 };
        Window { at: window.position(reached), ..window }
    }

    /// The position of the first token that starts at `offset` or later.
    pub fn position(&self, offset: TextSize) -> usize {
        self.tokens.partition_point(|token| token.range.start() < offset)
    }

    /// Where the last token ends.
    pub fn end(&self) -> TextSize {
        self.tokens.last().map_or(TextSize::default(), |token| token.range.end())
    }

    /// Past either end it is [`Kind::End`].
    pub fn get(&self, position: usize) -> Token<'a> {
        let end = || Token { kind: Kind::End, text: "", range: TextRange::empty(self.end()) };
        self.tokens.get(position).copied().unwrap_or_else(end)
    }

    pub fn before(&self, position: usize) -> Token<'a> {
        self.get(position.wrapping_sub(1))
    }

    pub fn range(&self, first: usize, last: usize) -> TextRange {
        self.get(first).range.cover(self.get(last).range)
    }

    pub fn text(&self, first: usize, last: usize) -> &'a str {
        &self.source[self.range(first, last)]
    }

    /// Whether the tokens at `first` and after it spell `operator`, with no space between them.
    pub fn is_pair(&self, first: usize, operator: &str) -> bool {
        first < self.tokens.len().saturating_sub(1) && self.text(first, first + 1) == operator
    }

    pub fn starts_line(&self, position: usize) -> bool {
        let gap = || TextRange::new(self.before(position).range.end(), self.get(position).range.start());
        position == 0 || self.source[gap()].contains(is_line_break)
    }

    /// The text from the end of a token to the end of its line.
    pub fn rest_of_line(&self, position: usize) -> &'a str {
        self.source[self.get(position).range.end().into()..].split(is_line_break).next().unwrap_or_default()
    }

    /// The positions from `first` up to the bracket that closes around it, without those inside further brackets.
    pub fn forward(&self, first: usize) -> impl Iterator<Item = usize> {
        self.outer(first..self.tokens.len(), Kind::is_opener, Kind::is_closer)
    }

    /// The same from the token before `end`, leftwards.
    pub fn backward(&self, end: usize) -> impl Iterator<Item = usize> {
        self.outer((0..end).rev(), Kind::is_closer, Kind::is_opener)
    }

    fn outer(
        &self,
        positions: impl Iterator<Item = usize>,
        enters: fn(Kind) -> bool,
        leaves: fn(Kind) -> bool,
    ) -> impl Iterator<Item = usize> {
        let levels = positions.scan(0_usize, move |depth, position| {
            let kind = self.tokens[position].kind;
            let level = depth.checked_sub(usize::from(leaves(kind)))?;
            *depth = level + usize::from(enters(kind));
            Some((position, level))
        });
        levels.filter(|(_, level)| *level == 0).map(|(position, _)| position)
    }

    /// The position of the bracket that closes the one at `opener`.
    pub fn closer(&self, opener: usize) -> Option<usize> {
        self.forward(opener).nth(1).filter(|_| self.get(opener).kind.is_opener())
    }

    /// The text of each part between the bracket at `opener` and the one at `closer`.
    pub fn arguments(&self, opener: usize, closer: usize) -> Vec<&'a str> {
        let commas = self.forward(opener + 1).filter(|position| self.get(*position).kind == Kind::Comma);
        let marks: Vec<usize> = [opener].into_iter().chain(commas).chain([closer]).collect();
        marks.windows(2).filter(|pair| pair[0] + 1 < pair[1]).map(|pair| self.text(pair[0] + 1, pair[1] - 1)).collect()
    }

    /// `word` with the spaces that it needs in place of `range`.
    pub fn spaced(&self, range: TextRange, word: &str) -> String {
        let gap = |next: Option<char>| {
            if word.starts_with(char::is_alphabetic) && next.is_some_and(|c| !c.is_whitespace()) { " " } else { "" }
        };
        let (before, after) = (&self.source[..range.start().into()], &self.source[range.end().into()..]);
        format!("{}{word}{}", gap(before.chars().next_back()), gap(after.chars().next()))
    }
}
