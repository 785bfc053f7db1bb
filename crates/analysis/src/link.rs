//! Gathers clauses into definitions, finds those that an error stops, and gives each query the
//! definitions that it reaches.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::BuildHasher;
use std::path::Path;
use std::sync::Arc;

use fo_logic::rewrite::visit;
use fo_logic::{Call, Definition, Formula, Name, Query};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::diagnostic::{Finding, Place};
use crate::header::{Declares, Key};
use crate::imports::Import;
use crate::recursion::{self, Instances};
use crate::scope::{Findings, Scope};
use crate::{Code, Global, Item, Semantics};

/// The definitions that a file sees.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Library {
    pub families: FxHashMap<Name, Family>,
}

/// The clauses of one name. A plain definition has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Family {
    pub clauses: Arc<FxHashMap<Key, Arc<Semantics>>>,
    definition: Arc<Definition>,
    /// These two are kept so that linking a query does not take time in the size of its definitions.
    callees: Arc<[Name]>,
    fingerprint: u64,
    /// Whether it has an error, or calls one that has.
    pub broken: bool,
}

impl Family {
    fn new(clauses: FxHashMap<Key, Arc<Semantics>>, previous: Option<&Family>) -> Family {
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
        Family { clauses: Arc::new(clauses), definition: Arc::new(definition), callees, fingerprint, broken }
    }
}

impl Library {
    pub fn link(
        path: &Path,
        scope: &Scope,
        imports: &[Import],
        items: &mut [Item],
        previous: Option<&Library>,
        findings: &mut Findings,
    ) -> Library {
        let mut library = Library::gather(path, scope, imports, items, previous);
        let mut errors = recursion::rising_cycles(&library, items);
        library.stop(errors.iter().filter_map(|(item, _)| items[*item].name()));

        let mut instances = Instances::new(&library);
        for (index, item) in items.iter().enumerate().filter(|(_, item)| item.semantics.is_lowered()) {
            let fault = item
                .semantics
                .calls
                .iter()
                .find_map(|call| Some(instances.check(&call.name, call.index.as_ref()).err()?.at(call)));
            errors.extend(fault.map(|error| (index, error)));
        }
        library.stop(
            errors.iter().map(|(item, _)| &items[*item]).filter(|item| item.kind().is_none()).filter_map(Item::name),
        );

        let negative = recursion::negative_cycles(&library, items);
        library.stop(negative.iter().filter_map(|(item, _)| items[*item].name()));

        findings.extend(errors.into_iter().chain(negative));
        let mut stopped = vec![false; items.len()];
        findings.iter().for_each(|(item, finding)| stopped[*item] |= finding.is_error());
        let unchanged = previous == Some(&library);
        for (index, item) in items.iter_mut().enumerate() {
            if !stopped[index] && item.semantics.is_lowered() {
                let error = library.broken_call(item);
                stopped[index] = error.is_some();
                findings.extend(error.map(|error| (index, error)));
            }
            if stopped[index] {
                item.linked = None;
            } else if item.linked.is_none() || !unchanged {
                library.relink(item);
            }
        }
        library
    }

    fn gather(path: &Path, scope: &Scope, imports: &[Import], items: &[Item], previous: Option<&Library>) -> Library {
        let mut families = FxHashMap::default();
        for (name, entry) in scope.entries.iter().filter(|(_, entry)| entry.global != Global::Constant) {
            let family = if *entry.sites[0].path == *path {
                let clauses =
                    entry.sites.iter().map(|site| &items[site.item]).filter_map(|item| match item.header.declares {
                        Declares::Clause(key, _) => Some((key, item.semantics.clone())),
                        _ => None,
                    });
                Some(Family::new(clauses.collect(), previous.and_then(|previous| previous.families.get(name))))
            } else {
                imports.iter().find_map(|import| import.file.as_ref().ok()?.library.families.get(name)).cloned()
            };
            families.extend(
                family.map(|family| (name.clone(), Family { broken: family.broken || entry.unusable, ..family })),
            );
        }
        Library { families }
    }

    /// Marks `names` as broken, and every definition that reaches a broken one.
    fn stop<'a>(&mut self, names: impl Iterator<Item = &'a Name>) {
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

    fn broken_call(&self, item: &Item) -> Option<Finding> {
        let own = item.name().filter(|_| item.kind().is_none());
        let call = item
            .semantics
            .calls
            .iter()
            .find(|call| Some(&call.name) != own && self.definition(&call.name).is_none())?;
        let error = Finding::new(
            Code::BrokenCall,
            call.range,
            format!("`{}` cannot be used until its error is mended", call.name),
        );
        Some(error.label(Place::Global(call.name.clone()), "defined here"))
    }

    fn relink(&self, item: &mut Item) {
        let Some(bare) = &item.semantics.query else { return };
        let definitions = self.reached(item.semantics.calls.iter().map(|call| &call.name).collect());
        if item.draft().is_none_or(|query| query.definitions != definitions) {
            let query = if definitions.is_empty() {
                bare.clone()
            } else {
                Arc::new(Query { definitions, ..Query::clone(bare) })
            };
            let reached: Vec<u64> = query.definitions.keys().map(|name| self.families[name].fingerprint).collect();
            let fingerprint = FxBuildHasher.hash_one((&query.formula, query.queues, reached));
            item.linked = Some((query, fingerprint));
        }
    }

    fn reached<'a>(&'a self, mut pending: Vec<&'a Name>) -> BTreeMap<Name, Arc<Definition>> {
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

    pub fn query(&self, formula: Formula, queues: bool) -> Option<Query> {
        let (mut calls, mut instances) = (Vec::new(), Instances::new(self));
        visit(&formula, &mut |part| match part {
            Formula::Call(call) if part.as_int_test().is_none() => calls.push(call),
            _ => {}
        });
        for Call { name, index, .. } in &calls {
            self.definition(name)?;
            instances.check(name, index.as_ref()).ok().filter(|concrete| *concrete)?;
        }
        let definitions = self.reached(calls.iter().map(|call| &call.name).collect());
        Some(Query { formula, definitions, queues })
    }
}
