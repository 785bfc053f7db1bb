//! Values for variables, and the literals of a formula that they rely on.

use fo_budget::{Fallible, TryIterator, TryOption, count, tick};
use fo_core::Rational;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::matching::Matching;
use crate::graph::{Application, Atom, Graph, Inlined, Node, Path, Ref, Shape, Step};
use fo_arithmetic::{Cmp, Linear, Point};
use fo_basis::symbol::Symbol;

/// A conjunction of literals that has the guards of each.
pub(crate) type Cube = IndexSet<Ref, FxBuildHasher>;

/// A node of a value. Children are positions in [`Model::data`].
#[derive(Clone, Debug)]
pub enum Datum {
    Number(Rational),
    Tree(Symbol, Vec<usize>),
    /// A tree or a queue with a symbol that occurs nowhere else.
    Fresh {
        queue: bool,
    },
}

/// A variable that it does not mention is zero, or false.
#[derive(Default)]
pub struct Model {
    pub data: Vec<Datum>,
    pub finite: Vec<bool>,
    /// Where the value of each path is; `None` if the path does not exist.
    pub places: FxHashMap<Path, Option<usize>>,
    /// The values of the numeric unknowns.
    pub numbers: Point,
    /// The propositions and quantified parts that hold.
    pub(super) flags: FxHashSet<Ref>,
    truths: FxHashMap<Ref, bool>,
}

/// Enough of a model to make a formula true.
#[derive(Default)]
pub(super) struct Implicant {
    pub literals: Cube,
    /// The quantified parts that must be false.
    pub denied: Vec<Ref>,
    visited: FxHashSet<Ref>,
}

impl Model {
    /// Extends a model of the rest of a conjunction to the variables that were defined.
    pub(super) fn define(&mut self, graph: &mut Graph, inlined: &Inlined) -> Fallible {
        for (var, expr) in &inlined.numbers {
            let value = self.value(graph, expr)?;
            self.numbers.insert(var.0, value);
        }
        for (var, meaning) in &inlined.props {
            if self.holds(graph, *meaning)? {
                self.flags.insert(graph.prop(*var));
            }
        }
        Ok(())
    }

    /// The position of the value of a path.
    pub fn place(&mut self, graph: &Graph, path: Path) -> Option<usize> {
        if let Some(known) = self.places.get(&path) {
            return *known;
        }
        count(1);
        let place = if let Step::Child(parent, symbol, position) = graph.step(path) {
            self.place(graph, parent).and_then(|parent| match &self.data[parent] {
                Datum::Tree(root, children) if *root == symbol => Some(children[position as usize]),
                _ => None,
            })
        } else {
            self.data.push(Datum::Number(self.numbers.get(&path.0).cloned().unwrap_or_default()));
            self.finite.push(true);
            Some(self.data.len() - 1)
        };
        self.places.insert(path, place);
        place
    }

    pub fn shape(&mut self, graph: &Graph, path: Path) -> Option<Shape> {
        self.place(graph, path).and_then(|place| match self.data[place] {
            Datum::Number(_) => Some(Shape::Number),
            Datum::Tree(root, _) => Some(Shape::Root(root)),
            Datum::Fresh { queue } => queue.then_some(Shape::Queue),
        })
    }

    pub fn is_finite(&mut self, graph: &Graph, path: Path) -> bool {
        self.place(graph, path).is_some_and(|place| self.finite[place])
    }

    pub fn number(&mut self, graph: &Graph, path: Path) -> Fallible<Rational> {
        if graph.is_number(path) {
            return self.numbers.get(&path.0).cloned().try_unwrap_or_else(|| self.exact(graph, path));
        }
        Ok(match self.place(graph, path).map(|place| &self.data[place]) {
            Some(Datum::Number(number)) => number.clone(),
            _ => Rational::ZERO,
        })
    }

    /// The value of an application from those of its operands. Any other path gives zero.
    pub fn exact(&mut self, graph: &Graph, path: Path) -> Fallible<Rational> {
        let Some(Application { function, left, right }) = graph.application(path) else { return Ok(Rational::ZERO) };
        let (left, right) = (self.value(graph, graph.expr(left))?, self.value(graph, graph.expr(right))?);
        let value = (function.value)(&left, &right);
        fo_arithmetic::check_size(&Linear::constant(value.clone()))?;
        Ok(value)
    }

    /// Starts afresh from other numbers, before any tree is built from them.
    pub fn set_numbers(&mut self, numbers: Point) {
        *self = Model { numbers, flags: std::mem::take(&mut self.flags), ..Model::default() };
    }

    pub fn value(&mut self, graph: &Graph, expr: &Linear) -> Fallible<Rational> {
        expr.try_evaluate(|var| self.number(graph, Path(var)))
    }

    pub fn equal(&self, left: usize, right: usize) -> bool {
        let (mut matching, mut todo) = (Matching::default(), Vec::new());
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            match (&self.data[left], &self.data[right]) {
                _ if left == right => {}
                (Datum::Number(a), Datum::Number(b)) if a == b => {}
                (Datum::Tree(f, a), Datum::Tree(g, b)) if f == g => {
                    if matching.join(left, right) {
                        todo.extend(a.iter().copied().zip(b.iter().copied()));
                    }
                }
                _ => return false,
            }
            next = todo.pop();
        }
        true
    }

    /// A quantified part has the value that the SAT solver gave it.
    pub fn holds(&mut self, graph: &Graph, formula: Ref) -> Fallible<bool> {
        let node = formula.positive();
        let truth = self.truths.get(&node).copied().try_unwrap_or_else(|| {
            tick()?;
            let truth = match graph.node(node) {
                Node::True => true,
                Node::Exists(..) | Node::Atom(Atom::Prop(_)) => self.flags.contains(&node),
                Node::Atom(atom) => self.atom(graph, atom)?,
                Node::And(parts) => parts.iter().try_all(|part| self.holds(graph, *part))?,
                Node::Branch(test, yes, no) => {
                    let side = if self.holds(graph, *test)? { yes } else { no };
                    self.holds(graph, *side)?
                }
            };
            self.truths.insert(node, truth);
            Ok(truth)
        })?;
        Ok(truth == formula.is_positive())
    }

    fn atom(&mut self, graph: &Graph, atom: &Atom) -> Fallible<bool> {
        Ok(match atom {
            Atom::Prop(_) => unreachable!("propositions are flags"),
            Atom::Shape(path, shape) => self.shape(graph, *path) == Some(*shape),
            Atom::Finite(path) => self.is_finite(graph, *path),
            Atom::Equal(left, right) => self
                .place(graph, *left)
                .zip(self.place(graph, *right))
                .is_some_and(|(left, right)| self.equal(left, right)),
            Atom::Bound { form, limit, strict } => {
                Cmp::below(*strict).accepts(self.value(graph, graph.expr(*form))?.cmp(limit))
            }
        })
    }

    /// The atom or its negation, whichever holds.
    pub(super) fn literal(&mut self, graph: &Graph, atom: Ref) -> Fallible<Ref> {
        Ok(atom.is(self.holds(graph, atom)?))
    }

    /// Adds to `cube` literals that hold and that imply `literal`, which holds: itself with its
    /// guards, or the guard that fails.
    pub(super) fn justify(&mut self, graph: &mut Graph, literal: Ref, cube: &mut Cube) -> Fallible {
        tick()?;
        if literal == Ref::TRUE || cube.contains(&literal) {
            return Ok(());
        }
        debug_assert!(self.truths.get(&literal.positive()) != Some(&!literal.is_positive()), "the literal holds");
        let Some(Atom::Bound { form, .. }) = graph.atom(literal) else {
            let guards = graph.guards(literal);
            if let Some(failed) = guards.iter().try_first(|guard| Ok(!self.holds(graph, **guard)?))? {
                return self.justify(graph, !*failed, cube);
            }
            guards.into_iter().try_for_each(|guard| self.justify(graph, guard, cube))?;
            cube.insert(literal);
            return Ok(());
        };
        if graph.expr(*form).vars().map(Path).all(|path| graph.is_number(path) && !graph.is_application(path)) {
            cube.insert(literal);
            return Ok(());
        }
        let Some(bound) = graph.inequality(literal) else { return Ok(()) };
        let expr = graph.rewrite(&bound.expr, &mut |graph, path| {
            let number = graph.shape(path, Shape::Number);
            let known = self.literal(graph, number)?;
            self.justify(graph, known, cube)?;
            Ok((known != number).then(Linear::default))
        })?;
        cube.extend(Some(graph.compare(expr, bound.cmp)).filter(|literal| *literal != Ref::TRUE));
        Ok(())
    }

    /// Literals, guards first, that hold and imply `formula`, which holds and has no quantifier.
    pub fn cube(&mut self, graph: &mut Graph, formula: Ref) -> Fallible<Vec<Ref>> {
        let mut found = Implicant::default();
        self.implicant(graph, formula, &mut found)?;
        Ok(found.literals.into_iter().collect())
    }

    /// Extends `found` so that it implies `formula`, which holds.
    pub(super) fn implicant(&mut self, graph: &mut Graph, formula: Ref, found: &mut Implicant) -> Fallible {
        if !found.visited.insert(formula) {
            return Ok(());
        }
        let sign = formula.is_positive();
        match graph.node(formula).clone() {
            Node::True | Node::Atom(_) => self.justify(graph, formula, &mut found.literals)?,
            Node::And(parts) if sign => parts.iter().try_for_each(|part| self.implicant(graph, *part, found))?,
            Node::And(parts) => {
                let cases = parts.iter().map(|part| !*part).try_filter(|case| self.holds(graph, *case))?;
                let cost =
                    |case: &Ref| (!found.visited.contains(case), graph.is_quantified(*case), graph.weight(*case));
                let case = cases.min_by_key(cost).expect("a disjunction that holds has a case that holds");
                self.implicant(graph, case, found)?;
            }
            Node::Branch(test, yes, no) => {
                let taken = self.literal(graph, test)?;
                self.implicant(graph, taken, found)?;
                self.implicant(graph, if taken == test { yes } else { no }.is(sign), found)?;
            }
            Node::Exists(_, body) if sign => self.implicant(graph, body, found)?,
            Node::Exists(..) => found.denied.push(!formula),
        }
        Ok(())
    }
}
