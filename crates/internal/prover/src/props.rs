//! Propositional formulas, each stored once.

use std::collections::{BTreeMap, BTreeSet};

use fo_core::{Formula, Name, Term};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// A formula in a [`Props`]. Equal formulas have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Prop(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Bool(bool),
    /// In a skeleton for the sequent calculus, it may be a quantified formula: see [`Props::quantified`].
    Atom(usize),
    Not(Prop),
    And(Prop, Prop),
    Or(Prop, Prop),
    Implies(Prop, Prop),
}

/// The claim that a formula is true (`+`) or false (`-`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Signed {
    pub prop: Prop,
    pub holds: bool,
}

impl Signed {
    pub fn opposite(self) -> Signed {
        Signed { prop: self.prop, holds: !self.holds }
    }
}

/// Truth values of atoms.
pub type Assignment = BTreeMap<Prop, bool>;

/// `forall variable. body`, or `exists variable. body`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Quantified {
    pub universal: bool,
    pub variable: Prop,
    pub body: Prop,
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

/// What a [`Node::Atom`] is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Atom(Atom),
    /// A quantifier's variable. The count of the quantifiers around that one keeps others from capturing it.
    Bound(Name, usize),
    Quantified(Quantified),
}

#[derive(Clone, Debug, Default)]
pub struct Props {
    /// How many premises of the goal `φ -> ψ -> χ` were written as hypotheses.
    pub(crate) hypotheses: usize,
    /// For a conjunction, whether it was written as `<->` wherever it occurs.
    pub(crate) equivalences: FxHashMap<Prop, bool>,
    /// The opaque atoms that are written as a letter.
    pub(crate) letters: FxHashMap<Prop, Name>,
    nodes: IndexSet<Node, FxBuildHasher>,
    sizes: Vec<usize>,
    leaves: IndexSet<Leaf, FxBuildHasher>,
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

    /// The premises of `goal`, and its conclusion.
    pub fn argument(&self, goal: Prop) -> (Vec<Prop>, Prop) {
        let (hypotheses, conclusion) = self.sequent(goal);
        (hypotheses.into_iter().map(|(premise, _)| premise).collect(), conclusion)
    }

    /// What refuting `goal` starts from: its premises are true, and its conclusion is false.
    pub fn denial(&self, goal: Prop) -> Vec<Signed> {
        let (premises, conclusion) = self.argument(goal);
        let assumed = premises.into_iter().map(|prop| Signed { prop, holds: true });
        assumed.chain([Signed { prop: conclusion, holds: false }]).collect()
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
        self.leaves.iter().any(|leaf| matches!(leaf, Leaf::Atom(atom) if !matches!(atom.formula, Formula::Prop(_))))
    }

    pub fn quantified(&self, prop: Prop) -> Option<Quantified> {
        if let Leaf::Quantified(quantified) = self.leaf(prop)? { Some(*quantified) } else { None }
    }

    /// The two sides, if `prop` was written as `a <-> b`. That abbreviates `(a -> b) & (b -> a)`.
    pub fn equivalence(&self, prop: Prop) -> Option<(Prop, Prop)> {
        let Node::And(forward, _) = self.node(prop) else { return None };
        let Node::Implies(a, b) = self.node(forward) else { return None };
        (self.equivalences.get(&prop) == Some(&true)).then_some((a, b))
    }

    pub(crate) fn leaf(&self, prop: Prop) -> Option<&Leaf> {
        if let Node::Atom(position) = self.node(prop) { self.leaves.get_index(position) } else { None }
    }

    /// The operands as they were written.
    pub(crate) fn parts(&self, prop: Prop) -> Vec<Prop> {
        match self.node(prop) {
            _ if let Some((a, b)) = self.equivalence(prop) => vec![a, b],
            Node::Bool(_) | Node::Atom(_) => self.quantified(prop).map(|it| it.body).into_iter().collect(),
            Node::Not(a) => vec![a],
            Node::And(a, b) | Node::Or(a, b) | Node::Implies(a, b) => vec![a, b],
        }
    }

    /// Each subformula of `roots` once, after its parts.
    pub(crate) fn subformulas(&self, roots: &[Prop]) -> Vec<Prop> {
        fn visit(props: &Props, prop: Prop, seen: &mut FxHashSet<Prop>, found: &mut Vec<Prop>) {
            if seen.insert(prop) {
                props.parts(prop).into_iter().for_each(|part| visit(props, part, seen, found));
                found.push(prop);
            }
        }
        let (mut seen, mut found) = Default::default();
        roots.iter().for_each(|root| visit(self, *root, &mut seen, &mut found));
        found
    }

    /// The atoms of `roots` in order of appearance. No quantifier's variable is among them.
    pub(crate) fn atoms(&self, roots: &[Prop]) -> Vec<Prop> {
        self.subformulas(roots).into_iter().filter(|prop| matches!(self.leaf(*prop), Some(Leaf::Atom(_)))).collect()
    }

    /// The variables in `prop` whose quantifiers lie outside it.
    pub(crate) fn loose_variables(&self, prop: Prop) -> BTreeSet<Prop> {
        if let Some(Leaf::Bound(..)) = self.leaf(prop) {
            return BTreeSet::from([prop]);
        }
        let own = self.quantified(prop).map(|it| it.variable);
        self.parts(prop).into_iter().flat_map(|part| self.loose_variables(part)).filter(|it| Some(*it) != own).collect()
    }

    /// What the rule for a connective makes of `claim`: one branch for an α rule, two for a β rule (figure 4).
    pub(crate) fn components(&self, claim: Signed) -> Vec<Vec<Signed>> {
        let same = |prop| Signed { prop, holds: claim.holds };
        let (first, second, splits) = match self.node(claim.prop) {
            Node::Bool(_) | Node::Atom(_) => return Vec::new(),
            Node::Not(inner) => return vec![vec![same(inner).opposite()]],
            Node::And(a, b) => (same(a), same(b), !claim.holds),
            Node::Or(a, b) => (same(a), same(b), claim.holds),
            Node::Implies(a, b) => (same(a).opposite(), same(b), claim.holds),
        };
        if splits { vec![vec![first], vec![second]] } else { vec![vec![first, second]] }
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

    pub(crate) fn add_leaf(&mut self, leaf: Leaf) -> Prop {
        let body = if let Leaf::Quantified(quantified) = leaf { Some(quantified.body) } else { None };
        let (position, _) = self.leaves.insert_full(leaf);
        let prop = self.add(Node::Atom(position));
        body.inspect(|body| self.weigh(prop, self.size(*body).saturating_add(1)));
        prop
    }

    pub(crate) fn atom(&mut self, formula: Formula) -> Prop {
        self.add_leaf(Leaf::Atom(Atom { formula, bindings: Vec::new() }))
    }

    pub(crate) fn add_equivalence(&mut self, a: Prop, b: Prop) -> Prop {
        let both = Node::And(self.add(Node::Implies(a, b)), self.add(Node::Implies(b, a)));
        let prop = self.add(both);
        self.equivalences.entry(prop).or_insert(true);
        prop
    }

    /// `prop[value/variable]`, for a `value` with no loose variable.
    pub(crate) fn substitute(&mut self, prop: Prop, variable: Prop, value: Prop) -> Prop {
        if prop == variable {
            return value;
        }
        if self.quantified(prop).is_some_and(|inner| inner.variable == variable) {
            return prop;
        }
        let parts: Vec<Prop> = self.parts(prop).into_iter().map(|it| self.substitute(it, variable, value)).collect();
        match self.node(prop) {
            _ if self.equivalence(prop).is_some() => self.add_equivalence(parts[0], parts[1]),
            _ if let Some(inner) = self.quantified(prop) => {
                self.add_leaf(Leaf::Quantified(Quantified { body: parts[0], ..inner }))
            }
            Node::Bool(_) | Node::Atom(_) => prop,
            Node::Not(_) => self.add(Node::Not(parts[0])),
            Node::And(..) => self.add(Node::And(parts[0], parts[1])),
            Node::Or(..) => self.add(Node::Or(parts[0], parts[1])),
            Node::Implies(..) => self.add(Node::Implies(parts[0], parts[1])),
        }
    }

    /// Makes an atom count for the size of what its label shows.
    pub(crate) fn weigh(&mut self, atom: Prop, size: usize) {
        self.sizes[atom.0 as usize] = size;
    }
}
