//! The part of whole numbers in a projection.
//!
//! A hidden `floor` becomes a whole variable between two bounds. The hidden rationals then go by
//! linear elimination, and the whole variables go last.

use std::collections::BTreeMap;

use fo_budget::{Fallible, count};

use super::omega;
use super::terms::{floor_bounds, floor_operand};
use crate::graph::{Kind, Path};
use crate::search::Projection;
use fo_arithmetic::Linear;

pub(super) fn project(projection: &mut Projection) -> Fallible {
    if !projection.graph.has_wholes() {
        return Ok(());
    }
    let named = name_floors(projection)?;
    let pinned = pin_factors(projection)?;
    let (whole, others): (Vec<Path>, Vec<Path>) =
        projection.hidden_unknowns().into_iter().partition(|path| projection.graph.is_whole(*path));
    if !others.is_empty() {
        projection.unfinished |= named || pinned || !whole.is_empty();
    } else if !whole.is_empty() {
        let Projection { graph, model, rows, result, exact, .. } = projection;
        let shadow = omega::eliminate(graph, model, std::mem::take(rows), &whole)?;
        *rows = shadow.rows;
        result.extend(shadow.literals);
        *exact &= shadow.exact;
    }
    Ok(())
}

/// The hidden applications of the rows, at any depth, in increasing order.
fn hidden_applications(projection: &Projection) -> Vec<Path> {
    let (mut found, mut todo) = (Vec::new(), projection.hidden_unknowns());
    while let Some(path) = todo.pop() {
        count(1);
        if let (Some(application), Err(at)) = (projection.graph.application(path), found.binary_search(&path)) {
            found.insert(at, path);
            todo.extend(projection.graph.operands(application).filter(|operand| projection.is_hidden(*operand)));
        }
    }
    found
}

fn replace(projection: &mut Projection, images: &BTreeMap<Path, Linear>) -> Fallible {
    for row in &mut projection.rows {
        row.expr = projection.graph.rewrite(&row.expr, &mut |_, path| Ok(images.get(&path).cloned()))?;
    }
    Ok(())
}

/// Says whether there were any.
fn name_floors(projection: &mut Projection) -> Fallible<bool> {
    let mut names = BTreeMap::new();
    for path in hidden_applications(projection) {
        let Some(operand) = floor_operand(projection.graph, path).cloned() else { continue };
        let (name, value) = (projection.graph.variable(Kind::Whole), projection.model.number(projection.graph, path)?);
        projection.model.numbers.insert(name.0, value);
        projection.rows.extend(floor_bounds(&name.linear(), &operand));
        names.insert(path, name.linear());
    }
    if !names.is_empty() {
        replace(projection, &names)?;
    }
    Ok(!names.is_empty())
}

/// Holds each hidden whole variable inside a product at its value. Says whether there were any.
fn pin_factors(projection: &mut Projection) -> Fallible<bool> {
    let mut factors = projection.hidden_operands()?;
    factors.retain(|path| projection.graph.is_whole(*path));
    if factors.is_empty() {
        return Ok(false);
    }
    let products = hidden_applications(projection);
    projection.pinned.extend(products);
    projection.exact = false;
    let held =
        |path: Path| -> Fallible<_> { Ok((path, Linear::constant(projection.model.number(projection.graph, path)?))) };
    let values = factors.into_iter().map(held).collect::<Fallible<_>>()?;
    replace(projection, &values)?;
    Ok(true)
}
