//! Covers a formula whose variables have small domains. No case can hold two values of such a
//! variable, so its solutions are listed one by one, and only what is left at each needs widening.

use super::case::Case;
use crate::graph::{Choice, Domains, Graph, Image, Ref};
use crate::search::{Solver, Theories};

/// The cases of `formula`, or `None` past `most`. `cover_rest` gives those of a formula without the
/// confined variables, up to a number.
pub(super) fn cover(
    graph: &mut Graph,
    theories: &Theories,
    formula: Ref,
    domains: &Domains,
    most: usize,
    mut cover_rest: impl FnMut(&mut Graph, Ref, usize) -> Option<Vec<Case>>,
) -> Option<Vec<Case>> {
    let has_other_vars = graph.members(graph.vars(formula)).len() > domains.len();
    let mut solver = Solver::of(graph, theories, formula);
    let mut cases = Vec::new();
    while let Ok(mut model) = solver.solve(graph, &[]) {
        let taken = |choices: &Vec<Choice>| choices.iter().copied().find(|choice| model.holds(graph, choice.formula));
        let point: Vec<Choice> = domains.values().map(taken).collect::<Option<_>>().expect("a model has its values");
        let pinned = graph.and(point.iter().map(|choice| choice.formula));
        let case = Case { literals: model.cube(graph, pinned), exceptions: Vec::new() };
        let room = most.checked_sub(cases.len() + 1)?;
        if has_other_vars {
            let rest = graph.substitute(formula, point.iter().map(|choice| (choice.var, Image::Value(choice.value))));
            cases.extend(cover_rest(graph, rest, room + 1)?.iter().map(|other| case.and(other)));
        } else {
            cases.push(case);
        }
        solver.clause(graph, point.iter().map(|choice| !choice.formula));
    }
    Some(cases)
}
