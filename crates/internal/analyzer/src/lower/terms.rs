//! Terms.

use fo_core::{Direction, Factor, Operation, Rational, Term, TermSugar};
use fo_parser::ast::{Expr, ProductOperator, Shape};
use fo_parser::{Kind, SyntaxToken};

use super::all;
use crate::builtin::Builtin;
use crate::header::name_of;
use crate::literals;
use crate::semantics::{Meaning, Semantics};

impl Semantics {
    pub(super) fn terms(&self, exprs: &[Expr]) -> Option<Vec<Term>> {
        all(exprs.iter().map(|expr| self.term(expr)))
    }

    /// The term that `expr` stands for, in an item without errors.
    pub fn term(&self, expr: &Expr) -> Option<Term> {
        Some(match expr.shape() {
            Shape::Paren(inner) | Shape::Spread(inner) => self.term(&inner)?,
            Shape::Number(digits) => Term::Number(Rational::from_decimal(digits.text())?),
            Shape::Name(name) => self.name(&name),
            Shape::Apply { name, arguments, .. } => {
                let arguments = self.terms(&arguments)?;
                match self.builtin(&name) {
                    Some(builtin) => function(builtin, arguments)?,
                    None => Term::Apply(name_of(&name), arguments),
                }
            }
            Shape::Negate(inner) => match self.term(&inner)? {
                Term::Number(number) if number.is_positive() && inner.kind() == Kind::NumberExpr => {
                    Term::Number(-&number)
                }
                term => term.negated(),
            },
            Shape::Sum(parts) => {
                let signs = std::iter::once(Kind::Plus).chain(expr.tokens().map(|token| token.kind()));
                let signed = |(sign, term)| if sign == Kind::Plus { term } else { Term::negated(term) };
                Term::Sum(signs.zip(self.terms(&parts)?).map(signed).collect())
            }
            Shape::Product(parts) => products(self.terms(&parts)?, expr.product_operators())?,
            Shape::Queue(elements) => {
                let spread = elements.iter().position(|element| element.kind() == Kind::SpreadExpr);
                let mut front = self.terms(&elements)?;
                let back = spread.map_or(Vec::new(), |spread| front.split_off(spread + 1));
                let rest = spread.and_then(|_| front.pop()).map(Box::new);
                Term::Queue { front, rest, back }
            }
            Shape::Tuple(parts) => Term::tuple(self.terms(&parts)?),
            Shape::If { condition, yes, no } => {
                let (condition, yes, no) = (self.formula(&condition)?, self.term(&yes)?, self.term(&no)?);
                Term::Sugar(TermSugar::If(Box::new(condition), Box::new(yes), Box::new(no)))
            }
            Shape::Power { base, exponent } => {
                Term::Sugar(TermSugar::Power(Box::new(self.term(&base)?), literals::natural(&exponent)?))
            }
            Shape::Quantified { .. }
            | Shape::Let { .. }
            | Shape::Iff(_)
            | Shape::Implies(_)
            | Shape::Or(_)
            | Shape::And(_)
            | Shape::Not(_)
            | Shape::Compare(_)
            | Shape::Member { .. }
            | Shape::Sequent { .. }
            | Shape::Bool(_)
            | Shape::Set(_)
            | Shape::Range { .. }
            | Shape::Missing => return None,
        })
    }

    fn name(&self, token: &SyntaxToken) -> Term {
        match self.meaning(token) {
            Meaning::Constant => Term::Apply(name_of(token), Vec::new()),
            Meaning::Variable(variable) if self.variables[variable].wildcard => Term::Sugar(TermSugar::Wildcard),
            _ => Term::Var(name_of(token)),
        }
    }
}

fn function(builtin: Builtin, mut arguments: Vec<Term>) -> Option<Term> {
    Some(match builtin {
        Builtin::Floor => Term::Operation(Operation::Floor, arguments),
        Builtin::Ceil => Term::Sugar(TermSugar::Ceil(Box::new(arguments.pop()?))),
        Builtin::Abs => Term::Sugar(TermSugar::Abs(Box::new(arguments.pop()?))),
        Builtin::Max => Term::Sugar(TermSugar::Extreme(Direction::Maximize, arguments)),
        Builtin::Min => Term::Sugar(TermSugar::Extreme(Direction::Minimize, arguments)),
        Builtin::Int | Builtin::Nat | Builtin::Distinct => return None,
    })
}

/// A chain of `*`, `/`, `div` and `mod`, grouped to the left.
fn products(operands: Vec<Term>, operators: impl Iterator<Item = ProductOperator>) -> Option<Term> {
    let mut operands = operands.into_iter();
    let (mut first, mut factors) = (operands.next()?, Vec::new());
    for (operator, operand) in operators.zip(operands) {
        match operator {
            ProductOperator::Times => factors.push(Factor::Times(operand)),
            ProductOperator::Over => factors.push(Factor::Over(operand)),
            ProductOperator::Div | ProductOperator::Mod => {
                let operation = if operator == ProductOperator::Div { Operation::Div } else { Operation::Mod };
                first = Term::Operation(operation, vec![product(first, std::mem::take(&mut factors)), operand]);
            }
        }
    }
    Some(product(first, factors))
}

/// A leading fraction in lowest terms is one number, since that is how a number is printed.
fn product(mut first: Term, mut factors: Vec<Factor>) -> Term {
    if let (Term::Number(above), Some(Factor::Over(Term::Number(below)))) = (&first, factors.first())
        && *below > Rational::ONE
        && (above / below).denominator() == *below
        && above.is_integer()
    {
        first = Term::Number(above / below);
        factors.remove(0);
    }
    factors.shrink_to_fit();
    if factors.is_empty() { first } else { Term::Product(Box::new(first), factors) }
}
