//! Turns the rational values of the simplex into whole ones, or finds bounds that have none.

use std::collections::BTreeSet;

use fo_budget::{Fallible, TryIterator, tick};
use rustc_hash::{FxHashMap, FxHashSet};

use super::lattice::whole_point;
use super::ranges::{WholeTest, with_whole_unknowns};
use super::terms::{floor_bounds, floor_operand};
use crate::graph::{Atom, Graph, Path, Ref};
use crate::search::{Axiom, Candidate, Checker, Lemmas, Model, Quality};
use fo_arithmetic::{Constraint, Point, polish};
use fo_sat::Lit;

#[derive(Default)]
pub(super) struct WholeChecker {
    unknowns: BTreeSet<Path>,
    /// The literals that say what each `floor` is.
    definitions: FxHashSet<Ref>,
}

/// A bound to be met.
struct Demand {
    row: Constraint,
    /// `None` for the definition of a `floor`, which always holds.
    literal: Option<Ref>,
}

impl WholeChecker {
    /// The bounds that `literals` state, with the definitions of the floors in them. The other floors
    /// can follow their operands.
    fn demands(&self, graph: &mut Graph, literals: Vec<Ref>) -> Fallible<Vec<Demand>> {
        let stated = literals.into_iter().filter(|literal| !self.definitions.contains(literal));
        let mut demands: Vec<Demand> = stated
            .filter_map(|literal| Some(Demand { row: graph.inequality(literal)?, literal: Some(literal) }))
            .collect();
        let (mut defined, mut at) = (FxHashSet::default(), 0);
        while let Some(demand) = demands.get(at) {
            tick()?;
            let floors: Vec<Path> = demand
                .row
                .expr
                .vars()
                .map(Path)
                .filter(|path| graph.is_application(*path) && defined.insert(*path))
                .collect();
            for literal in floors.into_iter().flat_map(|floor| definition(graph, floor)).collect::<Vec<_>>() {
                demands.extend(graph.inequality(literal).map(|row| Demand { row, literal: None }));
            }
            at += 1;
        }
        Ok(demands)
    }
}

/// The two bounds that define a `floor`; none for another path.
fn definition(graph: &mut Graph, path: Path) -> Vec<Ref> {
    let bounds = floor_operand(graph, path).map(|operand| floor_bounds(&path.linear(), operand));
    bounds.into_iter().flatten().map(|bound| graph.compare(bound.expr, bound.cmp)).collect()
}

/// The groups of demands that share no unknown with the rest, and have one of `seeds`.
fn components<'a>(demands: &'a [Demand], seeds: &[Path]) -> Fallible<Vec<Vec<&'a Demand>>> {
    let mut mentions: FxHashMap<u32, Vec<usize>> = FxHashMap::default();
    for (at, demand) in demands.iter().enumerate() {
        demand.row.expr.vars().for_each(|var| mentions.entry(var).or_default().push(at));
    }
    let component = |seed: &Path| -> Fallible<_> {
        let (mut found, mut todo) = (BTreeSet::new(), vec![seed.0]);
        while let Some(var) = todo.pop() {
            tick()?;
            let new = mentions.remove(&var).into_iter().flatten().filter(|at| found.insert(*at));
            todo.extend(new.flat_map(|at| demands[at].row.expr.vars()));
        }
        Ok(found.into_iter().map(|at| &demands[at]).collect::<Vec<_>>())
    };
    Ok(seeds.iter().try_map(component)?.filter(|component| !component.is_empty()).collect())
}

/// Moves the unknowns of one component to a solution in which the whole ones are whole.
fn make_whole(
    graph: &Graph,
    model: &mut Model,
    component: &[&Demand],
    quality: Quality,
) -> Fallible<Result<(), Lemmas>> {
    let rows: Vec<Constraint> = component.iter().map(|demand| demand.row.clone()).collect();
    let mut point: Point = match whole_point(&rows, &|var| graph.is_whole(Path(var)), &model.numbers)? {
        Ok(point) => point,
        Err(core) => {
            return Ok(Err(vec![core.into_iter().filter_map(|at| component[at].literal).map(|it| !it).collect()]));
        }
    };
    if quality == Quality::Polished {
        polish(&rows, &mut point);
    }
    model.numbers.extend(point);
    Ok(Ok(()))
}

impl Checker for WholeChecker {
    fn reads(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Bound { .. })
    }

    fn restate(&mut self, graph: &mut Graph, conjuncts: &mut Vec<Ref>) -> Fallible<Vec<Vec<Ref>>> {
        let tests = if graph.has_wholes() { WholeTest::among(graph, conjuncts) } else { Vec::new() };
        if !tests.is_empty() {
            let all = graph.and(conjuncts.drain(..));
            let whole = with_whole_unknowns(graph, all, &tests)?;
            let restated = graph.and(tests.iter().map(|test| test.literal).chain([whole]));
            *conjuncts = graph.conjuncts(restated);
        }
        Ok(Vec::new())
    }

    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, _: Lit) -> Vec<Axiom> {
        if !graph.has_wholes() {
            return Vec::new();
        }
        let mut new = graph.paths_of(atom);
        new.retain(|path| graph.is_whole(*path) && self.unknowns.insert(*path));
        let literals: Vec<Ref> = new.into_iter().flat_map(|path| definition(graph, path)).collect();
        self.definitions.extend(&literals);
        literals.into_iter().map(|literal| Axiom::Clause(vec![literal])).collect()
    }

    fn check(&mut self, Candidate { graph, model, quality, literals }: Candidate) -> Fallible<Result<(), Lemmas>> {
        let is_fraction = |path: &Path| model.numbers.get(&path.0).is_some_and(|value| !value.is_integer());
        let fractions: Vec<Path> = self.unknowns.iter().copied().filter(is_fraction).collect();
        if fractions.is_empty() {
            return Ok(Ok(()));
        }
        let demands = self.demands(graph, literals())?;
        for component in components(&demands, &fractions)? {
            if let Err(lemmas) = make_whole(graph, model, &component, quality)? {
                return Ok(Err(lemmas));
            }
        }
        // No bound needs those that are still fractions. Inner floors come before outer ones.
        for &path in &self.unknowns {
            let value = floor_operand(graph, path).unwrap_or(&path.linear()).at(&model.numbers);
            model.numbers.insert(path.0, value.floor());
        }
        Ok(Ok(()))
    }
}
