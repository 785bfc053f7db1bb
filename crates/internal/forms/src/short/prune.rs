//! Simplification in context (Dillig, Dillig and Aiken): an atom goes if the rest of the formula
//! decides it wherever it matters, and loses a sign or a factor that makes no difference there.

use fo_budget::{Allowance, Fallible};
use fo_core::Formula;

use super::atom::cancellations;
use super::context::Context;
use super::text::{Junction, atoms, chained, equivalence, implication, links, opposite};
use fo_search::graph::Ref;
use fo_search::search::Solver;

/// Each pass may enable another, and this many is enough in practice.
const PASSES: usize = 3;
/// Past this many steps, the remaining atoms stay.
const STEPS: u64 = 60_000;
/// A longer formula is left as it is.
const MOST_ATOMS: usize = 400;
/// The same for the search for bounds that all cases obey.
const MOST_ATOMS_OF_HULL: usize = 40;

struct Pruner<'p, 'a> {
    context: &'p mut Context<'a>,
    solver: Solver,
    /// Where the formula at hand matters.
    assumed: Vec<Ref>,
    allowance: Allowance,
}

/// An equivalent of a formula of the short kind, with no atom that can go.
pub(super) fn pruned(context: &mut Context, mut formula: Formula) -> Fallible<Formula> {
    if atoms(&formula) > MOST_ATOMS {
        return Ok(formula);
    }
    let mut pruner = Pruner::new(context, &formula)?;
    for _ in 0..PASSES {
        let before = atoms(&formula);
        formula = pruner.formula(&formula)?;
        if atoms(&formula) == before {
            break;
        }
    }
    Ok(formula)
}

/// A list of cases, with the literals that hold in all of them said first. A convex region that
/// came in pieces is then its bounds alone.
pub(super) fn hull(context: &mut Context, cases: &Formula) -> Fallible<Option<Formula>> {
    let members = Junction::Or.parts(cases);
    if members.len() < 2 || atoms(cases) > MOST_ATOMS_OF_HULL {
        return Ok(None);
    }
    let mut pruner = Pruner::new(context, cases)?;
    let whole = pruner.context.read(cases)?;
    let mut common: Vec<Formula> = Vec::new();
    for literal in members.into_iter().flat_map(links) {
        let denied = !pruner.context.read(&literal)?;
        if !common.contains(&literal) && pruner.context.excludes(&mut pruner.solver, &[whole, denied])? {
            common.push(literal);
        }
    }
    let has_common = !common.is_empty();
    has_common.then(|| pruned(context, Junction::And.join([chained(common), cases.clone()]))).transpose()
}

impl<'p, 'a> Pruner<'p, 'a> {
    fn new(context: &'p mut Context<'a>, formula: &Formula) -> Fallible<Pruner<'p, 'a>> {
        let mut leaves = Vec::new();
        collect_leaves(formula, &mut leaves);
        let leaves: Vec<Ref> = leaves.into_iter().map(|leaf| context.read(leaf)).collect::<Fallible<_>>()?;
        Ok(Pruner { solver: context.solver(&leaves)?, context, assumed: Vec::new(), allowance: Allowance::new(STEPS) })
    }

    fn formula(&mut self, formula: &Formula) -> Fallible<Formula> {
        let names = self.context.names;
        Ok(match formula {
            _ if !self.allowance.remains() => formula.clone(),
            Formula::Bool(_) => formula.clone(),
            Formula::Not(inner) => opposite(self.formula(inner)?, names),
            Formula::And(parts) => Junction::And.join(self.siblings(parts, |_| true)?),
            Formula::Or(parts) => Junction::Or.join(self.siblings(parts, |_| false)?),
            Formula::Implies(premise, conclusion) => {
                let mut sides =
                    self.siblings(&[(**premise).clone(), (**conclusion).clone()], |position| position == 0)?;
                implication(sides.remove(0), sides.remove(0), names)
            }
            Formula::Iff(left, right) => equivalence(self.formula(left)?, self.formula(right)?, names),
            Formula::Compare(_, chain) if chain.len() > 1 => {
                let links = links(formula);
                let kept = self.siblings(&links, |_| true)?;
                if kept == links { formula.clone() } else { chained(kept) }
            }
            _ => self.leaf(formula)?,
        })
    }

    /// Prunes each part where the others have the truth values under which it matters. The last goes
    /// first, so of two that say the same the first stays.
    fn siblings(&mut self, parts: &[Formula], truth: impl Fn(usize) -> bool) -> Fallible<Vec<Formula>> {
        let (mut parts, start) = (parts.to_vec(), self.assumed.len());
        for (position, part) in parts.iter().enumerate() {
            let meaning = self.context.read(part)?.is(truth(position));
            self.assumed.push(meaning);
        }
        for position in (0..parts.len()).rev() {
            self.assumed[start + position] = Ref::TRUE;
            parts[position] = self.formula(&parts[position])?;
            self.assumed[start + position] = self.context.read(&parts[position])?.is(truth(position));
        }
        self.assumed.truncate(start);
        Ok(parts)
    }

    fn leaf(&mut self, leaf: &Formula) -> Fallible<Formula> {
        let meaning = self.context.read(leaf)?;
        for truth in [true, false] {
            if self.is_excluded(meaning.is(!truth))? {
                return Ok(Formula::Bool(truth));
            }
        }
        for simpler in cancellations(leaf) {
            let other = self.context.read(&simpler)?;
            let agree = self.context.graph().iff(meaning, other);
            if self.is_excluded(!agree)? {
                return self.formula(&simpler);
            }
        }
        Ok(leaf.clone())
    }

    /// Whether the formula is known to be false wherever the part at hand matters.
    fn is_excluded(&mut self, formula: Ref) -> Fallible<bool> {
        let assumed = self.assumed.iter().copied().filter(|part| *part != Ref::TRUE);
        self.context.excludes(&mut self.solver, &assumed.chain([formula]).collect::<Vec<Ref>>())
    }
}

fn collect_leaves<'f>(formula: &'f Formula, leaves: &mut Vec<&'f Formula>) {
    match formula {
        Formula::Not(inner) => collect_leaves(inner, leaves),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().for_each(|part| collect_leaves(part, leaves)),
        Formula::Implies(left, right) | Formula::Iff(left, right) => {
            collect_leaves(left, leaves);
            collect_leaves(right, leaves);
        }
        leaf => leaves.push(leaf),
    }
}
