//! Exact evaluation of formulas without quantifiers on finite values. It shares no code with the solver.

use std::collections::HashMap;

use fo_logic::{Factor, Formula, Name, Rational, Relation, Term, Test};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(Rational),
    Tree(Name, Vec<Value>),
    Queue(Vec<Value>),
    Bool(bool),
}

pub type Values = HashMap<Name, Value>;

/// The values that an example gives, if it writes each of them out.
pub fn values_of(example: &Formula) -> Option<Values> {
    let value = |part: &Formula| match part {
        Formula::Prop(name) => Some((name.clone(), Value::Bool(true))),
        Formula::Not(inner) => inner.free_variables().pop().map(|prop| (prop.name, Value::Bool(false))),
        Formula::Compare(Term::Var(name), links) => Some((name.clone(), term(&links[0].1, &Values::new())?)),
        _ => None,
    };
    match example {
        Formula::And(parts) => parts.iter().map(value).collect(),
        only => [only].into_iter().map(value).collect(),
    }
}

fn number(operand: &Term, values: &Values) -> Option<Rational> {
    if let Value::Number(number) = term(operand, values)? { Some(number) } else { None }
}

/// `None` where it is undefined.
pub fn term(whole: &Term, values: &Values) -> Option<Value> {
    let all = |terms: &[Term]| terms.iter().map(|part| term(part, values)).collect::<Option<Vec<Value>>>();
    Some(match whole {
        Term::Var(name) => values.get(name)?.clone(),
        Term::Number(number) => Value::Number(number.clone()),
        Term::Apply(name, children) => Value::Tree(name.clone(), all(children)?),
        Term::Negate(operand) => match term(operand, values)? {
            Value::Number(number) => Value::Number(-&number),
            other => Value::Tree("-".into(), vec![other]),
        },
        Term::Sum(operands) => all(operands)?.into_iter().reduce(|left, right| match (left, right) {
            (Value::Number(left), Value::Number(right)) => Value::Number(&left + &right),
            (left, right) => Value::Tree("+".into(), vec![left, right]),
        })?,
        Term::Product(first, factors) => {
            Value::Number(factors.iter().try_fold(number(first, values)?, |left, factor| {
                let right = number(factor.term(), values)?;
                if matches!(factor, Factor::Times(_)) {
                    Some(&left * &right)
                } else {
                    (!right.is_zero()).then(|| &left / &right)
                }
            })?)
        }
        Term::Queue { front, rest, back } => {
            let Value::Queue(middle) =
                rest.as_ref().map_or(Some(Value::Queue(Vec::new())), |rest| term(rest, values))?
            else {
                return None;
            };
            Value::Queue([all(front)?, middle, all(back)?].concat())
        }
    })
}

fn related(left: &Term, relation: Relation, right: &Term, values: &Values) -> bool {
    let order = number(left, values).zip(number(right, values)).map(|(left, right)| left.cmp(&right));
    match relation {
        Relation::Eq => term(left, values).is_some_and(|left| Some(left) == term(right, values)),
        Relation::Ne => !related(left, Relation::Eq, right, values),
        Relation::Lt => order.is_some_and(|order| order.is_lt()),
        Relation::Le => order.is_some_and(|order| order.is_le()),
        Relation::Gt => order.is_some_and(|order| order.is_gt()),
        Relation::Ge => order.is_some_and(|order| order.is_ge()),
    }
}

pub fn holds(formula: &Formula, values: &Values) -> bool {
    match formula {
        Formula::Bool(value) => *value,
        Formula::Prop(name) => values[name] == Value::Bool(true),
        Formula::Compare(first, links) => std::iter::once(first)
            .chain(links.iter().map(|link| &link.1))
            .zip(links)
            .all(|(left, link)| related(left, link.0, &link.1, values)),
        Formula::Test(test, operand) => matches!(
            (test, term(operand, values)),
            (Test::Num, Some(Value::Number(_)))
                | (Test::Arbre, Some(Value::Tree(..)))
                | (Test::Queue, Some(Value::Queue(_)))
                | (Test::Finite, Some(_))
        ),
        Formula::Not(inner) => !holds(inner, values),
        Formula::And(parts) => parts.iter().all(|part| holds(part, values)),
        Formula::Or(parts) => parts.iter().any(|part| holds(part, values)),
        Formula::Implies(premise, conclusion) => !holds(premise, values) || holds(conclusion, values),
        Formula::Iff(left, right) => holds(left, values) == holds(right, values),
        other => panic!("cannot evaluate {other}"),
    }
}
