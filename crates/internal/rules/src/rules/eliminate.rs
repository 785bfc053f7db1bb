//! Rule 25 and section 4.2 of Dao's report: eliminating the leaves that no free variable reaches.
//!
//! Such a leaf can be given a generic value: a tree with a new root, a long queue of new elements,
//! a number that meets no equation. That falsifies every negated block that pins the leaf down.
//! Blocks that constrain it in another way first force a case split.

use fo_budget::{Fallible, Stop};
use rustc_hash::FxHashSet;

use super::Run;
use super::fate::{Fate, Hidden, fate, touches};
use super::level::{Case, Goal, Level};
use super::statements::has_statement_on;
use crate::block::{unroll, unroll_period};
use crate::narrate::Move;
use fo_arithmetic::{Cmp, Constraint, eliminate_cheapest};
use fo_basis::flat::{Atom, Nested, Sorts, Var, product_names};
use fo_budget::Reason;

/// A hidden periodic queue that is part of no other's word. It goes before the other leaves.
fn outermost_period(case: &Case) -> Option<Var> {
    let periodic = |var: &&Var| case.block.cell(**var).period.is_some();
    let mentioned =
        |var: &Var| case.formula.atoms.iter().any(|atom| atom.vars().iter().skip(1).any(|other| other == var));
    case.hidden.iter().filter(periodic).find(|var| !mentioned(var)).copied()
}

fn stuck<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Stop {
    Reason::Products(product_names(atoms)).into()
}

/// That there are such `numbers`.
fn bounded(numbers: &[Var], rows: &[Constraint]) -> Nested {
    let sorts = numbers.iter().map(|var| Atom::Sort(*var, Sorts::NUM));
    Nested { vars: numbers.to_vec(), ..Nested::of(sorts.chain(rows.iter().cloned().map(Atom::Linear)).collect()) }
}

impl Run<'_> {
    /// The case without its hidden leaves; or `None`, with the cases that replace it scheduled.
    pub(super) fn eliminate(&mut self, level: &mut Level, mut case: Case) -> Fallible<Option<Nested>> {
        if level.goal == Goal::Answer {
            // A solved form has no negation inside a negation.
            let denied = |atom: &Atom| if let Atom::Prop(var, false) = atom { Some(*var) } else { None };
            if let Some(var) = case.formula.negations.iter().flat_map(|negation| &negation.atoms).find_map(denied) {
                return Ok(self.split(level, &case, Fate::SplitProp(var), 0));
            }
        }
        if !self.drop_closed_statements(level, &mut case)? {
            return Ok(None);
        } else if case.hidden.is_empty() {
            return Ok(Some(case.formula));
        }
        let period = outermost_period(&case);
        let mut hidden: Hidden =
            period.map_or_else(|| case.hidden.iter().copied().collect(), |var| Hidden::from_iter([var]));
        // Numbers with statements about them go last.
        let numbers_wait = has_statement_on(&case.formula, &hidden);
        if numbers_wait {
            let is_number = |var: &Var| case.block.cell(*var).sorts == Sorts::NUM;
            if hidden.iter().all(is_number) {
                return self.eliminate_by_search(level, case, &hidden);
            }
            hidden.retain(|var| !is_number(var));
        }
        let fates: Vec<Fate> =
            case.formula.negations.iter().map(|negation| fate(&case.block, &hidden, negation)).collect();
        match fates.iter().copied().zip(0..).min() {
            None | Some((Fate::Escaped | Fate::Untouched, _)) => {}
            Some((Fate::EscapedByNumber, _)) if !fates.contains(&Fate::Stuck) => {
                let closed =
                    |atom: &Atom| matches!(atom, Atom::Linear(row) if row.cmp == Cmp::Le) && touches(atom, &hidden);
                if let Some(Atom::Linear(row)) = case.formula.atoms.iter().find(|atom| closed(atom)) {
                    let cases = [Cmp::Lt, Cmp::Eq]
                        .map(|cmp| Nested::of(vec![Atom::Linear(Constraint::new(row.expr.clone(), cmp))]));
                    return Ok(self.branch(level, &case.formula, Move::SplitBound, cases.into()));
                }
            }
            Some((Fate::EscapedByNumber | Fate::Stuck, _)) => return Err(stuck(case.formula.all_atoms())),
            Some((Fate::Negate, at)) => return Ok(self.negate(level, case, at, &hidden)),
            Some((fate, at)) => return Ok(self.split(level, &case, fate, at)),
        }
        if let Some(at) =
            case.formula.atoms.iter().position(|atom| matches!(atom, Atom::Product(..)) && touches(atom, &hidden))
        {
            return self.drop_product(level, case, at, &hidden);
        }
        let mut fates = fates.into_iter();
        case.formula.negations.retain(|_| fates.next() == Some(Fate::Untouched));
        let leaves: Vec<Var> = case.hidden.iter().copied().filter(|var| hidden.contains(var)).collect();
        let gone: Vec<Atom> = case.formula.atoms.extract_if(.., |atom| touches(atom, &hidden)).collect();
        case.formula.vars.retain(|var| !hidden.contains(var));
        let escape = Move::Escape { hidden: &leaves, block: &case.block };
        if period.is_some() || numbers_wait {
            return Ok(self.branch(level, &case.formula, escape, vec![Nested::default()]));
        }
        let bounds = gone.into_iter().filter_map(|atom| if let Atom::Linear(row) = atom { Some(row) } else { None });
        let mut rows: Vec<Constraint> = bounds.collect();
        let is_bounded = |var: &Var| rows.iter().any(|row| row.expr.coefficient(*var).is_some());
        let mut numbers: Vec<Var> = leaves.iter().copied().filter(is_bounded).collect();
        self.note(escape, level, || Some(case.formula.and(bounded(&numbers, &rows))));
        while let Some(var) = eliminate_cheapest(&mut rows, &mut numbers)? {
            self.note(Move::Fourier(var), level, || Some(case.formula.and(bounded(&numbers, &rows))));
        }
        if rows.is_empty() {
            return Ok(Some(case.formula));
        }
        // The new bounds may follow from the context, or be equations.
        level.schedule([case.formula.and(bounded(&[], &rows))]);
        Ok(None)
    }

    pub(super) fn branch(
        &mut self,
        level: &mut Level,
        formula: &Nested,
        made: Move,
        cases: Vec<Nested>,
    ) -> Option<Nested> {
        level.schedule(cases.into_iter().map(|case| formula.and(case)));
        self.note(made, level, || None);
        None
    }

    /// Makes the case split that the negation at `at` asks for.
    pub(super) fn split(&mut self, level: &mut Level, case: &Case, fate: Fate, at: usize) -> Option<Nested> {
        let only = |atom| Nested::of(vec![atom]);
        let (made, cases) = match fate {
            Fate::SplitProp(var) => {
                (Move::SplitProp(var), [true, false].map(|value| only(Atom::Prop(var, value))).into())
            }
            Fate::SplitSort(var) => {
                (Move::SplitSort, case.block.cell(var).sorts.each().map(|sort| only(Atom::Sort(var, sort))).collect())
            }
            Fate::Unroll(queue, front, back) => {
                let is_periodic = case.block.cell(queue).period.is_some();
                (Move::UnrollQueue { queue, is_periodic }, unroll(queue, front, back, &mut self.vars))
            }
            Fate::UnrollPeriod(position) => {
                let mut rest = case.formula.clone();
                let negation = rest.negations.remove(at);
                let Atom::Periodic(queue, period) = &negation.atoms[position] else {
                    unreachable!("the fate names a period")
                };
                let parts = unroll_period(*queue, period, &mut self.vars).into_iter().map(|part| negation.and(part));
                return self.branch(level, &rest, Move::UnrollPeriod(*queue), vec![Nested::denying(parts.collect())]);
            }
            _ => unreachable!("this fate is no split"),
        };
        self.branch(level, &case.formula, made, cases)
    }

    /// Rule 26: the rest of the negation has no solution, or its only one breaks an inequality.
    fn negate(&mut self, level: &mut Level, mut case: Case, at: usize, hidden: &Hidden) -> Option<Nested> {
        let mut denied = case.formula.negations.remove(at);
        let mut rows = Vec::new();
        denied.atoms.retain(|atom| match atom {
            Atom::Linear(row) if row.expr.vars().any(|var| hidden.contains(&var)) => (rows.push(row.clone()), false).1,
            _ => true,
        });
        let mut cases: Vec<Nested> =
            (!denied.is_true()).then(|| Nested::denying(vec![denied.clone()])).into_iter().collect();
        for row in rows {
            cases.push(denied.and(Nested::of(vec![Atom::Linear(row.opposite())])).freshened(&mut self.vars));
            denied.atoms.push(Atom::Linear(row));
        }
        self.branch(level, &case.formula, Move::NegateTests, cases)
    }

    /// A product stops mattering if its result has a hidden number that occurs nowhere else.
    fn drop_product(
        &mut self,
        level: &mut Level,
        mut case: Case,
        at: usize,
        hidden: &Hidden,
    ) -> Fallible<Option<Nested>> {
        let product = case.formula.atoms.remove(at);
        let Atom::Product(law, _) = &product else { unreachable!("the position is that of a product") };
        let others =
            case.formula.all_atoms().into_iter().filter(|atom| !matches!(atom, Atom::Sort(..))).flat_map(Atom::vars);
        let used: FxHashSet<Var> = others.chain(law[0].vars()).chain(law[1].vars()).collect();
        if !law[2].vars().any(|var| hidden.contains(&var) && !used.contains(&var)) {
            return Err(stuck(case.formula.atoms.iter().chain([&product])));
        }
        Ok(self.branch(level, &case.formula, Move::IdleProduct, vec![Nested::default()]))
    }
}
