//! Linear equations and inequalities. An equation binds its newest unknown, a bound on one unknown
//! narrows its range, and other inequalities wait.

use std::rc::Rc;

use fo_budget::{count, tick};
use fo_core::Rational;

use super::{Cell, Halt, Id, Outcome, Store, Task, Unknown};
use fo_arithmetic::{Cmp, Constraint, Linear, feasible};
use fo_basis::flat::Sorts;

/// `sign * unknown < limit`, or `<=`, where the sign is that of its side of a range.
#[derive(Clone, PartialEq)]
struct End {
    limit: Rational,
    strict: bool,
}

#[derive(Clone, Default, PartialEq)]
pub(crate) struct Range {
    /// On the opposite of the unknown.
    low: Option<End>,
    high: Option<End>,
}

impl End {
    fn is_tighter(&self, other: &End) -> bool {
        (&self.limit, !self.strict) < (&other.limit, !other.strict)
    }

    fn on(&self, expr: Linear) -> Constraint {
        Constraint::new(expr.minus(&Linear::constant(self.limit.clone())), Cmp::below(self.strict))
    }
}

impl Range {
    pub(super) fn has_several_values(&self) -> bool {
        self.low.as_ref().zip(self.high.as_ref()).is_none_or(|(low, high)| (&low.limit + &high.limit).is_positive())
    }
    /// That `expr` lies in the range.
    pub fn constraints(&self, expr: &Linear) -> Vec<Constraint> {
        let low = self.low.iter().map(|end| end.on(expr.negated()));
        low.chain(self.high.iter().map(|end| end.on(expr.clone()))).collect()
    }
}

fn cell_of(expr: Linear) -> Cell {
    if expr.terms.is_empty() { Cell::Number(expr.constant) } else { Cell::Linear(Rc::new(expr)) }
}

impl Store {
    /// The value of a cell that must be a number.
    pub fn linear(&mut self, id: Id) -> Outcome<Linear> {
        self.restrict(id, Sorts::NUM)?;
        Ok(self.value(id))
    }

    /// The value of a cell that is a number.
    fn value(&mut self, id: Id) -> Linear {
        let id = self.resolve(id);
        match self.cell(id) {
            Cell::Number(number) => Linear::constant(number.clone()),
            Cell::Linear(expr) => Linear::clone(expr),
            _ => Linear::var(id),
        }
    }

    pub fn number(&mut self, expr: Linear) -> Id {
        match &expr.terms[..] {
            [(only, factor)] if *factor == Rational::ONE && expr.constant.is_zero() => *only,
            _ => self.add(cell_of(expr)),
        }
    }

    fn is_stale(&self, expr: &Linear) -> bool {
        expr.vars().any(|var| !matches!(self.cell(var), Cell::Unknown(_)))
    }

    /// The expression over unknowns only.
    pub fn reduce(&mut self, expr: Linear) -> Linear {
        if self.is_stale(&expr) { expr.map(|var| self.value(var)) } else { expr }
    }

    pub(super) fn refresh(&mut self, id: Id, expr: Rc<Linear>) {
        if self.is_stale(&expr) {
            count(1);
            let reduced = expr.map(|var| self.value(var));
            self.set(id, cell_of(reduced));
        }
    }

    pub(super) fn equate_cells(&mut self, left: Id, right: Id) -> Outcome {
        let difference = self.value(left).minus(&self.value(right));
        self.constrain(Constraint::new(difference, Cmp::Eq))
    }

    pub fn order(&mut self, low: Id, high: Id, strict: bool) -> Outcome {
        let (low, high) = (self.resolve(low), self.resolve(high));
        if let (Cell::Number(low), Cell::Number(high)) = (self.cell(low), self.cell(high)) {
            return if Cmp::below(strict).accepts(low.cmp(high)) { Ok(()) } else { Err(Halt::Clash) };
        }
        let difference = self.linear(low)?.minus(&self.linear(high)?);
        self.constrain(Constraint::new(difference, Cmp::below(strict)))
    }

    pub fn constrain(&mut self, Constraint { expr, cmp }: Constraint) -> Outcome {
        tick()?;
        let row = Constraint::new(self.reduce(expr), cmp);
        match row.expr.terms[..] {
            [] if row.truth() == Some(true) => Ok(()),
            [] => Err(Halt::Clash),
            [.., (newest, _)] if cmp == Cmp::Eq => self.bind_number(newest, row.expr.solved_for(newest)),
            [(only, ref factor)] => {
                let limit = &-&row.expr.constant / &factor.abs();
                self.bound(only, factor.is_positive(), End { limit, strict: cmp == Cmp::Lt })
            }
            _ => {
                let unknowns: Vec<Id> = row.expr.vars().collect();
                self.wait(Task::Inequality(row), unknowns);
                self.unchecked = true;
                Ok(())
            }
        }
    }

    /// False only if a cell is a number that the ranges of its unknowns keep outside the limits. It changes nothing.
    pub fn may_lie_between(&mut self, id: Id, low: Option<&Rational>, high: Option<&Rational>) -> bool {
        if low.is_none() && high.is_none() {
            return true;
        }
        let id = self.resolve(id);
        let expr = match self.cell(id) {
            Cell::Number(it) => return low.is_none_or(|low| low <= it) && high.is_none_or(|high| it <= high),
            Cell::Linear(_) | Cell::Unknown(Unknown { range: Some(_), .. }) => self.value(id),
            _ => return true,
        };
        // A term is greatest at the high end of its unknown if its coefficient is positive.
        let greatest = |expr: &Linear| {
            expr.terms.iter().try_fold(expr.constant.clone(), |sum, (var, coefficient)| {
                let Range { low, high } = &**self.range(*var)?;
                let end = if coefficient.is_positive() { high } else { low };
                Some(&sum + &(&coefficient.abs() * &end.as_ref()?.limit))
            })
        };
        let is_below = low.is_some_and(|low| greatest(&expr).is_some_and(|most| most < *low));
        let is_above = high.is_some_and(|high| greatest(&expr.negated()).is_some_and(|most| most < -high));
        !is_below && !is_above
    }

    pub fn range(&self, id: Id) -> Option<&Rc<Range>> {
        if let Cell::Unknown(unknown) = self.cell(id) { unknown.range.as_ref() } else { None }
    }

    fn bind_number(&mut self, unknown: Id, value: Linear) -> Outcome {
        fo_arithmetic::check_size(&value)?;
        let bounds = self.range(unknown).map(|range| range.constraints(&value)).unwrap_or_default();
        self.narrow(unknown, cell_of(value));
        bounds.into_iter().try_for_each(|bound| self.constrain(bound))
    }

    fn bound(&mut self, unknown: Id, is_upper: bool, end: End) -> Outcome {
        let mut range = self.range(unknown).map_or_else(Range::default, |range| Range::clone(range));
        let side = if is_upper { &mut range.high } else { &mut range.low };
        if side.as_ref().is_some_and(|old| !end.is_tighter(old)) {
            return Ok(());
        }
        *side = Some(end);
        if let Range { low: Some(low), high: Some(high) } = &range {
            let width = &low.limit + &high.limit;
            if width.is_negative() || (width.is_zero() && (low.strict || high.strict)) {
                return Err(Halt::Clash);
            } else if width.is_zero() {
                self.narrow(unknown, Cell::Number(high.limit.clone()));
                return Ok(());
            }
        }
        self.narrow(unknown, Cell::Unknown(Unknown { sorts: Sorts::NUM, range: Some(Rc::new(range)), watch: None }));
        self.unchecked = true;
        Ok(())
    }

    /// Whether the inequalities of this search that wait can hold together.
    pub fn check_inequalities(&mut self) -> Outcome {
        if !std::mem::take(&mut self.unchecked) {
            return Ok(());
        }
        let mut rows = Vec::new();
        count(1 + (self.waiting.len() - self.barrier) / 32);
        for entry in self.waiting[self.barrier..].iter().filter(|entry| entry.asleep) {
            if let Task::Inequality(row) = &entry.task {
                rows.push(row.clone());
            }
        }
        let unknowns: std::collections::BTreeSet<Id> = rows.iter().flat_map(|row| row.expr.vars()).collect();
        for unknown in unknowns {
            rows.extend(self.range(unknown).into_iter().flat_map(|range| range.constraints(&Linear::var(unknown))));
        }
        if rows.len() < 2 || feasible(&rows)? { Ok(()) } else { Err(Halt::Clash) }
    }
}
