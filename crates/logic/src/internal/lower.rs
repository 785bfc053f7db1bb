//! From the core to the released types. They have no sugar, so it is spelt out on the way.

use std::convert::Infallible;
use std::sync::Arc;

use fo_core as core;

use super::{Lower, lower};
use crate::{Argument, Call, Clause, Definition, Factor, Formula, Objective, Query, Term, Test};

fn without_limit() -> Result<(), Infallible> {
    Ok(())
}

impl Lower<core::Formula> for Formula {
    fn lower(formula: &core::Formula) -> Formula {
        if !formula.has_sugar() {
            return plain(formula);
        }
        let Ok(desugared) = formula.desugared(without_limit);
        plain(&desugared)
    }
}

/// A formula without sugar.
fn plain(formula: &core::Formula) -> Formula {
    let all = |parts: &[core::Formula]| parts.iter().map(plain).collect();
    let argument = |argument: &core::Argument| match argument {
        core::Argument::Term(term) => Argument::Term(lower(term)),
        core::Argument::Formula(formula) => Argument::Formula(plain(formula)),
    };
    match formula {
        core::Formula::Bool(value) => Formula::Bool(*value),
        core::Formula::Prop(name) => Formula::Prop(name.clone()),
        core::Formula::Compare(first, links) => {
            Formula::Compare(lower(first), links.iter().map(|(relation, term)| (*relation, lower(term))).collect())
        }
        core::Formula::Test(core::Test::Int, term) => Formula::is_int(lower(term)),
        core::Formula::Test(test, term) => Formula::Test(lower(test), lower(term)),
        core::Formula::Call(core::Call { name, index, arguments }) => {
            let arguments = arguments.iter().map(argument).collect();
            Formula::Call(Call { name: name.clone(), index: index.clone(), arguments })
        }
        core::Formula::Not(inner) => !plain(inner),
        core::Formula::And(parts) => Formula::And(all(parts)),
        core::Formula::Or(parts) => Formula::Or(all(parts)),
        core::Formula::Implies(premise, conclusion) => plain(premise).implies(plain(conclusion)),
        core::Formula::Iff(left, right) => plain(left).iff(plain(right)),
        core::Formula::Quantified(quantifier, binders, body) => {
            Formula::Quantified(*quantifier, binders.clone(), Box::new(plain(body)))
        }
        core::Formula::Let(name, value, body) => {
            Formula::Let(name.clone(), Box::new(argument(value)), Box::new(plain(body)))
        }
        core::Formula::Sugar(_) => unreachable!("it was desugared"),
    }
}

/// The term must have no sugar, since that has a meaning only within a formula.
impl Lower<core::Term> for Term {
    fn lower(term: &core::Term) -> Term {
        match term {
            core::Term::Var(name) => Term::Var(name.clone()),
            core::Term::Number(number) => Term::Number(number.clone()),
            core::Term::Apply(name, children) => Term::Apply(name.clone(), lower(children)),
            core::Term::Operation(operation, operands) => Term::operation(*operation, lower(operands)),
            core::Term::Sum(operands) => Term::Sum(lower(operands)),
            core::Term::Negate(operand) => Term::Negate(Box::new(lower(&**operand))),
            core::Term::Product(first, factors) => {
                let factor = |factor: &core::Factor| match factor {
                    core::Factor::Times(term) => Factor::Times(lower(term)),
                    core::Factor::Over(term) => Factor::Over(lower(term)),
                };
                Term::Product(Box::new(lower(&**first)), factors.iter().map(factor).collect())
            }
            core::Term::Queue { front, rest, back } => Term::Queue {
                front: lower(front),
                rest: rest.as_deref().map(|it| Box::new(lower(it))),
                back: lower(back),
            },
            core::Term::Sugar(_) => unreachable!("it was desugared"),
        }
    }
}

/// `int` is a test for some of the numbers.
impl Lower<core::Test> for Test {
    fn lower(test: &core::Test) -> Test {
        match test {
            core::Test::Num | core::Test::Int => Test::Num,
            core::Test::Arbre => Test::Arbre,
            core::Test::Queue => Test::Queue,
            core::Test::Finite => Test::Finite,
        }
    }
}

impl Lower<core::Definition> for Definition {
    fn lower(definition: &core::Definition) -> Definition {
        let Ok(definition) = definition.desugared(without_limit);
        let clause = |core::Clause { index, parameters, body }| Clause { index, parameters, body: plain(&body) };
        let literal = definition.literal.into_iter().map(|(index, own)| (index, clause(own))).collect();
        Definition { literal, general: definition.general.map(clause) }
    }
}

impl Lower<core::Query> for Query {
    fn lower(query: &core::Query) -> Query {
        let Ok(query) = query.desugared(without_limit);
        let definitions = query.definitions.iter().map(|(name, it)| (name.clone(), Arc::new(lower(&**it)))).collect();
        let mut released = Query { formula: plain(&query.formula), definitions, queues: query.queues };
        if let Some(core::Objective { direction, term, given }) = &query.objective {
            released =
                released.with_objective(Objective { direction: *direction, term: lower(term), given: plain(given) });
        }
        if query.premises > 0 {
            released = released.with_premises(query.premises);
        }
        if !query.declared.is_empty() {
            let parameters = query.declared.iter().map(|declaration| declaration.variable.clone()).collect();
            let guards = query.declared.iter().flat_map(|declaration| &declaration.guards).map(plain).collect();
            released = released.with_declared(Clause { index: None, parameters, body: Formula::all(guards) });
        }
        released.with_taken(&query.taken)
    }
}
