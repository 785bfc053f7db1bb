//! The exact text of answers.

use fo_engine::{Engine, Note, Verdict};

use crate::{read, solve, with_stack};

pub fn check(prelude: &str, cases: &[(&str, &str)]) {
    with_stack(|| {
        let mut wrong = Vec::new();
        for (formula, expected) in cases {
            for engine in [Engine::Search, Engine::Rules] {
                let answer = solve(&read(&format!("{prelude} solve {formula};")), engine);
                let solved = answer.solved.map_or(format!("{:?}", answer.verdict), |solved| solved.to_string());
                wrong.extend((solved != *expected).then(|| format!("{engine:?}: {formula} gave {solved}")));
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    });
}

#[test]
fn solved_forms_read_as_a_person_would_write_them() {
    check(
        "",
        &[
            ("exists z. x < z & y < z & z < 1", "x < 1 & y < 1"),
            ("exists z. z = f(z) & x = g(z, 1/2 + 1/2)", "exists z. x = g(z, 1) & z = f(z)"),
            ("3*x = 1", "x = 1/3"),
            ("y = f(x + 1) & arbre(x)", "y = f(x + 1) & arbre(x)"),
            ("y = f(y) <-> x = 0", "y != f(y) & x != 0 | y = f(y) & x = 0"),
            ("4*x + 6*y = 1", "4*x = 1 - 6*y"),
            ("y != f(g(y, x)) | x = g(x, x)", "y != f(g(y, x)) | x = g(x, x)"),
            ("0 < x <= 1 | 1 < x < 2", "0 < x < 2"),
            ("x > 3 | x < 0 | 1 < x < 2", "x < 0 | 1 < x < 2 | x > 3"),
            ("x < 1 | x > 1", "num(x) & x != 1"),
            ("x != 1", "x != 1"),
            ("x != g(y, f(z))", "x != g(y, f(z))"),
            ("exists head tail. x = cons(head, tail) & head > 0", "exists head tail. x = cons(head, tail) & head > 0"),
            ("exists i: num. x = g(i, i + 1)", "exists i: num. x = g(i, i + 1)"),
            ("x = y + 1 & num(y)", "x = y + 1 & num(y)"),
            ("g(f(x), y) = g(y, f(2))", "x = 2 & y = f(2)"),
            ("x = -x & arbre(x)", "x = -x & arbre(x)"),
            ("exists! p: prop. p | q", "~q"),
            ("let t := f(x) in y = g(t, t)", "y = g(f(x), f(x))"),
        ],
    );
}

#[test]
fn definitions_take_sorts_formulas_and_sums() {
    let prelude = "def both(p: prop, x: num) := p & x > 0; def is_sum(x) := exists u v. x = u + v & arbre(x);
        def steps[0](x) := x = 0; def steps[k](x) := steps[k - 1](x - k);";
    check(
        prelude,
        &[
            ("both(y < 1, y)", "0 < y < 1"),
            ("both(true, f(y))", "false"),
            ("is_sum(y + 1)", "arbre(y)"),
            ("steps[4](x)", "x = 10"),
        ],
    );
}

#[test]
fn many_disequations_stay_one_case() {
    let either =
        solve(&read("solve (p | q) & x != g(y, y) & y != g(z, z) & z != g(u, f(u)) & u != g(x, f(x));"), Engine::Auto);
    assert_eq!(either.solved.unwrap().to_string().matches('|').count(), 1);
    let literals = (0..12).map(|at| format!("x{at} != g(y{at}, f(z))")).collect::<Vec<_>>();
    let solved = solve(&read(&format!("solve {};", literals.join(" & "))), Engine::Auto).solved.unwrap();
    assert_eq!(solved.to_string(), literals.join(" & "));
}

#[test]
fn queues_read_flat() {
    check(
        "use queues;",
        &[
            ("exists m. x = [1, ..m, 3] & m = [2]", "x = [1, 2, 3]"),
            ("x = [] | exists u y. x = [u, ..y]", "queue(x)"),
            ("[1, ..x] = [..x, 1]", "[1, ..x] = [..x, 1]"),
            ("~num(x)", "~num(x)"),
            ("exists i. x = [i] & (0 < i < 1 | i = 1 | 1 < i < 2)", "exists i. x = [i] & 0 < i < 2"),
            ("[u, ..x] = [..y, 1] & [2, y, ..y] = [..x, f(x)]", "false"),
            ("~num(x) & x != y", "~num(x) & x != y"),
            ("exists u. [u, ..x] != [..x, u] & queue(x)", "queue(x) & x != []"),
        ],
    );
}

#[test]
fn examples_are_small_and_may_be_infinite() {
    let example = |formula: &str| solve(&read(&format!("solve {formula};")), Engine::Auto).example.unwrap().to_string();
    assert_eq!(example("0 < x < 1"), "x = 1/2");
    assert_eq!(example("exists t. t = f(t) & x = g(t, 0)"), "x = g(t, 0) & t = f(t)");
    assert_eq!(example("~finite(x)"), "x = other(x)");
}

#[test]
fn values_reach_the_variables_that_are_quantified_in_effect() {
    let counterexample = |formula: &str| {
        let answer = solve(&read(&format!("solve {formula};")), Engine::Auto);
        answer.counterexample.map_or("none".to_owned(), |values| values.to_string())
    };
    assert_eq!(counterexample("~exists x: num. 0 < x < 1"), "x = 1/2");
    assert_eq!(counterexample("y = 2 -> forall x: num. x > y -> x > 3"), "y = 2 & x = 3");
    assert_eq!(counterexample("(forall u: num. u = u) & (forall v: num. v != 7)"), "v = 7");
    assert_eq!(counterexample("(forall u: num. u = u) & (forall u: num. u != 7)"), "u = 7");
    assert_eq!(counterexample("exists y: num. forall x: num. x < y"), "none");
    assert_eq!(counterexample("x != 1 | forall x. x = f(x)"), "x = 1");
}

#[test]
fn nothing_refutes_a_query_over_an_empty_sort() {
    for engine in [Engine::Search, Engine::Rules] {
        for text in ["var x: 3..1; assert x = 5;", "use queues; def none(x) := false; var x: none; assert x = [];"] {
            let answer = solve(&read(text), engine);
            assert_eq!((answer.verdict, answer.note), (Verdict::True, Some(Note::EmptySort)), "{text}");
        }
    }
}

#[test]
fn an_infinite_tree_has_no_more_names_than_it_needs() {
    check(
        "",
        &[
            ("exists s. s = f(f(s)) & t = f(s)", "t = f(t)"),
            ("t = g(1, g(2, g(1, g(2, t))))", "t = g(1, g(2, t))"),
            ("t = g(y, g(z, t))", "t = g(y, g(z, t))"),
        ],
    );
}
