//! The checker for decision diagrams: each subformula's node must agree with those of its parts.

use std::collections::{HashMap, HashSet};

use crate::{Decision, Diagram, Node, Prop, Props};

pub(super) fn valid(props: &Props, diagram: &Diagram, goal: Prop) -> bool {
    let nodes = &diagram.nodes;
    let ordered = nodes.iter().enumerate().all(|(position, node)| match *node {
        Decision::Leaf(_) => true,
        Decision::Test(atom, low, high) => [low, high]
            .iter()
            .all(|child| *child < position && !matches!(nodes[*child], Decision::Test(later, ..) if later <= atom)),
    });
    let mut known = HashMap::new();
    let mut follows = |&(prop, root): &(Prop, usize)| {
        let leaf = |node: usize, value| nodes[node] == Decision::Leaf(value);
        let table = |a: Prop, b: Prop, connective: fn(bool, bool) -> bool| {
            known.get(&a).zip(known.get(&b)).is_some_and(|(a, b)| agrees(nodes, [*a, *b, root], connective))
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
    ordered
        && diagram.roots.iter().all(&mut follows)
        && known.get(&goal).is_some_and(|root| nodes[*root] == Decision::Leaf(true))
}

/// Whether, under every assignment, the third node is `connective` of the other two.
fn agrees(nodes: &[Decision], roots: [usize; 3], connective: fn(bool, bool) -> bool) -> bool {
    let mut seen = HashSet::new();
    let mut waiting = vec![roots];
    while let Some(triple) = waiting.pop() {
        let decisions = triple.map(|node| nodes[node]);
        let first =
            decisions.iter().filter_map(|node| if let Decision::Test(atom, ..) = node { Some(atom) } else { None });
        let Some(first) = first.min() else {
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
