//! `abs`, `min`, `max` and `if` as `ite`, so that they need no quantifier.

use fo_core::{Direction, Factor, Formula, Shorthand, Term, Value};

use super::writer::{Binding, Result, Writer};

impl<'a> Writer<'a> {
    /// The atom that `formula` came from, if each of its values is a number that `ite` can give.
    pub(super) fn shorthand(&self, formula: &'a Formula) -> Option<Shorthand<'a>> {
        let shorthand = formula.as_shorthand()?;
        let is_direct = |value: &Value| match value {
            Value::If(_, yes, no) => self.is_sure_number(yes, &shorthand) && self.is_sure_number(no, &shorthand),
            other => matches!(other, Value::Abs(_) | Value::Extreme(..)),
        };
        let direct = shorthand.values().all(|(_, value)| is_direct(value));
        direct.then_some(shorthand)
    }

    /// A branch has no guards of its own, since they would hold only where it is taken.
    fn is_sure_number(&self, term: &Term, shorthand: &Shorthand) -> bool {
        let all = |terms: &[&Term]| terms.iter().all(|term| self.is_sure_number(term, shorthand));
        match term {
            Term::Var(name) => match shorthand.values().find(|(own, _)| *own == name).map(|(_, value)| value) {
                Some(Value::Abs(operand)) => all(&[operand]),
                Some(Value::Extreme(_, operands)) => all(operands),
                Some(value) => matches!(value, Value::If(..)),
                None => !matches!(
                    self.binding(name),
                    Binding::Variable { real: false, .. } | Binding::Variable { partial: true, .. }
                ),
            },
            Term::Product(_, factors) => {
                let is_total = |it: &Factor| {
                    matches!(it, Factor::Times(_)) || matches!(it.term(), Term::Number(n) if !n.is_zero())
                };
                factors.iter().all(is_total) && all(&term.children())
            }
            Term::Number(_) | Term::Sum(_) | Term::Negate(_) => all(&term.children()),
            Term::Apply(..) | Term::Queue { .. } => false,
        }
    }

    /// A formula inside an atom, which has values of its own.
    pub(super) fn inner_formula(&mut self, formula: &'a Formula) -> Result<String> {
        let outer = std::mem::take(&mut self.values);
        let text = self.formula(formula);
        self.values = outer;
        text
    }

    pub(super) fn value(&mut self, value: Value<'a>, guards: &mut Vec<String>) -> Result<String> {
        Ok(match value {
            Value::Abs(operand) => format!("(let ((a! {})) (ite (< a! 0.0) (- a!) a!))", self.real(operand, guards)?),
            Value::Extreme(direction, operands) => {
                let order = if direction == Direction::Minimize { "<" } else { ">" };
                let operands = operands.iter().map(|operand| self.real(operand, guards)).collect::<Result<Vec<_>>>()?;
                let better = |a, b| format!("(let ((a! {a}) (b! {b})) (ite ({order} a! b!) a! b!))");
                operands.into_iter().reduce(better).unwrap_or_default()
            }
            Value::If(condition, yes, no) => {
                format!(
                    "(ite {} {} {})",
                    self.inner_formula(condition)?,
                    self.real(yes, guards)?,
                    self.real(no, guards)?
                )
            }
            _ => unreachable!("`shorthand` accepts no other value"),
        })
    }
}
