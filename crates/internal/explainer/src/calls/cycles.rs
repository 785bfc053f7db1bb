//! The recursions of a query, and a copy of each that is bounded in depth.
//!
//! That a call follows from true calls does not make it derived: they might follow from it. So a recursive
//! call is explained within the least depth at which it holds, and the calls under it within less.

use std::collections::BTreeMap;
use std::sync::Arc;

use fo_core::rewrite::{calls_in, map_parts};
use fo_core::{Argument, Binder, Call, Clause, Definition, Formula, Name, Query, Rational, Relation, Sort, Term};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::ground::{body_at, index_of};

/// A definition at one index.
type Instance = (Name, Option<u64>);

type Definitions = BTreeMap<Name, Arc<Definition>>;

/// The calls of one cycle count only if their derivations nest at most `depth` of its calls.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub cycle: usize,
    pub depth: u64,
}

#[derive(Default)]
pub(super) struct Cycles {
    /// For each instance that leads back to itself, its cycle and the name of its bounded copy.
    members: FxHashMap<Instance, (usize, Name)>,
    /// The bounded copies of each cycle. Their last parameter is the depth that is left under them.
    copies: Vec<Definitions>,
}

impl Cycles {
    pub fn new(query: &Query) -> Cycles {
        let found = if query.recursive_definition().is_some() { find(query) } else { Vec::new() };
        let mut cycles = Cycles::default();
        for (cycle, instances) in found.iter().enumerate() {
            for (position, instance) in instances.iter().enumerate() {
                cycles.members.insert(instance.clone(), (cycle, fo_core::auxiliary(&instance.0, position)));
            }
        }
        let copies = |instances: &Vec<Instance>| instances.iter().filter_map(|it| cycles.copy(query, it)).collect();
        Cycles { copies: found.iter().map(copies).collect(), ..cycles }
    }

    /// The cycle that a call is in, if it is recursive.
    pub fn of(&self, call: &Call) -> Option<usize> {
        self.members.get(&instance(call, None)).map(|(cycle, _)| *cycle)
    }

    /// The query with the calls of a cycle bounded. They must be positive in it, so that it implies the query.
    pub fn bounded(&self, mut query: Query, Bound { cycle, depth }: Bound) -> Query {
        query.formula = self.within(&query.formula, cycle, &Term::Number(Rational::from(depth as i64)));
        query.definitions.extend(self.copies[cycle].clone());
        query
    }

    fn copy(&self, query: &Query, instance: &Instance) -> Option<(Name, Arc<Definition>)> {
        let (cycle, name) = self.members.get(instance)?;
        let clause = query.definitions.get(&instance.0)?.clause(instance.1)?;
        let depth = Binder::new(fo_core::auxiliary("depth", 0), Sort::Num);
        let body = self.within(&body_at(clause, instance.1), *cycle, &Term::Var(depth.name.clone()));
        let general = Clause { index: None, parameters: [&clause.parameters[..], &[depth]].concat(), body };
        Some((name.clone(), Arc::new(Definition { general: Some(general), ..Definition::default() })))
    }

    fn within(&self, formula: &Formula, cycle: usize, depth: &Term) -> Formula {
        match map_parts(formula, |part| self.within(part, cycle, depth)) {
            Formula::Call(mut call) if self.of(&call) == Some(cycle) => {
                let name = self.members[&instance(&call, None)].1.clone();
                call.arguments.push(Argument::Term(Term::Sum(vec![depth.clone(), Term::Number((-1).into())])));
                let has_room = Formula::compare(depth.clone(), Relation::Gt, Term::Number(Rational::ZERO));
                Formula::And(vec![has_room, Formula::Call(Call { name, index: None, arguments: call.arguments })])
            }
            other => other,
        }
    }
}

fn instance(call: &Call, own_index: Option<u64>) -> Instance {
    (call.name.clone(), index_of(call, own_index))
}

/// The instances of each cycle that the formula reaches.
fn find(query: &Query) -> Vec<Vec<Instance>> {
    let mut graph: DiGraph<Instance, ()> = DiGraph::new();
    let mut nodes = FxHashMap::default();
    let mut pending = vec![(graph.add_node(Instance::default()), &query.formula)];
    while let Some((caller, body)) = pending.pop() {
        for call in calls_in(body) {
            let callee = *nodes.entry(instance(call, graph[caller].1)).or_insert_with_key(|instance| {
                let node = graph.add_node(instance.clone());
                let clause = query.definitions.get(&instance.0).and_then(|definition| definition.clause(instance.1));
                pending.extend(clause.map(|clause| (node, &clause.body)));
                node
            });
            graph.add_edge(caller, callee, ());
        }
    }
    let mut components = kosaraju_scc(&graph);
    components.retain(|nodes| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]));
    components.iter().map(|nodes| nodes.iter().map(|node| graph[*node].clone()).collect()).collect()
}
