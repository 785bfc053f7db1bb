//! One function for each rule of `syntax/fo.ebnf`.
//!
//! Terms and formulas share one expression grammar; analysis tells them apart.

use rowan::{Checkpoint, GreenNode, TextRange};

use crate::parser::{In, Parser};
use crate::{Edit, ErrorKind, Fix, Kind, MAX_NESTING, SyntaxError, foreign};

pub(crate) fn item(p: Parser) -> (GreenNode, Vec<SyntaxError>) {
    let (kind, rule): (Kind, fn(&mut Parser)) = match p.keyword() {
        Kind::End => return p.item(Kind::Tail, |_| {}),
        Kind::Solve | Kind::Assert => (Kind::QueryItem, query),
        Kind::Def => (Kind::DefItem, definition),
        Kind::Const => (Kind::ConstItem, constants),
        Kind::Use => (Kind::UseItem, use_feature),
        Kind::Import => (Kind::ImportItem, import),
        Kind::Minimize | Kind::Maximize => (Kind::OptimumItem, optimum),
        Kind::Var => (Kind::VarItem, variables),
        _ => (Kind::JunkItem, junk),
    };
    p.item(kind, |p| {
        rule(p);
        let has_formula = matches!(kind, Kind::QueryItem | Kind::OptimumItem | Kind::DefItem);
        terminator(p, if has_formula { "an operator or `;`" } else { "`;`" });
    })
}

fn query(p: &mut Parser) {
    p.bump();
    query_name(p);
    sequent(p);
}

fn optimum(p: &mut Parser) {
    p.bump_as(p.keyword());
    query_name(p);
    expr(p);
    p.expect_keyword(Kind::Where, "`where` and the constraints");
    formula(p);
}

fn query_name(p: &mut Parser) {
    if p.at(Kind::Name) && p.following().kind == Kind::Colon {
        p.bump();
        p.bump();
    }
}

fn sequent(p: &mut Parser) {
    if !p.remaining().any(|token| token.kind == Kind::Entails) {
        return formula(p);
    }
    p.node(Kind::SequentExpr, |p| {
        let mut more = !p.at(Kind::Entails);
        while more {
            expr(p);
            more = !p.at_decimal_comma() && p.eat(Kind::Comma);
        }
        p.expect(Kind::Entails, "an operator, `,` or `⊢`");
        formula(p);
    });
}

/// An expression that reaches to the end of its item.
fn formula(p: &mut Parser) {
    expr(p);
    if p.at(Kind::Comma) && !p.at_decimal_comma() && (p.following().kind.starts_expr() || p.following().text == "\\") {
        p.fail_on(|window| Some(foreign::comma(window)));
    }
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
    formula(p);
}

fn assign(p: &mut Parser) {
    let token = p.current();
    let minus = Some(p.following()).filter(|it| it.text == "-" && it.range.start() == token.range.end());
    if let (Kind::Colon, Some(minus)) = (token.kind, minus) {
        let range = token.range.cover(minus.range);
        p.report(
            ErrorKind::ForeignOperator,
            range,
            "`:-` is Prolog's: write `:=`".into(),
            Some(Fix::write(range, ":=")),
        );
        p.bump_as(Kind::Assign);
        p.bump();
    } else if matches!(token.kind, Kind::Eq | Kind::Colon | Kind::Iff) {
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

fn variables(p: &mut Parser) {
    p.bump_as(p.keyword());
    if !p.at(Kind::Name) {
        p.expected("a variable");
    }
    if !binders(p) {
        p.expected("`:` and a sort");
    }
}

fn use_feature(p: &mut Parser) {
    p.bump();
    if !p.eat_keyword(Kind::Std) && !p.eat_keyword(Kind::Queues) {
        p.expected("`std` or `queues`");
        p.eat(Kind::Name);
    }
}

fn import(p: &mut Parser) {
    p.bump();
    p.expect(Kind::String, "a path in double quotes");
}

fn junk(p: &mut Parser) {
    p.fail_on(foreign::clause);
    p.expected("`solve`, `assert`, `minimize`, `maximize`, `def`, `var`, `const`, `use` or `import`");
}

fn terminator(p: &mut Parser, what: &str) {
    let token = p.current();
    if token.kind == Kind::End {
        let fix = Fix::new("Add `;`", Edit::insert(p.previous().range.end(), ";"));
        p.fail(ErrorKind::MissingSemicolon, p.previous().range, "this item needs a `;` at its end".into(), Some(fix));
    } else if token.kind == Kind::Dot && p.previous().kind == Kind::Number && p.following().kind.is_operator() {
        p.fail_with(foreign::bare_point(p.previous(), token));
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
                if p.kind().starts_expr() { expr(p) } else { p.bump() }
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

/// Returns whether the last name has a sort.
fn binders(p: &mut Parser) -> bool {
    let (start, mut sorted) = (p.checkpoint(), false);
    while p.eat(Kind::Name) {
        sorted = p.eat(Kind::Colon);
        if sorted {
            p.node(Kind::SortName, |p| if at_sort_name(p) { p.bump() } else { collection(p, "a sort") });
        }
        if p.eat(Kind::Comma) && !p.at(Kind::Name) {
            p.expected("a name");
        }
    }
    p.wrap(start, Kind::Binders);
    sorted
}

/// Whether a name comes next that does not start a range, as `n` does in `n + 1..9`.
fn at_sort_name(p: &Parser) -> bool {
    use Kind::*;
    p.at(Name) && !matches!(p.following().kind, DotDot | Plus | Minus | Star | Slash | Caret | OpenParen)
}

/// A set, a range, or the name of a sort.
fn collection(p: &mut Parser, what: &str) {
    let (start, opener) = (p.checkpoint(), p.current().range);
    if at_sort_name(p) {
        p.node(Kind::NameExpr, Parser::bump);
    } else if p.at(Kind::OpenBrace) {
        deeper(p, |p| {
            p.bump();
            set(p, opener);
            p.wrap(start, Kind::SetExpr);
        });
    } else if p.kind().starts_expr() {
        deeper(p, |p| {
            chain(p, SUM);
            if !p.at(Kind::DotDot) {
                p.fail_on(|window| foreign::collection(window, opener.start()));
            }
            p.expect(Kind::DotDot, "`..`, as in `1..9`, or a set, as in `{a, b}`");
            chain(p, SUM);
            p.wrap(start, Kind::RangeExpr);
        });
    } else {
        missing(p, what);
    }
}

fn set(p: &mut Parser, opener: TextRange) {
    let mut more = !p.at(Kind::CloseBrace);
    while more {
        enclosed(p);
        more = p.eat(Kind::Comma) && !p.at(Kind::CloseBrace);
    }
    if p.at_end() {
        never_closed(p, opener, "}");
    }
    p.expect(Kind::CloseBrace, "`,` or `}`");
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
const SUM: usize = 5;
const PRODUCT: usize = 6;

/// The place in [`CHAINS`] of the operator that comes next.
fn infix(p: &Parser) -> Option<usize> {
    Some(match p.keyword() {
        Kind::Iff | Kind::Xor => 0,
        Kind::Implies => 1,
        Kind::Or => 2,
        Kind::And => 3,
        kind if kind.is_relation() => COMPARISON,
        Kind::Plus | Kind::Minus => SUM,
        Kind::Star | Kind::Slash | Kind::Div | Kind::Mod => PRODUCT,
        Kind::In if p.in_means == In::Membership => COMPARISON,
        Kind::ElementOf => COMPARISON,
        _ if matches!(p.kind(), Kind::Name | Kind::OpenParen) && p.previous().kind == Kind::Number && p.glued() => {
            PRODUCT
        }
        Kind::OpenParen if p.previous().kind == Kind::CloseParen && p.glued() => PRODUCT,
        _ => return None,
    })
}

fn expr(p: &mut Parser) {
    chain(p, 0);
}

/// An expression that a bracket or a keyword closes, so that `in` cannot end it.
fn enclosed(p: &mut Parser) {
    p.reading_in_as(In::Membership, expr);
}

/// An operand and the operators from `loosest` on. Operators of one level make one flat node.
fn chain(p: &mut Parser, loosest: usize) {
    let start = p.checkpoint();
    operand(p);
    while let Some(level) = infix(p).filter(|level| *level >= loosest) {
        if at_membership(p) {
            membership(p, start);
            continue;
        }
        while infix(p) == Some(level) {
            match p.keyword() {
                _ if at_membership(p) => return unchained(p, start, CHAINS[level]),
                keyword @ (Kind::Xor | Kind::Div | Kind::Mod) => p.bump_as(keyword),
                _ if matches!(p.kind(), Kind::Name | Kind::OpenParen) => {
                    p.report_with(foreign::juxtaposed(p.previous(), p.current()))
                }
                _ => p.bump(),
            }
            chain(p, level + 1);
        }
        p.wrap(start, CHAINS[level]);
    }
}

/// Whether the infix operator that comes next is `in`.
fn at_membership(p: &Parser) -> bool {
    p.at(Kind::In) || p.at(Kind::ElementOf)
}

fn membership(p: &mut Parser, start: Checkpoint) {
    p.bump();
    collection(p, "a set, a range or a sort");
    if infix(p).is_some_and(|level| level >= COMPARISON) {
        unchained(p, start, Kind::MemberExpr);
    } else {
        p.wrap(start, Kind::MemberExpr);
    }
}

/// Gives up on an item where `in` meets another comparison.
fn unchained(p: &mut Parser, start: Checkpoint, kind: Kind) {
    let message = "a test with `in` does not chain: join it to the rest with `&`".into();
    p.fail(ErrorKind::Unexpected, p.current().range, message, None);
    p.wrap(start, kind);
    skip_rest(p, Kind::Error);
}

fn operand(p: &mut Parser) {
    let start = p.checkpoint();
    primary(p);
    if p.eat(Kind::Caret) {
        deeper(p, operand);
        p.wrap(start, Kind::PowerExpr);
    }
}

fn primary(p: &mut Parser) {
    let mut kind = p.kind();
    if kind == Kind::Name
        && matches!(p.following().kind, Kind::Name | Kind::Not)
        && let Some(keyword) = p.shouted_keyword().filter(|k| k.is_quantifier() || matches!(k, Kind::Let | Kind::Not))
    {
        p.keyword_case();
        kind = keyword;
    }
    match kind {
        Kind::Name if p.at_conditional() => deeper(p, conditional),
        Kind::Number => p.node(Kind::NumberExpr, Parser::bump),
        Kind::True | Kind::False => p.node(Kind::BoolExpr, Parser::bump),
        Kind::Name if !matches!(p.following().kind, Kind::OpenParen | Kind::OpenBracket) => {
            p.node(Kind::NameExpr, Parser::bump);
        }
        _ if kind.starts_expr() => deeper(p, |p| nested(p, kind)),
        _ => {
            if p.current().text == "|" {
                p.fail_on(foreign::bar);
            }
            missing(p, "a term or a formula");
        }
    }
}

fn missing(p: &mut Parser, what: &str) {
    p.expected(what);
    p.node(Kind::MissingExpr, |_| {});
}

/// Parses one level of nesting, unless that passes the limit.
fn deeper(p: &mut Parser, parse: impl FnOnce(&mut Parser)) {
    if p.depth == MAX_NESTING {
        let message = format!("this formula passes the limit of {MAX_NESTING} levels of nesting");
        p.fail(ErrorKind::Limit, p.current().range, message, None);
        return skip_rest(p, Kind::MissingExpr);
    }
    p.depth += 1;
    parse(p);
    p.depth -= 1;
}

fn skip_rest(p: &mut Parser, kind: Kind) {
    p.node(kind, |p| {
        while !p.at_end() {
            p.bump();
        }
    });
}

fn conditional(p: &mut Parser) {
    p.node(Kind::IfExpr, |p| {
        p.bump_as(Kind::If);
        enclosed(p);
        p.expect_keyword(Kind::Then, "`then`");
        enclosed(p);
        p.expect_keyword(Kind::Else, "`else`");
        expr(p);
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
        Kind::OpenParen => parenthesised(p, opener),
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

/// One expression between parentheses, or a tuple.
fn parenthesised(p: &mut Parser, opener: TextRange) -> Kind {
    enclosed(p);
    if !p.eat(Kind::Comma) {
        close_opened(p, opener, Kind::CloseParen, "an operator or `)`");
        return Kind::ParenExpr;
    } else if p.at(Kind::CloseParen) {
        p.expected("a second part of the tuple");
    }
    list(p, opener, Kind::CloseParen);
    Kind::TupleExpr
}

fn never_closed(p: &mut Parser, opener: TextRange, closer: &str) {
    let fix = Fix::new(format!("Add `{closer}`"), Edit::insert(p.previous().range.end(), closer));
    p.fail(ErrorKind::Unexpected, opener, format!("this bracket is never closed with `{closer}`"), Some(fix));
}

/// Like [`close`], but where the item ends first, the error is shown on the opening bracket.
fn close_opened(p: &mut Parser, opener: TextRange, closer: Kind, what: &str) {
    if p.at_end() {
        never_closed(p, opener, closer.spellings()[0]);
    }
    close(p, closer, what);
}

fn quantified(p: &mut Parser) -> Kind {
    if !p.at(Kind::Name) {
        p.expected("a variable");
    }
    binders(p);
    if !p.kind().is_quantifier() {
        p.expect(Kind::Dot, "`.` after the variables");
    }
    expr(p);
    Kind::QuantifiedExpr
}

fn abbreviation(p: &mut Parser) -> Kind {
    p.expect(Kind::Name, "a name");
    assign(p);
    p.reading_in_as(In::End, expr);
    p.expect(Kind::In, "`in`");
    expr(p);
    Kind::LetExpr
}

fn application(p: &mut Parser) -> Kind {
    if p.at(Kind::OpenBracket) {
        p.node(Kind::Index, |p| {
            p.bump();
            enclosed(p);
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
                enclosed(p);
            });
        } else {
            enclosed(p);
        }
        more = p.eat(Kind::Comma) && !p.at(closer);
    }
    close_opened(p, opener, closer, if closer == Kind::CloseParen { "`,` or `)`" } else { "`,` or `]`" });
}
