//! What the solvers of one query share about its products.

use std::cell::{Cell, RefCell};

use fo_budget::Fallible;
use rustc_hash::FxHashMap;

use super::conjunction::Findings;
use super::patience::Patience;
use crate::graph::Ref;
use fo_arithmetic::polynomials::{Polynomial, real_roots};
use fo_basis::Note;

#[derive(Default)]
pub(super) struct Memory {
    pub patience: Patience,
    pub findings: RefCell<Findings>,
    /// What each quantified part came to.
    pub eliminated: RefCell<FxHashMap<Ref, Ref>>,
    pub note: RefCell<Option<Note>>,
    opaque: Cell<bool>,
}

impl Memory {
    /// Whether each product counts for now as one more unknown, of which only the sign is known.
    pub fn is_opaque(&self) -> bool {
        self.opaque.get()
    }

    pub fn with_opaque_products<T>(&self, work: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
        let outer = self.opaque.replace(true);
        let outcome = work();
        self.opaque.set(outer);
        outcome
    }

    /// If this is the first equation in one unknown that has irrational roots, the answer will say so.
    pub fn note_equation(&self, polynomial: &Polynomial) -> Fallible {
        let Some(polynomial) = polynomial.as_univariate().filter(|_| self.note.borrow().is_none()) else {
            return Ok(());
        };
        let irrational = real_roots(&polynomial)?.into_iter().filter(|root| root.as_rational().is_none());
        let roots: Vec<_> = irrational.map(|root| root.approximation()).collect::<Fallible<_>>()?;
        self.note.replace((!roots.is_empty()).then_some(Note::IrrationalRoots(roots)));
        Ok(())
    }
}
