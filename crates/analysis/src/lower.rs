//! Resolved syntax to [`fo_logic`] formulas.

use fo_logic::{
    Argument, Binder, Call, Clause, Factor, Formula, Index, Name, Quantifier, Rational, Relation, Sort, Term,
};
use fo_syntax::ast::{self, Expr, Shape};
use fo_syntax::{Kind, SyntaxToken};

use crate::header::name_of;
use crate::{Meaning, Semantics};

/// A longer chain of `->` or `<->` is regrouped, so that depth follows nesting and not length.
const LONGEST_CHAIN: usize = 16;

impl Semantics {
    /// The formula that `expr` stands for, in an item without errors.
    pub fn formula(&self, expr: &Expr) -> Option<Formula> {
        Some(match expr.shape() {
            Shape::Quantified { quantifier, binders, body } => {
                let quantifier = match quantifier {
                    Kind::Forall => Quantifier::Forall,
                    Kind::Exists => Quantifier::Exists,
                    Kind::ExactlyOne => Quantifier::ExactlyOne,
                    _ => Quantifier::AtMostOne,
                };
                Formula::quantified(quantifier, self.binders(&binders)?, self.formula(&body)?)
            }
            Shape::Let { name, value, body } => {
                Formula::Let(name_of(&name?), Box::new(self.argument(&value)?), Box::new(self.formula(&body)?))
            }
            Shape::Iff(parts) => equivalence(self.formulas(&parts)?)?,
            Shape::Implies(parts) => {
                let mut premises = self.formulas(&parts)?;
                let conclusion = premises.pop()?;
                if parts.len() > LONGEST_CHAIN {
                    premises = vec![Formula::And(premises)];
                }
                premises.into_iter().rfold(conclusion, |conclusion, premise| premise.implies(conclusion))
            }
            Shape::Or(parts) => Formula::Or(self.formulas(&parts)?),
            Shape::And(parts) => Formula::And(self.formulas(&parts)?),
            Shape::Not(inner) => !self.formula(&inner)?,
            Shape::Compare(parts) => {
                let links = expr
                    .tokens()
                    .zip(&parts[1..])
                    .map(|(token, part)| Some((relation(token.kind()), self.term(part)?)));
                Formula::Compare(self.term(&parts[0])?, all(links, parts.len() - 1)?)
            }
            Shape::Paren(inner) => self.formula(&inner)?,
            Shape::Bool(value) => Formula::Bool(value),
            Shape::Name(name) if matches!(self.meaning(&name), Meaning::Variable(_)) => Formula::Prop(name_of(&name)),
            Shape::Name(name) => self.predicate(&name, None, &[])?,
            Shape::Apply { name, index, arguments } => self.predicate(&name, index, &arguments)?,
            _ => return None,
        })
    }

    /// The term that `expr` stands for, in an item without errors.
    pub fn term(&self, expr: &Expr) -> Option<Term> {
        Some(match expr.shape() {
            Shape::Paren(inner) => self.term(&inner)?,
            Shape::Number(digits) => Term::Number(Rational::from_decimal(digits.text())?),
            Shape::Name(name) if self.meaning(&name) == Meaning::Constant => Term::Apply(name_of(&name), Vec::new()),
            Shape::Name(name) => Term::Var(name_of(&name)),
            Shape::Apply { name, arguments, .. } => Term::Apply(name_of(&name), self.terms(&arguments)?),
            Shape::Negate(inner) => match self.term(&inner)? {
                Term::Number(number) if number.is_positive() && inner.kind() == Kind::NumberExpr => {
                    Term::Number(-&number)
                }
                term => Term::Negate(Box::new(term)),
            },
            Shape::Sum(parts) => {
                let signs = std::iter::once(Kind::Plus).chain(expr.tokens().map(|token| token.kind()));
                let signed = |(sign, term)| if sign == Kind::Plus { term } else { Term::Negate(Box::new(term)) };
                Term::Sum(signs.zip(self.terms(&parts)?).map(signed).collect())
            }
            Shape::Product(parts) => {
                let factor = |(operator, term): (SyntaxToken, Term)| match operator.kind() {
                    Kind::Star => Factor::Times(term),
                    _ => Factor::Over(term),
                };
                product(self.term(&parts[0])?, expr.tokens().zip(self.terms(&parts[1..])?).map(factor).collect())
            }
            Shape::Queue(elements) => {
                let spread = elements.iter().position(|element| element.kind() == Kind::SpreadExpr);
                let mut front = self.terms(&elements)?;
                let back = spread.map_or(Vec::new(), |spread| front.split_off(spread + 1));
                let rest = spread.and_then(|_| front.pop()).map(Box::new);
                Term::Queue { front, rest, back }
            }
            Shape::Spread(inner) => self.term(&inner)?,
            _ => return None,
        })
    }

    /// The term or formula that `expr` stands for, in an item without errors.
    pub fn argument(&self, expr: &Expr) -> Option<Argument> {
        if self.is_formula(expr) {
            self.formula(expr).map(Argument::Formula)
        } else {
            self.term(expr).map(Argument::Term)
        }
    }

    pub(crate) fn lower_clause(&self, item: &ast::Item, body: &Expr) -> Option<Clause> {
        let index = item.index().filter(|index| index.kind() == Kind::Name).map(|index| name_of(&index));
        Some(Clause { index, parameters: self.binders(&item.parameters())?, body: self.formula(body)? })
    }

    fn formulas(&self, exprs: &[Expr]) -> Option<Vec<Formula>> {
        all(exprs.iter().map(|expr| self.formula(expr)), exprs.len())
    }

    fn terms(&self, exprs: &[Expr]) -> Option<Vec<Term>> {
        all(exprs.iter().map(|expr| self.term(expr)), exprs.len())
    }

    /// An inferred sort is only a hint, except for `prop`: no other sort is assumed from use.
    fn binders(&self, binders: &[ast::Binder]) -> Option<Vec<Binder>> {
        let lower = |binder: &ast::Binder| {
            let Meaning::Variable(variable) = self.meaning(&binder.name) else { return None };
            let variable = &self.variables[variable];
            let unwritten = if variable.sort() == Sort::Prop { Sort::Prop } else { Sort::Any };
            Some(Binder::new(variable.name.clone(), variable.declared.unwrap_or(unwritten)))
        };
        all(binders.iter().map(lower), binders.len())
    }

    fn predicate(&self, name: &SyntaxToken, subscript: Option<Expr>, arguments: &[Expr]) -> Option<Formula> {
        if let Meaning::Test(test) = self.meaning(name) {
            return Some(Formula::Test(test, self.term(arguments.first()?)?));
        }
        let index = match subscript.map(|subscript| index(&subscript)) {
            None => None,
            Some(Some((Some(name), offset))) => Some(Index::Shifted(name, offset)),
            Some(constant) => Some(Index::Literal(constant?.1.try_into().ok()?)),
        };
        let arguments = all(arguments.iter().map(|argument| self.argument(argument)), arguments.len())?;
        Some(Formula::Call(Call { name: name_of(name), index, arguments }))
    }
}

/// Like `collect`, but without spare capacity, since lowered queries are kept.
fn all<T>(items: impl Iterator<Item = Option<T>>, count: usize) -> Option<Vec<T>> {
    let mut all = Vec::with_capacity(count);
    for item in items {
        all.push(item?);
    }
    Some(all)
}

pub(crate) fn relation(kind: Kind) -> Relation {
    match kind {
        Kind::Eq => Relation::Eq,
        Kind::Ne => Relation::Ne,
        Kind::Lt => Relation::Lt,
        Kind::Le => Relation::Le,
        Kind::Gt => Relation::Gt,
        _ => Relation::Ge,
    }
}

fn equivalence(mut parts: Vec<Formula>) -> Option<Formula> {
    if parts.len() <= LONGEST_CHAIN {
        return parts.into_iter().reduce(Formula::iff);
    }
    let right = parts.split_off(parts.len() / 2);
    Some(equivalence(parts)?.iff(equivalence(right)?))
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
    if factors.is_empty() { first } else { Term::Product(Box::new(first), factors) }
}

/// An index as at most one name plus a whole number.
pub(crate) fn index(expr: &Expr) -> Option<(Option<Name>, i64)> {
    match expr.shape() {
        Shape::Paren(inner) => index(&inner),
        Shape::Number(digits) => Some((None, digits.text().parse().ok()?)),
        Shape::Name(name) => Some((Some(name_of(&name)), 0)),
        Shape::Negate(inner) => index(&inner).filter(|(name, _)| name.is_none()).map(|(_, value)| (None, -value)),
        Shape::Sum(parts) => expr.tokens().zip(&parts[1..]).try_fold(index(&parts[0])?, |(name, sum), (sign, part)| {
            match (name, sign.kind(), index(part)?) {
                (name, Kind::Plus, (None, value)) | (None, Kind::Plus, (name, value)) => {
                    Some((name, sum.checked_add(value)?))
                }
                (name, _, (None, value)) => Some((name, sum.checked_sub(value)?)),
                _ => None,
            }
        }),
        _ => None,
    }
}
