//! The operators of the theories `Reals` and `Ints`, with their constants folded.

use fo_core::{Operation, Rational};
use fo_parser::MAX_DIGITS;

use super::graph::{Id, Op, Type};
use super::script::Script;
use super::sexp::{Result, Sexp, Shape};

impl<'a> Script<'a> {
    pub(super) fn number(&mut self, number: Rational, sexp: &Sexp) -> Result<Id> {
        if fits(&number) { Ok(self.graph.add(Op::Number(number), [])) } else { too_long(sexp) }
    }

    pub(super) fn sum(&mut self, subtract: bool, mut ids: Vec<Id>, head: &Sexp) -> Result<Id> {
        let kept = if subtract { usize::from(ids.len() > 1) } else { ids.len() };
        for id in &mut ids[kept..] {
            *id = match self.graph.number(*id) {
                Some(number) => self.graph.add(Op::Number(-number), []),
                None => self.graph.add(Op::Negate, [*id]),
            };
        }
        let add = |total: Rational, id: &Id| Some(&total + self.graph.number(*id)?).filter(fits);
        match (ids.iter().try_fold(Rational::ZERO, add), &ids[..]) {
            (Some(total), _) => self.number(total, head),
            (None, [only]) => Ok(*only),
            (None, _) => Ok(self.graph.add(Op::Sum, ids)),
        }
    }

    pub(super) fn product(&mut self, divide: bool, ids: &[Id], operands: &[Sexp]) -> Result<Id> {
        let mut coefficient = Rational::ONE;
        let mut unknowns = Vec::new();
        for (position, (id, operand)) in ids.iter().zip(operands).enumerate() {
            match (self.graph.number(*id), divide && position > 0) {
                (Some(number), false) => coefficient = &coefficient * number,
                (Some(number), true) if !number.is_zero() => coefficient = &coefficient / number,
                (Some(_), true) => {
                    return operand.fail("SMT-LIB leaves division by zero unspecified, so it cannot be imported");
                }
                (None, false) => unknowns.push(*id),
                (None, true) => return non_linear(operand),
            }
            if !self.in_function && !self.graph.can_multiply(&unknowns) {
                return non_linear(operand);
            }
            if !fits(&coefficient) {
                return too_long(operand);
            }
        }
        if coefficient != Rational::ONE || unknowns.is_empty() {
            unknowns.insert(0, self.graph.add(Op::Number(coefficient), []));
        }
        Ok(if let [only] = unknowns[..] { only } else { self.graph.add(Op::Product("*"), unknowns) })
    }

    /// `div` or `mod`. SMT-LIB gives them a value at zero and `.fo` does not, so the divisors are constants.
    pub(super) fn division(&mut self, operator: &'static str, ids: &[Id], operands: &[Sexp]) -> Result<Id> {
        for (id, operand) in ids.iter().zip(operands).skip(1) {
            if self.graph.number(*id).is_none_or(Rational::is_zero) {
                return operand
                    .fail("SMT-LIB leaves division by zero unspecified, so a divisor must be a constant other than 0");
            }
        }
        let Some(dividend) = self.graph.number(ids[0]) else { return Ok(self.graph.add(Op::Product(operator), ids)) };
        let operation = if operator == " div " { Operation::Div } else { Operation::Mod };
        let mut divisors = ids[1..].iter().filter_map(|id| self.graph.number(*id));
        let value = divisors.try_fold(dividend.clone(), |value, divisor| operation.apply(&[&value, divisor]));
        Ok(self.graph.add(Op::Number(value.expect("the operands are whole, and no divisor is 0")), []))
    }

    /// `((_ divisible 3) n)`, which is the one indexed operator of the integers.
    pub(super) fn divisible(&mut self, head: &Sexp<'a>, operands: &[Sexp<'a>]) -> Result<Id> {
        let ([mark, name, divisor], [dividend]) = (head.list()?, operands) else { return indexed(head) };
        if !matches!((&mark.shape, &name.shape), (Shape::Symbol("_"), Shape::Symbol("divisible"))) {
            return indexed(head);
        }
        let ids = [self.sorted(dividend, Type::Int)?, self.sorted(divisor, Type::Int)?];
        let remainder = self.division(" mod ", &ids, &head.list()?[1..])?;
        let zero = self.graph.add(Op::Number(Rational::ZERO), []);
        Ok(self.graph.add(Op::Compare(" = "), [remainder, zero]))
    }
}

fn indexed<T>(head: &Sexp) -> Result<T> {
    head.fail("this indexed operator cannot be imported: only `divisible` can")
}

pub(super) fn non_linear<T>(sexp: &Sexp) -> Result<T> {
    sexp.fail("this makes the term non-linear over the reals, which cannot be imported")
}

/// A digit takes a little over 3.3 bits.
fn fits(number: &Rational) -> bool {
    number.bits() <= MAX_DIGITS as u64 * 33 / 10
}

pub(super) fn too_long<T>(sexp: &Sexp) -> Result<T> {
    sexp.fail(format!("this number passes the limit of {MAX_DIGITS} digits"))
}
