//! Paths: variables, their descendants, and products of unknowns.

use fo_logic::Rational;

use super::{Form, Graph, Ref, Shape, VarSet};
use crate::arith::Linear;
use crate::symbol::Symbol;

/// Its number is also its variable in a [`Linear`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Path(pub u32);

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Value,
    /// It occurs in linear expressions only.
    Number,
    Prop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    /// With a serial number.
    Variable(Kind, u32),
    Child(Path, Symbol, u32),
    /// A number that linear reasoning takes for one more unknown.
    Product(Form, Form),
    /// Likewise. It is zero where the divisor is.
    Quotient(Form, Form),
}

pub(super) struct PathFacts {
    pub vars: VarSet,
    pub rank: Rank,
    /// The condition for it to exist.
    guard: Ref,
}

/// Orders paths depth first, so that moving a subtree up or down keeps its paths in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Rank {
    root: Path,
    /// The positions taken at nodes with several children, four bits each from the top.
    forks: u64,
    depth: u32,
    path: Path,
}

impl Path {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Its numeric value.
    pub fn linear(self) -> Linear {
        Linear::var(self.0)
    }
}

impl Graph {
    pub fn step(&self, path: Path) -> Step {
        self.steps[path.index()]
    }

    /// The variable that a path descends from; a product is its own.
    pub fn root(&self, path: Path) -> Path {
        self.paths[path.index()].rank.root
    }

    pub fn path_vars(&self, path: Path) -> &[Path] {
        self.members(self.paths[path.index()].vars)
    }

    /// Whether the path is a number by construction.
    pub fn is_number(&self, path: Path) -> bool {
        matches!(self.step(path), Step::Variable(Kind::Number, _)) || self.is_product(path)
    }

    pub fn is_product(&self, path: Path) -> bool {
        matches!(self.step(path), Step::Product(..) | Step::Quotient(..))
    }

    pub fn variable(&mut self, kind: Kind) -> Path {
        self.path(Step::Variable(kind, self.steps.len() as u32))
    }

    pub fn child(&mut self, parent: Path, symbol: Symbol, position: usize) -> Path {
        self.path(Step::Child(parent, symbol, position as u32))
    }

    /// The children of `parent` under the root `symbol`.
    pub fn children_of(&mut self, parent: Path, symbol: Symbol) -> Vec<Path> {
        (0..self.symbols.arity(symbol)).map(|position| self.child(parent, symbol, position)).collect()
    }

    /// The condition for a path to exist.
    pub fn guard(&self, path: Path) -> Ref {
        self.paths[path.index()].guard
    }

    pub fn product(&mut self, mut left: Linear, mut right: Linear) -> Linear {
        if let Some(factor) = left.as_constant() {
            return right.scaled(factor);
        } else if let Some(factor) = right.as_constant() {
            return left.scaled(factor);
        }
        // Constants move out, so that `(x + 1)*y` and `x*y` share an unknown.
        let (c, d) = (std::mem::take(&mut left.constant), std::mem::take(&mut right.constant));
        let rest = Linear::constant(&c * &d).plus(&d, &left).plus(&c, &right);
        let ((a, left), (b, right)) = (left.factored(), right.factored());
        let (left, right) = (self.form(left), self.form(right));
        rest.plus(&(&a * &b), &self.path(Step::Product(left.min(right), left.max(right))).linear())
    }

    pub fn quotient(&mut self, dividend: Linear, divisor: Linear) -> Linear {
        match divisor.as_constant() {
            Some(divisor) if divisor.is_zero() => Linear::default(),
            Some(divisor) => dividend.scaled(&divisor.recip()),
            None if dividend.as_constant().is_some_and(Rational::is_zero) => dividend,
            None => {
                let step = Step::Quotient(self.form(dividend), self.form(divisor));
                self.path(step).linear()
            }
        }
    }

    /// Replaces the paths of `expr`, also inside products, where `image` has something for them.
    pub fn rewrite(&mut self, expr: &Linear, image: &mut dyn FnMut(&mut Graph, Path) -> Option<Linear>) -> Linear {
        expr.map(|var| {
            let path = Path(var);
            if let Some(found) = image(self, path) {
                return found;
            }
            let (Step::Product(left, right) | Step::Quotient(left, right)) = self.step(path) else {
                return path.linear();
            };
            let [left, right] = [left, right].map(|form| self.rewrite(&self.expr(form).clone(), image));
            let result = match self.step(path) {
                Step::Product(..) => self.product(left, right),
                _ => self.quotient(left, right),
            };
            crate::scope::check_size(&result);
            if let Some(name) = self.product_names.get(&path).cloned() {
                self.name_products(&result, || name.clone());
            }
            result
        })
    }

    /// Gives a name to the products of `expr` that have none.
    pub(super) fn name_products(&mut self, expr: &Linear, name: impl Fn() -> fo_logic::Name) {
        for path in expr.vars().map(Path) {
            if self.is_product(path) {
                self.product_names.entry(path).or_insert_with(&name);
            }
        }
    }

    fn path(&mut self, step: Step) -> Path {
        let (index, new) = self.steps.insert_full(step);
        let path = Path(index as u32);
        if !new {
            return path;
        }
        let own = Rank { root: path, forks: 0, depth: 0, path };
        let facts = match step {
            Step::Variable(..) => PathFacts { vars: self.sets.intern(vec![path]), rank: own, guard: Ref::TRUE },
            Step::Child(parent, symbol, position) => {
                let guard = self.shape(parent, Shape::Root(symbol));
                let PathFacts { vars, rank, .. } = self.paths[parent.index()];
                let room = rank.forks.trailing_zeros() / 4 * 4;
                let forks = self.symbols.arity(symbol) > 1 && room > 0;
                let fork = if forks { u64::from(position.min(14) + 1) << (room - 4) } else { 0 };
                PathFacts {
                    vars,
                    guard,
                    rank: Rank { root: rank.root, forks: rank.forks | fork, depth: rank.depth + 1, path },
                }
            }
            Step::Product(left, right) | Step::Quotient(left, right) => {
                let factors = self.expr(left).vars().chain(self.expr(right).vars());
                let members = factors.flat_map(|var| self.path_vars(Path(var))).copied().collect();
                PathFacts { vars: self.sets.intern(members), rank: own, guard: Ref::TRUE }
            }
        };
        self.paths.push(facts);
        path
    }
}
