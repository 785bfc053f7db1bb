//! What the resolution of one item keeps track of.

use fo_core::{Name, Sort};
use fo_parser::TextRange;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtin::Builtin;
use crate::diagnostic::{Code, Finding};
use crate::header::{Declares, Header};
use crate::scope::{Global, Scope};
use crate::semantics::{Meaning, Occurrence, Semantics};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Term,
    Formula,
}

/// What is known of a variable's role.
#[derive(Clone, Copy)]
pub(super) enum Known {
    Nothing,
    /// Its role, and the place that fixed it.
    Role(Role, TextRange),
    /// It is a `let` name for that variable.
    Alias(usize),
}

pub(super) struct Resolver<'a> {
    pub scope: &'a Scope,
    pub out: Semantics,
    pub roles: Vec<Known>,
    /// For each name, the variables that have it here, innermost last.
    pub bound: FxHashMap<Name, Vec<usize>>,
    pub free: FxHashMap<Name, usize>,
    pub looked_up: FxHashSet<Name>,
    pub symbols: FxHashSet<(Name, usize)>,
    /// Whether a name that nothing binds is a free variable, and no error.
    pub in_query: bool,
    /// Whether a comparison or a call is around, to bind a `_`.
    pub binds_wildcards: bool,
    /// Whether the lack of `use queues` has been reported.
    pub missed_queues: bool,
    pub range: TextRange,
}

impl<'a> Resolver<'a> {
    pub fn new(header: &Header, scope: &'a Scope) -> Resolver<'a> {
        Resolver {
            scope,
            out: Semantics { queues: scope.queues, std: scope.std, ..Semantics::default() },
            roles: Vec::new(),
            bound: FxHashMap::default(),
            free: FxHashMap::default(),
            looked_up: FxHashSet::default(),
            symbols: FxHashSet::default(),
            in_query: !matches!(header.declares, Declares::Clause(..) | Declares::Variables(_)),
            binds_wildcards: false,
            missed_queues: false,
            range: header.range,
        }
    }

    pub fn finish(mut self) -> Semantics {
        for variable in 0..self.roles.len() {
            if let Known::Role(Role::Formula, why) = self.roles[self.target(variable)] {
                self.out.variables[variable].inferred = Some((Sort::Prop, why));
            }
        }
        self.out.occurrences.sort_by_key(|occurrence| occurrence.range.start());
        self.out
    }

    pub fn report(&mut self, finding: Finding) {
        self.out.findings.push(finding);
    }

    pub fn note(&mut self, range: TextRange, meaning: Meaning) {
        self.out.occurrences.push(Occurrence { range, meaning });
    }

    pub fn symbol(&mut self, name: Name, arity: usize, range: TextRange, meaning: Meaning) {
        self.note(range, meaning);
        if self.symbols.insert((name.clone(), arity)) {
            self.out.symbols.push((name, arity, range));
        }
    }

    pub fn global(&mut self, name: &Name) -> Option<&'a Global> {
        let global = self.scope.global(name);
        if self.looked_up.insert(name.clone()) {
            self.out.lookups.push((name.clone(), global.cloned()));
        }
        global
    }

    pub fn local(&self, name: &Name) -> Option<usize> {
        self.bound.get(name).and_then(|variables| variables.last()).or_else(|| self.free.get(name)).copied()
    }

    pub fn target(&self, variable: usize) -> usize {
        if let Known::Alias(target) = self.roles[variable] { target } else { variable }
    }

    /// The error for a `subject` that stands where only the other role may.
    pub fn misplaced(subject: &str, range: TextRange, wanted: Role) -> Finding {
        match wanted {
            Role::Term => {
                Finding::new(Code::FormulaAsTerm, range, format!("{subject} is a formula, but a term belongs here"))
            }
            Role::Formula => {
                Finding::new(Code::TermAsFormula, range, format!("{subject} is a term, but a formula belongs here"))
            }
        }
    }

    pub fn needs_queues(&mut self, range: TextRange) {
        if !self.scope.queues && !std::mem::replace(&mut self.missed_queues, true) {
            self.report(Finding::new(Code::QueuesOff, range, "queues need the line `use queues;` in this file"));
        }
    }

    pub fn builtin(&mut self, range: TextRange, builtin: Builtin, meaning: Meaning) {
        self.note(range, meaning);
        self.out.builtins.insert(range.start(), builtin);
    }

    /// Resolves the terms of a comparison or a call.
    pub fn in_atom(&mut self, resolve: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.binds_wildcards, true);
        resolve(self);
        self.binds_wildcards = outer;
    }
}
