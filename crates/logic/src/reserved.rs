//! Whole numbers, tuples, declared variables, objectives, premises, taken names and the settings of the printer.
//!
//! [`Term`], [`Formula`], [`Query`] and the printer are closed types that other programs match on. So these are
//! carried under names that hold a `#`, which no user can write. Only this file knows those names.

use std::sync::Arc;

use crate::{Argument, Binder, Call, Clause, Definition, Direction, Formula, Name, Operation, Query, Sort, Term, Test};

const INT: &str = "#int";
const DECLARED: &str = "#declared";
const SEQUENT: &str = "#sequent";
const TAKEN: &str = "#taken";
const TUPLE: &str = "";

fn operation_name(operation: Operation) -> &'static str {
    match operation {
        Operation::Div => "#div",
        Operation::Mod => "#mod",
        Operation::Floor => "#floor",
    }
}

fn direction_name(direction: Direction) -> &'static str {
    match direction {
        Direction::Minimize => "#minimize",
        Direction::Maximize => "#maximize",
    }
}

/// Whether an entry among a query's definitions is none, and holds something else.
pub(crate) fn is_entry(name: &str) -> bool {
    [DECLARED, SEQUENT, TAKEN, direction_name(Direction::Minimize), direction_name(Direction::Maximize)].contains(&name)
}

impl Term {
    /// A [`Term::Apply`] that is a number and no tree.
    pub fn operation(operation: Operation, operands: Vec<Term>) -> Term {
        Term::Apply(Name::new_static(operation_name(operation)), operands)
    }

    pub fn as_operation(&self) -> Option<(Operation, &[Term])> {
        let Term::Apply(name, operands) = self else { return None };
        let operation =
            [Operation::Div, Operation::Mod, Operation::Floor].into_iter().find(|it| name == operation_name(*it))?;
        Some((operation, operands))
    }

    /// `(a, b)`: a tree like any other, whose root has the empty name.
    pub fn tuple(parts: Vec<Term>) -> Term {
        Term::Apply(Name::new_static(TUPLE), parts)
    }
}

impl Formula {
    /// `int(term)`: a [`Formula::Call`] that has no definition.
    pub fn is_int(term: Term) -> Formula {
        Formula::Call(Call { name: Name::new_static(INT), index: None, arguments: vec![Argument::Term(term)] })
    }

    pub fn as_int_test(&self) -> Option<&Term> {
        let Formula::Call(call) = self else { return None };
        match call.arguments.as_slice() {
            [Argument::Term(term)] if call.name == INT => Some(term),
            _ => None,
        }
    }
}

/// What `minimize` or `maximize` asks for: the bound of `term` over the values that satisfy both
/// the query's formula and `given`, and make `term` a number. The verdict is the formula's alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Objective {
    pub direction: Direction,
    /// It may have free variables that the query's formula lacks.
    pub term: Term,
    /// `true`, unless the objective has an `abs`, `min`, `max` or `if`. Then `term` has a free
    /// [auxiliary](crate::auxiliary) variable for each, and this relation fixes them from the other variables. It is
    /// false where the objective is undefined.
    pub given: Formula,
}

impl Query {
    /// The variables that `var` declares. They are the parameters, each with its plain sort. The body is
    /// `true`, or the conjunction of their further guards, each conjunct about one variable.
    ///
    /// The query is read over these values only. Those that are not free in it are to be ignored.
    pub fn declared(&self) -> Option<&Clause> {
        self.entry(DECLARED)
    }

    /// The definitions that the guards call must be among the query's.
    pub fn with_declared(self, declared: Clause) -> Query {
        self.with_entry(DECLARED, declared)
    }

    /// Names that mean something else where the answer is read, so that it must not make them up.
    pub fn taken(&self) -> impl Iterator<Item = &Name> {
        self.entry(TAKEN).into_iter().flat_map(|clause| &clause.parameters).map(|binder| &binder.name)
    }

    pub fn with_taken(self, names: &[Name]) -> Query {
        if names.is_empty() {
            return self;
        }
        let parameters = names.iter().map(|name| Binder::new(name.clone(), Sort::Any)).collect();
        self.with_entry(TAKEN, Clause { index: None, parameters, body: Formula::Bool(true) })
    }

    pub fn objective(&self) -> Option<Objective> {
        [Direction::Minimize, Direction::Maximize].into_iter().find_map(|direction| {
            let Formula::And(parts) = &self.entry(direction_name(direction))?.body else { return None };
            let [Formula::Test(_, term), given] = parts.as_slice() else { return None };
            Some(Objective { direction, term: term.clone(), given: given.clone() })
        })
    }

    pub fn with_objective(self, Objective { direction, term, given }: Objective) -> Query {
        let body = Formula::And(vec![Formula::Test(Test::Num, term), given]);
        self.without_objective()
            .with_entry(direction_name(direction), Clause { index: None, parameters: Vec::new(), body })
    }

    /// Says that the formula is `φ1 & … & φn -> χ`, written as a sequent with this many premises.
    pub fn with_premises(self, count: usize) -> Query {
        let body = Formula::And(vec![Formula::Bool(true); count]);
        self.with_entry(SEQUENT, Clause { index: None, parameters: Vec::new(), body })
    }

    /// The premises and the conclusion. Unless the query is a sequent, there is no premise.
    pub fn sequent(&self) -> (&[Formula], &Formula) {
        match (self.entry(SEQUENT).map(|clause| &clause.body), &self.formula) {
            (Some(Formula::And(marks)), Formula::Implies(premises, conclusion)) => match &**premises {
                Formula::And(parts) if marks.len() > 1 => (parts, conclusion),
                only => (std::slice::from_ref(only), conclusion),
            },
            _ => (&[], &self.formula),
        }
    }

    /// Without what is said of this formula only.
    pub(crate) fn without_objective(mut self) -> Query {
        self.definitions.remove(SEQUENT);
        self.definitions.remove(direction_name(Direction::Minimize));
        self.definitions.remove(direction_name(Direction::Maximize));
        self
    }

    /// The formula, the guards of the declared variables and the objective: all but the definitions.
    pub fn roots(&self) -> impl Iterator<Item = &Formula> {
        let entries = [DECLARED, direction_name(Direction::Minimize), direction_name(Direction::Maximize)];
        let bodies = entries.into_iter().filter_map(|name| self.entry(name)).map(|clause| &clause.body);
        std::iter::once(&self.formula).chain(bodies)
    }

    fn entry(&self, name: &str) -> Option<&Clause> {
        self.definitions.get(name)?.general.as_ref()
    }

    fn with_entry(mut self, name: &'static str, clause: Clause) -> Query {
        let definition = Definition { general: Some(clause), ..Definition::default() };
        self.definitions.insert(Name::new_static(name), Arc::new(definition));
        self
    }
}

/// What a [`Printer`](crate::Printer) keeps among its constants for a name that it must not make up.
pub(crate) fn taken_mark(name: &str) -> Name {
    format!("{TAKEN} {name}").into()
}

/// The name that [`taken_mark`] made this one from.
pub(crate) fn marked_as_taken(mark: &str) -> Option<&str> {
    mark.strip_prefix(TAKEN)?.strip_prefix(' ')
}

/// A setting of a [`Printer`](crate::Printer), which keeps it among its constants.
#[derive(Clone, Copy)]
pub(crate) enum Habit {
    Decimals,
    Rounding,
    Std,
    OwnInt,
}

impl Habit {
    pub fn name(self) -> &'static str {
        match self {
            Habit::Decimals => "#decimals",
            Habit::Rounding => "#rounding",
            Habit::Std => "#std",
            Habit::OwnInt => "#own int",
        }
    }
}
