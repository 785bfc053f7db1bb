//! Puts in the definitions of a long conjunction: `p <-> formula` and short linear equations.
//!
//! Generated problems name each shared part in this way. A name hides the sign under which its
//! formula occurs, and makes the same bound look like many.

use fo_budget::Fallible;
use rustc_hash::FxHashSet;

use super::substitute::Substitution;
use super::{Atom, Graph, Image, Kind, Path, Ref, Step};
use fo_arithmetic::{Gauss, LARGE, Linear};

/// A chain of definitions can double or lengthen at each link, so larger ones than these stay named.
const MOST_TERMS: usize = 8;
const MOST_PARTS: usize = 32;
const MOST_VARIABLES: usize = 256;

pub struct Inlined {
    /// Each of its solutions, with the definitions, is one of the conjunction.
    pub rest: Ref,
    /// No defined variable occurs in a definition.
    pub numbers: Vec<(Path, Linear)>,
    pub props: Vec<(Path, Ref)>,
}

impl Graph {
    pub fn inline_definitions(&mut self, formula: Ref) -> Fallible<Inlined> {
        let mut inlined = Inlined { rest: formula, numbers: Vec::new(), props: Vec::new() };
        let conjuncts = self.conjuncts(formula);
        if conjuncts.len() < LARGE {
            return Ok(inlined);
        }
        let mut substitution = Substitution::default();
        inlined.numbers = self.numeric_definitions(&conjuncts);
        for (var, expr) in &inlined.numbers {
            substitution.insert(*var, Image::Value(self.number(expr.clone())));
        }
        let mut props: Vec<(Path, Ref)> = conjuncts.iter().filter_map(|part| self.prop_definition(*part)).collect();
        props.sort_unstable();
        props.dedup_by_key(|(var, _)| *var);
        for (var, meaning) in props {
            let meaning = substitution.formula(self, meaning)?;
            let parts = self.children(meaning).count();
            if parts <= MOST_PARTS && self.members(self.vars(meaning)).len() <= MOST_VARIABLES {
                substitution.insert(var, Image::Formula(meaning));
                inlined.props.push((var, meaning));
            }
        }
        if !inlined.numbers.is_empty() || !inlined.props.is_empty() {
            inlined.rest = substitution.formula(self, formula)?;
        }
        Ok(inlined)
    }

    /// Solves each short equation between numeric variables for its newest one.
    fn numeric_definitions(&self, conjuncts: &[Ref]) -> Vec<(Path, Linear)> {
        let is_numeric = |var: u32| matches!(self.step(Path(var)), Step::Variable(Kind::Number | Kind::Whole, _));
        let mut equations: Vec<Linear> = conjuncts.iter().filter_map(|part| self.equation(*part, conjuncts)).collect();
        equations.retain(|equation| equation.vars().all(is_numeric));
        equations.sort_by_key(|equation| equation.vars().next_back());
        let (mut gauss, mut used, mut definitions) = (Gauss::default(), FxHashSet::default(), Vec::new());
        for equation in equations {
            let equation = gauss.reduce(&equation);
            let is_solvable = |var| !self.is_whole(Path(var)) || self.is_whole_sum(&equation.solved_for(var));
            if equation.terms.len() <= MOST_TERMS
                && let Some(var) = equation.vars().rfind(|var| !used.contains(var) && is_solvable(*var))
            {
                gauss.insert(var, &equation);
                used.extend(equation.vars());
                definitions.push((Path(var), equation.solved_for(var)));
            }
        }
        definitions
    }

    /// Reads `p <-> meaning`, where every proposition of the meaning is older than `p`.
    fn prop_definition(&mut self, formula: Ref) -> Option<(Path, Ref)> {
        let is_prop = |var: &Path| matches!(self.step(*var), Step::Variable(Kind::Prop, _));
        let [first, second] = self.disjuncts(formula)[..] else { return None };
        let var = self.members(self.vars(formula)).iter().copied().rfind(is_prop)?;
        let name = self.known_atom(&Atom::Prop(var)).filter(|_| !self.is_quantified(formula))?;
        let (yes, no) = if self.conjuncts(first).contains(&name) { (first, second) } else { (second, first) };
        let (meaning, opposite) = (self.without(yes, name)?, self.without(no, !name)?);
        let is_circular = self.members(self.vars(meaning)).contains(&var);
        (opposite == !meaning && !is_circular).then_some((var, meaning))
    }

    /// The other conjuncts of a formula, if `literal` is one.
    fn without(&mut self, formula: Ref, literal: Ref) -> Option<Ref> {
        let mut parts = self.conjuncts(formula);
        parts.remove(parts.binary_search(&literal).ok()?);
        Some(self.and(parts))
    }
}
