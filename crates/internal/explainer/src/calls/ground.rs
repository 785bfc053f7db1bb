//! Puts values into formulas. What is put in has no variable that a binder could capture.

use std::convert::Infallible;

use fo_core::rewrite::{calls_in, map_parts, map_subterms};
use fo_core::{Argument, Call, Clause, Formula, Index, Name, Rational, Term, TermSugar};
use rustc_hash::FxHashMap;

pub(super) type Bindings = FxHashMap<Name, Argument>;

pub(super) fn signed(formula: Formula, truth: bool) -> Formula {
    if truth { formula } else { !formula }
}

pub(super) fn has_calls(formula: &Formula) -> bool {
    !calls_in(formula).is_empty()
}

/// The index of a call in a clause whose own index is `own`.
pub(super) fn index_of(call: &Call, own: Option<u64>) -> Option<u64> {
    call.index.as_ref()?.value(own)
}

/// The body of a clause with a number for its index, in its terms and in its calls.
pub(super) fn body_at(clause: &Clause, index: Option<u64>) -> Formula {
    fn with_literal_indices(formula: &Formula, own: Option<u64>) -> Formula {
        match map_parts(formula, |part| with_literal_indices(part, own)) {
            Formula::Call(call) => Formula::Call(Call { index: index_of(&call, own).map(Index::Literal), ..call }),
            other => other,
        }
    }
    let number = index.map(|index| Argument::Term(Term::Number(Rational::from(index as i64))));
    substitute(&with_literal_indices(&clause.body, index), &clause.index.clone().zip(number).into_iter().collect())
}

pub(super) fn substitute(formula: &Formula, bindings: &Bindings) -> Formula {
    let under = |names: Vec<&Name>, body: &Formula| {
        if !names.iter().any(|name| bindings.contains_key(*name)) {
            return Box::new(substitute(body, bindings));
        }
        let mut visible = bindings.clone();
        visible.retain(|name, _| !names.contains(&name));
        Box::new(substitute(body, &visible))
    };
    match formula {
        Formula::Prop(name) if let Some(Argument::Formula(value)) = bindings.get(name) => value.clone(),
        Formula::Quantified(quantifier, binders, body) => {
            Formula::Quantified(*quantifier, binders.clone(), under(binders.iter().map(|it| &it.name).collect(), body))
        }
        Formula::Let(name, value, body) => {
            let value = match &**value {
                Argument::Term(term) => Argument::Term(substitute_term(term, bindings)),
                Argument::Formula(formula) => Argument::Formula(substitute(formula, bindings)),
            };
            Formula::Let(name.clone(), Box::new(value), under(vec![name], body))
        }
        _ => {
            let on_term = |_: &mut (), term: &Term| Ok(substitute_term(term, bindings));
            let Ok(ground) =
                formula.rebuild::<_, Infallible>(&mut (), on_term, |_, part| Ok(substitute(part, bindings)));
            ground
        }
    }
}

fn substitute_term(term: &Term, bindings: &Bindings) -> Term {
    match term {
        Term::Var(name) if let Some(Argument::Term(value)) = bindings.get(name) => value.clone(),
        Term::Sugar(TermSugar::If(condition, yes, no)) => {
            let [yes, no] = [yes, no].map(|branch| Box::new(substitute_term(branch, bindings)));
            Term::Sugar(TermSugar::If(Box::new(substitute(condition, bindings)), yes, no))
        }
        _ => map_subterms(term, |child| substitute_term(child, bindings)),
    }
}
