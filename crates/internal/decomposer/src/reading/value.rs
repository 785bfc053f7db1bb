//! Terms whose variables are resolved and whose products are by constants.

use std::collections::{HashMap, HashSet};

use fo_core::{Factor, Name, Rational, Term};

use crate::budget;
use crate::outside::Outside;
use crate::syntax::Variable;

/// The variable that each name stands for.
pub type Scope = HashMap<Name, Variable>;

/// The variables that are known to be numbers.
pub type Numbers = HashSet<Variable>;

#[derive(Clone, Debug)]
pub enum Value {
    Variable(Variable),
    Number(Rational),
    Tree(Name, Vec<Value>),
    /// Grouped to the left. Like an opposite, it is a tree unless all its operands are numbers.
    Sum(Vec<Value>),
    Opposite(Box<Value>),
    /// It is defined only on a number.
    Multiple(Rational, Box<Value>),
    /// A division by zero.
    Undefined,
}

impl Value {
    /// `term`, with all arithmetic on constants done.
    pub fn of(term: &Term, scope: &Scope, depth: usize) -> Result<Value, Outside> {
        budget::check_depth(depth)?;
        if let Term::Operation(..) = term {
            return Err(Outside::everywhere(term.clone(), "about whole numbers", None));
        }
        if let Term::Queue { .. } = term {
            return Err(Outside::everywhere(term.clone(), "a queue", Some(28)));
        }
        let children = term.children().into_iter().map(|child| Value::of(child, scope, depth + 1));
        let mut children = children.collect::<Result<Vec<Value>, Outside>>()?;
        let constants: Option<Vec<&Rational>> = children.iter().map(Value::as_number).collect();
        Ok(match (term, constants) {
            _ if children.iter().any(Value::is_undefined) => Value::Undefined,
            (Term::Var(name), _) => Value::Variable(scope[name].clone()),
            (Term::Number(number), _) => Value::Number(number.clone()),
            (Term::Apply(name, _), _) => Value::Tree(name.clone(), children),
            (Term::Negate(_), Some(constants)) => Value::Number(-constants[0]),
            (Term::Negate(_), None) => Value::Opposite(Box::new(children.remove(0))),
            (Term::Product(_, factors), _) => {
                product(children, factors).ok_or_else(|| Outside::everywhere(term.clone(), "not linear", Some(28)))?
            }
            (_, Some(constants)) => Value::Number(constants.into_iter().fold(Rational::ZERO, |sum, it| &sum + it)),
            (_, None) => Value::Sum(children),
        })
    }

    pub fn is_undefined(&self) -> bool {
        matches!(self, Value::Undefined)
    }

    fn as_number(&self) -> Option<&Rational> {
        if let Value::Number(number) = self { Some(number) } else { None }
    }

    /// Whether it is a number wherever it is defined.
    pub fn is_number(&self, numbers: &Numbers) -> bool {
        match self {
            Value::Variable(variable) => numbers.contains(variable),
            Value::Number(_) | Value::Multiple(..) => true,
            Value::Tree(..) | Value::Undefined => false,
            Value::Sum(operands) => operands.iter().all(|operand| operand.is_number(numbers)),
            Value::Opposite(operand) => operand.is_number(numbers),
        }
    }

    /// Adds the variables that must be numbers for it to be defined, and with `is_number`, for it to be a number.
    pub fn demand(&self, is_number: bool, numbers: &mut Numbers) {
        fo_budget::count(1);
        match self {
            Value::Variable(variable) if is_number => drop(numbers.insert(variable.clone())),
            Value::Variable(_) | Value::Number(_) | Value::Undefined => {}
            Value::Tree(_, children) => children.iter().for_each(|child| child.demand(false, numbers)),
            Value::Sum(operands) => operands.iter().for_each(|operand| operand.demand(is_number, numbers)),
            Value::Opposite(operand) => operand.demand(is_number, numbers),
            Value::Multiple(_, operand) => operand.demand(true, numbers),
        }
    }
}

/// The product of `operands`, unless two are unknown or a divisor is.
fn product(operands: Vec<Value>, factors: &[Factor]) -> Option<Value> {
    let divides = std::iter::once(false).chain(factors.iter().map(|factor| matches!(factor, Factor::Over(_))));
    let (mut coefficient, mut unknown) = (Rational::ONE, None);
    for (operand, divides) in operands.into_iter().zip(divides) {
        match (operand, divides) {
            (Value::Number(number), false) => coefficient = &coefficient * &number,
            (Value::Number(number), true) if number.is_zero() => return Some(Value::Undefined),
            (Value::Number(number), true) => coefficient = &coefficient / &number,
            (operand, false) if unknown.is_none() => unknown = Some(operand),
            _ => return None,
        }
    }
    Some(match unknown {
        Some(operand) => Value::Multiple(coefficient, Box::new(operand)),
        None => Value::Number(coefficient),
    })
}
