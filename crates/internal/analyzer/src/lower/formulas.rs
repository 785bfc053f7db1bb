//! Connectives, quantifiers and atoms.

use fo_core::{Call, Formula, FormulaSugar, Index, Parity, Quantifier, Relation};
use fo_parser::ast::{self, Domain, Expr, IffOperator, Shape};
use fo_parser::{Kind, SyntaxToken};

use super::all;
use crate::builtin::Builtin;
use crate::header::name_of;
use crate::literals;
use crate::semantics::{Meaning, Semantics};

/// A longer chain of `->` is regrouped, so that depth follows nesting and not length.
const LONGEST_CHAIN: usize = 16;

impl Semantics {
    /// The formula that `expr` stands for, in an item without errors.
    pub fn formula(&self, expr: &Expr) -> Option<Formula> {
        Some(match expr.shape() {
            Shape::Quantified { quantifier, binders, body } => self.quantified(quantifier, &binders, &body)?,
            Shape::Let { name, value, body } => {
                Formula::Let(name_of(&name?), Box::new(self.argument(&value)?), Box::new(self.formula(&body)?))
            }
            Shape::Iff(parts) => parity(self.formulas(&parts)?, expr.iff_operators())?,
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
                let mut terms = self.terms(&parts)?.into_iter();
                Formula::Compare(terms.next()?, expr.tokens().map(|it| relation(it.kind())).zip(terms).collect())
            }
            Shape::Paren(inner) => self.formula(&inner)?,
            Shape::Bool(value) => Formula::Bool(value),
            Shape::Name(name) if let Meaning::Variable(variable) = self.meaning(&name) => {
                if self.variables[variable].wildcard {
                    Formula::Sugar(FormulaSugar::Wildcard)
                } else {
                    Formula::Prop(name_of(&name))
                }
            }
            Shape::Name(name) => self.predicate(&name, None, &[])?,
            Shape::Apply { name, index, arguments } => self.predicate(&name, index, &arguments)?,
            Shape::If { condition, yes, no } => {
                Formula::conditional(self.formula(&condition)?, self.formula(&yes)?, self.formula(&no)?)
            }
            Shape::Member { element, collection } => {
                self.membership(self.term(&element)?, &Domain::of(&collection)?)?
            }
            Shape::Sequent { premises, conclusion } if premises.is_empty() => self.formula(&conclusion)?,
            Shape::Sequent { premises, conclusion } => {
                Formula::all(self.formulas(&premises)?).implies(self.formula(&conclusion)?)
            }
            Shape::Sum(_)
            | Shape::Product(_)
            | Shape::Power { .. }
            | Shape::Negate(_)
            | Shape::Number(_)
            | Shape::Tuple(_)
            | Shape::Queue(_)
            | Shape::Spread(_)
            | Shape::Set(_)
            | Shape::Range { .. }
            | Shape::Missing => return None,
        })
    }

    fn formulas(&self, exprs: &[Expr]) -> Option<Vec<Formula>> {
        all(exprs.iter().map(|expr| self.formula(expr)))
    }

    fn quantified(&self, keyword: Kind, binders: &[ast::Binder], body: &Expr) -> Option<Formula> {
        let quantifier = match keyword {
            Kind::Forall => Quantifier::Forall,
            Kind::Exists => Quantifier::Exists,
            Kind::ExactlyOne => Quantifier::ExactlyOne,
            _ => Quantifier::AtMostOne,
        };
        let ((binders, guards), body) = (self.binders(binders)?, self.formula(body)?);
        let body = match quantifier {
            Quantifier::Forall if !guards.is_empty() => Formula::all(guards).implies(body),
            _ => guarded(guards, body),
        };
        Some(Formula::quantified(quantifier, binders, body))
    }

    fn predicate(&self, name: &SyntaxToken, subscript: Option<Expr>, arguments: &[Expr]) -> Option<Formula> {
        Some(match (self.builtin(name), self.meaning(name)) {
            (Some(Builtin::Distinct), _) => Formula::Sugar(FormulaSugar::Distinct(self.terms(arguments)?)),
            (Some(_), _) => self.membership(self.term(arguments.first()?)?, &Domain::Named(name.clone()))?,
            (_, Meaning::Test(test)) => Formula::Test(test, self.term(arguments.first()?)?),
            _ => {
                let index = match subscript.map(|subscript| literals::index(&subscript)) {
                    None => None,
                    Some(Some((Some(name), offset))) => Some(Index::Shifted(name, offset)),
                    Some(constant) => Some(Index::Literal(constant?.1.try_into().ok()?)),
                };
                let arguments = all(arguments.iter().map(|argument| self.argument(argument)))?;
                Formula::Call(Call { name: name_of(name), index, arguments })
            }
        })
    }
}

/// One conjunction of `guards` and of the conjuncts of `body`.
pub(super) fn guarded(mut guards: Vec<Formula>, body: Formula) -> Formula {
    match body {
        _ if guards.is_empty() => return body,
        Formula::And(parts) => guards.extend(parts),
        _ => guards.push(body),
    }
    Formula::And(guards)
}

fn relation(kind: Kind) -> Relation {
    match kind {
        Kind::Eq => Relation::Eq,
        Kind::Ne => Relation::Ne,
        Kind::Lt => Relation::Lt,
        Kind::Le => Relation::Le,
        Kind::Gt => Relation::Gt,
        _ => Relation::Ge,
    }
}

/// A chain of `<->` and `xor`.
fn parity(parts: Vec<Formula>, operators: impl Iterator<Item = IffOperator>) -> Option<Formula> {
    let operators = operators.map(|operator| if operator == IffOperator::Xor { Parity::Xor } else { Parity::Iff });
    let mut parts = parts.into_iter();
    Some(Formula::parity(parts.next()?, operators.zip(parts).collect()))
}
