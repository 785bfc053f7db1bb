//! The 6 rules for zero-infinitely decomposable theories (3.3.3). Rules 1, 2, 3 and 6 are in [`shared`](super::shared).

use super::shared::{arranged_like, children_without, joined, lift, rule_1, rule_3, split};
use super::{Account, Elimination, Rewrite};
use crate::budget;
use crate::derivation::Rule;
use crate::syntax::{Atom, Block, Names, Working};
use crate::theory::{Decomposition, ZeroInfinitelyDecomposable};

type Theory<'a> = &'a dyn ZeroInfinitelyDecomposable;

/// Each rule relies on those before it having failed. After rule 6 no child has children, after rule 3 the third
/// part is empty, and after rule 4 every child is in `A'`.
pub fn next(theory: Theory, formula: &Working, parts: &Decomposition, names: &Names) -> Option<Rewrite> {
    rule_1(formula)
        .or_else(|| rule_6(theory, formula, names))
        .or_else(|| rule_3(formula, parts))
        .or_else(|| rule_4(theory, formula, names))
        .or_else(|| rule_5(theory, formula, parts))
}

/// ```text
/// ¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ' β' ∧ β''))  ⟹  ¬(∃x̄ α ∧ φ ∧ ¬(∃ȳ' β'))  ∧  ⋀ ¬(∃x̄ȳ' α ∧ β' ∧ βᵢ'' ∧ φ)
/// ```
///
/// Here `¬β''` is `⋁ βᵢ''`. The child holds if `β'` has no solution, or if its only one fails `β''`.
/// A case whose block is false is left out at once, where the thesis removes it next by rules 5 and 2.
fn rule_4(theory: Theory, formula: &Working, names: &Names) -> Option<Rewrite> {
    let mut candidates = (0..formula.children.len()).filter_map(|position| Negation::of(theory, formula, position));
    let mut best = candidates.next()?;
    // Any child would do. The one with the fewest cases makes the least work.
    while !best.possible.is_empty()
        && let Some(candidate) = candidates.next()
    {
        best = std::cmp::min_by_key(best, candidate, |negation| negation.possible.len());
    }
    let Negation { position, parts, possible, impossible } = best;
    let first = arranged_like(&formula.children[position].block, parts.first.clone());
    let exceptions = possible.iter().map(|case| with_atoms(&first, case));
    let result = split(formula, position, first.clone(), exceptions, names);
    Some(Rewrite { rule: Rule::Numbered(4), result, account: Account::Negated { parts, possible, impossible } })
}

/// The ways in which the second part of one child can fail, and those that the block around it rules out.
struct Negation {
    position: usize,
    parts: Decomposition,
    possible: Vec<Vec<Atom>>,
    impossible: Vec<Vec<Atom>>,
}

impl Negation {
    fn of(theory: Theory, formula: &Working, position: usize) -> Option<Negation> {
        let parts = theory.decompose(&formula.children[position].block).filter(|it| !it.second.atoms.is_empty())?;
        let around = joined(&formula.block, &parts.first);
        let is_possible = |case: &Vec<Atom>| theory.decompose(&with_atoms(&around, case)).is_some();
        let (possible, impossible) = theory.negate(&parts.second.atoms).into_iter().partition(is_possible);
        Some(Negation { position, parts, possible, impossible })
    }
}

fn with_atoms(block: &Block, atoms: &[Atom]) -> Block {
    joined(block, &Block { variables: Vec::new(), atoms: atoms.to_vec() })
}

/// `¬(∃x̄ α ∧ ⋀_{i∈I} ¬(∃ȳᵢ' βᵢ'))  ⟹  ¬(∃x̄' α' ∧ α''* ∧ ⋀_{i∈I'} ¬(∃ȳᵢ' βᵢ'))`, unless that changes nothing.
///
/// Here `α''*` is `∃x̄'' α''` without its quantifier. Where it holds, each variable of the second part has infinitely
/// many values, so the children that mention one go as in rule 4 of the 5 (property 3.1.0.4).
fn rule_5(theory: Theory, formula: &Working, parts: &Decomposition) -> Option<Rewrite> {
    let mut second = parts.second.atoms.clone();
    let mut eliminations = Vec::new();
    for variable in parts.second.variables.iter().rev() {
        budget::check().ok()?;
        let after = theory.eliminate(variable, &second).unwrap_or(vec![Atom::False]);
        eliminations.push(Elimination::between(variable, &second, &after));
        second = after;
        if second.contains(&Atom::False) {
            break;
        }
    }
    let block = arranged_like(&formula.block, with_atoms(&parts.first, &second));
    if block == formula.block {
        return None;
    }
    let (kept, dropped) = children_without(formula, &parts.second.variables);
    let account = Account::Eliminated { parts: parts.clone(), eliminations, dropped };
    Some(Rewrite { rule: Rule::Numbered(5), result: vec![Working::new(block, kept)], account })
}

/// The strategy hands over a disjunction before rule 4 has put its cases in `A'`. Splitting it is then the same
/// rewriting, but by plain logic, since the rule's conditions do not hold.
fn rule_6(theory: Theory, formula: &Working, names: &Names) -> Option<Rewrite> {
    let mut rewrite = lift(6, formula, names)?;
    let has_second_part = |inner: &Working| theory.decompose(&inner.block).is_some_and(|it| !it.second.is_trivial());
    if matches!(&rewrite.account, Account::Lifted(child) if child.children.iter().any(has_second_part)) {
        rewrite.rule = Rule::Simplification;
    }
    Some(rewrite)
}
