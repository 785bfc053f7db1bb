//! Applied names: calls to definitions, built-in predicates and tree symbols.

use fo_core::{Index, Name, Sort, Test};
use fo_parser::ast::Expr;
use fo_parser::{Fix, Kind, SyntaxToken, TextRange};

use super::foreign;
use super::state::{Resolver, Role};
use crate::builtin::{Builtin, test_named};
use crate::diagnostic::{Code, Finding, Place, count};
use crate::header::name_of;
use crate::literals::index;
use crate::scope::{Global, Signature};
use crate::semantics::{CallSite, Meaning, Origin};
use crate::{MAX_INDEX, MAX_OPERANDS};

impl Resolver<'_> {
    /// Whether an applied name is a formula. With another arity it is free to be a tree symbol.
    pub(super) fn is_call(&mut self, name: &Name, indexed: bool, arity: usize) -> bool {
        let defined =
            matches!(self.global(name), Some(Global::Definition(it)) if !it.indexed && it.parameters.len() == arity);
        indexed || defined || arity == 1 && test_named(name).is_some()
    }

    pub(super) fn application(
        &mut self,
        whole: &Expr,
        token: &SyntaxToken,
        index: Option<Expr>,
        arguments: &[Expr],
        role: Role,
    ) {
        let (name, range) = (name_of(token), token.text_range());
        if role == Role::Term && !self.is_call(&name, index.is_some(), arguments.len()) {
            self.function_or_symbol(name, arguments.len(), range);
            return self.exprs(arguments, Role::Term);
        } else if let Some(builtin) = self.predicate_named(&name).filter(|_| index.is_none()) {
            self.builtin_predicate(token, builtin);
            if !builtin.takes(arguments.len()) {
                self.report(wrong_arity(&name, 1, arguments.len(), whole.range()));
            } else if let Some(extra) = arguments.get(MAX_OPERANDS) {
                let message = format!("`{name}` passes the limit of {MAX_OPERANDS} arguments");
                self.report(Finding::new(Code::Limit, extra.range(), message));
            }
            return self.in_atom(|this| this.exprs(arguments, Role::Term));
        }
        let signature = self.global(&name).and_then(|global| match global {
            Global::Definition(signature) => Some(signature),
            Global::Constant => None,
        });
        let test = test_named(&name).filter(|_| index.is_none());
        if role == Role::Term && (signature.is_some() || test.is_some()) {
            let error = Self::misplaced(&format!("`{name}(…)`"), whole.range(), role);
            self.report(error.label(Place::Global(name.clone()), "defined here"));
        }
        if let Some(signature) = signature {
            return self.call(token, whole.range(), signature, index, arguments);
        }
        self.note(range, test.map_or(Meaning::Unknown, Meaning::Test));
        match test {
            Some(_) if arguments.len() != 1 => self.report(wrong_arity(&name, 1, arguments.len(), whole.range())),
            Some(Test::Queue) => self.needs_queues(range),
            Some(_) => {}
            None if self.function_named(&name, arguments.len()).is_some() && index.is_none() => {
                self.report(Self::misplaced(&format!("`{name}(…)`"), whole.range(), role));
            }
            None => self.report(foreign::predicate(whole, token, &name).unwrap_or_else(|| unknown(&name, range, role))),
        }
        index.inspect(|index| self.expr(index, Role::Term));
        self.in_atom(|this| {
            for argument in arguments {
                if test.is_some() { this.expr(argument, Role::Term) } else { this.either(argument) }
            }
        });
    }

    /// `int`, `nat` or `distinct`, unless a definition has that name.
    pub(super) fn predicate_named(&mut self, name: &Name) -> Option<Builtin> {
        let builtin = Builtin::named(name).filter(|builtin| !builtin.is_function())?;
        (!matches!(self.global(name), Some(Global::Definition(_)))).then_some(builtin)
    }

    fn function_named(&self, name: &Name, arity: usize) -> Option<Builtin> {
        Builtin::named(name).filter(|builtin| self.scope.std && builtin.is_function() && builtin.takes(arity))
    }

    fn function_or_symbol(&mut self, name: Name, arity: usize, range: TextRange) {
        if let Some(function) = self.function_named(&name, arity) {
            return self.builtin(range, function, Meaning::Unknown);
        }
        let constant = arity == 0 && self.global(&name) == Some(&Global::Constant);
        self.symbol(name, arity, range, if constant { Meaning::Constant } else { Meaning::Symbol(arity) });
    }

    pub(super) fn call(
        &mut self,
        token: &SyntaxToken,
        range: TextRange,
        signature: &Signature,
        index: Option<Expr>,
        arguments: &[Expr],
    ) {
        let name = name_of(token);
        let defined = |error: Finding| error.label(Place::Global(name.clone()), "defined here");
        self.note(token.text_range(), Meaning::Definition);
        if signature.indexed != index.is_some() {
            let message = match index {
                None => format!("`{name}` is a family, so it needs an index, as in `{name}[0]`"),
                Some(_) => format!("`{name}` is not a family, so it takes no index"),
            };
            self.report(defined(Finding::new(Code::BadIndex, range, message)));
        }
        let index = index.and_then(|index| self.index(&index));
        if signature.parameters.len() == arguments.len() {
            for (argument, sort) in arguments.iter().zip(&signature.parameters) {
                let role = if *sort == Sort::Prop { Role::Formula } else { Role::Term };
                match argument.as_name().filter(|name| self.is_wildcard(name)) {
                    Some(wildcard) => self.wildcard(&wildcard, role),
                    None => self.in_atom(|this| this.expr(argument, role)),
                }
            }
        } else {
            self.report(defined(wrong_arity(&name, signature.parameters.len(), arguments.len(), range)));
            arguments.iter().for_each(|argument| self.either(argument));
        }
        self.out.calls.push(CallSite::new(name, index, range));
    }

    fn index(&mut self, expr: &Expr) -> Option<Index> {
        let findings = self.out.findings.len();
        self.expr(expr, Role::Term);
        let tokens = expr.node().descendants_with_tokens().filter_map(|element| element.into_token());
        for number in tokens.filter(|token| token.kind() == Kind::Number) {
            self.natural(&number)?;
        }
        let is_index = |name: &Name| self.local(name).is_some_and(|it| self.out.variables[it].origin == Origin::Index);
        let message = match index(expr) {
            Some((None, value)) if value < 0 => "an index cannot be negative",
            Some((None, value)) => return Some(Index::Literal(value.unsigned_abs())),
            Some((Some(name), offset)) if is_index(&name) => return Some(Index::Shifted(name, offset)),
            _ if self.out.findings.len() > findings => return None,
            _ => "an index is a natural number, or the clause's own index plus or minus a number, as in `k - 1`",
        };
        self.report(Finding::new(Code::BadIndex, expr.range(), message));
        None
    }

    pub(super) fn natural(&mut self, number: &SyntaxToken) -> Option<u64> {
        let value = number.text().parse().ok().filter(|value| *value <= MAX_INDEX);
        let range = number.text_range();
        if number.text().contains('.') {
            self.report(Finding::new(Code::BadIndex, range, "an index is a natural number"));
        } else if value.is_none() {
            self.report(Finding::new(Code::Limit, range, format!("this index passes the limit of {MAX_INDEX}")));
        }
        value
    }
}

fn wrong_arity(name: &Name, wanted: usize, given: usize, range: TextRange) -> Finding {
    Finding::new(Code::WrongArity, range, format!("`{name}` takes {}, but has {given} here", count(wanted, "argument")))
}

fn unknown(name: &Name, range: TextRange, role: Role) -> Finding {
    let lower = name.to_ascii_lowercase();
    if role == Role::Term {
        Finding::new(Code::BadIndex, range, format!("`{name}` is a tree symbol here, and only a family takes an index"))
    } else if Kind::spelt(&lower) == Some(Kind::Not) {
        let message = format!("keywords are in lower case: write `{lower}` for `{name}`");
        Finding::new(Code::KeywordCase, range, message).fix(Some(Fix::write(range, &lower)))
    } else {
        Finding::new(Code::UnknownPredicate, range, format!("no predicate is named `{name}`"))
    }
}
