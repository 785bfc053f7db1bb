//! The numeric part of a projection.

use std::collections::BTreeSet;

use super::model::Model;
use super::products;
use crate::arith::{Cmp, Constraint, Linear, Point, System};
use crate::budget::tick;
use crate::graph::{Graph, Path, Ref, Step, VarSet};

/// Adds to `result` bounds over `kept` that hold in the model and imply that `bounds` have a
/// solution. Returns whether they are also implied by it.
pub(super) fn eliminate(
    graph: &mut Graph,
    model: &mut Model,
    bounds: &[Ref],
    kept: VarSet,
    result: &mut Vec<Ref>,
) -> bool {
    let mut constraints: Vec<Constraint> = bounds.iter().filter_map(|bound| graph.inequality(*bound)).collect();
    let mut exact = true;
    let mut pinned = Vec::new();
    loop {
        tick();
        let hidden = |graph: &Graph, path: Path| {
            graph.path_vars(path).iter().any(|var| graph.members(kept).binary_search(var).is_err())
        };
        let paths: BTreeSet<Path> = constraints.iter().flat_map(|row| row.expr.vars()).map(Path).collect();
        let point: Point = paths.iter().map(|path| (path.0, model.number(graph, *path))).collect();
        let (products, plain): (Vec<Path>, Vec<Path>) =
            paths.into_iter().filter(|path| hidden(graph, *path)).partition(|path| graph.is_product(*path));
        let mut factors = BTreeSet::new();
        products.iter().for_each(|product| collect_factors(graph, *product, &mut factors));
        factors.retain(|path| hidden(graph, *path));

        let mut system = System::new(constraints);
        let (defined, mut bounded): (Vec<Path>, Vec<Path>) =
            plain.into_iter().filter(|path| !factors.contains(path)).partition(|path| system.has_equation(path.0));
        bounded.sort_by_cached_key(|path| system.growth(path.0));
        for Path(var) in defined.into_iter().chain(bounded) {
            if system.growth(var) <= 0 {
                system.eliminate(var);
            } else {
                system.eliminate_near(var, &point);
                exact = false;
            }
        }
        constraints = system.into_constraints();
        let Some(&first) = factors.first() else { break };
        if !constraints.iter().flat_map(|row| row.expr.vars()).any(|var| products.contains(&Path(var))) {
            continue;
        }

        // A variable inside a product goes by an equation, or else is held at its value.
        let solves = |row: &Constraint, var: Path| {
            let elsewhere = |other: u32| other != var.0 && graph.is_product(Path(other));
            row.cmp == Cmp::Eq && row.expr.coefficient(var.0).is_some() && !row.expr.vars().any(elsewhere)
        };
        let solved = factors
            .iter()
            .find_map(|var| Some((*var, constraints.iter().find(|row| solves(row, *var))?.expr.solved_for(var.0))));
        let (var, value) = solved.unwrap_or_else(|| {
            pinned.extend(&products);
            let value = model.number(graph, first);
            products::check_guess(graph, &products, &value);
            (first, Linear::constant(value))
        });
        for row in &mut constraints {
            row.expr = graph.rewrite(&row.expr, &mut |_, path| (path == var).then(|| value.clone()));
        }
    }
    if !pinned.is_empty() && !constraints.is_empty() {
        products::count_guess(graph, &pinned);
    }
    for row in constraints {
        let formula = graph.compare(row.expr, row.cmp);
        result.extend(graph.conjuncts(formula));
    }
    exact && pinned.is_empty()
}

fn collect_factors(graph: &Graph, path: Path, factors: &mut BTreeSet<Path>) {
    tick();
    match graph.step(path) {
        Step::Product(left, right) | Step::Quotient(left, right) => {
            graph
                .expr(left)
                .vars()
                .chain(graph.expr(right).vars())
                .for_each(|var| collect_factors(graph, Path(var), factors));
        }
        _ => _ = factors.insert(path),
    }
}
