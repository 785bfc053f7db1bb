//! Paths: variables, their descendants, and applications of functions.

use super::{Application, Graph, Ref, Shape, VarSet};
use fo_arithmetic::Linear;
use fo_basis::symbol::Symbol;

/// Its number is also its variable in a [`Linear`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Path(pub u32);

/// What a variable ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Value,
    /// It occurs in linear expressions only.
    Number,
    /// Likewise, and it is a whole number.
    Whole,
    Prop,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// With a serial number.
    Variable(Kind, u32),
    Child(Path, Symbol, u32),
    Applied(Application),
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

    pub fn kind(&self, var: Path) -> Kind {
        let Step::Variable(kind, _) = self.step(var) else { unreachable!("only a variable has a kind") };
        kind
    }

    /// The variable that a path descends from; an application is its own.
    pub fn root(&self, path: Path) -> Path {
        self.paths[path.index()].rank.root
    }

    pub fn path_vars(&self, path: Path) -> &[Path] {
        self.members(self.paths[path.index()].vars)
    }

    /// Whether the path is a number by construction.
    pub fn is_number(&self, path: Path) -> bool {
        matches!(self.step(path), Step::Variable(Kind::Number | Kind::Whole, _) | Step::Applied(_))
    }

    /// Whether the path is a whole number by construction.
    pub fn is_whole(&self, path: Path) -> bool {
        match self.step(path) {
            Step::Variable(kind, _) => kind == Kind::Whole,
            Step::Child(..) => false,
            Step::Applied(application) => application.function.whole,
        }
    }

    /// Whether the expression is a whole number by construction.
    pub fn is_whole_sum(&self, expr: &Linear) -> bool {
        expr.constant.is_integer() && expr.terms.iter().all(|(var, c)| self.is_whole(Path(*var)) && c.is_integer())
    }

    /// Whether any path has been whole by construction.
    pub fn has_wholes(&self) -> bool {
        self.has_wholes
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

    pub(super) fn path(&mut self, step: Step) -> Path {
        let (index, new) = self.steps.insert_full(step);
        let path = Path(index as u32);
        if !new {
            return path;
        }
        self.has_wholes |= self.is_whole(path);
        let facts = self.path_facts(path, step);
        self.paths.push(facts);
        path
    }

    fn path_facts(&mut self, path: Path, step: Step) -> PathFacts {
        let own = Rank { root: path, forks: 0, depth: 0, path };
        match step {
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
            Step::Applied(application) => {
                let members = self.operands(application).flat_map(|operand| self.path_vars(operand)).copied().collect();
                PathFacts { vars: self.sets.intern(members), rank: own, guard: Ref::TRUE }
            }
        }
    }
}
