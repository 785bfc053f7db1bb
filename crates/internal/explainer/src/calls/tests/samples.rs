//! A tree for each way in which a call can stand.

use expect_test::{Expect, expect};
use fo_engine::Limits;

use super::{checked, patient, traced, with_stack};

const GRAPH: &str = "use std;
    def edge(x, y) := x = 1 & y = 2 | x = 2 & y = 3 | x = 3 & y = 1 | x = 3 & y = 4 | x = 5 & y = 1;
    def path(x, y) := (exists z. path(x, z) & path(z, y)) | edge(x, y);";

const LISTS: &str = "use std; const nil;
    def length(l, k) := l = nil & k = 0 | exists t. l = cons(_, t) & length(t, k - 1);
    def count(n) := n = 0 | n > 0 & count(n - 1);
    def any(x) := true;";

/// The definitions of a file in `examples`.
fn definitions(example: &str) -> &str {
    &example[..example.find("\nsolve").unwrap()]
}

fn check(program: &str, query: &str, expected: Expect) {
    with_stack(|| expected.assert_eq(&checked(program, query).text()));
}

#[test]
fn a_family_is_traced_down_to_its_literal_clause() {
    let program = "def step(x, y) := y = x + 3 | y = 2*x;
        def reach[0](x) := x = 1;
        def reach[k](x) := exists y: num. reach[k - 1](y) & step(y, x);";
    check(
        program,
        "reach[3](x) & 10 < x < 12",
        expect![[r#"
        calls of the example
            for x = 11
            reach[3](11)
            ├─ reach[2](8)
            │  ├─ reach[1](4)
            │  │  ├─ reach[0](1)
            │  │  └─ step(1, 4)   // case 1
            │  └─ step(4, 8)   // case 2
            └─ step(8, 11)   // case 1
    "#]],
    );
    check(
        program,
        "reach[1](3)",
        expect![[r#"
        calls that make it false
            ~reach[1](3)
            └─ ~(exists y: num. reach[0](y) & step(y, 3))   // 1 candidate, in vain
               └─ for y = 1
                  ├─ reach[0](1)
                  └─ ~step(1, 3)
    "#]],
    );
}

#[test]
fn a_typing_derivation_may_have_an_infinite_type() {
    let program = definitions(include_str!("../../../../../../examples/types.fo"));
    check(
        program,
        "typed(empty, lam(x, ap(ref(x), ref(x))), t)",
        expect![[r#"
        calls of the example
            for t = fn(t, other())
            typed(empty, lam(x, ap(ref(x), ref(x))), v1)   // case 2
            └─ typed(bind(x, v1, empty), ap(ref(x), ref(x)), other())   // case 3
               └─ typed(bind(x, v1, empty), ref(x), v1)   // case 1
                  └─ lookup(bind(x, v1, empty), x, v1)
            where v1 = fn(v1, other())
            other() and its like stand for trees whose roots the query does not name.
    "#]],
    );
}

#[test]
fn a_forall_with_few_values_gives_a_strategy() {
    let program = definitions(include_str!("../../../../../../examples/heaps.fo"));
    check(
        program,
        "winning[2](c(5, 1))",
        expect![[r#"
        calls that make it true
            winning[2](c(5, 1))
            ├─ move(c(5, 1), c(4, 1))   // case 1
            └─ forall z. move(c(4, 1), z) -> winning[1](z)   // 2 values meet the premise
               ├─ for z = c(2, 1)
               │  ├─ move(c(4, 1), c(2, 1))   // case 2
               │  └─ winning[1](c(2, 1))
               │     ├─ move(c(2, 1), c(1, 1))   // case 1
               │     └─ forall z. move(c(1, 1), z) -> winning[0](z)   // no value meets the premise
               └─ for z = c(3, 1)
                  ├─ move(c(4, 1), c(3, 1))   // case 1
                  └─ winning[1](c(3, 1))
                     ├─ move(c(3, 1), c(1, 1))   // case 2
                     └─ forall z. move(c(1, 1), z) -> winning[0](z)   // no value meets the premise
    "#]],
    );
}

#[test]
fn a_recursion_through_a_cycle_has_its_shallowest_derivation() {
    check(
        GRAPH,
        "path(5, 4)",
        expect![[r#"
        calls that make it true
            path(5, 4)   // case 1
            ├─ path(5, 2)   // case 1
            │  ├─ path(5, 1)   // case 2
            │  │  └─ edge(5, 1)   // case 5
            │  └─ path(1, 2)   // case 2
            │     └─ edge(1, 2)   // case 1
            └─ path(2, 4)   // case 1
               ├─ path(2, 3)   // case 2
               │  └─ edge(2, 3)   // case 2
               └─ path(3, 4)   // case 2
                  └─ edge(3, 4)   // case 4
    "#]],
    );
    check(
        "def whole(x) := whole(x + 1) | whole(x - 1) | x = 0;",
        "whole(2)",
        expect![[r#"
        calls that make it true
            whole(2)   // case 2
            └─ whole(1)   // case 2
               └─ whole(0)   // case 3
    "#]],
    );
    let mixed = "def p(x) := x = 0 | x > 0 & q[1](x); def q[0](x) := p(x - 1); def q[k](x) := p(x) | q[k - 1](x);";
    check(
        mixed,
        "p(1)",
        expect![[r#"
        calls that make it true
            p(1)   // case 2
            └─ q[1](1)   // case 2
               └─ q[0](1)
                  └─ p(0)   // case 1
    "#]],
    );
}

#[test]
fn what_has_no_calls_to_show_says_why() {
    let query = "~path(4, 1) & ~edge(4, _) & (forall x: int. x > 5 -> ~edge(x, 1))";
    check(
        GRAPH,
        query,
        expect![[r#"
        calls that make it true
            ~path(4, 1)   // it has no derivation
            ~edge(4, _)   // it speaks of all values, so its calls cannot be listed
            forall x: int. x > 5 -> ~edge(x, 1)   // over 24 values meet the premise; 3 are shown
            ├─ for x = 6
            │  └─ ~edge(6, 1)
            ├─ for x = 7
            │  └─ ~edge(7, 1)
            └─ for x = 8
               └─ ~edge(8, 1)
    "#]],
    );
    check(
        "def one(x: num) := true;",
        "x = 0 & ~one(f(x)) & ~one(2*f(x))",
        expect![[r#"
        calls of the example
            for x = 0
            ~one(f(0))   // an argument lacks its sort
            ~one(2*f(0))   // an argument is undefined
    "#]],
    );
    check(
        GRAPH,
        "1 < 2 | edge(1, 1)",
        expect![[r#"
        calls that make it true
            No call is needed for this.
    "#]],
    );
    check(
        GRAPH,
        "1 < 2",
        expect![[r#"
        calls
            The query calls no definition.
    "#]],
    );
}

#[test]
fn inner_variables_have_the_values_of_the_example() {
    check(
        GRAPH,
        "(exists x. edge(1, x)) | ~(forall y. edge(3, y) -> y < 2)",
        expect![[r#"
        calls of the example
            for y = 4
            edge(3, 4)   // case 4
    "#]],
    );
    check(
        "def even(n) := exists half: int. n = 2*half;",
        "even(14)",
        expect![[r#"
        calls that make it true
            even(14)   // with half = 7
    "#]],
    );
}

#[test]
fn formulas_are_passed_and_tested_by_their_truth_values() {
    let program = format!("{GRAPH} def either(p, q) := p xor q;");
    let query = "either(edge(1, 2), q) & (if edge(2, 2) then false else let n := 7 mod 4 in edge(n, abs(-4)))";
    check(
        &program,
        query,
        expect![[r#"
        calls of the example
            for ~q
            edge(1, 2)   // case 1
            either(true, false)
            ~edge(2, 2)
            edge(3, 4)   // case 4
    "#]],
    );
}

#[test]
fn a_call_that_is_made_twice_is_opened_once() {
    let program = "def fib(n, r) := n <= 1 & r = n | n > 1 & exists p q. fib(n - 1, p) & fib(n - 2, q) & r = p + q;";
    check(
        program,
        "fib(4, r)",
        expect![[r#"
        calls of the example
            for r = 3
            fib(4, 3)   // case 2
            ├─ fib(3, 2)   // case 2
            │  ├─ fib(2, 1)   // case 2
            │  │  ├─ fib(1, 1)   // case 1
            │  │  └─ fib(0, 0)   // case 1
            │  └─ fib(1, 1)   // case 1
            └─ fib(2, 1)   // as above
    "#]],
    );
}

#[test]
fn values_of_every_kind_read_back() {
    check(
        LISTS,
        "x = x + 0 & arbre(x) & any(-x) & any((1/2, f() - 3))",
        expect![[r#"
        calls of the example
            for x = x + 0 & arbre(x)
            any(-v1)
            any((1/2, f() + -3))
            where v1 = v1 + 0 & arbre(v1)
    "#]],
    );
    let queues = "use queues; def ends(q) := q = [] | exists x r. q = [x, ..r, x] & ends(r);";
    check(
        queues,
        "ends([1, [2], x, 1])",
        expect![[r#"
        calls of the example
            for x = [2]
            ends([1, [2], [2], 1])   // case 2
            └─ ends([[2], [2]])   // case 2
               └─ ends([])   // case 1
    "#]],
    );
}

#[test]
fn a_deep_tree_starts_again_from_the_margin_and_is_cut_with_a_count() {
    with_stack(|| {
        expect![[r#"
            calls that make it true
                count(100)   // case 2
                └─ count(99)   // case 2
                   └─ count(98)   // case 2
                      └─ count(97)   // case 2
                         └─ count(96)   // case 2
                            └─ count(95)   // case 2
                               └─ count(94)   // case 2
                                  └─ count(93)   // case 2
                                     └─ count(92)   // case 2
                                        └─ count(91)   // case 2
                                           └─ count(90)   // case 2
                                              └─ count(89)   // case 2
                                                 └─ count(88)   // continued below
                count(88)   // continued: case 2
                └─ count(87)   // case 2
                   └─ count(86)   // not opened: its recursion goes at most 87 calls deep
                The tree is cut (limit on its size): 1 line is not opened.
        "#]]
        .assert_eq(&traced(LISTS, "count(100)", &patient(), 15).text());
        let wide = (0..30).map(|n| format!("any({n})")).collect::<Vec<_>>().join(" & ");
        assert!(
            traced(LISTS, &wide, &patient(), 10).text().ends_with("any(9)\n    …   // 20 more calls are not shown\n")
        );
    });
}

#[test]
fn long_values_get_names_or_are_shortened() {
    with_stack(|| {
        let list = (0..40).rev().fold("nil".to_owned(), |rest, n| format!("cons({n}, {rest})"));
        let view = checked(LISTS, &format!("length({list}, k)"));
        assert!(view.legend.len() > 2 && view.text().lines().all(|line| line.chars().count() <= 150));

        let doubling = "def twice(n, t) := n = 0 & t = 0 | n > 0 & exists s. t = f(s, s) & twice(n - 1, s);";
        assert!(traced(doubling, "twice(20, t)", &patient(), 200).text().len() < 10_000);

        let queue = (0..30).map(|n| n.to_string()).collect::<Vec<_>>().join(", ");
        let query = format!("any([{queue}]) & any(7^100) & any((2/3)^50)");
        expect![[r#"
            calls that make it true
                any([0, 1, 2, 3, 4, …20 more…, 25, 26, 27, 28, 29])
                any(323447650962…(85 digits))
                any(≈0.000000001568329)
        "#]]
        .assert_eq(&traced("use queues; def any(x) := true;", &query, &patient(), 200).text());
    });
}

#[test]
fn a_limit_is_named() {
    with_stack(|| {
        let cancelled = Limits::default();
        cancelled.cancel.cancel();
        let view = traced(LISTS, "count(3)", &cancelled, 200);
        assert_eq!(view.notes, ["There is no example whose calls could be shown: cancelled."]);
    });
}

#[test]
fn the_graph_has_one_node_for_a_call_that_is_opened_once() {
    let program = "def leaf(x) := true; def inner(x) := leaf(x); def outer(x) := inner(x) & inner(0);";
    with_stack(|| {
        expect![[r#"
        digraph "a \"title\"" {
          label="a \"title\"";
          node [shape=box];
          n0 [label="outer(1)", style=solid];
          n1 [label="inner(1)", style=solid];
          n0 -> n1;
          n2 [label="leaf(1)", style=solid];
          n1 -> n2;
          n3 [label="inner(0)", style=solid];
          n0 -> n3;
          n4 [label="leaf(0)", style=solid];
          n3 -> n4;
          n5 [label="outer(2)", style=solid];
          n6 [label="inner(2)", style=solid];
          n5 -> n6;
          n7 [label="leaf(2)", style=solid];
          n6 -> n7;
          n5 -> n3;
        }
    "#]]
        .assert_eq(&checked(program, "outer(1) & outer(2)").dot("a \"title\""))
    });
}
