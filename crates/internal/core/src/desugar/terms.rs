//! Terms. Each function adds to `values` the variables that its result mentions.

use super::formulas::{cases, named_condition};
use super::state::{Desugarer, Values};
use crate::walk::each;
use crate::{Binder, Direction, Factor, Formula, Operation, Rational, Relation, Sort, Term, TermSugar};

/// A term with more nodes than this gets a name before it is copied.
const LARGEST_COPIED: usize = 32;

impl<E> Desugarer<'_, E> {
    /// A term with values of its own.
    pub fn valued(&mut self, term: &Term) -> Result<(Term, Values), E> {
        let mut values = Values::default();
        Ok((self.term(term, &mut values)?, values))
    }

    pub fn term(&mut self, term: &Term, values: &mut Values) -> Result<Term, E> {
        match term {
            Term::Sugar(sugar) => self.term_sugar(sugar, values),
            Term::Var(name) => {
                values.definitions.extend(self.known(name).and_then(|it| it.defined.clone()).map(Formula::Prop));
                Ok(term.clone())
            }
            _ => term.try_map(|child| self.term(child, values)),
        }
    }

    fn term_sugar(&mut self, sugar: &TermSugar, values: &mut Values) -> Result<Term, E> {
        Ok(match sugar {
            TermSugar::Wildcard => {
                let name = self.auxiliary("_");
                values.wildcards.push(Binder::new(name.clone(), Sort::Any));
                Term::Var(name)
            }
            TermSugar::Abs(operand) => {
                let operand = self.term(operand, values)?;
                self.extreme(Direction::Maximize, vec![operand.clone(), operand.negated()], values)
            }
            TermSugar::Ceil(operand) => {
                Term::Operation(Operation::Floor, vec![self.term(operand, values)?.negated()]).negated()
            }
            TermSugar::Extreme(direction, operands) => {
                let operands = each(operands, |operand| self.term(operand, values))?;
                self.extreme(*direction, operands, values)
            }
            TermSugar::Power(base, exponent) => {
                let base = self.term(base, values)?;
                (0..*exponent).try_for_each(|_| (self.spend)())?;
                power(self.cheap_to_copy(base, values), *exponent)
            }
            TermSugar::If(condition, yes, no) => self.choice(condition, [yes, no], values)?,
        })
    }

    fn named(&mut self, sort: Sort, values: &mut Values, definition: impl FnOnce(Term) -> Formula) -> Term {
        let name = self.auxiliary("v");
        values.named.push(Binder::new(name.clone(), sort));
        values.definitions.push(definition(Term::Var(name.clone())));
        Term::Var(name)
    }

    /// A number that is one of the `candidates`, and beyond or at each of them.
    fn extreme(&mut self, direction: Direction, candidates: Vec<Term>, values: &mut Values) -> Term {
        let beyond = if direction == Direction::Maximize { Relation::Ge } else { Relation::Le };
        self.named(Sort::Num, values, |value| {
            let related = |relation| {
                let value = &value;
                candidates.iter().map(move |candidate| Formula::compare(value.clone(), relation, candidate.clone()))
            };
            let is_one = Formula::Or(related(Relation::Eq).collect());
            Formula::And(std::iter::once(is_one).chain(related(beyond)).collect())
        })
    }

    pub fn cheap_to_copy(&mut self, term: Term, values: &mut Values) -> Term {
        let mut size = 0;
        term.visit(&mut |_| size += 1);
        if size <= LARGEST_COPIED {
            return term;
        }
        self.named(Sort::Any, values, |value| Formula::compare(value, Relation::Eq, term))
    }

    /// The term `if condition then … else …`. Only the branch that is taken needs to be defined.
    fn choice(&mut self, condition: &Formula, branches: [&Term; 2], values: &mut Values) -> Result<Term, E> {
        let condition = self.part(condition)?;
        let (condition_name, name) = (self.auxiliary("c"), self.auxiliary("v"));
        let mut branch = |term: &Term| {
            let (term, mut own) = self.valued(term)?;
            values.wildcards.append(&mut own.wildcards);
            Ok(own.around(Formula::compare(Term::Var(name.clone()), Relation::Eq, term)))
        };
        let definition = cases(&condition_name, branch(branches[0])?, branch(branches[1])?);
        values.definitions.push(match &mut self.shared_conditions {
            Some(shared) => {
                shared.push((condition_name, condition));
                definition
            }
            None => named_condition((condition_name, condition), definition),
        });
        let is_number = branches.iter().all(|branch| self.is_number_where_defined(branch));
        values.named.push(Binder::new(name.clone(), if is_number { Sort::Num } else { Sort::Any }));
        Ok(Term::Var(name))
    }
}

/// Every power is a product, so that it is defined on numbers only.
fn power(base: Term, exponent: usize) -> Term {
    let times = |first: Term, count| Term::Product(Box::new(first), vec![Factor::Times(base.clone()); count]);
    match exponent {
        0 => Term::Sum(vec![times(Term::Number(Rational::ZERO), 1), Term::Number(Rational::ONE)]),
        1 => times(Term::Number(Rational::ONE), 1),
        _ => times(base.clone(), exponent - 1),
    }
}
