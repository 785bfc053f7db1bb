//! Terms. Each function adds to `values` the variables that its result mentions.

use fo_core::{Binder, Factor, Formula, Operation, Rational, Sort, Term};
use fo_parser::ast::{Expr, ProductOperator, Shape};
use fo_parser::{Kind, SyntaxToken};

use super::state::{Lowering, Values, all};
use crate::builtin::Builtin;
use crate::header::name_of;
use crate::literals;
use crate::semantics::Meaning;

impl Lowering<'_> {
    /// A term with values of its own.
    pub fn valued(&mut self, expr: &Expr) -> Option<(Term, Values)> {
        let mut values = Values::default();
        Some((self.term(expr, &mut values)?, values))
    }

    pub fn terms(&mut self, exprs: &[Expr], values: &mut Values) -> Option<Vec<Term>> {
        all(exprs.iter().map(|expr| self.term(expr, values)))
    }

    pub fn term(&mut self, expr: &Expr, values: &mut Values) -> Option<Term> {
        Some(match expr.shape() {
            Shape::Paren(inner) | Shape::Spread(inner) => self.term(&inner, values)?,
            Shape::Number(digits) => Term::Number(Rational::from_decimal(digits.text())?),
            Shape::Name(name) => self.name(&name, values),
            Shape::Apply { name, arguments, .. } => {
                let arguments = self.terms(&arguments, values)?;
                match self.semantics.builtin(&name) {
                    Some(function) => self.function(function, arguments, values)?,
                    None => Term::Apply(name_of(&name), arguments),
                }
            }
            Shape::Negate(inner) => match self.term(&inner, values)? {
                Term::Number(number) if number.is_positive() && inner.kind() == Kind::NumberExpr => {
                    Term::Number(-&number)
                }
                term => negated(term),
            },
            Shape::Sum(parts) => {
                let signs = std::iter::once(Kind::Plus).chain(expr.tokens().map(|token| token.kind()));
                let signed = |(sign, term)| if sign == Kind::Plus { term } else { negated(term) };
                Term::Sum(signs.zip(self.terms(&parts, values)?).map(signed).collect())
            }
            Shape::Product(parts) => products(self.terms(&parts, values)?, expr.product_operators())?,
            Shape::Queue(elements) => {
                let spread = elements.iter().position(|element| element.kind() == Kind::SpreadExpr);
                let mut front = self.terms(&elements, values)?;
                let back = spread.map_or(Vec::new(), |spread| front.split_off(spread + 1));
                let rest = spread.and_then(|_| front.pop()).map(Box::new);
                Term::Queue { front, rest, back }
            }
            Shape::Tuple(parts) => Term::tuple(self.terms(&parts, values)?),
            Shape::If { condition, yes, no } => self.choice(&condition, [&yes, &no], values)?,
            Shape::Power { base, exponent } => {
                let base = self.term(&base, values)?;
                power(self.cheap_to_copy(base, values), literals::natural(&exponent)?)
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

    fn name(&mut self, token: &SyntaxToken, values: &mut Values) -> Term {
        match self.semantics.meaning(token) {
            Meaning::Constant => return Term::Apply(name_of(token), Vec::new()),
            Meaning::Variable(variable) if self.semantics.variables[variable].wildcard => {
                let name = self.auxiliary("_");
                values.wildcards.push(Binder::new(name.clone(), Sort::Any));
                return Term::Var(name);
            }
            Meaning::Variable(variable) => {
                let defined = self.lets.get(&variable).and_then(|abbreviation| abbreviation.defined.clone());
                values.definitions.extend(defined.map(Formula::Prop));
            }
            _ => {}
        }
        Term::Var(name_of(token))
    }

    fn function(&mut self, function: Builtin, mut arguments: Vec<Term>, values: &mut Values) -> Option<Term> {
        use fo_core::Direction::{Maximize, Minimize};
        Some(match function {
            Builtin::Floor => Term::operation(Operation::Floor, arguments),
            Builtin::Ceil => negated(Term::operation(Operation::Floor, vec![negated(arguments.pop()?)])),
            Builtin::Abs => {
                arguments.push(negated(arguments.first()?.clone()));
                self.extreme(Maximize, arguments, values)
            }
            Builtin::Max => self.extreme(Maximize, arguments, values),
            Builtin::Min => self.extreme(Minimize, arguments, values),
            Builtin::Int | Builtin::Nat | Builtin::Distinct => return None,
        })
    }
}

fn negated(term: Term) -> Term {
    Term::Negate(Box::new(term))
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
                first = Term::operation(operation, vec![product(first, std::mem::take(&mut factors)), operand]);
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

/// Every power is a product, so that it is defined on numbers only.
fn power(base: Term, exponent: usize) -> Term {
    let times = |first: Term, count| Term::Product(Box::new(first), vec![Factor::Times(base.clone()); count]);
    match exponent {
        0 => Term::Sum(vec![times(Term::Number(Rational::ZERO), 1), Term::Number(Rational::ONE)]),
        1 => times(Term::Number(Rational::ONE), 1),
        _ => times(base.clone(), exponent - 1),
    }
}
