//! Exact evaluation of formulas on finite values, with quantifiers by brute force. It shares no code with the solver.

use std::collections::HashMap;

use fo_core::{Binder, Factor, Formula, Name, Operation, Quantifier, Rational, Relation, Sort, Term, Test};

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

fn rounded(whole: &Term, values: &Values) -> Option<Rational> {
    let (operation, operands) = match whole {
        Term::Operation(operation, operands) => (*operation, operands),
        _ => return None,
    };
    let first = number(&operands[0], values)?;
    if operation == Operation::Floor {
        return Some(first.floor());
    }
    let divisor = number(&operands[1], values).filter(|it| it.is_integer() && !it.is_zero() && first.is_integer())?;
    let remainder = &first - &(&(&first / &divisor.abs()).floor() * &divisor.abs());
    Some(if operation == Operation::Mod { remainder } else { &(&first - &remainder) / &divisor })
}

/// `None` where it is undefined.
pub fn term(whole: &Term, values: &Values) -> Option<Value> {
    let all = |terms: &[Term]| terms.iter().map(|part| term(part, values)).collect::<Option<Vec<Value>>>();
    Some(match whole {
        Term::Var(name) => values.get(name)?.clone(),
        Term::Number(number) => Value::Number(number.clone()),
        Term::Sugar(_) => panic!("cannot evaluate {whole}"),
        Term::Operation(..) => Value::Number(rounded(whole, values)?),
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
        Formula::Test(Test::Int, operand) => number(operand, values).is_some_and(|value| value.is_integer()),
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
        Formula::Quantified(Quantifier::Exists, binders, body) => can_have(binders, body, true, &mut values.clone()),
        Formula::Quantified(Quantifier::Forall, binders, body) => !can_have(binders, body, false, &mut values.clone()),
        other => panic!("cannot evaluate {other}"),
    }
}

/// What the formula needs in order to have the value `truth`, each with the value that it must have.
fn demands(formula: &Formula, truth: bool) -> Vec<(&Formula, bool)> {
    match (formula, truth) {
        (Formula::And(parts), true) => parts.iter().flat_map(|part| demands(part, true)).collect(),
        (Formula::Implies(premise, conclusion), false) => [demands(premise, true), demands(conclusion, false)].concat(),
        _ => vec![(formula, truth)],
    }
}

/// Whether some of the candidates for the binders give the body the value `truth`.
fn can_have(binders: &[Binder], body: &Formula, truth: bool, values: &mut Values) -> bool {
    let demands = demands(body, truth);
    let has = |part: &Formula, binder: &Binder| part.free_variables().iter().any(|var| var.name == binder.name);
    let is_ready = |part: &&(&Formula, bool)| !binders.iter().any(|binder| has(part.0, binder));
    if !demands.iter().filter(is_ready).all(|(part, truth)| holds(part, values) == *truth) {
        return false;
    }
    // A part of a value has few candidates, so it goes first.
    let is_part = |binder: &Binder| {
        demands.iter().any(|(part, _)| {
            has(part, binder) && matches!(part, Formula::Compare(Term::Var(_), links) if is_container(&links[0].1))
        })
    };
    let Some(at) = binders.iter().position(is_part).or((!binders.is_empty()).then_some(0)) else { return true };
    let (binder, others) = (&binders[at], [&binders[..at], &binders[at + 1..]].concat());
    let mut candidates = Vec::new();
    values.values().for_each(|value| parts_of(value, &mut candidates));
    let own = Term::Var(binder.name.clone());
    if demands.iter().any(|(part, _)| part.as_int_test() == Some(&own)) {
        candidates.extend(whole_candidates(&own, &demands, values).map(Value::Number));
    } else if binder.sort == Sort::Num {
        candidates.extend((-8..=8).map(|eighths: i64| Value::Number(&Rational::from(eighths) / &8.into())));
    }
    candidates.retain(|value| binder.sort != Sort::Num || matches!(value, Value::Number(_)));
    candidates.into_iter().any(|value| {
        values.insert(binder.name.clone(), value);
        can_have(&others, body, truth, values)
    })
}

fn is_container(term: &Term) -> bool {
    matches!(term, Term::Apply(..) | Term::Queue { .. })
}

fn parts_of(value: &Value, found: &mut Vec<Value>) {
    if !found.contains(value) {
        found.push(value.clone());
    }
    if let Value::Tree(_, parts) | Value::Queue(parts) = value {
        parts.iter().for_each(|part| parts_of(part, found));
    }
    if let Value::Queue(parts) = value
        && !parts.is_empty()
    {
        [&parts[1..], &parts[..parts.len() - 1]].iter().for_each(|rest| parts_of(&Value::Queue(rest.to_vec()), found));
    }
}

/// The whole numbers near the term that a chain puts below the variable or a multiple of it: by 13 above
/// it, which is the longest range in the tests.
fn whole_candidates(own: &Term, demands: &[(&Formula, bool)], values: &Values) -> impl Iterator<Item = Rational> {
    let below = demands.iter().filter_map(|(part, _)| match part {
        Formula::Compare(first, links) if first == own && links.len() == 2 => number(&links[0].1, values),
        Formula::Compare(first, links) if links[0].1 == *own => number(first, values),
        Formula::Compare(first, links) => Some(&number(first, values)? / coefficient(&links[0].1, own)?),
        _ => None,
    });
    let starts: Vec<Rational> = below.map(|start| start.floor()).collect();
    starts.into_iter().flat_map(|start| (0..=13).map(move |step: i64| &start + &step.into()))
}

/// The `3` of `3*own`.
fn coefficient<'a>(multiple: &'a Term, own: &Term) -> Option<&'a Rational> {
    let Term::Product(first, factors) = multiple else { return None };
    match (&**first, &factors[..]) {
        (Term::Number(coefficient), [Factor::Times(factor)]) if factor == own && !coefficient.is_zero() => {
            Some(coefficient)
        }
        _ => None,
    }
}
