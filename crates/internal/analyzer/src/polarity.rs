//! Whether each call in a definition is positive, which is what lets it be recursive.

use fo_parser::ast::{self, Domain, Expr, Shape};
use fo_parser::{Kind, TextSize};
use rustc_hash::FxHashMap;

use crate::header::{Declares, Header};
use crate::semantics::{Meaning, Polarity, Semantics};

/// Gives each call of a definition's clause its polarity.
pub(crate) fn mark(semantics: &mut Semantics, item: &ast::Item, header: &Header) {
    let has_calls = matches!(header.declares, Declares::Clause(..)) && !semantics.calls.is_empty();
    let Some(body) = item.body().filter(|_| has_calls) else { return };
    let mut walk = Walk { semantics, calls: FxHashMap::default(), uses: FxHashMap::default() };
    walk.binders(&item.parameters(), Polarity::Positive);
    walk.expr(&body, Polarity::Positive);
    let found = walk.calls;
    for call in &mut semantics.calls {
        call.polarity = found.get(&call.range.start()).copied().unwrap_or(call.polarity);
    }
}

struct Walk<'a> {
    semantics: &'a Semantics,
    /// By where they start.
    calls: FxHashMap<TextSize, Polarity>,
    /// How each variable has been used so far. The value of a `let` stands wherever its name does.
    uses: FxHashMap<usize, Polarity>,
}

impl Walk<'_> {
    fn all(&mut self, exprs: &[Expr], polarity: Polarity) {
        exprs.iter().for_each(|expr| self.expr(expr, polarity));
    }

    fn binders(&mut self, binders: &[ast::Binder], polarity: Polarity) {
        for group in binders.chunk_by(|a, b| a.sort == b.sort) {
            match group[0].domain() {
                Some(Domain::Named(name)) => drop(self.calls.insert(name.text_range().start(), polarity)),
                Some(domain) => self.all(&domain.terms(), polarity),
                None => {}
            }
        }
    }

    fn expr(&mut self, expr: &Expr, polarity: Polarity) {
        match expr.shape() {
            Shape::Not(inner) => self.expr(&inner, polarity.negated()),
            Shape::Implies(parts) => {
                let (premises, conclusion) = parts.split_at(parts.len() - 1);
                self.all(premises, polarity.negated());
                self.all(conclusion, polarity);
            }
            Shape::Iff(parts) => self.all(&parts, Polarity::Mixed("inside `<->` or `xor`")),
            Shape::Quantified { quantifier, binders, body } => {
                let counted = Polarity::Mixed("inside `exists!` or `exists?`");
                let (guards, inside) = match quantifier {
                    Kind::Exists => (polarity, polarity),
                    Kind::Forall => (polarity.negated(), polarity),
                    _ => (counted, counted),
                };
                self.binders(&binders, guards);
                self.expr(&body, inside);
            }
            Shape::Let { name: Some(name), value, body } => {
                self.expr(&body, polarity);
                let Meaning::Variable(variable) = self.semantics.meaning(&name) else { return };
                self.expr(&value, self.uses.get(&variable).copied().unwrap_or(polarity));
            }
            Shape::Name(name) => match self.semantics.meaning(&name) {
                Meaning::Variable(variable) => {
                    let known = self.uses.entry(variable).or_insert(polarity);
                    if *known != polarity {
                        *known = Polarity::Mixed("named by a `let` that is used in both ways");
                    }
                }
                _ => drop(self.calls.insert(expr.range().start(), polarity)),
            },
            Shape::Apply { arguments, .. } => {
                self.calls.insert(expr.range().start(), polarity);
                self.all(&arguments, Polarity::Mixed("an argument of another call"));
            }
            Shape::If { condition, yes, no } => {
                self.expr(&condition, Polarity::Mixed("in the condition of an `if`"));
                self.all(&[yes, no], polarity);
            }
            Shape::Sequent { premises, conclusion } => {
                self.all(&premises, polarity.negated());
                self.expr(&conclusion, polarity);
            }
            Shape::Let { name: None, .. }
            | Shape::Or(_)
            | Shape::And(_)
            | Shape::Compare(_)
            | Shape::Member { .. }
            | Shape::Sum(_)
            | Shape::Product(_)
            | Shape::Power { .. }
            | Shape::Negate(_)
            | Shape::Paren(_)
            | Shape::Tuple(_)
            | Shape::Queue(_)
            | Shape::Spread(_)
            | Shape::Set(_)
            | Shape::Range { .. } => self.all(&expr.children(), polarity),
            Shape::Number(_) | Shape::Bool(_) | Shape::Missing => {}
        }
    }
}
