//! Variables that a conjunction confines to a few values, as `x = 1 | x = 2 | x = 3` does.

use std::collections::BTreeMap;

use fo_budget::{Fallible, TryIterator, TryOption, some, tick};
use fo_core::Rational;

use super::quantify::ground_value;
use super::value::Term;
use super::{Atom, Graph, Image, Node, Path, Ref, Step, Value};
use fo_arithmetic::Cmp;

/// With fewer variables that have a choice, a search needs no help.
const FEWEST_CHOICES: usize = 3;

/// A value that a variable may take.
#[derive(Clone, Copy)]
pub struct Choice {
    pub var: Path,
    /// It has no path in it.
    pub value: Value,
    /// That the variable has the value.
    pub formula: Ref,
}

/// For each confined variable, exactly the values that satisfy the conjuncts about it alone.
pub(crate) type Domains = BTreeMap<Path, Vec<Choice>>;

impl Graph {
    /// `None` if too few variables are confined for that to matter.
    pub fn domains(&mut self, conjuncts: &[Ref]) -> Fallible<Option<Domains>> {
        self.domains_within(conjuncts, BTreeMap::new())
    }

    /// Likewise, where the conjuncts are known to leave some variables no values but those in `ranges`.
    pub fn domains_within(
        &mut self,
        conjuncts: &[Ref],
        mut ranges: BTreeMap<Path, Vec<Value>>,
    ) -> Fallible<Option<Domains>> {
        let only_var = |graph: &Graph, part: Ref| match graph.members(graph.vars(part)) {
            [var] if !graph.is_quantified(part) => Some(*var),
            _ => None,
        };
        let is_choice = |part: &&Ref| matches!(self.node(**part), Node::And(_)) && only_var(self, **part).is_some();
        if ranges.is_empty() {
            some!(conjuncts.iter().filter(is_choice).nth(FEWEST_CHOICES - 1));
        }
        let mut conditions: BTreeMap<Path, Vec<Ref>> = BTreeMap::new();
        for &part in conjuncts {
            if let Some(var) = only_var(self, part) {
                conditions.entry(var).or_default().push(part);
            }
        }
        let mut domains = Domains::new();
        for (var, parts) in conditions {
            let condition = self.and(parts);
            let values = ranges.remove(&var).try_or_else(|| self.candidates(var, condition))?;
            domains.extend(
                values.try_and_then(|values| self.choices(var, condition, values))?.map(|choices| (var, choices)),
            );
        }
        Ok((domains.len() >= FEWEST_CHOICES).then_some(domains))
    }

    fn choices(&mut self, var: Path, condition: Ref, mut values: Vec<Value>) -> Fallible<Option<Vec<Choice>>> {
        values.sort_by_cached_key(|value| (self.constant(*value).cloned(), *value));
        values.dedup();
        let mut choices = Vec::new();
        for value in values {
            let named = self.path_value(var);
            let choice = Choice { var, value, formula: self.equal(named, value)? };
            if some!(self.holds_at(condition, &[choice])?) {
                choices.push(choice);
            }
        }
        Ok(Some(choices))
    }

    /// Values among which are all solutions of a formula about one variable.
    pub fn candidates(&mut self, var: Path, formula: Ref) -> Fallible<Option<Vec<Value>>> {
        tick()?;
        if let Some(value) = ground_value(self, formula, var)? {
            return Ok(Some(vec![value]));
        }
        let Node::And(parts) = self.node(formula).clone() else { return Ok(None) };
        if formula.is_positive() {
            return parts.iter().try_find_map(|part| self.candidates(var, *part));
        }
        let cases: Option<Vec<Vec<Value>>> =
            parts.iter().map(|part| self.candidates(var, !*part)).collect::<Fallible<_>>()?;
        Ok(Some(some!(cases).concat()))
    }

    /// The number that a value is, if it is a constant one.
    pub fn constant(&self, value: Value) -> Option<&Rational> {
        if let Term::Number(form) = self.term(value) { self.expr(form).as_constant() } else { None }
    }

    /// The truth of a formula without quantifiers at a choice for each of its variables, if it folds.
    pub fn holds_at(&mut self, formula: Ref, point: &[Choice]) -> Fallible<Option<bool>> {
        tick()?;
        let truth = match self.node(formula) {
            Node::Atom(atom) => self.plain_atom_at(atom, point),
            // A larger one may share so many parts that only a substitution's memory gets through it.
            Node::And(parts) if self.weight(formula) < 256 => {
                let parts = parts.clone();
                let unless_true = |part: &Ref| Ok(Some(self.holds_at(*part, point)?).filter(|it| *it != Some(true)));
                parts.iter().try_find_map(unless_true)?.unwrap_or(Some(true))
            }
            _ => None,
        };
        if let Some(truth) = truth {
            return Ok(Some(truth == formula.is_positive()));
        }
        let folded = self.substitute(formula, point.iter().map(|choice| (choice.var, Image::Value(choice.value))))?;
        Ok(folded.is_constant().then_some(folded == Ref::TRUE))
    }

    /// The truth of an atom whose paths are variables. It spares a substitution.
    fn plain_atom_at(&self, atom: &Atom, point: &[Choice]) -> Option<bool> {
        let value = |path: Path| point.iter().find(|choice| choice.var == path).map(|choice| choice.value);
        match atom {
            Atom::Equal(left, right) => Some(value(*left)? == value(*right)?),
            Atom::Shape(path, shape) if matches!(self.step(*path), Step::Variable(..)) => {
                match self.term(value(*path)?) {
                    Term::Number(_) => Some(*shape == super::Shape::Number),
                    Term::Tree(root, _) => Some(*shape == super::Shape::Root(root)),
                    _ => None,
                }
            }
            Atom::Bound { form, limit, strict } => {
                let mut sum = Rational::ZERO;
                for (var, factor) in &self.expr(*form).terms {
                    sum += &(factor * self.constant(value(Path(*var))?)?);
                }
                Some(Cmp::below(*strict).accepts(sum.cmp(limit)))
            }
            _ => None,
        }
    }
}
