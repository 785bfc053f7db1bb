mod attempts;
mod deductions;
mod tampering;

use fastrand::Rng;
use fo_core::{Argument, Binder, Formula, Printer, Quantifier, Query, Relation, Sort, Term};

use crate::*;

const NAMES: [&str; 4] = ["p", "q", "r", "s"];

fn var(name: &str) -> Formula {
    Formula::Prop(name.into())
}

fn random(rng: &mut Rng, depth: u32) -> Formula {
    let (choice, name) = (if depth == 0 { rng.u32(0..9) / 8 } else { rng.u32(2..16) }, NAMES[rng.usize(0..4)]);
    let quantifiers = [Quantifier::Forall, Quantifier::Exists, Quantifier::ExactlyOne, Quantifier::AtMostOne];
    let (quantifier, value) = (quantifiers[rng.usize(0..4)], rng.bool());
    let mut part = || random(rng, depth - 1);
    match choice {
        0 | 2 => var(name),
        1 => Formula::Bool(value),
        3 | 4 => !part(),
        5 | 6 => Formula::And(vec![part(), part()]),
        7..=9 => Formula::Or(vec![part(), part()]),
        10..=12 => part().implies(part()),
        13 => part().iff(part()),
        14 => Formula::Let(name.into(), Box::new(Argument::Formula(part())), Box::new(part())),
        _ => Formula::quantified(quantifier, vec![Binder::new(name, Sort::Prop)], part()),
    }
}

fn bit(name: &str) -> u32 {
    1 << NAMES.iter().position(|known| *known == name).unwrap()
}

/// The value of `formula` on one row of the truth table, which has a bit for each name.
fn truth(formula: &Formula, row: u32) -> bool {
    let with = |name: &str, value| if value { row | bit(name) } else { row & !bit(name) };
    match formula {
        Formula::Bool(value) => *value,
        Formula::Prop(name) => row & bit(name) != 0,
        Formula::Not(inner) => !truth(inner, row),
        Formula::And(parts) => parts.iter().all(|part| truth(part, row)),
        Formula::Or(parts) => parts.iter().any(|part| truth(part, row)),
        Formula::Implies(a, b) => !truth(a, row) || truth(b, row),
        Formula::Iff(a, b) => truth(a, row) == truth(b, row),
        Formula::Let(name, value, body) => {
            let Argument::Formula(value) = &**value else { unreachable!() };
            truth(body, with(name, truth(value, row)))
        }
        Formula::Quantified(quantifier, binders, body) => {
            let count = [false, true].iter().filter(|value| truth(body, with(&binders[0].name, **value))).count();
            match quantifier {
                Quantifier::Forall => count == 2,
                Quantifier::Exists => count > 0,
                Quantifier::ExactlyOne => count == 1,
                Quantifier::AtMostOne => count < 2,
            }
        }
        _ => unreachable!(),
    }
}

/// Half of them have premises.
fn random_query(rng: &mut Rng) -> Query {
    if rng.bool() {
        return Query::new(random(rng, 4));
    }
    let premises = Formula::And(vec![random(rng, 2), random(rng, 3)]);
    Query { premises: 2, ..Query::new(premises.implies(random(rng, 3))) }
}

#[test]
fn every_system_agrees_with_truth_tables_and_has_a_working() {
    let mut rng = Rng::with_seed(6);
    let mut proved = 0;
    for _ in 0..350 {
        let query = random_query(&mut rng);
        let formula = &query.formula;
        let valid = (0..16).all(|row| truth(formula, row));
        let mut order = NAMES.map(String::from);
        rng.shuffle(&mut order);
        for &system in System::ALL {
            let Worked { props, working, assignment, .. } = match work_out(&query, Some(system), &order) {
                Err(Obstacle::TableColumns(_)) => continue,
                worked => worked.unwrap_or_else(|why| panic!("{system} on {formula}: {why}")),
            };
            assert_eq!(assignment.is_none(), valid, "{system} on {formula}");
            let has_none = !valid && matches!(system, System::Natural | System::Hilbert);
            assert_eq!(working.system(), if has_none { System::Tableau } else { system }, "{formula}");
            if let Some(values) = assignment.filter(|_| !matches!(formula, Formula::Quantified(..))) {
                let names =
                    values.iter().filter(|(_, value)| **value).map(|(atom, _)| props.text(*atom, &Printer::default()));
                assert!(!truth(formula, names.map(|name| bit(&name)).sum()), "{system} on {formula}");
            }
        }
        proved += usize::from(valid);
    }
    assert!(proved > 75, "only {proved} valid formulas were tried");
}

#[test]
fn a_saturation_that_is_too_large_gives_way_to_a_search() {
    let atom = |n: usize| var(&format!("p{n}"));
    let mut parts: Vec<Formula> = (0..60).map(|n| atom(n).implies(atom(n + 1))).collect();
    parts.push(atom(0));
    let chain = |goal| work_out(&Query::new(Formula::And(parts.clone()).implies(goal)), Some(System::Resolution), &[]);
    let Working::Resolution(refutation) = chain(atom(60)).unwrap().working else { panic!("no resolution") };
    assert_eq!((refutation.levels.clone(), refutation.needed().len()), (None, 62 + 61));
    assert_eq!(chain(var("q")).unwrap().working.system(), System::Dpll);
}

#[test]
fn instances_of_an_opaque_part_are_different_atoms() {
    let equation = Formula::compare(Term::Var("x".into()), Relation::Eq, Term::Var("y".into()));
    let part = Formula::quantified(
        Quantifier::Exists,
        vec![Binder::new("x", Sort::Any)],
        Formula::And(vec![var("p"), equation]),
    );
    let over_p = |quantifier| Formula::quantified(quantifier, vec![Binder::new("p", Sort::Prop)], part.clone());
    let query = Query::new(over_p(Quantifier::Exists).implies(over_p(Quantifier::Forall)));
    let attempt = prove(&query, Method::Tableau).unwrap();
    assert!(matches!(attempt.outcome, Outcome::Falsified(..)));
    assert!(attempt.props.text(attempt.goal, &Printer::default()).starts_with("(exists x. p & x = y)[p := true] |"));
}

#[test]
fn a_skeleton_that_doubles_forty_times_is_refused() {
    let binders = (0..40).map(|n| Binder::new(format!("p{n}"), Sort::Prop)).collect();
    let query = Query::new(Formula::quantified(Quantifier::Exists, binders, var("p0")));
    assert_eq!(prove(&query, Method::Bdd).unwrap_err(), Refusal::Skeleton);
}

#[test]
fn a_method_that_drowns_still_gives_an_easy_counterexample() {
    let pair = |n| Formula::And(vec![var(&format!("a{n}")), var(&format!("b{n}"))]);
    let wide = Formula::Or((0..20).map(pair).collect());
    let falsified = prove(&Query::new(!wide.clone()), Method::Resolution).unwrap();
    assert!(matches!(falsified.outcome, Outcome::Falsified(..)));
    assert_eq!(prove(&Query::new(wide.clone().implies(wide)), Method::Resolution).unwrap_err(), Refusal::Steps);
}
