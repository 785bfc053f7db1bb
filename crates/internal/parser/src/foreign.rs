//! Errors for the notation of other tools, each with the `.fo` spelling.

use rowan::TextRange;

use crate::lexer::Token;
use crate::parser::Parser;
use crate::{Edit, ErrorKind, Fix, Kind};

/// The tokens that are left in the item and that no bracket among them encloses.
fn outer_tokens<'a>(p: &Parser<'a>) -> impl Iterator<Item = Token<'a>> + use<'a> {
    let mut depth = 0;
    p.remaining().filter(move |token| {
        depth -= i32::from(token.kind.is_closer());
        let outer = depth <= 0;
        depth += i32::from(token.kind.is_opener());
        outer
    })
}

/// The first place where the two `halves` of a foreign operator stand with no space between them.
fn glued_pair<'a>(tokens: impl Iterator<Item = Token<'a>>, halves: [&str; 2]) -> Option<TextRange> {
    let tokens: Vec<Token> = tokens.collect();
    let found = tokens
        .windows(2)
        .find(|pair| [pair[0].text, pair[1].text] == halves && pair[0].range.end() == pair[1].range.start())?;
    Some(found[0].range.cover(found[1].range))
}

fn conjoin(comma: &Token) -> Edit {
    Edit::replace(comma.range, " &")
}

/// `X > Y, Y > X`, or `p, q |- r`. The parser is at the first comma.
pub(crate) fn comma(p: &mut Parser) {
    if let Some(range) = glued_pair(outer_tokens(p), ["|", "-"]) {
        return turnstile(p, range);
    }
    let mut in_binders = false;
    let joins = |token: &Token| {
        in_binders = token.kind.is_quantifier() || in_binders && token.kind != Kind::Dot;
        token.kind == Kind::Comma && !in_binders
    };
    let edits = outer_tokens(p).filter(joins).map(|comma| conjoin(&comma)).collect();
    let fix = Fix { title: "Write `&`".into(), edits };
    let message = "a comma does not join formulas: write `&`".into();
    p.fail(ErrorKind::ForeignOperator, p.current().range, message, Some(fix));
}

fn turnstile(p: &mut Parser, range: TextRange) {
    let message = "`|-` reads as `|` and a minus sign: write `|=` or `⊢`".into();
    p.fail(ErrorKind::ForeignOperator, range, message, Some(Fix::write(range, "|=")));
}

/// `|x|` or `|- p`. The parser is at a `|` where an operand belongs.
pub(crate) fn bar(p: &mut Parser) {
    let open = p.current().range;
    match outer_tokens(p).skip(1).find(|token| token.text == "|") {
        Some(close) if p.following().range.start() == open.end() => {
            let edits = vec![Edit::replace(open, "abs("), Edit::replace(close.range, ")")];
            let message = "bars are not read as an absolute value: write `abs(…)`, with `use std;`".into();
            let fix = Fix { title: "Write `abs(…)`".into(), edits };
            p.fail(ErrorKind::ForeignOperator, open.cover(close.range), message, Some(fix));
        }
        _ if let Some(range) = glued_pair(p.remaining().take(2), ["|", "-"]) => turnstile(p, range),
        _ => {}
    }
}

/// `p(X) :- q(X).`, `parent(a, b).` or `?- p(X).` The parser is at the start of an item with no keyword.
pub(crate) fn prolog(p: &mut Parser) {
    let first = p.current();
    let clause: Vec<Token> = outer_tokens(p).take_while(|token| token.kind != Kind::Dot).collect();
    let stop = outer_tokens(p).find(|token| token.kind == Kind::Dot);
    let rewrite = |title: &str, mut edits: Vec<Edit>| {
        edits.extend(clause.iter().filter(|token| token.kind == Kind::Comma).map(conjoin));
        edits.extend(stop.map(|stop| Edit::replace(stop.range, ";")));
        Some(Fix { title: title.into(), edits })
    };
    let (range, message, fix) = if let Some(prompt) = glued_pair(p.remaining().take(2), ["?", "-"]) {
        let fix = rewrite("Write it as a query", vec![Edit::replace(prompt, "solve")]);
        (prompt, "this is a Prolog goal: write `solve p(X) & q(X);`", fix)
    } else if let Some(neck) = glued_pair(clause.iter().copied(), [":", "-"]) {
        let edits = vec![Edit::insert(first.range.start(), "def "), Edit::replace(neck, ":=")];
        let message = "this is a Prolog clause: write `def p(X) := q(X);`, with `|` between the clauses of one \
            predicate, and `exists` for the variables that are not in the head";
        (neck, message, rewrite("Write it as a definition", edits).filter(|_| has_plain_head(p)))
    } else if let ([_, open, close], Some(_)) = (&clause[..], stop)
        && (first.kind, open.kind) == (Kind::Name, Kind::OpenParen)
    {
        let message = "this is a Prolog fact: write all those of a predicate as one definition, \
            as in `def p(x, y) := x = a & y = b | x = c & y = d;`";
        (first.range.cover(close.range), message, None)
    } else {
        return;
    };
    p.fail(ErrorKind::ForeignOperator, range, message.into(), fix);
}

/// Whether the arguments of a clause's head are different Prolog variables, so that they can be parameters.
fn has_plain_head(p: &Parser) -> bool {
    let head = p.remaining().skip(1).take_while(|token| token.kind != Kind::Colon);
    let mut seen = rustc_hash::FxHashSet::default();
    head.filter(|token| !matches!(token.kind, Kind::OpenParen | Kind::CloseParen | Kind::Comma))
        .all(|token| token.kind == Kind::Name && token.text.starts_with(char::is_uppercase) && seen.insert(token.text))
}
