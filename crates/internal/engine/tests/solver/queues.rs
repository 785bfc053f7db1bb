//! Queues, against brute force over short words and against their mirror image.

use fo_core::{Formula, Quantifier, Relation, Term};
use fo_engine::Engine;

use crate::evaluate::{Value, Values, holds, values_of};
use crate::generate::{Features, for_each_query};
use crate::properties::check_answer;
use crate::{is_valid, read, setting, solve, with_stack};

pub fn with_queues(seed: u64) -> Features {
    Features { trees: true, numbers: seed.is_multiple_of(3), queues: true, quantifiers: true, ..Features::default() }
}

fn mirror_term(term: &Term) -> Term {
    let all = |terms: &[Term]| terms.iter().map(mirror_term).collect::<Vec<_>>();
    let reversed = |terms: &[Term]| terms.iter().rev().map(mirror_term).collect::<Vec<_>>();
    match term {
        Term::Apply(name, children) => Term::Apply(name.clone(), all(children)),
        Term::Sum(operands) => Term::Sum(all(operands)),
        Term::Negate(operand) => Term::Negate(Box::new(mirror_term(operand))),
        Term::Queue { front, rest: None, .. } => Term::Queue { front: reversed(front), rest: None, back: Vec::new() },
        Term::Queue { front, rest: Some(rest), back } => {
            Term::Queue { front: reversed(back), rest: Some(Box::new(mirror_term(rest))), back: reversed(front) }
        }
        other => other.clone(),
    }
}

fn mirror(formula: &Formula) -> Formula {
    match formula {
        Formula::Compare(first, links) => Formula::Compare(
            mirror_term(first),
            links.iter().map(|(relation, term)| (*relation, mirror_term(term))).collect(),
        ),
        Formula::Test(test, term) => Formula::Test(*test, mirror_term(term)),
        Formula::Not(inner) => !mirror(inner),
        Formula::And(parts) => Formula::And(parts.iter().map(mirror).collect()),
        Formula::Or(parts) => Formula::Or(parts.iter().map(mirror).collect()),
        Formula::Implies(left, right) => mirror(left).implies(mirror(right)),
        Formula::Iff(left, right) => mirror(left).iff(mirror(right)),
        Formula::Quantified(quantifier, binders, body) => {
            Formula::quantified(*quantifier, binders.clone(), mirror(body))
        }
        other => other.clone(),
    }
}

#[test]
fn answers_are_right_and_survive_a_mirror() {
    for_each_query(500, 3, with_queues, |text| {
        let query = read(text);
        let answer = solve(&query, Engine::Auto);
        assert_eq!(answer.verdict, solve(&query.with_formula(mirror(&query.formula)), Engine::Auto).verdict);
        check_answer(&query, &answer);
    });
}

fn letter(name: &str) -> Term {
    Term::Apply(name.into(), Vec::new())
}

/// Every word over `a` and `b` with at most `longest` letters.
fn words(longest: u32) -> Vec<Vec<&'static str>> {
    let word = |length: u32, bits: u32| (0..length).map(|at| ["a", "b"][(bits >> at & 1) as usize]).collect();
    (0..=longest).flat_map(|length| (0..1 << length).map(move |bits| word(length, bits))).collect()
}

/// Conjunctions of periodic equations and their negations, about a queue `x` and letters `u` and `v`.
fn periodic_system(rng: &mut fastrand::Rng) -> String {
    let literal = |_| {
        let length = rng.usize(1..=3);
        let mut word =
            || (0..length).map(|_| ["a()", "b()", "a()", "u", "v"][rng.usize(..5)]).collect::<Vec<_>>().join(", ");
        let (left, right) = (word(), word());
        match rng.u32(..8) {
            0 => format!("x != [{left}]"),
            1 | 2 => format!("[{left}, ..x] != [..x, {right}]"),
            3..6 => format!("[{left}, ..x] = [..x, {left}]"),
            _ => format!("[{left}, ..x] = [..x, {right}]"),
        }
    };
    let literals: Vec<String> = (0..3).map(literal).collect();
    format!("use queues; solve [u, ..x] = [u, ..x] & v = v & {};", literals.join(" & "))
}

#[test]
fn periodic_equations_agree_with_brute_force() {
    with_stack(|| {
        for seed in 0..setting("FO_CASES", 60) {
            let text = periodic_system(&mut fastrand::Rng::with_seed(seed));
            let query = read(&text);
            let solved = solve(&query, Engine::Auto).solved.unwrap();
            let x = vec![fo_core::Binder::new("x", fo_core::Sort::Any)];
            let projected = solve(
                &query.with_formula(Formula::quantified(Quantifier::Exists, x, query.formula.clone())),
                Engine::Auto,
            );
            for (u, v) in [("a", "a"), ("a", "b"), ("b", "a"), ("b", "b")] {
                let tree = |name: &str| Value::Tree(name.into(), Vec::new());
                let is = |name: &str, term| Formula::compare(Term::Var(name.into()), Relation::Eq, term);
                let letters = Formula::And(vec![is("u", letter(u)), is("v", letter(v))]);
                let mut some = false;
                for word in words(9) {
                    let queue = Value::Queue(word.iter().map(|name| tree(name)).collect());
                    let values: Values = [("u".into(), tree(u)), ("v".into(), tree(v)), ("x".into(), queue)].into();
                    let truth = holds(&query.formula, &values);
                    some |= truth;
                    if truth && word.len() < 8 || word.len() < 4 {
                        let queue = Term::Queue {
                            front: word.iter().map(|name| letter(name)).collect(),
                            rest: None,
                            back: Vec::new(),
                        };
                        let point = Formula::And(vec![letters.clone(), is("x", queue)]);
                        assert_eq!(
                            is_valid(&query, point.implies(solved.clone())),
                            truth,
                            "{text} at {u} {v} {word:?}"
                        );
                    }
                }
                assert_eq!(
                    is_valid(&query, letters.implies(projected.solved.clone().unwrap())),
                    some,
                    "{text} at {u} {v}"
                );
            }
        }
    });
}

/// Periodic equations about `x`, `q` and `r`, each of whose words may hold the later queues.
fn nested_periods(rng: &mut fastrand::Rng) -> String {
    const QUEUES: [(&str, &[&str]); 3] =
        [("x", &["q", "q", "q", "f(q)", "[q]", "r", "u"]), ("q", &["a()", "u", "u", "r"]), ("r", &["a()", "u", "x"])];
    let literal = |at: usize| {
        let (queue, letters) = QUEUES[if at < 2 { at } else { rng.usize(..3) }];
        let length = if rng.u32(..4) == 0 { 2 } else { 1 };
        let turned = rng.u32(..4) == 0;
        let mut word = || (0..length).map(|_| letters[rng.usize(..letters.len())]).collect::<Vec<_>>().join(", ");
        let left = word();
        let right = if turned { word() } else { left.clone() };
        format!("[{left}, ..{queue}] {} [..{queue}, {right}]", if rng.u32(..5) == 0 { "!=" } else { "=" })
    };
    let mut literals: Vec<String> = (0..3).map(literal).collect();
    literals.truncate(rng.usize(2..=3));
    literals.join(" & ")
}

fn word_of(elements: Vec<Term>) -> Term {
    Term::Queue { front: elements, rest: None, back: Vec::new() }
}

/// Values for `x`, `q`, `r` and `u`, most of which repeat one another.
fn nested_point(rng: &mut fastrand::Rng) -> Formula {
    let mut power = |letters: &[Term]| word_of(vec![letters[rng.usize(..letters.len())].clone(); rng.usize(..4)]);
    let (a, b) = (letter("a"), letter("b"));
    let r = power(&[a.clone(), b.clone()]);
    let q = power(&[a.clone(), b.clone(), r.clone()]);
    let x = power(&[q.clone(), q.clone(), Term::Apply("f".into(), vec![q.clone()]), word_of(vec![q.clone()])]);
    let values = [("x", x), ("q", q), ("r", r), ("u", if rng.bool() { a } else { b })];
    Formula::And(values.map(|(name, value)| Formula::compare(Term::Var(name.into()), Relation::Eq, value)).into())
}

#[test]
fn a_period_may_hold_a_periodic_queue() {
    with_stack(|| {
        let first = setting("FO_SEED", 0);
        for seed in first..first + setting("FO_CASES", 40) {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let system = nested_periods(rng);
            let prefixes =
                ["", "exists u.", "exists u.", "exists q.", "exists x u.", "forall q. exists u.", "exists r u."];
            let text = format!("use queues; solve {} {system};", prefixes[rng.usize(..prefixes.len())]);
            println!("{text}");
            let query = read(&text);
            let answer = solve(&query, Engine::Auto);
            check_answer(&query, &answer);
            let (body, solved) = (read(&format!("use queues; solve {system};")).formula, answer.solved.unwrap());
            for point in (0..12).map(|_| nested_point(rng)) {
                let truth = holds(&body, &values_of(&point).unwrap());
                let claimed = is_valid(&query, point.clone().implies(solved.clone()));
                match &query.formula {
                    Formula::Quantified(Quantifier::Exists, ..) => assert!(claimed || !truth, "{text} at {point}"),
                    Formula::Quantified(..) => {}
                    _ => assert_eq!(claimed, truth, "{text} at {point}"),
                }
            }
        }
    });
}
