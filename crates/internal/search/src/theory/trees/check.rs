//! Builds values for a set of literals, or says what is wrong with it.
//!
//! A leaf that nothing constrains gets a value that occurs nowhere else. That satisfies every
//! disequation that can be satisfied, so each is tested alone.

use rustc_hash::FxHashMap;

use super::classes::{Cell, Classes, Why};
use super::finiteness::Finiteness;
use crate::graph::{Atom, Graph, Ref, Shape};
use crate::search::{Datum, Lemmas, Matching, Model};
use fo_arithmetic::Cmp;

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
