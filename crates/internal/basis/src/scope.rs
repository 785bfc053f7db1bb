//! What both engines need while they read a query: names and calls.

use fo_budget::{Fallible, Stop, TryOption};
use fo_core::{Call, Clause, Name, Query};
use rustc_hash::FxHashMap;

use fo_budget::Reason;

#[derive(Clone)]
pub struct Scope<T> {
    /// The innermost meaning of a name is last.
    names: FxHashMap<Name, Vec<T>>,
    /// The index of the clause being read.
    pub index: Option<u64>,
}

impl<T> Default for Scope<T> {
    fn default() -> Scope<T> {
        Scope { names: FxHashMap::default(), index: None }
    }
}

impl<T> Scope<T> {
    pub fn push(&mut self, name: &Name, meaning: T) {
        self.names.entry(name.clone()).or_default().push(meaning);
    }

    pub fn pop(&mut self, name: &Name) {
        self.names.get_mut(name).and_then(Vec::pop);
    }

    /// The meaning that the name had first, whatever hides it.
    pub fn outermost(&self, name: &Name) -> Fallible<&T> {
        self.names.get(name).and_then(|meanings| meanings.first()).ok_or_else(|| unchecked(name))
    }

    pub fn get(&self, name: &Name) -> Fallible<&T> {
        self.names.get(name).and_then(|meanings| meanings.last()).ok_or_else(|| unchecked(name))
    }
}

/// For a query that analysis would have refused.
pub fn unchecked(name: &Name) -> Stop {
    Reason::Internal(format!("`{name}` is unknown or misused")).into()
}

/// [`Question::new`](crate::question::Question::new) spells out all sugar, so no reader of a formula meets any.
pub fn no_sugar() -> ! {
    unreachable!("the query was desugared")
}

/// The index of a call made from a clause with the index `current`, and the clause that answers it.
pub fn resolve_call<'a>(query: &'a Query, call: &Call, current: Option<u64>) -> Fallible<(Option<u64>, &'a Clause)> {
    let index = call.index.as_ref().try_map(|index| index.value(current).ok_or_else(|| unchecked(&call.name)))?;
    let clause = query.definitions.get(&call.name).and_then(|definition| definition.clause(index));
    let clause = clause.filter(|clause| clause.parameters.len() == call.arguments.len());
    Ok((index, clause.ok_or_else(|| unchecked(&call.name))?))
}
