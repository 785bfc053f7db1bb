use fastrand::Rng;
use fo_logic::{Argument, Binder, Formula, Printer, Quantifier, Query, Relation, Sort, Term};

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

/// The value of `formula` on one row of the truth table, which has a bit for each name.
fn truth(formula: &Formula, row: u32) -> bool {
    let bit = |name: &str| 1 << NAMES.iter().position(|known| *known == name).unwrap();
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

#[test]
fn every_method_agrees_with_truth_tables() {
    let mut rng = Rng::with_seed(6);
    let mut proved = 0;
    for _ in 0..1200 {
        let formula = random(&mut rng, 4);
        let valid = (0..16).all(|row| truth(&formula, row));
        for method in Method::ALL {
            let attempt = prove(&Query::new(formula.clone()), method);
            let attempt = attempt.unwrap_or_else(|refusal| panic!("{method} on {formula}: {refusal}"));
            assert_eq!(matches!(attempt.outcome, Outcome::Proved(_)), valid, "{method} on {formula}");
        }
        proved += usize::from(valid);
    }
    assert!(proved > 200, "only {proved} valid formulas were tried");
}

/// `(p | q) & (p -> r) & (q -> r) & (r -> p) & (r -> q) -> p & q`, which needs a split in every system.
fn sample() -> Formula {
    let arrows = [("p", "r"), ("q", "r"), ("r", "p"), ("r", "q")].map(|(a, b)| var(a).implies(var(b)));
    let premises = [Formula::Or(vec![var("p"), var("q")])].into_iter().chain(arrows).collect();
    Formula::And(premises).implies(Formula::And(vec![var("p"), var("q")]))
}

/// Copies of `tree`, each with one node changed by `damage`.
fn each_node<T: Clone>(tree: &T, children: fn(&mut T) -> Vec<&mut T>, damage: &impl Fn(&mut T)) -> Vec<T> {
    let mut copies = vec![tree.clone()];
    damage(&mut copies[0]);
    for (position, child) in children(&mut tree.clone()).into_iter().enumerate() {
        for damaged in each_node(child, children, damage) {
            let mut copy = tree.clone();
            *children(&mut copy)[position] = damaged;
            copies.push(copy);
        }
    }
    copies
}

fn each_line<T: Clone>(lines: &[T], damage: impl Fn(&mut T)) -> impl Iterator<Item = Vec<T>> {
    (0..lines.len()).map(move |line| {
        let mut copy = lines.to_vec();
        damage(&mut copy[line]);
        copy
    })
}

fn damaged(proof: &Proof, stranger: Prop) -> Vec<Proof> {
    let foreign = Signed { prop: stranger, holds: true };
    match proof {
        Proof::Tableau(tableau) => {
            let damage = |step: &mut Tableau| {
                if step.branches.pop().is_none() {
                    step.principal = foreign;
                }
            };
            let copies = each_node(tableau, |step| step.branches.iter_mut().map(|(_, below)| below).collect(), &damage);
            copies.into_iter().map(Proof::Tableau).collect()
        }
        Proof::Sequent(sequent) => {
            let damage = |step: &mut Sequent| step.formulas.push(foreign);
            let copies = each_node(sequent, |step| step.premises.iter_mut().collect(), &damage);
            copies.into_iter().map(Proof::Sequent).collect()
        }
        Proof::Natural(deduction) => {
            fn premises(step: &mut Deduction) -> Vec<&mut Deduction> {
                std::rc::Rc::make_mut(&mut step.premises).iter_mut().map(|(_, premise)| premise).collect()
            }
            let mut copies = each_node(deduction, premises, &|step| step.conclusion = stranger);
            copies.push(Deduction { rule: NaturalRule::Hypothesis, premises: [].into(), ..deduction.clone() });
            copies.into_iter().map(Proof::Natural).collect()
        }
        Proof::Hilbert(lines) => {
            let relabel = |line: &mut HilbertLine| {
                line.rule = if line.rule == HilbertRule::C { HilbertRule::S } else { HilbertRule::C };
            };
            each_line(lines, |line| line.formula = stranger)
                .chain(each_line(lines, relabel))
                .map(Proof::Hilbert)
                .collect()
        }
        Proof::Resolution(lines) => {
            let shorten = |line: &mut Resolvent| {
                if line.clause.pop_first().is_none() {
                    line.from = None;
                }
            };
            each_line(lines, shorten).map(Proof::Resolution).collect()
        }
        Proof::Dpll(clauses, run) => {
            fn below(step: &mut Dpll) -> Vec<&mut Dpll> {
                match step {
                    Dpll::Conflict(_) => Vec::new(),
                    Dpll::Unit(.., rest) => vec![rest],
                    Dpll::Split(_, branches) => branches.iter_mut().collect(),
                }
            }
            let skip =
                |step: &mut Dpll| *step = below(step).first().map_or(Dpll::Conflict(99), |next| (**next).clone());
            let mut copies: Vec<_> =
                each_node(run, below, &skip).into_iter().map(|run| Proof::Dpll(clauses.clone(), run)).collect();
            copies.push(Proof::Dpll(vec![Clause::new()], Dpll::Conflict(0)));
            copies
        }
        Proof::Bdd(diagram) => each_line(&diagram.roots, |(_, node)| *node = usize::from(*node != 1))
            .map(|roots| Proof::Bdd(Diagram { roots, ..diagram.clone() }))
            .collect(),
    }
}

#[test]
fn checkers_reject_damaged_proofs() {
    for method in Method::ALL {
        let Attempt { mut props, goal, outcome } = prove(&Query::new(sample()), method).unwrap();
        let Outcome::Proved(proof) = outcome else { panic!("{method} found no proof") };
        let stranger = props.add(Node::Atom(99));
        assert!(!check::proves(&props, &proof, stranger), "{method} proves another formula");
        let copies = damaged(&proof, stranger);
        assert!(copies.len() > 5, "{method}");
        for copy in copies {
            assert!(!check::proves(&props, &copy, goal), "{method} accepts {copy:?}");
        }
    }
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
