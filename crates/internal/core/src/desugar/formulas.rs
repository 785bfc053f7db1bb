//! Connectives and atoms.

use super::state::{Desugarer, Reach, Values};
use crate::sugar::equivalence;
use crate::walk::each;
use crate::{Argument, Binder, Call, Domain, Formula, FormulaSugar, Name, Parity, Rational, Relation, Sort, Term};

impl<E> Desugarer<'_, E> {
    /// Each formula numbers its auxiliary variables from 1, so that equal texts give equal formulas.
    pub fn formula(&mut self, formula: &Formula) -> Result<Formula, E> {
        (self.spend)()?;
        let outer = (std::mem::take(&mut self.auxiliaries), self.shared_conditions.take());
        let plain = self.node(formula);
        (self.auxiliaries, self.shared_conditions) = outer;
        plain
    }

    /// A subformula, which is desugared only if the reach goes that far.
    pub fn part(&mut self, formula: &Formula) -> Result<Formula, E> {
        if self.reach == Reach::Top { Ok(formula.clone()) } else { self.formula(formula) }
    }

    fn node(&mut self, formula: &Formula) -> Result<Formula, E> {
        Ok(match formula {
            Formula::Bool(_) | Formula::Prop(_) => formula.clone(),
            Formula::Compare(first, links) => self.comparison(first, links)?,
            Formula::Test(test, term) => {
                let (term, values) = self.valued(term)?;
                values.around(Formula::Test(*test, term))
            }
            Formula::Call(call) => self.call(call)?,
            Formula::And(parts) if self.reach == Reach::Everything => Formula::And(self.conjuncts(parts)?),
            Formula::Not(_) | Formula::And(_) | Formula::Or(_) | Formula::Implies(..) | Formula::Iff(..) => {
                formula.try_map(|part| self.part(part))?
            }
            Formula::Quantified(quantifier, binders, body) => {
                binders.iter().for_each(|binder| self.enter(binder));
                let body = self.part(body)?;
                binders.iter().for_each(|binder| self.unbind(&binder.name));
                Formula::quantified(*quantifier, binders.clone(), body)
            }
            Formula::Let(name, value, body) => self.abbreviation(name, value, body)?,
            Formula::Sugar(sugar) => self.sugar(sugar)?,
        })
    }

    fn sugar(&mut self, sugar: &FormulaSugar) -> Result<Formula, E> {
        Ok(match sugar {
            // On its own it says that some truth value is true. A call binds it further out.
            FormulaSugar::Wildcard => Formula::Bool(true),
            FormulaSugar::If(condition, yes, no) => {
                let name = self.auxiliary("c");
                let condition = self.part(condition)?;
                let cases = cases(&name, self.part(yes)?, self.part(no)?);
                named_condition((name, condition), cases)
            }
            // Each `xor` negates the whole chain, wherever it stands.
            FormulaSugar::Parity(first, links) => {
                let all_alike = equivalence(self.part(first)?, each(links, |(_, part)| self.part(part))?);
                let negations = links.iter().filter(|(operator, _)| *operator == Parity::Xor).count();
                if negations % 2 == 1 { !all_alike } else { all_alike }
            }
            FormulaSugar::Member(term, domain) => {
                let (term, mut values) = self.valued(term)?;
                let term = self.cheap_to_copy(term, &mut values);
                values.around(self.membership(term, domain)?)
            }
            FormulaSugar::Distinct(terms) => self.distinct(terms)?,
        })
    }

    /// The operands of a conjunction. Those in front that give sorts, as the guards of binders do, become one
    /// flat list with the `int` tests first. That is where the solver and the printer look for whole variables.
    pub fn conjuncts(&mut self, parts: &[Formula]) -> Result<Vec<Formula>, E> {
        let is_member = |part: &Formula| matches!(part, Formula::Sugar(FormulaSugar::Member(Term::Var(_), _)));
        let count = parts.iter().take_while(|part| is_member(part) || part.as_int_test().is_some()).count();
        let mut plain = Vec::with_capacity(parts.len());
        for guard in &parts[..count] {
            match self.formula(guard)? {
                Formula::And(more) if is_member(guard) => plain.extend(more),
                guard => plain.push(guard),
            }
        }
        plain.sort_by_key(|guard| guard.as_int_test().is_none());
        plain.extend(each(&parts[count..], |part| self.formula(part))?);
        Ok(plain)
    }

    fn membership(&mut self, term: Term, domain: &Domain) -> Result<Formula, E> {
        Ok(match domain {
            Domain::Any => Formula::compare(term.clone(), Relation::Eq, term),
            Domain::Nat => {
                let sign = Formula::compare(term.clone(), Relation::Ge, Term::Number(Rational::ZERO));
                Formula::And(vec![Formula::is_int(term), sign])
            }
            Domain::Range(low, high) => {
                let mut values = Values::default();
                let (low, high) = (self.term(low, &mut values)?, self.term(high, &mut values)?);
                let between = Formula::Compare(low, vec![(Relation::Le, term.clone()), (Relation::Le, high)]);
                Formula::And(vec![Formula::is_int(term), values.around(between)])
            }
            Domain::Set(elements) => Formula::any(each(elements, |element| {
                let (element, values) = self.valued(element)?;
                Ok(values.around(Formula::compare(term.clone(), Relation::Eq, element)))
            })?),
        })
    }

    fn comparison(&mut self, first: &Term, links: &[(Relation, Term)]) -> Result<Formula, E> {
        if let [(relation, second)] = links {
            let (left, right) = (self.valued(first)?, self.valued(second)?);
            return Ok(link(left, *relation, right));
        }
        if links.iter().all(|(relation, _)| *relation != Relation::Ne) {
            let mut values = Values::default();
            let first = self.term(first, &mut values)?;
            let links = each(links, |(relation, term)| Ok((*relation, self.term(term, &mut values)?)))?;
            return Ok(values.around(Formula::Compare(first, links)));
        }
        // A `!=` holds where its terms are undefined, so each link binds its own values.
        self.copying(|this| {
            let mut sides = vec![this.valued(first)?];
            sides.extend(each(links, |(_, term)| this.valued(term))?);
            let relations = links.iter().map(|(relation, _)| *relation);
            if sides.iter().all(|(_, values)| values.is_empty()) {
                let first = sides.remove(0).0;
                return Ok(Formula::Compare(first, relations.zip(sides.into_iter().map(|(term, _)| term)).collect()));
            }
            let links = sides.windows(2).zip(relations);
            Ok(Formula::And(links.map(|(pair, relation)| link(pair[0].clone(), relation, pair[1].clone())).collect()))
        })
    }

    fn distinct(&mut self, terms: &[Term]) -> Result<Formula, E> {
        self.copying(|this| {
            let mut sides = each(terms, |term| this.valued(term))?;
            let wildcards = sides.iter_mut().flat_map(|(_, values)| std::mem::take(&mut values.wildcards)).collect();
            let mut pairs = Vec::new();
            for (position, left) in sides.iter().enumerate() {
                for right in &sides[position + 1..] {
                    (this.spend)()?;
                    pairs.push(link(left.clone(), Relation::Ne, right.clone()));
                }
            }
            Ok(Values { wildcards, ..Values::default() }.around(Formula::all(pairs)))
        })
    }

    fn call(&mut self, call: &Call) -> Result<Formula, E> {
        let mut values = Values::default();
        let arguments = each(&call.arguments, |argument| match argument {
            Argument::Term(term) => self.term(term, &mut values).map(Argument::Term),
            Argument::Formula(Formula::Sugar(FormulaSugar::Wildcard)) => {
                let name = self.auxiliary("_");
                values.wildcards.push(Binder::new(name.clone(), Sort::Prop));
                Ok(Argument::Formula(Formula::Prop(name)))
            }
            Argument::Formula(formula) => self.part(formula).map(Argument::Formula),
        })?;
        Ok(values.around(Formula::Call(Call { name: call.name.clone(), index: call.index.clone(), arguments })))
    }

    /// Desugars a formula that copies the definitions of its values. The conditions in them may hold such
    /// formulas again, so they are named outside, once.
    pub fn copying(&mut self, desugar: impl FnOnce(&mut Self) -> Result<Formula, E>) -> Result<Formula, E> {
        let outer = self.shared_conditions.replace(Vec::new());
        let formula = desugar(self);
        let conditions = std::mem::replace(&mut self.shared_conditions, outer).unwrap_or_default();
        Ok(conditions.into_iter().rfold(formula?, |body, condition| named_condition(condition, body)))
    }
}

/// `condition & yes | ~condition & no`, for a condition that a `let` names.
pub(super) fn cases(condition: &Name, yes: Formula, no: Formula) -> Formula {
    let condition = Formula::Prop(condition.clone());
    Formula::Or(vec![Formula::And(vec![condition.clone(), yes]), Formula::And(vec![!condition, no])])
}

pub(super) fn named_condition((name, condition): (Name, Formula), body: Formula) -> Formula {
    Formula::Let(name, Box::new(Argument::Formula(condition)), Box::new(body))
}

/// `s != t` is `~(s = t)`, so its values are bound inside the negation.
fn link((left, ours): (Term, Values), relation: Relation, (right, theirs): (Term, Values)) -> Formula {
    let values = ours.with(theirs);
    if relation == Relation::Ne && !values.is_empty() {
        !values.around(Formula::compare(left, Relation::Eq, right))
    } else {
        values.around(Formula::compare(left, relation, right))
    }
}
