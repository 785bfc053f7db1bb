//! S-expressions.

use std::ops::Range;

use logos::Logos;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct ImportError {
    pub message: String,
    /// The bytes of the script that it is about.
    pub span: Range<usize>,
}

pub(super) type Result<T> = std::result::Result<T, ImportError>;

/// Tools write each shared term as one more `let`, so real scripts nest deeply.
const MOST_DEPTH: usize = 20_000;

#[derive(Logos, Clone, Copy)]
#[logos(skip r"\s+|;[^\r\n]*")]
enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex(r"\|[^|]*\|")]
    Quoted,
    #[regex(r#""([^"]|"")*""#)]
    String,
    #[regex(r#"[^\s()|";]+"#)]
    Word,
}

#[derive(Debug)]
pub(super) enum Shape<'a> {
    /// A symbol, with or without bars.
    Symbol(&'a str),
    /// A number, a string or a keyword.
    Literal(&'a str),
    List(Vec<Sexp<'a>>),
}

#[derive(Debug)]
pub(super) struct Sexp<'a> {
    pub(super) shape: Shape<'a>,
    span: Range<usize>,
}

impl<'a> Sexp<'a> {
    pub(super) fn fail<T>(&self, message: impl Into<String>) -> Result<T> {
        Err(ImportError { message: message.into(), span: self.span.clone() })
    }

    pub(super) fn symbol(&self) -> Result<&'a str> {
        if let Shape::Symbol(name) = self.shape { Ok(name) } else { self.fail("expected a symbol") }
    }

    pub(super) fn list(&self) -> Result<&[Sexp<'a>]> {
        if let Shape::List(items) = &self.shape { Ok(items) } else { self.fail("expected a list in parentheses") }
    }

    /// The entries of `((name value) …)`.
    pub(super) fn pairs(&self) -> Result<Vec<(&'a str, &Sexp<'a>)>> {
        let pairs = self.list()?.iter().map(|pair| match pair.list()? {
            [name, value] => Ok((name.symbol()?, value)),
            _ => pair.fail("expected a name and one more item"),
        });
        pairs.collect()
    }
}

pub(super) fn read(text: &str) -> Result<Vec<Sexp<'_>>> {
    let mut open: Vec<(usize, Vec<Sexp>)> = Vec::new();
    let mut items = Vec::new();
    for (token, mut span) in Token::lexer(text).spanned() {
        let word = text.get(span.clone()).unwrap_or_default();
        let fail =
            |message: String| Err(ImportError { message, span: span.start..text.ceil_char_boundary(span.start + 1) });
        let shape = match token {
            Ok(Token::Open) if open.len() == MOST_DEPTH => {
                return fail(format!("this passes the limit of {MOST_DEPTH} levels of nesting"));
            }
            Ok(Token::Open) => {
                open.push((span.start, std::mem::take(&mut items)));
                continue;
            }
            Ok(Token::Close) => {
                let Some((start, outer)) = open.pop() else { return fail("this `)` closes nothing".to_owned()) };
                span.start = start;
                Shape::List(std::mem::replace(&mut items, outer))
            }
            Ok(Token::Quoted) => Shape::Symbol(&word[1..word.len() - 1]),
            Ok(Token::Word) if !word.starts_with(|c: char| c.is_ascii_digit() || c == ':' || c == '#') => {
                Shape::Symbol(word)
            }
            Ok(Token::Word | Token::String) => Shape::Literal(word),
            Err(()) => return fail("this quotation is never closed".to_owned()),
        };
        items.push(Sexp { shape, span });
    }
    match open.first() {
        Some((start, _)) => {
            Err(ImportError { message: "this `(` is never closed".to_owned(), span: *start..start + 1 })
        }
        None => Ok(items),
    }
}
