//! Small domains and long lists of definitions, against brute force.

use fastrand::Rng;
use fo_core::{Formula, Rational};
use fo_engine::{Engine, Verdict};

use crate::evaluate::{Value, Values, holds, values_of};
use crate::properties::check_answer;
use crate::{read, setting, solve, with_stack};

const VARIABLES: [&str; 4] = ["w", "x", "y", "z"];
const VALUES: [&str; 8] = ["0", "1", "2", "3", "1/2", "a()", "f(a())", "f(1)"];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn for_each_seed(count: u64, check: impl Fn(&mut Rng) + Send) {
    let first = setting("FO_SEED", 0);
    with_stack(move || (first..first + setting("FO_CASES", count)).for_each(|seed| check(&mut Rng::with_seed(seed))));
}

fn constraint(rng: &mut Rng) -> String {
    let [u, v, t] = [(); 3].map(|()| pick(rng, &VARIABLES));
    match rng.u32(..12) {
        0 => format!("{u} != {}", pick(rng, &VALUES)),
        1 => format!("{u} <= {v}"),
        2 => format!("{u} != {v} + 1"),
        3 => format!("{u} != f({v})"),
        4 => format!("{u} + {v} != 2*{t}"),
        5 => format!("~({u}*{v} > {t})"),
        6 => format!("({u} = {v} + 1 | {v} = {t})"),
        7 => format!("({} | {})", constraint(rng), constraint(rng)),
        _ => format!("{u} != {v}"),
    }
}

/// A conjunction that gives each variable some of the values, with constraints between them.
fn puzzle(rng: &mut Rng) -> String {
    let values = &VALUES[..rng.usize(3..=VALUES.len())];
    let mut domain = |var| {
        let cases: Vec<String> = (0..rng.usize(1..=6)).map(|_| format!("{var} = {}", pick(rng, values))).collect();
        format!("({})", cases.join(" | "))
    };
    let mut parts = VARIABLES.map(&mut domain).to_vec();
    parts.extend((0..rng.usize(1..=4)).map(|_| constraint(rng)));
    if rng.u32(..4) == 0 {
        parts.push("w != x & w != y & w != z & x != y & x != z & y != z".to_owned());
    }
    parts.join(" & ")
}

fn points() -> Vec<Values> {
    let value = |text| values_of(&read(&format!("solve x = {text};")).formula).unwrap()["x"].clone();
    let values = VALUES.map(value);
    let point = |code: usize| {
        let value = |at: usize| values[code / values.len().pow(at as u32) % values.len()].clone();
        VARIABLES.iter().enumerate().map(|(at, name)| ((*name).into(), value(at))).collect()
    };
    (0..values.len().pow(4)).map(point).collect()
}

fn cases(solved: &Formula) -> &[Formula] {
    match solved {
        Formula::Bool(false) => &[],
        Formula::Or(cases) => cases,
        only => std::slice::from_ref(only),
    }
}

#[test]
fn a_puzzle_has_the_solutions_that_brute_force_finds() {
    let points = points();
    for_each_seed(120, |rng| {
        let text = format!("solve {};", puzzle(rng));
        let query = read(&text);
        let solved = solve(&query, Engine::Auto).solved.unwrap_or_else(|| panic!("{text}"));
        for point in &points {
            assert_eq!(holds(&solved, point), holds(&query.formula, point), "{text} at {point:?}");
        }
    });
}

#[test]
fn a_puzzle_keeps_its_meaning_under_quantifiers_and_beside_free_variables() {
    for_each_seed(40, |rng| {
        let puzzle = puzzle(rng).replace('*', " - ");
        let text = match rng.u32(..4) {
            0 => format!("solve {puzzle} & (v < x | v = f(y) | p);"),
            1 => format!("solve exists w x. {puzzle};"),
            2 => format!("solve forall w x y z. {puzzle} -> v != x & ~(v < y);"),
            _ => format!("solve v = a() | exists w x y. {puzzle} & v = g(x, y);"),
        };
        println!("{text}");
        let query = read(&text);
        check_answer(&query, &solve(&query, Engine::Auto));
    });
}

fn queens(size: usize) -> String {
    let rows: Vec<String> = (1..=size).map(|row| format!("q = {row}")).collect();
    let mut parts: Vec<String> = (0..size).map(|at| format!("row(q{at})")).collect();
    for (i, j) in (0..size).flat_map(|j| (0..j).map(move |i| (i, j))) {
        parts.push(format!("q{i} != q{j} & q{i} - q{j} != {0} & q{j} - q{i} != {0}", j - i));
    }
    format!("def row(q) := {}; solve {};", rows.join(" | "), parts.join(" & "))
}

#[test]
fn queens_have_their_known_numbers_of_solutions() {
    with_stack(|| {
        for (size, count) in [(3, 0), (4, 2), (6, 4), (8, 92)] {
            assert_eq!(cases(&solve(&read(&queens(size)), Engine::Auto).solved.unwrap()).len(), count);
        }
    });
}

/// Names for sums and for formulas, each made of earlier ones, as in an imported script.
fn definitions(rng: &mut Rng, count: usize) -> Vec<String> {
    let mut parts = Vec::new();
    for at in 2..count {
        let [i, j, k] = [(); 3].map(|()| rng.usize(..at));
        parts.push(format!("n{at} = n{i} {} n{j} + {}", pick(rng, &["+", "-"]), rng.i32(0..3)));
        let meanings = [format!("p{i} & ~p{j}"), format!("p{i} | n{j} < n{k}"), format!("(p{i} <-> n{j} = n{k})")];
        parts.push(format!("(p{at} <-> {})", meanings[rng.usize(..3)]));
    }
    parts
}

#[test]
fn a_long_list_of_definitions_is_solved_with_a_value_for_each_name() {
    const COUNT: usize = 30;
    for_each_seed(40, |rng| {
        let mut parts = definitions(rng, COUNT);
        parts.push("(n0 = 0 | n0 = 1) & (n1 = 0 | n1 = 1)".to_owned());
        parts.extend((0..3).map(|_| format!("{}p{}", pick(rng, &["", "~"]), rng.usize(..COUNT))));
        let names = |letter| (0..COUNT).map(|at| format!("{letter}{at}")).collect::<Vec<_>>().join(", ");
        let text = format!("solve exists {}: num, {}: prop. {};", names('n'), names('p'), parts.join(" & "));
        let query = read(&text);
        let Formula::Quantified(_, _, body) = &query.formula else { unreachable!() };
        let answer = solve(&query, Engine::Auto);
        assert_eq!(answer.verdict == Verdict::True, (0..16).any(|start| extends(body, start, COUNT)), "{text}");
        assert!(answer.example.iter().all(|example| holds(body, &values_of(example.formula()).unwrap())), "{text}");
    });
}

/// Whether the body holds once its definitions have given every name a value from the first four.
fn extends(body: &Formula, start: i64, count: usize) -> bool {
    let Formula::And(parts) = body else { unreachable!() };
    let mut values = Values::new();
    for at in 0..2 {
        values.insert(format!("n{at}").into(), Value::Number(Rational::from(start >> at & 1)));
        values.insert(format!("p{at}").into(), Value::Bool(start >> (at + 2) & 1 == 1));
    }
    for (at, pair) in (2..count).zip(parts.chunks(2)) {
        let [Formula::Compare(_, sum), Formula::Iff(_, meaning)] = pair else { unreachable!() };
        values.insert(format!("n{at}").into(), crate::evaluate::term(&sum[0].1, &values).unwrap());
        values.insert(format!("p{at}").into(), Value::Bool(holds(meaning, &values)));
    }
    holds(body, &values)
}
