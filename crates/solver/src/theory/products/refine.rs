//! Turns models in which products are unknowns into true ones.

use fo_logic::Rational;

use super::law::{Law, axioms};
use super::patience::{Patience, SHORT_BITS};
use super::terms::{is_product, is_quotient};
use crate::arith::{Cmp, Constraint, Linear, feasible};
use crate::graph::{Atom, Graph, Path, Ref};
use crate::sat::Lit;
use crate::search::{Axiom, Candidate, Checker, Lemmas, Model, Quality};

/// Lemmas can fix factors in turn, without end, so this many rounds count as a guess.
const ROUNDS: u32 = 16;

#[derive(Default)]
pub(super) struct Refiner {
    patience: Patience,
    /// In increasing order.
    products: Vec<Path>,
    /// Assumptions that hold factors at their values in earlier models.
    guesses: Vec<Ref>,
    guessed: Vec<Path>,
    rounds: u32,
}

/// A product whose value in a model is not that of its factors.
struct Fault {
    product: Path,
    law: Law,
    left: Rational,
    right: Rational,
}

/// Whether `rows` leave `factor` no other value.
fn is_fixed(rows: &mut Vec<Constraint>, factor: &Linear, value: &Rational) -> bool {
    let offset = factor.minus(&Linear::constant(value.clone()));
    [offset.negated(), offset].into_iter().all(|side| {
        rows.push(Constraint::new(side, Cmp::Lt));
        let impossible = !feasible(rows);
        rows.pop();
        impossible
    })
}

impl Refiner {
    pub fn new(patience: Patience) -> Refiner {
        Refiner { patience, ..Refiner::default() }
    }

    fn faults(&self, graph: &mut Graph, model: &mut Model) -> Vec<Fault> {
        let mut faults = Vec::new();
        for &product in &self.products {
            if model.number(graph, product) != model.exact(graph, product) {
                let law = Law::of(graph, product);
                let (left, right) = (model.value(graph, &law.left), model.value(graph, &law.right));
                faults.push(Fault { product, law, left, right });
            }
        }
        faults
    }

    /// Holds one factor at its value, taking the two in turns.
    fn guess(&mut self, graph: &mut Graph, Fault { product, law, left, right }: &Fault) -> Lemmas {
        let left_turn = self.patience.wasted().is_multiple_of(2) && !is_quotient(graph, *product);
        let (lemma, fixed) = if left_turn { law.at(graph, &law.left, left) } else { law.at(graph, &law.right, right) };
        self.guesses.push(fixed);
        let mut lemmas = vec![lemma];
        if left.bits().max(right.bits()) <= SHORT_BITS {
            lemmas.extend(law.signs(graph, left, right));
        }
        lemmas
    }
}

impl Checker for Refiner {
    fn reads(&self, atom: &Atom) -> bool {
        matches!(atom, Atom::Bound { .. })
    }

    fn introduce(&mut self, graph: &mut Graph, atom: &Atom, _: Lit) -> Vec<Axiom> {
        let mut found = Vec::new();
        if !graph.has_applications() {
            return found;
        }
        for path in graph.paths_of(atom) {
            if let (true, Err(at)) = (is_product(graph, path), self.products.binary_search(&path)) {
                self.products.insert(at, path);
                found.extend(axioms(graph, path).into_iter().map(Axiom::Clause));
            }
        }
        found
    }

    fn start(&mut self, _: &Graph, _: &dyn Fn() -> Vec<Ref>) -> Lemmas {
        self.guesses.clear();
        self.rounds = 0;
        Lemmas::new()
    }

    /// Accepts the model if its bounds hold with the exact values of the products.
    fn check(&mut self, Candidate { graph, model, quality, literals }: Candidate) -> Result<(), Lemmas> {
        if self.products.is_empty() || quality == Quality::Relaxed {
            return Ok(());
        }
        let bounds = literals();
        let faults = self.faults(graph, model);
        model.make_exact(graph, &self.products);
        if bounds.iter().all(|bound| model.holds(graph, *bound)) {
            return Ok(());
        }
        let mut rows: Vec<Constraint> = bounds.iter().filter_map(|bound| graph.inequality(*bound)).collect();
        let mut lemmas = Lemmas::new();
        self.guessed = faults.iter().map(|fault| fault.product).collect();
        for Fault { law, left, right, .. } in &faults {
            for (factor, value) in [(&law.left, left), (&law.right, right)] {
                self.patience.check_guess(graph, &self.guessed, value);
                if is_fixed(&mut rows, factor, value) {
                    lemmas.push(law.at(graph, factor, value).0);
                }
            }
        }
        self.rounds += 1;
        if self.rounds.is_multiple_of(ROUNDS) {
            self.patience.waste(graph, &self.guessed);
        }
        match faults.first() {
            Some(fault) if lemmas.is_empty() => Err(self.guess(graph, fault)),
            _ => Err(lemmas),
        }
    }

    fn guesses(&self) -> &[Ref] {
        &self.guesses
    }

    fn retract(&mut self, graph: &Graph, core: &[Ref]) -> bool {
        let blamed = self.guesses.iter().any(|guess| core.contains(guess));
        if blamed {
            self.patience.waste(graph, &self.guessed);
            self.guesses.clear();
        }
        blamed
    }
}
