//! Walks that hand out parts of the released types, and so cannot go through the core.

use crate::{Argument, Call, Factor, Formula, Relation, Term};

/// Whether the user wrote this quantified formula as one atom, such as `abs(x) < 1`. Rewrites leave it whole.
pub fn is_written_atom(formula: &Formula) -> bool {
    formula.as_shorthand().is_some()
}

/// For what the user wrote as an atom or as an `if`, the same with `step` applied to the parts of the `if`.
pub fn map_written(formula: &Formula, step: impl FnMut(&Formula) -> Formula) -> Option<Formula> {
    let (Formula::Let(name, ..), Some(parts)) = (formula, formula.as_conditional()) else {
        return is_written_atom(formula).then(|| formula.clone());
    };
    let [condition, yes, no] = parts.map(step);
    Some(Formula::conditional(name.clone(), condition, yes, no))
}

/// Calls `each` on `formula` and on all its subformulas, outermost first.
pub fn visit<'a>(formula: &'a Formula, each: &mut impl FnMut(&'a Formula)) {
    fn argument(argument: &Argument) -> Option<&Formula> {
        if let Argument::Formula(formula) = argument { Some(formula) } else { None }
    }
    each(formula);
    let parts: Vec<&Formula> = match formula {
        Formula::Bool(_) | Formula::Prop(_) | Formula::Compare(..) | Formula::Test(..) => Vec::new(),
        Formula::Call(call) => call.arguments.iter().filter_map(argument).collect(),
        Formula::Not(inner) | Formula::Quantified(_, _, inner) => vec![inner],
        Formula::And(parts) | Formula::Or(parts) => parts.iter().collect(),
        Formula::Implies(left, right) | Formula::Iff(left, right) => vec![left, right],
        Formula::Let(_, value, body) => argument(value).into_iter().chain([&**body]).collect(),
    };
    parts.into_iter().for_each(|part| visit(part, each));
}

/// The calls of definitions in `formula`, in the order of its text. `int(t)` is none.
pub fn calls_in(formula: &Formula) -> Vec<&Call> {
    let mut calls = Vec::new();
    visit(formula, &mut |part| match part {
        Formula::Call(call) if part.as_int_test().is_none() => calls.push(call),
        _ => {}
    });
    calls
}

/// `formula` with `step` applied to each direct subformula.
pub fn map_parts(formula: &Formula, mut step: impl FnMut(&Formula) -> Formula) -> Formula {
    let mut argument = |argument: &Argument| match argument {
        Argument::Formula(formula) => Argument::Formula(step(formula)),
        term => term.clone(),
    };
    match formula {
        Formula::Bool(_) | Formula::Prop(_) | Formula::Compare(..) | Formula::Test(..) => formula.clone(),
        Formula::Call(Call { name, index, arguments }) => {
            let arguments = arguments.iter().map(argument).collect();
            Formula::Call(Call { name: name.clone(), index: index.clone(), arguments })
        }
        Formula::Let(name, value, body) => Formula::Let(name.clone(), Box::new(argument(value)), Box::new(step(body))),
        Formula::Not(inner) => !step(inner),
        Formula::And(parts) => Formula::And(parts.iter().map(step).collect()),
        Formula::Or(parts) => Formula::Or(parts.iter().map(step).collect()),
        Formula::Implies(left, right) => step(left).implies(step(right)),
        Formula::Iff(left, right) => step(left).iff(step(right)),
        Formula::Quantified(quantifier, binders, body) => Formula::quantified(*quantifier, binders.clone(), step(body)),
    }
}

/// `term` with `step` applied to each direct subterm.
pub fn map_subterms(term: &Term, mut step: impl FnMut(&Term) -> Term) -> Term {
    match term {
        Term::Var(_) | Term::Number(_) => term.clone(),
        Term::Apply(name, children) => Term::Apply(name.clone(), children.iter().map(step).collect()),
        Term::Sum(operands) => Term::Sum(operands.iter().map(step).collect()),
        Term::Negate(operand) => Term::Negate(Box::new(step(operand))),
        Term::Product(first, factors) => {
            let first = Box::new(step(first));
            let factor = |factor: &Factor| match factor {
                Factor::Times(term) => Factor::Times(step(term)),
                Factor::Over(term) => Factor::Over(step(term)),
            };
            Term::Product(first, factors.iter().map(factor).collect())
        }
        Term::Queue { front, rest, back } => Term::Queue {
            front: front.iter().map(&mut step).collect(),
            rest: rest.as_deref().map(&mut step).map(Box::new),
            back: back.iter().map(step).collect(),
        },
    }
}

/// The comparisons of a chain, one by one.
pub fn links<'a>(
    first: &'a Term,
    rest: &'a [(Relation, Term)],
) -> impl Iterator<Item = (&'a Term, Relation, &'a Term)> {
    let lefts = std::iter::once(first).chain(rest.iter().map(|(_, term)| term));
    lefts.zip(rest).map(|(left, (relation, right))| (left, *relation, right))
}
