//! From the released types to the core.

use std::sync::Arc;

use fo_core::{self as core, Declaration, TermSugar};
use rustc_hash::FxHashMap;

use super::Lift;
use crate::reserved::is_entry;
use crate::{Argument, Call, Clause, Definition, Factor, Formula, Name, Query, Relation, Term, Test, Value};

/// `formula` with sugar where it has the shape of some, for printing and rewriting. [`Lift::lift`] finds none.
pub fn written(formula: &Formula) -> core::Formula {
    Lifter::new(Shapes::Found).formula(formula)
}

pub fn written_query(query: &Query) -> core::Query {
    Lifter::new(Shapes::Found).query(query)
}

/// The model that an example or a counterexample of the solver's stands for.
pub fn model(values: &Formula) -> core::Model {
    core::Model::new(values.lift())
}

#[derive(Clone, Copy, PartialEq)]
enum Shapes {
    Found,
    Kept,
}

struct Lifter<'a> {
    shapes: Shapes,
    /// What the auxiliary variables of the current atom stand for.
    values: FxHashMap<&'a Name, Value<'a>>,
}

impl<'a> Lifter<'a> {
    fn new(shapes: Shapes) -> Lifter<'a> {
        Lifter { shapes, values: FxHashMap::default() }
    }

    fn query(&self, query: &Query) -> core::Query {
        let definitions = query.definitions.iter().filter(|(name, _)| !is_entry(name));
        let objective = query.objective().map(|objective| core::Objective {
            direction: objective.direction,
            term: objective.term.lift(),
            given: objective.given.lift(),
        });
        core::Query {
            formula: self.formula(&query.formula),
            premises: query.sequent().0.len(),
            objective,
            declared: query.declared().map_or(Vec::new(), |clause| self.declarations(clause)),
            definitions: definitions.map(|(name, it)| (name.clone(), Arc::new(self.definition(it)))).collect(),
            queues: query.queues,
            taken: query.taken().cloned().collect(),
        }
    }

    /// A guard counts wherever its variables are free, so the first declaration may as well hold them all.
    fn declarations(&self, clause: &Clause) -> Vec<Declaration> {
        let mut declared: Vec<Declaration> = clause.parameters.iter().cloned().map(Declaration::new).collect();
        if let Some(first) = declared.first_mut().filter(|_| clause.body != Formula::Bool(true)) {
            first.guards = self.formula(&clause.body).conjuncts().to_vec();
        }
        declared
    }

    fn definition(&self, definition: &Definition) -> core::Definition {
        let clause = |Clause { index, parameters, body }: &Clause| core::Clause {
            index: index.clone(),
            parameters: parameters.clone(),
            body: self.formula(body),
        };
        let literal = definition.literal.iter().map(|(index, own)| (*index, clause(own))).collect();
        core::Definition { literal, general: definition.general.as_ref().map(clause) }
    }

    fn formula(&self, formula: &Formula) -> core::Formula {
        let sugared = if self.shapes == Shapes::Found { Lifter::sugared(formula) } else { None };
        sugared.unwrap_or_else(|| Lifter::new(self.shapes).node(formula))
    }

    fn sugared(formula: &Formula) -> Option<core::Formula> {
        if let (Formula::Let(name, ..), Some(parts)) = (formula, formula.as_conditional()) {
            let [condition, yes, no] = parts.map(written);
            let has_name = |branch: &core::Formula| branch.free_variables().iter().any(|it| it.name == *name);
            return (!has_name(&yes) && !has_name(&no)).then(|| core::Formula::conditional(condition, yes, no));
        }
        if let Formula::Not(inner) = formula {
            let equation = inner.as_shorthand().and_then(|_| Lifter::sugared(inner))?;
            return Some(match &equation {
                core::Formula::Compare(left, links) if let [(Relation::Eq, right)] = &links[..] => {
                    core::Formula::compare(left.clone(), Relation::Ne, right.clone())
                }
                _ => !equation,
            });
        }
        let shorthand = formula.as_shorthand()?;
        let values = shorthand.values().map(|(name, value)| (name, value.clone())).collect();
        Some(Lifter { shapes: Shapes::Found, values }.node(shorthand.atom))
    }

    fn node(&self, formula: &Formula) -> core::Formula {
        let all = |parts: &[Formula]| parts.iter().map(|part| self.formula(part)).collect();
        match formula {
            Formula::Bool(value) => core::Formula::Bool(*value),
            Formula::Prop(name) => core::Formula::Prop(name.clone()),
            Formula::Compare(first, links) => {
                let links = links.iter().map(|(relation, term)| (*relation, self.term(term)));
                core::Formula::Compare(self.term(first), links.collect())
            }
            Formula::Test(test, term) => core::Formula::Test(test.lift(), self.term(term)),
            Formula::Call(_) if let Some(term) = formula.as_int_test() => core::Formula::is_int(self.term(term)),
            Formula::Call(call) => core::Formula::Call(self.call(call)),
            Formula::Not(inner) => !self.formula(inner),
            Formula::And(parts) => core::Formula::And(all(parts)),
            Formula::Or(parts) => core::Formula::Or(all(parts)),
            Formula::Implies(premise, conclusion) => self.formula(premise).implies(self.formula(conclusion)),
            Formula::Iff(left, right) => self.formula(left).iff(self.formula(right)),
            Formula::Quantified(quantifier, binders, body) => {
                core::Formula::Quantified(*quantifier, binders.clone(), Box::new(self.formula(body)))
            }
            Formula::Let(name, value, body) => {
                core::Formula::Let(name.clone(), Box::new(self.argument(value)), Box::new(self.formula(body)))
            }
        }
    }

    fn call(&self, call: &Call) -> core::Call {
        let arguments = call.arguments.iter().map(|argument| self.argument(argument)).collect();
        core::Call { name: call.name.clone(), index: call.index.clone(), arguments }
    }

    fn argument(&self, argument: &Argument) -> core::Argument {
        match argument {
            Argument::Term(term) => core::Argument::Term(self.term(term)),
            Argument::Formula(formula) => core::Argument::Formula(self.formula(formula)),
        }
    }

    fn term(&self, term: &Term) -> core::Term {
        let all = |terms: &[Term]| terms.iter().map(|term| self.term(term)).collect();
        match term {
            Term::Var(name) if let Some(value) = self.values.get(name) => core::Term::Sugar(self.value(value)),
            Term::Var(name) => core::Term::Var(name.clone()),
            Term::Number(number) => core::Term::Number(number.clone()),
            Term::Apply(..) if let Some((operation, operands)) = term.as_operation() => {
                core::Term::Operation(operation, all(operands))
            }
            Term::Apply(name, children) => core::Term::Apply(name.clone(), all(children)),
            Term::Sum(operands) => core::Term::Sum(all(operands)),
            Term::Negate(operand) => self.term(operand).negated(),
            Term::Product(first, factors) => {
                let factor = |factor: &Factor| match factor {
                    Factor::Times(term) => core::Factor::Times(self.term(term)),
                    Factor::Over(term) => core::Factor::Over(self.term(term)),
                };
                core::Term::Product(Box::new(self.term(first)), factors.iter().map(factor).collect())
            }
            Term::Queue { front, rest, back } => {
                let rest = rest.as_deref().map(|rest| Box::new(self.term(rest)));
                core::Term::Queue { front: all(front), rest, back: all(back) }
            }
        }
    }

    fn value(&self, value: &Value) -> TermSugar {
        let boxed = |term: &Term| Box::new(self.term(term));
        match value {
            Value::Wildcard => TermSugar::Wildcard,
            Value::Abs(operand) => TermSugar::Abs(boxed(operand)),
            Value::Extreme(direction, all) => {
                TermSugar::Extreme(*direction, all.iter().map(|it| self.term(it)).collect())
            }
            Value::If(condition, yes, no) => TermSugar::If(Box::new(self.formula(condition)), boxed(yes), boxed(no)),
        }
    }
}

impl Lift for Formula {
    type Internal = core::Formula;

    fn lift(&self) -> core::Formula {
        Lifter::new(Shapes::Kept).formula(self)
    }
}

impl Lift for Term {
    type Internal = core::Term;

    fn lift(&self) -> core::Term {
        Lifter::new(Shapes::Kept).term(self)
    }
}

impl Lift for Query {
    type Internal = core::Query;

    fn lift(&self) -> core::Query {
        Lifter::new(Shapes::Kept).query(self)
    }
}

/// A call is lifted to be inlined, so it keeps what the user wrote.
impl Lift for Call {
    type Internal = core::Call;

    fn lift(&self) -> core::Call {
        Lifter::new(Shapes::Found).call(self)
    }
}

/// Likewise.
impl Lift for Definition {
    type Internal = core::Definition;

    fn lift(&self) -> core::Definition {
        Lifter::new(Shapes::Found).definition(self)
    }
}

impl Lift for Test {
    type Internal = core::Test;

    fn lift(&self) -> core::Test {
        match self {
            Test::Num => core::Test::Num,
            Test::Arbre => core::Test::Arbre,
            Test::Queue => core::Test::Queue,
            Test::Finite => core::Test::Finite,
        }
    }
}
