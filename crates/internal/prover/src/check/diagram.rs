//! The checker for decision diagrams: each subformula's node must agree with those of its parts.

use std::collections::{HashMap, HashSet};

use crate::bdd::{Decision, Diagram};
use crate::props::{Node, Prop, Props};
use crate::tableau::Fate;

/// The position of each atom in the order.
type Ranks = HashMap<Prop, usize>;

/// Definition 39, with no node stored twice.
fn is_reduced_and_ordered(nodes: &[Decision], ranks: &Ranks) -> bool {
    let is_right = |(position, node): (usize, &Decision)| {
        let Decision::Test(atom, low, high) = *node else { return true };
        let is_below = |child: usize| {
            child < position
                && !matches!(nodes[child], Decision::Test(later, ..) if ranks.get(&later) <= ranks.get(&atom))
        };
        ranks.contains_key(&atom) && low != high && is_below(low) && is_below(high)
    };
    nodes.iter().enumerate().all(is_right) && HashSet::<&Decision>::from_iter(nodes).len() == nodes.len()
}

pub(super) fn diagram(props: &Props, diagram: &Diagram, order: &[Prop], goal: Prop) -> Option<Fate> {
    let (nodes, ranks): (&[Decision], Ranks) = (&diagram.nodes, order.iter().copied().zip(0..).collect());
    let mut known = HashMap::new();
    let mut follows = |&(prop, root): &(Prop, usize)| {
        let leaf = |node: usize, value| nodes[node] == Decision::Leaf(value);
        let table = |a: Prop, b: Prop, connective: fn(bool, bool) -> bool| {
            known.get(&a).zip(known.get(&b)).is_some_and(|(a, b)| agrees(nodes, &ranks, [*a, *b, root], connective))
        };
        let right = root < nodes.len()
            && match props.node(prop) {
                Node::Bool(value) => leaf(root, value),
                Node::Atom(_) => matches!(nodes[root], Decision::Test(atom, low, high)
                    if atom == prop && leaf(low, false) && leaf(high, true)),
                Node::Not(a) => table(a, a, |a, _| !a),
                Node::And(a, b) => table(a, b, |a, b| a && b),
                Node::Or(a, b) => table(a, b, |a, b| a || b),
                Node::Implies(a, b) => table(a, b, |a, b| !a || b),
            };
        known.insert(prop, root);
        right
    };
    (is_reduced_and_ordered(nodes, &ranks) && diagram.roots.iter().all(&mut follows)).then_some(())?;
    let (_, root) = diagram.roots.last().filter(|(prop, _)| *prop == goal)?;
    Some(if nodes[*root] == Decision::Leaf(true) { Fate::Closed } else { Fate::Open })
}

/// Whether, under every assignment, the third node is `connective` of the other two.
fn agrees(nodes: &[Decision], ranks: &Ranks, roots: [usize; 3], connective: fn(bool, bool) -> bool) -> bool {
    let mut seen = HashSet::new();
    let mut waiting = vec![roots];
    while let Some(triple) = waiting.pop() {
        let decisions = triple.map(|node| nodes[node]);
        let first =
            decisions.iter().filter_map(|node| if let Decision::Test(atom, ..) = node { Some(atom) } else { None });
        let Some(first) = first.min_by_key(|atom| ranks[*atom]) else {
            let [a, b, result] = decisions.map(|leaf| leaf == Decision::Leaf(true));
            if connective(a, b) != result {
                return false;
            }
            continue;
        };
        let sides = triple.map(|node| match nodes[node] {
            Decision::Test(atom, low, high) if atom == *first => (low, high),
            _ => (node, node),
        });
        let next = [sides.map(|side| side.0), sides.map(|side| side.1)];
        waiting.extend(next.into_iter().filter(|triple| seen.insert(*triple)));
    }
    true
}
