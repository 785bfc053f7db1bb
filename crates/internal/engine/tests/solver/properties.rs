//! What holds of every answer, tried on random queries.

use fo_core::{Binder, Formula, Quantifier, Query, Rational, Sort, Term, Test};
use fo_engine::{Answer, Engine, Reason, Verdict};

use crate::evaluate::{Value, Values, holds, values_of};
use crate::generate::{Features, Shape, for_each_query};
use crate::{is_valid, read, reread, solve};

pub fn without_queues(seed: u64) -> Features {
    Features { trees: !seed.is_multiple_of(4), numbers: seed % 4 != 1, quantifiers: true, ..Features::default() }
}

fn parts(formula: &Formula) -> &[Formula] {
    match formula {
        Formula::Quantified(Quantifier::Exists, _, body) => parts(body),
        Formula::And(parts) => parts,
        other => std::slice::from_ref(other),
    }
}

fn cases(formula: &Formula) -> &[Formula] {
    if let Formula::Or(cases) = formula { cases } else { std::slice::from_ref(formula) }
}

fn is_solved_form(formula: &Formula) -> bool {
    let atom = |part: &Formula| matches!(part, Formula::Prop(_) | Formula::Compare(..) | Formula::Test(..));
    let literal = |part: &Formula| atom(part) || matches!(part, Formula::Not(inner) if parts(inner).iter().all(atom));
    cases(formula).iter().flat_map(parts).all(literal)
}

/// The values have exactly one solution, and it satisfies the query without its leading
/// quantifiers, or for a counterexample falsifies it.
fn check_values(query: &Query, values: Option<&Formula>, leading: Quantifier, expected: bool) {
    let (mut wanted, mut body) = (query.formula.free_variables(), &query.formula);
    let mut claim = Vec::new();
    while let Formula::Quantified(quantifier, binders, inner) = body
        && *quantifier == leading
    {
        for binder in binders {
            let test = [(Sort::Num, Test::Num), (Sort::Arbre, Test::Arbre), (Sort::Queue, Test::Queue)]
                .into_iter()
                .find(|pair| pair.0 == binder.sort);
            claim.extend(test.map(|(_, test)| Formula::Test(test, Term::Var(binder.name.clone()))));
            wanted.push(Binder::new(binder.name.clone(), if test.is_some() { Sort::Any } else { binder.sort }));
        }
        body = inner;
    }
    assert!(values.is_some() || !expected || wanted.is_empty(), "no values for {leading:?}");
    let Some(values) = values.map(|values| reread(query, values)) else { return };
    assert!(expected, "{values} is one too many");
    let given = values.free_variables();
    assert!(wanted.iter().all(|var| given.contains(var)), "{values} lacks a variable");
    claim.push(if leading == Quantifier::Exists { body.clone() } else { !body.clone() });
    assert!(is_valid(query, values.clone().implies(Formula::all(claim))), "{values} is no {leading:?} witness");
    assert!(
        is_valid(query, Formula::quantified(Quantifier::ExactlyOne, given, values.clone())),
        "{values} is not one point"
    );
}

/// Checks an answer against its query, with the default engine as the judge.
pub fn check_answer(query: &Query, answer: &Answer) {
    let solved = answer.solved.as_ref().unwrap_or_else(|| panic!("{:?}", answer.verdict));
    let solved = reread(query, solved);
    assert!(is_valid(query, solved.clone().iff(query.formula.clone())), "{solved} is not equivalent");
    if answer.verdict == Verdict::Contingent {
        assert!(is_solved_form(&solved), "{solved} is not in solved form");
        let free = query.formula.free_variables();
        assert!(solved.free_variables().iter().all(|var| free.contains(var)), "{solved} has a new variable");
        assert!(cases(&solved).iter().all(|case| !is_valid(query, !case.clone())), "{solved} has an empty case");
    }
    check_values(
        query,
        answer.example.as_ref().map(fo_core::Model::formula),
        Quantifier::Exists,
        answer.verdict != Verdict::False,
    );
    check_values(
        query,
        answer.counterexample.as_ref().map(fo_core::Model::formula),
        Quantifier::Forall,
        answer.verdict != Verdict::True,
    );
}

fn check_both_engines(text: &str) {
    let query = read(text);
    let [search, rules] = [Engine::Search, Engine::Rules].map(|engine| solve(&query, engine));
    assert_eq!(search.verdict, rules.verdict);
    // The search finds the values of leading variables for both engines. Without any, the verdict is the rules' own.
    let unled = query.with_formula(!!query.formula.clone());
    assert_eq!(search.verdict, solve(&unled, Engine::Rules).verdict, "the two engines disagree");
    check_answer(&query, &search);
    check_answer(&query, &rules);
}

#[test]
fn the_engines_agree_and_their_answers_are_right() {
    for_each_query(1500, 5, without_queues, check_both_engines);
}

#[test]
fn the_engines_agree_through_definitions() {
    for_each_query(150, 1, |seed| Features { shape: Shape::Defined, ..without_queues(seed) }, check_both_engines);
}

#[test]
fn wide_conjunctions_keep_their_meaning() {
    for_each_query(
        30,
        1,
        |seed| Features { shape: Shape::Wide, ..without_queues(seed) },
        |text| {
            let query = read(text);
            let solved = solve(&query, Engine::Auto).solved.unwrap();
            assert!(is_valid(&query, reread(&query, &solved).iff(query.formula.clone())), "{solved}");
        },
    );
}

#[test]
fn the_text_of_an_answer_is_the_same_on_every_run() {
    for_each_query(200, 5, without_queues, |text| {
        assert_eq!(solve(&read(text), Engine::Auto), solve(&read(text), Engine::Auto))
    });
}

fn check_nothing_is_implied(text: &str) {
    let query = read(text);
    let solved = solve(&query, Engine::Auto).solved.unwrap();
    let without = |list: &[Formula], at: usize| [&list[..at], &list[at + 1..]].concat();
    let cases = cases(&solved);
    for (at, case) in cases.iter().enumerate().filter(|_| !matches!(solved, Formula::Bool(_))) {
        assert!(!is_valid(&query, case.clone().implies(Formula::any(without(cases, at)))), "case {at} of {solved}");
        let binders = if let Formula::Quantified(_, binders, _) = case { binders.clone() } else { Vec::new() };
        for (position, part) in parts(case).iter().enumerate() {
            let implied = Formula::all(without(parts(case), position)).implies(part.clone());
            assert!(
                !is_valid(&query, Formula::quantified(Quantifier::Forall, binders.clone(), implied)),
                "{part} in {case}"
            );
        }
    }
}

#[test]
fn no_case_or_literal_follows_from_the_rest() {
    for_each_query(400, 4, without_queues, check_nothing_is_implied);
}

#[test]
fn no_case_or_literal_with_queues_follows_from_the_rest() {
    for_each_query(200, 3, crate::queues::with_queues, check_nothing_is_implied);
}

fn points() -> impl Iterator<Item = Values> {
    let value = |code: i64| {
        if code == 5 { Value::Tree("a".into(), Vec::new()) } else { Value::Number(Rational::from(code - 2)) }
    };
    (0..6 * 6 * 6 * 2).map(move |code| {
        let values = [
            ("x", value(code % 6)),
            ("y", value(code / 6 % 6)),
            ("z", value(code / 36 % 6)),
            ("p", Value::Bool(code >= 216)),
        ];
        values.into_iter().map(|(name, value)| (name.into(), value)).collect()
    })
}

fn check_products(text: &str) {
    let body = read(text).formula;
    let numbers = read("solve num(x) & num(y) & num(z);").formula;
    // With these guards, the values that are looked at are numbers.
    for (formula, expected) in
        [(Formula::And(vec![numbers.clone(), body.clone()]), true), (numbers.implies(body), false)]
    {
        let query = Query::new(formula);
        for answer in [Engine::Search, Engine::Rules].map(|engine| solve(&query, engine)) {
            assert!(is_exact_or_blames_products(&answer), "{:?}", answer.verdict);
            if let Some(values) = if expected { &answer.example } else { &answer.counterexample } {
                assert_eq!(holds(&query.formula, &values_of(values.formula()).unwrap()), expected, "{values}");
            }
            for point in points() {
                let truth = holds(&query.formula, &point);
                assert!(answer.solved.iter().all(|solved| holds(solved, &point) == truth), "{point:?}");
                assert!(answer.derived.iter().all(|derived| holds(derived, &point) || !truth), "{point:?}");
            }
        }
    }
}

fn is_exact_or_blames_products(answer: &Answer) -> bool {
    answer.solved.is_some() || matches!(answer.obstacle(), Some(Reason::Products(_)))
}

#[test]
fn what_is_said_about_products_survives_exact_evaluation() {
    for_each_query(150, 3, |_| Features { numbers: true, products: true, ..Features::default() }, check_products);
}

#[test]
fn the_engines_never_contradict_each_other_on_quantified_products() {
    for_each_query(
        200,
        3,
        |seed| Features { products: true, numbers: true, ..without_queues(seed) },
        |text| {
            let query = read(text);
            let [search, rules] = [Engine::Search, Engine::Rules].map(|engine| solve(&query, engine));
            for answer in [&search, &rules] {
                assert!(is_exact_or_blames_products(answer), "{:?}", answer.verdict);
            }
            if let Some((search, rules)) = search.solved.zip(rules.solved) {
                assert!(is_valid(&query, search.iff(rules)));
            }
        },
    );
}
