//! The forms that `Kind` and `Shape` lack are a `Word` or a `Mixfix`.

use std::sync::Arc;

use fo_syntax::ast::{Domain, Expr, Mixfix, Shape};
use fo_syntax::{Kind, Parse, Word};

fn kinds(text: &str) -> Vec<Kind> {
    let elements = Parse::new(text).items()[0].node().descendants_with_tokens().map(|it| it.kind());
    elements.filter(|kind| !kind.is_trivia()).collect()
}

#[test]
fn newer_items_and_words_have_the_older_kinds() {
    use Kind::*;
    assert_eq!(kinds("use std;"), [UseItem, Use, Name, Semicolon]);
    assert_eq!(kinds("var x: int;"), [ConstItem, Unknown, Binders, Name, Colon, SortName, Name, Semicolon]);
    assert_eq!(
        kinds("maximize x^2 where p;"),
        [
            QueryItem, Unknown, ApplyExpr, NameExpr, Name, Unknown, NumberExpr, Number, Unknown, NameExpr, Name,
            Semicolon
        ]
    );
    assert_eq!(Parse::new("var x: int;").items()[0].ast().word(), Some(Word::Var));
    assert_eq!(fo_syntax::tokens("⊕xor{").map(|(kind, _)| kind).collect::<Vec<_>>(), [Unknown, Name, Unknown]);
    assert_eq!([Kind::spelt("xor"), Kind::spelt("std"), Kind::spelt("or")], [None, None, Some(Or)]);
}

#[test]
fn each_newer_expression_is_a_mixfix() {
    let parse = Parse::new("solve x ∈ {1} |= if (a, b) = c then x^2 in 1..9 else p;");
    let newer = parse.node().descendants().filter_map(Expr::cast).filter(|it| matches!(it.shape(), Shape::Missing));
    let newer: Vec<Mixfix> = newer.map(|expr| expr.mixfix().unwrap()).collect();
    use Mixfix::*;
    assert!(matches!(
        newer[..],
        [Sequent { .. }, Member { .. }, Set(_), If { .. }, Tuple(_), Member { .. }, Power { .. }, Range { .. }]
    ));
    let binders = Parse::new("var x: 1..9;").items()[0].ast().parameters();
    assert!(matches!(binders[0].domain(), Some(Domain::Range { .. })));
}

#[test]
fn an_update_shares_the_unchanged_items() {
    let before = Parse::new("solve p; solve q;");
    let (after, parsed) = before.update("solve p; solve r;");
    assert!(parsed == 1 && Arc::ptr_eq(&before.items()[0], &after.items()[0]));
}
