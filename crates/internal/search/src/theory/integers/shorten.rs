//! Says a formula about whole numbers as a person would: by its few solutions, or by ranges and remainders.

use std::collections::BTreeSet;

use fo_budget::{Fallible, TryIterator, TryOption, on_products};

use super::omega::unwrapped;
use super::periodic::by_periods;
use super::ranges::{WholeTest, with_whole_unknowns};
use super::terms::{floor_operand, free_unknowns, shifted};
use crate::graph::{Graph, Path, Ref};
use crate::search::{Model, Solver, Theories};
use fo_arithmetic::{Cmp, Constraint, Linear};

/// No list of solutions is longer.
const MOST_POINTS: usize = 1000;
/// A disjunction with more cases is not looked at case by case.
const FEW_CASES: usize = 16;
/// This many solutions say more than an equation between several unknowns, however short that is.
const FEW_POINTS: usize = 6;
/// By how many atoms a list under way may be longer than twice the cubes that it replaces.
const GRACE: usize = 12;

/// An equivalent, within `domain`, of a formula without quantifiers.
pub(super) fn shorten(graph: &mut Graph, theories: &Theories, formula: Ref, domain: Ref) -> Fallible<Ref> {
    if !graph.has_wholes() {
        return Ok(formula);
    }
    let tested = WholeTest::among(graph, &graph.conjuncts(formula));
    let whole = with_whole_unknowns(graph, formula, &tested)?;
    let periodic = by_periods(graph, whole)?;
    let known = graph.and(tested.iter().map(|test| test.literal).chain([domain]));
    let listed = on_products(|| by_points(graph, theories, periodic, known))?.ok().flatten();
    let listed = listed.try_unwrap_or_else(|| {
        let mut cases = graph.disjuncts(periodic);
        if (2..=FEW_CASES).contains(&cases.len()) {
            for case in cases.iter_mut() {
                *case = shorten(graph, theories, *case, domain)?;
            }
        }
        Ok(graph.or(cases))
    })?;
    let plain = graph.transform(listed, &mut |graph, part| {
        let Some(mut row) = graph.inequality(part) else { return Ok(None) };
        let bare = |path: Path| tested.iter().find(|test| test.floor == path).map(|test| test.path.linear());
        row.expr = graph.rewrite(&row.expr, &mut |_, path| Ok(bare(path)))?;
        let row = unwrapped(graph, row);
        Ok(Some(graph.compare(row.expr, row.cmp)))
    })?;
    Ok(graph.and(tested.iter().map(|test| test.literal).chain([plain])))
}

/// The formula as a case for each value of its whole unknowns, unless its cubes are shorter.
fn by_points(graph: &mut Graph, theories: &Theories, formula: Ref, domain: Ref) -> Fallible<Option<Ref>> {
    let rows: Vec<_> = graph.nodes_of(formula).into_iter().filter_map(|node| graph.inequality(node)).collect();
    let mut unknowns: BTreeSet<Path> = rows.iter().try_flat_map(|row| free_unknowns(graph, &row.expr))?.collect();
    let is_product = |path: &Path| graph.is_application(*path) && floor_operand(graph, *path).is_none();
    let products: Vec<Path> = unknowns.extract_if(.., is_product).collect();
    unknowns.extend(products.into_iter().flat_map(|product| graph.path_vars(product)));
    unknowns.retain(|path| graph.is_whole(*path));
    let is_plain_range = |row: &Constraint| matches!(row.expr.terms[..], [(var, _)] if unknowns.contains(&Path(var)));
    if unknowns.is_empty() || rows.iter().all(is_plain_range) {
        return Ok(None);
    }
    let within = graph.and([formula, domain]);
    let mut solver = Solver::of(graph, theories, within)?;
    let (mut points, mut cubes) = (Vec::new(), Vec::<Vec<Ref>>::new());
    let mut cube_atoms = 0;
    while let Ok(mut model) = solver.solve(graph, &[])? {
        if !cubes.iter().try_any(|cube| cube.iter().try_all(|literal| model.holds(graph, *literal)))? {
            let cube = model.cube(graph, formula)?;
            let bounds = cube.iter().filter(|literal| graph.inequality(**literal).is_some());
            cube_atoms += bounds.map(|bound| 1 + graph.applications_of(*bound).len()).sum::<usize>();
            cubes.push(cube);
        }
        if points.len() == MOST_POINTS || points.len() * unknowns.len() > 2 * cube_atoms + GRACE {
            return Ok(None);
        }
        let point = point_of(graph, &mut model, &unknowns)?;
        solver.assert(graph, !point)?;
        points.push((point, model));
    }
    let few = if cubes.iter().any(|cube| has_long_equation(graph, cube)) { FEW_POINTS } else { 1 };
    if points.len() > few && points.len() * unknowns.len() > cube_atoms {
        return Ok(None);
    }
    let mut cases = Vec::new();
    for (point, mut model) in points {
        let rest = graph.transform(formula, &mut |graph, part| {
            let Some(row) = graph.inequality(part) else { return Ok(None) };
            let mut value = |graph: &mut Graph, path| -> Fallible<_> {
                unknowns.contains(&path).then(|| Ok(Linear::constant(model.number(graph, path)?))).transpose()
            };
            let expr = graph.rewrite(&row.expr, &mut value)?;
            Ok(Some(graph.compare(expr, row.cmp)))
        })?;
        cases.push(graph.and([point, rest]));
    }
    Ok(Some(graph.or(cases)))
}

fn has_long_equation(graph: &Graph, cube: &[Ref]) -> bool {
    let mut sorted = cube.to_vec();
    sorted.sort_unstable();
    let is_long = |equation: Linear| equation.vars().filter(|var| !graph.is_application(Path(*var))).count() > 1;
    cube.iter().filter_map(|literal| graph.equation(*literal, &sorted)).any(is_long)
}

/// That the unknowns have their values in the model.
fn point_of(graph: &mut Graph, model: &mut Model, unknowns: &BTreeSet<Path>) -> Fallible<Ref> {
    let fix = |path: &Path| -> Fallible<_> {
        let offset = shifted(&path.linear(), &-&model.number(graph, *path)?);
        Ok(graph.compare(offset, Cmp::Eq))
    };
    let equations: Vec<Ref> = unknowns.iter().map(fix).collect::<Fallible<_>>()?;
    Ok(graph.and(equations))
}
