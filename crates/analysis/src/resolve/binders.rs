//! Declarations of variables: quantifiers, `let`, parameters and indices.

use fo_logic::{Name, Sort};
use fo_syntax::ast::{self, Binder, Expr};
use fo_syntax::{Fix, Kind, SyntaxToken, TextRange};

use super::{Known, Resolver, Role};
use crate::diagnostic::{Finding, Place};
use crate::header::{SORT_NAMES, name_of, sort_named};
use crate::{Code, Global, Meaning, Origin, Variable, closest};

impl Resolver<'_> {
    pub(super) fn new_variable(&mut self, token: &SyntaxToken, origin: Origin, scope: TextRange) -> usize {
        let (name, range) = (name_of(token), token.text_range());
        self.out.variables.push(Variable { name, origin, range, scope, declared: None, inferred: None, used: false });
        self.roles.push(Known::Nothing);
        self.roles.len() - 1
    }

    fn declare(&mut self, token: &SyntaxToken, origin: Origin, scope: TextRange) -> usize {
        let (name, range) = (name_of(token), token.text_range());
        let hides =
            |what: &str| Finding::new(Code::ShadowedBinder, range, format!("`{name}` hides {what} of that name"));
        if let Some(outer) = self.bound.get(&name).and_then(|variables| variables.last()) {
            let outer = &self.out.variables[*outer];
            let finding = if outer.scope == scope {
                Finding::new(Code::Duplicate, range, format!("`{name}` is in this list twice"))
            } else {
                hides("an outer variable")
            };
            self.report(finding.label(Place::Here(outer.range), "declared here"));
        } else if let Some(global) = self.global(&name) {
            let finding = hides(if *global == Global::Constant { "the constant" } else { "the definition" });
            self.report(finding.label(Place::Global(name.clone()), "declared here"));
        }
        let variable = self.new_variable(token, origin, scope);
        self.note(range, Meaning::Variable(variable));
        self.bound.entry(name).or_default().push(variable);
        variable
    }

    fn release(&mut self, variable: usize) {
        let Variable { name, range, used, .. } = self.out.variables[variable].clone();
        if !used && !name.starts_with('_') {
            self.report(Finding::new(Code::UnusedBinder, range, format!("`{name}` is never used")));
        }
        self.bound.entry(name).or_default().pop();
    }

    fn binders(&mut self, binders: &[Binder], origin: Origin, scope: TextRange) -> Vec<usize> {
        let mut variables = Vec::with_capacity(binders.len());
        for group in binders.chunk_by(|a, b| a.sort == b.sort) {
            let sort = group[0].sort.as_ref().and_then(|token| Some((self.sort(token)?, token.text_range())));
            for binder in group {
                let variable = self.declare(&binder.name, origin, scope);
                if let Some((sort, why)) = sort {
                    self.out.variables[variable].declared = Some(sort);
                    self.roles[variable] =
                        Known::Role(if sort == Sort::Prop { Role::Formula } else { Role::Term }, why);
                }
                variables.push(variable);
            }
        }
        variables
    }

    fn sort(&mut self, token: &SyntaxToken) -> Option<Sort> {
        let (text, range) = (token.text(), token.text_range());
        let sort = sort_named(text);
        self.note(range, sort.map_or(Meaning::Unknown, Meaning::Sort));
        match sort {
            Some(Sort::Queue) => self.needs_queues(range),
            Some(_) => {}
            None => {
                let meant = match text.to_lowercase().as_str() {
                    "real" | "rat" | "rational" | "number" | "q" | "ℚ" => Some("num"),
                    "bool" | "boolean" => Some("prop"),
                    _ => closest(text, SORT_NAMES.map(|(name, _)| name)),
                };
                let message =
                    format!("`{text}` is not a sort: the sorts are `num`, `arbre`, `queue`, `prop` and `any`");
                self.report(Finding::new(Code::UnknownSort, range, message).fix(meant.map(|it| Fix::write(range, it))));
            }
        }
        sort
    }

    pub(super) fn quantified(&mut self, binders: &[Binder], body: &Expr) {
        let variables = self.binders(binders, Origin::Quantifier, body.range());
        self.expr(body, Role::Formula);
        variables.into_iter().for_each(|variable| self.release(variable));
    }

    pub(super) fn abbreviation(&mut self, name: Option<SyntaxToken>, value: &Expr, body: &Expr) {
        let known = match (self.own_role(value), value.as_name()) {
            (None, Some(other)) => {
                let other = self.variable(&other);
                Known::Alias(self.target(other))
            }
            (role, _) => {
                let role = role.unwrap_or(Role::Term);
                self.expr(value, role);
                Known::Role(role, value.range())
            }
        };
        let variable = name.map(|name| self.declare(&name, Origin::Let, body.range()));
        variable.inspect(|variable| self.roles[*variable] = known);
        self.expr(body, Role::Formula);
        variable.inspect(|variable| self.release(*variable));
    }

    pub(super) fn clause_head(&mut self, item: &ast::Item, name: &Name) {
        let scope = item.body().map_or(self.range, |body| TextRange::new(body.range().start(), self.range.end()));
        match item.index() {
            Some(index) if index.kind() == Kind::Name => {
                let variable = self.declare(&index, Origin::Index, scope);
                self.out.variables[variable].declared = Some(Sort::Num);
                self.roles[variable] = Known::Role(Role::Term, index.text_range());
            }
            Some(index) => drop(self.natural(&index)),
            None => {}
        }
        let parameters = self.binders(&item.parameters(), Origin::Parameter, scope);
        let Some(Global::Definition(signature)) = self.global(name) else { return };
        for (variable, sort) in parameters.into_iter().zip(&signature.parameters) {
            let Variable { name: parameter, range, declared, .. } = self.out.variables[variable].clone();
            match declared {
                None if *sort == Sort::Prop => self.roles[variable] = Known::Role(Role::Formula, range),
                None => self.roles[variable] = Known::Role(Role::Term, range),
                Some(declared) if declared != Sort::Prop && *sort == Sort::Prop => {
                    let message = format!("`{parameter}` is a term here, but a formula in another clause of `{name}`");
                    self.report(Finding::new(Code::ClauseMismatch, range, message));
                }
                Some(_) => {}
            }
        }
    }
}
