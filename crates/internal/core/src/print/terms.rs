//! Terms.

use super::numbers;
use super::writer::{Level, Writer};
use crate::{Factor, Operation, Rational, Term, TermSugar};

/// The greatest exponent that can be read back.
const HIGHEST_POWER: usize = 10_000;

/// The coefficient and the rest of `2*x/3`, `x/3` or their opposites.
fn as_multiple(term: &Term) -> Option<(Rational, &Term)> {
    let Term::Product(first, factors) = term else { return None };
    let (sign, first) = if let Term::Negate(first) = &**first { (-1, &**first) } else { (1, &**first) };
    let (numerator, rest, denominator) = match (first, &factors[..]) {
        (Term::Number(numerator), [Factor::Times(rest), Factor::Over(Term::Number(denominator))]) => {
            (numerator.clone(), rest, denominator)
        }
        (rest @ Term::Var(_), [Factor::Over(Term::Number(denominator))]) => (Rational::ONE, rest, denominator),
        _ => return None,
    };
    (!denominator.is_zero()).then(|| (&(&numerator * &sign.into()) / denominator, rest))
}

impl<'a> Writer<'a> {
    pub fn term(&mut self, term: &'a Term, context: Level) {
        let level = match term {
            Term::Sum(_) => Level::Sum,
            Term::Product(..) => Level::Product,
            Term::Operation(Operation::Div | Operation::Mod, _) => Level::Product,
            Term::Number(number) if !number.is_integer() && self.number(number).contains('/') => Level::Product,
            Term::Number(number) if number.is_negative() => Level::Unary,
            Term::Negate(_) | Term::Sugar(TermSugar::Power(..)) => Level::Unary,
            _ => Level::Primary,
        };
        self.wrap(level < context, |writer| writer.bare_term(term));
    }

    fn exact(&self, number: &Rational) -> String {
        self.printer.decimals.then(|| numbers::decimal(number)).flatten().unwrap_or_else(|| number.to_string())
    }

    fn number(&self, number: &Rational) -> String {
        let exact = self.exact(number);
        match self.printer.rounding.then(|| numbers::rounded(number, &exact)).flatten() {
            Some(rounded) if self.approximate => rounded,
            Some(rounded) => format!("≈{rounded}"),
            None => exact,
        }
    }

    /// Whether some number in `term` is written rounded.
    pub fn is_rounded(&self, term: &Term) -> bool {
        match term {
            _ if !self.printer.rounding => false,
            Term::Number(number) => numbers::rounded(number, &self.exact(number)).is_some(),
            _ if let Some((coefficient, rest)) = as_multiple(term) => {
                self.is_rounded(&Term::Number(coefficient)) || self.is_rounded(rest)
            }
            _ => term.children().into_iter().any(|child| self.is_rounded(child)),
        }
    }

    pub fn function(&mut self, name: &str, operands: impl IntoIterator<Item = &'a Term>) {
        self.put(name);
        self.wrap(true, |writer| writer.commas(operands, |writer, operand| writer.term(operand, Level::Sum)));
    }

    fn term_sugar(&mut self, sugar: &'a TermSugar) {
        let name = sugar.word();
        match sugar {
            TermSugar::Wildcard => self.put(name),
            TermSugar::Abs(operand) | TermSugar::Ceil(operand) => self.function(name, [&**operand]),
            TermSugar::Extreme(_, operands) => self.function(name, operands),
            TermSugar::Power(base, exponent) => {
                self.term(base, Level::Primary);
                self.put(&format!("^{exponent}"));
            }
            TermSugar::If(condition, yes, no) => {
                self.put("(if ");
                self.inner_formula(condition);
                self.put(" then ");
                self.term(yes, Level::Sum);
                self.put(" else ");
                self.term(no, Level::Sum);
                self.put(")");
            }
        }
    }

    fn bare_term(&mut self, term: &'a Term) {
        match term {
            Term::Var(name) => self.variable(name),
            Term::Sugar(sugar) => self.term_sugar(sugar),
            Term::Number(number) => self.put(&self.number(number)),
            Term::Operation(operation, operands) => match &operands[..] {
                [dividend, divisor] => {
                    self.term(dividend, Level::Product);
                    self.put(if *operation == Operation::Div { " div " } else { " mod " });
                    self.term(divisor, Level::Unary);
                }
                _ => self.function("floor", operands),
            },
            Term::Apply(name, children) => {
                self.put(name);
                let bare = children.is_empty() && self.printer.constants.contains(name) && !self.is_variable(name);
                self.wrap(!bare, |writer| writer.commas(children, |writer, child| writer.term(child, Level::Sum)));
            }
            Term::Sum(operands) => {
                for (position, operand) in operands.iter().enumerate() {
                    match operand {
                        _ if position == 0 => self.term(operand, Level::Product),
                        Term::Negate(inner) => {
                            self.put(" - ");
                            self.term(inner, Level::Product);
                        }
                        _ => {
                            self.put(" + ");
                            self.term(operand, Level::Product);
                        }
                    }
                }
            }
            Term::Negate(inner) => {
                self.put("-");
                self.term(inner, Level::Unary);
            }
            Term::Product(first, factors) => match as_multiple(term).map(|(factor, rest)| (self.number(&factor), rest))
            {
                Some((coefficient, rest)) if coefficient.contains('.') => {
                    self.put(&format!("{coefficient}*"));
                    self.term(rest, Level::Unary);
                }
                _ => self.product(first, factors),
            },
            Term::Queue { front, rest, back } => {
                let element = |term| ("", term);
                let items = front.iter().map(element).chain(rest.as_deref().map(|rest| ("..", rest)));
                self.put("[");
                self.commas(items.chain(back.iter().map(element)), |writer, (mark, term)| {
                    writer.put(mark);
                    writer.term(term, Level::Sum);
                });
                self.put("]");
            }
        }
    }

    /// Three or more of one variable in a row are a power.
    fn product(&mut self, first: &'a Term, mut factors: &'a [Factor]) {
        self.term(first, if matches!(first, Term::Number(_)) { Level::Product } else { Level::Unary });
        let mut base = Some(first);
        loop {
            let repeats = |factor: &&Factor| matches!(factor, Factor::Times(term @ Term::Var(_)) if Some(term) == base);
            let more = factors.iter().take_while(repeats).count();
            if (2..HIGHEST_POWER).contains(&more) {
                self.put(&format!("^{}", more + 1));
                factors = &factors[more..];
            }
            let Some((factor, rest)) = factors.split_first() else { return };
            let is_times = matches!(factor, Factor::Times(_));
            self.put(if is_times { "*" } else { "/" });
            self.term(factor.term(), Level::Unary);
            (base, factors) = (is_times.then_some(factor.term()), rest);
        }
    }
}
