//! The script's terms and formulas, each stored once, so that `let` costs nothing.

use std::collections::{BTreeMap, BTreeSet};

use fo_logic::{Binder, Name, Quantifier, Rational, Relation, Sort};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

/// The position of a node. Operands come before the nodes that use them.
pub(super) type Id = usize;

/// A quantifier or a function's parameter list. One inside another has the larger number.
pub(super) type Scope = usize;

/// Where declared constants live.
pub(super) const GLOBAL: Scope = 0;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Variable(Binder, Scope),
    Number(Rational),
    Bool(bool),
    Sum,
    Negate,
    Product,
    /// `ite` on numbers.
    Choice,
    /// A call to a `define-fun`, and the sort of its result.
    Call(Name, Sort),
    Compare(Relation),
    Not,
    And,
    Or,
    Implies,
    Iff,
    Quantified(Quantifier, Vec<Binder>, Scope),
}

#[derive(Default)]
pub(super) struct Graph {
    /// Each node, with the scopes of its free variables.
    nodes: IndexMap<(Op, Vec<Id>), BTreeSet<Scope>, FxBuildHasher>,
    scopes: usize,
}

impl Graph {
    pub(super) fn add(&mut self, op: Op, operands: impl Into<Vec<Id>>) -> Id {
        let operands = operands.into();
        let mut scopes: BTreeSet<Scope> = operands.iter().flat_map(|operand| &self.nodes[*operand]).copied().collect();
        match &op {
            Op::Variable(_, scope) if *scope != GLOBAL => _ = scopes.insert(*scope),
            Op::Quantified(.., scope) => _ = scopes.remove(scope),
            _ => {}
        }
        self.nodes.insert_full((op, operands), scopes).0
    }

    pub(super) fn new_scope(&mut self) -> Scope {
        self.scopes += 1;
        self.scopes
    }

    pub(super) fn len(&self) -> usize {
        self.nodes.len()
    }

    pub(super) fn node(&self, id: Id) -> &(Op, Vec<Id>) {
        self.nodes.get_index(id).expect("ids come from this graph").0
    }

    pub(super) fn find_global(&self, binder: &Binder) -> Option<Id> {
        self.nodes.get_index_of(&(Op::Variable(binder.clone(), GLOBAL), Vec::new()))
    }

    /// The innermost scope that the node depends on.
    pub(super) fn scope(&self, id: Id) -> Scope {
        self.nodes[id].last().copied().unwrap_or(GLOBAL)
    }

    pub(super) fn sort(&self, id: Id) -> Sort {
        match &self.node(id).0 {
            Op::Variable(Binder { sort, .. }, _) | Op::Call(_, sort) => *sort,
            Op::Number(_) | Op::Sum | Op::Negate | Op::Product | Op::Choice => Sort::Num,
            _ => Sort::Prop,
        }
    }

    pub(super) fn number(&self, id: Id) -> Option<&Rational> {
        if let Op::Number(number) = &self.node(id).0 { Some(number) } else { None }
    }

    /// The nodes that `root` reaches, each with its number of uses.
    pub(super) fn uses(&self, root: Id) -> BTreeMap<Id, usize> {
        let mut uses = BTreeMap::from([(root, 1)]);
        let mut waiting = vec![root];
        while let Some(id) = waiting.pop() {
            for operand in &self.node(id).1 {
                if *uses.entry(*operand).and_modify(|count| *count += 1).or_insert(1) == 1 {
                    waiting.push(*operand);
                }
            }
        }
        uses
    }
}

/// Gives out `.fo` names, each once, so that nothing is ever captured.
#[derive(Default)]
pub(super) struct Names {
    taken: FxHashSet<Name>,
    suffixes: FxHashMap<String, usize>,
}

/// Words that are no keywords, but mean something in some places.
const BUILT_IN: [&str; 7] = ["any", "arbre", "finite", "num", "prop", "queue", "tree"];

impl Names {
    pub(super) fn fresh(&mut self, wish: &str) -> Name {
        let words: Vec<&str> =
            wish.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect();
        let mut base = words.join("_");
        if !base.starts_with(|first: char| first.is_ascii_alphabetic()) {
            base.insert(0, 'v');
        }
        let lower = base.to_lowercase();
        if !fo_syntax::is_name(&lower) || BUILT_IN.contains(&lower.as_str()) {
            base.push('_');
        }
        let mut name = Name::from(&base);
        let suffix = self.suffixes.entry(base.clone()).or_insert(1);
        while !self.taken.insert(name.clone()) {
            *suffix += 1;
            name = format!("{base}_{suffix}").into();
        }
        name
    }
}
