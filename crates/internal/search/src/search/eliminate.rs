//! Quantifier elimination: a quantified part is the disjunction of the projections of its models.

use std::collections::hash_map::Entry;

use fo_budget::{Fallible, TryIterator};
use rustc_hash::FxHashMap;

use super::game::Game;
use super::solver::Solver;
use super::theory::Theories;
use crate::graph::{Graph, Node, Ref};

/// From this many literals on, a conjunction is worth one projection on trial.
const LONG: usize = 64;

/// An equivalent formula without quantifiers.
pub fn eliminate(graph: &mut Graph, theories: &Theories, formula: Ref) -> Fallible<Ref> {
    let formula = if graph.is_quantified(formula) { theories.reduce(graph, formula)? } else { formula };
    if !graph.is_quantified(formula) {
        return Ok(formula);
    }
    if theories.needs_context(graph, formula) {
        return enumerate(graph, &mut Game::new(theories), formula, Ref::TRUE);
    }
    let (mut quantified, plain): (Vec<Ref>, Vec<Ref>) =
        graph.conjuncts(formula).into_iter().partition(|part| graph.is_quantified(*part));
    let context = graph.and(plain);
    let mut game = Game::new(theories);
    let mut done = FxHashMap::default();
    for part in &mut quantified {
        *part = replace_quantified(graph, *part, &mut |graph, part| {
            if let Entry::Vacant(entry) = done.entry(part) {
                entry.insert(enumerate(graph, &mut game, part, context)?);
            }
            Ok(done[&part])
        })?;
    }
    Ok(graph.and(quantified.into_iter().chain([context])))
}

/// Removes the quantifiers over long conjunctions of literals that one projection settles. The
/// game would take a round for each literal to see that there is nothing else.
pub fn eliminate_conjunctive(graph: &mut Graph, theories: &Theories, formula: Ref) -> Fallible<Ref> {
    let mut context = graph.conjuncts(formula);
    context.retain(|part| graph.atom(*part).is_some() && graph.applications_of(*part).is_empty());
    replace_quantified(graph, formula, &mut |graph, part| {
        let Node::Exists(_, body) = *graph.node(part) else { return Ok(part) };
        let literals = graph.conjuncts(body);
        let plain = |literal: &Ref| graph.atom(*literal).is_some() && graph.applications_of(*literal).is_empty();
        if literals.len() < LONG || !literals.iter().all(plain) {
            return Ok(part);
        }
        let mut solver = Solver::new(theories);
        context.iter().chain([&body]).try_for_each(|part| solver.assert(graph, *part))?;
        let Ok((mut model, cube)) = Game::new(theories).play(graph, &mut solver, body, &[])? else {
            return Ok(Ref::FALSE);
        };
        let given = |literal: &Ref| [&literals, &context].iter().any(|sorted| sorted.binary_search(literal).is_ok());
        let whole = cube.iter().all(given) && literals.iter().all(|literal| cube.contains(literal));
        let projection = theories.project(graph, &mut model, cube, graph.vars(part))?;
        Ok(if whole && projection.exact { graph.and(projection.cube) } else { part })
    })
}

/// Replaces the outermost quantified parts.
fn replace_quantified(
    graph: &mut Graph,
    formula: Ref,
    replace: &mut dyn FnMut(&mut Graph, Ref) -> Fallible<Ref>,
) -> Fallible<Ref> {
    graph.transform(formula, &mut |graph, part| {
        Ok(match graph.node(part) {
            Node::Exists(..) => Some(replace(graph, part.positive())?.is(part.is_positive())),
            _ => (!graph.is_quantified(part)).then_some(part),
        })
    })
}

/// A disjunction of cubes that equals `part` wherever `context` holds.
fn enumerate(graph: &mut Graph, game: &mut Game, part: Ref, context: Ref) -> Fallible<Ref> {
    let theories = game.theories;
    if let Some(plain) = theories.all.iter().try_find_map(|theory| theory.eliminate(graph, part))? {
        return Ok(plain);
    }
    let mut solver = Solver::of(graph, theories, part)?;
    solver.assert(graph, context)?;
    let mut cubes = Vec::new();
    while let Ok((mut model, cube)) = game.play(graph, &mut solver, part, &[])? {
        let cube = theories.project(graph, &mut model, cube, graph.vars(part))?.cube;
        solver.clause(graph, cube.iter().map(|literal| !*literal))?;
        cubes.push(graph.and(cube));
    }
    Ok(graph.or(cubes))
}
