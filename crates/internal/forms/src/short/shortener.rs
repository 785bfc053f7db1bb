//! The candidates for the short form of one formula, and the choice among them.

use fo_budget::{Fallible, TryOption, at_most, on_products, some, tick};
use fo_core::{Formula, Name};

use super::atom::{Need, need, polished, unsolved};
use super::context::{Context, TINY};
use super::factor::factored;
use super::pattern::{is_short_kind, names_parts};
use super::prune::{hull, pruned};
use super::text::{Junction, atoms, equivalence, implication, opposite};
use fo_basis::groups::independent;

/// Steps for making one candidate shorter.
const POLISH_STEPS: u64 = 1_500_000;
/// A longer form is seldom a few clauses, and finding that out is slow.
const LONGEST_FOR_CLAUSES: usize = 24;

fn variables(formula: &Formula) -> Vec<Name> {
    formula.free_variables().into_iter().map(|var| var.name).collect()
}

fn are_independent(left: &Formula, right: &Formula) -> bool {
    independent([left, right].into_iter().map(variables)).len() == 2
}

/// Whether the formula has no connective at its top, and is no atom either.
pub(super) fn is_opaque(formula: &Formula) -> bool {
    match formula {
        Formula::Not(inner) => is_opaque(inner),
        Formula::Call(_) | Formula::Quantified(..) | Formula::Let(..) => true,
        _ => false,
    }
}

/// Whether the formula is made of parts that share no variable.
pub(super) fn falls_apart(formula: &Formula) -> bool {
    match formula {
        Formula::Implies(left, right) | Formula::Iff(left, right) => are_independent(left, right),
        _ => {
            Junction::of(formula).is_some_and(|it| independent(it.parts(formula).into_iter().map(variables)).len() > 1)
        }
    }
}

/// The first of the candidates with the fewest atoms and, among those, the least left to solve.
pub(super) fn best(candidates: impl IntoIterator<Item = Option<Formula>>) -> Option<Formula> {
    let mut candidates: Vec<Formula> = candidates.into_iter().flatten().collect();
    let fewest = candidates.iter().map(atoms).min()?;
    candidates.retain(|candidate| atoms(candidate) == fewest);
    if candidates.len() == 1 { candidates.pop() } else { candidates.into_iter().min_by_key(unsolved) }
}

fn polish<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<Option<T>> {
    Ok(some!(at_most(POLISH_STEPS, || on_products(work))?).ok())
}

impl Context<'_> {
    /// The short form of a formula, unless it has a part that needs a long list of cases.
    pub fn shorten(&mut self, formula: &Formula) -> Fallible<Option<Formula>> {
        tick()?;
        let names = self.names;
        match formula {
            Formula::Bool(_) | Formula::Prop(_) => return Ok(Some(formula.clone())),
            Formula::Not(inner) if matches!(**inner, Formula::Prop(_)) => return Ok(Some(formula.clone())),
            Formula::Implies(premise, conclusion) if are_independent(premise, conclusion) => {
                return Ok(Some(implication(some!(self.shorten(premise)?), some!(self.shorten(conclusion)?), names)));
            }
            Formula::Iff(left, right) if are_independent(left, right) => {
                return Ok(Some(equivalence(some!(self.shorten(left)?), some!(self.shorten(right)?), names)));
            }
            _ => {}
        }
        if let Some(junction) = Junction::of(formula) {
            let parts = junction.parts(formula);
            let groups = independent(parts.iter().copied().map(variables));
            if groups.len() > 1 {
                return self.shorten_groups(junction, &parts, groups);
            }
        }
        let own = self.own_shape(formula)?;
        if is_opaque(formula) || own.as_ref().is_some_and(|own| atoms(own) == 1 && atoms(formula) == 1) {
            return Ok(own);
        }
        let Some(meaning) = on_products(|| self.read(own.as_ref().unwrap_or(formula)))?.ok() else { return Ok(None) };
        let cases = self.cases(meaning, own.as_ref().map_or(usize::MAX, atoms))?;
        self.choose(formula, own, cases)
    }

    /// Shortens each group of parts alone. The parts that stay as they were keep their places.
    fn shorten_groups(
        &mut self,
        junction: Junction,
        parts: &[&Formula],
        groups: Vec<Vec<usize>>,
    ) -> Fallible<Option<Formula>> {
        let mut placed: Vec<(usize, Formula)> = Vec::new();
        for group in groups {
            let Some(short) = self.shorten(&junction.join(group.iter().map(|at| parts[*at].clone())))? else {
                return Ok(None);
            };
            let mut later = &group[..];
            for part in junction.parts(&short) {
                later = &later[later.iter().take(8).position(|at| parts[*at] == part).unwrap_or(0)..];
                placed.push((later[0], part.clone()));
            }
        }
        placed.sort_by_key(|(place, _)| *place);
        Ok(Some(junction.join(placed.into_iter().map(|(_, part)| part))))
    }

    /// The shortest of a formula's own shape, its cases, and its clauses. Its own shape wins a tie if
    /// all of that is the user's text.
    pub fn choose(
        &mut self,
        formula: &Formula,
        own: Option<Formula>,
        cases: Option<Formula>,
    ) -> Fallible<Option<Formula>> {
        let from_cases = cases.try_map(|cases| self.improve(cases))?;
        let chosen = if self.is_verbatim && is_short_kind(formula) {
            some!(best([own, from_cases]))
        } else {
            some!(best([from_cases, own]))
        };
        let length = atoms(&chosen);
        if length <= TINY || super::table::of(&chosen).is_some() {
            return Ok(Some(chosen));
        }
        let clauses = polish(|| {
            let meaning = self.read(&chosen)?;
            // The negation of a conjunction of literals has a case for each.
            if self.graph().is_cube(meaning) || length > LONGEST_FOR_CLAUSES {
                Ok(None)
            } else {
                self.clauses(meaning, length)
            }
        })?;
        Ok(clauses.flatten().or(Some(chosen)))
    }

    fn improve(&mut self, cases: Formula) -> Fallible<Formula> {
        if !matches!(cases, Formula::Or(_)) || atoms(&cases) <= TINY || super::table::of(&cases).is_some() {
            return Ok(cases);
        }
        let hull = polish(|| hull(self, &cases))?.flatten().map(|hull| self.factor_parts(hull));
        Ok(best([Some(factored(cases, self.names)), hull]).expect("there is a candidate"))
    }

    /// Factors the formula, and its direct parts.
    fn factor_parts(&self, formula: Formula) -> Formula {
        let Some(junction) = Junction::of(&formula) else { return formula };
        let parts = junction.parts(&formula).into_iter().map(|part| factored(part.clone(), self.names));
        factored(junction.join(parts), self.names)
    }

    /// The formula as the user wrote it, with its quantified parts and calls solved and its idle atoms gone.
    pub fn own_shape(&mut self, formula: &Formula) -> Fallible<Option<Formula>> {
        let Some(reshaped) = self.reshape(formula)? else { return Ok(None) };
        let pruned = polish(|| pruned(self, reshaped.clone()))?.unwrap_or(reshaped);
        Ok(Some(self.factor_parts(pruned)))
    }

    fn reshape(&mut self, formula: &Formula) -> Fallible<Option<Formula>> {
        tick()?;
        let names = self.names;
        Ok(Some(match formula {
            Formula::Not(inner) if !is_opaque(inner) || names_parts(inner) => {
                opposite(some!(self.reshape(inner)?), names)
            }
            Formula::And(parts) | Formula::Or(parts) => {
                let parts: Option<Vec<Formula>> =
                    parts.iter().map(|part| self.reshape(part)).collect::<Fallible<_>>()?;
                some!(Junction::of(formula)).join(some!(parts))
            }
            Formula::Implies(premise, conclusion) => {
                implication(some!(self.reshape(premise)?), some!(self.reshape(conclusion)?), names)
            }
            Formula::Iff(left, right) => equivalence(some!(self.reshape(left)?), some!(self.reshape(right)?), names),
            _ if is_opaque(formula) => {
                let solved = self.solved(formula)?;
                some!(best([solved, names_parts(formula).then(|| formula.clone())]))
            }
            _ => self.atom(formula)?,
        }))
    }

    fn solved(&mut self, formula: &Formula) -> Fallible<Option<Formula>> {
        let Some(meaning) = on_products(|| self.read(formula))?.ok() else { return Ok(None) };
        let Some(written) = self.write(meaning)? else { return Ok(None) };
        Ok(Some(self.improve(written)?))
    }

    fn atom(&mut self, atom: &Formula) -> Fallible<Formula> {
        let own = polished(atom, self.names);
        let need = need(&own);
        let solved = if need == Need::None { None } else { self.solved(&own)? };
        Ok(solved.filter(|solved| need == Need::Solving || atoms(solved) <= atoms(&own)).unwrap_or(own))
    }
}
