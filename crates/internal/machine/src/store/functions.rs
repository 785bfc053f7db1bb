//! Functions, each computed as soon as its operands allow.

use fo_core::{Operation, Rational};

use super::{Cell, Halt, Id, Outcome, Store, Task};
use crate::program::Function;
use fo_arithmetic::Linear;
use fo_arithmetic::check_size;
use fo_basis::flat::Sorts;
use fo_basis::symbol::Symbol;

/// `dividend div divisor`, whose remainder is never negative.
fn whole_quotient(dividend: &Rational, divisor: &Rational) -> Outcome<Rational> {
    if !dividend.is_integer() || !divisor.is_integer() || divisor.is_zero() {
        return Err(Halt::Clash);
    }
    let quotient = (dividend / &divisor.abs()).floor();
    Ok(if divisor.is_negative() { -&quotient } else { quotient })
}

/// The value of a function on numbers, if it is linear.
fn compute(function: Function, operands: &[Linear]) -> Outcome<Option<Linear>> {
    let (first, second) = (operands[0].as_constant(), operands.get(1).and_then(Linear::as_constant));
    let value = match (function, first, second) {
        (Function::Open(Symbol::PLUS), ..) => operands[0].plus(&Rational::ONE, &operands[1]),
        (Function::Open(_), ..) => operands[0].negated(),
        (Function::Times, Some(factor), _) => operands[1].scaled(factor),
        (Function::Times, _, Some(factor)) => operands[0].scaled(factor),
        (Function::Over, _, Some(divisor)) if divisor.is_zero() => return Err(Halt::Clash),
        (Function::Over, _, Some(divisor)) => operands[0].scaled(&divisor.recip()),
        (Function::Whole(Operation::Floor), Some(number), _) => Linear::constant(number.floor()),
        (Function::Whole(Operation::Div), Some(dividend), Some(divisor)) => {
            Linear::constant(whole_quotient(dividend, divisor)?)
        }
        (Function::Whole(Operation::Mod), Some(dividend), Some(divisor)) => {
            Linear::constant(dividend - &(divisor * &whole_quotient(dividend, divisor)?))
        }
        _ => return Ok(None),
    };
    check_size(&value)?;
    Ok(Some(value))
}

impl Store {
    /// A cell for the value of a function.
    pub(super) fn apply(&mut self, function: Function, operands: &[Id]) -> Outcome<Id> {
        if let Some(value) = self.evaluate(function, operands)? {
            return Ok(value);
        }
        let is_open = matches!(function, Function::Open(_));
        let result = self.unknown(if is_open { self.universe.without(Sorts::QUEUE) } else { Sorts::NUM });
        self.defer(result, function, operands);
        Ok(result)
    }

    /// Looks again at `result = function(operands)`.
    pub fn reapply(&mut self, result: Id, function: Function, operands: &[Id]) -> Outcome {
        let result = self.resolve(result);
        match (function, self.cell(result)) {
            (Function::Open(symbol), &Cell::Tree(root, children)) if root == symbol => {
                let pairs = self.parts(children).iter().copied().zip(operands.iter().copied());
                return self.unify_all(pairs.collect());
            }
            (_, Cell::Tree(..)) => return Err(Halt::Clash),
            _ if self.sorts(result) == Sorts::NUM => {
                operands.iter().try_for_each(|operand| self.restrict(*operand, Sorts::NUM))?;
            }
            _ => {}
        }
        match self.evaluate(function, operands)? {
            Some(value) => self.unify(result, value)?,
            None => self.defer(result, function, operands),
        }
        Ok(())
    }

    fn evaluate(&mut self, function: Function, operands: &[Id]) -> Outcome<Option<Id>> {
        if let Function::Open(symbol) = function {
            let mut all_numbers = true;
            for operand in operands {
                let operand = self.resolve(*operand);
                if !self.sorts(operand).has(Sorts::NUM) {
                    let children = self.span(operands);
                    return Ok(Some(self.add(Cell::Tree(symbol, children))));
                }
                all_numbers &= self.sorts(operand) == Sorts::NUM;
            }
            if !all_numbers {
                return Ok(None);
            }
        }
        let values: smallvec::SmallVec<[Linear; 2]> =
            operands.iter().map(|operand| self.linear(*operand)).collect::<Result<_, _>>()?;
        Ok(compute(function, &values)?.map(|value| self.number(value)))
    }

    fn defer(&mut self, result: Id, function: Function, operands: &[Id]) {
        let unknowns = self.unknowns_in([operands, &[result]].concat(), usize::MAX);
        self.wait(Task::Apply { result, function, operands: operands.into() }, unknowns);
    }

    pub fn require_int(&mut self, id: Id) -> Outcome {
        let value = self.linear(id)?;
        match value.as_constant() {
            Some(number) if !number.is_integer() => return Err(Halt::Clash),
            Some(_) => {}
            None => self.wait(Task::IsInt(id), value.vars()),
        }
        Ok(())
    }
}
