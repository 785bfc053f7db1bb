//! The definitions and declared variables that a file sees.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::sync::Arc;

use fo_core::{Definition, Formula, Name};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::header::Key;
use crate::semantics::Semantics;
use crate::taken::Taken;

#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Library {
    pub families: FxHashMap<Name, Family>,
    /// The `var` items that no error stops, by each of their variables.
    pub declarations: FxHashMap<Name, Arc<Semantics>>,
    pub taken: Taken,
}

/// The clauses of one name. A plain definition has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Family {
    pub clauses: Arc<FxHashMap<Key, Arc<Semantics>>>,
    pub definition: Arc<Definition>,
    /// These three are kept so that linking a query does not take time in the size of its definitions.
    pub callees: Arc<[Name]>,
    pub variables: Arc<[Name]>,
    pub fingerprint: u64,
    pub decimals: bool,
    /// Whether it has an error, or calls one that has.
    pub broken: bool,
}

impl Family {
    pub fn new(clauses: FxHashMap<Key, Arc<Semantics>>, previous: Option<&Family>) -> Family {
        let broken = clauses.values().any(|semantics| semantics.clause.is_none());
        if let Some(previous) = previous.filter(|previous| *previous.clauses == clauses) {
            return Family { broken, ..previous.clone() };
        }
        let mut definition = Definition::default();
        for (key, clause) in clauses.iter().filter_map(|(key, semantics)| Some((key, semantics.clause.clone()?))) {
            match key {
                Key::Literal(index) => drop(definition.literal.insert(*index, clause)),
                _ => definition.general = Some(clause),
            }
        }
        let callees: BTreeSet<&Name> = clauses.values().flat_map(|it| &it.calls).map(|call| &call.name).collect();
        let (callees, fingerprint) = (callees.into_iter().cloned().collect(), FxBuildHasher.hash_one(&definition));
        let decimals = clauses.values().any(|semantics| semantics.decimals);
        let variables: BTreeSet<&Name> = clauses.values().flat_map(|it| it.variables()).map(|it| &it.name).collect();
        let variables = variables.into_iter().cloned().collect();
        Family {
            clauses: Arc::new(clauses),
            definition: Arc::new(definition),
            callees,
            variables,
            fingerprint,
            decimals,
            broken,
        }
    }
}

impl Library {
    /// Marks `names` as broken, and every definition that reaches a broken one.
    pub fn stop<'a>(&mut self, names: impl Iterator<Item = &'a Name>) {
        let mut pending: Vec<Name> = names.cloned().collect();
        let mut callers: FxHashMap<Name, Vec<Name>> = FxHashMap::default();
        for (name, family) in &self.families {
            // A callee is missing where one import's definition lost its name to another's constant.
            if family.broken || family.callees.iter().any(|callee| !self.families.contains_key(callee)) {
                pending.push(name.clone());
            }
            family.callees.iter().for_each(|callee| callers.entry(callee.clone()).or_default().push(name.clone()));
        }
        while let Some(name) = pending.pop() {
            pending.extend(callers.remove(&name).unwrap_or_default());
            self.families.entry(name).and_modify(|family| family.broken = true);
        }
    }

    /// The file's names that an answer could make up, for a query with these variables that has `reached` these definitions.
    pub fn taken_for<'a>(
        &'a self,
        variables: impl Iterator<Item = &'a Name>,
        reached: &'a BTreeMap<Name, Arc<Definition>>,
    ) -> Vec<Name> {
        let inner = reached.keys().flat_map(|name| self.families[name].variables.iter());
        let mut names = self.taken.at_risk(variables.chain(inner));
        names.retain(|name| !reached.contains_key(name));
        names
    }

    /// The definitions with these names, and those that they call.
    pub fn reached<'a>(&'a self, mut pending: Vec<&'a Name>) -> BTreeMap<Name, Arc<Definition>> {
        let mut definitions = BTreeMap::new();
        while let Some(name) = pending.pop() {
            if let Some(family) = self.families.get(name)
                && definitions.insert(name.clone(), family.definition.clone()).is_none()
            {
                pending.extend(family.callees.iter());
            }
        }
        definitions
    }

    pub fn definition(&self, name: &str) -> Option<&Definition> {
        self.families.get(name).filter(|family| !family.broken).map(|family| &*family.definition)
    }

    /// What a declared variable must satisfy beyond its plain sort.
    pub fn guards(&self, variable: &Name) -> &[Formula] {
        self.declarations.get(variable).and_then(|item| item.guards.get(variable)).map_or(&[], Vec::as_slice)
    }
}
