//! Finite or infinite trees: shapes, equations and finiteness.
//!
//! Trees are checked after the SAT solver answers. A failed check adds a clause and the search
//! resumes, which needs no undoable union-find.

mod check;
mod classes;
mod finiteness;
mod project;

use fo_budget::Fallible;
use rustc_hash::FxHashMap;

use crate::graph::{Atom, Graph, Path, Ref, Shape};
use crate::search::{Axiom, Candidate, Checker, Lemmas, Projection, Theory};
use fo_sat::Lit;

/// Beyond this many shapes of one path, their clashes are left to the check of a model.
const EXCLUSIVE_SHAPES: usize = 8;

pub(super) struct Trees;

impl Theory for Trees {
    fn checker(&self) -> Box<dyn Checker> {
        Box::new(TreeChecker::default())
    }

    /// Takes every literal, and leaves rows over the kept paths and the hidden numeric leaves.
    fn lower(&self, projection: &mut Projection) -> Fallible {
        project::project(projection)
    }
}

#[derive(Default)]
struct TreeChecker {
    /// The literals of the shapes seen for each path.
    shapes: FxHashMap<Path, Vec<Lit>>,
}

impl Checker for TreeChecker {
    fn reads(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Shape(..) | Atom::Equal(..) | Atom::Finite(_))
    }

    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, literal: Lit) -> Vec<Axiom> {
        let mut axioms = Vec::new();
        for guard in graph.paths_of(atom).into_iter().map(|path| graph.guard(path)).filter(|it| *it != Ref::TRUE) {
            // Both signs of a guard count, so that a path exists just when its guard is true.
            axioms.extend([Axiom::Consequence(vec![guard]), Axiom::Watch(!guard)]);
        }
        let Atom::Shape(path, shape) = *atom else { return axioms };
        let others = self.shapes.entry(path).or_default();
        axioms.extend(others.iter().take(EXCLUSIVE_SHAPES).map(|other| Axiom::Link(literal, !*other)));
        others.push(literal);
        if let Shape::Root(root) = shape
            && root.is_arithmetic()
        {
            let children = graph.children_of(path, root).into_iter();
            axioms.push(Axiom::Consequence(children.map(|child| !graph.shape(child, Shape::Number)).collect()));
        }
        axioms
    }

    fn check(&mut self, candidate: Candidate) -> Fallible<Result<(), Lemmas>> {
        Ok(check::check(candidate.graph, candidate.model, &(candidate.literals)()))
    }
}
