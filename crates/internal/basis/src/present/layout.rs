//! Which bound variables of a block keep a name, and which are written as their terms.

use fo_budget::{Fallible, tick};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::flat::{Atom, Nested, Structure, Var};

/// A deeper term is cut with a variable, so that it can be read back.
const DEEPEST: usize = 400;
/// A part that occurs twice gets a variable if it has more nodes than this.
const REPEATABLE: usize = 12;

pub(super) struct Layout<'a> {
    local: FxHashSet<Var>,
    pub definitions: FxHashMap<Var, &'a Atom>,
    uses: FxHashMap<Var, usize>,
    /// The nodes and the depth of each variable's term; `None` while it is being measured.
    measured: FxHashMap<Var, Option<(usize, usize)>>,
    pub named: FxHashSet<Var>,
    /// In order of appearance, each with the symbol and position under which it first stands.
    pub order: Vec<(Var, Option<(&'a Structure, usize)>)>,
}

impl<'a> Layout<'a> {
    pub fn of(block: &'a Nested) -> Fallible<Layout<'a>> {
        let defined = |atom: &'a Atom| match atom {
            Atom::Is(var, _) | Atom::Number(var, _) => Some((*var, atom)),
            _ => None,
        };
        let mut layout = Layout {
            local: block.vars.iter().copied().collect(),
            definitions: block.atoms.iter().filter_map(defined).collect(),
            uses: FxHashMap::with_capacity_and_hasher(block.vars.len(), Default::default()),
            measured: FxHashMap::with_capacity_and_hasher(block.vars.len(), Default::default()),
            named: FxHashSet::default(),
            order: Vec::new(),
        };
        for atom in block.all_atoms() {
            atom.vars()
                .into_iter()
                .skip(usize::from(defined(atom).is_some()))
                .for_each(|var| *layout.uses.entry(var).or_default() += 1);
        }
        for atom in &block.atoms {
            match atom {
                Atom::Is(var, structure) if !layout.local.contains(var) => _ = layout.measure_parts(structure)?,
                _ => {}
            }
        }
        for var in &block.vars {
            layout.measure(*var, None)?;
        }
        Ok(layout)
    }

    /// Whether the value of a variable has no variable in it, and is short enough to repeat.
    pub fn is_small_constant(&self, var: Var) -> bool {
        self.fits(var, &mut { REPEATABLE })
    }

    fn fits(&self, var: Var, room: &mut usize) -> bool {
        let Some(left) = room.checked_sub(1) else { return false };
        *room = left;
        match self.definitions.get(&var) {
            Some(Atom::Number(_, expr)) => expr.terms.is_empty(),
            Some(Atom::Is(_, structure)) => structure.parts().into_iter().all(|part| self.fits(part, room)),
            _ => false,
        }
    }

    fn measure_parts(&mut self, structure: &'a Structure) -> Fallible<(usize, usize)> {
        structure.parts().into_iter().enumerate().try_fold((1, 1), |(nodes, depth), (position, part)| {
            let (more, below) = self.measure(part, Some((structure, position)))?;
            Ok((nodes + more, depth.max(below + 1)))
        })
    }

    fn measure(&mut self, var: Var, place: Option<(&'a Structure, usize)>) -> Fallible<(usize, usize)> {
        tick()?;
        match self.measured.get(&var) {
            _ if !self.local.contains(&var) => return Ok((1, 1)),
            Some(Some(size)) => return Ok(*size),
            Some(None) => {
                self.named.insert(var);
                return Ok((1, 1));
            }
            None => {}
        }
        self.measured.insert(var, None);
        self.order.push((var, place));
        let (nodes, depth) = match self.definitions.get(&var) {
            Some(Atom::Is(_, structure)) => self.measure_parts(structure)?,
            Some(_) => (1, 3),
            None => (0, DEEPEST + 1),
        };
        if depth > DEEPEST || (nodes > REPEATABLE && self.uses.get(&var).is_some_and(|uses| *uses > 1)) {
            self.named.insert(var);
        }
        let size = if self.named.contains(&var) { (1, 1) } else { (nodes, depth) };
        self.measured.insert(var, Some(size));
        Ok(size)
    }
}
