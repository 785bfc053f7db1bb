//! What [`prove`] cuts a working down to is still a proof.

use fastrand::Rng;

use super::{random_query, truth};
use crate::*;

fn refutes(clauses: &[Clause], run: &Dpll, chosen: &[Literal]) -> bool {
    let is_false_but_for = |clause: usize, spared: Option<&Literal>| {
        clauses[clause].iter().all(|literal| Some(literal) == spared || chosen.contains(&literal.opposite()))
    };
    let with = |literal: Literal, rest: &Dpll| refutes(clauses, rest, &[chosen, &[literal]].concat());
    match run {
        Dpll::Conflict(clause) => is_false_but_for(*clause, None),
        Dpll::Unit(literal, clause, rest) => is_false_but_for(*clause, Some(literal)) && with(*literal, rest),
        Dpll::Split(prop, cases) => {
            with(Literal { prop: *prop, holds: true }, &cases[0])
                && with(Literal { prop: *prop, holds: false }, &cases[1])
        }
    }
}

fn is_proof(Attempt { props, goal, .. }: &Attempt, proof: &Proof) -> bool {
    let root = Signed { prop: *goal, holds: false };
    let mut props = props.clone();
    props.hypotheses = 0;
    let accepts = |working| check::accepts(&Worked { props: props.clone(), goal: *goal, working, assignment: None });
    match proof {
        Proof::Tableau(tableau) => accepts(Working::Tableau(tableau.clone())),
        Proof::Sequent(sequent) => sequent.formulas == [root],
        Proof::Natural(tree) => accepts(Working::Natural(Fitch::new(&[], tree.clone()))),
        Proof::Hilbert(lines) => {
            let long = |line: &HilbertLine| SkcLine {
                written: line.formula,
                formula: line.formula,
                rule: SkcRule::Hilbert(line.rule),
            };
            let mut lines: Vec<SkcLine> = lines.iter().map(long).collect();
            lines.last_mut().unwrap().written = *goal;
            accepts(Working::Hilbert(lines))
        }
        Proof::Resolution(lines) => lines.last().unwrap().clause.is_empty(),
        Proof::Dpll(clauses, run) => refutes(clauses, run, &[]),
        Proof::Bdd(diagram) => accepts(Working::Bdd(diagram.clone(), props.atoms(&[*goal]))),
    }
}

#[test]
fn every_method_proves_the_whole_goal_or_falsifies_it() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..80 {
        let query = random_query(&mut rng);
        let valid = (0..16).all(|row| truth(&query.formula, row));
        for method in Method::ALL {
            let attempt = prove(&query, method).unwrap();
            let is_right = match &attempt.outcome {
                Outcome::Proved(proof) => valid && is_proof(&attempt, proof),
                Outcome::Falsified(_, diagram) => !valid && diagram.is_some() == (method == Method::Bdd),
            };
            assert!(is_right, "{method} on {}", query.formula);
        }
    }
}
