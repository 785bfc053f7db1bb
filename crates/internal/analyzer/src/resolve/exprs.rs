//! The walk over an expression, which knows whether a term or a formula belongs at each place.

use fo_parser::Kind;
use fo_parser::ast::{Expr, Shape};

use super::state::{Resolver, Role};
use crate::diagnostic::{Code, Finding, Place};
use crate::header::name_of;
use crate::literals::{self, is_zero};
use crate::scope::Global;
use crate::semantics::is_formula_kind;
use crate::{MAX_EXPONENT, MAX_OPERANDS};

impl Resolver<'_> {
    /// The role that `expr` has by its own shape; none for a variable, or for `int(t)`, which is also a tree.
    pub(super) fn own_role(&mut self, expr: &Expr) -> Option<Role> {
        let expr = expr.unwrapped();
        let formula = match expr.shape() {
            Shape::Name(name) if self.local(&name_of(&name)).is_some() => return None,
            Shape::Name(name) => *self.global(&name_of(&name))? != Global::Constant,
            Shape::Apply { name, index: None, .. } if self.predicate_named(&name_of(&name)).is_some() => return None,
            Shape::Apply { name, index, arguments } => self.is_call(&name_of(&name), index.is_some(), arguments.len()),
            Shape::If { yes, no, .. } => return self.own_role(&yes).or_else(|| self.own_role(&no)),
            _ => is_formula_kind(expr.kind()),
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
        let kind = expr.kind();
        if matches!(kind, Kind::ParenExpr | Kind::ApplyExpr | Kind::TupleExpr | Kind::QueueExpr) {
            expr.strays().for_each(|stray| self.either(&stray));
        }
        let fits_both =
            matches!(kind, Kind::IfExpr | Kind::ParenExpr | Kind::NameExpr | Kind::ApplyExpr | Kind::MissingExpr);
        if !fits_both && is_formula_kind(kind) != (role == Role::Formula) {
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
            Shape::If { condition, yes, no } => {
                self.expr(&condition, Role::Formula);
                self.exprs(&[yes, no], role);
            }
            Shape::Member { element, collection } => self.membership(&element, &collection),
            Shape::Power { base, exponent } => {
                self.expr(&base, Role::Term);
                self.exponent(&exponent);
            }
            Shape::Sequent { .. } => self.exprs(&expr.children(), Role::Formula),
            Shape::Tuple(parts) | Shape::Set(parts) => self.exprs(&parts, Role::Term),
            Shape::Range { low, high } => self.exprs(&[low, high], Role::Term),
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
        if let Some(operator) =
            product.tokens().filter(|operator| matches!(operator.kind(), Kind::Div | Kind::Mod)).nth(MAX_OPERANDS)
        {
            let message = format!("this chain passes the limit of {MAX_OPERANDS} `div` and `mod`");
            self.report(Finding::new(Code::Limit, operator.text_range(), message));
        }
    }

    fn exponent(&mut self, exponent: &Expr) {
        self.either(exponent);
        let (code, message) = match literals::natural(exponent) {
            Some(0..=MAX_EXPONENT) => return,
            Some(_) => (Code::Limit, format!("this exponent passes the limit of {MAX_EXPONENT}")),
            None => (Code::BadExponent, "an exponent is a natural number in digits, as in `x^2` or `1/x^2`".to_owned()),
        };
        self.report(Finding::new(code, exponent.range(), message));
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
