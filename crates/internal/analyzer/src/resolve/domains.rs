//! Sorts, as they stand after `:` and after `in`.

use fo_core::{Sort, Test};
use fo_parser::ast::{Domain, Expr};
use fo_parser::{Fix, SyntaxToken};

use super::state::{Resolver, Role};
use crate::builtin::{Builtin, SORT_NAMES, sort_named};
use crate::diagnostic::{Code, Finding, Place};
use crate::header::{WrittenSort, name_of};
use crate::scope::Global;
use crate::semantics::{CallSite, Meaning};
use crate::spelling::closest;

impl Resolver<'_> {
    /// Resolves a sort. Gives its plain sort and whether it has guards too, unless it is no sort.
    pub(super) fn domain(&mut self, domain: &Domain) -> Option<(Sort, bool)> {
        match domain {
            Domain::Named(token) => self.sort_name(token),
            _ => self.in_atom(|this| this.exprs(&domain.terms(), Role::Term)),
        }
        self.scope.plain_sort(&WrittenSort::of(domain))
    }

    pub(super) fn membership(&mut self, element: &Expr, collection: &Expr) {
        self.in_atom(|this| this.expr(element, Role::Term));
        if let Some((Sort::Prop, _)) = Domain::of(collection).and_then(|domain| self.domain(&domain)) {
            self.report(Finding::new(Code::UnknownSort, collection.range(), "no term is a `prop`"));
        }
    }

    fn sort_name(&mut self, token: &SyntaxToken) {
        let (name, range) = (name_of(token), token.text_range());
        if let Some(sort) = sort_named(&name) {
            if sort == Sort::Queue {
                self.needs_queues(range);
            }
            return self.note(range, Meaning::Sort(sort));
        }
        match (self.global(&name), Builtin::named(&name)) {
            (Some(Global::Definition(signature)), _) => {
                self.note(range, Meaning::Definition);
                if signature.as_sort().is_some() {
                    return self.out.calls.push(CallSite::new(name, None, range));
                }
                let message = format!("`{name}` is not a sort: that takes a definition with one term as its parameter");
                self.report(Finding::new(Code::UnknownSort, range, message).label(Place::Global(name), "defined here"));
            }
            (_, Some(builtin)) if builtin.is_sort() => self.builtin(range, builtin, Meaning::Sort(Sort::Num)),
            _ => {
                self.note(range, Meaning::Unknown);
                self.report(unknown_sort(token));
            }
        }
    }

    /// `int` and `nat` are tests for some of the numbers.
    pub(super) fn builtin_predicate(&mut self, token: &SyntaxToken, builtin: Builtin) {
        let meaning = if builtin.is_sort() { Meaning::Test(Test::Num) } else { Meaning::Unknown };
        self.builtin(token.text_range(), builtin, meaning);
    }
}

fn unknown_sort(token: &SyntaxToken) -> Finding {
    let (text, range) = (token.text(), token.text_range());
    let meant = match text.to_lowercase().as_str() {
        "real" | "float" | "double" | "rat" | "rational" | "number" | "q" | "ℚ" => Some("num"),
        "integer" | "z" | "ℤ" => Some("int"),
        "natural" | "ℕ" => Some("nat"),
        "bool" | "boolean" => Some("prop"),
        _ => closest(text, SORT_NAMES.map(|(name, _)| name).into_iter().chain(["int", "nat"])),
    };
    let message = format!(
        "`{text}` is not a sort: write `num`, `int`, `nat`, `tree`, `queue`, `prop`, `any`, a range, a set or a definition"
    );
    Finding::new(Code::UnknownSort, range, message).fix(meant.map(|it| Fix::write(range, it)))
}
