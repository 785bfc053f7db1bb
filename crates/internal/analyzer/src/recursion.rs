//! Checks that every call has a meaning. A cycle of families lowers the index, and no index is negative
//! or lacks a clause. A cycle through a plain definition is positive, so that it has a least fixed point.

use fo_core::{Index, Name};
use petgraph::algo::{bellman_ford, kosaraju_scc, toposort};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Finding, Place};
use crate::header::{Declares, Key};
use crate::item::Item;
use crate::library::Library;
use crate::scope::Findings;
use crate::semantics::{CallSite, Polarity};
use crate::{MAX_INDEX, MAX_INSTANCES};

/// Errors for the general clauses that call each other without lowering the index, or without end.
pub(crate) fn rising_cycles(library: &Library, items: &[Item]) -> Findings {
    let mut graph: DiGraph<usize, (i64, &CallSite)> = DiGraph::new();
    let mut nodes: FxHashMap<&Name, NodeIndex> = FxHashMap::default();
    for (index, item) in items.iter().enumerate() {
        if let (Declares::Clause(Key::General, _), Some(name), Some(_)) =
            (&item.header.declares, item.name(), &item.semantics.clause)
        {
            nodes.entry(name).or_insert_with(|| graph.add_node(index));
        }
    }
    for caller in graph.node_indices() {
        for call in &items[graph[caller]].semantics.calls {
            if let (Some(Index::Shifted(_, shift)), Some(callee)) = (&call.index, nodes.get(&call.name)) {
                graph.add_edge(caller, *callee, (*shift, call));
            }
        }
    }
    let mut findings = Findings::new();
    for component in kosaraju_scc(&graph) {
        let places: FxHashMap<NodeIndex, u32> = component.iter().copied().zip(0..).collect();
        let mut calls = Vec::new();
        for caller in &component {
            let inside = graph
                .edges(*caller)
                .map(|edge| edge.weight())
                .filter(|(_, call)| places.contains_key(&nodes[&call.name]));
            calls.extend(inside.map(|(shift, call)| (*caller, *shift, *call)));
        }
        let Some(&(caller, _, call)) = calls.iter().max_by_key(|(_, shift, _)| *shift) else { continue };
        let edges = calls.iter().map(|(caller, shift, call)| (places[caller], places[&nodes[&call.name]], *shift));
        let has_base =
            |call: &CallSite| library.families.get(&call.name).is_some_and(|family| family.clauses.len() > 1);
        let message = if has_rising_cycle(&edges.collect::<Vec<_>>()) {
            "this call is in a cycle that does not lower the index".to_owned()
        } else if !calls.iter().any(|(_, _, call)| has_base(call)) {
            format!("this recursion never stops: it needs a clause such as `{}[0]`", call.name)
        } else {
            continue;
        };
        findings.push((graph[caller], Finding::new(Code::BadRecursion, call.range, message)));
    }
    findings
}

/// Whether the shifts on some cycle of a strongly connected graph add up to zero or more.
fn has_rising_cycle(edges: &[(u32, u32, i64)]) -> bool {
    if edges.iter().all(|(_, _, shift)| *shift <= 0) {
        let level = edges.iter().filter(|(_, _, shift)| *shift == 0).map(|(from, to, _)| (*from, *to));
        return toposort(&DiGraph::<(), ()>::from_edges(level), None).is_err();
    }
    // These weights make exactly such cycles negative.
    let weighted =
        edges.iter().map(|(from, to, shift)| (*from, *to, -(*shift as f64) * (edges.len() + 1) as f64 - 1.0));
    bellman_ford(&DiGraph::<(), f64>::from_edges(weighted), NodeIndex::new(0)).is_err()
}

/// Errors for the calls that are in a cycle through a plain definition, and are not positive.
pub(crate) fn negative_cycles(library: &Library, items: &[Item]) -> Findings {
    let mut clauses: FxHashMap<(&Name, Key), usize> = FxHashMap::default();
    let mut graph: DiGraph<Instance, (usize, &CallSite)> = DiGraph::new();
    let mut nodes: FxHashMap<Instance, NodeIndex> = FxHashMap::default();
    for (index, item) in items.iter().enumerate() {
        if let (Declares::Clause(key, _), Some(name)) = (&item.header.declares, item.name())
            && library.definition(name).is_some()
        {
            clauses.insert((name, *key), index);
            if *key == Key::Plain {
                nodes.insert((name, None), graph.add_node((name, None)));
            }
        }
    }
    // An imported definition has no clause here, and cannot lead back to this file.
    for caller in (0..).map(NodeIndex::new) {
        let Some(&(name, index)) = graph.node_weight(caller) else { break };
        let key = index.map_or(Key::Plain, |index| Key::Literal(index.unsigned_abs()));
        let Some(&item) = clauses.get(&(name, key)).or(clauses.get(&(name, Key::General))) else { continue };
        for call in &items[item].semantics.calls {
            let callee = instance(&call.name, call.index.as_ref(), index.unwrap_or(0));
            let callee = *nodes.entry(callee).or_insert_with(|| graph.add_node(callee));
            graph.add_edge(caller, callee, (item, call));
        }
    }
    let mut components = vec![0; graph.node_count()];
    for (number, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        component.into_iter().for_each(|node| components[node.index()] = number);
    }
    let mut findings = Findings::new();
    for edge in graph.raw_edges().iter().filter(|it| components[it.source().index()] == components[it.target().index()])
    {
        let (item, call) = edge.weight;
        let place = match call.polarity {
            Polarity::Positive => continue,
            Polarity::Negative => "negated",
            Polarity::Mixed(place) => place,
        };
        let message = format!("a recursive call must be positive, but this one is {place}");
        findings.push((item, Finding::new(Code::BadRecursion, call.range, message)));
    }
    findings.sort_by_key(|(item, finding)| (*item, finding.range.start()));
    findings.dedup();
    findings
}

/// A definition at one index.
type Instance<'a> = (&'a Name, Option<i64>);

#[derive(Clone, Copy)]
pub(crate) struct Fault<'a> {
    cause: Cause,
    at: Instance<'a>,
}

#[derive(Clone, Copy)]
enum Cause {
    Cycle,
    Negative,
    NoClause,
    LargeIndex,
    TooMany,
}

/// Follows calls down to their clauses, visiting each instance once.
pub(crate) struct Instances<'a> {
    library: &'a Library,
    /// An instance on the current path holds the fault that meeting it again would be.
    outcomes: FxHashMap<Instance<'a>, Result<(), Fault<'a>>>,
}

impl<'a> Instances<'a> {
    pub fn new(library: &'a Library) -> Instances<'a> {
        Instances { library, outcomes: FxHashMap::default() }
    }

    /// Checks a call. `Ok(false)` says that its index is not a number, so that nothing was checked.
    pub fn check(&mut self, name: &'a Name, index: Option<&Index>) -> Result<bool, Fault<'a>> {
        if matches!(index, Some(Index::Shifted(..))) {
            return Ok(false);
        }
        let mut path = Vec::new();
        let outcome = self.explore(instance(name, index, 0), &mut path);
        self.outcomes.extend(path.into_iter().map(|(instance, _)| (instance, outcome)));
        outcome.map(|()| true)
    }

    fn explore(&mut self, root: Instance<'a>, path: &mut Vec<(Instance<'a>, &'a [CallSite])>) -> Result<(), Fault<'a>> {
        path.extend(self.enter(root)?.map(|calls| (root, calls)));
        while let Some((caller, calls)) = path.last_mut() {
            match calls.split_off_first() {
                Some(call) => {
                    let callee = instance(&call.name, call.index.as_ref(), caller.1.unwrap_or(0));
                    path.extend(self.enter(callee)?.map(|calls| (callee, calls)));
                }
                None => self.outcomes.extend(path.pop().map(|(done, _)| (done, Ok(())))),
            }
        }
        Ok(())
    }

    /// The calls that an instance makes, if they are still to be followed.
    fn enter(&mut self, at: Instance<'a>) -> Result<Option<&'a [CallSite]>, Fault<'a>> {
        if let Some(outcome) = self.outcomes.get(&at) {
            return outcome.map(|()| None);
        }
        let fault = |cause| Fault { cause, at };
        let Some(family) = self.library.families.get(at.0).filter(|family| !family.broken) else { return Ok(None) };
        let clause = match at.1.map(u64::try_from) {
            // Its calls are followed from its own item, and they may lead back to it.
            None => return Ok(None),
            Some(Err(_)) => return Err(fault(Cause::Negative)),
            Some(Ok(index)) if index > MAX_INDEX => return Err(fault(Cause::LargeIndex)),
            Some(Ok(index)) => family.clauses.get(&Key::Literal(index)).or_else(|| family.clauses.get(&Key::General)),
        };
        let clause = clause.ok_or(fault(Cause::NoClause))?;
        if self.outcomes.len() >= MAX_INSTANCES {
            return Err(fault(Cause::TooMany));
        }
        self.outcomes.insert(at, Err(fault(Cause::Cycle)));
        Ok(Some(&clause.calls))
    }
}

fn instance<'a>(name: &'a Name, index: Option<&Index>, own: i64) -> Instance<'a> {
    let value = |index: &Index| match index {
        Index::Literal(index) => (*index).try_into().unwrap_or(i64::MAX),
        Index::Shifted(_, shift) => own.saturating_add(*shift),
    };
    (name, index.map(value))
}

impl Fault<'_> {
    /// The error for a call that leads to this fault.
    pub fn at(&self, call: &CallSite) -> Finding {
        let (name, index) = self.at;
        let it = index.map_or(format!("`{name}`"), |index| format!("`{name}[{index}]`"));
        let (code, message) = match self.cause {
            Cause::Cycle => (Code::BadRecursion, format!("this call never ends: {it} leads back to itself")),
            Cause::Negative => (Code::BadIndex, format!("this call reaches {it}, and an index cannot be negative")),
            Cause::NoClause => (Code::BadIndex, format!("this call needs {it}, which no clause defines")),
            Cause::LargeIndex => {
                (Code::Limit, format!("this call reaches {it}, past the limit of {MAX_INDEX} on an index"))
            }
            Cause::TooMany => {
                (Code::Limit, format!("the calls pass the limit of {MAX_INSTANCES} instances of definitions"))
            }
        };
        Finding::new(code, call.range, message).label(Place::Global(name.clone()), "defined here")
    }
}
