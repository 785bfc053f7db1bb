//! The projection of trees.
//!
//! This is the thesis's decomposition. A hidden path that is part of a kept one takes its name.
//! Any other is a structure, whose value its leaves determine, or a leaf: a number, which goes by
//! linear elimination, or a value that is taken to occur nowhere else.

use fo_budget::{Fallible, TryIterator, tick};
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Cell, Classes};
use crate::graph::{Atom, Graph, Path, Ref, Shape, VarSet};
use crate::search::{Matching, Model, Projection};
use fo_arithmetic::{Cmp, Linear};

/// What a path stands for once the hidden variables are gone.
#[derive(Clone, Copy)]
enum Side {
    Kept(Path),
    Hidden(Cell),
}

struct Projector<'a> {
    graph: &'a mut Graph,
    model: &'a mut Model,
    kept: VarSet,
    classes: Classes,
    names: FxHashMap<Cell, Path>,
    /// Hidden classes whose finiteness is already stated.
    finite: FxHashSet<Cell>,
    result: Vec<Ref>,
    /// Bounds over kept paths and hidden numbers.
    bounds: Vec<Ref>,
    exact: bool,
}

pub(super) fn project(projection: &mut Projection) -> Fallible {
    let mut projector = Projector {
        graph: projection.graph,
        model: projection.model,
        kept: projection.kept,
        classes: Classes::default(),
        names: FxHashMap::default(),
        finite: FxHashSet::default(),
        result: Vec::new(),
        bounds: Vec::new(),
        exact: true,
    };
    projector.run(std::mem::take(&mut projection.literals))?;
    let Projector { result, bounds, exact, .. } = projector;
    projection.result.extend(result);
    projection.rows.extend(bounds.iter().filter_map(|bound| projection.graph.inequality(*bound)));
    projection.exact &= exact;
    Ok(())
}

impl Projector<'_> {
    fn is_kept(&self, path: Path) -> bool {
        self.graph.members(self.kept).binary_search(&self.graph.root(path)).is_ok()
    }

    fn side(&self, path: Path) -> Side {
        if self.is_kept(path) { Side::Kept(path) } else { self.side_of(self.classes.class(path)) }
    }

    fn side_of(&self, cell: Cell) -> Side {
        let class = self.classes.find(cell);
        self.names.get(&class).map_or(Side::Hidden(class), |name| Side::Kept(*name))
    }

    fn run(&mut self, literals: Vec<Ref>) -> Fallible {
        let mut links = Vec::new();
        let mut pending = Vec::new();
        for literal in literals {
            let Some(atom) = self.graph.atom(literal).cloned() else { continue };
            let kept = self.graph.members(self.kept);
            if self.graph.members(self.graph.vars(literal)).iter().all(|var| kept.binary_search(var).is_ok()) {
                self.result.push(literal);
                continue;
            }
            match atom {
                Atom::Prop(_) => continue,
                Atom::Bound { .. } => {}
                Atom::Equal(left, right) if literal.is_positive() && (self.is_kept(left) || self.is_kept(right)) => {
                    let (name, hidden) = if self.is_kept(left) { (left, right) } else { (right, left) };
                    links.push((self.classes.cell(hidden), name));
                    continue;
                }
                _ => self.classes.assume(self.graph, literal).expect("the model satisfies the cube"),
            }
            pending.push((literal, atom));
        }
        self.name_classes(links)?;
        pending.into_iter().try_for_each(|(literal, atom)| self.restate(literal, atom))?;
        Ok(())
    }

    /// Names each class that equals a kept path, and its descendants.
    fn name_classes(&mut self, mut links: Vec<(Cell, Path)>) -> Fallible {
        let mut at = 0;
        while let Some(&(cell, path)) = links.get(at) {
            tick()?;
            at += 1;
            let class = self.classes.find(cell);
            if let Some(&name) = self.names.get(&class) {
                self.result.push(self.graph.same(name, path));
                continue;
            }
            self.names.insert(class, path);
            self.result.push(self.graph.guard(path));
            if let Some(structure) = self.classes.structure(class) {
                self.result.push(self.graph.shape(path, structure.shape));
                if let Shape::Root(root) = structure.shape {
                    links.extend(structure.children.iter().copied().zip(self.graph.children_of(path, root)));
                }
            }
        }
        Ok(())
    }

    fn restate(&mut self, literal: Ref, atom: Atom) -> Fallible {
        tick()?;
        let sign = literal.is_positive();
        match atom {
            Atom::Shape(path, shape) => match (self.side(path), shape) {
                (Side::Kept(name), _) => self.result.push(self.graph.shape(name, shape).is(sign)),
                (Side::Hidden(_), Shape::Root(root)) if sign && root.is_arithmetic() => {
                    // Some child must stay a non-number.
                    let children = self.graph.children_of(path, root);
                    let tree =
                        children.into_iter().find(|child| self.model.shape(self.graph, *child) != Some(Shape::Number));
                    if let Some(Side::Kept(name)) = tree.map(|child| self.side(child)) {
                        self.result.push(!self.graph.shape(name, Shape::Number));
                        self.exact = false;
                    }
                }
                _ => {}
            },
            Atom::Finite(path) if sign => self.keep_finite(self.side(path)),
            Atom::Finite(path) => self.keep_infinite(self.side(path)),
            Atom::Equal(left, right) if !sign => self.keep_apart(self.side(left), self.side(right))?,
            Atom::Bound { .. } => {
                let Some(bound) = self.graph.inequality(literal) else { return Ok(()) };
                let (classes, names, kept) = (&self.classes, &self.names, self.kept);
                let expr = self.graph.rewrite(&bound.expr, &mut |graph, path| {
                    let hidden =
                        !graph.is_number(path) && graph.members(kept).binary_search(&graph.root(path)).is_err();
                    let Some(class) = hidden.then(|| classes.class(path)) else { return Ok(None) };
                    Ok(Some(names.get(&class).copied().unwrap_or(classes.path(class)).linear()))
                })?;
                self.bounds.push(self.graph.compare(expr, bound.cmp));
            }
            Atom::Prop(_) | Atom::Equal(..) => {}
        }
        Ok(())
    }

    fn keep_finite(&mut self, side: Side) {
        let mut todo = vec![side];
        while let Some(side) = todo.pop() {
            match side {
                Side::Kept(name) => self.result.push(self.graph.finite(name)),
                Side::Hidden(class) if self.finite.insert(class) => {
                    todo.extend(self.classes.children(class).iter().map(|child| self.side_of(*child)));
                }
                Side::Hidden(_) => {}
            }
        }
    }

    /// Follows infinite children down to a cycle, a hidden leaf or a kept path.
    fn keep_infinite(&mut self, mut side: Side) {
        self.exact = false;
        let mut seen = FxHashSet::default();
        while let Side::Hidden(class) = side {
            let mut children = self.classes.children(class).iter();
            match children.find(|child| !self.model.is_finite(self.graph, self.classes.path(**child))) {
                Some(child) if seen.insert(class) => side = self.side_of(*child),
                _ => return,
            }
        }
        if let Side::Kept(name) = side {
            self.result.push(!self.graph.finite(name));
        }
    }

    /// Unifies the two sides on trial. Either that fails whatever the kept values are, or the
    /// model violates one of the conditions under which it succeeds.
    fn keep_apart(&mut self, left: Side, right: Side) -> Fallible {
        let mut matching = Matching::default();
        // A hidden structure that has met a kept path goes by that path from then on, so that
        // following a cycle ends.
        let mut met: FxHashMap<Cell, Path> = FxHashMap::default();
        let mut pairs = std::collections::VecDeque::from([(left, right)]);
        let (mut conditions, mut differences) = (Vec::new(), Vec::new());
        while let Some((left, right)) = pairs.pop_front() {
            tick()?;
            let known = |side| match side {
                Side::Hidden(class) => met.get(&class).map_or(side, |path| Side::Kept(*path)),
                Side::Kept(_) => side,
            };
            match (known(left), known(right)) {
                (Side::Kept(left), Side::Kept(right)) => conditions.push(self.graph.same(left, right)),
                (Side::Hidden(left), Side::Hidden(right)) if left == right => {}
                (Side::Hidden(left), Side::Hidden(right)) => {
                    let (Some(a), Some(b)) = (self.classes.structure(left), self.classes.structure(right)) else {
                        return Ok(());
                    };
                    if a.shape != b.shape || a.shape == Shape::Queue {
                        return Ok(());
                    } else if a.shape == Shape::Number {
                        differences.push(self.classes.path(left).linear().minus(&self.classes.path(right).linear()));
                    } else if matching.join(left, right) {
                        pairs.extend(
                            a.children.iter().zip(&b.children).map(|(a, b)| (self.side_of(*a), self.side_of(*b))),
                        );
                    }
                }
                (Side::Hidden(class), Side::Kept(path)) | (Side::Kept(path), Side::Hidden(class)) => {
                    let Some(structure) = self.classes.structure(class).filter(|it| it.shape != Shape::Queue) else {
                        return Ok(());
                    };
                    conditions.push(self.graph.shape(path, structure.shape));
                    if let Shape::Root(root) = structure.shape {
                        met.insert(class, path);
                        let children = structure.children.iter().map(|child| self.side_of(*child)).collect::<Vec<_>>();
                        pairs.extend(
                            children.into_iter().zip(self.graph.children_of(path, root).into_iter().map(Side::Kept)),
                        );
                    } else {
                        differences.push(self.classes.path(class).linear().minus(&path.linear()));
                    }
                }
            }
        }
        self.exact = false;
        if let Some(failed) =
            conditions.iter().try_first(|condition| Ok(!self.model.holds(self.graph, **condition)?))?
        {
            self.result.push(!*failed);
            return Ok(());
        }
        let nonzero = |difference: Linear| {
            let value = self.model.value(self.graph, &difference)?;
            Ok((!value.is_zero()).then_some((value, difference)))
        };
        let (value, difference) =
            differences.into_iter().try_find_map(nonzero)?.expect("the model tells the sides apart");
        self.bounds
            .push(self.graph.compare(if value.is_negative() { difference } else { difference.negated() }, Cmp::Lt));
        Ok(())
    }
}
