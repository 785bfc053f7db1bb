//! The script's terms and formulas, each stored once, so that `let` costs nothing.

use std::collections::{BTreeMap, BTreeSet};

use fo_core::{Name, Quantifier, Rational};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

/// The position of a node. Operands come before the nodes that use them.
pub(super) type Id = usize;

/// A quantifier or a function's parameter list. One inside another has the larger number.
pub(super) type Scope = usize;

/// Where declared constants live.
pub(super) const GLOBAL: Scope = 0;

/// An `Int` may stand wherever a `Real` may.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Type {
    Bool,
    Int,
    Real,
}

impl Type {
    pub fn in_fo(self) -> &'static str {
        match self {
            Type::Bool => "prop",
            Type::Int => "int",
            Type::Real => "num",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Variable {
    pub name: Name,
    pub sort: Type,
}

/// The operators that have a text hold it as `.fo` spells it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Op {
    Variable(Variable, Scope),
    Number(Rational),
    Bool(bool),
    Sum,
    Negate,
    /// `*`, `div` or `mod`.
    Product(&'static str),
    /// `ite`
    Choice,
    /// A call to a `define-fun`, and the sort of its result.
    Call(Name, Type),
    /// `abs`, `floor`, `int` or `distinct`, and the sort of its result.
    Builtin(&'static str, Type),
    Compare(&'static str),
    Not,
    And,
    Or,
    Implies,
    /// `<->` or `xor`.
    Parity(&'static str),
    Quantified(Quantifier, Vec<Variable>, Scope),
}

struct Facts {
    sort: Type,
    /// The scopes of its free variables.
    scopes: BTreeSet<Scope>,
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: IndexMap<(Op, Vec<Id>), Facts, FxBuildHasher>,
    scopes: usize,
}

impl Graph {
    pub(super) fn add(&mut self, op: Op, operands: impl Into<Vec<Id>>) -> Id {
        let operands = operands.into();
        let mut scopes: BTreeSet<Scope> = operands.iter().flat_map(|it| &self.nodes[*it].scopes).copied().collect();
        match &op {
            Op::Variable(_, scope) if *scope != GLOBAL => _ = scopes.insert(*scope),
            Op::Quantified(.., scope) => _ = scopes.remove(scope),
            _ => {}
        }
        let sort = match &op {
            Op::Variable(Variable { sort, .. }, _) | Op::Call(_, sort) | Op::Builtin(_, sort) => *sort,
            Op::Number(number) if number.is_integer() => Type::Int,
            Op::Number(_) => Type::Real,
            Op::Sum | Op::Negate | Op::Product(_) | Op::Choice => self.widest(&operands),
            _ => Type::Bool,
        };
        self.nodes.insert_full((op, operands), Facts { sort, scopes }).0
    }

    fn widest(&self, ids: &[Id]) -> Type {
        ids.iter().map(|id| self.sort(*id)).max().unwrap_or(Type::Bool)
    }

    /// Whether the product of these unknowns means the same over the rationals as over the reals.
    pub(super) fn can_multiply(&self, unknowns: &[Id]) -> bool {
        unknowns.len() < 2 || self.widest(unknowns) == Type::Int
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

    pub(super) fn find_global(&self, variable: &Variable) -> Option<Id> {
        self.nodes.get_index_of(&(Op::Variable(variable.clone(), GLOBAL), Vec::new()))
    }

    /// The innermost scope that the node depends on.
    pub(super) fn scope(&self, id: Id) -> Scope {
        self.nodes[id].scopes.last().copied().unwrap_or(GLOBAL)
    }

    pub(super) fn sort(&self, id: Id) -> Type {
        self.nodes[id].sort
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
