//! The checkers. They read workings and formulas, and call none of the searches' rules.
//!
//! Each finds a [`Fate`](crate::Fate): closed for a proof, and open for a working that ends in a counterexample.

mod clauses;
mod diagram;
mod hilbert;
mod natural;
mod trees;
mod truth;

use std::collections::BTreeSet;

use crate::props::Assignment;
use crate::tableau::Fate;
use crate::working::{Worked, Working};

pub(crate) fn accepts(worked: &Worked) -> bool {
    let Some(values) = &worked.assignment else { return fate(worked, &Assignment::new()) == Some(Fate::Closed) };
    let is_falsified = match truth::value(&worked.props, worked.goal, values) {
        Some(value) => !value,
        // Quantifiers hide the value. The steps to an open sequent lose nothing, so they show it.
        None => matches!(worked.working, Working::Sequent(_)),
    };
    is_falsified && fate(worked, values) == Some(Fate::Open)
}

fn fate(Worked { props, goal, working, .. }: &Worked, values: &Assignment) -> Option<Fate> {
    let (premises, conclusion) = props.argument(*goal);
    let trees = trees::Trees { props, values };
    match working {
        Working::Table(table) => truth::table(props, table, *goal),
        Working::Tableau(tableau) => trees.tableau(tableau, &mut props.denial(*goal), &mut Vec::new()),
        Working::Sequent(root) => {
            let is_goal = BTreeSet::from_iter(&root.formulas) == BTreeSet::from_iter(&props.denial(*goal));
            trees.sequent(root).filter(|_| is_goal)
        }
        Working::Natural(fitch) => (natural::lines(props, &fitch.lines, &premises, conclusion)
            && fitch.tree.conclusion == conclusion
            && natural::tree(props, &fitch.tree, &mut premises.clone()))
        .then_some(Fate::Closed),
        Working::Hilbert(lines) => hilbert::lines(props, lines, &premises, conclusion).then_some(Fate::Closed),
        Working::Resolution(resolution) => {
            clauses::resolution(resolution).filter(|_| clauses::are_given(props, &resolution.clauses, *goal))
        }
        Working::Dpll(given, run) => {
            clauses::dpll(given, run, values).filter(|_| clauses::are_given(props, given, *goal))
        }
        Working::Bdd(diagram, order) => diagram::diagram(props, diagram, order, *goal),
    }
}
