use expect_test::expect;
use fo_parser::{Kind, format, tokens};
use proptest::prelude::*;

use crate::{seeded, soup};

#[test]
fn spaces_and_indents() {
    let text = "\n\n  const a,b ;def  p [k](x,y:num):=x=f( a,- y )&~ ( y<2 * k ) ;   // why\n\n\n\n  /// Doc.\n\
        assert n :∀ x .\n(p[1](x,1)\n| not(x=[a,.. q]))\n-> /* c */ g(\nx\n)=1/ 2;";
    expect![[r#"
        const a, b;
        def p[k](x, y: num) := x = f(a, -y) & ~(y < 2*k);   // why

        /// Doc.
        assert n: ∀x.
            (p[1](x, 1)
              | not (x = [a, ..q]))
         -> /* c */ g(
                x
            ) = 1/2;
    "#]]
    .assert_eq(&format(text));
}

#[test]
fn breaks_a_long_line_at_its_loosest_connectives() {
    let case = |n| format!("(exists i j. x = c(i, j) & y = c(i - {n}, j) & i > {n} & j > 0)");
    expect![[r#"
        def move(x, y) :=
            (exists i j. x = c(i, j) & y = c(i - 1, j) & i > 1 & j > 0)
          | (exists i j. x = c(i, j) & y = c(i - 2, j) & i > 2 & j > 0)
          | x = y;
    "#]]
    .assert_eq(&format(&format!("def move(x, y) := {} | {} | x = y;", case(1), case(2))));
}

#[test]
fn spaces_sorts_and_shorthands() {
    expect![[r#"
        var x: -1..9, c: {a, b};
        solve p, q ⊢ if (x^2 mod 3, y) in {(1, 2)} then p xor q else ∀u ∃v. u = v;
        maximize best: x where x in 1..n + 1;
    "#]]
    .assert_eq(&format(
        "var x:- 1 .. 9,c:{ a,b };solve p,q⊢if(x ^ 2 mod 3,y)in{(1,2)}then p xor q else∀u∃v.u=v;
        maximize best:x where x in 1 .. n+1;",
    ));
}

#[test]
fn leaves_broken_items_alone() {
    assert_eq!(
        format("solve x=1;\nsolve  x=  ;\nsolve y=2\nsolve z=3;"),
        "solve x = 1;\nsolve  x=  ;\nsolve y=2\nsolve z = 3;\n"
    );
}

#[test]
fn keeps_line_ends_and_empty_files() {
    assert_eq!(format("solve p;solve q;\r\n\r\n"), "solve p;\r\nsolve q;\r\n");
    assert_eq!([format(""), format(" \n")], ["", ""]);
}

/// Sound items with any space and comments between their tokens.
fn loose_items() -> impl Strategy<Value = String> {
    let formula = prop::sample::select(vec![
        "p",
        "x < - 1",
        "f ( x , [ a , .. q ] ) = 2 * y / - - 3",
        "d [ k - 1 ] ( x )",
        "( x , - y ^ 2 ) in { 1 , a }",
        "n mod 2 ∈ - 1 .. 9",
        "if ( x ) = mod",
    ]);
    let formula = formula.prop_map(String::from).prop_recursive(4, 30, 2, |inner| {
        let forms = vec![
            "A & B",
            "A or B",
            "( A -> B )",
            "! A <-> ¬ B",
            "∃ x y : num . A",
            "let n := ( A ) in B",
            "not ( A )",
            "A xor B",
            "if ( A ) then B else p",
            "∀ x : 1 .. 9 ∃ y : { } . A",
        ];
        (prop::sample::select(forms), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    });
    let gaps =
        prop_oneof![Just(vec![" "]), Just(vec![" ", " ", " ", "  ", "\n", "\n\n\n", "\t", " // c\n", " /* c\n d */"])];
    let gaps = gaps.prop_flat_map(|gaps| prop::collection::vec(prop::sample::select(gaps), 50));
    (prop::collection::vec(formula, 1..3), gaps).prop_map(|(formulas, gaps)| {
        let text: String = formulas
            .iter()
            .map(|formula| format!("solve {formula} ; assert p , {formula} ⊢ q ; maximize x where {formula} ; "))
            .collect();
        text.split(' ').zip(gaps.iter().cycle()).flat_map(|(token, gap)| [token, gap]).collect()
    })
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn formatting_is_idempotent_and_keeps_every_token_and_comment(text in prop_oneof![soup(40), loose_items()]) {
        let formatted = format(&text);
        prop_assert_eq!(&format(&formatted), &formatted);
        let solid = |text| tokens(text).filter(|(kind, _)| *kind != Kind::Whitespace).collect::<Vec<_>>();
        prop_assert_eq!(solid(&formatted), solid(&text));
    }
}
