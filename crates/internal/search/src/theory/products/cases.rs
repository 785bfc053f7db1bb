//! Cases of a solved form with as little left in their products as can be had: fixed factors and
//! equations are put in, and a few solutions are listed.

use std::collections::BTreeSet;

use fo_budget::{Fallible, TryIterator, TryOption, TryVec, tick};
use fo_core::Rational;

use super::memory::Memory;
use super::signs::{Stated, by_signs, constraints};
use super::terms::{expression_of, factors_in, has_value, is_product, is_quotient, polynomial_of, products_in};
use crate::cover::few_cases;
use crate::graph::{Graph, Path, Ref};
use crate::search::{Model, Quality, Solver, Theories};
use fo_arithmetic::{Cmp, Linear};

/// A formula with more cases than this is treated as one.
const MOST_CASES: usize = 64;
/// Up to this many solutions are listed in place of their equations.
const MOST_SOLUTIONS: usize = 24;

pub(super) struct Refiner<'a> {
    pub theories: &'a Theories,
    pub memory: &'a Memory,
    /// What is known of the free variables.
    pub domain: Ref,
}

/// Paths with values.
type Assignment = Vec<(Path, Rational)>;

fn assignment_in(graph: &Graph, model: &mut Model, paths: &BTreeSet<Path>) -> Fallible<Assignment> {
    paths.iter().map(|path| Ok((*path, model.number(graph, *path)?))).collect::<Fallible<_>>()
}

/// The path and its value, if the expression's being zero gives a plain path a value.
fn constant(graph: &Graph, expr: &Linear) -> Option<(Path, Rational)> {
    let [(var, _)] = expr.terms[..] else { return None };
    (!graph.is_application(Path(var))).then(|| (Path(var), expr.solved_for(var).constant))
}

fn is_assigned(graph: &mut Graph, assignment: &[(Path, Rational)]) -> Ref {
    let equations: Vec<Ref> = assignment.iter().map(|(path, value)| has_value(graph, &path.linear(), value)).collect();
    graph.and(equations)
}

/// That the paths have these values, and the formula holds with them.
fn assign(graph: &mut Graph, formula: Ref, assignment: &[(Path, Rational)]) -> Fallible<Ref> {
    let image = |path| assignment.iter().find(|it| it.0 == path).map(|it| Linear::constant(it.1.clone()));
    let parts = [graph.replace_in_bounds(formula, &image)?, is_assigned(graph, assignment)];
    Ok(graph.and(parts))
}

/// An equivalent formula in which each free factor that has one value only is replaced by it.
/// `solver` has asserted the formula.
pub(super) fn fix_factors(graph: &mut Graph, solver: &mut Solver, formula: Ref) -> Fallible<Ref> {
    let mut factors = factors_in(graph, formula);
    factors.retain(|factor| graph.members(graph.vars(formula)).contains(&graph.root(*factor)));
    let Ok(mut model) = solver.solve(graph, &[])? else { return Ok(Ref::FALSE) };
    let mut fixed = assignment_in(graph, &mut model, &factors)?;
    loop {
        tick()?;
        let elsewhere = !is_assigned(graph, &fixed);
        let Ok(mut other) = solver.solve(graph, &[elsewhere])? else { return assign(graph, formula, &fixed) };
        fixed.try_retain(|(path, value)| Ok(other.number(graph, *path)? == *value))?;
    }
}

/// How far from linear a formula is: the factors of its products, and then the products.
fn nonlinearity(graph: &Graph, formula: Ref) -> (usize, usize) {
    (factors_in(graph, formula).len(), products_in(graph, formula).len())
}

impl Refiner<'_> {
    /// An equivalent within the domain.
    pub fn formula(&self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        let formula = by_signs(graph, formula)?;
        if products_in(graph, formula).is_empty() {
            return Ok(formula);
        }
        let cases = few_cases(graph, self.theories, formula, self.domain, MOST_CASES)?.unwrap_or(vec![formula]);
        let cases: Vec<Ref> = cases.into_iter().map(|case| self.case(graph, case)).collect::<Fallible<_>>()?;
        Ok(graph.or(cases))
    }

    fn case(&self, graph: &mut Graph, case: Ref) -> Fallible<Ref> {
        let before = nonlinearity(graph, case);
        if before.1 == 0 {
            return Ok(case);
        }
        let simpler = |graph: &mut Graph, result: Ref| -> Fallible<_> {
            let result = by_signs(graph, result)?;
            Ok((nonlinearity(graph, result) < before).then_some(result))
        };
        let mut equations = constraints(graph, graph.conjuncts(case)).0;
        equations.retain(|it| it.constraint.cmp == Cmp::Eq);
        let constants: Assignment = equations.iter().filter_map(|it| constant(graph, &it.constraint.expr)).collect();
        let assigned = assign(graph, case, &constants)?;
        if assigned != case {
            return self.formula(graph, assigned);
        }
        let mut solver = Solver::of(graph, self.theories, case)?.with_quality(Quality::Tentative);
        solver.assert(graph, self.domain)?;
        let fixed = fix_factors(graph, &mut solver, case)?;
        let result = simpler(graph, fixed)?
            .try_or_else(|| {
                self.substitutions(graph, case, &equations)?.into_iter().try_find_map(|it| simpler(graph, it))
            })?
            .try_or_else(|| listed(graph, &mut solver, case, &equations)?.try_and_then(|it| simpler(graph, it)))?;
        result.map_or(Ok(case), |result| self.formula(graph, result))
    }

    /// The case with a variable of one of its equations put into the other literals that have products.
    fn substitutions(&self, graph: &mut Graph, case: Ref, equations: &[Stated]) -> Fallible<Vec<Ref>> {
        let mut results = Vec::new();
        for equation in equations {
            let is_target = |part: &Ref| !equation.literals.contains(part) && !products_in(graph, *part).is_empty();
            let (targets, kept): (Vec<Ref>, Vec<Ref>) = graph.conjuncts(case).into_iter().partition(is_target);
            let (targets, polynomial) = (graph.and(targets), polynomial_of(graph, &equation.constraint.expr));
            for var in polynomial.vars().into_iter().rev() {
                let Some(value) = polynomial.solved_for(var) else { continue };
                let value = expression_of(graph, &value);
                let rewritten = graph.replace_in_bounds(targets, &|path| (path.0 == var).then(|| value.clone()))?;
                for Stated { constraint, .. } in constraints(graph, graph.conjuncts(rewritten)).0 {
                    if constraint.cmp == Cmp::Eq {
                        self.memory.note_equation(&polynomial_of(graph, &constraint.expr))?;
                    }
                }
                results.push(graph.and(kept.iter().copied().chain([rewritten])));
            }
        }
        Ok(results)
    }
}

/// The case at each solution of its equations with products, if there is reason to expect few and
/// there are. A quotient that is left cannot be written, so it counts as such an equation.
fn listed(graph: &mut Graph, solver: &mut Solver, case: Ref, equations: &[Stated]) -> Fallible<Option<Ref>> {
    let is_curved = |equation: &&Stated| equation.constraint.expr.vars().any(|var| is_product(graph, Path(var)));
    let curved: Vec<Ref> = equations.iter().filter(is_curved).flat_map(|it| it.literals.iter().copied()).collect();
    let curved = graph.and(curved);
    let mut factors = factors_in(graph, curved);
    let quotients = products_in(graph, case).into_iter().filter(|path| is_quotient(graph, *path));
    factors.extend(quotients.flat_map(|quotient| graph.leaves(quotient)));
    if factors.is_empty() || (equations.len() < factors.len() && !graph.has_wholes()) {
        return Ok(None);
    }
    let mut cases = Vec::new();
    while let Ok(mut model) = solver.solve(graph, &[])? {
        if cases.len() == MOST_SOLUTIONS {
            return Ok(None);
        }
        let solution = assignment_in(graph, &mut model, &factors)?;
        let elsewhere = !is_assigned(graph, &solution);
        solver.assert(graph, elsewhere)?;
        cases.push(assign(graph, case, &solution)?);
    }
    Ok(Some(graph.or(cases)))
}
