//! `def even(n) := even(n - 2);` has no derivation that ends, so it never holds.

use fo_core::{Formula, FormulaSugar, Name, Quantifier};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Finding};
use crate::header::{Declares, Key};
use crate::item::Item;
use crate::scope::Findings;

struct Plain<'a> {
    item: usize,
    name: &'a Name,
    body: &'a Formula,
}

/// Families are left out, since one that never stops is an error. An imported definition cannot lead back here.
pub(super) fn check(items: &[Item]) -> Findings {
    let (mut graph, mut nodes) = (DiGraph::<Plain, ()>::new(), FxHashMap::default());
    for (index, item) in items.iter().enumerate().filter(|(_, item)| !item.semantics.calls.is_empty()) {
        if let (Declares::Clause(Key::Plain, _), Some(name), Some(clause)) =
            (&item.header.declares, item.name(), &item.semantics.clause)
        {
            nodes.insert(name, graph.add_node(Plain { item: index, name, body: &clause.body }));
        }
    }
    for caller in graph.node_indices() {
        for callee in items[graph[caller].item].semantics.calls.iter().filter_map(|call| nodes.get(&call.name)) {
            graph.update_edge(caller, *callee, ());
        }
    }
    let mut findings = Findings::new();
    for cycle in kosaraju_scc(&graph).iter().filter(|it| it.len() > 1 || graph.contains_edge(it[0], it[0])) {
        for Plain { item, name, .. } in baseless(&graph, cycle) {
            let message =
                format!("`{name}` has no base case, so it never holds, and every claim that assumes it is true");
            findings.push((*item, Finding::new(Code::NoBaseCase, items[*item].header.names[0].1, message)));
        }
    }
    findings
}

/// The least fixed point, with every atom taken to be possible: a definition can hold once its body can.
fn baseless<'a>(graph: &'a DiGraph<Plain<'a>, ()>, cycle: &[NodeIndex]) -> Vec<&'a Plain<'a>> {
    let mut empty: FxHashSet<&Name> = cycle.iter().map(|node| graph[*node].name).collect();
    let mut pending: std::collections::VecDeque<NodeIndex> = cycle.iter().copied().collect();
    let mut is_pending: FxHashSet<NodeIndex> = cycle.iter().copied().collect();
    while let Some(node) = pending.pop_front() {
        is_pending.remove(&node);
        if can_be(graph[node].body, true, &empty) && empty.remove(graph[node].name) {
            let callers = graph.neighbors_directed(node, petgraph::Incoming);
            pending.extend(callers.filter(|caller| empty.contains(graph[*caller].name) && is_pending.insert(*caller)));
        }
    }
    cycle.iter().map(|node| &graph[*node]).filter(|plain| empty.contains(plain.name)).collect()
}

/// Whether `formula` may have this truth value, if the `empty` definitions never hold.
fn can_be(formula: &Formula, truth: bool, empty: &FxHashSet<&Name>) -> bool {
    let can = |part: &Formula| can_be(part, truth, empty);
    match (formula, truth) {
        (Formula::Bool(value), _) => *value == truth,
        (Formula::Call(call), true) => !empty.contains(&call.name),
        (Formula::Not(inner), _) => can_be(inner, !truth, empty),
        (Formula::And(parts), true) | (Formula::Or(parts), false) => parts.iter().all(can),
        (Formula::And(parts), false) | (Formula::Or(parts), true) => parts.iter().any(can),
        (Formula::Implies(premise, conclusion), true) => can_be(premise, false, empty) || can(conclusion),
        (Formula::Implies(premise, conclusion), false) => can_be(premise, true, empty) && can(conclusion),
        (Formula::Quantified(Quantifier::Exists | Quantifier::Forall, _, body) | Formula::Let(_, _, body), _) => {
            can(body)
        }
        (Formula::Sugar(FormulaSugar::If(_, yes, no)), _) => can(yes) || can(no),
        _ => true,
    }
}
