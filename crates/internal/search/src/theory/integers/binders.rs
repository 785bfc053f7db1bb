//! Finds the variables that a formula makes whole, so that they can be whole by construction.

use fo_budget::count;
use fo_core::{Argument, Formula, Name, Quantifier, Query, Term, Test};

/// How many definitions deep a sort such as `digit` is followed.
const CALLS: usize = 2;

/// Free variables that are whole numbers wherever the formula has the value `truth`.
pub(crate) fn whole_names<'a>(query: &'a Query, formula: &'a Formula, truth: bool) -> Vec<&'a Name> {
    let mut found = Vec::new();
    collect(query, formula, truth, CALLS, &mut found);
    found
}

fn collect<'a>(query: &'a Query, formula: &'a Formula, truth: bool, calls: usize, found: &mut Vec<&'a Name>) {
    count(1);
    match (formula, truth) {
        (Formula::Not(inner), _) => collect(query, inner, !truth, calls, found),
        (Formula::And(parts), true) | (Formula::Or(parts), false) => {
            parts.iter().for_each(|part| collect(query, part, truth, calls, found));
        }
        (Formula::Implies(premise, conclusion), false) => {
            collect(query, premise, true, calls, found);
            collect(query, conclusion, false, calls, found);
        }
        (Formula::Quantified(Quantifier::Exists, binders, body), true)
        | (Formula::Quantified(Quantifier::Forall, binders, body), false) => {
            let mut inner = Vec::new();
            collect(query, body, truth, calls, &mut inner);
            found.extend(inner.into_iter().filter(|name| binders.iter().all(|binder| binder.name != **name)));
        }
        (Formula::Test(Test::Int, Term::Var(name)), true) => found.push(name),
        (Formula::Call(call), true) => {
            let [Argument::Term(Term::Var(name))] = &call.arguments[..] else { return };
            let clause = query.definitions.get(&call.name).and_then(|definition| definition.general.as_ref());
            let mut inner = Vec::new();
            let is_sort = clause.filter(|_| call.index.is_none() && calls > 0).is_some_and(|clause| {
                collect(query, &clause.body, true, calls - 1, &mut inner);
                clause.parameters.first().is_some_and(|parameter| inner.contains(&&parameter.name))
            });
            found.extend(is_sort.then_some(name));
        }
        _ => {}
    }
}
