//! The walk over an expression, which knows whether a term or a formula belongs at each place.

use fo_parser::ast::{Expr, Mixfix, Shape};
use fo_parser::{Kind, Word};

use super::state::{Resolver, Role};
use crate::MAX_OPERANDS;
use crate::diagnostic::{Code, Finding, Place};
use crate::header::name_of;
use crate::literals::is_zero;
use crate::scope::Global;
use crate::semantics::{is_formula_kind, is_formula_mixfix};

impl Resolver<'_> {
    /// The role that `expr` has by its own shape; none for a variable, or for `int(t)`, which is also a tree.
    pub(super) fn own_role(&mut self, expr: &Expr) -> Option<Role> {
        let expr = expr.unwrapped();
        let formula = match expr.shape() {
            Shape::Name(name) if self.local(&name_of(&name)).is_some() => return None,
            Shape::Name(name) => *self.global(&name_of(&name))? != Global::Constant,
            Shape::Apply { name, index: None, .. } if self.predicate_named(&name_of(&name)).is_some() => return None,
            Shape::Apply { name, index, arguments } => self.is_call(&name_of(&name), index.is_some(), arguments.len()),
            _ => match expr.mixfix() {
                Some(Mixfix::If { yes, no, .. }) => return self.own_role(&yes).or_else(|| self.own_role(&no)),
                Some(mixfix) => is_formula_mixfix(&mixfix),
                None => is_formula_kind(expr.kind()),
            },
        };
        Some(if formula { Role::Formula } else { Role::Term })
    }

    /// Resolves an expression that may be a term or a formula.
    pub(super) fn either(&mut self, expr: &Expr) {
        match (self.own_role(expr), expr.as_name()) {
            (None, Some(name)) if self.is_wildcard(&name) => self.wildcard(&name, Role::Term),
            (None, Some(name)) => drop(self.variable(&name)),
            (role, _) => self.expr(expr, role.unwrap_or(Role::Term)),
        }
    }

    pub(super) fn exprs(&mut self, exprs: &[Expr], role: Role) {
        exprs.iter().for_each(|expr| self.expr(expr, role));
    }

    pub(super) fn expr(&mut self, expr: &Expr, role: Role) {
        if self.is_foreign(expr, role) {
            return;
        }
        let (kind, mixfix) = (expr.kind(), expr.mixfix());
        if matches!(kind, Kind::ParenExpr | Kind::ApplyExpr | Kind::QueueExpr) {
            expr.strays().for_each(|stray| self.either(&stray));
        }
        let is_formula = match (&mixfix, kind) {
            (Some(Mixfix::If { .. }), _) => None,
            (Some(mixfix), _) => Some(is_formula_mixfix(mixfix)),
            (None, Kind::ParenExpr | Kind::NameExpr | Kind::ApplyExpr | Kind::MissingExpr) => None,
            (None, _) => Some(is_formula_kind(kind)),
        };
        if is_formula.is_some_and(|is_formula| is_formula != (role == Role::Formula)) {
            self.report(Self::misplaced("this", expr.range(), role));
        }
        match expr.shape() {
            Shape::Quantified { binders, body, .. } => self.quantified(&binders, &body),
            Shape::Let { name, value, body } => self.abbreviation(name, &value, &body),
            Shape::Iff(parts) | Shape::Implies(parts) | Shape::Or(parts) | Shape::And(parts) => {
                self.exprs(&parts, Role::Formula);
            }
            Shape::Not(inner) => self.expr(&inner, Role::Formula),
            Shape::Compare(parts) => self.in_atom(|this| this.exprs(&parts, Role::Term)),
            Shape::Sum(parts) => self.exprs(&parts, Role::Term),
            Shape::Product(parts) => self.product(expr, &parts),
            Shape::Negate(inner) | Shape::Spread(inner) => self.expr(&inner, Role::Term),
            Shape::Paren(inner) => self.expr(&inner, role),
            Shape::Name(name) => self.bare_name(&name, role),
            Shape::Apply { name, index, arguments } => self.application(expr, &name, index, &arguments, role),
            Shape::Queue(elements) => self.queue(expr, &elements),
            Shape::Missing if let Some(mixfix) = mixfix => self.mixfix(expr, mixfix, role),
            Shape::Number(_) | Shape::Bool(_) | Shape::Missing => {}
        }
    }

    fn product(&mut self, product: &Expr, parts: &[Expr]) {
        self.exprs(parts, Role::Term);
        for (operator, divisor) in product.tokens().zip(&parts[1..]) {
            if operator.kind() != Kind::Star && is_zero(divisor) {
                self.report(Finding::new(Code::ZeroDivisor, divisor.range(), "this divides by zero"));
            }
        }
        if let Some(operator) = product.tokens().filter(|operator| Word::of(operator).is_some()).nth(MAX_OPERANDS) {
            let message = format!("this chain passes the limit of {MAX_OPERANDS} `div` and `mod`");
            self.report(Finding::new(Code::Limit, operator.text_range(), message));
        }
    }

    fn queue(&mut self, queue: &Expr, elements: &[Expr]) {
        self.needs_queues(queue.range());
        self.exprs(elements, Role::Term);
        let mut spreads = elements.iter().filter(|element| element.kind() == Kind::SpreadExpr);
        if let (Some(first), Some(second)) = (spreads.next(), spreads.next()) {
            let error = Finding::new(Code::TwoSpreads, second.range(), "a queue has at most one `..`");
            self.report(error.label(Place::Here(first.range()), "the first is here"));
        }
    }
}
