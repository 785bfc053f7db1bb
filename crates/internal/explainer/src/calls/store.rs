//! The values of a tree of calls. Each is kept once, so equal values are one [`Value`], even infinite ones.
//!
//! In a formula, a value is a variable that [`Store::argument`] names. A formula whose free variables are all of
//! this kind is *ground*: it is true or false.

use fo_core::{Argument, Factor, Formula, Model, Name, Rational, Relation, Root, Term, ValueId, auxiliary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ground::substitute;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Value(usize);

/// Variables with their values.
pub(super) type Assignment = Vec<(Name, Value)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub root: Root,
    pub children: Vec<Value>,
}

#[derive(Default)]
pub(super) struct Store {
    nodes: Vec<Node>,
    is_infinite: Vec<bool>,
    by_node: FxHashMap<Node, Value>,
    by_name: FxHashMap<Name, Value>,
}

impl Value {
    pub fn name(self) -> Name {
        auxiliary("value", self.0)
    }
}

impl Store {
    pub fn node(&self, value: Value) -> &Node {
        &self.nodes[value.0]
    }

    /// The value that a variable of a ground formula stands for.
    pub fn named(&self, name: &Name) -> Option<Value> {
        self.by_name.get(name).copied()
    }

    /// What stands for a value in a formula.
    pub fn argument(&self, value: Value) -> Argument {
        match self.node(value).root {
            Root::Truth(truth) => Argument::Formula(Formula::Bool(truth)),
            _ => Argument::Term(Term::Var(value.name())),
        }
    }

    /// The formula with these values in place of its variables.
    pub fn assign(&self, formula: &Formula, assignment: &[(Name, Value)]) -> Formula {
        substitute(formula, &assignment.iter().map(|(name, value)| (name.clone(), self.argument(*value))).collect())
    }

    /// `x = value & p & ~q`.
    pub fn equations(&self, assignment: &[(Name, Value)]) -> Formula {
        let equation = |(name, value): &(Name, Value)| match self.node(*value).root {
            Root::Truth(true) => Formula::Prop(name.clone()),
            Root::Truth(false) => !Formula::Prop(name.clone()),
            _ => Formula::compare(Term::Var(name.clone()), Relation::Eq, Term::Var(value.name())),
        };
        Formula::all(assignment.iter().map(equation).collect())
    }

    /// The values that a model gives to some names.
    pub fn read(&mut self, model: &Model, names: &[(Name, ValueId)]) -> Assignment {
        let (first_new, mut copies) = (self.nodes.len(), FxHashMap::default());
        let assignment: Assignment =
            names.iter().map(|(name, value)| (name.clone(), self.copy(model, *value, &mut copies))).collect();
        let originals = self.merge_infinite(first_new);
        assignment.into_iter().map(|(name, value)| (name, *originals.get(&value).unwrap_or(&value))).collect()
    }

    /// In `copies`, a value that is being copied has `None`, or once it has met itself, a node that is filled in at the end.
    fn copy(&mut self, model: &Model, value: ValueId, copies: &mut FxHashMap<ValueId, Option<Value>>) -> Value {
        let root = model[value].root.clone();
        if let Some(copy) = copies.get_mut(&value) {
            return *copy.get_or_insert_with(|| self.push(Node { root, children: Vec::new() }, true));
        }
        copies.insert(value, None);
        let children = model[value].children.iter().map(|child| self.copy(model, *child, copies)).collect();
        let copy = self.add(root, children);
        if let Some(Some(blank)) = copies.insert(value, Some(copy)) {
            self.nodes[blank.0] = self.node(copy).clone();
        }
        copy
    }

    /// These values and all their parts.
    pub fn parts(&self, mut pending: Vec<Value>) -> FxHashSet<Value> {
        let mut found = FxHashSet::default();
        while let Some(value) = pending.pop() {
            if found.insert(value) {
                pending.extend(&self.node(value).children);
            }
        }
        found
    }

    /// The roots of these values and of their children, which put numbers and small trees in order.
    pub fn sort_key(&self, assignment: &[(Name, Value)]) -> Vec<Root> {
        let nearest =
            assignment.iter().flat_map(|(_, value)| std::iter::once(value).chain(&self.node(*value).children));
        nearest.map(|value| self.node(*value).root.clone()).collect()
    }

    fn push(&mut self, node: Node, is_infinite: bool) -> Value {
        let value = Value(self.nodes.len());
        self.nodes.push(node);
        self.is_infinite.push(is_infinite);
        self.by_name.insert(value.name(), value);
        value
    }

    fn add(&mut self, root: Root, children: Vec<Value>) -> Value {
        let node = Node { root, children };
        if let Some(known) = self.by_node.get(&node) {
            return *known;
        }
        let value = self.push(node.clone(), node.children.iter().any(|child| self.is_infinite[child.0]));
        self.by_node.insert(node, value);
        value
    }

    fn add_number(&mut self, number: Rational) -> Value {
        self.add(Root::Number(number), Vec::new())
    }

    fn number(&self, value: Value) -> Option<&Rational> {
        if let Root::Number(number) = &self.node(value).root { Some(number) } else { None }
    }

    /// The value of a ground term, unless it is undefined.
    pub fn evaluate(&mut self, term: &Term) -> Option<Value> {
        let parts = term.children().into_iter().map(|child| self.evaluate(child));
        let mut parts: Vec<Value> = parts.collect::<Option<_>>()?;
        Some(match term {
            Term::Var(name) => self.named(name)?,
            Term::Number(number) => self.add_number(number.clone()),
            Term::Apply(name, _) => self.add(Root::Symbol(name.clone()), parts),
            Term::Operation(operation, _) => {
                let operands: Vec<&Rational> = parts.iter().map(|part| self.number(*part)).collect::<Option<_>>()?;
                self.add_number(operation.apply(&operands)?)
            }
            Term::Sugar(_) => unreachable!("a step opens an atom before it evaluates its terms"),
            Term::Sum(_) => parts.into_iter().reduce(|left, right| match (self.number(left), self.number(right)) {
                (Some(left), Some(right)) => self.add_number(left + right),
                _ => self.add(Root::Plus, vec![left, right]),
            })?,
            Term::Negate(_) => match self.number(parts[0]) {
                Some(number) => self.add_number(-number),
                None => self.add(Root::Minus, parts),
            },
            Term::Product(_, factors) => self.add_number(self.multiply(&parts, factors)?),
            Term::Queue { front, rest, .. } => {
                if rest.is_some() {
                    let middle = Some(self.node(parts[front.len()])).filter(|node| node.root == Root::Queue)?;
                    parts.splice(front.len()..=front.len(), middle.children.iter().copied());
                }
                self.add(Root::Queue, parts)
            }
        })
    }

    fn multiply(&self, operands: &[Value], factors: &[Factor]) -> Option<Rational> {
        let first = self.number(operands[0])?.clone();
        factors.iter().zip(&operands[1..]).try_fold(first, |product, (factor, operand)| {
            let operand = self.number(*operand)?;
            match factor {
                Factor::Times(_) => Some(&product * operand),
                Factor::Over(_) => (!operand.is_zero()).then(|| &product / operand),
            }
        })
    }

    /// Replaces each infinite value from `first_new` on by its *original*: the earliest that equals it.
    fn merge_infinite(&mut self, first_new: usize) -> FxHashMap<Value, Value> {
        let infinite: Vec<Value> = (0..self.nodes.len()).filter(|at| self.is_infinite[*at]).map(Value).collect();
        let original = |value: &Value| *infinite.iter().find(|it| self.are_equal(**it, *value)).unwrap_or(value);
        let new = infinite.iter().filter(|value| value.0 >= first_new);
        let originals: FxHashMap<Value, Value> = new.map(|value| (*value, original(value))).collect();
        for (value, original) in &originals {
            let node = &mut self.nodes[value.0];
            node.children.iter_mut().for_each(|child| *child = *originals.get(child).unwrap_or(child));
            self.by_node.insert(node.clone(), *original);
        }
        originals
    }

    /// Whether no path leads to different roots in the two.
    fn are_equal(&self, left: Value, right: Value) -> bool {
        let (mut pending, mut seen) = (vec![(left, right)], FxHashSet::default());
        while let Some((left, right)) = pending.pop() {
            let (ours, theirs) = (self.node(left), self.node(right));
            if ours.root != theirs.root || ours.children.len() != theirs.children.len() {
                return false;
            } else if left != right && seen.insert((left, right)) {
                pending.extend(ours.children.iter().copied().zip(theirs.children.iter().copied()));
            }
        }
        true
    }
}
