//! Whole numbers: which variables can be declared `Int`, and the terms over them.

use fo_core::{Factor, Formula, Name, Operation, Rational, Term};

use super::writer::{Binding, ExportError, Result, Writer, apply, symbol};

/// The variables that `formula` tests with `int` wherever it has the truth value `holds`.
pub(super) fn tested(formula: &Formula, holds: bool) -> Vec<&Name> {
    match (formula, holds) {
        (Formula::And(parts), true) => parts.iter().flat_map(|part| tested(part, true)).collect(),
        (Formula::Not(inner), _) => tested(inner, !holds),
        (Formula::Implies(premise, _), false) => tested(premise, true),
        (_, true) if let Some(Term::Var(name)) = formula.as_int_test() => vec![name],
        _ => Vec::new(),
    }
}

fn numeral(value: &Rational) -> String {
    if value.is_negative() { format!("(- {})", value.abs()) } else { value.to_string() }
}

impl Writer<'_> {
    /// Whether `term` is whole by its shape, wherever it is defined.
    pub(super) fn is_whole(&self, term: &Term) -> bool {
        match term {
            _ if let Some(value) = self.constant(term) => value.is_integer(),
            Term::Var(name) => !self.values.contains_key(name) && matches!(self.binding(name), Binding::Int),
            Term::Product(_, factors) if factors.iter().any(|it| matches!(it, Factor::Over(_))) => false,
            Term::Sum(_) | Term::Negate(_) | Term::Product(..) => {
                term.children().into_iter().all(|it| self.is_whole(it))
            }
            _ => term.as_operation().is_some(),
        }
    }

    /// `term` as an `Int`, with the conditions under which it is a whole number added to `guards`.
    pub(super) fn int(&mut self, term: &Term, guards: &mut Vec<String>) -> Result<String> {
        self.logic.ints = true;
        if !self.is_whole(term) {
            let real = self.real(term, guards)?;
            guards.push(format!("(is_int {real})"));
            return Ok(format!("(to_int {real})"));
        } else if let Some(value) = self.constant(term) {
            return Ok(numeral(&value));
        } else if let Some((Operation::Floor, [operand])) = term.as_operation() {
            return Ok(format!("(to_int {})", self.real(operand, guards)?));
        }
        let parts = term.children();
        let operands = parts.iter().map(|part| self.int(part, guards)).collect::<Result<Vec<_>>>()?;
        Ok(match (term, term.as_operation()) {
            (Term::Var(name), _) => symbol(name),
            (Term::Sum(_), _) => apply("+", &operands, "0"),
            (Term::Negate(_), _) => format!("(- {})", operands[0]),
            (Term::Product(..), _) => {
                self.logic.products |= parts.iter().filter(|part| self.constant(part).is_none()).count() > 1;
                apply("*", &operands, "1")
            }
            (_, Some((operation, [_, divisor]))) => {
                if self.constant(divisor).is_none_or(|value| value.is_zero()) {
                    self.logic.products = true;
                    guards.push(format!("(distinct {} 0)", operands[1]));
                }
                apply(if operation == Operation::Div { "div" } else { "mod" }, &operands, "0")
            }
            _ => return Err(ExportError::Product(term.to_string())),
        })
    }
}
