//! Terms over paths. Tests on them unfold into formulas over paths alone.

use std::rc::Rc;

use fo_budget::{Fallible, TryIterator, count, tick};
use fo_core::Rational;

use super::{Form, Graph, Path, Ref, Shape};
use fo_arithmetic::{Cmp, Linear};
use fo_basis::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Value(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// The child of a node that has another root.
    Missing,
    Path(Path),
    Number(Form),
    Tree(Symbol, Rc<[Value]>),
    /// `+` or `-` on operands whose sorts are open: a number if they all are, else a tree.
    Operation(Symbol, Rc<[Value]>),
}

impl Graph {
    pub(super) fn term(&self, value: Value) -> Term {
        self.values[value.0 as usize].clone()
    }

    fn value(&mut self, term: Term) -> Value {
        count(1);
        Value(self.values.insert_full(term).0 as u32)
    }

    pub fn path_value(&mut self, path: Path) -> Value {
        if self.is_number(path) { self.number(path.linear()) } else { self.value(Term::Path(path)) }
    }

    pub fn number(&mut self, expr: Linear) -> Value {
        let form = self.form(expr);
        self.value(Term::Number(form))
    }

    /// If `symbol` is `+` or `-`, the caller sees to it that some child is no number.
    pub fn tree(&mut self, symbol: Symbol, children: Vec<Value>) -> Value {
        self.value(Term::Tree(symbol, children.into()))
    }

    /// The root and the children of a value that is written as a tree.
    pub fn as_tree(&self, value: Value) -> Option<(Symbol, Rc<[Value]>)> {
        if let Term::Tree(root, children) = self.term(value) { Some((root, children)) } else { None }
    }

    /// `left + right` or `-operand`.
    pub fn operation(&mut self, symbol: Symbol, operands: Vec<Value>) -> Fallible<Value> {
        let terms: Vec<Term> = operands.iter().map(|operand| self.term(*operand)).collect();
        if terms.iter().any(|term| matches!(term, Term::Tree(..))) {
            return Ok(self.tree(symbol, operands));
        }
        let open = self.value(Term::Operation(symbol, operands.into()));
        if terms.iter().all(|term| matches!(term, Term::Number(_))) {
            let (_, expr) = self.numeric(open)?;
            return Ok(self.number(expr));
        }
        Ok(open)
    }

    /// The condition for a value to be a number, and that number.
    pub fn numeric(&mut self, value: Value) -> Fallible<(Ref, Linear)> {
        let signs = [Rational::ONE, Rational::from(-1)];
        let (mut conditions, mut parts) = (Vec::new(), Vec::new());
        let mut todo = vec![(value, false)];
        while let Some((value, negated)) = todo.pop() {
            tick()?;
            let sign = &signs[usize::from(negated)];
            match self.term(value) {
                Term::Missing | Term::Tree(..) => return Ok((Ref::FALSE, Linear::default())),
                Term::Number(form) => parts.push((sign, self.expr(form).clone())),
                Term::Path(path) => {
                    conditions.push(self.shape(path, Shape::Number));
                    parts.push((sign, path.linear()));
                }
                Term::Operation(symbol, operands) => {
                    todo.extend(operands.iter().map(|operand| (*operand, negated != (symbol == Symbol::MINUS))));
                }
            }
        }
        Ok((self.and(conditions), Linear::sum(parts)))
    }

    /// Whether a value has no operation in it, so that it can replace a variable.
    pub fn is_settled(&self, value: Value) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut todo = vec![value];
        while let Some(value) = todo.pop() {
            match self.term(value) {
                Term::Operation(..) => return false,
                Term::Tree(_, children) => todo.extend(children.iter().filter(|child| seen.insert(**child))),
                _ => {}
            }
        }
        true
    }

    /// A child of a settled value.
    pub(super) fn value_child(&mut self, value: Value, symbol: Symbol, position: usize) -> Value {
        match self.term(value) {
            Term::Path(path) => {
                let child = self.child(path, symbol, position);
                self.value(Term::Path(child))
            }
            Term::Tree(root, children) if root == symbol => children[position],
            _ => self.value(Term::Missing),
        }
    }

    pub fn has_shape(&mut self, value: Value, shape: Shape) -> Fallible<Ref> {
        Ok(match self.term(value) {
            Term::Path(path) => self.shape(path, shape),
            _ if shape == Shape::Number => self.numeric(value)?.0,
            Term::Tree(root, _) if shape == Shape::Root(root) => Ref::TRUE,
            Term::Operation(root, _) if shape == Shape::Root(root) => !self.numeric(value)?.0,
            _ => Ref::FALSE,
        })
    }

    pub fn is_finite(&mut self, value: Value) -> Ref {
        let mut seen = rustc_hash::FxHashSet::default();
        let (mut todo, mut conditions) = (vec![value], Vec::new());
        while let Some(value) = todo.pop() {
            match self.term(value) {
                Term::Missing => return Ref::FALSE,
                Term::Number(_) => {}
                Term::Path(path) => conditions.push(self.finite(path)),
                Term::Tree(_, children) | Term::Operation(_, children) => {
                    todo.extend(children.iter().filter(|child| seen.insert(**child)));
                }
            }
        }
        self.and(conditions)
    }

    pub fn equal(&mut self, left: Value, right: Value) -> Fallible<Ref> {
        let key = (left.min(right), left.max(right));
        if let Some(known) = self.equalities.get(&key) {
            return Ok(*known);
        }
        let result = match (self.term(left), self.term(right)) {
            (Term::Path(left), Term::Path(right)) => self.same(left, right),
            _ => {
                let ways = [self.equal_numbers(left, right)?, self.equal_trees(left, right)?];
                self.or(ways)
            }
        };
        self.equalities.insert(key, result);
        Ok(result)
    }

    fn equal_numbers(&mut self, left: Value, right: Value) -> Fallible<Ref> {
        let ((left_is, left), (right_is, right)) = (self.numeric(left)?, self.numeric(right)?);
        if left_is == Ref::FALSE || right_is == Ref::FALSE {
            return Ok(Ref::FALSE);
        }
        let equation = self.compare(left.minus(&right), Cmp::Eq);
        Ok(self.and([left_is, right_is, equation]))
    }

    /// The two values have the same root and equal children. One of them is no path.
    fn equal_trees(&mut self, left: Value, right: Value) -> Fallible<Ref> {
        let (left, right) = if matches!(self.term(left), Term::Path(_)) { (right, left) } else { (left, right) };
        let (Term::Tree(root, children) | Term::Operation(root, children)) = self.term(left) else {
            return Ok(Ref::FALSE);
        };
        let (mut parts, others) = match self.term(right) {
            Term::Tree(other, others) | Term::Operation(other, others) if other == root => {
                (Vec::new(), others.to_vec())
            }
            Term::Path(path) => {
                let test = self.shape(path, Shape::Root(root));
                (vec![test], (0..children.len()).map(|position| self.value_child(right, root, position)).collect())
            }
            _ => return Ok(Ref::FALSE),
        };
        parts.extend(children.iter().zip(others).try_map(|(child, other)| self.equal(*child, other))?);
        Ok(self.and(parts))
    }
}
