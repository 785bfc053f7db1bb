//! Which definitions are worth unfolding from the goal.

use fo_core::rewrite::calls_in;
use fo_core::{Definition, Name, Query};
use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// A definition that expands to more calls than this is deep.
const FEW_CALLS: usize = 64;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Depth {
    /// It expands to a few calls. The engines do as well with it as with its body in place.
    Shallow,
    /// It expands far, but to an end: a family, or a tower of definitions.
    Bounded,
    /// It may reach a recursion, which no engine reads.
    Unbounded,
}

fn callees(definition: &Definition, position: impl Fn(&Name) -> Option<usize>) -> Vec<usize> {
    definition.bodies().flat_map(calls_in).filter_map(|call| position(&call.name)).collect()
}

pub(crate) fn is_family(definition: &Definition) -> bool {
    definition.general.as_ref().is_none_or(|clause| clause.index.is_some())
}

/// A number for each definition, in order. Those that call each other, directly or not, have the same.
pub(crate) fn cycles(query: &Query, depths: &IndexMap<&Name, Depth>) -> Vec<usize> {
    let mut calls = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = depths.iter().map(|_| calls.add_node(())).collect();
    for (caller, definition) in nodes.iter().zip(query.definitions.values()) {
        for callee in callees(definition, |name| depths.get_index_of(name)) {
            calls.add_edge(*caller, nodes[callee], ());
        }
    }
    let mut cycles = vec![0; nodes.len()];
    for (cycle, members) in kosaraju_scc(&calls).into_iter().enumerate() {
        members.into_iter().for_each(|member| cycles[member.index()] = cycle);
    }
    cycles
}

/// The depth of each definition of the query.
pub(crate) fn depths(query: &Query) -> IndexMap<&Name, Depth> {
    let mut depths: IndexMap<&Name, Depth> = query.definitions.keys().map(|name| (name, Depth::Bounded)).collect();
    let calls: Vec<Vec<usize>> =
        query.definitions.values().map(|definition| callees(definition, |name| depths.get_index_of(name))).collect();
    let mut callers = vec![Vec::new(); calls.len()];
    for (caller, callees) in calls.iter().enumerate() {
        callees.iter().for_each(|callee| callers[*callee].push(caller));
    }

    // A definition is measured once all that it calls is. Those that reach a cycle never are.
    let mut waiting: Vec<usize> = calls.iter().map(Vec::len).collect();
    let mut ready: Vec<usize> = (0..calls.len()).filter(|at| waiting[*at] == 0).collect();
    let mut sizes = vec![1; calls.len()];
    while let Some(at) = ready.pop() {
        depths[at] = if sizes[at] > FEW_CALLS { Depth::Bounded } else { Depth::Shallow };
        for &caller in &callers[at] {
            sizes[caller] = usize::saturating_add(sizes[caller], sizes[at]);
            waiting[caller] -= 1;
            ready.extend((waiting[caller] == 0).then_some(caller));
        }
    }

    // A cycle of families alone lowers its index, so a recursion passes through a plain definition.
    if query.recursive_definition().is_some() {
        let definitions = query.definitions.values().enumerate();
        let plain = definitions.filter(|(at, definition)| waiting[*at] > 0 && !is_family(definition));
        let mut todo: Vec<usize> = plain.map(|(at, _)| at).collect();
        while let Some(at) = todo.pop() {
            if std::mem::replace(&mut depths[at], Depth::Unbounded) != Depth::Unbounded {
                todo.extend(&callers[at]);
            }
        }
    }
    depths
}
