//! Connectives, quantifiers and atoms.

use fo_core::{Argument, Binder, Call, Formula, Index, Quantifier, Relation, Sort, Term};
use fo_parser::ast::{self, Domain, Expr, IffOperator, Shape};
use fo_parser::{Kind, SyntaxToken};

use super::state::{Lowering, Values, all};
use crate::builtin::Builtin;
use crate::header::name_of;
use crate::literals;
use crate::semantics::Meaning;

/// A longer chain of `->` or `<->` is regrouped, so that depth follows nesting and not length.
const LONGEST_CHAIN: usize = 16;

impl Lowering<'_> {
    /// Each formula numbers its auxiliary variables from 1, so that equal texts give equal formulas.
    pub fn formula(&mut self, expr: &Expr) -> Option<Formula> {
        let outer = (std::mem::take(&mut self.auxiliaries), self.shared_conditions.take());
        let formula = self.formula_by_shape(expr);
        (self.auxiliaries, self.shared_conditions) = outer;
        formula
    }

    fn formula_by_shape(&mut self, expr: &Expr) -> Option<Formula> {
        Some(match expr.shape() {
            Shape::Quantified { quantifier, binders, body } => self.quantified(quantifier, &binders, &body)?,
            Shape::Let { name, value, body } if self.semantics.is_formula(&value) => {
                let value = Argument::Formula(self.formula(&value)?);
                Formula::Let(name_of(&name?), Box::new(value), Box::new(self.formula(&body)?))
            }
            Shape::Let { name, value, body } => self.abbreviation(&name?, &value, &body)?,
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
            Shape::Compare(parts) => self.comparison(expr.tokens().map(|it| relation(it.kind())).collect(), &parts)?,
            Shape::Paren(inner) => self.formula(&inner)?,
            Shape::Bool(value) => Formula::Bool(value),
            Shape::Name(name) if matches!(self.semantics.meaning(&name), Meaning::Variable(_)) => {
                Formula::Prop(name_of(&name))
            }
            Shape::Name(name) => self.predicate(&name, None, &[])?,
            Shape::Apply { name, index, arguments } => self.predicate(&name, index, &arguments)?,
            Shape::If { condition, yes, no } => Formula::conditional(
                self.auxiliary("c"),
                self.formula(&condition)?,
                self.formula(&yes)?,
                self.formula(&no)?,
            ),
            Shape::Member { element, collection } => {
                let (term, mut values) = self.valued(&element)?;
                let term = self.cheap_to_copy(term, &mut values);
                values.around(Formula::all(self.membership(term, &Domain::of(&collection)?)?))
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

    fn formulas(&mut self, exprs: &[Expr]) -> Option<Vec<Formula>> {
        all(exprs.iter().map(|expr| self.formula(expr)))
    }

    fn quantified(&mut self, keyword: Kind, binders: &[ast::Binder], body: &Expr) -> Option<Formula> {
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

    fn comparison(&mut self, relations: Vec<Relation>, parts: &[Expr]) -> Option<Formula> {
        if relations.len() == 1 || !relations.contains(&Relation::Ne) {
            let mut values = Values::default();
            let mut terms = self.terms(parts, &mut values)?.into_iter();
            return Some(match (terms.next()?, relations.as_slice()) {
                (left, [relation]) => link(left, *relation, terms.next()?, values),
                (first, _) => values.around(Formula::Compare(first, relations.into_iter().zip(terms).collect())),
            });
        }
        // A `!=` holds where its terms are undefined, so each link binds its own values.
        self.copying(|this| {
            let sides = all(parts.iter().map(|part| this.valued(part)))?;
            if sides.iter().all(|(_, values)| values.is_empty()) {
                let mut terms = sides.into_iter().map(|(term, _)| term);
                return Some(Formula::Compare(terms.next()?, relations.into_iter().zip(terms).collect()));
            }
            let links = sides.windows(2).zip(relations).map(|(pair, relation)| pair_link(&pair[0], relation, &pair[1]));
            Some(Formula::And(links.collect()))
        })
    }

    fn distinct(&mut self, arguments: &[Expr]) -> Option<Formula> {
        self.copying(|this| {
            let mut sides = all(arguments.iter().map(|argument| this.valued(argument)))?;
            let wildcards = sides.iter_mut().flat_map(|(_, values)| std::mem::take(&mut values.wildcards)).collect();
            let mut pairs = Vec::new();
            for (position, left) in sides.iter().enumerate() {
                pairs.extend(sides[position + 1..].iter().map(|right| pair_link(left, Relation::Ne, right)));
            }
            Some(Values { wildcards, ..Values::default() }.around(Formula::all(pairs)))
        })
    }

    fn predicate(&mut self, name: &SyntaxToken, subscript: Option<Expr>, arguments: &[Expr]) -> Option<Formula> {
        let mut values = Values::default();
        let atom = match (self.semantics.builtin(name), self.semantics.meaning(name)) {
            (Some(Builtin::Distinct), _) => return self.distinct(arguments),
            (Some(_), _) => {
                let term = self.term(arguments.first()?, &mut values)?;
                Formula::all(self.membership(term, &Domain::Named(name.clone()))?)
            }
            (_, Meaning::Test(test)) => Formula::Test(test, self.term(arguments.first()?, &mut values)?),
            _ => {
                let index = match subscript.map(|subscript| literals::index(&subscript)) {
                    None => None,
                    Some(Some((Some(name), offset))) => Some(Index::Shifted(name, offset)),
                    Some(constant) => Some(Index::Literal(constant?.1.try_into().ok()?)),
                };
                let arguments = all(arguments.iter().map(|argument| self.argument(argument, &mut values)))?;
                Formula::Call(Call { name: name_of(name), index, arguments })
            }
        };
        Some(values.around(atom))
    }

    fn argument(&mut self, expr: &Expr, values: &mut Values) -> Option<Argument> {
        if !self.semantics.is_formula(expr) {
            return self.term(expr, values).map(Argument::Term);
        } else if !self.semantics.variable(expr).is_some_and(|it| self.semantics.variables[it].wildcard) {
            return self.formula(expr).map(Argument::Formula);
        }
        let name = self.auxiliary("_");
        values.wildcards.push(Binder::new(name.clone(), Sort::Prop));
        Some(Argument::Formula(Formula::Prop(name)))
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

/// `s != t` is `~(s = t)`, so its values are bound inside the negation.
fn link(left: Term, relation: Relation, right: Term, values: Values) -> Formula {
    if relation == Relation::Ne && !values.is_empty() {
        !values.around(Formula::compare(left, Relation::Eq, right))
    } else {
        values.around(Formula::compare(left, relation, right))
    }
}

fn pair_link(left: &(Term, Values), relation: Relation, right: &(Term, Values)) -> Formula {
    link(left.0.clone(), relation, right.0.clone(), left.1.clone().with(right.1.clone()))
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

/// A chain of `<->` and `xor`. Each `xor` negates the whole, wherever it stands.
fn parity(parts: Vec<Formula>, operators: impl Iterator<Item = IffOperator>) -> Option<Formula> {
    let negations = operators.filter(|operator| *operator == IffOperator::Xor).count();
    equivalence(parts).map(|all_alike| if negations % 2 == 1 { !all_alike } else { all_alike })
}

fn equivalence(mut parts: Vec<Formula>) -> Option<Formula> {
    if parts.len() <= LONGEST_CHAIN {
        return parts.into_iter().reduce(Formula::iff);
    }
    let right = parts.split_off(parts.len() / 2);
    Some(equivalence(parts)?.iff(equivalence(right)?))
}
