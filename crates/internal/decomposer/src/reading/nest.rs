//! Steps 2 to 7 of property 2.3.1.3: a formula written with `¬`, `∧` and `∃` alone.

use fo_core::rewrite::links;
use fo_core::{Binder, Formula, Quantifier, Relation, Sort, Term, Test, rewrite};

use super::value::{Numbers, Scope, Value};
use crate::budget;
use crate::outside::Outside;
use crate::syntax::{Variable, Variables};

/// An atom whose terms may still be nested.
#[derive(Clone, Debug)]
pub enum Claim {
    False,
    Equal(Value, Value),
    Less(Value, Value),
    Num(Value),
    Arbre(Value),
}

/// `∃ variables. claims ∧ ¬denied₁ ∧ … ∧ ¬deniedₙ`
#[derive(Debug, Default)]
pub struct Nest {
    /// How many negations stand around it.
    pub depth: usize,
    pub variables: Vec<Variable>,
    /// Each with the atom that the user wrote.
    pub claims: Vec<(Claim, Formula)>,
    pub denied: Vec<Nest>,
}

impl Nest {
    /// `known`, and the variables that must be numbers for the claims to hold.
    pub fn numbers(&self, known: &Numbers) -> Numbers {
        let mut numbers = known.clone();
        loop {
            let count = numbers.len();
            for (claim, _) in &self.claims {
                let (values, are_numbers) = match claim {
                    Claim::False => continue,
                    Claim::Equal(left, right) => {
                        (vec![left, right], left.is_number(&numbers) || right.is_number(&numbers))
                    }
                    Claim::Less(left, right) => (vec![left, right], true),
                    Claim::Num(value) => (vec![value], true),
                    Claim::Arbre(value) => (vec![value], false),
                };
                values.into_iter().for_each(|value| value.demand(are_numbers, &mut numbers));
            }
            if numbers.len() == count || budget::is_spent() {
                return numbers;
            }
        }
    }
}

/// Reads formulas that have no call, `let`, `exists!` or `exists?`.
pub struct Reader<'a> {
    variables: &'a mut Variables,
    scope: Scope,
    /// How far the recursion has gone, and how many formulas it has met.
    depth: usize,
    size: usize,
}

type Read = Result<(), Outside>;

impl<'a> Reader<'a> {
    pub fn new(variables: &'a mut Variables, free: &[Variable]) -> Reader<'a> {
        let scope = free.iter().map(|variable| (variable.name().clone(), variable.clone())).collect();
        Reader { variables, scope, depth: 0, size: 0 }
    }

    pub fn read(&mut self, formula: &Formula) -> Result<Nest, Outside> {
        let mut nest = Nest { depth: 1, ..Nest::default() };
        self.add(formula, true, &mut nest)?;
        Ok(nest)
    }

    /// Conjoins to `nest` that `formula` has the value `holds`.
    fn add(&mut self, formula: &Formula, holds: bool, nest: &mut Nest) -> Read {
        (self.depth, self.size) = (self.depth + 1, self.size + 1);
        budget::check_depth(self.depth)?;
        budget::check_size(self.size)?;
        match (formula, holds) {
            (Formula::Not(inner), _) => self.add(inner, !holds, nest)?,
            (Formula::Bool(value), _) if *value == holds => {}
            (Formula::Bool(_), _) => nest.claims.push((Claim::False, formula.clone())),
            (Formula::And(parts), true) | (Formula::Or(parts), false) => {
                parts.iter().try_for_each(|part| self.add(part, holds, nest))?;
            }
            (Formula::Implies(premise, conclusion), false) => {
                self.add(premise, true, nest)?;
                self.add(conclusion, false, nest)?;
            }
            (Formula::Iff(left, right), _) => {
                self.deny(&[(left, true), (right, !holds)], nest)?;
                self.deny(&[(left, false), (right, holds)], nest)?;
            }
            (Formula::Quantified(Quantifier::Exists, binders, body), true)
            | (Formula::Quantified(Quantifier::Forall, binders, body), false) => {
                self.bind(binders, body, holds, nest)?
            }
            (Formula::Compare(left, links), _) if let [(Relation::Ne, right)] = &links[..] => {
                self.add(&Formula::compare(left.clone(), Relation::Eq, right.clone()), !holds, nest)?;
            }
            (Formula::Compare(first, rest), true) => {
                links(first, rest).try_for_each(|(left, relation, right)| self.compare(left, relation, right, nest))?;
            }
            // A variable is always defined, so it is a tree exactly if it is no number.
            (Formula::Test(test @ (Test::Num | Test::Arbre), term), _) if holds || matches!(term, Term::Var(_)) => {
                let claim = match self.value(term)? {
                    Value::Undefined => Claim::False,
                    value if (*test == Test::Num) == holds => Claim::Num(value),
                    value => Claim::Arbre(value),
                };
                nest.claims.push((claim, formula.clone()));
            }
            (Formula::Test(Test::Finite | Test::Queue | Test::Int, _) | Formula::Prop(_) | Formula::Call(_), _) => {
                return Err(foreign(formula));
            }
            _ => self.deny(&[(formula, !holds)], nest)?,
        }
        self.depth -= 1;
        Ok(())
    }

    /// Conjoins that the formulas do not all have these values.
    fn deny(&mut self, parts: &[(&Formula, bool)], nest: &mut Nest) -> Read {
        let mut inner = Nest { depth: nest.depth + 1, ..Nest::default() };
        parts.iter().try_for_each(|(formula, holds)| self.add(formula, *holds, &mut inner))?;
        nest.denied.push(inner);
        Ok(())
    }

    fn bind(&mut self, binders: &[Binder], body: &Formula, holds: bool, nest: &mut Nest) -> Read {
        let mut hidden = Vec::new();
        for Binder { name, sort } in binders {
            if *sort == Sort::Prop {
                return Err(foreign(&Formula::Prop(name.clone())));
            }
            let variable = self.variables.declare(name, nest.depth);
            nest.variables.push(variable.clone());
            hidden.extend(self.scope.insert(name.clone(), variable).map(|outer| (name.clone(), outer)));
            if let Some(test) = rewrite::sort_test(*sort, Term::Var(name.clone())) {
                self.add(&test, true, nest)?;
            }
        }
        self.add(body, holds, nest)?;
        self.scope.extend(hidden.into_iter().rev());
        Ok(())
    }

    fn compare(&mut self, left: &Term, relation: Relation, right: &Term, nest: &mut Nest) -> Read {
        let written = Formula::compare(left.clone(), relation, right.clone());
        let (left, right) = (self.value(left)?, self.value(right)?);
        let (low, high) = if matches!(relation, Relation::Gt | Relation::Ge) { (right, left) } else { (left, right) };
        match relation {
            Relation::Ne => self.add(&written, true, nest)?,
            _ if low.is_undefined() || high.is_undefined() => nest.claims.push((Claim::False, written)),
            Relation::Eq => nest.claims.push((Claim::Equal(low, high), written)),
            Relation::Lt | Relation::Gt => nest.claims.push((Claim::Less(low, high), written)),
            // No signature has `≤`. Both sides are numbers, and the order is not the other way round.
            Relation::Le | Relation::Ge => {
                nest.claims.extend([&low, &high].map(|side| (Claim::Num(side.clone()), written.clone())));
                let claims = vec![(Claim::Less(high, low), written)];
                nest.denied.push(Nest { depth: nest.depth + 1, claims, ..Nest::default() });
            }
        }
        Ok(())
    }

    fn value(&self, term: &Term) -> Result<Value, Outside> {
        Value::of(term, &self.scope, self.depth)
    }
}

/// The refusal of an atom that no theory here has.
pub fn foreign(atom: &Formula) -> Outside {
    let (kind, covered_by) = match atom {
        Formula::Prop(_) => ("a propositional variable", Some(28)),
        Formula::Test(Test::Finite, _) => ("a test for finite trees", Some(28)),
        Formula::Test(Test::Queue, _) => ("about queues", Some(28)),
        _ => ("about whole numbers", None),
    };
    Outside::everywhere(atom.clone(), kind, covered_by)
}
