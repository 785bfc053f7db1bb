//! Declarations of variables: quantifiers, `let`, parameters, indices and `var`.

use fo_core::{Name, Sort};
use fo_parser::ast::{self, Binder, Expr};
use fo_parser::{Kind, SyntaxToken, TextRange};

use super::state::{Known, Resolver, Role};
use crate::diagnostic::{Code, Finding, Place};
use crate::header::name_of;
use crate::scope::Global;
use crate::semantics::{Meaning, Origin, Variable};

impl Resolver<'_> {
    pub(super) fn new_variable(&mut self, token: &SyntaxToken, origin: Origin, scope: TextRange) -> usize {
        let (name, range) = (name_of(token), token.text_range());
        let wildcard = self.is_wildcard(token) && matches!(origin, Origin::Quantifier | Origin::Parameter);
        let (declared, guarded, inferred, used) = (None, false, None, false);
        self.out.variables.push(Variable { name, origin, range, scope, declared, guarded, wildcard, inferred, used });
        self.roles.push(Known::Nothing);
        self.roles.len() - 1
    }

    fn declare(&mut self, token: &SyntaxToken, origin: Origin, scope: TextRange) -> usize {
        let (name, range) = (name_of(token), token.text_range());
        let hides =
            |what: &str| Finding::new(Code::ShadowedBinder, range, format!("`{name}` hides {what} of that name"));
        let outer = self.bound.get(&name).and_then(|variables| variables.last());
        if let Some(outer) = outer.filter(|_| !self.is_wildcard(token)) {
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

    /// The sorts come after all the names, since a range may mention one, as in `i: 1..9, j: i..9`.
    fn binders(&mut self, binders: &[Binder], origin: Origin, scope: TextRange) -> Vec<usize> {
        let variables: Vec<usize> = binders.iter().map(|binder| self.declare(&binder.name, origin, scope)).collect();
        self.sorts(binders, &variables);
        variables
    }

    fn sorts(&mut self, binders: &[Binder], mut variables: &[usize]) {
        for group in binders.chunk_by(|a, b| a.sort == b.sort) {
            let own = variables.split_off(..group.len()).unwrap_or_default();
            let sort = group[0].domain().and_then(|domain| self.domain(&domain));
            let Some((sort, why)) = sort.zip(group[0].sort_range()) else { continue };
            if let Some((last, earlier)) = group.split_last() {
                let spread = |binder: &Binder| (binder.name.text_range().start(), name_of(&last.name));
                self.out.spread_sorts.extend(earlier.iter().map(spread));
            }
            for variable in own {
                if let (Known::Role(Role::Term, used), Sort::Prop) = (self.roles[*variable], sort.0) {
                    self.report(Self::misplaced(
                        &format!("`{}`", self.out.variables[*variable].name),
                        used,
                        Role::Term,
                    ));
                }
                self.give_sort(*variable, sort, why);
            }
        }
    }

    /// The variables of a `var` item. Its sorts cannot mention them, so none is in scope.
    pub(super) fn declarations(&mut self, binders: &[Binder]) {
        let mut variables = Vec::with_capacity(binders.len());
        for Binder { name, .. } in binders {
            let variable = self.new_variable(name, Origin::Free, name.text_range());
            self.note(name.text_range(), Meaning::Variable(variable));
            variables.push(variable);
        }
        self.sorts(binders, &variables);
    }

    pub(super) fn quantified(&mut self, binders: &[Binder], body: &Expr) {
        let variables = self.binders(binders, Origin::Quantifier, body.range());
        self.expr(body, Role::Formula);
        variables.into_iter().for_each(|variable| self.release(variable));
    }

    pub(super) fn abbreviation(&mut self, name: Option<SyntaxToken>, value: &Expr, body: &Expr) {
        let outer = std::mem::replace(&mut self.binds_wildcards, false);
        let known = match (self.own_role(value), value.as_name()) {
            (None, Some(other)) if !self.is_wildcard(&other) => {
                let other = self.variable(&other);
                Known::Alias(self.target(other))
            }
            (Some(role), _) => {
                self.expr(value, role);
                Known::Role(role, value.range())
            }
            (None, _) => Known::Nothing,
        };
        let variable = name.map(|name| self.declare(&name, Origin::Let, body.range()));
        variable.inspect(|variable| self.roles[*variable] = known);
        self.expr(body, Role::Formula);
        variable.inspect(|variable| self.release(*variable));
        // A value that could be a term or a formula is what its name is used as.
        if let Known::Nothing = known {
            let used = variable.map(|variable| self.roles[variable]);
            self.expr(value, if let Some(Known::Role(role, _)) = used { role } else { Role::Term });
        }
        self.binds_wildcards = outer;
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
                None if *sort == Sort::Prop
                    && let Known::Role(Role::Term, used) = self.roles[variable] =>
                {
                    self.report(Self::misplaced(&format!("`{parameter}`"), used, Role::Term));
                }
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
