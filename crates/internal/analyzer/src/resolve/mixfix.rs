//! `if`, `in`, tuples, powers and sequents.

use fo_core::Sort;
use fo_parser::ast::{Domain, Expr, Mixfix};

use super::state::{Resolver, Role};
use crate::diagnostic::{Code, Finding};
use crate::{MAX_EXPONENT, literals};

impl Resolver<'_> {
    pub(super) fn mixfix(&mut self, expr: &Expr, mixfix: Mixfix, role: Role) {
        match mixfix {
            Mixfix::If { condition, yes, no } => {
                self.expr(&condition, Role::Formula);
                self.exprs(&[yes, no], role);
            }
            Mixfix::Member { element, collection } => {
                self.in_atom(|this| this.expr(&element, Role::Term));
                let sort = Domain::of(&collection).and_then(|domain| self.domain(&domain));
                if let Some((Sort::Prop, _)) = sort {
                    self.report(Finding::new(Code::UnknownSort, collection.range(), "no term is a `prop`"));
                }
            }
            Mixfix::Power { base, exponent } => {
                self.expr(&base, Role::Term);
                self.exponent(&exponent);
            }
            Mixfix::Sequent { .. } => self.exprs(&expr.children(), Role::Formula),
            _ => self.exprs(&expr.children(), Role::Term),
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
}
