//! Programs as users of other tools type them. Taking the first fix until the file is clean must end in what they meant.

use expect_test::expect;
use fo_analyzer::{Diagnostic, analyse_text};
use fo_editor::quick_fixes;
use fo_engine::{Engine, Form, Verdict};
use fo_parser::Edit;

use crate::{deep, patient};

fn mended(typed: &str) -> String {
    let mut text = typed.to_owned();
    for _ in 0..40 {
        let file = analyse_text(&text);
        if file.diagnostics().is_empty() {
            return text;
        }
        let own_fix = |it: &Diagnostic| quick_fixes(&file, it.range).into_iter().find(|(mends, _)| *mends == Some(it));
        let Some((_, fix)) = file.diagnostics().iter().find_map(own_fix) else {
            panic!("{typed}\nhas no fix at\n{text}\n{:#?}", file.diagnostics())
        };
        text = Edit::apply(&text, &fix.edits);
    }
    panic!("{typed}\nis never clean:\n{text}")
}

/// Checks that each query of the mended text is equivalent to its formula in `meant`.
#[track_caller]
fn check(typed: &str, meant: &[&str]) {
    let text = mended(typed);
    let file = analyse_text(&text);
    assert_eq!(file.queries().count(), meant.len(), "{text}");
    for (query, meant) in file.queries().zip(meant) {
        let body = query.syntax().ast().body().unwrap();
        let claim = analyse_text(&format!("{text}\nassert ({}) <-> ({meant});", body.node()));
        let claim = claim.queries().last().unwrap().query().unwrap_or_else(|| panic!("{meant}")).clone();
        let answer = deep(|| fo_engine::solve_for(&claim, Engine::Auto, Form::Short, &patient()));
        assert!(
            matches!(answer.verdict, Verdict::True),
            "{text}\n`{}` is not `{meant}`: {:?}",
            body.node(),
            answer.verdict
        );
    }
}

const FAMILY: &str = "% A family. We use it to solve small puzzles; nothing more.

parent(tom, bob).   % the eldest
parent(tom, liz).
female(liz).
female('Ann').
parent(bob, 'Ann').

grandparent(G, C) :- parent(G, P), parent(P, C).
childless(X) :- parent(_, X), \\+ parent(X, Child).

% Who?
?- grandparent(tom, Who).
solve childless(x);
?- parent(tom, _Child), female(_Child).
";

#[test]
fn a_run_of_clauses_is_converted_as_a_whole() {
    expect![[r#"
        // A family. We use it to solve small puzzles; nothing more.

        use std;
        const tom, bob, liz;

        // the eldest
        def parent(X, Y) :=
            X = tom & Y = bob
          | X = tom & Y = liz
          | X = bob & Y = Ann();
        def female(X) :=
            X = liz
          | X = Ann();

        def grandparent(G, C) := exists P. parent(G, P) & parent(P, C);
        def childless(X) := parent(_, X) & ~(exists Child. parent(X, Child));

        // Who?
        solve grandparent(tom, Who);
        solve childless(x);
        solve exists _Child. parent(tom, _Child) & female(_Child);
    "#]]
    .assert_eq(&mended(FAMILY));
    check(FAMILY, &["Who = Ann()", "x = liz | x = Ann()", "true"]);
    check(&FAMILY.replace('\n', "\r\n"), &["Who = Ann()", "x = liz | x = Ann()", "true"]);
}

#[test]
fn prolog_control_keeps_its_meaning() {
    check("p(X) :- X = 1 ; X = 2.\nsolve p(X);", &["X = 1 | X = 2"]);
    check("def p(X) :- X = 1 ; X = 2.\nsolve p(X);", &["X = 1 | X = 2"]);
    check("p(1).\nsolve p(X);\np(2).", &["X = 1 | X = 2"]);
    check("p(X, Y) :- X = 1, Y = 2 ; X = 3, (Y = 4 ; Y = 5).\n?- p(3, Y).", &["Y = 4 | Y = 5"]);
    check("same(X, X).\nswap(Y, X, pair(X, Y)).\n?- same(A, 1), swap(A, 2, P).", &["A = 1 & P = pair(2, 1)"]);
    check("f(X, Y) :- Y = 1, X = 0.\nf(Y, X) :- Y = 2, X = 3.\n?- f(A, B).", &["A = 0 & B = 1 | A = 2 & B = 3"]);
    check("sign(X, S) :- ( X > 0 -> S = 1 ; X < 0 -> S = -1 ; S = 0 ).\n?- sign(-5, S).", &["S = -1"]);
    check("leaf(T) :- T \\= node(L, R).\n?- leaf(node(1, 2)).\n?- leaf(tip).", &["false", "true"]);
    check("n(1). n(2).\n?- forall(n(X), X > 0).\n?- not(n(3)), \\+ n(X).", &["true", "false"]);
    check("rain.\nwet :- rain.\n:- dynamic snow/0.\n?- wet.", &["true"]);
}

#[test]
fn prolog_arithmetic_is_on_numbers() {
    let factorial = "fact(0, 1).\nfact(N, F) :- N > 0, M is N - 1, fact(M, G), F is N * G.\n";
    check(&format!("{factorial}?- fact(5, F)."), &["F = 120"]);
    check("next(X, Y) :- Y is X + 1.\n?- next(a, Y).\n?- next(X, 3).", &["false", "X = 2"]);
    check("even(X) :- X mod 2 =:= 0.\nodd(X) :- X mod 2 =\\= 0.\n?- even(4), odd(-3).\n?- odd(a).", &["true", "false"]);
    check("?- A is -7 // 2, B is 7 mod -2, C is -7 rem 2, D is 7 div -2.", &["A = -3 & B = -1 & C = -1 & D = -4"]);
    check("?- X is 2 - (3 - 4) * -2 ** 2, Y is max(X, abs(-9)).", &["X = 6 & Y = 9"]);
    check(
        "three(3).\n?- three(1 + 2).\n?- K - V = 1 - 2.\n?- between(1, 3, X), X =< 2.",
        &["false", "K = 1 & V = 2", "X in {1, 2}"],
    );
}

#[test]
fn prolog_lists_are_trees() {
    let length = "len([], 0).\nlen([_|T], N) :- len(T, M), N is M + 1.\n";
    check(&format!("{length}solve len([1, 2, 3], N);"), &["N = 3"]);
    check(&format!("use queues;\n{length}solve len([1, 2, 3], N);"), &["N = 3"]);
    check("solve L = [1|L];", &["L = cons(1, L)"]);
    check("solve A = [1];\nsolve [1, 2] = [H|T];", &["A = cons(1, nil)", "H = 1 & T = cons(2, nil)"]);
    check(
        "rev(L, R) :- rev(L, [], R).\nrev([], A, A).\nrev([H|T], A, R) :- rev(T, [H|A], R).\n?- rev([1, 2], [X, Y]).",
        &["X = 2 & Y = 1"],
    );
    check(
        "?- reverse([1, 2], L), length(L, N), permutation(L, [1, X]), member(X, L).",
        &["L = cons(2, cons(1, nil)) & N = 2 & X = 2"],
    );
}

#[test]
fn prolog_names_that_mean_something_here_are_changed() {
    check("tree(in).\ntree(tree(X)) :- tree(X).\n?- tree(tree(in)).\n?- tree(1).", &["true", "false"]);
    check("solve(X) :- X = max(1, _).\n?- solve(max(1, 2)).\n?- solve(2).", &["true", "false"]);
    check("likes(likes, 'New York').\n?- likes(likes, 'New-York').", &["false"]);
}

#[test]
fn prolog_operators_within_a_query() {
    check("solve X is 1 + 2, \\+ X =:= 4, X =\\= 5.", &["X = 3"]);
    check("solve X = 1 ; X = 2 ; X = 3.", &["X in 1..3"]);
    check("% A title.\nsolve x > 0 % positive\n  & x < 1; % and small", &["0 < x < 1"]);
}

#[test]
fn python_expressions_keep_their_meaning() {
    check("solve y == 7 // 2;", &["y = 3"]);
    check("y == 7 // 2", &["y = 3"]);
    check("solve (y // 2) == 3 and y % 2 == 1\nsolve y == 7 // 2\n  and z == 1_000;", &["y = 7", "y = 3 & z = 1000"]);
    check("# Squares; we solve for x.\nsolve x**2 == 9 and x > 0  # the root\n", &["x = 3"]);
    check("solve y == 1 if 2 > 3 else 2 if 3 > 4 else 5 and z == 0;", &["y = 5 & z = 0"]);
    check("solve y == (1 if 2 > 1 else 2) + 1;", &["y = 2"]);
    check("solve x > 0 if p else x < 0;", &["p & x > 0 | ~p & x < 0"]);
    check("solve x in range(5) and x not in [0, 2, 4] and x is not 3;", &["x = 1"]);
    check("solve x in range(1, 10, 3) and x ∉ {4};", &["x in {1, 7}"]);
    check(
        "solve all(x > i for i in range(1, 4));\nsolve any(x == 2*i for i in range(4) if i > 2);",
        &["x > 3", "x = 6"],
    );
    check("solve all(x % i is 0 for i in range(2, 4)) and x in range(1, 9)", &["x = 6"]);
    check("var x: float;\nsolve float(x) / 2 == 1.5 and p == True;", &["x = 3 & p"]);
}

#[test]
fn python_functions_become_definitions() {
    check("def positive(x): return x > 0\nsolve positive(y);", &["y > 0"]);
    check("def double(x):\n    return 2 * x\n\nsolve double(y) == 6", &["y = 3"]);
    check("def fact(n):\n    return 1 if n == 0 else n * fact(n - 1)\nsolve fact(4) == y;", &["y = 24"]);
    check("def larger(a, b): return a if a > b else b\nsolve larger(2, 3) == y", &["y = 3"]);
    check("def gcd(a, b): return a if b == 0 else gcd(b, a % b)\nsolve gcd(12, 18) == y", &["y = 6"]);
    let leap = "def leap(year: int) -> bool:
    \"\"\"The Gregorian rule.\"\"\"
    if year % 400 == 0:  # every fourth century
        return True
    elif year % 100 == 0:
        return False
    else:
        rest = year % 4
        return rest == 0
solve leap(2000) and leap(2024) and not leap(1900) and not leap(2023);";
    check(leap, &["true"]);
    let step = "def step(n):\n    if n % 2 == 0:\n        return n // 2\n    return 3*n + 1\nsolve step(step(5)) == y;";
    check(step, &["y = 8"]);
}

#[test]
fn near_misses_end_in_a_working_query() {
    check("vars x: num;\nminimise x where x >= 1 XOR x > 5;", &["1 <= x <= 5"]);
    check("solve (x -> r) = (y -> s);", &["x = y & r = s"]);
    check("def warm(c) := c = red | c = orange;\ndef cold(c) := c = blue;\nsolve warm(blue) | cold(c);", &["c = blue"]);
    check("def up(x, y) := y = x + 1;\ndef two(x, z) := up(x, y) & up(y, z);\nsolve two(1, z);", &["z = 3"]);
    check("const a, b;\nsolve a - a != X - Y & X = b;", &["X = b"]);
    check("solve z = f(x + 1);\nsolve x = g(1);", &["num(x) & z = f(x + 1)", "x = g(1)"]);
}
