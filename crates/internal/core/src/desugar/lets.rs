//! `let`, whose term may have values of its own, and may be undefined.

use super::state::{Certainty, Desugarer, Known, Reach};
use crate::{Argument, Factor, Formula, Name, Operation, Quantifier, Term, TermSugar, auxiliary};

impl<E> Desugarer<'_, E> {
    pub fn abbreviation(&mut self, name: &Name, value: &Argument, body: &Formula) -> Result<Formula, E> {
        match value {
            Argument::Term(term) => self.copying(|this| this.term_abbreviation(name, term, body)),
            Argument::Formula(formula) => {
                let value = Argument::Formula(self.part(formula)?);
                self.bind(name, Known { certainty: Certainty::Defined, defined: None });
                let body = self.part(body)?;
                self.unbind(name);
                Ok(Formula::Let(name.clone(), Box::new(value), Box::new(body)))
            }
        }
    }

    /// The term's values are bound once, around the body. Where they may be undefined, they are free to be
    /// anything, and each atom that has the name asks that they be defined.
    fn term_abbreviation(&mut self, name: &Name, term: &Term, body: &Formula) -> Result<Formula, E> {
        let certainty = self.certainty(term);
        let (term, values) = self.valued(term)?;
        let may_fail = certainty == Certainty::Nothing && !values.is_empty();
        let unused = (0..).map(|number| auxiliary("d", number)).find(|flag| self.known(flag).is_none());
        let defined = unused.filter(|_| may_fail);

        // Only a walk through the whole body finds the atoms that have the name.
        let reach = std::mem::replace(&mut self.reach, Reach::Everything);
        defined.iter().for_each(|flag| self.bind(flag, Known { certainty: Certainty::Defined, defined: None }));
        self.bind(name, Known { certainty, defined: defined.clone() });
        let body = self.formula(body)?;
        defined.iter().chain([name]).for_each(|name| self.unbind(name));
        self.reach = reach;

        let body = Formula::Let(name.clone(), Box::new(Argument::Term(term)), Box::new(body));
        let Some(defined) = defined else { return Ok(values.around(body)) };
        let definitions = Formula::all(values.definitions);
        let is_defined = Formula::quantified(Quantifier::Exists, values.named.clone(), definitions.clone());
        let fixed = Formula::And(vec![Formula::Prop(defined.clone()).implies(definitions), body]);
        let bound = Formula::quantified(Quantifier::Exists, values.named, fixed);
        Ok(Formula::Let(defined, Box::new(Argument::Formula(is_defined)), Box::new(bound)))
    }

    pub fn is_number_where_defined(&self, term: &Term) -> bool {
        match term {
            Term::Var(_) => self.certainty(term) == Certainty::Number,
            Term::Number(_) | Term::Product(..) | Term::Operation(..) => true,
            Term::Sugar(TermSugar::Abs(_) | TermSugar::Ceil(_) | TermSugar::Extreme(..) | TermSugar::Power(..)) => true,
            Term::Sum(_) | Term::Negate(_) | Term::Sugar(TermSugar::If(..)) => {
                term.children().into_iter().all(|child| self.is_number_where_defined(child))
            }
            Term::Apply(..) | Term::Queue { .. } | Term::Sugar(TermSugar::Wildcard) => false,
        }
    }

    fn certainty(&self, term: &Term) -> Certainty {
        let mut weakest = Certainty::Number;
        term.each_child(&mut |child| weakest = weakest.min(self.certainty(child)));
        let on_numbers = if weakest == Certainty::Number { Certainty::Number } else { Certainty::Nothing };
        let is_total = |factor: &Factor| match factor {
            Factor::Times(_) => true,
            Factor::Over(divisor) => matches!(divisor, Term::Number(divisor) if !divisor.is_zero()),
        };
        match term {
            Term::Var(name) => self.known(name).map_or(Certainty::Nothing, |known| known.certainty),
            Term::Number(_) | Term::Sum(_) | Term::Negate(_) | Term::Sugar(TermSugar::If(..)) => weakest,
            Term::Apply(..) | Term::Queue { rest: None, .. } | Term::Sugar(TermSugar::Wildcard) => {
                weakest.min(Certainty::Defined)
            }
            Term::Product(_, factors) if factors.iter().all(is_total) => on_numbers,
            Term::Operation(Operation::Floor, _) => on_numbers,
            Term::Sugar(TermSugar::Abs(_) | TermSugar::Ceil(_) | TermSugar::Extreme(..) | TermSugar::Power(..)) => {
                on_numbers
            }
            Term::Product(..) | Term::Operation(..) | Term::Queue { rest: Some(_), .. } => Certainty::Nothing,
        }
    }
}
