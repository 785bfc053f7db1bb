//! Reads clauses, by the priorities of Prolog's standard operators.

use fo_parser::{TextRange, TextSize};

use super::lexer::{Lexer, Token, TokenKind, starts_item};
use super::term::{CELL, EMPTY, Term, TermKind};

/// Half of the parser's limit, since a conversion may add a level to each.
const MOST_NESTING: usize = fo_parser::MAX_NESTING / 2;

const CLAUSE: u16 = 1200;
const ARGUMENT: u16 = 999;

/// Clauses with nothing but comments between them.
pub(super) struct Run {
    pub range: TextRange,
    pub clauses: Vec<Clause>,
    /// Where reading failed, unless the run ends at an item or with the file.
    pub unreadable: Option<TextRange>,
}

/// A fact has no body, and a goal or a directive no head.
pub(super) struct Clause {
    pub head: Option<Term>,
    pub body: Option<Term>,
    pub range: TextRange,
    /// Those above it, in it and after it on its line.
    pub comments: Vec<String>,
}

pub(super) fn holds(runs: &[Run], offset: TextSize) -> bool {
    runs[..runs.partition_point(|run| run.range.start() <= offset)].last().is_some_and(|run| offset < run.range.end())
}

pub(super) fn read(text: &str, start: TextSize) -> Run {
    let mut run = Run { range: TextRange::empty(start), clauses: Vec::new(), unreadable: None };
    loop {
        let mut lexer = Lexer::new(text, run.range.end());
        lexer.skip_space();
        let ends_run = starts_item(lexer.rest());
        let mut reader = Reader { next: lexer.token(), lexer, depth: 0 };
        let Some(clause) = reader.clause() else {
            run.unreadable = (!ends_run).then_some(reader.next.range);
            return run;
        };
        run.clauses.push(clause);
        run.range = run.range.cover_offset(reader.lexer.at);
    }
}

/// The priority of an infix operator, and the highest of its left and of its right operand.
fn infix(name: &str) -> Option<(u16, u16, u16)> {
    Some(match name {
        ":-" => (CLAUSE, CLAUSE - 1, CLAUSE - 1),
        ";" => (1100, 1099, 1100),
        "->" => (1050, 1049, 1050),
        "," => (1000, 999, 1000),
        "=" | "\\=" | "==" | "\\==" | "is" | "=:=" | "=\\=" | "<" | ">" | "=<" | "<=" | ">=" | "=.." | "@<" | "@>"
        | "@=<" | "@>=" => (700, 699, 699),
        "+" | "-" => (500, 500, 499),
        "*" | "/" | "//" | "mod" | "rem" | "div" => (400, 400, 399),
        "**" | "^" | ":" => (200, 199, 200),
        _ => return None,
    })
}

fn prefix(name: &str) -> Option<u16> {
    match name {
        ":-" | "?-" => Some(CLAUSE - 1),
        "dynamic" | "discontiguous" | "table" | "initialization" => Some(1149),
        "\\+" | "not" => Some(900),
        "-" => Some(200),
        _ => None,
    }
}

struct Reader<'a> {
    lexer: Lexer<'a>,
    next: Token<'a>,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn bump(&mut self) -> Token<'a> {
        std::mem::replace(&mut self.next, self.lexer.token())
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.next.text == text;
        if found {
            self.bump();
        }
        found
    }

    fn clause(&mut self) -> Option<Clause> {
        let start = self.next.range;
        let has_keyword = self.eat("def");
        let mut term = self.term(CLAUSE)?;
        let stop = Some(self.next).filter(|token| token.kind == TokenKind::Stop)?;
        let (head, body) = match term.parts() {
            (":-" | "?-", [_]) | (":-", [_, _]) => {
                let body = term.arguments.pop();
                (term.arguments.pop(), body)
            }
            _ if stop.text == "." && !has_keyword => (Some(term), None),
            _ => return None,
        };
        let is_head = |head: &Term| {
            // After `def`, a name in lower case is a parameter, and a `;` ends a `.fo` item.
            let has_variables = || head.arguments.iter().all(|it| it.kind == TermKind::Variable) && stop.text == ".";
            head.parts().0.starts_with(char::is_alphabetic)
                && infix(&head.name).is_none()
                && (!has_keyword || has_variables())
        };
        head.as_ref().is_none_or(is_head).then_some(())?;
        self.lexer.trailing_comment();
        Some(Clause { head, body, range: start.cover(stop.range), comments: std::mem::take(&mut self.lexer.comments) })
    }

    fn term(&mut self, highest: u16) -> Option<Term> {
        self.depth = Some(self.depth + 1).filter(|depth| *depth < MOST_NESTING)?;
        let (mut term, mut priority) = (self.operand()?, 0);
        while let Some((own, left, right)) = infix(self.next.text).filter(|_| self.next.kind != TokenKind::Stop)
            && own <= highest
            && priority <= left
        {
            let operator = self.bump();
            term = shallow(Term::apply(operator.text, vec![term, self.term(right)?], operator.range))?;
            priority = own;
        }
        self.depth -= 1;
        shallow(term)
    }

    fn operand(&mut self) -> Option<Term> {
        if matches!(self.next.kind, TokenKind::Stop | TokenKind::Other) {
            return None;
        }
        let Token { kind, text, range } = self.bump();
        let is_glued = self.next.range.start() == range.end();
        Some(match (kind, text) {
            (TokenKind::Variable, _) => Term::new(TermKind::Variable, text, Vec::new(), range),
            (TokenKind::Number, _) => Term::new(TermKind::Number, text, Vec::new(), range),
            (_, "-") if is_glued && self.next.kind == TokenKind::Number => {
                Term::new(TermKind::Number, &format!("-{}", self.bump().text), Vec::new(), range)
            }
            (_, "(") => self.term(CLAUSE).filter(|_| self.eat(")"))?,
            (_, "[") => self.list(range)?,
            (TokenKind::Punctuation, _) => return None,
            _ => {
                let name = if kind == TokenKind::Quoted { &text[1..text.len() - 1] } else { text };
                let arguments = if is_glued && !matches!(text, ":-" | "?-") && self.eat("(") {
                    self.arguments().filter(|_| self.eat(")"))?
                } else if let Some(highest) = prefix(text).filter(|_| self.starts_term()) {
                    vec![self.term(highest)?]
                } else {
                    Vec::new()
                };
                Term::apply(name, arguments, range)
            }
        })
    }

    fn starts_term(&self) -> bool {
        match self.next.kind {
            TokenKind::Punctuation => matches!(self.next.text, "(" | "["),
            TokenKind::Stop | TokenKind::Other => false,
            _ => self.next.text == "-" || infix(self.next.text).is_none(),
        }
    }

    fn arguments(&mut self) -> Option<Vec<Term>> {
        let mut arguments = vec![self.term(ARGUMENT)?];
        while self.eat(",") {
            arguments.push(self.term(ARGUMENT)?);
        }
        Some(arguments)
    }

    fn list(&mut self, range: TextRange) -> Option<Term> {
        let elements = if self.next.text == "]" { Vec::new() } else { self.arguments()? };
        let tail = if self.eat("|") { self.term(ARGUMENT)? } else { Term::apply(EMPTY, Vec::new(), range) };
        let cell = |tail, head| shallow(Term::apply(CELL, vec![head, tail], range));
        elements.into_iter().try_rfold(tail, cell).filter(|_| self.eat("]"))
    }
}

fn shallow(term: Term) -> Option<Term> {
    (term.height < MOST_NESTING).then_some(term)
}
