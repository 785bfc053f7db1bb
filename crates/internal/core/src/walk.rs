//! The parts of each node. Every walk that treats most nodes alike is built on these, so a new node is added here once.
//!
//! A formula has *terms* of its own and *parts*, its direct subformulas. A term has *children*. The condition of an
//! `if` inside a term is no child: it is a part of the formula that holds the term.

use std::convert::Infallible;

use crate::{Argument, Call, Domain, Factor, Formula, FormulaSugar, Relation, Term, TermSugar};

impl Term {
    /// Calls `each` on the direct subterms, from left to right.
    pub fn each_child<'a>(&'a self, each: &mut impl FnMut(&'a Term)) {
        match self {
            Term::Var(_) | Term::Number(_) | Term::Sugar(TermSugar::Wildcard) => {}
            Term::Apply(_, terms)
            | Term::Operation(_, terms)
            | Term::Sum(terms)
            | Term::Sugar(TermSugar::Extreme(_, terms)) => terms.iter().for_each(each),
            Term::Negate(term)
            | Term::Sugar(TermSugar::Abs(term) | TermSugar::Ceil(term) | TermSugar::Power(term, _)) => each(term),
            Term::Product(first, factors) => {
                each(first);
                factors.iter().map(Factor::term).for_each(each);
            }
            Term::Queue { front, rest, back } => front.iter().chain(rest.as_deref()).chain(back).for_each(each),
            Term::Sugar(TermSugar::If(_, yes, no)) => [&**yes, &**no].into_iter().for_each(each),
        }
    }

    /// The direct subterms, from left to right.
    pub fn children(&self) -> Vec<&Term> {
        let mut children = Vec::new();
        self.each_child(&mut |child| children.push(child));
        children
    }

    /// Calls `each` on this term and on all its subterms, outermost first.
    pub fn visit<'a>(&'a self, each: &mut impl FnMut(&'a Term)) {
        each(self);
        self.each_child(&mut |child| child.visit(each));
    }

    /// Whether this term or one of its subterms is sought.
    pub fn contains(&self, is_sought: impl Fn(&Term) -> bool) -> bool {
        let mut found = false;
        self.visit(&mut |term| found = found || is_sought(term));
        found
    }

    /// The same node, with `step` applied to each direct subterm.
    pub fn try_map<E>(&self, mut step: impl FnMut(&Term) -> Result<Term, E>) -> Result<Term, E> {
        let step = &mut step;
        Ok(match self {
            Term::Var(_) | Term::Number(_) | Term::Sugar(TermSugar::Wildcard) => self.clone(),
            Term::Apply(name, children) => Term::Apply(name.clone(), each(children, step)?),
            Term::Operation(operation, operands) => Term::Operation(*operation, each(operands, step)?),
            Term::Sum(operands) => Term::Sum(each(operands, step)?),
            Term::Negate(inner) => step(inner)?.negated(),
            Term::Product(first, factors) => {
                let first = Box::new(step(first)?);
                let factor = |factor: &Factor| match factor {
                    Factor::Times(term) => step(term).map(Factor::Times),
                    Factor::Over(term) => step(term).map(Factor::Over),
                };
                Term::Product(first, each(factors, factor)?)
            }
            Term::Queue { front, rest, back } => Term::Queue {
                front: each(front, &mut *step)?,
                rest: rest.as_deref().map(&mut *step).transpose()?.map(Box::new),
                back: each(back, step)?,
            },
            Term::Sugar(TermSugar::Abs(inner)) => Term::Sugar(TermSugar::Abs(Box::new(step(inner)?))),
            Term::Sugar(TermSugar::Ceil(inner)) => Term::Sugar(TermSugar::Ceil(Box::new(step(inner)?))),
            Term::Sugar(TermSugar::Extreme(direction, operands)) => {
                Term::Sugar(TermSugar::Extreme(*direction, each(operands, step)?))
            }
            Term::Sugar(TermSugar::Power(base, exponent)) => {
                Term::Sugar(TermSugar::Power(Box::new(step(base)?), *exponent))
            }
            Term::Sugar(TermSugar::If(condition, yes, no)) => {
                Term::Sugar(TermSugar::If(condition.clone(), Box::new(step(yes)?), Box::new(step(no)?)))
            }
        })
    }

    /// The same term, with `step` applied to the condition of each `if` in it.
    fn try_map_conditions<E>(&self, step: &mut dyn FnMut(&Formula) -> Result<Formula, E>) -> Result<Term, E> {
        let Term::Sugar(TermSugar::If(condition, yes, no)) = self else {
            return self.try_map(|child| child.try_map_conditions(step));
        };
        let condition = Box::new(step(condition)?);
        let (yes, no) = (yes.try_map_conditions(step)?, no.try_map_conditions(step)?);
        Ok(Term::Sugar(TermSugar::If(condition, Box::new(yes), Box::new(no))))
    }
}

impl Formula {
    /// Calls `each` on the terms that stand directly in this formula, and not in a subformula.
    pub fn each_term<'a>(&'a self, each: &mut impl FnMut(&'a Term)) {
        match self {
            Formula::Compare(first, links) => {
                each(first);
                links.iter().for_each(|(_, term)| each(term));
            }
            Formula::Test(_, term) => each(term),
            Formula::Call(call) => call.arguments.iter().filter_map(Argument::as_term).for_each(each),
            Formula::Let(_, value, _) => value.as_term().into_iter().for_each(each),
            Formula::Sugar(FormulaSugar::Distinct(terms)) => terms.iter().for_each(each),
            Formula::Sugar(FormulaSugar::Member(term, domain)) => {
                each(term);
                match domain {
                    Domain::Any | Domain::Nat => {}
                    Domain::Range(low, high) => [&**low, &**high].into_iter().for_each(each),
                    Domain::Set(elements) => elements.iter().for_each(each),
                }
            }
            Formula::Bool(_) | Formula::Prop(_) | Formula::Not(_) | Formula::And(_) | Formula::Or(_) => {}
            Formula::Implies(..) | Formula::Iff(..) | Formula::Quantified(..) => {}
            Formula::Sugar(FormulaSugar::Wildcard | FormulaSugar::If(..) | FormulaSugar::Parity(..)) => {}
        }
    }

    /// The terms that stand directly in this formula, and not in a subformula.
    pub fn terms(&self) -> Vec<&Term> {
        let mut terms = Vec::new();
        self.each_term(&mut |term| terms.push(term));
        terms
    }

    /// Whether one of its own terms has a subterm that is sought.
    pub fn has_term(&self, is_sought: impl Fn(&Term) -> bool) -> bool {
        let mut found = false;
        self.each_term(&mut |term| found = found || term.contains(&is_sought));
        found
    }

    /// Calls `each` on the direct subformulas: the conditions in its terms, then its operands and arguments.
    pub fn each_part<'a>(&'a self, each: &mut impl FnMut(&'a Formula)) {
        self.each_term(&mut |term| {
            term.visit(&mut |term| {
                if let Term::Sugar(TermSugar::If(condition, ..)) = term {
                    each(condition);
                }
            })
        });
        match self {
            Formula::Bool(_) | Formula::Prop(_) | Formula::Compare(..) | Formula::Test(..) => {}
            Formula::Sugar(FormulaSugar::Wildcard | FormulaSugar::Member(..) | FormulaSugar::Distinct(_)) => {}
            Formula::Call(call) => call.arguments.iter().filter_map(Argument::as_formula).for_each(each),
            Formula::Not(inner) | Formula::Quantified(_, _, inner) => each(inner),
            Formula::And(parts) | Formula::Or(parts) => parts.iter().for_each(each),
            Formula::Implies(left, right) | Formula::Iff(left, right) => [&**left, &**right].into_iter().for_each(each),
            Formula::Let(_, value, body) => value.as_formula().into_iter().chain([&**body]).for_each(each),
            Formula::Sugar(FormulaSugar::If(condition, yes, no)) => {
                [&**condition, &**yes, &**no].into_iter().for_each(each)
            }
            Formula::Sugar(FormulaSugar::Parity(first, links)) => {
                each(first);
                links.iter().for_each(|(_, part)| each(part));
            }
        }
    }

    pub fn parts(&self) -> Vec<&Formula> {
        let mut parts = Vec::new();
        self.each_part(&mut |part| parts.push(part));
        parts
    }

    /// The same node, with `step` applied to each direct subformula.
    pub fn try_map<E>(&self, mut step: impl FnMut(&Formula) -> Result<Formula, E>) -> Result<Formula, E> {
        self.rebuild(&mut step, |step, term| term.try_map_conditions(step), |step, part| step(part))
    }

    /// The same node, with `step` applied to each of its own terms.
    pub fn try_map_terms<E>(&self, mut step: impl FnMut(&Term) -> Result<Term, E>) -> Result<Formula, E> {
        self.rebuild(&mut step, |step, term| step(term), |_, part| Ok(part.clone()))
    }

    /// The same node, from what `on_term` makes of its own terms and `on_part` of its operands and arguments.
    pub fn rebuild<S, E>(
        &self,
        state: &mut S,
        on_term: impl Fn(&mut S, &Term) -> Result<Term, E>,
        on_part: impl Fn(&mut S, &Formula) -> Result<Formula, E>,
    ) -> Result<Formula, E> {
        let argument = |state: &mut S, argument: &Argument| match argument {
            Argument::Term(term) => on_term(state, term).map(Argument::Term),
            Argument::Formula(formula) => on_part(state, formula).map(Argument::Formula),
        };
        Ok(match self {
            Formula::Bool(_) | Formula::Prop(_) | Formula::Sugar(FormulaSugar::Wildcard) => self.clone(),
            Formula::Compare(first, links) => {
                let first = on_term(state, first)?;
                Formula::Compare(first, each(links, |(relation, term)| Ok((*relation, on_term(state, term)?)))?)
            }
            Formula::Test(test, term) => Formula::Test(*test, on_term(state, term)?),
            Formula::Call(call) => {
                let arguments = each(&call.arguments, |it| argument(state, it))?;
                Formula::Call(Call { name: call.name.clone(), index: call.index.clone(), arguments })
            }
            Formula::Not(inner) => !on_part(state, inner)?,
            Formula::And(parts) => Formula::And(each(parts, |part| on_part(state, part))?),
            Formula::Or(parts) => Formula::Or(each(parts, |part| on_part(state, part))?),
            Formula::Implies(left, right) => on_part(state, left)?.implies(on_part(state, right)?),
            Formula::Iff(left, right) => on_part(state, left)?.iff(on_part(state, right)?),
            Formula::Quantified(quantifier, binders, body) => {
                Formula::quantified(*quantifier, binders.clone(), on_part(state, body)?)
            }
            Formula::Let(name, value, body) => {
                Formula::Let(name.clone(), Box::new(argument(state, value)?), Box::new(on_part(state, body)?))
            }
            Formula::Sugar(FormulaSugar::If(condition, yes, no)) => {
                Formula::conditional(on_part(state, condition)?, on_part(state, yes)?, on_part(state, no)?)
            }
            Formula::Sugar(FormulaSugar::Parity(first, links)) => {
                let first = on_part(state, first)?;
                Formula::parity(first, each(links, |(operator, part)| Ok((*operator, on_part(state, part)?)))?)
            }
            Formula::Sugar(FormulaSugar::Distinct(terms)) => {
                Formula::Sugar(FormulaSugar::Distinct(each(terms, |term| on_term(state, term))?))
            }
            Formula::Sugar(FormulaSugar::Member(term, domain)) => {
                let term = on_term(state, term)?;
                let domain = match domain {
                    Domain::Any | Domain::Nat => domain.clone(),
                    Domain::Range(low, high) => {
                        Domain::Range(Box::new(on_term(state, low)?), Box::new(on_term(state, high)?))
                    }
                    Domain::Set(elements) => Domain::Set(each(elements, |element| on_term(state, element))?),
                };
                Formula::member(term, domain)
            }
        })
    }
}

impl Argument {
    pub fn as_term(&self) -> Option<&Term> {
        if let Argument::Term(term) = self { Some(term) } else { None }
    }

    pub fn as_formula(&self) -> Option<&Formula> {
        if let Argument::Formula(formula) = self { Some(formula) } else { None }
    }
}

/// Like `collect`, but without spare capacity, since formulas are kept.
pub(crate) fn each<T, U, E>(items: &[T], mut step: impl FnMut(&T) -> Result<U, E>) -> Result<Vec<U>, E> {
    let mut results = Vec::with_capacity(items.len());
    for item in items {
        results.push(step(item)?);
    }
    Ok(results)
}

/// Calls `each` on `formula` and on all its subformulas, outermost first.
pub fn visit<'a>(formula: &'a Formula, each: &mut impl FnMut(&'a Formula)) {
    each(formula);
    formula.each_part(&mut |part| visit(part, each));
}

/// Calls `each` on every term and subterm of `formula` and of its subformulas.
pub fn visit_terms<'a>(formula: &'a Formula, each: &mut impl FnMut(&'a Term)) {
    visit(formula, &mut |part| part.each_term(&mut |term| term.visit(each)));
}

/// The calls in `formula`, in the order of its text.
pub fn calls_in(formula: &Formula) -> Vec<&Call> {
    let mut calls = Vec::new();
    visit(formula, &mut |part| {
        if let Formula::Call(call) = part {
            calls.push(call);
        }
    });
    calls
}

/// `formula` with `step` applied to each direct subformula.
pub fn map_parts(formula: &Formula, mut step: impl FnMut(&Formula) -> Formula) -> Formula {
    let Ok(mapped) = formula.try_map(|part| Ok::<_, Infallible>(step(part)));
    mapped
}

/// `formula` with `step` applied to each of its own terms.
pub fn map_terms(formula: &Formula, mut step: impl FnMut(&Term) -> Term) -> Formula {
    let Ok(mapped) = formula.try_map_terms(|term| Ok::<_, Infallible>(step(term)));
    mapped
}

/// `term` with `step` applied to each direct subterm.
pub fn map_subterms(term: &Term, mut step: impl FnMut(&Term) -> Term) -> Term {
    let Ok(mapped) = term.try_map(|child| Ok::<_, Infallible>(step(child)));
    mapped
}

/// The comparisons of a chain, one by one.
pub fn links<'a>(
    first: &'a Term,
    rest: &'a [(Relation, Term)],
) -> impl Iterator<Item = (&'a Term, Relation, &'a Term)> {
    let lefts = std::iter::once(first).chain(rest.iter().map(|(_, term)| term));
    lefts.zip(rest).map(|(left, (relation, right))| (left, *relation, right))
}
