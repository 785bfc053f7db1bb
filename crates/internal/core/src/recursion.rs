//! Finds the definitions that cannot be unfolded to the end.

use rustc_hash::FxHashMap;

use crate::rewrite::visit;
use crate::{Formula, Name, Query};

/// A definition at one index.
type Instance<'a> = (&'a Name, Option<u64>);

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Open,
    Done,
}

impl Query {
    /// A definition that the query reaches and that leads back to itself. A family that only lowers
    /// its index is none.
    pub fn recursive_definition(&self) -> Option<&Name> {
        let is_plain = |definition: &crate::Definition| definition.general.iter().any(|clause| clause.index.is_none());
        if !self.definitions.values().any(|definition| is_plain(definition)) {
            return None;
        }
        let mut visits: FxHashMap<Instance, Visit> = FxHashMap::default();
        let formulas = self.roots();
        let mut roots: Vec<Instance> = formulas.iter().flat_map(|root| calls(root, None)).collect();
        let mut path: Vec<(Instance, Vec<Instance>)> = Vec::new();
        loop {
            let pending = path.last_mut().map_or(&mut roots, |(_, callees)| callees);
            let Some(callee @ (name, index)) = pending.pop() else {
                let (finished, _) = path.pop()?;
                visits.insert(finished, Visit::Done);
                continue;
            };
            match visits.get(&callee) {
                Some(Visit::Open) => return self.definitions.get_key_value(name).map(|(name, _)| name),
                Some(Visit::Done) => {}
                None => {
                    let clause = self.definitions.get(name).and_then(|definition| definition.clause(index));
                    visits.insert(callee, Visit::Open);
                    path.push((callee, clause.map_or(Vec::new(), |clause| calls(&clause.body, index))));
                }
            }
        }
    }
}

/// The instances that a clause calls when its own index is `own`.
fn calls(body: &Formula, own: Option<u64>) -> Vec<Instance<'_>> {
    let mut instances = Vec::new();
    visit(body, &mut |part| {
        let Formula::Call(call) = part else { return };
        match &call.index {
            None => instances.push((&call.name, None)),
            Some(index) => instances.extend(index.value(own).map(|index| (&call.name, Some(index)))),
        }
    });
    instances
}
