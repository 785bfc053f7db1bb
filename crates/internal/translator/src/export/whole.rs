//! Whole numbers: which variables can be declared `Int`, and the terms over them.

use fo_core::{
    Argument, Domain, Factor, Formula, FormulaSugar, Name, Operation, Query, Rational, Term, TermSugar, Test,
};

use super::sugar::Numbers;
use super::writer::{Binding, Result, Writer, apply, symbol};

/// How many definitions deep a sort such as `digit` is followed.
const CALLS: usize = 3;

/// The variables that are whole wherever `formula` has the truth value `holds`.
pub(super) fn tested<'a>(query: &'a Query, formula: &'a Formula, holds: bool) -> Vec<&'a Name> {
    tested_within(query, formula, holds, CALLS)
}

fn tested_within<'a>(query: &'a Query, formula: &'a Formula, holds: bool, calls: usize) -> Vec<&'a Name> {
    let of = |formula, holds| tested_within(query, formula, holds, calls);
    let is_whole = |term: &Term| matches!(term, Term::Number(number) if number.is_integer());
    match (formula, holds) {
        (Formula::And(parts), true) => parts.iter().flat_map(|part| of(part, true)).collect(),
        (Formula::Not(inner), _) => of(inner, !holds),
        (Formula::Implies(premise, _), false) => of(premise, true),
        (Formula::Test(Test::Int, Term::Var(name)), true) => vec![name],
        (Formula::Sugar(FormulaSugar::Member(Term::Var(name), domain)), true) => match domain {
            Domain::Nat | Domain::Range(..) => vec![name],
            Domain::Set(elements) if elements.iter().all(is_whole) => vec![name],
            Domain::Any | Domain::Set(_) => Vec::new(),
        },
        (Formula::Call(call), true) if call.index.is_none() && calls > 0 => {
            let Some(clause) = query.definitions.get(&call.name).and_then(|it| it.clause(None)) else {
                return Vec::new();
            };
            let inside = tested_within(query, &clause.body, true, calls - 1);
            let passed = clause.parameters.iter().zip(&call.arguments).filter_map(|pair| match pair {
                (parameter, Argument::Term(Term::Var(name))) if inside.contains(&&parameter.name) => Some(name),
                _ => None,
            });
            passed.collect()
        }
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
            Term::Var(name) => matches!(self.binding(name), Binding::Int { .. }),
            Term::Operation(..) | Term::Sugar(TermSugar::Ceil(_)) => true,
            Term::Product(_, factors) if factors.iter().any(|it| matches!(it, Factor::Over(_))) => false,
            Term::Sum(_)
            | Term::Negate(_)
            | Term::Product(..)
            | Term::Sugar(TermSugar::Abs(_) | TermSugar::Extreme(..) | TermSugar::Power(..)) => {
                term.children().into_iter().all(|it| self.is_whole(it))
            }
            // A choice between constants alone does not bring whole numbers into a script.
            Term::Sugar(TermSugar::If(_, yes, no)) => self.logic.ints && self.is_whole(yes) && self.is_whole(no),
            Term::Number(_) | Term::Apply(..) | Term::Queue { .. } | Term::Sugar(TermSugar::Wildcard) => false,
        }
    }

    /// `term` as an `Int`, with the conditions under which it is a whole number added to `guards`.
    pub(super) fn int(&mut self, term: &Term, guards: &mut Vec<String>) -> Result<String> {
        self.logic.ints = true;
        let mut operands = |this: &mut Self| -> Result<Vec<String>> {
            term.children().into_iter().map(|operand| this.int(operand, guards)).collect()
        };
        Ok(match term {
            _ if !self.is_whole(term) => {
                let real = self.real(term, guards)?;
                guards.push(format!("(is_int {real})"));
                format!("(to_int {real})")
            }
            _ if let Some(value) = self.constant(term) => numeral(&value),
            Term::Var(name) => {
                let is_partial = matches!(self.binding(name), Binding::Int { partial: true });
                guards.extend(is_partial.then(|| format!("{}.defined", symbol(name))));
                symbol(name)
            }
            Term::Sum(_) => apply("+", &operands(self)?, "0"),
            Term::Negate(operand) => format!("(- {})", self.int(operand, guards)?),
            Term::Product(..) => {
                self.logic.non_linear |=
                    term.children().into_iter().filter(|it| self.constant(it).is_none()).count() > 1;
                apply("*", &operands(self)?, "1")
            }
            Term::Operation(Operation::Floor, parts) => format!("(to_int {})", self.real(&parts[0], guards)?),
            Term::Operation(operation, parts) => {
                let operands = operands(self)?;
                self.logic.non_linear = true;
                if self.constant(&parts[1]).is_none_or(|divisor| divisor.is_zero()) {
                    guards.push(format!("(distinct {} 0)", operands[1]));
                }
                apply(if *operation == Operation::Div { "div" } else { "mod" }, &operands, "0")
            }
            Term::Sugar(sugar) => self.number_sugar(term, sugar, Numbers::Int, guards)?,
            Term::Number(_) | Term::Apply(..) | Term::Queue { .. } => unreachable!("it is a constant, or not whole"),
        })
    }
}
