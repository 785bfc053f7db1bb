//! Tables of solutions: all of them where they are few, against brute force, and none where they are not.

use std::collections::BTreeSet;

use fastrand::Rng;
use fo_engine::{Answer, Engine, Form, Verdict};

use crate::{patient, read, setting, with_stack};

fn answer(text: &str, form: Form) -> Answer {
    fo_engine::solve_for(&read(text), Engine::Auto, form, &patient())
}

fn rows(answer: &Answer) -> Option<Vec<String>> {
    Some(answer.table.as_ref()?.solutions().map(|solution| solution.to_string()).collect())
}

#[test]
fn finitely_many_solutions_are_counted_under_every_form() {
    let bits =
        "use queues; def bits(l, n) := n = 0 & l = [] | n > 0 & exists h: 0..1, t. l = [h, ..t] & bits(t, n - 1);";
    let step = "def step(n) := n = 0 | 0 < n < 7 & step(n - 2);";
    with_stack(|| {
        for (text, count) in [
            ("var a, b, c: 1..9; solve a + b + c = 15 & a < b < c;", 8),
            ("var i, j: nat; solve 25*i + 10*j = 1000;", 21),
            ("var x, y: int; solve x*y = 12;", 12),
            ("var x, y: int; solve x*x + y*y <= 25;", 81),
            ("var a, b, c: 1..30; solve a*a + b*b = c*c & a < b;", 11),
            ("solve exists i: 1..3000. x = f(i, 0);", 3000),
            ("var x: 1..10001; solve x > 1;", 10_000),
            ("var x: 1..3; solve x > 0;", 3),
            ("solve int(4*x) & 0 < x < 3 & y = x/3;", 11),
            ("solve exists i, j: 1..12. x = f(i, g(j)) & i != j;", 132),
            ("solve (p | q) & (r | ~r);", 6),
            ("const r, g, b; def hue(c) := c in {r, g, b}; var x, y, z: hue; solve x != y & y != z;", 12),
            ("var a, b, c, d, e, f: 1..6; solve distinct(a, b, c, d, e, f);", 720),
            ("var n: 1..100; solve n > 1 & ~exists d: 2..n - 1. n mod d = 0;", 25),
            ("solve exists u: {1, a()}, v: {2, b()}. x = u + v;", 4),
            ("use queues; var q: {[], [1], [1, 2]}; solve exists h, t. q = [h, ..t];", 2),
            (&format!("{bits} solve bits(l, 5);"), 32),
            (&format!("{step} solve step(n) & m in 1..n;"), 12),
            (&format!("{step} var s: step; solve s = 2 | s = 3 | s > 5;"), 2),
        ] {
            for form in [Form::Short, Form::Cases, Form::Both] {
                let answer = answer(text, form);
                assert_eq!(
                    (rows(&answer).map(|rows| rows.len()), answer.reason),
                    (Some(count), None),
                    "{text} {form:?}"
                );
            }
        }
    });
}

#[test]
fn there_is_no_table_of_endless_or_very_many_solutions() {
    with_stack(|| {
        for text in [
            "solve (x = 1 | x = 2) & y = y;",
            "solve x = 1 | x = 2 | x > 3;",
            "solve x = f(y) & (z = 1 | z = 2);",
            "solve x*x + y*y < 1;",
            "var n: nat; solve n mod 2 = 0;",
            "var x: 1..10002; solve x > 1;",
            "var a, b, c, d, e, f, g, h: 1..8; solve distinct(a, b, c, d, e, f, g, h);",
            "use queues; solve [1, ..q] = [..q, 1];",
            "def even(n) := n = 0 | even(n - 2); var e: even; solve e > 2;",
        ] {
            let answer = answer(text, Form::Short);
            assert_eq!((answer.verdict, answer.table, answer.reason), (Verdict::Contingent, None, None), "{text}");
        }
    });
}

#[test]
fn a_sole_solution_is_written_as_its_values() {
    with_stack(|| {
        let answer = answer("var a, b: 1..9; solve a + b = 18 & (p <-> a > b);", Form::Short);
        assert_eq!(rows(&answer).unwrap(), ["a = 9 & b = 9 & ~p"]);
        assert_eq!(answer.short.unwrap().to_string(), "a = 9 & b = 9 & ~p");
    });
}

/// A number in halves, or `None` for the constant `a`.
type Value = Option<i64>;
type Test = Box<dyn Fn(&[Value]) -> bool>;

fn sorts() -> [(&'static str, Vec<Value>); 6] {
    let wholes = |low: i64, high: i64| (low..=high).map(|it| Some(2 * it)).collect();
    [
        ("1..3", wholes(1, 3)),
        ("0..6", wholes(0, 6)),
        ("-2..2", wholes(-2, 2)),
        ("{0, 2, 5}", vec![Some(0), Some(4), Some(10)]),
        ("{1/2, 1, 2}", vec![Some(1), Some(2), Some(4)]),
        ("{1, 2, a}", vec![Some(2), Some(4), None]),
    ]
}

/// A formula about `v0`, `v1`, … with its meaning. A comparison of what is no number is false.
fn constraint(rng: &mut Rng, variables: usize, depth: usize) -> (String, Test) {
    let [x, y, z] = [(); 3].map(|()| rng.usize(..variables));
    let k = rng.i64(0..6);
    let numeric = |test: fn(i64, i64, i64, i64) -> bool| -> Test {
        Box::new(move |at| matches!((at[x], at[y], at[z]), (Some(x), Some(y), Some(z)) if test(x, y, z, 2 * k)))
    };
    let kind = rng.usize(..if depth == 0 { 7 } else { 10 });
    if kind >= 7 {
        let [(left, holds), (right, also)] = [(); 2].map(|()| constraint(rng, variables, depth - 1));
        return match kind {
            7 => (format!("({left} | {right})"), Box::new(move |at| holds(at) || also(at))),
            8 => (format!("({left} -> {right})"), Box::new(move |at| !holds(at) || also(at))),
            _ => (format!("({left} <-> {right})"), Box::new(move |at| holds(at) == also(at))),
        };
    }
    match kind {
        0 => (format!("v{x} != v{y}"), Box::new(move |at| at[x] != at[y])),
        1 => (format!("f(v{x}, {k}) != f(v{y}, v{z})"), Box::new(move |at| (at[x], Some(2 * k)) != (at[y], at[z]))),
        2 => (format!("v{x} + 2*v{y} <= v{z} + {k}"), numeric(|x, y, z, k| x + 2 * y <= z + k)),
        3 => (format!("v{x} - v{y} < v{z} + {k}"), numeric(|x, y, z, k| x - y < z + k)),
        4 => (format!("1*v{x} + 1*v{y} + 1*v{z} = {k}"), numeric(|x, y, z, k| x + y + z == k)),
        5 => (format!("v{x}*v{y} >= v{z}"), numeric(|x, y, z, _| x * y >= 2 * z)),
        _ => (format!("int((v{x} + v{y} + v{z})/2)"), numeric(|x, y, z, _| (x + y + z) % 4 == 0)),
    }
}

fn written(value: Value) -> String {
    match value {
        None => "a()".to_owned(),
        Some(halves) if halves % 2 == 0 => (halves / 2).to_string(),
        Some(halves) => format!("{halves}/2"),
    }
}

/// A puzzle, and its solutions by brute force. The sorts are declared or stated, and `v0` may be hidden.
fn puzzle(rng: &mut Rng) -> (String, BTreeSet<BTreeSet<String>>) {
    let variables = rng.usize(2..=4);
    let chosen: Vec<_> = (0..variables).map(|_| sorts()[rng.usize(..6)].clone()).collect();
    let (mut parts, tests): (Vec<String>, Vec<Test>) =
        (0..rng.usize(1..4)).map(|_| constraint(rng, variables, 1)).unzip();
    let (mut header, hidden) = ("const a; ".to_owned(), usize::from(rng.usize(..4) == 0));
    for (at, (sort, _)) in chosen.iter().enumerate() {
        if at >= hidden && rng.bool() {
            header += &format!("var v{at}: {sort}; ");
            parts.push(format!("v{at} = v{at}"));
        } else {
            parts.push(format!("v{at} in {sort}"));
        }
    }
    let extend = |points: Vec<Vec<Value>>, (_, values): &(&str, Vec<Value>)| {
        points.iter().flat_map(|point| values.iter().map(|value| [point, &[*value][..]].concat())).collect()
    };
    let points = chosen.iter().fold(vec![Vec::new()], extend);
    let row = |point: &Vec<Value>| (hidden..variables).map(|at| format!("v{at} = {}", written(point[at]))).collect();
    let solutions = points.iter().filter(|point| tests.iter().all(|test| test(point))).map(row).collect();
    (format!("{header}solve {}{};", "exists v0. ".repeat(hidden), parts.join(" & ")), solutions)
}

#[test]
fn the_tables_of_random_puzzles_agree_with_brute_force() {
    with_stack(|| {
        let first = setting("FO_SEED", 0);
        for seed in first..first + setting("FO_CASES", 150) {
            let (text, expected) = puzzle(&mut Rng::with_seed(seed));
            let answer = answer(&text, Form::Short);
            let rows = rows(&answer).unwrap_or_default();
            let found: BTreeSet<BTreeSet<String>> =
                rows.iter().map(|row| row.split(" & ").map(str::to_owned).collect()).collect();
            assert_eq!((rows.len(), found), (expected.len(), expected), "{text}");
        }
    });
}
