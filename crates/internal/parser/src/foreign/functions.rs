//! A Python function whose body is made of `return`, `if` and assignments.

use rowan::TextRange;

use super::{Window, error};
use crate::lexer::is_line_break;
use crate::{Edit, Fix, Kind, SyntaxError};

/// Python's own limit on levels of indentation.
const MOST_LEVELS: usize = 100;

/// `def f(x): return x > 0`
pub(super) fn definition(window: &Window) -> Option<SyntaxError> {
    let head_end = window.closer(2).filter(|_| window.get(0).kind == Kind::Def)?;
    let is_annotated = window.get(head_end + 1).kind == Kind::Implies;
    let colon = head_end + if is_annotated { 3 } else { 1 };
    let keyword = window.tokens.iter().skip(colon).find(|token| token.text == "return")?;
    if !matches!(window.get(colon).kind, Kind::Colon | Kind::Assign | Kind::Eq) {
        return None;
    }
    let assign = TextRange::new(window.get(head_end).range.end(), window.get(colon).range.end());
    let mut body = Body { window, at: colon + 1, edits: vec![Edit::replace(assign, " :=")] };
    let fix = body.block(0).map(|()| {
        if window.get(body.at).kind != Kind::Semicolon {
            body.edits.push(Edit::insert(window.before(body.at).range.end(), ";"));
        }
        Fix { title: "Write it as a definition".into(), edits: body.edits }
    });
    let message = "a definition is one formula, with no statements: write `def p(x) := if x > 0 then … else …;`";
    Some(error(keyword.range, message, fix))
}

struct Body<'a> {
    window: &'a Window<'a>,
    at: usize,
    edits: Vec<Edit>,
}

impl Body<'_> {
    /// The indentation of the next statement, if it starts a line.
    fn indentation(&self) -> Option<usize> {
        let before = &self.window.source[..self.window.get(self.at).range.start().into()];
        self.window.starts_line(self.at).then(|| before.rsplit(is_line_break).next().unwrap_or_default().len())
    }

    fn replace(&mut self, text: &str) {
        self.edits.push(Edit::replace(self.window.get(self.at).range, text));
        self.at += 1;
    }

    /// Passes an expression, which ends with its line or before a `:` or a `;`.
    fn expression(&mut self) -> Option<()> {
        let (window, first) = (self.window, self.at);
        let ends = |position: &usize| {
            let kind = window.get(*position).kind;
            matches!(kind, Kind::Colon | Kind::Semicolon) || window.starts_line(*position) && !kind.is_closer()
        };
        self.at = window.forward(first).take_while(|position| !ends(position)).last()? + 1;
        Some(())
    }

    fn colon(&mut self, text: &str) -> Option<()> {
        (self.window.get(self.at).kind == Kind::Colon).then(|| self.replace(text))
    }

    /// Passes statements up to a `return` on every path. `None` if there is anything else.
    fn block(&mut self, level: usize) -> Option<()> {
        let (window, margin) = (self.window, self.indentation());
        while level < MOST_LEVELS && self.indentation() == margin {
            let token = window.get(self.at);
            match token.text {
                "return" => {
                    let word = TextRange::new(token.range.start(), window.get(self.at + 1).range.start());
                    self.edits.push(Edit::replace(word, ""));
                    self.at += 1;
                    return self.expression();
                }
                "if" | "elif" => {
                    self.replace("if");
                    self.expression()?;
                    self.colon(" then")?;
                    self.block(level + 1)?;
                    if window.get(self.at).text == "else" && self.indentation() == margin {
                        self.at += 1;
                        self.colon("")?;
                        return self.block(level + 1);
                    }
                    self.edits.push(Edit::insert(window.get(self.at).range.start(), "else "));
                }
                _ if token.kind == Kind::String => {
                    self.replace(&format!("// {}", token.text));
                    self.expression()?;
                }
                name if token.kind == Kind::Name && window.get(self.at + 1).text == "=" => {
                    self.replace(&format!("let {name}"));
                    self.replace(":=");
                    self.expression()?;
                    self.edits.push(Edit::insert(window.before(self.at).range.end(), " in"));
                }
                _ => return None,
            }
        }
        None
    }
}
