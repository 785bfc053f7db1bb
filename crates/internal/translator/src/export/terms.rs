//! Terms, as `Real` where they are known to be numbers and as `Value` elsewhere.

use fo_core::{Factor, Name, Rational, Term, TermSugar};

use super::sugar::Numbers;
use super::writer::{Binding, ExportError, Result, Writer, apply, symbol};

/// A term in SMT-LIB.
pub(super) enum Typed {
    Real(String),
    Value(String),
}

impl Typed {
    /// Their texts in one sort.
    pub(super) fn alike(all: Vec<Typed>) -> Vec<String> {
        let are_real = all.iter().all(|typed| matches!(typed, Typed::Real(_)));
        let text = |typed: Typed| match typed {
            Typed::Real(text) if are_real => text,
            other => other.into_value(),
        };
        all.into_iter().map(text).collect()
    }

    pub(super) fn into_value(self) -> String {
        match self {
            Typed::Real(text) => format!("(number {text})"),
            Typed::Value(text) => text,
        }
    }
}

/// Constants past this size are not multiplied out.
const MOST_BITS: u64 = 1 << 20;

fn number(value: &Rational) -> String {
    let size = value.abs();
    let size = if size.is_integer() {
        format!("{size}.0")
    } else {
        format!("(/ {}.0 {}.0)", size.numerator(), size.denominator())
    };
    if value.is_negative() { format!("(- {size})") } else { size }
}

pub(super) fn constructor(name: &Name, arity: usize) -> String {
    format!("{}/{arity}", symbol(name))
}

impl Writer<'_> {
    pub(super) fn constant(&self, term: &Term) -> Option<Rational> {
        match term {
            Term::Number(value) => Some(value.clone()),
            Term::Var(name) => {
                if let Binding::Constant(value) = self.binding(name) {
                    Some(value.clone())
                } else {
                    None
                }
            }
            Term::Negate(inner) => Some(-&self.constant(inner)?),
            Term::Sum(operands) => {
                operands.iter().try_fold(Rational::ZERO, |sum, term| Some(&sum + &self.constant(term)?))
            }
            Term::Product(first, factors) => factors.iter().try_fold(self.constant(first)?, |product, factor| {
                let value = self.constant(factor.term()).filter(|_| product.bits() < MOST_BITS)?;
                match factor {
                    Factor::Times(_) => Some(&product * &value),
                    Factor::Over(_) => (!value.is_zero()).then(|| &product / &value),
                }
            }),
            Term::Sugar(TermSugar::Power(base, exponent)) => {
                let base =
                    self.constant(base).filter(|base| base.bits().saturating_mul(*exponent as u64) < MOST_BITS)?;
                Some((0..*exponent).fold(Rational::ONE, |power, _| &power * &base))
            }
            Term::Apply(..) | Term::Operation(..) | Term::Queue { .. } | Term::Sugar(_) => None,
        }
    }

    /// `term`, with the conditions under which it is defined added to `guards`.
    pub(super) fn term(&mut self, term: &Term, guards: &mut Vec<String>) -> Result<Typed> {
        self.logic.reals = true;
        Ok(match term {
            Term::Number(value) => Typed::Real(number(value)),
            Term::Sugar(_) if let Some(value) = self.constant(term) => Typed::Real(number(&value)),
            _ if self.is_whole(term) && self.constant(term).is_none() => {
                Typed::Real(format!("(to_real {})", self.int(term, guards)?))
            }
            Term::Var(name) => match self.binding(name) {
                Binding::Constant(value) => Typed::Real(number(value)),
                Binding::Int { .. } => unreachable!("it is whole"),
                Binding::Variable { real, partial } => {
                    guards.extend(partial.then(|| format!("{}.defined", symbol(name))));
                    if *real { Typed::Real(symbol(name)) } else { Typed::Value(symbol(name)) }
                }
            },
            Term::Product(first, factors) => Typed::Real(self.product(term, first, factors, guards)?),
            Term::Negate(inner) => match self.term(inner, guards)? {
                Typed::Real(text) => Typed::Real(format!("(- {text})")),
                Typed::Value(text) => Typed::Value(format!("(negate {text})")),
            },
            Term::Sum(operands) => {
                let (mut reals, mut value) = (Vec::new(), None::<String>);
                for operand in operands {
                    match (self.term(operand, guards)?, value.take()) {
                        (Typed::Real(text), None) => reals.push(text),
                        (Typed::Value(text), None) if reals.is_empty() => value = Some(text),
                        (next, before) => {
                            let before = before.unwrap_or_else(|| Typed::Real(apply("+", &reals, "0.0")).into_value());
                            value = Some(format!("(add {before} {})", next.into_value()));
                        }
                    }
                }
                value.map_or_else(|| Typed::Real(apply("+", &reals, "0.0")), Typed::Value)
            }
            Term::Apply(name, children) => {
                self.need_trees()?;
                self.symbols.insert((name.clone(), children.len()));
                let head = constructor(name, children.len());
                let children = children.iter().map(|child| self.term(child, guards).map(Typed::into_value));
                let children = children.collect::<Result<Vec<_>>>()?;
                Typed::Value(if children.is_empty() { head } else { format!("({head} {})", children.join(" ")) })
            }
            Term::Queue { .. } => return Err(ExportError::Queues),
            Term::Operation(..) => unreachable!("it is whole"),
            Term::Sugar(TermSugar::If(condition, yes, no)) => self.choice(condition, [yes, no], guards)?,
            Term::Sugar(sugar) => Typed::Real(self.number_sugar(term, sugar, Numbers::Real, guards)?),
        })
    }

    /// `term` as a `Real`, with the conditions under which it is a number added to `guards`.
    pub(super) fn real(&mut self, term: &Term, guards: &mut Vec<String>) -> Result<String> {
        Ok(match term {
            Term::Negate(inner) => format!("(- {})", self.real(inner, guards)?),
            Term::Sum(operands) => {
                let operands = operands.iter().map(|operand| self.real(operand, guards)).collect::<Result<Vec<_>>>()?;
                apply("+", &operands, "0.0")
            }
            Term::Sugar(sugar @ TermSugar::If(..)) if !self.is_whole(term) => {
                self.number_sugar(term, sugar, Numbers::Real, guards)?
            }
            Term::Apply(..) | Term::Queue { .. } => {
                self.logic.reals = true;
                guards.push("false".to_owned());
                "0.0".to_owned()
            }
            _ => match self.term(term, guards)? {
                Typed::Real(text) => text,
                Typed::Value(text) => {
                    guards.push(format!("((_ is number) {text})"));
                    format!("(amount {text})")
                }
            },
        })
    }

    fn product(&mut self, whole: &Term, first: &Term, factors: &[Factor], guards: &mut Vec<String>) -> Result<String> {
        let mut coefficient = Rational::ONE;
        let mut unknowns = Vec::new();
        let operands = factors.iter().map(|factor| (factor.term(), matches!(factor, Factor::Over(_))));
        for (operand, divides) in std::iter::once((first, false)).chain(operands) {
            match (self.constant(operand), divides) {
                (Some(value), false) => coefficient = &coefficient * &value,
                (Some(value), true) if value.is_zero() => guards.push("false".to_owned()),
                (Some(value), true) => coefficient = &coefficient / &value,
                (None, false) => unknowns.push(operand),
                (None, true) => return Err(ExportError::Product(whole.to_string())),
            }
        }
        let unknown = match unknowns[..] {
            [] => return Ok(number(&coefficient)),
            [only] => self.real(only, guards)?,
            _ if unknowns.iter().all(|unknown| self.is_whole(unknown)) => {
                self.logic.non_linear = true;
                let factors = unknowns.iter().map(|unknown| self.int(unknown, guards)).collect::<Result<Vec<_>>>()?;
                format!("(to_real {})", apply("*", &factors, "1"))
            }
            _ => return Err(ExportError::Product(whole.to_string())),
        };
        Ok(format!("(* {} {unknown})", number(&coefficient)))
    }
}
