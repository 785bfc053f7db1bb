//! The simplifier's questions about conjunctions of formulas without quantifiers.
//!
//! Where the tests of a formula are independent, its decision diagram answers them, at a cost
//! that does not grow with the formula. Otherwise one incremental solver does.

use fo_budget::Fallible;
use rustc_hash::FxHashSet;

use super::ways::Ways;
use crate::graph::{Atom, Graph, Path, Ref, Shape};
use crate::search::{Quality, Solver, Theories};

pub(super) struct Oracle<'a> {
    pub theories: &'a Theories,
    /// The formula to be covered, as a diagram if diagrams are in use.
    pub target: Ref,
    /// What every question takes for granted.
    pub domain: Ref,
    pub diagrams: bool,
    solver: Option<Solver>,
}

/// Whether the truth of an atom is tied to no atom about another subject, guards aside.
fn is_independent(graph: &Graph, atom: &Atom) -> bool {
    match atom {
        Atom::Prop(_) => true,
        Atom::Shape(_, shape) => !matches!(shape, Shape::Root(root) if root.is_arithmetic()),
        Atom::Bound { form, .. } => {
            matches!(graph.expr(*form).terms[..], [(var, _)] if !graph.is_application(Path(var)))
        }
        Atom::Equal(..) | Atom::Finite(_) => false,
    }
}

impl<'a> Oracle<'a> {
    pub fn new(graph: &mut Graph, theories: &'a Theories, formula: Ref, domain: Ref) -> Fallible<Oracle<'a>> {
        let nodes = graph.nodes_of(formula);
        let independent = domain == Ref::TRUE
            && nodes.iter().filter_map(|node| graph.atom(*node)).all(|atom| is_independent(graph, atom));
        let diagram = independent.then(|| graph.diagram(formula, 1000 + 64 * nodes.len())).transpose()?.flatten();
        Ok(Oracle { theories, domain, target: diagram.unwrap_or(formula), diagrams: diagram.is_some(), solver: None })
    }

    fn solver(&mut self, graph: &mut Graph) -> Fallible<&mut Solver> {
        let solver = match self.solver.take() {
            Some(solver) => solver,
            None => Solver::of(graph, self.theories, self.domain)?.with_quality(Quality::Tentative),
        };
        Ok(self.solver.insert(solver))
    }

    /// A list with the same conjunction, as short as is cheap.
    pub fn meet(&self, graph: &mut Graph, parts: &[Ref]) -> Fallible<Vec<Ref>> {
        Ok(if self.diagrams { vec![conjoin(graph, parts)?] } else { parts.to_vec() })
    }

    /// If `literals` exclude `region`, those of them that are needed for it, or more.
    pub fn exclude(&mut self, graph: &mut Graph, literals: &[Ref], region: &[Ref]) -> Fallible<Option<Vec<Ref>>> {
        if self.diagrams {
            let mut sorted = literals.to_vec();
            sorted.sort_by(|a, b| graph.order(*a, *b));
            let meets = match region {
                [diagram] if graph.is_diagram(*diagram) => graph.meets(*diagram, &sorted),
                _ => {
                    let cube = graph.and(sorted);
                    conjoin(graph, &[&[cube], region].concat())? != Ref::FALSE
                }
            };
            return Ok((!meets).then(|| literals.to_vec()));
        }
        let Some(mut core) = self.solver(graph)?.solve(graph, &[region, literals].concat())?.err() else {
            return Ok(None);
        };
        core.retain(|part| literals.contains(part));
        Ok(Some(core))
    }

    /// A satisfiable cube, guards first, that implies `goal` and meets `region`, which lies within `goal`.
    pub fn sample(&mut self, graph: &mut Graph, goal: Ref, region: &[Ref]) -> Fallible<Option<Vec<Ref>>> {
        if self.diagrams {
            let region = conjoin(graph, region)?;
            let Some(cube) = Ways::new(region).next(graph) else { return Ok(None) };
            if is_guarded(graph, &cube) {
                return Ok(Some(cube));
            }
            // The diagram tests a path that may not exist, so it is not the whole truth.
            self.diagrams = false;
        }
        let Some(mut model) = self.solver(graph)?.solve(graph, region)?.ok() else { return Ok(None) };
        let cube = model.cube(graph, goal)?;
        if self.domain == Ref::TRUE {
            return Ok(Some(cube));
        }
        // The domain may have a simpler way to say it: `c = blue` for `c != red & c != green`.
        let about = graph.members(graph.vars(goal)).to_vec();
        let mut known = model.cube(graph, self.domain)?;
        known.retain(|literal| {
            let is_root = matches!(graph.atom(*literal), Some(Atom::Shape(_, Shape::Root(_)))) && literal.is_positive();
            is_root && graph.members(graph.vars(*literal)).iter().all(|var| about.binary_search(var).is_ok())
        });
        let others: Vec<Ref> = cube.into_iter().filter(|literal| !known.contains(literal)).collect();
        Ok(Some([known, others].concat()))
    }
}

fn conjoin(graph: &mut Graph, parts: &[Ref]) -> Fallible<Ref> {
    parts.iter().try_fold(Ref::TRUE, |all, part| graph.conjoin_fully(all, *part))
}

/// Whether a cube has the guards of all its literals.
pub(super) fn is_guarded(graph: &mut Graph, cube: &[Ref]) -> bool {
    // On a way through a diagram, the guard mostly comes just before.
    let mut present: Option<FxHashSet<Ref>> = None;
    (0..cube.len()).all(|at| {
        graph.guards(cube[at]).iter().all(|guard| {
            cube[..at].iter().rev().take(4).any(|near| near == guard)
                || present.get_or_insert_with(|| cube.iter().copied().collect()).contains(guard)
        })
    })
}
