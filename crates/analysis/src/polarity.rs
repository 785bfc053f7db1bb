//! Whether each call in a definition is positive, which is what lets it be recursive.

use fo_syntax::ast::{Expr, Shape};
use fo_syntax::{Kind, TextSize};
use rustc_hash::FxHashMap;

use crate::semantics::{Meaning, Polarity, Semantics};

/// Gives each of the calls in `body` its polarity.
pub(crate) fn mark(semantics: &mut Semantics, body: &Expr) {
    let mut walk = Walk { semantics, calls: FxHashMap::default(), uses: FxHashMap::default() };
    walk.expr(body, Polarity::Positive);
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

    fn expr(&mut self, expr: &Expr, polarity: Polarity) {
        match expr.shape() {
            Shape::Not(inner) => self.expr(&inner, polarity.negated()),
            Shape::Implies(parts) => {
                let (premises, conclusion) = parts.split_at(parts.len() - 1);
                self.all(premises, polarity.negated());
                self.all(conclusion, polarity);
            }
            Shape::Iff(parts) => self.all(&parts, Polarity::Mixed("inside `<->` or `xor`")),
            Shape::Quantified { quantifier: Kind::ExactlyOne | Kind::AtMostOne, body, .. } => {
                self.expr(&body, Polarity::Mixed("inside `exists!` or `exists?`"));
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
            _ => self.all(&expr.children(), polarity),
        }
    }
}
