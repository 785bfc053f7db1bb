//! A decision diagram: the nodes of the result, and then how it is built.

use std::collections::{BTreeSet, HashMap};

use fo_prover::{Decision, Diagram, Node, Prop};

use super::page::{Page, Written};
use crate::proof::view::{Line, SectionKind};

struct Nodes<'a> {
    all: &'a [Decision],
    /// The position of each atom in the order.
    ranks: HashMap<Prop, usize>,
    /// The line of each node that has one.
    placed: HashMap<usize, usize>,
}

impl Nodes<'_> {
    /// Those under `root` that have no line yet, atom by atom, and then the leaves.
    fn unplaced(&self, root: usize) -> Vec<usize> {
        let (mut found, mut waiting) = (BTreeSet::new(), vec![root]);
        while let Some(node) = waiting.pop() {
            let is_new = !self.placed.contains_key(&node) && found.insert(node);
            if let (true, Decision::Test(_, low, high)) = (is_new, self.all[node]) {
                waiting.extend([low, high]);
            }
        }
        let mut found: Vec<usize> = found.into_iter().rev().collect();
        found.sort_by_key(
            |node| if let Decision::Test(atom, ..) = self.all[*node] { self.ranks[&atom] } else { usize::MAX },
        );
        found
    }
}

impl Page<'_> {
    pub(super) fn diagram(&mut self, diagram: &Diagram, order: &[Prop], all: bool) -> Written<()> {
        let ranks = order.iter().copied().zip(0..).collect();
        let mut nodes = Nodes { all: &diagram.nodes, ranks, placed: HashMap::new() };
        let (_, result) = diagram.roots.last().expect("the goal has a diagram");
        self.nodes(&mut nodes, *result)?;
        self.close_section(SectionKind::Diagram, "Diagram");
        let start = self.lines.len();
        for (prop, root) in &diagram.roots {
            if !matches!(self.props.node(*prop), Node::Bool(_)) {
                self.nodes(&mut nodes, *root)?;
                let line = Line::inferred(self.text(*prop)?, "has the diagram", &[nodes.placed[root]]);
                self.push(line);
            }
        }
        self.lines[start..].iter_mut().for_each(|line| line.folded = !all);
        self.close_section(SectionKind::Construction, "Construction");
        Ok(())
    }

    fn nodes(&mut self, nodes: &mut Nodes, root: usize) -> Written<()> {
        let new = nodes.unplaced(root);
        nodes.placed.extend(new.iter().copied().zip(self.lines.len()..));
        for node in new {
            let line = match nodes.all[node] {
                Decision::Leaf(value) => {
                    Line { decision: Some(value.to_string()), ..Line::new(value.to_string(), "leaf", &[]) }
                }
                Decision::Test(atom, low, high) => {
                    let links = vec![nodes.placed[&high], nodes.placed[&low]];
                    let text = format!("if {} then #{} else #{}", self.operand(atom)?, links[0] + 1, links[1] + 1);
                    Line { decision: Some(self.text(atom)?), links, ..Line::new(text, "node", &[]) }
                }
            };
            self.push(line);
        }
        Ok(())
    }
}
