//! A `forall` that holds, or an `exists` that fails. It has calls to show only where its guard leaves few values,
//! as `move(y, z)` does in `forall z. move(y, z) -> wins(z)`.

use fo_core::{Binder, Formula, Quantifier};
use fo_engine::Reason;

use super::ground::has_calls;
use super::oracle::Oracle;
use super::store::{Assignment, Store};

/// With more values than this, only a sample is shown.
pub(super) const MOST_VALUES: usize = 24;
const SAMPLE: usize = 3;

/// For all values of the binders that satisfy the guard, the conclusion holds.
pub(super) struct Universal<'a> {
    binders: &'a [Binder],
    pub guard: Formula,
    conclusion: Formula,
}

/// The guard and the conclusion at some values. Both are true.
pub(super) struct Case {
    pub values: Assignment,
    pub guard: Formula,
    pub conclusion: Formula,
}

pub(super) enum Listing {
    All(Vec<Case>),
    Sample(Vec<Case>),
    /// No guard confines the variables.
    Impossible,
    Stopped(Reason),
}

impl<'a> Universal<'a> {
    /// The guard of a `forall` is its premises. That of an `exists` is all its conjuncts but the last with a call.
    pub fn of(formula: &'a Formula) -> Option<Universal<'a>> {
        let Formula::Quantified(quantifier, binders, body) = formula else { return None };
        let (guards, conclusion) = match quantifier {
            Quantifier::Forall => premises_and_conclusion(body),
            Quantifier::Exists => {
                let mut parts = conjuncts(body);
                let last = parts.remove(parts.iter().rposition(has_calls)?);
                (parts, !last)
            }
            Quantifier::ExactlyOne | Quantifier::AtMostOne => return None,
        };
        let guard = Formula::all(guards);
        let own = |formula: &Formula| {
            let mut variables = formula.free_variables();
            variables.retain(|variable| binders.iter().any(|binder| binder.name == variable.name));
            variables
        };
        let guarded = own(&guard);
        let is_confined = !guarded.is_empty() && own(&conclusion).iter().all(|variable| guarded.contains(variable));
        is_confined.then_some(Universal { binders, guard, conclusion })
    }

    pub fn list(&self, oracle: &mut Oracle) -> Listing {
        match oracle.solutions(self.binders, &self.guard, MOST_VALUES) {
            Ok(all) if all.len() <= MOST_VALUES => Listing::All(self.cases(all, &oracle.store)),
            Ok(many) => Listing::Sample(self.cases(many[..SAMPLE].to_vec(), &oracle.store)),
            Err(reason) => Listing::Stopped(reason),
        }
    }

    fn cases(&self, mut solutions: Vec<Assignment>, store: &Store) -> Vec<Case> {
        solutions.sort_by_cached_key(|values| store.sort_key(values));
        let case = |values: Assignment| Case {
            guard: store.assign(&self.guard, &values),
            conclusion: store.assign(&self.conclusion, &values),
            values,
        };
        solutions.into_iter().map(case).collect()
    }
}

fn premises_and_conclusion(mut body: &Formula) -> (Vec<Formula>, Formula) {
    let mut premises = Vec::new();
    while let Formula::Implies(premise, conclusion) = body {
        premises.push((**premise).clone());
        body = conclusion;
    }
    (premises, body.clone())
}

fn conjuncts(formula: &Formula) -> Vec<Formula> {
    match formula {
        Formula::And(parts) => parts.iter().flat_map(conjuncts).collect(),
        other => vec![other.clone()],
    }
}
