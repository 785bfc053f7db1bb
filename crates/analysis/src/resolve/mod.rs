//! Resolves the names of one item, and tells its terms from its formulas.

mod binders;
mod calls;

use fo_logic::{Name, Sort};
use fo_syntax::ast::{self, Expr, Shape};
use fo_syntax::{Fix, Kind, SyntaxToken, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Finding, Place};
use crate::header::{Declares, Header, name_of};
use crate::scope::Scope;
use crate::semantics::is_formula_kind;
use crate::{Code, Global, Meaning, Occurrence, Origin, Semantics};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Term,
    Formula,
}

/// What is known of a variable's role.
#[derive(Clone, Copy)]
enum Known {
    Nothing,
    /// Its role, and the place that fixed it.
    Role(Role, TextRange),
    /// It is a `let` name for that variable.
    Alias(usize),
}

struct Resolver<'a> {
    scope: &'a Scope,
    out: Semantics,
    roles: Vec<Known>,
    /// For each name, the variables that have it here, innermost last.
    bound: FxHashMap<Name, Vec<usize>>,
    free: FxHashMap<Name, usize>,
    looked_up: FxHashSet<Name>,
    symbols: FxHashSet<(Name, usize)>,
    in_definition: bool,
    /// Whether the lack of `use queues` has been reported.
    missed_queues: bool,
    range: TextRange,
}

pub(crate) fn item(item: &ast::Item, header: &Header, scope: &Scope) -> Semantics {
    let mut resolver = Resolver {
        scope,
        out: Semantics { queues: scope.queues, ..Semantics::default() },
        roles: Vec::new(),
        bound: FxHashMap::default(),
        free: FxHashMap::default(),
        looked_up: FxHashSet::default(),
        symbols: FxHashSet::default(),
        in_definition: matches!(header.declares, Declares::Clause(..)),
        missed_queues: false,
        range: header.range,
    };
    for (name, range) in &header.names {
        match header.declares {
            Declares::Constants => resolver.symbol(name.clone(), 0, *range, Meaning::Constant),
            Declares::Clause(..) => resolver.note(*range, Meaning::Definition),
            _ => resolver.note(*range, Meaning::Query),
        }
    }
    if resolver.in_definition {
        resolver.clause_head(item, &header.names[0].0);
    }
    item.body().inspect(|body| resolver.expr(body, Role::Formula));
    item.strays().for_each(|stray| resolver.either(&stray));
    resolver.finish()
}

impl<'a> Resolver<'a> {
    fn finish(mut self) -> Semantics {
        for variable in 0..self.roles.len() {
            if let Known::Role(Role::Formula, why) = self.roles[self.target(variable)] {
                self.out.variables[variable].inferred = Some((Sort::Prop, why));
            }
        }
        self.out.occurrences.sort_by_key(|occurrence| occurrence.range.start());
        self.out
    }

    fn report(&mut self, finding: Finding) {
        self.out.findings.push(finding);
    }

    fn note(&mut self, range: TextRange, meaning: Meaning) {
        self.out.occurrences.push(Occurrence { range, meaning });
    }

    fn symbol(&mut self, name: Name, arity: usize, range: TextRange, meaning: Meaning) {
        self.note(range, meaning);
        if self.symbols.insert((name.clone(), arity)) {
            self.out.symbols.push((name, arity, range));
        }
    }

    fn global(&mut self, name: &Name) -> Option<&'a Global> {
        let global = self.scope.global(name);
        if self.looked_up.insert(name.clone()) {
            self.out.lookups.push((name.clone(), global.cloned()));
        }
        global
    }

    fn local(&self, name: &Name) -> Option<usize> {
        self.bound.get(name).and_then(|variables| variables.last()).or_else(|| self.free.get(name)).copied()
    }

    fn target(&self, variable: usize) -> usize {
        if let Known::Alias(target) = self.roles[variable] { target } else { variable }
    }

    /// The error for a `subject` that stands where only the other role may.
    fn misplaced(subject: &str, range: TextRange, wanted: Role) -> Finding {
        match wanted {
            Role::Term => {
                Finding::new(Code::FormulaAsTerm, range, format!("{subject} is a formula, but a term belongs here"))
            }
            Role::Formula => {
                Finding::new(Code::TermAsFormula, range, format!("{subject} is a term, but a formula belongs here"))
            }
        }
    }

    fn needs_queues(&mut self, range: TextRange) {
        if !self.scope.queues && !std::mem::replace(&mut self.missed_queues, true) {
            self.report(Finding::new(Code::QueuesOff, range, "queues need the line `use queues;` in this file"));
        }
    }

    /// The role that `expr` has by its own shape; none for a variable.
    fn own_role(&mut self, expr: &Expr) -> Option<Role> {
        let expr = expr.unwrapped();
        let formula = match expr.shape() {
            Shape::Name(name) if self.local(&name_of(&name)).is_some() => return None,
            Shape::Name(name) => *self.global(&name_of(&name))? != Global::Constant,
            Shape::Apply { name, index, arguments } => self.is_call(&name_of(&name), index.is_some(), arguments.len()),
            _ => is_formula_kind(expr.kind()),
        };
        Some(if formula { Role::Formula } else { Role::Term })
    }

    /// Resolves an expression that may be a term or a formula.
    fn either(&mut self, expr: &Expr) {
        match (self.own_role(expr), expr.as_name()) {
            (None, Some(name)) => drop(self.variable(&name)),
            (role, _) => self.expr(expr, role.unwrap_or(Role::Term)),
        }
    }

    fn exprs(&mut self, exprs: &[Expr], role: Role) {
        exprs.iter().for_each(|expr| self.expr(expr, role));
    }

    fn expr(&mut self, expr: &Expr, role: Role) {
        let kind = expr.kind();
        if matches!(kind, Kind::ParenExpr | Kind::ApplyExpr | Kind::QueueExpr) {
            expr.strays().for_each(|stray| self.either(&stray));
        }
        let adapts = matches!(kind, Kind::ParenExpr | Kind::NameExpr | Kind::ApplyExpr | Kind::MissingExpr);
        if !adapts && is_formula_kind(kind) != (role == Role::Formula) {
            self.report(Self::misplaced("this", expr.range(), role));
        }
        match expr.shape() {
            Shape::Quantified { binders, body, .. } => self.quantified(&binders, &body),
            Shape::Let { name, value, body } => self.abbreviation(name, &value, &body),
            Shape::Iff(parts) | Shape::Implies(parts) | Shape::Or(parts) | Shape::And(parts) => {
                self.exprs(&parts, Role::Formula);
            }
            Shape::Not(inner) => self.expr(&inner, Role::Formula),
            Shape::Compare(parts) | Shape::Sum(parts) => self.exprs(&parts, Role::Term),
            Shape::Product(parts) => {
                self.exprs(&parts, Role::Term);
                for (operator, divisor) in expr.tokens().zip(&parts[1..]) {
                    if operator.kind() == Kind::Slash && is_zero(divisor) {
                        self.report(Finding::new(Code::ZeroDivisor, divisor.range(), "this divides by zero"));
                    }
                }
            }
            Shape::Negate(inner) | Shape::Spread(inner) => self.expr(&inner, Role::Term),
            Shape::Paren(inner) => self.expr(&inner, role),
            Shape::Name(name) => self.bare_name(&name, role),
            Shape::Apply { name, index, arguments } => self.application(expr, &name, index, &arguments, role),
            Shape::Queue(elements) => self.queue(expr, &elements),
            Shape::Number(_) | Shape::Bool(_) | Shape::Missing => {}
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

    fn bare_name(&mut self, token: &SyntaxToken, role: Role) {
        let (name, range) = (name_of(token), token.text_range());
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
    fn variable(&mut self, token: &SyntaxToken) -> usize {
        let (name, range) = (name_of(token), token.text_range());
        let variable = self.local(&name).unwrap_or_else(|| {
            let lower = name.to_ascii_lowercase();
            if self.in_definition {
                let message = format!("`{name}` is no parameter, bound variable or constant");
                self.report(Finding::new(Code::UnboundVariable, range, message));
            } else if matches!(Kind::spelt(&lower), Some(Kind::True | Kind::False)) {
                let message = format!("`{name}` is a variable: the keyword is `{lower}`, in lower case");
                self.report(Finding::new(Code::LikeKeyword, range, message).fix(Some(Fix::write(range, &lower))));
            }
            let variable = self.new_variable(token, Origin::Free, self.range);
            self.free.insert(name, variable);
            variable
        });
        self.out.variables[variable].used = true;
        self.note(range, Meaning::Variable(variable));
        variable
    }

    fn require(&mut self, variable: usize, role: Role, range: TextRange) {
        let target = self.target(variable);
        match self.roles[target] {
            Known::Role(known, why) if known != role => {
                let error = Self::misplaced(&format!("`{}`", self.out.variables[variable].name), range, role);
                let label = if known == Role::Term { "this makes it a term" } else { "this makes it a formula" };
                self.report(error.label(Place::Here(why), label));
            }
            Known::Nothing => self.roles[target] = Known::Role(role, range),
            _ => {}
        }
    }
}

fn is_zero(expr: &Expr) -> bool {
    match expr.shape() {
        Shape::Paren(inner) | Shape::Negate(inner) => is_zero(&inner),
        Shape::Number(digits) => digits.text().chars().all(|c| c == '0' || c == '.'),
        _ => false,
    }
}
