//! Infinite trees are written with as few names as they need: `exists s. t = f(s) & s = f(f(s))` is `t = f(t)`.

use fo_budget::count;
use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Atom, Nested, Structure, Var};
use fo_arithmetic::Linear;

/// Telling trees apart may take a round for each of their nodes, so more nodes than this stay as they are.
const MOST_NODES: usize = 512;

/// What a variable stands for, where its parts go by their classes.
#[derive(PartialEq, Eq, Hash)]
enum Signature {
    Structure(Structure),
    Number(Linear),
}

impl Nested {
    /// Merges each bound variable that names an infinite tree into the first variable that names the same tree.
    pub fn with_cycles_folded(mut self) -> Nested {
        let infinite = self.infinite_nodes();
        if !(2..=MOST_NODES).contains(&infinite.len()) {
            return self;
        }
        let bound: FxHashSet<Var> = self.vars.iter().copied().collect();
        let mut merged = self.leaders(&bound);
        merged.retain(|var, leader| var != leader && bound.contains(var) && infinite.contains(var));
        if merged.is_empty() {
            return self;
        }
        self.atoms.retain(|atom| !matches!(atom, Atom::Is(var, _) if merged.contains_key(var)));
        self.vars.retain(|var| !merged.contains_key(var));
        self.map(&|var| merged.get(&var).copied().unwrap_or(var)).without_unused_definitions()
    }

    /// The defined variables from which a cycle of definitions can be reached.
    fn infinite_nodes(&self) -> FxHashSet<Var> {
        let definition = |atom: &Atom| if let Atom::Is(var, it) = atom { Some((*var, it.parts())) } else { None };
        let definitions: FxHashMap<Var, Vec<Var>> = self.atoms.iter().filter_map(definition).collect();
        let (mut parents, mut open_parts): (FxHashMap<Var, Vec<Var>>, FxHashMap<Var, usize>) = Default::default();
        for (var, parts) in &definitions {
            for part in parts.iter().filter(|part| definitions.contains_key(part)) {
                parents.entry(*part).or_default().push(*var);
                *open_parts.entry(*var).or_default() += 1;
            }
        }
        let mut finite: Vec<Var> = definitions.keys().copied().filter(|var| !open_parts.contains_key(var)).collect();
        while let Some(part) = finite.pop() {
            for parent in parents.remove(&part).unwrap_or_default() {
                let open = open_parts.entry(parent).or_default();
                *open -= 1;
                finite.extend((*open == 0).then_some(parent));
            }
        }
        open_parts.into_iter().filter(|(_, open)| *open > 0).map(|(var, _)| var).collect()
    }

    /// For each defined variable, the first that stands for the same value, a free one if there is any. All start in
    /// one class, which is split until equal signatures mean equal trees, as in Moore's algorithm for automata.
    fn leaders(&self, bound: &FxHashSet<Var>) -> FxHashMap<Var, Var> {
        let is_definition = |atom: &&Atom| matches!(atom, Atom::Is(..) | Atom::Number(..));
        let mut definitions: IndexMap<Var, &Atom> =
            self.atoms.iter().filter(is_definition).filter_map(|atom| Some((atom.leader()?, atom))).collect();
        definitions.sort_by_cached_key(|var, _| bound.contains(var));
        let first = definitions.keys().copied().next().unwrap_or_default();
        let mut leaders: FxHashMap<Var, Var> = definitions.keys().map(|var| (*var, first)).collect();
        loop {
            count(definitions.len());
            let mut classes: FxHashMap<Signature, Var> = FxHashMap::default();
            let leader = |(var, atom): (&Var, &&Atom)| {
                let signature = match atom {
                    Atom::Is(_, it) => Signature::Structure(it.map(&|part| *leaders.get(&part).unwrap_or(&part))),
                    Atom::Number(_, value) => Signature::Number(value.clone()),
                    _ => unreachable!("only these define a variable here"),
                };
                (*var, *classes.entry(signature).or_insert(*var))
            };
            let refined: FxHashMap<Var, Var> = definitions.iter().map(leader).collect();
            if refined == leaders {
                return leaders;
            }
            leaders = refined;
        }
    }

    /// Drops the bound variables that only their own definitions mention.
    fn without_unused_definitions(mut self) -> Nested {
        loop {
            let mut mentions: FxHashMap<Var, usize> = FxHashMap::default();
            self.all_atoms().into_iter().flat_map(Atom::vars).for_each(|var| *mentions.entry(var).or_default() += 1);
            let unused = |atom: &Atom| match atom {
                Atom::Is(var, Structure::Node(..)) | Atom::Number(var, _) => {
                    (mentions[var] == 1 && self.vars.contains(var)).then_some(*var)
                }
                _ => None,
            };
            let gone: Vec<Var> = self.atoms.iter().filter_map(unused).collect();
            if gone.is_empty() {
                return self;
            }
            self.atoms.retain(|atom| atom.leader().is_none_or(|var| !gone.contains(&var)));
            self.vars.retain(|var| !gone.contains(var));
        }
    }
}
