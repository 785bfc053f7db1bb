//! A cursor over one item's tokens that builds its tree and names the cause of each error.

use rowan::{Checkpoint, GreenNode, GreenNodeBuilder, NodeCache, TextRange, TextSize};
use rustc_hash::FxHashSet;

use crate::foreign::{self, Window};
use crate::lexer::{Token, misspelt};
use crate::{ErrorKind, Fix, Kind, MAX_DIGITS, SyntaxError, conditionals};

/// More than this in one item would only be noise.
const MOST_ERRORS: usize = 20;

pub(crate) struct Parser<'a> {
    source: &'a str,
    tokens: &'a [Token<'a>],
    /// The first token that is not yet in the tree.
    emitted: usize,
    /// The first of those that is no trivia.
    at: usize,
    previous: Token<'a>,
    builder: GreenNodeBuilder<'a>,
    errors: Vec<SyntaxError>,
    /// After an error that the parser cannot read past with confidence, later ones are its echoes.
    lost: bool,
    /// Where each `if` that is a keyword starts.
    conditionals: FxHashSet<TextSize>,
    pub depth: usize,
    pub in_means: In,
}

/// What the keyword `in` does after an operand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum In {
    Membership,
    /// It ends the value of a `let`.
    End,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str, tokens: &'a [Token<'a>], cache: &'a mut NodeCache) -> Parser<'a> {
        let mut parser = Parser {
            source,
            tokens,
            emitted: 0,
            at: 0,
            previous: Token { kind: Kind::End, text: "", range: TextRange::default() },
            builder: GreenNodeBuilder::with_cache(cache),
            errors: Vec::new(),
            lost: false,
            conditionals: conditionals::keywords(tokens),
            depth: 0,
            in_means: In::Membership,
        };
        parser.skip_trivia();
        parser
    }

    /// Builds the item's node, which holds the comments in front of it too.
    pub fn item(mut self, kind: Kind, parse: impl FnOnce(&mut Self)) -> (GreenNode, Vec<SyntaxError>) {
        self.builder.start_node(kind.into());
        parse(&mut self);
        self.emit_trivia();
        self.builder.finish_node();
        if !self.errors.is_empty()
            && let Some(cause) = foreign::misreading(&self.window(), &self.errors)
        {
            self.errors = vec![cause];
        }
        if let Some(last) = self.tokens.last()
            && last.text.starts_with("/*")
            && !last.text[2..].ends_with("*/")
        {
            let range = TextRange::at(last.range.start(), 2.into());
            self.report(ErrorKind::Unexpected, range, "this comment is never closed with `*/`".into(), None);
        }
        (self.builder.finish(), self.errors)
    }

    fn skip_trivia(&mut self) {
        self.at += self.tokens[self.at..].iter().take_while(|token| token.kind.is_trivia()).count();
    }

    fn emit_trivia(&mut self) {
        for token in &self.tokens[self.emitted..self.at] {
            self.builder.token(token.kind.into(), token.text);
        }
        self.emitted = self.at;
    }

    fn end(&self) -> Token<'a> {
        Token { kind: Kind::End, text: "", range: TextRange::empty(self.previous.range.end()) }
    }

    pub fn current(&self) -> Token<'a> {
        self.tokens.get(self.at).copied().unwrap_or_else(|| self.end())
    }

    pub fn previous(&self) -> Token<'a> {
        self.previous
    }

    /// The token after the current one.
    pub fn following(&self) -> Token<'a> {
        self.tokens[self.at..].iter().skip(1).find(|token| !token.kind.is_trivia()).copied().unwrap_or(self.end())
    }

    /// The current token and those after it, without trivia.
    pub fn remaining(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        self.tokens[self.at..].iter().filter(|token| !token.kind.is_trivia()).copied()
    }

    /// The kind of the current token where a name could not stand.
    pub fn keyword(&self) -> Kind {
        self.current().as_keyword()
    }

    /// All the item's tokens, for finding the cause of an error. It takes time, so it is not for sound text.
    pub fn window(&self) -> Window<'a> {
        Window::new(self.source, self.tokens, self.current().range.start())
    }

    pub fn at_conditional(&self) -> bool {
        self.conditionals.contains(&self.current().range.start())
    }

    /// Whether the current token is the comma of `1,5`.
    pub fn at_decimal_comma(&self) -> bool {
        self.at(Kind::Comma) && self.previous.kind == Kind::Number && self.glued() && self.digits_follow()
    }

    fn digits_follow(&self) -> bool {
        let following = self.following();
        following.kind == Kind::Number && following.range.start() == self.current().range.end()
    }

    pub fn kind(&self) -> Kind {
        self.tokens.get(self.at).map_or(Kind::End, |token| token.kind)
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.kind() == kind
    }

    pub fn at_end(&self) -> bool {
        matches!(self.kind(), Kind::Semicolon | Kind::End)
    }

    /// Whether no space stands between the previous token and the current one.
    pub fn glued(&self) -> bool {
        self.previous.range.end() == self.current().range.start()
    }

    pub fn bump(&mut self) {
        self.bump_as(self.kind());
    }

    pub fn bump_as(&mut self, kind: Kind) {
        let token = self.current();
        self.check(token);
        self.emit_trivia();
        self.builder.token(kind.into(), token.text);
        self.previous = token;
        self.at += 1;
        self.emitted = self.at;
        self.skip_trivia();
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn expect(&mut self, kind: Kind, what: &str) {
        if !self.eat(kind) {
            self.expected(what);
        }
    }

    /// As [`Parser::eat`], for a keyword that is also a name.
    pub fn eat_keyword(&mut self, kind: Kind) -> bool {
        let found = self.keyword() == kind;
        if found {
            self.bump_as(kind);
        }
        found
    }

    pub fn expect_keyword(&mut self, kind: Kind, what: &str) {
        if !self.eat_keyword(kind) {
            self.expected(what);
        }
    }

    /// Parses with this meaning for `in`.
    pub fn reading_in_as<T>(&mut self, meaning: In, parse: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_means, meaning);
        let parsed = parse(self);
        self.in_means = outer;
        parsed
    }

    pub fn checkpoint(&mut self) -> Checkpoint {
        self.emit_trivia();
        self.builder.checkpoint()
    }

    /// Wraps everything since `start` in a node.
    pub fn wrap(&mut self, start: Checkpoint, kind: Kind) {
        self.builder.start_node_at(start, kind.into());
        self.builder.finish_node();
    }

    pub fn node(&mut self, kind: Kind, parse: impl FnOnce(&mut Self)) {
        let start = self.checkpoint();
        parse(self);
        self.wrap(start, kind);
    }

    /// An error after which the parser knows how to go on.
    pub fn report(&mut self, kind: ErrorKind, range: TextRange, message: String, fix: Option<Fix>) {
        self.report_with(SyntaxError { kind, message, range, fix });
    }

    pub fn report_with(&mut self, error: SyntaxError) {
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
    }

    /// An error after which it can only guess.
    pub fn fail(&mut self, kind: ErrorKind, range: TextRange, message: String, fix: Option<Fix>) {
        self.fail_with(SyntaxError { kind, message, range, fix });
    }

    pub fn fail_with(&mut self, error: SyntaxError) {
        if !std::mem::replace(&mut self.lost, true) {
            self.report_with(error);
        }
    }

    /// Fails with what `find` makes of the item, if it makes anything and no error came before.
    pub fn fail_on(&mut self, find: impl FnOnce(&Window) -> Option<SyntaxError>) {
        if !self.lost
            && let Some(error) = find(&self.window())
        {
            self.fail_with(error);
        }
    }

    /// The keyword that the current name would be in lower case.
    pub fn shouted_keyword(&self) -> Option<Kind> {
        let token = self.current();
        let candidate = token.kind == Kind::Name && token.text.len() <= 8 && token.text.contains(char::is_uppercase);
        candidate.then(|| Kind::spelt(&token.text.to_ascii_lowercase()))?
    }

    pub fn keyword_case(&mut self) {
        let Token { text, range, .. } = self.current();
        let lower = text.to_ascii_lowercase();
        let message = format!("keywords are in lower case: write `{lower}` for `{text}`");
        self.fail(ErrorKind::KeywordCase, range, message, Some(Fix::write(range, &lower)));
    }

    /// Reports that `what` should come here, or a likelier cause where the tokens show one.
    pub fn expected(&mut self, what: &str) {
        if self.lost {
            return;
        }
        let (previous, token) = (self.previous, self.current());
        match token.kind {
            Kind::Name if self.shouted_keyword().is_some() => self.keyword_case(),
            Kind::Comma if self.at_decimal_comma() => self.fail_with(foreign::misplaced_separator(&self.window())),
            Kind::Dot
                if self.digits_follow() && !matches!(previous.kind, Kind::Number | Kind::Name | Kind::CloseParen) =>
            {
                self.fail_with(foreign::misplaced_separator(&self.window()));
            }
            _ if let Some(habit) = foreign::unexpected(&self.window()) => self.fail_with(habit),
            Kind::Unknown if let Some(power @ ("²" | "³")) = Some(token.text) => {
                let right = if power == "²" { "^2" } else { "^3" };
                let message = format!("`{power}` is not read: write `{right}`");
                self.fail(ErrorKind::ForeignOperator, token.range, message, Some(Fix::write(token.range, right)));
            }
            Kind::OpenBrace => {
                let message = match previous.kind {
                    Kind::In => "in the value of a `let`, a test with `in` needs parentheses",
                    _ => "a set stands only after `in` or `:`; group with `(` and `)`",
                };
                self.fail(ErrorKind::Unexpected, token.range, message.into(), None);
            }
            Kind::Unknown => self.fail(ErrorKind::Unexpected, token.range, stray(token.text), None),
            Kind::End => {
                let message = format!("expected {what} after `{}`", shorten(previous.text));
                self.fail(ErrorKind::Unexpected, previous.range, message, None);
            }
            _ => {
                let message = format!("expected {what}, found `{}`", shorten(token.text));
                self.fail(ErrorKind::Unexpected, token.range, message, None);
            }
        }
    }

    /// Reports what is wrong within one token.
    fn check(&mut self, Token { kind, text, range }: Token) {
        if kind == Kind::Number {
            if text.len() - usize::from(text.contains('.')) > MAX_DIGITS {
                let message = format!("this number passes the limit of {MAX_DIGITS} digits");
                self.report(ErrorKind::Limit, TextRange::at(range.start(), TextSize::new(20)), message, None);
            } else if let Some((mantissa, exponent)) = text.split_once(['e', 'E']) {
                let fix =
                    exponent.parse::<i8>().ok().map(|exponent| Fix::write(range, &shift_point(mantissa, exponent)));
                let message = format!("exponent notation is not read: write `{}` out in digits", shorten(text));
                self.report(ErrorKind::NumberFormat, range, message, fix);
            }
        } else if kind != Kind::Name
            && text.len() > 1
            && misspelt(text).is_some()
            && !(self.previous.text == "=" && self.glued())
        {
            let right = kind.spellings()[0];
            let code = text.chars().find(|c| !c.is_ascii()).map(|c| format!(" (U+{:04X})", u32::from(c)));
            let message = format!("`{text}`{} is not an operator: write `{right}`", code.unwrap_or_default());
            self.report(ErrorKind::ForeignOperator, range, message, Some(Fix::write(range, right)));
        }
    }
}

pub(crate) fn shorten(text: &str) -> String {
    text.char_indices().nth(40).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// `mantissa` times ten to the `exponent`, in plain digits.
fn shift_point(mantissa: &str, exponent: i8) -> String {
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let zeros = "0".repeat(exponent.unsigned_abs().into());
    let digits = format!("{zeros}{whole}{fraction}{zeros}");
    let (whole, fraction) = digits.split_at((zeros.len() + whole.len()).saturating_add_signed(exponent.into()));
    let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
    format!("{whole:0>1}{}{fraction}", if fraction.is_empty() { "" } else { "." })
}

/// The message for a character that starts no token.
fn stray(text: &str) -> String {
    let c = text.chars().next().unwrap_or_default();
    let advice = match c {
        '"' => return "this string is not closed on its line".into(),
        '∉' => ": write `~(t in …)`",
        '“' | '”' | '«' | '»' => ": a path stands between straight quotes",
        '’' | '′' | '`' => ": a prime is the ASCII `'`",
        '\u{1b}' => ": it starts a terminal's colour code",
        '\\' => ": LaTeX commands are not read, so write the word or the symbol itself",
        _ => "",
    };
    let shown = if c.is_ascii_graphic() {
        format!("`{c}`")
    } else {
        format!("`{}` (U+{:04X})", c.escape_debug(), u32::from(c))
    };
    format!("unexpected character {shown}{advice}")
}
