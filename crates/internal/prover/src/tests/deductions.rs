//! Natural deductions argue by contradiction only where they must.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::random_query;
use crate::*;

/// Dyckhoff's contraction-free calculus, which decides whether `goal` has a constructive proof from `known`.
fn is_constructive(props: &mut Props, known: &BTreeSet<Prop>, goal: Prop) -> bool {
    let falsity = props.add(Node::Bool(false));
    let view = |props: &Props, prop| {
        if let Node::Not(a) = props.node(prop) { Node::Implies(a, falsity) } else { props.node(prop) }
    };
    let trade = |props: &mut Props, old: Prop, new: &[Prop], goal: Prop| {
        let kept = known.iter().filter(|prop| **prop != old).chain(new).copied().collect();
        is_constructive(props, &kept, goal)
    };
    if known.contains(&goal) || known.contains(&falsity) {
        return true;
    }
    let mut nested = Vec::new();
    for &prop in known {
        let parts = match view(props, prop) {
            Node::And(a, b) => vec![a, b],
            Node::Or(a, b) => return trade(props, prop, &[a], goal) && trade(props, prop, &[b], goal),
            Node::Implies(left, c) => match view(props, left) {
                node if known.contains(&left) || node == Node::Bool(true) => vec![c],
                Node::And(a, b) => {
                    let rest = props.add(Node::Implies(b, c));
                    vec![props.add(Node::Implies(a, rest))]
                }
                Node::Or(a, b) => vec![props.add(Node::Implies(a, c)), props.add(Node::Implies(b, c))],
                Node::Implies(a, b) => {
                    nested.push((prop, a, b, c));
                    continue;
                }
                _ => continue,
            },
            _ => continue,
        };
        return trade(props, prop, &parts, goal);
    }
    match view(props, goal) {
        Node::Bool(true) => true,
        Node::And(a, b) => trade(props, falsity, &[], a) && trade(props, falsity, &[], b),
        Node::Implies(a, b) => trade(props, falsity, &[a], b),
        Node::Or(a, b) if trade(props, falsity, &[], a) || trade(props, falsity, &[], b) => true,
        _ => nested.into_iter().any(|(prop, a, b, c)| {
            let weaker = props.add(Node::Implies(b, c));
            trade(props, prop, &[a, weaker], b) && trade(props, prop, &[c], goal)
        }),
    }
}

fn argues_by_contradiction(lines: &[FitchLine]) -> bool {
    lines.iter().any(|line| match (line.rule, &line.from[..]) {
        (FitchRule::Natural(NaturalRule::DoubleNegationElim), [Cited::Line(twice)]) => {
            lines[*twice].rule == FitchRule::Natural(NaturalRule::NotIntro)
        }
        _ => false,
    })
}

#[test]
fn what_has_a_constructive_proof_gets_a_direct_one() {
    let mut rng = Rng::with_seed(7);
    let (mut direct, mut indirect) = (0, 0);
    for _ in 0..1200 {
        let query = random_query(&mut rng);
        let Worked { mut props, goal, working, .. } = work_out(&query, Some(System::Natural), &[]).unwrap();
        let Working::Natural(fitch) = working else { continue };
        if argues_by_contradiction(&fitch.lines) {
            assert!(!is_constructive(&mut props, &BTreeSet::new(), goal), "{}", query.formula);
            indirect += 1;
        } else {
            direct += 1;
        }
    }
    assert!(direct > 250 && indirect > 25, "only {direct} direct and {indirect} indirect proofs were tried");
}

#[test]
fn the_deduction_that_is_read_off_a_tableau_is_sound_too() {
    let mut rng = Rng::with_seed(8);
    let mut read = 0;
    for _ in 0..600 {
        let (mut props, goal) = skeleton::of(&random_query(&mut rng)).unwrap();
        let (closed, None) = tableau::search(&mut props, goal).unwrap() else { continue };
        let tree = natural::read(&mut props, goal, &closed);
        let working = Working::Natural(Fitch::new(&props.argument(goal).0, tree));
        assert!(check::accepts(&Worked { props, goal, working, assignment: None }));
        read += 1;
    }
    assert!(read > 100, "only {read} proofs were tried");
}
