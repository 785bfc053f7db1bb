//! Propositional formulas, each stored once.

use fo_logic::{Formula, Name, Printer, Term};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A formula in a [`Props`]. Equal formulas have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Prop(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Bool(bool),
    Atom(usize),
    Not(Prop),
    And(Prop, Prop),
    Or(Prop, Prop),
    Implies(Prop, Prop),
}

/// What a `let` name, a parameter or an expanded quantifier's variable stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Meaning {
    Prop(Prop),
    Term(Term),
}

/// An opaque part of the query, with the meanings of the names that are bound around it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Atom {
    pub(crate) formula: Formula,
    pub(crate) bindings: Vec<(Name, Meaning)>,
}

#[derive(Clone, Debug, Default)]
pub struct Props {
    /// How many premises of the goal `φ -> ψ -> χ` were written as hypotheses.
    pub(crate) hypotheses: usize,
    nodes: IndexSet<Node, FxBuildHasher>,
    sizes: Vec<usize>,
    atoms: IndexSet<Atom, FxBuildHasher>,
}

impl Props {
    /// The hypotheses of `goal`, and for each the implication that it is the premise of. Then the conclusion.
    pub fn sequent(&self, mut goal: Prop) -> (Vec<(Prop, Prop)>, Prop) {
        let mut hypotheses = Vec::new();
        while hypotheses.len() < self.hypotheses
            && let Node::Implies(premise, rest) = self.node(goal)
        {
            hypotheses.push((premise, goal));
            goal = rest;
        }
        (hypotheses, goal)
    }

    pub fn node(&self, prop: Prop) -> Node {
        self.nodes[prop.0 as usize]
    }

    /// How many atoms and connectives it takes to write `prop` out.
    pub fn size(&self, prop: Prop) -> usize {
        self.sizes[prop.0 as usize]
    }

    /// Whether some atom is more than a propositional variable, so that the theory has a say in it.
    pub fn has_opaque_atoms(&self) -> bool {
        self.atoms.iter().any(|atom| !matches!(atom.formula, Formula::Prop(_)))
    }

    pub fn text(&self, prop: Prop, printer: &Printer) -> String {
        printer.formula(&self.formula(prop, printer))
    }

    pub(crate) fn atoms(&self) -> impl Iterator<Item = Prop> {
        (0..self.nodes.len() as u32).map(Prop).filter(|prop| matches!(self.node(*prop), Node::Atom(_)))
    }

    pub(crate) fn add(&mut self, node: Node) -> Prop {
        let (position, new) = self.nodes.insert_full(node);
        if new {
            let parts = match node {
                Node::Bool(_) | Node::Atom(_) => 0,
                Node::Not(inner) => self.size(inner),
                Node::And(a, b) | Node::Or(a, b) | Node::Implies(a, b) => self.size(a).saturating_add(self.size(b)),
            };
            self.sizes.push(parts.saturating_add(1));
        }
        Prop(position as u32)
    }

    pub(crate) fn atom(&mut self, atom: Atom) -> Prop {
        let (position, _) = self.atoms.insert_full(atom);
        self.add(Node::Atom(position))
    }

    /// `prop` for display. Chains group to the left, so those need no parentheses.
    fn formula(&self, prop: Prop, printer: &Printer) -> Formula {
        let part = |prop| self.formula(prop, printer);
        match self.node(prop) {
            Node::Bool(value) => Formula::Bool(value),
            Node::Atom(position) => self.label(&self.atoms[position], printer),
            Node::Not(inner) => !part(inner),
            Node::Implies(a, b) => part(a).implies(part(b)),
            node @ (Node::And(a, b) | Node::Or(a, b)) => {
                let mut parts = match (node, part(a)) {
                    (Node::And(..), Formula::And(parts)) | (Node::Or(..), Formula::Or(parts)) => parts,
                    (_, first) => vec![first],
                };
                parts.push(part(b));
                if matches!(node, Node::And(..)) { Formula::And(parts) } else { Formula::Or(parts) }
            }
        }
    }

    fn label(&self, atom: &Atom, printer: &Printer) -> Formula {
        if atom.bindings.is_empty() {
            return atom.formula.clone();
        }
        let bindings: Vec<String> = (atom.bindings.iter())
            .map(|(name, meaning)| match meaning {
                Meaning::Prop(prop) => format!("{name} := {}", self.text(*prop, printer)),
                Meaning::Term(term) => format!("{name} := {}", printer.term(term)),
            })
            .collect();
        Formula::Prop(format!("({})[{}]", printer.formula(&atom.formula), bindings.join(", ")).into())
    }

    /// Makes an atom count for the size of what its label shows.
    pub(crate) fn weigh(&mut self, atom: Prop, size: usize) {
        self.sizes[atom.0 as usize] = size;
    }
}
