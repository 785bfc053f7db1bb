//! The theory of trees: builds values for a set of literals, or says what is wrong with it.
//!
//! A leaf that nothing constrains gets a value that occurs nowhere else. That satisfies every
//! disequation that can be satisfied, so each is tested alone.

use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Cell, Classes, Matching, Why};
use super::model::{Datum, Model};
use crate::arith::Cmp;
use crate::budget::tick;
use crate::graph::{Atom, Graph, Ref, Shape};

/// Valid clauses that the current assignment or the current numbers violate.
pub(super) type Lemmas = Vec<Vec<Ref>>;

fn report(lemmas: Lemmas) -> Result<(), Lemmas> {
    if lemmas.is_empty() { Ok(()) } else { Err(lemmas) }
}

/// Completes `model`, which has the numbers, with trees that satisfy `literals`.
pub(super) fn check(graph: &mut Graph, model: &mut Model, literals: &[Ref]) -> Result<(), Lemmas> {
    if literals.is_empty() {
        return Ok(());
    }
    let mut classes = Classes::default();
    literals.iter().try_for_each(|literal| classes.assume(graph, *literal)).map_err(|lemma| vec![lemma])?;
    let mut lemmas = Vec::new();
    let (mut finite, mut infinite, mut distinct) = (Vec::new(), Vec::new(), Vec::new());
    for &literal in literals {
        match (graph.atom(literal), literal.is_positive()) {
            (Some(Atom::Finite(path)), true) => finite.push((classes.cell(*path), literal)),
            (Some(Atom::Finite(path)), false) => infinite.push((classes.cell(*path), literal)),
            (Some(Atom::Equal(left, right)), false) => {
                distinct.push((classes.cell(*left), classes.cell(*right), literal))
            }
            (Some(Atom::Shape(path, shape)), false) => {
                let cell = classes.cell(*path);
                if classes.structure(cell).is_some_and(|structure| structure.shape == *shape) {
                    let mut why = Why::default();
                    classes.open(cell, &mut why);
                    lemmas.push(why.implies([!literal]));
                }
            }
            _ => {}
        }
    }
    report(lemmas)?;
    let order = classes.well_founded();
    let endless = Finiteness::new(&classes, &order).check(&finite, &infinite).map_err(|lemma| vec![lemma])?;
    build(graph, model, &classes, &order, &endless)?;
    distinct.retain(|(left, right, _)| model.equal(classes.find(*left), classes.find(*right)));
    report(distinct.into_iter().map(|(left, right, literal)| separate(graph, &classes, left, right, literal)).collect())
}

/// Gives each class a value. The numbers of one class must agree.
fn build(
    graph: &mut Graph,
    model: &mut Model,
    classes: &Classes,
    order: &[Cell],
    endless: &[Cell],
) -> Result<(), Lemmas> {
    let datum = |class| match classes.structure(class).filter(|_| classes.find(class) == class) {
        None => Datum::Fresh { queue: false },
        Some(structure) => match structure.shape {
            Shape::Number => Datum::Number(Default::default()),
            Shape::Queue => Datum::Fresh { queue: true },
            Shape::Root(root) => {
                Datum::Tree(root, structure.children.iter().map(|child| classes.find(*child)).collect())
            }
        },
    };
    model.data = (0..classes.len()).map(datum).collect();
    model.finite = vec![false; classes.len()];
    order.iter().for_each(|class| model.finite[*class] = true);
    endless.iter().for_each(|class| model.finite[*class] = false);
    for &class in order {
        model.finite[class] &= classes.children(class).iter().all(|child| model.finite[classes.find(*child)]);
    }
    let mut lemmas = Vec::new();
    let mut first: FxHashMap<Cell, Cell> = FxHashMap::default();
    for cell in 0..classes.len() {
        let (path, class) = (classes.path(cell), classes.find(cell));
        if graph.root(path) == path {
            model.places.insert(path, Some(class));
        }
        let (Datum::Number(shared), Some(own)) = (&mut model.data[class], model.numbers.get(&path.0)) else { continue };
        let first = *first.entry(class).or_insert(cell);
        if first == cell {
            *shared = own.clone();
        } else if shared != own {
            let mut why = Why::default();
            classes.explain(first, cell, &mut why);
            lemmas.push(why.implies([graph.compare(classes.path(first).linear().minus(&path.linear()), Cmp::Eq)]));
        }
    }
    report(lemmas)
}

/// For two cells with equal values: they are equal unless some pair of their numbers differs.
fn separate(graph: &mut Graph, classes: &Classes, left: Cell, right: Cell, literal: Ref) -> Vec<Ref> {
    let (mut why, mut matching) = (Why::default(), Matching::default());
    let (mut todo, mut escapes) = (vec![(left, right)], vec![!literal]);
    while let Some((left, right)) = todo.pop() {
        if classes.find(left) == classes.find(right) {
            classes.explain(left, right, &mut why);
        } else if let (Some(a), Some(b)) = (classes.open(left, &mut why), classes.open(right, &mut why))
            && matching.join(a.cell, b.cell)
        {
            todo.extend(a.children.iter().copied().zip(b.children.iter().copied()));
            if a.shape == Shape::Number {
                escapes
                    .push(!graph.compare(classes.path(a.cell).linear().minus(&classes.path(b.cell).linear()), Cmp::Eq));
            }
        }
    }
    why.implies(escapes)
}

/// Why a class is finite.
#[derive(Clone, Copy)]
enum Origin {
    Literal(Ref),
    Parent(Cell),
}

struct Finiteness<'a> {
    classes: &'a Classes,
    order: &'a [Cell],
    /// For each class that must be finite, the cell that must, and why.
    forced: FxHashMap<Cell, (Cell, Origin)>,
}

impl<'a> Finiteness<'a> {
    fn new(classes: &'a Classes, order: &'a [Cell]) -> Finiteness<'a> {
        Finiteness { classes, order, forced: FxHashMap::default() }
    }

    /// Returns the leaves that must get infinite values, or a violated clause.
    fn check(mut self, finite: &[(Cell, Ref)], infinite: &[(Cell, Ref)]) -> Result<Vec<Cell>, Vec<Ref>> {
        if finite.is_empty() && infinite.is_empty() {
            return Ok(Vec::new());
        }
        let classes = self.classes;
        let founded: FxHashSet<Cell> = self.order.iter().copied().collect();
        let cyclic = |cell: &Cell| !founded.contains(&classes.find(*cell));
        if let Some(&(cell, literal)) = finite.iter().find(|(cell, _)| cyclic(cell)) {
            let (mut why, mut seen, mut next) = (Why::default(), FxHashSet::default(), Some(cell));
            while let Some(structure) =
                next.and_then(|cell| classes.open(cell, &mut why)).filter(|it| seen.insert(it.cell))
            {
                next = structure.children.iter().copied().find(cyclic);
            }
            return Err(why.implies([!literal]));
        }
        let mut todo: Vec<(Cell, Origin)> =
            finite.iter().map(|(cell, literal)| (*cell, Origin::Literal(*literal))).collect();
        while let Some((cell, origin)) = todo.pop() {
            tick();
            if let std::collections::hash_map::Entry::Vacant(entry) = self.forced.entry(classes.find(cell)) {
                entry.insert((cell, origin));
                todo.extend(classes.children(cell).iter().map(|child| (*child, Origin::Parent(cell))));
            }
        }
        // For each class, a leaf below it that is free to be infinite.
        let mut free: FxHashMap<Cell, Cell> = FxHashMap::default();
        for &class in self.order.iter().filter(|class| !self.forced.contains_key(class)) {
            let leaf = classes.structure(class).is_none_or(|structure| structure.shape == Shape::Queue);
            let below = classes.children(class).iter().find_map(|child| free.get(&classes.find(*child)).copied());
            free.extend(leaf.then_some(class).or(below).map(|leaf| (class, leaf)));
        }
        let needy = infinite.iter().filter(|(cell, _)| !cyclic(cell));
        needy
            .map(|(cell, literal)| free.get(&classes.find(*cell)).copied().ok_or_else(|| self.prove(*cell, *literal)))
            .collect()
    }

    /// The clause that makes a cell finite, against `literal`.
    fn prove(&self, cell: Cell, literal: Ref) -> Vec<Ref> {
        let (mut why, mut seen, mut todo) = (Why::default(), FxHashSet::default(), vec![cell]);
        while let Some(cell) = todo.pop() {
            if self.forced.contains_key(&self.classes.find(cell)) {
                self.trace(cell, &mut why);
            } else if let Some(structure) = self.classes.open(cell, &mut why).filter(|it| seen.insert(it.cell)) {
                todo.extend(&structure.children);
            }
        }
        why.implies([!literal])
    }

    fn trace(&self, mut cell: Cell, why: &mut Why) {
        loop {
            let (entry, origin) = self.forced[&self.classes.find(cell)];
            self.classes.explain(cell, entry, why);
            match origin {
                Origin::Literal(literal) => return why.add(literal),
                Origin::Parent(parent) => {
                    self.classes.open(parent, why);
                    cell = parent;
                }
            }
        }
    }
}
