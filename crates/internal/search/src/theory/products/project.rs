//! The part of products in a projection, for the quantifiers that virtual substitution leaves.

use fo_budget::{Fallible, TryOption};

use super::cases::fix_factors;
use super::patience::Patience;
use super::terms::is_product;
use crate::graph::Path;
use crate::search::{Projection, Quality, Solver, Theories};
use fo_arithmetic::{Cmp, Constraint, Linear};

/// Puts in the factors that the linear part fixes.
pub(super) fn prepare(Projection { graph, model, literals, .. }: &mut Projection, theories: &Theories) -> Fallible {
    let cube = graph.and(literals.iter().copied());
    let mut solver = Solver::of(graph, theories, cube)?.with_quality(Quality::Relaxed);
    let fixed = fix_factors(graph, &mut solver, cube)?;
    *literals = model.cube(graph, fixed)?;
    Ok(())
}

/// A hidden variable inside a product goes by an equation, or else is held at its value.
pub(super) fn project(projection: &mut Projection, patience: &Patience) -> Fallible {
    let factors = projection.hidden_operands()?;
    let Some(&first) = factors.first() else {
        if !projection.pinned.is_empty() && !projection.rows.is_empty() && projection.hidden_unknowns().is_empty() {
            patience.waste(projection.graph, &projection.pinned)?;
        }
        // A factor whose products have all gone is a plain unknown again.
        projection.unfinished |= projection.graph.has_applications() && !projection.hidden_unknowns().is_empty();
        return Ok(());
    };
    let (var, value) =
        defined_factor(projection, &factors).try_unwrap_or_else(|| Ok((first, pin(projection, patience, first)?)))?;
    for row in &mut projection.rows {
        row.expr = projection.graph.rewrite(&row.expr, &mut |_, path| Ok((path == var).then(|| value.clone())))?;
    }
    projection.unfinished = true;
    Ok(())
}

/// The value of a factor in the model, which is a guess.
fn pin(projection: &mut Projection, patience: &Patience, factor: Path) -> Fallible<Linear> {
    let mut products = projection.hidden_unknowns();
    products.retain(|path| is_product(projection.graph, *path));
    let value = projection.model.number(projection.graph, factor)?;
    patience.check_guess(projection.graph, &products, &value)?;
    projection.pinned.extend(products);
    projection.exact = false;
    Ok(Linear::constant(value))
}

/// One of `factors` that a linear equation defines, with its definition.
fn defined_factor(projection: &Projection, factors: &[Path]) -> Option<(Path, Linear)> {
    let is_linear = |row: &Constraint| !row.expr.vars().any(|var| projection.graph.is_application(Path(var)));
    factors.iter().find_map(|factor| {
        let defines =
            |row: &&Constraint| row.cmp == Cmp::Eq && row.expr.coefficient(factor.0).is_some() && is_linear(row);
        Some((*factor, projection.rows.iter().find(defines)?.expr.solved_for(factor.0)))
    })
}
