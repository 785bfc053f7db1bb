//! Hash-consed formulas over paths.
//!
//! A *path* is a variable or a child of a path, such as "the second child of `x` if its root is
//! `f`". With tests on the shape of a path, the theory has full quantifier elimination. Every
//! formula has a meaning on its own, by two conventions: a test on a path that does not exist is
//! false, and in a linear expression a path that is no number counts as zero.

mod atom;
mod diagram;
mod domains;
mod function;
mod inline;
mod invariants;
mod nodes;
mod path;
mod quantify;
mod sets;
mod substitute;
mod value;

use std::rc::Rc;

use fo_budget::{Event, audit, count};
use fo_core::Name;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub(crate) use atom::Form;
pub use atom::{Atom, Shape};
pub(crate) use domains::{Choice, Domains};
pub(crate) use function::{Application, Function};
pub(crate) use inline::Inlined;
pub(crate) use path::Step;
pub use path::{Kind, Path};
pub(crate) use sets::VarSet;
pub use substitute::Image;
pub use value::Value;

use fo_arithmetic::Linear;
use fo_basis::symbol::Symbols;

type Table<T> = indexmap::IndexSet<T, FxBuildHasher>;

/// A node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ref(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    True,
    Atom(Atom),
    And(Rc<[Ref]>),
    /// A node of an ordered decision diagram: an atom, then what holds if it is true, if it is false.
    Branch(Ref, Ref, Ref),
    /// No other node binds the same variables.
    Exists(Rc<[Path]>, Ref),
}

#[derive(Clone, Copy)]
struct Facts {
    vars: VarSet,
    /// The number of nodes if nothing were shared, up to the type's limit.
    weight: u16,
    quantified: bool,
    /// For an atom or a branch, what its test is about.
    subject: u32,
}

pub struct Graph {
    pub symbols: Symbols,
    /// Whether the universe has queues. Here they are values without parts.
    pub queues: bool,
    has_applications: bool,
    has_wholes: bool,
    labels: FxHashMap<Path, Name>,
    nodes: nodes::Nodes,
    facts: Vec<Facts>,
    steps: Table<Step>,
    paths: Vec<path::PathFacts>,
    forms: Table<Linear>,
    subjects: Table<diagram::Subject>,
    values: Table<value::Term>,
    equalities: FxHashMap<(Value, Value), Ref>,
    sets: sets::Sets,
    bound: FxHashSet<Path>,
    diagrams: diagram::Memo,
    substitutions: substitute::Memo,
}

impl Ref {
    pub const TRUE: Ref = Ref(0);
    pub const FALSE: Ref = Ref(1);

    pub fn from_bool(value: bool) -> Ref {
        Ref::TRUE.is(value)
    }

    pub fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn is_constant(self) -> bool {
        self.index() == 0
    }

    pub fn positive(self) -> Ref {
        Ref(self.0 & !1)
    }

    /// The formula which says that this one has the given truth value.
    pub fn is(self, truth: bool) -> Ref {
        Ref(self.0 ^ u32::from(!truth))
    }
}

impl std::ops::Not for Ref {
    type Output = Ref;

    fn not(self) -> Ref {
        Ref(self.0 ^ 1)
    }
}

impl Graph {
    pub fn new(queues: bool) -> Graph {
        let mut graph = Graph {
            symbols: Symbols::default(),
            queues,
            has_applications: false,
            has_wholes: false,
            labels: Default::default(),
            nodes: Default::default(),
            facts: Vec::with_capacity(64),
            steps: Default::default(),
            paths: Vec::new(),
            forms: Default::default(),
            subjects: Default::default(),
            values: Default::default(),
            equalities: Default::default(),
            sets: Default::default(),
            bound: Default::default(),
            diagrams: Default::default(),
            substitutions: Default::default(),
        };
        graph.intern(Node::True);
        graph
    }

    pub fn node(&self, formula: Ref) -> &Node {
        self.nodes.get(formula)
    }

    /// The atom of a literal.
    pub fn atom(&self, formula: Ref) -> Option<&Atom> {
        if let Node::Atom(atom) = self.node(formula) { Some(atom) } else { None }
    }

    /// The free variables.
    pub fn vars(&self, formula: Ref) -> VarSet {
        self.facts[formula.index()].vars
    }

    pub fn members(&self, set: VarSet) -> &[Path] {
        self.sets.members(set)
    }

    pub fn is_quantified(&self, formula: Ref) -> bool {
        self.facts[formula.index()].quantified
    }

    /// Whether a quantifier has taken the variable for good.
    pub fn is_bound(&self, var: Path) -> bool {
        self.bound.contains(&var)
    }

    pub fn weight(&self, formula: Ref) -> usize {
        self.facts[formula.index()].weight.into()
    }

    #[inline]
    pub fn children(&self, formula: Ref) -> impl Iterator<Item = Ref> + '_ {
        let node = self.node(formula);
        (0..).map_while(move |at| match node {
            Node::True | Node::Atom(_) => None,
            Node::And(parts) => parts.get(at).copied(),
            Node::Branch(test, yes, no) => [*test, *yes, *no].get(at).copied(),
            Node::Exists(_, body) => (at == 0).then_some(*body),
        })
    }

    /// Every node of the formula once, without its sign.
    pub fn nodes_of(&self, formula: Ref) -> Vec<Ref> {
        let mut found = vec![formula.positive()];
        let mut seen = nodes::NodeSet::default();
        let mut at = 0;
        while let Some(&next) = found.get(at) {
            count(1);
            for child in self.children(next) {
                if seen.insert(child) {
                    found.push(child.positive());
                }
            }
            at += 1;
        }
        found
    }

    fn intern(&mut self, node: Node) -> Ref {
        count(1);
        let formula = self.nodes.intern(node);
        if formula.index() == self.facts.len() {
            let facts = self.facts_of(formula);
            self.facts.push(facts);
            Event::Node.record();
            audit(|| self.assert_invariants(formula));
        }
        formula
    }

    fn facts_of(&mut self, formula: Ref) -> Facts {
        let mut facts = Facts { vars: VarSet::EMPTY, weight: 1, quantified: false, subject: 0 };
        for child in self.children(formula) {
            facts.weight = facts.weight.saturating_add(self.facts[child.index()].weight);
            facts.quantified |= self.is_quantified(child);
        }
        let vars = |child: &Ref| self.facts[child.index()].vars;
        match self.nodes.get(formula) {
            Node::True => {}
            Node::Atom(atom) => {
                let atom = atom.clone();
                let paths = self.paths_of(&atom);
                facts.vars = self.sets.union(paths.iter().map(|path| self.paths[path.index()].vars));
                facts.subject = self.subject_of(&atom, &paths);
            }
            Node::And(parts) => facts.vars = self.sets.union(parts.iter().map(vars)),
            Node::Branch(test, yes, no) => {
                facts.vars = self.sets.union([test, yes, no].into_iter().map(vars));
                facts.subject = self.facts[test.index()].subject;
            }
            Node::Exists(bound, body) => {
                facts.vars = self.sets.without(vars(body), bound);
                facts.quantified = true;
            }
        }
        facts
    }

    /// The formula as a list of conjuncts.
    pub fn conjuncts(&self, formula: Ref) -> Vec<Ref> {
        match self.node(formula) {
            Node::And(parts) if formula.is_positive() => parts.to_vec(),
            _ if formula == Ref::TRUE => Vec::new(),
            _ => vec![formula],
        }
    }

    /// Whether the formula is a conjunction of literals.
    pub fn is_cube(&self, formula: Ref) -> bool {
        self.conjuncts(formula).iter().all(|part| self.atom(*part).is_some())
    }

    /// The formula as a list of disjuncts.
    pub fn disjuncts(&self, formula: Ref) -> Vec<Ref> {
        self.conjuncts(!formula).into_iter().map(|part| !part).collect()
    }

    pub fn and(&mut self, parts: impl IntoIterator<Item = Ref>) -> Ref {
        let mut flat = Vec::new();
        for part in parts {
            match self.node(part) {
                Node::True if part == Ref::TRUE => {}
                Node::True => return Ref::FALSE,
                Node::And(inner) if part.is_positive() => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        count(1 + flat.len() / 4);
        flat.sort_unstable();
        flat.dedup();
        let has = |part: &Ref| flat.binary_search(part).is_ok();
        let denied = |part: &Ref| match self.node(*part) {
            Node::And(inner) => inner.iter().all(has),
            _ => false,
        };
        if flat.windows(2).any(|pair| pair[0] == !pair[1]) || flat.iter().any(denied) {
            return Ref::FALSE;
        }
        match flat[..] {
            [] => Ref::TRUE,
            [only] => only,
            _ => self.intern(Node::And(flat.into())),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Ref>) -> Ref {
        !self.and(parts.into_iter().map(|part| !part))
    }

    pub fn ite(&mut self, test: Ref, yes: Ref, no: Ref) -> Ref {
        if yes == no {
            return yes;
        }
        let parts = [self.and([test, yes]), self.and([!test, no])];
        self.or(parts)
    }

    pub fn iff(&mut self, left: Ref, right: Ref) -> Ref {
        self.ite(left, right, !right)
    }
}
