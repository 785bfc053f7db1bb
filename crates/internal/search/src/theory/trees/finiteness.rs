//! Which classes must be finite, and which leaves must be infinite.

use fo_budget::count;
use rustc_hash::{FxHashMap, FxHashSet};

use super::classes::{Cell, Classes, Why};
use crate::graph::{Ref, Shape};

/// Why a class is finite.
#[derive(Clone, Copy)]
enum Origin {
    Literal(Ref),
    Parent(Cell),
}

pub(super) struct Finiteness<'a> {
    classes: &'a Classes,
    order: &'a [Cell],
    /// For each class that must be finite, the cell that must, and why.
    forced: FxHashMap<Cell, (Cell, Origin)>,
}

impl<'a> Finiteness<'a> {
    pub fn new(classes: &'a Classes, order: &'a [Cell]) -> Finiteness<'a> {
        Finiteness { classes, order, forced: FxHashMap::default() }
    }

    /// Returns the leaves that must get infinite values, or a violated clause.
    pub fn check(mut self, finite: &[(Cell, Ref)], infinite: &[(Cell, Ref)]) -> Result<Vec<Cell>, Vec<Ref>> {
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
            count(1);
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
