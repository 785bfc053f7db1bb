//! Unification of paths, without an occurs check, that can say why two paths are equal.

use fo_budget::count;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Atom, Graph, Path, Ref, Shape};

/// The number of a path in one [`Classes`].
pub(super) type Cell = usize;

#[derive(Clone, Copy)]
enum Cause {
    Literal(Ref),
    /// They are corresponding children of the equal structures at these positions.
    Parents(usize, usize),
}

/// A literal that gives a cell its shape.
pub(super) struct Structure {
    pub cell: Cell,
    pub literal: Ref,
    pub shape: Shape,
    pub children: Vec<Cell>,
}

struct Entry {
    path: Path,
    leader: Cell,
    size: u32,
    /// For a leader, the position of one structure of its class.
    structure: Option<usize>,
    /// An edge of the proof forest.
    proof: Option<(Cell, Cause)>,
}

#[derive(Default)]
pub(super) struct Classes {
    cells: FxHashMap<Path, Cell>,
    entries: Vec<Entry>,
    structures: Vec<Structure>,
}

/// Literals that together imply some equalities and shapes.
#[derive(Default)]
pub(super) struct Why {
    literals: Vec<Ref>,
    edges: FxHashSet<Cell>,
}

impl Why {
    pub fn add(&mut self, literal: Ref) {
        self.literals.push(literal);
    }

    /// The clause that says that the literals imply one of `conclusions`.
    pub fn implies(self, conclusions: impl IntoIterator<Item = Ref>) -> Vec<Ref> {
        self.literals.into_iter().map(|literal| !literal).chain(conclusions).collect()
    }
}

impl Classes {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn cell(&mut self, path: Path) -> Cell {
        *self.cells.entry(path).or_insert_with(|| {
            self.entries.push(Entry { path, leader: self.entries.len(), size: 1, structure: None, proof: None });
            self.entries.len() - 1
        })
    }

    pub fn path(&self, cell: Cell) -> Path {
        self.entries[cell].path
    }

    pub fn find(&self, mut cell: Cell) -> Cell {
        while self.entries[cell].leader != cell {
            cell = self.entries[cell].leader;
        }
        cell
    }

    /// The class of a path that has a cell.
    pub fn class(&self, path: Path) -> Cell {
        self.find(self.cells[&path])
    }

    pub fn structure(&self, cell: Cell) -> Option<&Structure> {
        self.entries[self.find(cell)].structure.map(|at| &self.structures[at])
    }

    pub fn children(&self, cell: Cell) -> &[Cell] {
        self.structure(cell).map_or(&[], |structure| &structure.children)
    }

    /// Gives cells to the paths of a literal, and unifies if it is a positive shape or equation.
    /// An error is a clause that the literals so far violate.
    pub fn assume(&mut self, graph: &mut Graph, literal: Ref) -> Result<(), Vec<Ref>> {
        let mut todo = Vec::new();
        match graph.atom(literal).cloned() {
            Some(Atom::Equal(left, right)) if literal.is_positive() => {
                todo.push((self.cell(left), self.cell(right), Cause::Literal(literal)));
            }
            Some(Atom::Shape(path, shape)) if literal.is_positive() => {
                let cell = self.cell(path);
                let children = if let Shape::Root(root) = shape { graph.children_of(path, root) } else { Vec::new() };
                let children = children.into_iter().map(|child| self.cell(child)).collect();
                self.structures.push(Structure { cell, literal, shape, children });
                self.attach(self.find(cell), self.structures.len() - 1, &mut todo)?;
            }
            Some(atom) => graph.paths_of(&atom).into_iter().for_each(|path| _ = self.cell(path)),
            None => {}
        }
        while let Some((left, right, cause)) = todo.pop() {
            count(1);
            let size = |cell| self.entries[self.find(cell)].size;
            let (small, large) = if size(left) < size(right) { (left, right) } else { (right, left) };
            let (old, leader) = (self.find(small), self.find(large));
            if old != leader {
                self.link(small, large, cause);
                self.entries[old].leader = leader;
                self.entries[leader].size += self.entries[old].size;
                if let Some(structure) = self.entries[old].structure {
                    self.attach(leader, structure, &mut todo)?;
                }
            }
        }
        Ok(())
    }

    fn attach(&mut self, leader: Cell, new: usize, todo: &mut Vec<(Cell, Cell, Cause)>) -> Result<(), Vec<Ref>> {
        let old = *self.entries[leader].structure.get_or_insert(new);
        let (a, b) = (&self.structures[old], &self.structures[new]);
        if a.shape != b.shape {
            let mut why = Why { literals: vec![a.literal, b.literal], ..Why::default() };
            self.explain(a.cell, b.cell, &mut why);
            return Err(why.implies([]));
        } else if old != new {
            todo.extend(a.children.iter().zip(&b.children).map(|(a, b)| (*a, *b, Cause::Parents(old, new))));
        }
        Ok(())
    }

    /// Makes `from` the root of its proof tree and hangs it below `to`.
    fn link(&mut self, from: Cell, to: Cell, cause: Cause) {
        let (mut cell, mut edge) = (from, (to, cause));
        while let Some((next, cause)) = self.entries[cell].proof.replace(edge) {
            (cell, edge) = (next, (cell, cause));
        }
    }

    /// Adds why two cells of one class are equal.
    pub fn explain(&self, left: Cell, right: Cell, why: &mut Why) {
        let mut todo = vec![(left, right)];
        while let Some((left, right)) = todo.pop() {
            let way_up = |cell: Cell| {
                std::iter::successors(Some(cell), |cell: &Cell| self.entries[*cell].proof.map(|edge| edge.0))
            };
            let (mut left, mut right): (Vec<Cell>, Vec<Cell>) = (way_up(left).collect(), way_up(right).collect());
            count(1 + (left.len() + right.len()) / 8);
            while left.last().is_some() && left.last() == right.last() {
                (_, _) = (left.pop(), right.pop());
            }
            for cell in left.into_iter().chain(right) {
                match self.entries[cell].proof.filter(|_| why.edges.insert(cell)) {
                    Some((_, Cause::Literal(literal))) => why.add(literal),
                    Some((_, Cause::Parents(a, b))) => {
                        let (a, b) = (&self.structures[a], &self.structures[b]);
                        why.literals.extend([a.literal, b.literal]);
                        todo.push((a.cell, b.cell));
                    }
                    None => {}
                }
            }
        }
    }

    /// The structure of a cell's class, adding why the cell has it.
    pub fn open(&self, cell: Cell, why: &mut Why) -> Option<&Structure> {
        let structure = self.structure(cell)?;
        why.add(structure.literal);
        self.explain(cell, structure.cell, why);
        Some(structure)
    }

    /// The classes that reach no cycle, each after its children.
    pub fn well_founded(&self) -> Vec<Cell> {
        let leaders = || (0..self.len()).filter(|cell| self.entries[*cell].leader == *cell);
        let mut waiting = vec![0; self.len()];
        let mut edges = Vec::new();
        for class in leaders() {
            waiting[class] = self.children(class).len();
            edges.extend(self.children(class).iter().map(|child| (self.find(*child), class)));
        }
        edges.sort_unstable();
        let mut order: Vec<Cell> = leaders().filter(|class| waiting[*class] == 0).collect();
        let mut at = 0;
        while let Some(&class) = order.get(at) {
            for &(_, parent) in
                edges[edges.partition_point(|edge| edge.0 < class)..].iter().take_while(|edge| edge.0 == class)
            {
                waiting[parent] -= 1;
                order.extend((waiting[parent] == 0).then_some(parent));
            }
            at += 1;
        }
        order
    }
}
