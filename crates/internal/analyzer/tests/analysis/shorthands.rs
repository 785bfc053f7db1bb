//! Shorthands mean what the manual says, print back, and do not grow.

use fo_analyzer::{Severity, analyse_text};
use fo_core::{Direction, Query, Sort};
use fo_engine::{Limits, Verdict};
use proptest::prelude::*;

use crate::seeded;

const PRELUDE: &str = "use std; const a;";

fn query(text: &str) -> Query {
    let file = analyse_text(&format!("{PRELUDE} {text}"));
    assert!(file.diagnostics().iter().all(|it| it.severity() == Severity::Warning), "{text}\n{:?}", file.diagnostics());
    Query::clone(file.queries().next().and_then(|item| item.query()).unwrap())
}

fn printed(formula: &str) -> String {
    analyse_text(PRELUDE).printer().formula(&query(&format!("solve {formula};")).formula)
}

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Number(i64),
    Tree(String),
}

/// Its text, and its value if it is defined.
type Term = (String, Option<Value>);

/// Its text, and whether it holds.
type Formula = (String, bool);

fn number((_, value): &Term) -> Option<i64> {
    if let Some(Value::Number(number)) = value { Some(*number) } else { None }
}

fn equal(left: &Term, right: &Term) -> bool {
    left.1.is_some() && left.1 == right.1
}

fn below(left: &Term, right: &Term) -> bool {
    number(left).zip(number(right)).is_some_and(|(left, right)| left < right)
}

fn atom(terms: impl Strategy<Value = Term> + Clone) -> impl Strategy<Value = Formula> {
    (0..9, terms.clone(), terms.clone(), terms).prop_map(|(form, r, s, t)| {
        let (x, y, z) = (&r.0, &s.0, &t.0);
        match form {
            0 => (format!("{x} = {y}"), equal(&r, &s)),
            1 => (format!("{x} != {y}"), !equal(&r, &s)),
            2 => (format!("{x} < {y} < {z}"), below(&r, &s) && below(&s, &t)),
            3 => (format!("{x} != {y} != {z}"), !equal(&r, &s) && !equal(&s, &t)),
            4 => (format!("({x} in {{{y}, {z}}})"), equal(&r, &s) || equal(&r, &t)),
            5 => (format!("distinct({x}, {y}, {z})"), !equal(&r, &s) && !equal(&r, &t) && !equal(&s, &t)),
            6 => (format!("(let n := {x} in n != {y} xor {z} < n)"), equal(&r, &s) == below(&t, &r)),
            7 => (format!("(let n := {x} in let m := max(n, {y}) in ~num(m))"), number(&r).and(number(&s)).is_none()),
            _ => (format!("({x}, {y}) != (_, {z})"), r.1.is_none() || !equal(&s, &t)),
        }
    })
}

/// Closed terms, many of them undefined.
fn term() -> impl Strategy<Value = Term> + Clone {
    let numbers = (0..3i64).prop_map(|number| (number.to_string(), Some(Value::Number(number))));
    let leaf = prop_oneof![4 => numbers, 1 => Just(("a".to_owned(), Some(Value::Tree("a".into()))))];
    leaf.prop_recursive(3, 8, 2, |inner| {
        (0..6, inner.clone(), inner.clone(), atom(inner)).prop_map(|(form, s, t, (condition, holds))| {
            let (x, y, both) = (&s.0, &t.0, number(&s).zip(number(&t)));
            match form {
                0 => (format!("abs({x} - 1)"), number(&s).map(|it| Value::Number((it - 1).abs()))),
                1 => (format!("min({x}, {y})"), both.map(|(s, t)| Value::Number(s.min(t)))),
                2 => (format!("max({x}, {y})"), both.map(|(s, t)| Value::Number(s.max(t)))),
                3 => (format!("({x})^0"), number(&s).map(|_| Value::Number(1))),
                4 => (format!("({x}, {y})"), s.1.as_ref().zip(t.1.as_ref()).map(|it| Value::Tree(format!("{it:?}")))),
                _ => (format!("(if {condition} then {x} else {y})"), if holds { s.1 } else { t.1 }),
            }
        })
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_shorthand_has_the_value_that_the_manual_gives_and_keeps_it_in_print((text, holds) in atom(term())) {
        let limits = Limits { time: std::time::Duration::from_secs(300), ..Limits::default() };
        let bare = analyse_text("const a;").printer().formula(&query(&format!("solve {text};")).formula);
        for text in [printed(&text), bare, text] {
            let verdict = fo_engine::decide(&query(&format!("solve {text};")), &limits);
            prop_assert_eq!(verdict, if holds { Verdict::True } else { Verdict::False }, "{}", text);
        }
    }
}

#[test]
fn the_printer_writes_what_was_read() {
    let formulas = [
        "abs(x - min(y, 1)) != max(_, 2)",
        "y = (if abs(x) < 1 then abs(x) else a) & (if p then q else r)",
        "(x, (2*y mod 3)*z) = f(-7 div 2, floor(x), 2*(n mod 3))",
        "exists k: int, x: num. k < x & int(x)",
        "forall j, k: int. j = k",
        "exists k: num. int(k)",
    ];
    for formula in formulas {
        assert_eq!(printed(formula), formula);
    }
    let own = analyse_text("def int(x) := x = 1;").printer();
    assert_eq!(own.formula(&query("solve int(x + 1);").formula), "(x + 1) mod 1 = 0");
}

#[test]
fn a_nest_grows_no_faster_than_its_text() {
    let nests = [
        "abs(# - 1)",
        "(if # < 1 then 0 else x)",
        "(if x != # != 1 then 0 else x)",
        "(if distinct(#, 1, x) then 0 else x)",
        "(if # in {1, 2, 3} then 0 else x)",
        "(if (let n := # in n < n + 1) then 0 else abs(x))",
        "(#)^3",
    ];
    for nest in nests {
        let size = |depth| {
            let term = (0..depth).fold("x".to_owned(), |inner, _| nest.replace('#', &inner));
            format!("{:?}", query(&format!("solve {term} < 1;")).formula).len()
        };
        let (half, whole) = std::thread::scope(|scope| {
            let deep = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, || (size(15), size(30)));
            deep.unwrap().join().unwrap()
        });
        assert!(whole < 3 * half, "{nest}: {half} became {whole}");
    }
}

#[test]
fn a_query_carries_its_declared_variables_and_its_objective() {
    let text = "def odd(x) := x = 1; var n: nat, c: {a}, k: odd, unused, hidden: 1..2, x: num;
        maximize abs(x) where c = k & n = 1 & exists hidden. hidden = a;";
    let query = query(text);
    let sorts: Vec<(&str, Sort)> =
        query.declared.iter().map(|it| (it.variable.name.as_str(), it.variable.sort)).collect();
    assert_eq!(sorts, [("x", Sort::Num), ("c", Sort::Any), ("k", Sort::Any), ("n", Sort::Num)]);
    let guards: Vec<String> = query.declared.iter().flat_map(|it| &it.guards).map(ToString::to_string).collect();
    assert_eq!(guards, ["c in {a()}", "odd(k)", "nat(n)"]);
    assert!(query.definitions.contains_key("odd"));
    assert_eq!(query.objective.as_ref().unwrap().direction, Direction::Maximize);
    let other = query.with_formula(fo_core::Formula::Bool(true));
    assert_eq!((other.declared, other.objective), (query.declared.clone(), None));
}
