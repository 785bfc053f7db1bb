//! How long one question goes on guessing factors.

use std::cell::Cell;
use std::collections::BTreeSet;

use fo_budget::{Fallible, Stop};
use fo_core::{Name, Rational};

use crate::graph::{Graph, Path};
use fo_budget::Reason;

/// How many guesses one question may waste.
const GUESSES: u32 = 16;
/// A search for rational points that finds none counts as this many guesses.
const DOUBT: u32 = 3;
/// Tangents double the length of numbers, so they are drawn at short ones only.
pub(super) const SHORT_BITS: u64 = 32;

/// The count of wasted guesses.
#[derive(Default)]
pub(super) struct Patience(Cell<u32>);

/// Gives up, and names the products as the user wrote them. One that elimination made has no such name.
pub(super) fn stay_non_linear(graph: &Graph, products: impl IntoIterator<Item = Path>) -> Stop {
    let mut labels: BTreeSet<&Name> = products.into_iter().filter_map(|path| graph.label(path)).collect();
    if labels.is_empty() {
        labels.extend(graph.labels());
    }
    Reason::Products(labels.into_iter().map(Name::to_string).collect()).into()
}

impl Patience {
    pub fn renew(&self) {
        self.0.set(0);
    }

    pub fn wasted(&self) -> u32 {
        self.0.get()
    }

    /// Counts a wasted guess about `products`, and gives up after too many.
    pub fn waste(&self, graph: &Graph, products: &[Path]) -> Fallible {
        self.0.set(self.wasted() + 1);
        if self.wasted() > GUESSES {
            return Err(stay_non_linear(graph, products.iter().copied()));
        }
        Ok(())
    }

    pub fn doubt(&self, graph: &Graph, products: &[Path]) -> Fallible {
        (0..DOUBT).try_for_each(|_| self.waste(graph, products))?;
        Ok(())
    }

    /// Gives up once wasted guesses have led to long numbers: they are closing in on an irrational.
    pub fn check_guess(&self, graph: &Graph, products: &[Path], value: &Rational) -> Fallible {
        if self.wasted() > 2 && value.bits() > SHORT_BITS {
            return Err(stay_non_linear(graph, products.iter().copied()));
        }
        Ok(())
    }
}
