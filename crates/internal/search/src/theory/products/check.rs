//! Turns models in which products are unknowns into true ones, or finds bounds that have none.

use std::collections::BTreeSet;
use std::rc::Rc;

use fo_budget::Fallible;

use super::conjunction::{Effort, Finding};
use super::guess::Guesser;
use super::law::axioms;
use super::memory::Memory;
use super::patience::stay_non_linear;
use super::terms::{is_product, products_in};
use crate::graph::{Atom, Graph, Path, Ref};
use crate::search::{Axiom, Candidate, Checker, Lemmas, Quality};
use fo_arithmetic::{Linear, Point};
use fo_sat::Lit;

pub(super) struct ProductChecker {
    memory: Rc<Memory>,
    /// Those of other theories too, since their values follow from those of products.
    applications: BTreeSet<Path>,
    products: BTreeSet<Path>,
    /// Each denies some bounds that have no known solution, so that the search looks elsewhere.
    doubts: Vec<Ref>,
    guesser: Guesser,
    hints: Lemmas,
}

impl ProductChecker {
    pub fn new(memory: Rc<Memory>) -> ProductChecker {
        let (applications, products, doubts, guesser, hints) = Default::default();
        ProductChecker { memory, applications, products, doubts, guesser, hints }
    }

    /// The point with every application at its true value, if that satisfies the bounds.
    fn made_exact(&self, graph: &Graph, mut point: Point, bounds: &[Ref]) -> Fallible<Option<Point>> {
        for path in &self.applications {
            let Some(application) = graph.application(*path) else { return Ok(None) };
            let [left, right] = [application.left, application.right].map(|form| graph.expr(form).at(&point));
            let value = (application.function.value)(&left, &right);
            fo_arithmetic::check_size(&Linear::constant(value.clone()))?;
            point.insert(path.0, value);
        }
        let mut rows = bounds.iter().filter_map(|bound| graph.inequality(*bound));
        Ok(rows.all(|row| row.cmp.accepts(row.expr.at(&point).sign())).then_some(point))
    }

    fn examine(&self, graph: &mut Graph, bounds: &[Ref], relaxed: &Point, effort: Effort) -> Fallible<Finding> {
        if let Some(exact) = self.made_exact(graph, relaxed.clone(), bounds)? {
            return Ok(Finding::Solved(exact));
        }
        let mut findings = self.memory.findings.borrow_mut();
        let finding = findings.decide(graph, bounds.to_vec(), relaxed, effort)?;
        if let Some(equation) = findings.culprit.take() {
            self.memory.note_equation(&equation)?;
        }
        Ok(match finding {
            // A product that is not multiplied out was taken for an unknown.
            Finding::Solved(point) => self.made_exact(graph, point, bounds)?.map_or(Finding::TooHard, Finding::Solved),
            other => other,
        })
    }
}

impl Checker for ProductChecker {
    fn reads(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Bound { .. })
    }

    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, _: Lit) -> Vec<Axiom> {
        if !graph.has_applications() {
            return Vec::new();
        }
        let mut new = graph.paths_of(atom);
        new.retain(|path| graph.is_application(*path) && self.applications.insert(*path) && is_product(graph, *path));
        self.products.extend(&new);
        new.into_iter().flat_map(|product| axioms(graph, product)).collect()
    }

    fn start(&mut self, _: &Graph, _: &dyn Fn() -> Vec<Ref>) -> Fallible<Lemmas> {
        self.guesser = Guesser::default();
        Ok(Lemmas::new())
    }

    fn check(&mut self, Candidate { graph, model, quality, literals }: Candidate) -> Fallible<Result<(), Lemmas>> {
        if self.products.is_empty() || quality == Quality::Relaxed || self.memory.is_opaque() {
            return Ok(Ok(()));
        }
        let bounds = literals();
        let effort = if quality == Quality::Tentative { Effort::Brief } else { Effort::Thorough };
        match self.examine(graph, &bounds, &model.numbers, effort)? {
            Finding::Solved(point) => model.set_numbers(point),
            Finding::Refuted(core) => {
                self.hints.push(core.into_iter().map(|literal| !literal).collect());
                return Ok(Err(Lemmas::new()));
            }
            _ if quality == Quality::Tentative => {}
            Finding::Doubtful(core) => {
                let suspect = graph.and(core);
                self.memory.patience.doubt(graph, &Vec::from_iter(products_in(graph, suspect)))?;
                self.doubts.push(!suspect);
                return Ok(Err(Lemmas::new()));
            }
            Finding::TooHard => {
                return Ok(Err(self.guesser.lemmas(
                    graph,
                    &self.memory.patience,
                    &self.products,
                    &bounds,
                    &model.numbers,
                )?));
            }
        }
        Ok(Ok(()))
    }

    fn take_hints(&mut self) -> Lemmas {
        std::mem::take(&mut self.hints)
    }

    fn guesses(&self) -> Vec<Ref> {
        [&self.doubts[..], &self.guesser.guesses].concat()
    }

    fn retract(&mut self, graph: &Graph, core: &[Ref]) -> Fallible<bool> {
        if self.guesser.retract(graph, &self.memory.patience, core)? {
            return Ok(true);
        }
        match self.doubts.iter().find(|doubt| core.contains(doubt)) {
            Some(doubt) => Err(stay_non_linear(graph, products_in(graph, *doubt))),
            None => Ok(false),
        }
    }
}
