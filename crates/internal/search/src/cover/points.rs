//! Covers a formula whose variables have small domains. No case can hold two values of such a
//! variable, so its solutions are listed one by one, and only what is left at each needs widening.

use fo_budget::{Fallible, TryIterator, some};

use super::case::Case;
use crate::graph::{Choice, Domains, Graph, Image, Path, Ref};
use crate::search::{Solver, Theories};

/// A list of solutions with this many values in it is not worth widening.
const LONG_LIST: usize = 64;
/// Points on a line or in a plane often make ranges.
const FEWEST_VARIABLES: usize = 4;

/// The cases of a formula that is a long list of values for its variables, all of them whole.
pub(super) fn listed(graph: &Graph, formula: Ref) -> Option<Vec<Case>> {
    let vars = graph.members(graph.vars(formula));
    if vars.len() < FEWEST_VARIABLES || !vars.iter().all(|var| graph.is_whole(*var)) {
        return None;
    }
    let case = |point: Ref| {
        let literals = graph.conjuncts(point);
        let equations = literals.iter().filter_map(|literal| graph.equation(*literal, &literals));
        let mut fixed: Vec<Path> = equations.filter(|it| it.terms.len() == 1).map(|it| Path(it.terms[0].0)).collect();
        fixed.sort_unstable();
        (fixed == vars && literals.len() == 2 * vars.len()).then_some(Case { literals, exceptions: Vec::new() })
    };
    let points = graph.disjuncts(formula);
    (points.len() * vars.len() >= LONG_LIST).then(|| points.into_iter().map(case).collect())?
}

/// The cases of `formula`, or `None` past `most`. `cover_rest` gives those of a formula without the
/// confined variables, up to a number.
pub fn cover(
    graph: &mut Graph,
    theories: &Theories,
    formula: Ref,
    domains: &Domains,
    most: usize,
    mut cover_rest: impl FnMut(&mut Graph, Ref, usize) -> Fallible<Option<Vec<Case>>>,
) -> Fallible<Option<Vec<Case>>> {
    let has_other_vars = graph.members(graph.vars(formula)).len() > domains.len();
    let mut solver = Solver::of(graph, theories, formula)?;
    let mut cases = Vec::new();
    while let Ok(mut model) = solver.solve(graph, &[])? {
        let taken =
            |choices: &Vec<Choice>| choices.iter().copied().try_first(|choice| model.holds(graph, choice.formula));
        let point: Vec<Choice> =
            domains.values().map(taken).collect::<Fallible<Option<_>>>()?.expect("a model has its values");
        let pinned = graph.and(point.iter().map(|choice| choice.formula));
        let case = Case { literals: model.cube(graph, pinned)?, exceptions: Vec::new() };
        let Some(room) = most.checked_sub(cases.len() + 1) else { return Ok(None) };
        if has_other_vars {
            let rest =
                graph.substitute(formula, point.iter().map(|choice| (choice.var, Image::Value(choice.value))))?;
            cases.extend(some!(cover_rest(graph, rest, room + 1)?).iter().map(|other| case.and(other)));
        } else {
            cases.push(case);
        }
        solver.clause(graph, point.iter().map(|choice| !choice.formula))?;
    }
    Ok(Some(cases))
}
