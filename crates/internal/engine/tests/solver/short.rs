//! The short form: equivalent, of the promised kind, and never longer than promised.

use fo_core::rewrite::visit;
use fo_core::{Formula, Quantifier, Relation, Term};
use fo_engine::{Engine, Form, Verdict};

use crate::generate::{Features, Shape, for_each_query};
use crate::properties::without_queues;
use crate::queues::with_queues;
use crate::{is_valid, patient, read, reread, solve, with_stack};

fn atoms(formula: &Formula) -> usize {
    let mut count = 0;
    visit(formula, &mut |part| match part {
        Formula::Compare(_, links) => count += links.len(),
        Formula::Bool(_) | Formula::Prop(_) | Formula::Test(..) | Formula::Call(_) => count += 1,
        _ => {}
    });
    count
}

/// Whether it has no quantifier, and no equation between two structures that is still to be solved.
fn is_plain(formula: &Formula) -> bool {
    let mut plain = true;
    visit(formula, &mut |part| match part {
        Formula::Quantified(..) | Formula::Let(..) | Formula::Call(_) => plain = false,
        Formula::Compare(left, links) if links[0].0 == Relation::Eq => {
            plain &= [left, &links[0].1].iter().any(|side| matches!(side, Term::Var(_)));
        }
        _ => {}
    });
    plain
}

fn check_short_form(text: &str) {
    let query = read(text);
    let answer = solve(&query, Engine::Auto);
    let alone = fo_engine::solve_for(&query, Engine::Auto, Form::Short, &patient());
    assert_eq!((&alone.short, &alone.solved), (&answer.short, &None));
    let short = reread(&query, &answer.short.unwrap());
    assert!(is_valid(&query, short.clone().iff(query.formula.clone())), "{short} is not equivalent");
    if answer.verdict == Verdict::Contingent {
        visit(&short, &mut |part| {
            let is_allowed = !matches!(part, Formula::Let(..) | Formula::Call(_))
                && !matches!(part, Formula::Quantified(quantifier, ..) if *quantifier != Quantifier::Exists);
            assert!(is_allowed, "{short} has {part}");
        });
        let solved = answer.solved.unwrap();
        assert!(atoms(&short) <= atoms(&solved), "{short} is longer than {solved}");
        assert!(
            !is_plain(&query.formula) || atoms(&short) <= atoms(&query.formula),
            "{short} is longer than its query"
        );
    }
}

#[test]
fn the_short_form_is_equivalent_and_no_longer_than_promised() {
    for_each_query(800, 4, without_queues, check_short_form);
    for_each_query(400, 4, |seed| Features { quantifiers: false, ..without_queues(seed) }, check_short_form);
    for_each_query(60, 1, |seed| Features { shape: Shape::Defined, ..without_queues(seed) }, check_short_form);
    for_each_query(150, 3, with_queues, check_short_form);
}

#[test]
fn short_forms_keep_what_a_person_wrote_and_solve_the_rest() {
    let unchanged = [
        "(p1 | q1) & (p2 | q2) & (p3 | q3)",
        "p & ~r | ~p & ~q | q & r",
        "y = f(x1 + 1, x2 + 1, x3 + 1)",
        "x = z & y = z & z < w",
        "w = 25 - s & 20 < s <= 40",
        "x > 0 & y > 0 & x < z",
    ];
    let solved = [
        ("x + 1 = y", "y = x + 1"),
        ("exists x. x = f(x) & t = f(x)", "t = f(t)"),
        ("exists t. s > 20 & t = s & w = 25 - t", "w = 25 - s & s > 20"),
        ("x + y = 3 & x - y = 1 & x > 0", "x = 2 & y = 1"),
        ("pair(x, g(y)) = pair(g(1), x)", "x = g(1) & y = 1"),
        ("p & q & r | p & q & s", "p & q & (r | s)"),
        ("(p -> q) & (q -> r) & (p -> r)", "(p -> q) & (q -> r)"),
        (
            "(exists i j. x = c(i, j) & i < 0 & j < 0) | exists i j. x = c(i, j) & i > 1 & j > 1",
            "exists i j. x = c(i, j) & (i < 0 & j < 0 | i > 1 & j > 1)",
        ),
    ];
    with_stack(|| {
        for (query, expected) in unchanged.map(|it| (it, it)).into_iter().chain(solved) {
            let short = solve(&read(&format!("solve {query};")), Engine::Auto).short.unwrap();
            assert_eq!(short.to_string(), expected);
        }
    });
}

#[test]
fn many_independent_choices_need_no_list_of_cases() {
    with_stack(|| {
        let formula = (0..500).map(|at| format!("(p{at} | x{at} > 0)")).collect::<Vec<_>>().join(" & ");
        let answer = fo_engine::solve_for(&read(&format!("solve {formula};")), Engine::Auto, Form::Short, &patient());
        assert_eq!(answer.short.unwrap().to_string(), formula);
    });
}

#[test]
fn plain_values_come_as_a_table() {
    let table = solve(&read("solve (x = 1 | x = 2) & (y = 1 | y = 2) & x != y;"), Engine::Auto).table.unwrap();
    assert_eq!(table.columns, ["x", "y"]);
    let rows: Vec<String> = table.rows.iter().map(|row| format!("{} {}", row[0], row[1])).collect();
    assert_eq!(rows, ["1 2", "2 1"]);
}

fn short_text(text: &str) -> String {
    let answer = fo_engine::solve_for(&read(text), Engine::Auto, Form::Short, &patient());
    answer.short.unwrap_or_else(|| panic!("{text}: {:?}", answer.reason)).to_string()
}

#[test]
fn signs_and_factors_that_make_no_difference_go() {
    with_stack(|| {
        for (query, expected) in [
            ("u*v > 0 & u > 0", "v > 0 & u > 0"),
            ("u*v <= 0 & u < 0", "v >= 0 & u < 0"),
            ("u*v > 0 & u < 1", "u*v > 0 & u < 1"),
            ("-u != -v", "u != v"),
            ("-u < -v", "u > v"),
            ("~A xor B", "A <-> B"),
            ("~A <-> ~B", "A <-> B"),
            ("p != q & q = 1", "q = 1 & p > 1"),
        ] {
            assert_eq!(short_text(&format!("var u, v: num, p, q: {{1, 2, 3}}; solve {query};")), expected);
        }
    });
}

#[test]
fn parts_of_an_exists_that_share_nothing_are_solved_alone() {
    let all = |each: fn(usize) -> String, glue| (0..60).map(each).collect::<Vec<_>>().join(glue);
    let (binders, body) = (all(|i| format!("m{i}"), " "), all(|i| format!("(p{i} -> m{i}) & (m{i} -> q{i})"), " & "));
    with_stack(|| {
        let short = short_text(&format!("solve exists {binders}: prop. {body};"));
        assert_eq!(short, all(|i| format!("(~p{i} | q{i})"), " & "));
    });
}
