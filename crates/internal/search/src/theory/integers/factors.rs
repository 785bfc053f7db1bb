//! A product is linear at each value of a factor, so a factor with a short range is split into its values.

use std::collections::BTreeMap;

use fo_budget::{Fallible, TryIterator, some, tick};
use fo_core::Rational;

use super::ranges::{Interval, ranges};
use super::terms::{floor_operand, shifted};
use crate::graph::{Graph, Path, Ref};
use fo_arithmetic::{Cmp, Constraint, Linear};

/// The most values of one factor, and the most cases of one bound.
const MOST_VALUES: i64 = 1 << 10;
const MOST_CASES: i64 = 1 << 14;

/// An equivalent of the formula, within `domain`, that has fewer products.
pub fn split_factors(graph: &mut Graph, formula: Ref, domain: Ref) -> Fallible<Ref> {
    if !graph.has_wholes() || !graph.has_applications() {
        return Ok(formula);
    }
    let known = graph.and([formula, domain]);
    let mut ranges = ranges(graph, &graph.conjuncts(known));
    ranges.retain(|_, range| range.count() <= MOST_VALUES.into());
    let has_factor = |path: &Path| -> Fallible<_> { Ok(!factors(graph, &path.linear(), &ranges)?.is_empty()) };
    if ranges.is_empty() || !graph.applications_in(formula).iter().try_any(has_factor)? {
        return Ok(formula);
    }
    graph.transform(formula, &mut |graph, part| {
        // The two bounds of an equation share their cases.
        let sides = graph.conjuncts(part.positive());
        let equation = sides.iter().find_map(|side| graph.equation(*side, &sides)).filter(|_| sides.len() == 2);
        let (row, truth) = match equation {
            Some(expr) => (Constraint::new(expr, Cmp::Eq), part.is_positive()),
            None => (some!(graph.inequality(part)), true),
        };
        Ok(Some(by_values(graph, row, truth, &ranges, &MOST_CASES.into())?))
    })
}

/// The variables with ranges that are inside products.
fn factors(graph: &Graph, expr: &Linear, ranges: &BTreeMap<Path, Interval>) -> Fallible<Vec<Path>> {
    tick()?;
    let inside = |path: Path| -> Fallible<_> {
        Ok(match floor_operand(graph, path) {
            Some(operand) => factors(graph, operand, ranges)?,
            None if graph.is_application(path) => graph.path_vars(path).to_vec(),
            None => Vec::new(),
        })
    };
    Ok(expr.vars().map(Path).try_flat_map(inside)?.filter(|var| ranges.contains_key(var)).collect())
}

/// That the row has the value `truth`, in at most `room` cases.
fn by_values(
    graph: &mut Graph,
    row: Constraint,
    truth: bool,
    ranges: &BTreeMap<Path, Interval>,
    room: &Rational,
) -> Fallible<Ref> {
    let fewest = factors(graph, &row.expr, ranges)?.into_iter().min_by_key(|var| (ranges[var].count(), *var));
    let Some(var) = fewest.filter(|var| ranges[var].count() <= *room) else {
        return Ok(graph.compare(row.expr, row.cmp).is(truth));
    };
    let mut cases = Vec::new();
    for value in ranges[&var].values() {
        let expr =
            graph.rewrite(&row.expr, &mut |_, path| Ok((path == var).then(|| Linear::constant(value.clone()))))?;
        let rest = by_values(graph, Constraint::new(expr, row.cmp), truth, ranges, &(room / &ranges[&var].count()))?;
        let fixed = graph.compare(shifted(&var.linear(), &-&value), Cmp::Eq);
        cases.push(graph.and([fixed, rest]));
    }
    Ok(graph.or(cases))
}
