//! The ways through a decision diagram that end in `true`.

use fo_budget::count;
use rustc_hash::FxHashMap;

use crate::graph::{Atom, Graph, Ref};

/// How many ways there are, up to the type's limit.
pub(super) fn number_of(graph: &Graph, diagram: Ref) -> usize {
    let mut nodes = graph.nodes_of(diagram);
    // A node is newer than its parts.
    nodes.sort_unstable();
    let mut counts = FxHashMap::from_iter([(Ref::TRUE, 1usize), (Ref::FALSE, 0)]);
    for node in nodes.into_iter().filter(|node| !node.is_constant()).flat_map(|node| [node, !node]) {
        let (_, yes, no) = graph.split(node);
        counts.insert(node, counts[&yes].saturating_add(counts[&no]));
    }
    counts[&diagram]
}

/// A depth-first walk, which takes the true side of a test first.
pub(super) struct Ways {
    /// The literals from the top to where the walk is.
    path: Vec<Ref>,
    forks: Vec<Fork>,
}

/// A side that is still to be walked.
struct Fork {
    /// How much of the path leads to it.
    depth: usize,
    literal: Option<Ref>,
    diagram: Ref,
}

impl Ways {
    pub fn new(diagram: Ref) -> Ways {
        let start = Fork { depth: 0, literal: None, diagram };
        Ways { path: Vec::new(), forks: if diagram == Ref::FALSE { Vec::new() } else { vec![start] } }
    }

    /// The literals on the next way, without those that a later one on the same subject implies.
    pub fn next(&mut self, graph: &Graph) -> Option<Vec<Ref>> {
        let Fork { depth, literal, mut diagram } = self.forks.pop()?;
        self.path.truncate(depth);
        self.path.extend(literal);
        while !diagram.is_constant() {
            count(1);
            let (test, yes, no) = graph.split(diagram);
            let holds = yes != Ref::FALSE;
            if holds && no != Ref::FALSE {
                self.forks.push(Fork { depth: self.path.len(), literal: Some(!test), diagram: no });
            }
            self.path.push(test.is(holds));
            diagram = if holds { yes } else { no };
        }
        count(1 + self.path.len() / 8);
        let mut cube: Vec<Ref> = Vec::new();
        for &literal in &self.path {
            let supersedes = matches!(graph.atom(literal), Some(Atom::Bound { .. })) != literal.is_positive();
            while supersedes && cube.last().is_some_and(|last| graph.subject(*last) == graph.subject(literal)) {
                cube.pop();
            }
            cube.push(literal);
        }
        Some(cube)
    }
}
