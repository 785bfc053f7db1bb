//! What is known while a script is written.

use std::collections::BTreeSet;

use fo_core::{Name, Query, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) const MOST_INSTANCES: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ExportError {
    #[error("SMT-LIB has no faithful counterpart of queues")]
    Queues,
    #[error("SMT-LIB cannot say that a tree is `finite`")]
    Finite,
    #[error("`{0}` is a product of unknowns, which SMT-LIB reads over the reals and not the rationals")]
    Product(String),
    #[error("the query passes the limit of {MOST_INSTANCES} instances of definitions")]
    TooLarge,
    #[error(
        "no solver reads both an objective and trees; if the variables are numbers, declare them so, as in `var x: num;`"
    )]
    Trees,
    #[error("`{0}` is recursive or undefined, and SMT-LIB has no least fixed points")]
    Unanswered(Name),
}

pub(super) type Result<T> = std::result::Result<T, ExportError>;

/// What the script has used so far.
#[derive(Default)]
pub(super) struct Logic {
    pub quantifiers: bool,
    pub reals: bool,
    pub ints: bool,
    /// Whether it multiplies or divides whole numbers, which the linear logics exclude even for a known divisor.
    pub non_linear: bool,
}

impl Logic {
    pub fn name(&self) -> String {
        let numbers = match (self.ints, self.reals) {
            (true, true) => "IRA",
            (true, false) => "IA",
            (false, _) => "RA",
        };
        format!("{}{}{numbers}", if self.quantifiers { "" } else { "QF_" }, if self.non_linear { "N" } else { "L" })
    }
}

pub(super) enum Binding {
    Constant(Rational),
    /// A `partial` name stands for a term that may be undefined, and has a flag that tells.
    Int {
        partial: bool,
    },
    Variable {
        real: bool,
        partial: bool,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Universe {
    Numbers,
    Trees,
}

/// How a whole number is passed for a parameter that takes other numbers too.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arguments {
    Real,
    /// The definition is written again with an `Int` there, so that it may multiply it.
    Whole,
}

pub(super) struct Writer<'a> {
    pub query: &'a Query,
    universe: Universe,
    pub arguments: Arguments,
    pub logic: Logic,
    pub scope: FxHashMap<Name, Vec<Binding>>,
    pub symbols: BTreeSet<(Name, usize)>,
    pub instances: FxHashSet<String>,
    pub functions: String,
}

/// A name that no SMT-LIB theory uses, and different for different names.
pub(super) fn symbol(name: &str) -> String {
    let plain = name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.bytes().skip(1).all(|b| b.is_ascii_digit());
    let escape =
        |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.to_string() } else { format!("%{:x}%", c as u32) };
    if plain { name.to_owned() } else { format!("${}", name.chars().map(escape).collect::<String>()) }
}

/// An associative operator on any number of operands.
pub(super) fn apply(operator: &str, operands: &[String], unit: &str) -> String {
    match operands {
        [] => unit.to_owned(),
        [only] => only.clone(),
        _ => format!("({operator} {})", operands.join(" ")),
    }
}

pub(super) fn guarded(mut guards: Vec<String>, formula: String) -> String {
    guards.push(formula);
    guards.retain(|part| part != "true");
    apply("and", &guards, "true")
}

/// Variables with their SMT-LIB sorts, and what their own sorts ask of them beyond that.
#[derive(Default)]
pub(super) struct Declared {
    pub variables: Vec<(String, &'static str)>,
    pub guards: Vec<String>,
}

impl Declared {
    pub fn list(&self, suffix: &str) -> String {
        self.variables.iter().map(|(name, sort)| format!("({name}{suffix} {sort})")).collect::<Vec<_>>().join(" ")
    }
}

impl<'a> Writer<'a> {
    pub fn new(query: &'a Query, universe: Universe, arguments: Arguments) -> Writer<'a> {
        let (logic, scope, symbols, instances, functions) = Default::default();
        Writer { query, universe, arguments, logic, scope, symbols, instances, functions }
    }

    pub fn has_trees(&self) -> bool {
        self.universe == Universe::Trees
    }

    pub fn need_trees(&self) -> Result<()> {
        if self.has_trees() { Ok(()) } else { Err(ExportError::Trees) }
    }

    pub fn binding(&self, name: &Name) -> &Binding {
        self.scope.get(name).and_then(|stack| stack.last()).unwrap_or(&Binding::Variable { real: true, partial: false })
    }

    pub fn bind(&mut self, name: &Name, binding: Binding) {
        self.scope.entry(name.clone()).or_default().push(binding);
    }

    pub fn unbind(&mut self, name: &Name) {
        self.scope.get_mut(name).and_then(Vec::pop);
    }
}
