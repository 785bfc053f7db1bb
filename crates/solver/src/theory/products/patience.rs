//! How long one question goes on guessing factors.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

use fo_logic::Rational;

use crate::Reason;
use crate::budget::give_up;
use crate::graph::{Graph, Path};

/// How many guesses one question may waste.
const GUESSES: u32 = 16;
/// Tangents double the length of numbers, so they are drawn at short ones only.
pub(super) const SHORT_BITS: u64 = 32;

/// The count of wasted guesses. Clones share it.
#[derive(Clone, Default)]
pub(super) struct Patience(Rc<Cell<u32>>);

pub(super) fn stay_non_linear(graph: &Graph, products: impl IntoIterator<Item = Path>) -> ! {
    let labels: BTreeSet<String> =
        products.into_iter().filter_map(|path| graph.label(path)).map(|label| label.to_string()).collect();
    give_up(Reason::Products(labels.into_iter().collect()))
}

impl Patience {
    pub fn renew(&self) {
        self.0.set(0);
    }

    pub fn wasted(&self) -> u32 {
        self.0.get()
    }

    /// Counts a wasted guess about `products`, and gives up after too many.
    pub fn waste(&self, graph: &Graph, products: &[Path]) {
        self.0.set(self.wasted() + 1);
        if self.wasted() > GUESSES {
            stay_non_linear(graph, products.iter().copied());
        }
    }

    /// Gives up once wasted guesses have led to long numbers: they are closing in on an irrational.
    pub fn check_guess(&self, graph: &Graph, products: &[Path], value: &Rational) {
        if self.wasted() > 2 && value.bits() > SHORT_BITS {
            stay_non_linear(graph, products.iter().copied());
        }
    }
}
