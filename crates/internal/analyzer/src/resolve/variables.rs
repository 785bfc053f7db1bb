//! Uses of bare names.

use fo_core::{Name, Sort};
use fo_parser::{Fix, Kind, SyntaxToken, TextRange};

use super::state::{Known, Resolver, Role};
use crate::diagnostic::{Code, Finding, Place};
use crate::habits::USE_STD;
use crate::header::name_of;
use crate::scope::Global;
use crate::semantics::{Meaning, Origin};

impl Resolver<'_> {
    pub(super) fn bare_name(&mut self, token: &SyntaxToken, role: Role) {
        let (name, range) = (name_of(token), token.text_range());
        if self.is_wildcard(token) {
            if role == Role::Formula || !self.binds_wildcards {
                let message = "a `_` stands only for a term of a comparison, or in the arguments of a call";
                self.report(Finding::new(Code::BadWildcard, range, message));
            }
            return self.wildcard(token, role);
        }
        let global = if self.local(&name).is_some() { None } else { self.global(&name) };
        match global {
            None => {
                let variable = self.variable(token);
                self.require(variable, role, range);
            }
            Some(Global::Definition(signature)) if role == Role::Formula => {
                self.call(token, range, signature, None, &[])
            }
            Some(global) => {
                let constant = *global == Global::Constant;
                self.note(range, if constant { Meaning::Constant } else { Meaning::Definition });
                if constant != (role == Role::Term) {
                    let error = Self::misplaced(&format!("`{name}`"), range, role);
                    self.report(error.label(Place::Global(name), "declared here"));
                }
            }
        }
    }

    /// Records a use of the variable that `token` names, which is a new free one if none is in scope.
    pub(super) fn variable(&mut self, token: &SyntaxToken) -> usize {
        let (name, range) = (name_of(token), token.text_range());
        let variable = self.local(&name).unwrap_or_else(|| self.free_variable(token));
        self.out.variables[variable].used = true;
        self.note(range, Meaning::Variable(variable));
        variable
    }

    fn free_variable(&mut self, token: &SyntaxToken) -> usize {
        let (name, range) = (name_of(token), token.text_range());
        let variable = self.new_variable(token, Origin::Free, self.range);
        let lower = name.to_ascii_lowercase();
        if !self.in_query {
            self.report(unbound(&name, range));
        } else if let Some(sort) = self.scope.declared_sort(&name) {
            self.give_sort(variable, sort, range);
        } else if matches!(Kind::spelt(&lower), Some(Kind::True | Kind::False)) {
            let message = format!("`{name}` is a variable: the keyword is `{lower}`, in lower case");
            self.report(Finding::new(Code::LikeKeyword, range, message).fix(Some(Fix::write(range, &lower))));
        }
        self.free.insert(name, variable);
        variable
    }

    pub(super) fn give_sort(&mut self, variable: usize, (sort, guarded): (Sort, bool), why: TextRange) {
        self.out.variables[variable].declared = Some(sort);
        self.out.variables[variable].guarded = guarded;
        self.roles[variable] = Known::Role(if sort == Sort::Prop { Role::Formula } else { Role::Term }, why);
    }

    pub(super) fn is_wildcard(&self, token: &SyntaxToken) -> bool {
        self.scope.std && token.text() == "_"
    }

    pub(super) fn wildcard(&mut self, token: &SyntaxToken, role: Role) {
        let variable = self.new_variable(token, Origin::Quantifier, token.text_range());
        self.out.variables[variable].used = true;
        self.roles[variable] = Known::Role(role, token.text_range());
        self.note(token.text_range(), Meaning::Variable(variable));
    }

    fn require(&mut self, variable: usize, role: Role, range: TextRange) {
        let target = self.target(variable);
        match self.roles[target] {
            Known::Role(known, why) if known != role => {
                let error = Self::misplaced(&format!("`{}`", self.out.variables[variable].name), range, role);
                let label = if known == Role::Term { "this makes it a term" } else { "this makes it a formula" };
                let target = &self.out.variables[target];
                let in_var_item = target.origin == Origin::Free && target.declared.is_some();
                let place = if in_var_item { Place::Global(target.name.clone()) } else { Place::Here(why) };
                self.report(error.label(place, label));
            }
            Known::Nothing => self.roles[target] = Known::Role(role, range),
            _ => {}
        }
    }
}

fn unbound(name: &Name, range: TextRange) -> Finding {
    let error = |advice: &str| {
        Finding::new(
            Code::UnboundVariable,
            range,
            format!("`{name}` is no parameter, bound variable or constant{advice}"),
        )
    };
    match name.as_str() {
        "_" => error(": it is a wildcard only in a file with `use std;`").add_line(USE_STD),
        "True" | "False" => {
            let keyword = name.to_ascii_lowercase();
            error(&format!("; the keyword is `{keyword}`, in lower case")).fix(Some(Fix::write(range, &keyword)))
        }
        "T" => error("; the true formula is `true`"),
        "F" => error("; the false formula is `false`"),
        "ε" => error("; the empty queue is `[]`"),
        "nil" => error(": it is a constant only with `const nil;`").add_line("const nil;"),
        _ => error(""),
    }
}
