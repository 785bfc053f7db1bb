//! For systems that are too large to cover. Once a factor is fixed, its product is linear
//! (Colmerauer). Where none is, a factor is guessed, a bounded number of times.

use std::collections::BTreeSet;

use fo_budget::{Fallible, TryIterator};
use fo_core::Rational;

use super::law::Law;
use super::patience::{Patience, SHORT_BITS};
use super::terms::is_quotient;
use crate::graph::{Graph, Path, Ref};
use crate::search::Lemmas;
use fo_arithmetic::{Cmp, Constraint, Linear, Point, feasible};

/// Lemmas can fix factors in turn, without end, so this many rounds count as a guess.
const ROUNDS: u32 = 16;

#[derive(Default)]
pub(super) struct Guesser {
    /// Assumptions that hold factors at their values in earlier models.
    pub guesses: Vec<Ref>,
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

impl Fault {
    fn of(graph: &mut Graph, product: Path, point: &Point) -> Option<Fault> {
        let law = Law::of(graph, product);
        let (left, right) = (law.left.at(point), law.right.at(point));
        let is_excepted = is_quotient(graph, product) && right.is_zero();
        (!is_excepted && &left * &right != law.result.at(point)).then_some(Fault { product, law, left, right })
    }
}

/// Whether `rows` leave `factor` no other value.
fn is_fixed(rows: &mut Vec<Constraint>, factor: &Linear, value: &Rational) -> Fallible<bool> {
    let offset = factor.minus(&Linear::constant(value.clone()));
    [offset.negated(), offset].into_iter().try_all(|side| {
        rows.push(Constraint::new(side, Cmp::Lt));
        let impossible = !feasible(rows)?;
        rows.pop();
        Ok(impossible)
    })
}

impl Guesser {
    /// What rules out `point`, which satisfies `bounds` only with wrong values for some of `products`.
    pub fn lemmas(
        &mut self,
        graph: &mut Graph,
        patience: &Patience,
        products: &BTreeSet<Path>,
        bounds: &[Ref],
        point: &Point,
    ) -> Fallible<Lemmas> {
        let all = graph.and(bounds.iter().copied());
        let needed = graph.applications_in(all);
        let faults: Vec<Fault> =
            (products & &needed).into_iter().filter_map(|it| Fault::of(graph, it, point)).collect();
        let mut rows: Vec<Constraint> = bounds.iter().filter_map(|bound| graph.inequality(*bound)).collect();
        let mut lemmas = Lemmas::new();
        self.guessed = faults.iter().map(|fault| fault.product).collect();
        for Fault { law, left, right, .. } in &faults {
            for (factor, value) in [(&law.left, left), (&law.right, right)] {
                patience.check_guess(graph, &self.guessed, value)?;
                if is_fixed(&mut rows, factor, value)? {
                    lemmas.push(law.at(graph, factor, value).0);
                }
            }
        }
        self.rounds += 1;
        if self.rounds.is_multiple_of(ROUNDS) {
            patience.waste(graph, &self.guessed)?;
        }
        Ok(match faults.first() {
            Some(fault) if lemmas.is_empty() => self.guess(graph, patience, fault),
            _ => lemmas,
        })
    }

    /// Holds one factor at its value, taking the two in turns.
    fn guess(&mut self, graph: &mut Graph, patience: &Patience, Fault { product, law, left, right }: &Fault) -> Lemmas {
        let left_turn = patience.wasted().is_multiple_of(2) && !is_quotient(graph, *product);
        let (lemma, fixed) = if left_turn { law.at(graph, &law.left, left) } else { law.at(graph, &law.right, right) };
        self.guesses.push(fixed);
        let mut lemmas = vec![lemma];
        if left.bits().max(right.bits()) <= SHORT_BITS {
            lemmas.extend(law.signs(graph, left, right));
        }
        lemmas
    }

    /// Drops the guesses if `core` blames one. Says whether it did.
    pub fn retract(&mut self, graph: &Graph, patience: &Patience, core: &[Ref]) -> Fallible<bool> {
        let blamed = self.guesses.iter().any(|guess| core.contains(guess));
        if blamed {
            patience.waste(graph, &self.guessed)?;
            self.guesses.clear();
        }
        Ok(blamed)
    }
}
