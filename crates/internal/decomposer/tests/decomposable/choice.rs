//! Which theory takes a query, and what is said if none does.

use expect_test::expect;
use fo_decomposer::{Rules, Verdict, explain};

use crate::common::{assert_equivalent, assert_steps, derive, limits, query, solver_verdict};

fn assert_chosen(rules: Rules, theory: &str, texts: &[&str]) {
    for text in texts {
        let (query, derivation) = (query(text), derive(rules, text));
        assert_eq!(derivation.theory.name, theory, "{text}");
        assert_eq!(derivation.verdict, solver_verdict(&query), "{text}");
        assert_equivalent(&query, derivation.result.as_ref().unwrap(), text);
        assert_steps(&query, &derivation, text);
    }
}

#[test]
fn both_sets_of_rules_take_the_theories_of_chapter_2() {
    for rules in [Rules::Five, Rules::Six] {
        let equality = ["solve true;", "solve exists! x. x = y;", "solve forall x: num. exists y: num. x != y;"];
        assert_chosen(rules, "equality", &equality);
        let trees = [
            "solve x = f(1/2, -1) & 1 + 1 = 2;",
            "solve (x, y) = (y, a());",
            "def even[0](x) := x = z(); def even[k](x) := exists y. x = s(s(y)) & even[k - 1](y); solve even[2](x);",
            "use std; solve x != f(_) | if x = f(y) then true else x = y;",
            "const a, b; var x: {a, b}; solve x = a | x = b;",
        ];
        assert_chosen(rules, "finite or infinite trees", &trees);
        let sums = ["solve 2*x + y = 3 & x - y = 0;", "solve forall x: num. exists y. y + y = x;", "solve 0*x = 0;"];
        assert_chosen(rules, "additive rationals", &sums);
    }
}

#[test]
fn variables_that_must_be_numbers_need_no_trees() {
    let order = ["solve forall x y. x < y -> exists z. x < z < y;", "solve exists y. x < y;", "solve x < y -> x != y;"];
    assert_chosen(Rules::Six, "dense order", &order);
    let sums =
        ["use std; var x: num; solve abs(x) < 1;", "solve x < 1 | x >= 1 | arbre(x);", "maximize x where x < 1;"];
    assert_chosen(Rules::Six, "ordered additive rationals", &sums);
}

#[test]
fn a_variable_that_may_be_a_tree_needs_an_extension() {
    assert_chosen(Rules::Six, "trees over an infinite set", &["solve forall x. num(x) | x = f(x);"]);
    assert_chosen(
        Rules::Six,
        "trees over an ordered set",
        &["solve forall x y. x < y | x = y | y < x;", "solve f(x) < y;"],
    );
    let sums = ["solve forall x y. x + y = y + x;", "solve exists x. x = x + 1;", "solve x < 1 | x >= 1;"];
    assert_chosen(Rules::Six, "trees over the ordered additive rationals", &sums);
}

#[test]
fn an_atom_with_an_undefined_term_is_false() {
    let text = "def half(x, k) := f(x/k) = f(1) | x/k != x/k; solve half(y, 0);";
    assert_chosen(Rules::Five, "equality", &[text]);
}

#[test]
fn a_sort_without_values_makes_a_query_false() {
    assert_eq!(derive(Rules::Five, "def none(x) := false; var e: none; solve e = e;").verdict, Verdict::False);
}

#[test]
fn fresh_names_avoid_those_of_the_file() {
    let derivation = derive(Rules::Five, "const u, x1; solve exists u1. x = f(g(u1), u) & exists x. x = f(x1, u1);");
    expect!["~~(exists u1 x2 u2 u3 u4. x = f(u2, u3) & u2 = g(u1) & u3 = u() & x2 = f(u4, u1) & u4 = x1())"]
        .assert_eq(&derivation.steps[0].after.to_string());
}

#[test]
fn a_refusal_names_what_is_outside() {
    let refusals = [
        (Rules::Five, "solve exists y. x = f(y) & y <= 1;"),
        (Rules::Five, "solve x = f(y) & 2*y = z;"),
        (Rules::Five, "solve forall x y. x + y = y + x;"),
        (Rules::Five, "solve exists y: num. x = f(y);"),
        (Rules::Five, "solve x < 1 & x*y = 2;"),
        (Rules::Six, "solve 1/x = 2;"),
        (Rules::Six, "solve x = y | p;"),
        (Rules::Six, "solve forall p: prop. p;"),
        (Rules::Six, "solve ~finite(x);"),
        (Rules::Six, "var n: int; solve n < 1;"),
        (Rules::Six, "solve x mod 2 = 1;"),
        (Rules::Six, "use queues; solve x = [y];"),
        (Rules::Six, "use queues; solve num(x) | arbre(x);"),
        (Rules::Six, "def nat(x) := x = z() | exists y. x = s(y) & nat(y); solve nat(x);"),
    ];
    let message = |(rules, text)| format!("{}\n", explain(&query(text), rules, &limits()).unwrap_err());
    expect![[r#"
        No theory of the 5 rules has y <= 1: they are equality, additive rationals and trees. `--rules 6` covers the query.
        No theory of the 5 rules has the whole query: 2*y = z is outside the theory of finite or infinite trees, and x = f(y) is outside the theory of additive rationals. `--rules 6` covers the query.
        No theory of the 5 rules has the whole query: x + y = y + x is outside the theory of finite or infinite trees, and the theory of additive rationals needs the sort `num` for x. `--rules 6` covers the query.
        No theory of the 5 rules has the whole query: num(y) is outside the theory of finite or infinite trees, and x = f(y) is outside the theory of additive rationals. `--rules 6` covers the query.
        No theory of the 5 or the 6 rules has x*y, which is not linear. `--rules 28` covers the query.
        No theory of the 5 or the 6 rules has 1/x, which is not linear. `--rules 28` covers the query.
        No theory of the 5 or the 6 rules has p, which is a propositional variable. `--rules 28` covers the query.
        No theory of the 5 or the 6 rules has p, which is a propositional variable. `--rules 28` covers the query.
        No theory of the 5 or the 6 rules has finite(x), which is a test for finite trees. `--rules 28` covers the query.
        No theory of the 5 or the 6 rules has int(n), which is about whole numbers.
        No theory of the 5 or the 6 rules has x mod 2, which is about whole numbers.
        No theory of the 5 or the 6 rules has [y], which is a queue. `--rules 28` covers the query.
        No theory of the 5 or the 6 rules has the queues that `use queues` adds. `--rules 28` covers the query.
        The 5 and the 6 rules need the query with its calls expanded, but `nat` is recursive, so its expansion would never end. `--rules 28` covers the query.
    "#]].assert_eq(&refusals.map(message).concat());
}
