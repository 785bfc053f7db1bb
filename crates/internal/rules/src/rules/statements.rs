//! Whole numbers beside queues. The rules carry each `int`, `div`, `mod` and `floor` as a statement
//! that they do not look into. No value of a whole number is generic, so to eliminate numbers that a
//! statement mentions, they set apart all that is said about those numbers, and the search solves it.

use fo_budget::Fallible;
use fo_core::{Formula, Rational};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Run;
use super::fate::{Fate, Hidden, pinned, touches};
use super::level::{Case, Level};
use crate::narrate::Move;
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Sorts, Statement, Var};
use fo_basis::present::as_statement;

/// What the rules ask the search, about a formula whose free variables are numbers.
#[derive(Clone, Copy)]
pub struct Arithmetic {
    pub solved_form: fn(Formula) -> Fallible<Formula>,
    /// A value of its only free variable that makes it true.
    pub solution: fn(Formula) -> Fallible<Option<Rational>>,
}

fn is_numeric(atom: &Atom) -> bool {
    matches!(atom, Atom::Linear(_) | Atom::Number(..) | Atom::Product(..) | Atom::Statement(_))
}

/// Whether a statement mentions one of the variables.
pub(super) fn has_statement_on(formula: &Nested, hidden: &Hidden) -> bool {
    formula.all_atoms().into_iter().any(|atom| matches!(atom, Atom::Statement(_)) && touches(atom, hidden))
}

/// How the rules carry a product.
#[derive(Clone, Copy)]
pub enum Products {
    /// It becomes linear once a factor is fixed. If none ever is, they give up.
    Awaited,
    /// As a statement, which the search solves.
    Stated,
}

impl Products {
    pub fn apply(self, formula: &mut Nested) {
        if let Products::Stated = self {
            for atom in formula.atoms.iter_mut().filter(|atom| matches!(atom, Atom::Product(..))) {
                *atom = Atom::Statement(as_statement(&Nested::of(vec![atom.clone()])));
            }
            formula.negations.iter_mut().for_each(|negation| self.apply(negation));
        }
    }
}

/// The cases of a solved form over the operands of `original`.
fn cases_of(solved: Formula, original: &Statement) -> Vec<Nested> {
    let case = |case: Formula| {
        let mut statement = Statement::new(case);
        statement.operands = original.operands.iter().filter(|(name, _)| statement.has(name)).cloned().collect();
        Nested::of(vec![Atom::Statement(statement)])
    };
    match solved {
        Formula::Bool(truth) => truth.then(Nested::default).into_iter().collect(),
        Formula::Or(cases) => cases.into_iter().map(case).collect(),
        only => vec![case(only)],
    }
}

impl Run<'_> {
    /// Has the statements whose operands are known decided. Says whether they hold.
    pub(super) fn drop_closed_statements(&mut self, level: &Level, case: &mut Case) -> Fallible<bool> {
        let is_closed = |atom: &mut Atom| matches!(atom, Atom::Statement(_)) && atom.vars().is_empty();
        let closed = Nested::of(case.formula.atoms.extract_if(.., is_closed).collect());
        if closed.atoms.is_empty() {
            return Ok(true);
        }
        let holds =
            (self.arithmetic.solved_form)(Formula::clone(&as_statement(&closed).formula))? == Formula::Bool(true);
        self.note(Move::EvaluateStatement, level, || holds.then(|| case.formula.clone()));
        Ok(holds)
    }

    /// Schedules cases without the hidden leaves, which are all numbers, or cases that are nearer to that.
    pub(super) fn eliminate_by_search(
        &mut self,
        level: &mut Level,
        mut case: Case,
        hidden: &Hidden,
    ) -> Fallible<Option<Nested>> {
        let is_touched = |negation: &Nested| negation.atoms.iter().any(|atom| touches(atom, hidden));
        let is_mixed = |negation: &Nested| !negation.vars.is_empty() || !negation.atoms.iter().all(is_numeric);
        if let Some(at) = case.formula.negations.iter().position(|it| is_touched(it) && is_mixed(it)) {
            return Ok(self.separate(level, case, at, hidden));
        }
        let formula = &mut case.formula;
        let numeric = Nested {
            vars: formula.vars.extract_if(.., |var| hidden.contains(var)).collect(),
            atoms: formula.atoms.extract_if(.., |atom| touches(atom, hidden)).collect(),
            negations: formula.negations.extract_if(.., |negation| is_touched(negation)).collect(),
        };
        let statement = as_statement(&numeric);
        let operands = statement.operands.iter().flat_map(|(_, expr)| expr.vars());
        formula.atoms.extend(operands.map(|var| Atom::Sort(var, Sorts::NUM)));
        let solved = (self.arithmetic.solved_form)(Formula::clone(&statement.formula))?;
        Ok(self.branch(level, formula, Move::EliminateBySearch, cases_of(solved, &statement)))
    }

    /// Rule 26, for the negation at `at`: its part without the hidden numbers has no solution, or its
    /// only one breaks the rest, which is about numbers alone.
    fn separate(&mut self, level: &mut Level, mut case: Case, at: usize, hidden: &Hidden) -> Option<Nested> {
        let negation = &case.formula.negations[at];
        let mut pinned = pinned(negation);
        let mut parts: Vec<Var> = pinned.iter().copied().filter(|var| hidden.contains(var)).collect();
        parts.sort_unstable();
        let copies: FxHashMap<Var, Var> = parts.iter().map(|var| (*var, self.vars.fresh())).collect();
        let mut shape = negation.map(&|var| copies.get(&var).copied().unwrap_or(var));
        shape.vars.extend(parts.iter().map(|var| copies[var]));
        pinned.extend(copies.values());

        let is_loose = |var: &Var| negation.vars.contains(var) && !pinned.contains(var);
        let is_test = |atom: &mut Atom| {
            is_numeric(atom) && touches(atom, hidden) && !matches!(atom, Atom::Number(var, _) if is_loose(var))
        };
        let mut tests: Vec<Atom> = shape.atoms.extract_if(.., is_test).collect();
        if shape.atoms.iter().any(|atom| touches(atom, hidden)) {
            // A hidden number is in the word of a period, which a short queue does not determine.
            let is_open = |atom: &Atom| {
                let is_free_part = |var: &Var| is_loose(var) || (hidden.contains(var) && !pinned.contains(var));
                matches!(atom, Atom::Periodic(_, period) if period.word.iter().any(is_free_part))
            };
            let period = negation.atoms.iter().position(is_open).expect("only a period leaves a part open");
            return self.split(level, &case, Fate::UnrollPeriod(period), at);
        }
        let same = |var: &Var| Constraint::new(Linear::var(*var).minus(&Linear::var(copies[var])), Cmp::Eq);
        tests.extend(parts.iter().map(same).map(Atom::Linear));
        let mut typed = FxHashSet::default();
        let others = tests.iter().flat_map(Atom::vars).filter(|var| !hidden.contains(var) && typed.insert(*var));
        shape.atoms.extend(others.map(|var| Atom::Sort(var, Sorts::NUM)));

        case.formula.negations.remove(at);
        // Under the bounds on the hidden numbers, the shape could imply an equation about them again.
        let is_bound = |atom: &mut Atom| matches!(atom, Atom::Linear(_)) && touches(atom, hidden);
        let bounds = Nested::of(case.formula.atoms.extract_if(.., is_bound).collect());
        case.formula.atoms.extend((!bounds.is_true()).then(|| Atom::Statement(as_statement(&bounds))));
        let broken = shape.and(Nested::denying(vec![Nested::of(tests)])).freshened(&mut self.vars);
        self.branch(level, &case.formula, Move::NegateTests, vec![Nested::denying(vec![shape]), broken])
    }
}
