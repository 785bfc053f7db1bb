//! One function for each rule of `syntax/fo.ebnf`.
//!
//! Terms and formulas share one expression grammar; analysis tells them apart.

use rowan::{GreenNode, TextRange};

use crate::parser::{Parser, shorten};
use crate::{Edit, ErrorKind, Fix, Kind, MAX_NESTING, SyntaxError};

pub(crate) fn item(p: Parser) -> (GreenNode, Vec<SyntaxError>) {
    let (kind, rule): (Kind, fn(&mut Parser)) = match p.kind() {
        Kind::End => return p.item(Kind::Tail, |_| {}),
        Kind::Solve | Kind::Assert => (Kind::QueryItem, query),
        Kind::Def => (Kind::DefItem, definition),
        Kind::Const => (Kind::ConstItem, constants),
        Kind::Use => (Kind::UseItem, use_queues),
        Kind::Import => (Kind::ImportItem, import),
        _ => (Kind::JunkItem, junk),
    };
    p.item(kind, |p| {
        rule(p);
        terminator(p, if matches!(kind, Kind::QueryItem | Kind::DefItem) { "an operator or `;`" } else { "`;`" });
    })
}

fn query(p: &mut Parser) {
    p.bump();
    if p.at(Kind::Name) && p.following().kind == Kind::Colon {
        p.bump();
        p.bump();
    }
    expr(p);
}

fn definition(p: &mut Parser) {
    p.bump();
    p.expect(Kind::Name, "a name");
    if p.at(Kind::OpenBracket) {
        p.node(Kind::ClauseIndex, |p| {
            p.bump();
            if !p.eat(Kind::Name) && !p.eat(Kind::Number) {
                p.expected("a number or a name");
            }
            close(p, Kind::CloseBracket, "`]`");
        });
    }
    if p.eat(Kind::OpenParen) {
        binders(p);
        close(p, Kind::CloseParen, "a parameter or `)`");
    }
    assign(p);
    expr(p);
}

fn assign(p: &mut Parser) {
    let token = p.current();
    if matches!(token.kind, Kind::Eq | Kind::Colon | Kind::Iff) {
        let message = format!("expected `:=`, found `{}`", token.text);
        p.report(ErrorKind::Unexpected, token.range, message, Some(Fix::write(token.range, ":=")));
        p.bump_as(Kind::Assign);
    } else {
        p.expect(Kind::Assign, "`:=`");
    }
}

fn constants(p: &mut Parser) {
    p.bump();
    p.expect(Kind::Name, "a name");
    while p.at(Kind::Comma) || p.at(Kind::Name) {
        p.eat(Kind::Comma);
        p.expect(Kind::Name, "a name");
    }
}

fn use_queues(p: &mut Parser) {
    p.bump();
    if p.current().text != "queues" {
        p.expected("`queues`");
    }
    p.eat(Kind::Name);
}

fn import(p: &mut Parser) {
    p.bump();
    p.expect(Kind::String, "a path in double quotes");
}

fn junk(p: &mut Parser) {
    p.expected("`solve`, `assert`, `def`, `const`, `use` or `import`");
}

fn terminator(p: &mut Parser, what: &str) {
    let token = p.current();
    if token.kind == Kind::End {
        let fix = Fix::new("Add `;`", Edit::insert(token.range.start(), ";"));
        p.fail(ErrorKind::MissingSemicolon, p.previous().range, "this item needs a `;` at its end".into(), Some(fix));
    } else if token.kind == Kind::Dot {
        let message = "an item ends with `;`, not with a full stop".into();
        p.fail(ErrorKind::FullStop, token.range, message, Some(Fix::write(token.range, ";")));
    }
    if !p.at_end() {
        p.expected(what);
        skip_until(p, |_| false);
    }
    p.eat(Kind::Semicolon);
}

/// Skips tokens, but keeps the expressions among them so that their names still resolve.
fn skip_until(p: &mut Parser, stop: impl Fn(Kind) -> bool) {
    if !p.at_end() && !stop(p.kind()) {
        p.node(Kind::Error, |p| {
            while !p.at_end() && !stop(p.kind()) {
                if starts_expr(p.kind()) { expr(p) } else { p.bump() }
            }
        });
    }
}

fn close(p: &mut Parser, closer: Kind, what: &str) {
    if !p.eat(closer) {
        p.expected(what);
        skip_until(p, |kind| matches!(kind, Kind::CloseParen | Kind::CloseBracket | Kind::Assign));
        p.eat(closer);
    }
}

fn binders(p: &mut Parser) {
    p.node(Kind::Binders, |p| {
        while p.eat(Kind::Name) {
            if p.eat(Kind::Colon) {
                p.node(Kind::SortName, |p| p.expect(Kind::Name, "a sort"));
            }
            if p.eat(Kind::Comma) && !p.at(Kind::Name) {
                p.expected("a name");
            }
        }
    });
}

/// The chains of infix operators, loosest first.
const CHAINS: [Kind; 7] = [
    Kind::IffExpr,
    Kind::ImpliesExpr,
    Kind::OrExpr,
    Kind::AndExpr,
    Kind::CompareExpr,
    Kind::SumExpr,
    Kind::ProductExpr,
];
const COMPARISON: usize = 4;
const PRODUCT: usize = 6;

/// The place in [`CHAINS`] of the operator that comes next.
fn infix(p: &Parser) -> Option<usize> {
    Some(match p.kind() {
        Kind::Iff => 0,
        Kind::Implies => 1,
        Kind::Or => 2,
        Kind::And => 3,
        kind if kind.is_relation() => COMPARISON,
        Kind::Plus | Kind::Minus => 5,
        Kind::Star | Kind::Slash => PRODUCT,
        Kind::Name | Kind::OpenParen if p.previous().kind == Kind::Number && p.glued() => PRODUCT,
        Kind::OpenParen if p.previous().kind == Kind::CloseParen && p.glued() => PRODUCT,
        _ => return None,
    })
}

fn starts_expr(kind: Kind) -> bool {
    use Kind::*;
    kind.is_quantifier() || matches!(kind, Let | Not | Minus | OpenParen | OpenBracket | Name | Number | True | False)
}

fn expr(p: &mut Parser) {
    chain(p, 0);
}

/// An operand and the operators from `loosest` on. Operators of one level make one flat node.
fn chain(p: &mut Parser, loosest: usize) {
    let start = p.checkpoint();
    operand(p);
    while let Some(level) = infix(p).filter(|level| *level >= loosest) {
        while infix(p) == Some(level) {
            if matches!(p.kind(), Kind::Name | Kind::OpenParen) {
                implicit_product(p)
            } else {
                p.bump()
            }
            chain(p, level + 1);
        }
        p.wrap(start, CHAINS[level]);
    }
}

fn implicit_product(p: &mut Parser) {
    let (left, right) = (p.previous(), p.current());
    let message = format!("a product needs `*` between `{}` and `{}`", shorten(left.text), shorten(right.text));
    let fix = Fix::new("Insert `*`", Edit::insert(right.range.start(), "*"));
    p.report(ErrorKind::ImplicitProduct, left.range.cover(right.range), message, Some(fix));
}

fn operand(p: &mut Parser) {
    let mut kind = p.kind();
    if kind == Kind::Name
        && matches!(p.following().kind, Kind::Name | Kind::Not)
        && let Some(keyword) = p.shouted_keyword().filter(|k| k.is_quantifier() || matches!(k, Kind::Let | Kind::Not))
    {
        p.keyword_case();
        kind = keyword;
    }
    match kind {
        Kind::Number => p.node(Kind::NumberExpr, Parser::bump),
        Kind::True | Kind::False => p.node(Kind::BoolExpr, Parser::bump),
        Kind::Name if !matches!(p.following().kind, Kind::OpenParen | Kind::OpenBracket) => {
            p.node(Kind::NameExpr, Parser::bump);
        }
        _ if !starts_expr(kind) => {
            p.expected("a term or a formula");
            p.node(Kind::MissingExpr, |_| {});
        }
        _ if p.depth == MAX_NESTING => too_deep(p),
        _ => {
            p.depth += 1;
            nested(p, kind);
            p.depth -= 1;
        }
    }
}

fn too_deep(p: &mut Parser) {
    let message = format!("this formula passes the limit of {MAX_NESTING} levels of nesting");
    p.fail(ErrorKind::Limit, p.current().range, message, None);
    p.node(Kind::MissingExpr, |p| {
        while !p.at_end() {
            p.bump();
        }
    });
}

/// An operand that holds other expressions and starts with a token of this `kind`.
fn nested(p: &mut Parser, kind: Kind) {
    let (start, opener) = (p.checkpoint(), p.current().range);
    p.bump_as(kind);
    let node = match kind {
        Kind::Not => {
            chain(p, COMPARISON);
            Kind::NotExpr
        }
        Kind::Minus => {
            operand(p);
            Kind::NegateExpr
        }
        Kind::OpenParen => {
            expr(p);
            close_opened(p, opener, Kind::CloseParen, "an operator or `)`");
            Kind::ParenExpr
        }
        Kind::OpenBracket => {
            list(p, opener, Kind::CloseBracket);
            Kind::QueueExpr
        }
        Kind::Name => application(p),
        Kind::Let => abbreviation(p),
        _ => quantified(p),
    };
    p.wrap(start, node);
}

/// Like [`close`], but where the item ends first, the error is shown on the opening bracket.
fn close_opened(p: &mut Parser, opener: TextRange, closer: Kind, what: &str) {
    if p.at_end() {
        let text = closer.spellings()[0];
        let fix = Fix::new(format!("Add `{text}`"), Edit::insert(p.previous().range.end(), text));
        p.fail(ErrorKind::Unexpected, opener, format!("this bracket is never closed with `{text}`"), Some(fix));
    }
    close(p, closer, what);
}

fn quantified(p: &mut Parser) -> Kind {
    if !p.at(Kind::Name) {
        p.expected("a variable");
    }
    binders(p);
    p.expect(Kind::Dot, "`.` after the variables");
    expr(p);
    Kind::QuantifiedExpr
}

fn abbreviation(p: &mut Parser) -> Kind {
    p.expect(Kind::Name, "a name");
    assign(p);
    expr(p);
    p.expect(Kind::In, "`in`");
    expr(p);
    Kind::LetExpr
}

fn application(p: &mut Parser) -> Kind {
    if p.at(Kind::OpenBracket) {
        p.node(Kind::Index, |p| {
            p.bump();
            expr(p);
            close_opened(p, p.previous().range, Kind::CloseBracket, "`]`");
        });
    }
    if p.at(Kind::OpenParen) {
        p.node(Kind::Arguments, |p| {
            p.bump();
            list(p, p.previous().range, Kind::CloseParen);
        });
    }
    Kind::ApplyExpr
}

fn list(p: &mut Parser, opener: TextRange, closer: Kind) {
    let mut more = !p.at(closer);
    while more {
        if closer == Kind::CloseBracket && p.at(Kind::DotDot) {
            p.node(Kind::SpreadExpr, |p| {
                p.bump();
                expr(p);
            });
        } else {
            expr(p);
        }
        more = p.eat(Kind::Comma) && !p.at(closer);
    }
    close_opened(p, opener, closer, if closer == Kind::CloseParen { "`,` or `)`" } else { "`,` or `]`" });
}
