//! The rules that sections 2.3.3 and 3.3.3 have in common, and the pieces of the others.

use std::collections::{HashMap, HashSet};

use super::{Account, Rewrite};
use crate::budget;
use crate::derivation::Rule;
use crate::syntax::{Atom, Block, Names, Variable, Working, conjoin};
use crate::theory::Decomposition;

/// `¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ true))  ⟹  true`
pub fn rule_1(formula: &Working) -> Option<Rewrite> {
    let child = formula.children.iter().find(|child| child.is_false())?;
    Some(Rewrite { rule: Rule::Numbered(1), result: Vec::new(), account: Account::FalseChild(child.clone()) })
}

/// `¬(∃x̄ false ∧ φ)  ⟹  true`
pub fn rule_2(formula: &Working) -> Option<Rewrite> {
    let rewrite = Rewrite { rule: Rule::Numbered(2), result: Vec::new(), account: Account::FalseBlock };
    formula.block.atoms.contains(&Atom::False).then_some(rewrite)
}

/// `¬(∃x̄ α ∧ ⋀ ¬(∃ȳᵢ βᵢ))  ⟹  ¬(∃x̄'x̄'' α' ∧ α'' ∧ ⋀ ¬(∃x̄'''ȳᵢ α''' ∧ βᵢ))`
///
/// The third part has exactly one solution, so it may as well be found inside each negation.
pub fn rule_3(formula: &Working, parts: &Decomposition) -> Option<Rewrite> {
    if parts.third.is_trivial() {
        return None;
    }
    budget::check_size(formula.children.len() * parts.third.atoms.len()).ok()?;
    let block = arranged_like(&formula.block, joined(&parts.first, &parts.second));
    let children = formula.children.iter().map(|child| Working::leaf(joined(&parts.third, &child.block)));
    let result = vec![Working::new(block, children.collect())];
    Some(Rewrite { rule: Rule::Numbered(3), result, account: Account::Moved(parts.clone()) })
}

/// The last rule of both sets. In the 5 rules, `β''` is `true`.
///
/// ```text
/// ¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ' β' ∧ β'' ∧ ⋀ ¬(∃z̄ᵢ' δᵢ')))
///   ⟹  ¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ' β' ∧ β''))  ∧  ⋀ ¬(∃x̄ȳ'z̄ᵢ' α ∧ β' ∧ β'' ∧ δᵢ' ∧ φ)
/// ```
///
/// The child's block has at most one solution. So the child holds if there is none, or if that one satisfies a `δᵢ'`.
pub fn lift(number: u8, formula: &Working, names: &Names) -> Option<Rewrite> {
    let position = formula.children.iter().position(|child| !child.children.is_empty())?;
    let child = &formula.children[position];
    let exceptions = child.children.iter().map(|inner| joined(&child.block, &inner.block));
    let result = split(formula, position, child.block.clone(), exceptions, names);
    Some(Rewrite { rule: Rule::Numbered(number), result, account: Account::Lifted(child.clone()) })
}

/// `formula` once with `¬denied` for the child at `position`, and once with each of `exceptions` in its own block.
/// The first copy is left out where it would have the child `¬true`, and so be true by rule 1.
pub fn split(
    formula: &Working,
    position: usize,
    denied: Block,
    exceptions: impl Iterator<Item = Block>,
    names: &Names,
) -> Vec<Working> {
    let mut others = formula.children.clone();
    others.remove(position);
    let mut result = Vec::new();
    if !denied.is_trivial() {
        let mut children = others.clone();
        children.insert(position, Working::leaf(denied));
        result.push(Working::new(formula.block.clone(), children));
    }
    let mut size = 0;
    for mut exception in exceptions {
        // The `*` of the thesis. Only a variable that another child would hide needs a new name.
        for variable in exception.variables.clone() {
            if others.iter().any(|other| other.binds(variable.name())) {
                let copy = names.copy(&variable, |name| formula.binds(name) || exception.binds(name));
                exception.rename(&variable, &copy);
            }
        }
        let copy = Working::new(joined(&formula.block, &exception), others.clone());
        size += copy.size();
        if budget::is_too_large(size) {
            break;
        }
        result.push(copy);
    }
    result
}

/// The children that mention none of `variables`, which are the set `I'`, and the blocks of the rest.
pub fn children_without(formula: &Working, variables: &[Variable]) -> (Vec<Working>, Vec<Block>) {
    let is_free_of_them = |child: &Working| {
        fo_budget::count(1);
        !variables.iter().any(|variable| child.block.mentions(variable))
    };
    let (kept, dropped): (Vec<Working>, Vec<Working>) = formula.children.iter().cloned().partition(is_free_of_them);
    (kept, dropped.into_iter().map(|child| child.block).collect())
}

/// `∃x̄ȳ α ∧ β`
pub fn joined(outer: &Block, inner: &Block) -> Block {
    fo_budget::count(1);
    let variables = [&outer.variables[..], &inner.variables[..]].concat();
    Block { variables, atoms: conjoin(outer.atoms.iter().chain(&inner.atoms)) }
}

/// `block`, with what it shares with `model` in the same order, so that a reader sees only what has changed.
/// A new atom follows its neighbour, and the tests of sorts come last.
pub fn arranged_like(model: &Block, block: Block) -> Block {
    let kept: HashSet<&Variable> = block.variables.iter().collect();
    let variables = model.variables.iter().filter(|variable| kept.contains(variable)).cloned().collect();
    let places: HashMap<&Atom, usize> = model.atoms.iter().zip(0..).collect();
    let mut place = 0;
    let mut atoms: Vec<(usize, Atom)> = Vec::new();
    for atom in block.atoms {
        place = places.get(&atom).copied().unwrap_or(place);
        atoms.push((place, atom));
    }
    if atoms.len() != places.len() || atoms.iter().any(|(_, atom)| !places.contains_key(atom)) {
        atoms.iter_mut().filter(|(_, atom)| atom.is_typing()).for_each(|(place, _)| *place += places.len());
    }
    atoms.sort_by_key(|(place, _)| *place);
    Block { variables, atoms: atoms.into_iter().map(|(_, atom)| atom).collect() }
}
