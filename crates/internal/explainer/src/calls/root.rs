//! The query at the values of an example. These are of its free variables, and of some that it binds.

use std::cmp::Reverse;

use fo_core::{Argument, Binder, Formula, FormulaSugar, Model, Name, Quantifier, Sort};
use fo_engine::Reason;

use super::ground::signed;
use super::oracle::Oracle;
use super::store::{Assignment, Store, Value};

/// An example or a counterexample, once it is read. A query without variables has the default one.
#[derive(Default)]
pub(super) struct Example<'a> {
    pub formula: Option<&'a Formula>,
    pub values: Assignment,
    /// The values of the variables that it binds, to name cycles and shared parts.
    pub parts: Assignment,
}

impl<'a> Example<'a> {
    pub fn read(model: &'a Model, store: &mut Store) -> Example<'a> {
        let mut values = store.read(model, &[model.variables(), model.parts()].concat());
        let parts = values.split_off(model.variables().len());
        Example { formula: Some(model.formula()), values, parts }
    }
}

/// A true ground formula which says that the query has this truth value at these values.
pub(super) fn root(oracle: &mut Oracle, values: &Assignment, truth: bool) -> Result<Formula, Reason> {
    let free = oracle.query.formula.free_variables();
    let mut inner = values.clone();
    inner.retain(|(name, _)| free.iter().all(|variable| variable.name != *name));
    let mut unnamed = free;
    unnamed.retain(|variable| values.iter().all(|(name, _)| *name != variable.name));

    let formula = oracle.store.assign(&oracle.query.formula, values);
    let pinned = Pinner { store: &oracle.store, unused: inner }.pin(&formula, truth);
    // Where two binders share a name, the value may have gone to the wrong one.
    for candidate in [pinned, signed(formula, truth)] {
        let closed = Formula::quantified(Quantifier::Exists, unnamed.clone(), candidate);
        if oracle.holds(&closed)? {
            return Ok(closed);
        }
    }
    Err(Reason::Internal("the values do not fit the query".to_owned()))
}

/// Gives each value to the first variable of its name that is existential in effect.
struct Pinner<'a> {
    store: &'a Store,
    unused: Assignment,
}

impl Pinner<'_> {
    fn pin(&mut self, formula: &Formula, truth: bool) -> Formula {
        match formula {
            _ if self.unused.is_empty() => signed(formula.clone(), truth),
            Formula::Not(inner) => self.pin(inner, !truth),
            Formula::And(parts) | Formula::Or(parts) if matches!(formula, Formula::And(_)) == truth => {
                Formula::all(parts.iter().map(|part| self.pin(part, truth)).collect())
            }
            Formula::And(parts) | Formula::Or(parts) => self.any(parts.iter().map(|part| (part, truth))),
            Formula::Implies(premise, conclusion) if truth => self.any([(&**premise, false), (&**conclusion, true)]),
            Formula::Implies(premise, conclusion) => {
                Formula::And(vec![self.pin(premise, true), self.pin(conclusion, false)])
            }
            Formula::Sugar(FormulaSugar::If(..)) => self.pin(&formula.opened(), truth),
            Formula::Let(name, value, body) => {
                Formula::Let(name.clone(), value.clone(), Box::new(self.pin(body, truth)))
            }
            Formula::Quantified(Quantifier::Exists, binders, body) if truth => self.exists(binders, body, truth),
            Formula::Quantified(Quantifier::Forall, binders, body) if !truth => self.exists(binders, body, truth),
            _ => signed(formula.clone(), truth),
        }
    }

    /// The cases that take the most values come first, since the example is about one of them.
    fn any<'f>(&mut self, cases: impl IntoIterator<Item = (&'f Formula, bool)>) -> Formula {
        let (available, mut pinned) = (self.unused.clone(), Vec::new());
        for (case, truth) in cases {
            let mut pinner = Pinner { store: self.store, unused: available.clone() };
            let case = pinner.pin(case, truth);
            pinned.push((available.len() - pinner.unused.len(), case));
            self.unused.retain(|value| pinner.unused.contains(value));
        }
        pinned.sort_by_key(|(taken, _)| Reverse(*taken));
        Formula::any(pinned.into_iter().map(|(_, case)| case).collect())
    }

    fn exists(&mut self, binders: &[Binder], body: &Formula, truth: bool) -> Formula {
        let is_prop = |value| matches!(self.store.argument(value), Argument::Formula(_));
        let fits = |binder: &Binder, (name, value): &(Name, Value)| {
            binder.name == *name && (binder.sort == Sort::Prop) == is_prop(*value)
        };
        let own: Assignment = self.unused.extract_if(.., |value| binders.iter().any(|it| fits(it, value))).collect();
        let parts = vec![self.store.equations(&own), self.pin(body, truth)];
        Formula::quantified(Quantifier::Exists, binders.to_vec(), Formula::And(parts))
    }
}
