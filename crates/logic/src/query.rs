//! A formula together with the definitions that it reaches.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::internal::Lift;
use crate::{Binder, Formula, Name};

/// All that an answer depends on, so it can be the key of a cache.
///
/// The solver expects a checked query: every call has a definition with a matching clause and
/// arguments, a definition has no free variable, a cycle of calls lowers the index or is positive
/// and passes through a plain definition, and no name is used both as a term and as a formula in one scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    pub formula: Formula,
    /// It also holds what [`Query::declared`] and [`Query::objective`] give, under names that no call has.
    pub definitions: BTreeMap<Name, Arc<Definition>>,
    /// Whether the universe has the third sort.
    pub queues: bool,
}

/// A named formula, or a family of them indexed by a natural number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Definition {
    /// The clauses `p[0]`, `p[1]`, …, which win over the general one.
    pub literal: BTreeMap<u64, Clause>,
    /// The clause `p[k]`, or the only clause of a plain definition.
    pub general: Option<Clause>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    /// The `k` of `p[k]`, a number in the body.
    pub index: Option<Name>,
    pub parameters: Vec<Binder>,
    pub body: Formula,
}

impl Query {
    /// A query without definitions or queues.
    pub fn new(formula: Formula) -> Query {
        Query { formula, definitions: BTreeMap::new(), queues: false }
    }

    /// Another formula over the same definitions, universe and declared variables, with no objective.
    pub fn with_formula(&self, formula: Formula) -> Query {
        Query { formula, definitions: self.definitions.clone(), queues: self.queues }.without_objective()
    }

    /// A definition that the query reaches and that leads back to itself. A family that only lowers
    /// its index is none.
    pub fn recursive_definition(&self) -> Option<&Name> {
        self.definitions.get_key_value(self.lift().recursive_definition()?).map(|(name, _)| name)
    }
}

impl Definition {
    /// The clause that answers a call with this index.
    pub fn clause(&self, index: Option<u64>) -> Option<&Clause> {
        index.and_then(|index| self.literal.get(&index)).or(self.general.as_ref())
    }
}
