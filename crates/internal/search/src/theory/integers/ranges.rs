//! What the conjuncts of a conjunction say about single whole numbers: that they are whole, and their limits.

use std::collections::BTreeMap;

use fo_budget::{Fallible, some};
use fo_core::Rational;

use super::terms::floor_operand;
use crate::graph::{Atom, Graph, Node, Path, Ref, Shape};
use fo_arithmetic::{Cmp, Constraint, Linear};

/// A literal that says `int(path)`, if the path is a number.
pub(super) struct WholeTest {
    pub literal: Ref,
    pub path: Path,
    pub floor: Path,
}

impl WholeTest {
    pub fn of(graph: &Graph, literal: Ref) -> Option<WholeTest> {
        let Atom::Bound { form, .. } = graph.atom(literal)? else { return None };
        let [(path, _), (floor, _)] = graph.expr(*form).terms[..] else { return None };
        let operand = floor_operand(graph, Path(floor)).filter(|operand| **operand == Linear::var(path))?;
        let is_test = graph.inequality(literal)? == Constraint::new(operand.minus(&Linear::var(floor)), Cmp::Le);
        is_test.then_some(WholeTest { literal, path: Path(path), floor: Path(floor) })
    }

    /// Those among the conjuncts whose paths the conjuncts make numbers.
    pub fn among(graph: &Graph, conjuncts: &[Ref]) -> Vec<WholeTest> {
        let is_number = |test: &WholeTest| {
            let shape = graph.known_atom(&Atom::Shape(test.path, Shape::Number));
            graph.is_number(test.path) || shape.is_some_and(|shape| conjuncts.contains(&shape))
        };
        conjuncts.iter().filter_map(|part| WholeTest::of(graph, *part)).filter(is_number).collect()
    }
}

/// The paths that the conjuncts say are whole numbers, though they are not so by construction.
pub fn tested_as_whole(graph: &Graph, conjuncts: &[Ref]) -> Vec<Path> {
    WholeTest::among(graph, conjuncts).into_iter().map(|test| test.path).collect()
}

/// A formula that is equivalent where the tests hold, and has `floor(x)` for each tested `x`. That
/// tightens its bounds. It leaves out the tests themselves, and does not enter quantified parts.
pub(super) fn with_whole_unknowns(graph: &mut Graph, formula: Ref, tests: &[WholeTest]) -> Fallible<Ref> {
    if tests.is_empty() {
        return Ok(formula);
    }
    let floors: BTreeMap<Path, Linear> = tests.iter().map(|test| (test.path, test.floor.linear())).collect();
    graph.transform(formula, &mut |graph, part| {
        Ok(match graph.node(part).clone() {
            Node::Exists(..) => Some(part),
            Node::Atom(Atom::Equal(left, right)) => Some(
                graph
                    .compare(some!(floors.get(&left)).minus(some!(floors.get(&right))), Cmp::Eq)
                    .is(part.is_positive()),
            ),
            _ => {
                let Some(row) = graph.inequality(part) else { return Ok(None) };
                let expr = graph.rewrite(&row.expr, &mut |_, path| Ok(floors.get(&path).cloned()))?;
                Some(graph.compare(expr, row.cmp))
            }
        })
    })
}

/// The whole numbers from `low` to `high`.
pub struct Interval {
    pub low: Rational,
    pub high: Rational,
}

impl Interval {
    pub fn count(&self) -> Rational {
        &(&self.high - &self.low) + &Rational::ONE
    }

    pub fn values(&self) -> impl Iterator<Item = Rational> + '_ {
        std::iter::successors(Some(self.low.clone()), |value| Some(value + &Rational::ONE))
            .take_while(|value| *value <= self.high)
    }
}

/// The least and the greatest value of a whole unknown, as far as they are stated.
#[derive(Default)]
pub(super) struct Limits {
    low: Option<Rational>,
    high: Option<Rational>,
}

impl Limits {
    /// Whether a bound on the unknown leaves it only one of its limits.
    pub fn meet(&self, var: u32, bound: &Constraint) -> bool {
        let is_upper = bound.expr.coefficient(var).is_some_and(Rational::is_positive);
        let limit = if is_upper { &self.low } else { &self.high };
        bound.cmp == Cmp::Le && *limit == Some(bound.expr.solved_for(var).constant)
    }
}

pub(super) fn limits(graph: &Graph, conjuncts: &[Ref]) -> BTreeMap<Path, Limits> {
    let mut found: BTreeMap<Path, Limits> = BTreeMap::new();
    let tests = WholeTest::among(graph, conjuncts);
    let tested: BTreeMap<Path, Path> = tests.iter().flat_map(|it| [(it.floor, it.path), (it.path, it.path)]).collect();
    for row in conjuncts.iter().filter_map(|part| graph.inequality(*part)) {
        let [(var, _)] = row.expr.terms[..] else { continue };
        if let Some(path) = tested.get(&Path(var)).copied().or(graph.is_whole(Path(var)).then_some(Path(var))) {
            let whole = row.on_wholes().expr;
            let (limits, limit) = (found.entry(path).or_default(), whole.solved_for(var).constant);
            if whole.terms[0].1.is_positive() {
                limits.high = limits.high.take().into_iter().chain([limit]).min();
            } else {
                limits.low = limits.low.take().max(Some(limit));
            }
        }
    }
    found
}

/// The variables that the conjuncts confine to a range of whole numbers.
pub fn ranges(graph: &Graph, conjuncts: &[Ref]) -> BTreeMap<Path, Interval> {
    if !graph.has_wholes() {
        return BTreeMap::new();
    }
    let range = |(var, limits): (Path, Limits)| {
        (graph.path_vars(var) == [var]).then_some((var, Interval { low: limits.low?, high: limits.high? }))
    };
    limits(graph, conjuncts).into_iter().filter_map(range).collect()
}
