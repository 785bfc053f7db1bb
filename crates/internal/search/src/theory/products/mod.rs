//! Products and quotients of unknowns.
//!
//! Linear reasoning takes each monomial for one more unknown, and a covering then looks for true
//! values. Every lemma is valid over the rationals and every accepted model is checked exactly, so a
//! real solution is never taken for a rational one. What neither settles is unknown.

mod cases;
mod check;
mod conjunction;
mod covering;
mod guess;
mod law;
mod memory;
mod patience;
mod project;
mod quantifiers;
mod signs;
mod substitution;
mod terms;
mod write;

pub(crate) use terms::{is_quotient, product, quotient};

use std::rc::Rc;

use cases::Refiner;
use fo_budget::Fallible;
use memory::Memory;
use quantifiers::{Eliminator, without_obstacles};
use signs::by_signs;
use terms::{is_product, polynomial_of, products_in};

use crate::graph::{Graph, Path, Ref};
use crate::search::{Checker, Model, Projection, Theories, Theory, Wording};
use fo_arithmetic::Constraint;
use fo_basis::Note;

/// The factors of a path that is a monomial, each with its exponent.
pub fn powers_of(graph: &Graph, path: Path) -> Option<Vec<(u32, u32)>> {
    terms::is_monomial(graph, path).then(|| terms::monomial_of(graph, path).powers().collect())
}

pub fn has_products(graph: &Graph, formula: Ref) -> bool {
    !products_in(graph, formula).is_empty()
}

#[derive(Default)]
pub(super) struct Products {
    memory: Rc<Memory>,
}

impl Products {
    fn is_concerned(&self, graph: &Graph, formula: Ref) -> bool {
        !self.memory.is_opaque() && has_products(graph, formula)
    }

    fn note_equations(&self, graph: &Graph, formula: Ref) -> Fallible {
        for parts in graph.nodes_of(formula).into_iter().map(|node| graph.conjuncts(node)) {
            for equation in parts.iter().filter_map(|part| graph.equation(*part, &parts)) {
                self.memory.note_equation(&polynomial_of(graph, &equation))?;
            }
        }
        Ok(())
    }
}

impl Theory for Products {
    fn checker(&self) -> Box<dyn Checker> {
        Box::new(check::ProductChecker::new(self.memory.clone()))
    }

    fn restart(&self) {
        self.memory.patience.renew();
    }

    fn reduce(&self, graph: &mut Graph, theories: &Theories, formula: Ref) -> Fallible<Ref> {
        if !self.is_concerned(graph, formula) {
            return Ok(formula);
        }
        self.note_equations(graph, formula)?;
        let factored = by_signs(graph, formula)?;
        Eliminator { theories, memory: &self.memory }.formula(graph, factored)
    }

    fn prepare(&self, projection: &mut Projection, theories: &Theories) -> Fallible {
        if projection.literals.iter().any(|literal| self.is_concerned(projection.graph, *literal)) {
            project::prepare(projection, theories)?;
        }
        Ok(())
    }

    fn project(&self, projection: &mut Projection) -> Fallible {
        project::project(projection, &self.memory.patience)
    }

    fn linear_piece(&self, graph: &mut Graph, model: &mut Model, path: Path) -> Fallible<Option<Vec<Constraint>>> {
        is_product(graph, path).then(|| law::linear_piece(graph, model, path)).transpose()
    }

    /// What fixes a factor may lie outside the quantifier.
    fn needs_context(&self, graph: &Graph, formula: Ref) -> bool {
        self.is_concerned(graph, formula)
    }

    fn settle(&self, graph: &mut Graph, _: &Theories, formula: Ref) -> Fallible<Ref> {
        if self.is_concerned(graph, formula) { by_signs(graph, formula) } else { Ok(formula) }
    }

    fn shorten(&self, graph: &mut Graph, theories: &Theories, formula: Ref, domain: Ref) -> Fallible<Ref> {
        let refiner = Refiner { theories, memory: &self.memory, domain };
        if self.is_concerned(graph, formula) { refiner.formula(graph, formula) } else { Ok(formula) }
    }

    fn write(&self, wording: &mut Wording) -> Fallible {
        write::write(wording)
    }

    fn weaken(&self, graph: &mut Graph, theories: &Theories, formula: Ref) -> Fallible<Ref> {
        let reduced = self.reduce(graph, theories, formula)?;
        without_obstacles(graph, reduced)
    }

    fn note(&self) -> Option<Note> {
        self.memory.note.borrow().clone()
    }
}
