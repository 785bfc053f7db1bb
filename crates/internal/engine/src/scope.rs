//! What both engines need while they read a query: names, calls and the size of numbers.

use fo_budget::{Fallible, Stop, TryOption};
use fo_core::{Call, Clause, Name, Query};
use rustc_hash::FxHashMap;

use crate::Reason;
use crate::arith::Linear;

/// Products can double the length of a number at each step, and one multiplication cannot be
/// interrupted. This many bits keep it well within the time in which a query must stop.
const MOST_BITS: u64 = 1 << 17;

#[derive(Clone)]
pub(crate) struct Scope<T> {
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
pub(crate) fn unchecked(name: &Name) -> Stop {
    Reason::Internal(format!("`{name}` is unknown or misused")).into()
}

/// [`Question::new`](crate::question::Question::new) spells out all sugar, so no reader of a formula meets any.
pub(crate) fn no_sugar() -> ! {
    unreachable!("the query was desugared")
}

/// The index of a call made from a clause with the index `current`, and the clause that answers it.
pub(crate) fn resolve_call<'a>(
    query: &'a Query,
    call: &Call,
    current: Option<u64>,
) -> Fallible<(Option<u64>, &'a Clause)> {
    let index = call.index.as_ref().try_map(|index| index.value(current).ok_or_else(|| unchecked(&call.name)))?;
    let clause = query.definitions.get(&call.name).and_then(|definition| definition.clause(index));
    let clause = clause.filter(|clause| clause.parameters.len() == call.arguments.len());
    Ok((index, clause.ok_or_else(|| unchecked(&call.name))?))
}

/// Gives up on the result of a product that has grown too long.
pub(crate) fn check_size(expr: &Linear) -> Fallible {
    if expr.terms.iter().map(|term| &term.1).chain([&expr.constant]).any(|number| number.bits() > MOST_BITS) {
        return Err(Reason::Size(format!("a product has more than {MOST_BITS} binary digits")).into());
    }
    Ok(())
}
