//! Polynomials by number, with what has been computed of them. One query meets the same ones often.

use std::rc::Rc;

use fo_budget::Fallible;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use fo_arithmetic::polynomials::{Polynomial, factorise, subresultant};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Id(usize);

#[derive(Default)]
pub(crate) struct Table {
    polynomials: IndexSet<Polynomial, FxBuildHasher>,
    factors: FxHashMap<Id, Rc<[Id]>>,
    subresultants: FxHashMap<(Id, Id, usize), Id>,
}

impl Table {
    pub(super) fn get(&self, id: Id) -> &Polynomial {
        &self.polynomials[id.0]
    }

    pub(super) fn intern(&mut self, polynomial: Polynomial) -> Id {
        Id(self.polynomials.insert_full(polynomial).0)
    }

    pub(super) fn factors(&mut self, id: Id) -> Fallible<Rc<[Id]>> {
        if !self.factors.contains_key(&id) {
            let factors = factorise(self.get(id))?.into_iter().map(|factor| self.intern(factor.base)).collect();
            self.factors.insert(id, factors);
        }
        Ok(self.factors[&id].clone())
    }

    /// In the greatest variable, which the two share.
    pub(super) fn subresultant(&mut self, left: Id, right: Id, index: usize) -> Fallible<Id> {
        let key = (left.min(right), left.max(right), index);
        if !self.subresultants.contains_key(&key) {
            let var = self.get(left).top_var().expect("it is no constant");
            let id = self.intern(subresultant(self.get(left), self.get(right), var, index)?.normalised());
            self.subresultants.insert(key, id);
        }
        Ok(self.subresultants[&key])
    }
}
