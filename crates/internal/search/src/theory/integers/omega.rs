//! The elimination of whole unknowns from linear rows, near a model.
//!
//! This is Pugh's Omega test. Equations are solved exactly. Of the cases into which the test splits
//! an inexact step, only the one with the model is taken, as in Cooper's method under a model.
//! What the rows say about the kept unknowns, which may be rational, is rounded by `floor`.

use std::collections::BTreeMap;

use fo_budget::{Fallible, TryIterator, TryOption, count, tick};
use fo_core::Rational;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::terms::{ceil, floor, floor_operand, is_discrete, is_whole, nearest, shifted};
use crate::graph::{Graph, Path, Ref};
use crate::search::Model;
use fo_arithmetic::{Cmp, Constraint, Linear};

/// How many more rows than it removes a step may make by pairing bounds.
const GROWTH: usize = 2;

/// `hidden + kept cmp 0`, where `hidden` has coprime whole coefficients and no constant.
#[derive(Clone)]
struct Row {
    hidden: Linear,
    kept: Linear,
    cmp: Cmp,
}

/// An expression over kept unknowns that an equation needs to be whole.
struct Divisibility {
    expr: Linear,
    /// Its floor, which stands for it in the rows until the end.
    rounded: Linear,
}

/// What is left of the rows.
pub(super) struct Shadow {
    pub rows: Vec<Constraint>,
    pub literals: Vec<Ref>,
    pub exact: bool,
}

struct Omega<'a> {
    graph: &'a mut Graph,
    model: &'a mut Model,
    /// The hidden unknowns, with values that satisfy the rows.
    values: BTreeMap<u32, Rational>,
    rows: Vec<Row>,
    /// The rows without hidden unknowns.
    finished: Vec<Constraint>,
    divisibilities: Vec<Divisibility>,
    exact: bool,
}

/// The rows that bound an unknown.
struct Sides {
    var: u32,
    lower: Vec<Row>,
    upper: Vec<Row>,
}

/// The rows may mention `hidden` outside applications only.
pub fn eliminate(graph: &mut Graph, model: &mut Model, rows: Vec<Constraint>, hidden: &[Path]) -> Fallible<Shadow> {
    let values = hidden.iter().map(|path| Ok((path.0, model.number(graph, *path)?))).collect::<Fallible<_>>()?;
    let mut omega =
        Omega { graph, model, values, rows: Vec::new(), finished: Vec::new(), divisibilities: Vec::new(), exact: true };
    rows.into_iter().for_each(|row| omega.add(row.expr, row.cmp));
    while !omega.rows.is_empty() {
        tick()?;
        omega.merge_parallel_rows();
        let equations = omega.rows.iter().enumerate().filter(|(_, row)| row.cmp == Cmp::Eq);
        match equations.min_by_key(|(_, row)| (row.least_coefficient(), row.hidden.terms.len())) {
            Some((at, _)) => omega.solve(at)?,
            None => omega.remove_one()?,
        }
    }
    omega.finish()
}

impl Row {
    fn expr(&self) -> Linear {
        self.hidden.plus(&Rational::ONE, &self.kept)
    }

    fn size_of(&self, var: u32) -> Rational {
        self.hidden.coefficient(var).map_or(Rational::ZERO, Rational::abs)
    }

    fn is_unit(&self, var: u32) -> bool {
        self.size_of(var) == Rational::ONE
    }

    fn least_coefficient(&self) -> Option<Rational> {
        self.hidden.terms.iter().map(|term| term.1.abs()).min()
    }

    /// If the two are bounds on one expression from both sides, how many whole values they can leave it.
    fn room(&self, other: &Row) -> Option<Rational> {
        if self.hidden.terms.len() != other.hidden.terms.len() || self.hidden != other.hidden.negated() {
            return None;
        }
        let width = -self.kept.plus(&Rational::ONE, &other.kept).as_constant()?;
        let open = width.is_integer() && (self.cmp == Cmp::Lt || other.cmp == Cmp::Lt);
        Some(if open { width } else { &width.floor() + &Rational::ONE })
    }
}

impl Sides {
    /// Whether pairing the bounds loses no solution.
    fn is_exact(&self) -> bool {
        [&self.lower, &self.upper].iter().any(|side| side.iter().all(|row| row.is_unit(self.var)))
    }

    fn pairs(&self) -> usize {
        self.lower.len() * self.upper.len()
    }

    fn is_small(&self) -> bool {
        self.pairs() <= self.lower.len() + self.upper.len() + GROWTH
    }

    /// A bound on the number of cases, if the unknown is moved to its nearest bound on the better side.
    fn largest_coefficient(&self) -> Option<Rational> {
        [&self.lower, &self.upper].iter().map(|side| side.iter().map(|row| row.size_of(self.var)).max()).min()?
    }
}

impl Omega<'_> {
    fn add(&mut self, expr: Linear, cmp: Cmp) {
        count(1);
        let (hidden, kept): (Vec<_>, Vec<_>) =
            expr.terms.into_iter().partition(|term| self.values.contains_key(&term.0));
        let hidden = Linear { terms: hidden, constant: Rational::ZERO };
        let kept = Linear { terms: kept, constant: expr.constant };
        if hidden.terms.is_empty() {
            return self.finished.extend((!kept.terms.is_empty()).then_some(Constraint::new(kept, cmp)));
        }
        let scale = hidden.content().recip();
        let mut row = Row { hidden: hidden.scaled(&scale), kept: kept.scaled(&scale), cmp };
        if cmp != Cmp::Eq && is_discrete(self.graph, &row.kept) {
            // The left side moves in steps, so the constant can be a whole number of them.
            let step = row.kept.content().gcd(&Rational::ONE);
            let steps = &row.kept.constant / &step;
            let steps = if cmp == Cmp::Le && steps.is_integer() { steps } else { &steps.floor() + &Rational::ONE };
            (row.kept.constant, row.cmp) = (&steps * &step, Cmp::Le);
        }
        self.rows.push(row);
    }

    fn value(&mut self, expr: &Linear) -> Fallible<Rational> {
        expr.try_evaluate(|var| {
            self.values.get(&var).cloned().try_unwrap_or_else(|| self.model.number(self.graph, Path(var)))
        })
    }

    /// A whole expression that is at most zero just where the inequality holds.
    fn rounded(&mut self, row: &Row) -> Linear {
        let kept = match row.cmp {
            Cmp::Lt => shifted(&floor(self.graph, row.kept.clone()), &Rational::ONE),
            _ => ceil(self.graph, &row.kept),
        };
        row.hidden.plus(&Rational::ONE, &kept)
    }

    fn needs_rounding(&self, row: &Row) -> bool {
        !is_discrete(self.graph, &row.kept) || !row.kept.content().is_integer()
    }

    /// Keeps the tightest of rows that differ in their constants only. Two that leave one value make an equation.
    fn merge_parallel_rows(&mut self) {
        let (mut rows, inequalities): (Vec<Row>, Vec<Row>) =
            std::mem::take(&mut self.rows).into_iter().partition(|row| row.cmp == Cmp::Eq);
        let mut tightest: IndexMap<Linear, Row, FxBuildHasher> = IndexMap::default();
        for row in inequalities {
            count(1);
            let tightness = |row: &Row| (row.kept.constant.clone(), row.cmp == Cmp::Lt);
            let direction = Linear { constant: Rational::ZERO, ..row.expr() };
            if tightest.get(&direction).is_none_or(|old| tightness(old) < tightness(&row)) {
                tightest.insert(direction, row);
            }
        }
        while let Some((direction, row)) = tightest.pop() {
            let mirror = direction.negated();
            let width = tightest.get(&mirror).map(|other| -&(&row.kept.constant + &other.kept.constant));
            if width.is_some_and(|width| width.is_zero()) {
                tightest.shift_remove(&mirror);
                rows.push(Row { cmp: Cmp::Eq, ..row });
            } else {
                rows.push(row);
            }
        }
        rows.reverse();
        self.rows = rows;
    }

    fn substitute(&mut self, var: u32, image: &Linear) {
        let difference = image.minus(&Linear::var(var));
        for row in self.take(var) {
            let expr = row.expr().plus(row.hidden.coefficient(var).expect("the row has the unknown"), &difference);
            self.add(expr, row.cmp);
        }
    }

    fn take(&mut self, var: u32) -> Vec<Row> {
        self.rows.extract_if(.., |row| row.hidden.coefficient(var).is_some()).collect()
    }

    /// Solves the equation for an unknown whose coefficient is 1. If there is none, it takes one step of
    /// Euclid's algorithm, which is a change of unknowns.
    fn solve(&mut self, at: usize) -> Fallible {
        let Row { hidden, kept, .. } = self.rows[at].clone();
        let (var, least) = hidden.terms.iter().min_by_key(|term| term.1.abs()).expect("a row has a hidden unknown");
        if least.abs() != Rational::ONE {
            let others = hidden.terms.iter().filter(|term| term.0 != *var);
            let terms = others.map(|(other, c)| (*other, nearest(&(c / least)))).collect();
            let shift = Linear { terms, constant: Rational::ZERO };
            let value = self.value(&Linear::var(*var).plus(&Rational::ONE, &shift))?;
            self.values.insert(*var, value);
            self.substitute(*var, &Linear::var(*var).minus(&shift));
            return Ok(());
        }
        self.rows.remove(at);
        let rounded = floor(self.graph, kept.clone());
        self.substitute(*var, &hidden.plus(&Rational::ONE, &rounded).solved_for(*var));
        if rounded != kept {
            self.divisibilities.push(Divisibility { expr: kept, rounded });
        }
        Ok(())
    }

    fn sides(&self) -> Vec<Sides> {
        let mut all: BTreeMap<u32, Sides> = BTreeMap::new();
        for row in &self.rows {
            count(1);
            for (var, coefficient) in &row.hidden.terms {
                let sides = all.entry(*var).or_insert(Sides { var: *var, lower: Vec::new(), upper: Vec::new() });
                if coefficient.is_positive() { &mut sides.upper } else { &mut sides.lower }.push(row.clone());
            }
        }
        all.into_values().collect()
    }

    /// Removes an unknown from inequalities, or makes an equation that will.
    fn remove_one(&mut self) -> Fallible {
        let all = self.sides();
        let best = all.iter().min_by_key(|sides| (sides.largest_coefficient(), sides.pairs()));
        let best = best.expect("a row has a hidden unknown");
        if !best.is_exact() && (self.merge_parallel_unknowns(&all)? || self.fix_narrow(&Rational::ONE)?) {
            return Ok(());
        }
        self.exact &= best.is_exact() && best.is_small();
        if best.is_small() && self.pair_bounds(best)? {
            return Ok(());
        }
        if !self.fix_narrow(&best.largest_coefficient().unwrap_or_default())? {
            self.move_to_bound(best)?;
        }
        Ok(())
    }

    /// Two unknowns that always occur in the same proportion, as in `3*i + 5*j`, are one.
    fn merge_parallel_unknowns(&mut self, all: &[Sides]) -> Fallible<bool> {
        let mut columns: IndexMap<Linear, (u32, Rational), FxBuildHasher> = IndexMap::default();
        for var in all.iter().map(|sides| sides.var) {
            let entry = |(row, at): (&Row, u32)| Some((at, row.hidden.coefficient(var)?.clone()));
            let terms = self.rows.iter().zip(0..).filter_map(entry).collect();
            let (factor, column) = Linear { terms, constant: Rational::ZERO }.factored();
            let Some((other, other_factor)) = columns.insert(column, (var, factor.clone())) else { continue };
            let common = factor.gcd(&other_factor);
            let sum = Linear::var(var).scaled(&factor).plus(&other_factor, &Linear::var(other));
            let value = &self.value(&sum)? / &common;
            self.values.insert(var, value);
            let image = Linear::var(var).scaled(&common).plus(&-&other_factor, &Linear::var(other));
            self.substitute(var, &image.scaled(&factor.recip()));
            return Ok(true);
        }
        Ok(false)
    }

    /// Fourier's step. Where neither coefficient of a pair is 1, it asks for a gap wide enough to hold
    /// a whole number (the dark shadow), and fails if the model has none.
    fn pair_bounds(&mut self, Sides { var, lower, upper }: &Sides) -> Fallible<bool> {
        let mut paired = Vec::new();
        for (low, high) in lower.iter().flat_map(|low| upper.iter().map(move |high| (low, high))) {
            let units = [(low, high), (high, low)].into_iter().filter(|(unit, _)| unit.is_unit(*var));
            if let Some((unit, other)) = units.min_by_key(|(unit, _)| self.needs_rounding(unit)) {
                paired.push((other.expr().plus(&other.size_of(*var), &self.rounded(unit)), other.cmp));
                continue;
            }
            let (a, b) = (low.size_of(*var), high.size_of(*var));
            let gap = &(&a - &Rational::ONE) * &(&b - &Rational::ONE);
            let dark = shifted(&self.rounded(low).scaled(&b).plus(&a, &self.rounded(high)), &gap);
            if self.value(&dark)?.is_positive() {
                return Ok(false);
            }
            paired.push((dark, Cmp::Le));
        }
        self.take(*var);
        paired.into_iter().for_each(|(expr, cmp)| self.add(expr, cmp));
        Ok(true)
    }

    /// If two rows leave an expression at most `most` values, holds it at the one that it has.
    fn fix_narrow(&mut self, most: &Rational) -> Fallible<bool> {
        let mut rooms = Vec::new();
        for (at, row) in self.rows.iter().enumerate() {
            for other in &self.rows[..at] {
                tick()?;
                rooms.extend(row.room(other).filter(|room| room <= most).map(|room| (room, row)));
            }
        }
        let narrowest = rooms.into_iter().min_by(|a, b| a.0.cmp(&b.0));
        let Some((room, row)) = narrowest.map(|(room, row)| (room, row.clone())) else { return Ok(false) };
        self.exact &= room == Rational::ONE;
        self.hold(&row)?;
        Ok(true)
    }

    /// Adds the equation that keeps the row as far from its limit as it is.
    fn hold(&mut self, row: &Row) -> Fallible {
        let rounded = self.rounded(row);
        let value = self.value(&rounded)?;
        self.add(shifted(&rounded, &-&value), Cmp::Eq);
        Ok(())
    }

    /// Moves the unknown as far as it goes, to the side where the bound that stops it has the smaller
    /// coefficient. That bound is then nearer to its limit than this coefficient, so the cases are few.
    fn move_to_bound(&mut self, Sides { var, lower, upper }: &Sides) -> Fallible {
        let mut stops = Vec::new();
        for (side, direction) in [(lower, -1), (upper, 1)] {
            let mut steps = |row: &Row| -> Fallible<_> {
                let rounded = self.rounded(row);
                Ok((&-&self.value(&rounded)? / &row.size_of(*var)).floor())
            };
            let first = side
                .iter()
                .try_map(|row| Ok((steps(row)?, row.size_of(*var), row)))?
                .min_by(|a, b| (&a.0, &a.1).cmp(&(&b.0, &b.1)));
            stops.extend(first.map(|(steps, size, row)| (size, &steps * &direction.into(), row)));
        }
        let (_, step, row) = stops.into_iter().min_by(|a, b| a.0.cmp(&b.0)).expect("the unknown has a bound");
        self.values.entry(*var).and_modify(|value| *value += &step);
        self.hold(row)
    }

    /// Puts back what the divisibilities make whole, and takes out the floors that rows can do without.
    fn finish(self) -> Fallible<Shadow> {
        let Omega { graph, mut finished, divisibilities, exact, .. } = self;
        let mut conditions: Vec<Linear> = Vec::new();
        for Divisibility { expr, rounded } in divisibilities.into_iter().rev() {
            let excess = expr.minus(&rounded);
            let is_new = |var: &u32| expr.coefficient(*var).is_none();
            if let Some(var) = excess.vars().find(is_new) {
                let image = excess.solved_for(var);
                for later in finished.iter_mut().map(|row| &mut row.expr).chain(&mut conditions) {
                    *later = graph.rewrite(later, &mut |_, path| Ok((path.0 == var).then(|| image.clone())))?;
                }
            }
            conditions.push(expr);
        }
        let conditions: Vec<Ref> = conditions.iter().map(|expr| is_whole(graph, expr)).collect();
        let literals = conditions.into_iter().flat_map(|condition| graph.conjuncts(condition)).collect();
        Ok(Shadow { rows: finished.into_iter().map(|row| unwrapped(graph, row)).collect(), literals, exact })
    }
}

/// For a whole `n`, `floor(x) <= n` is `x < n + 1`, and `n <= floor(x)` is `n <= x`.
pub(super) fn unwrapped(graph: &Graph, row: Constraint) -> Constraint {
    count(1);
    if row.cmp == Cmp::Eq || !is_discrete(graph, &row.expr) {
        return row;
    }
    let whole = row.clone().on_wholes().expr;
    let units = whole.terms.iter().rev().filter(|term| term.1.abs() == Rational::ONE);
    let Some((var, sign, operand)) =
        units.into_iter().find_map(|(var, c)| Some((var, c, floor_operand(graph, Path(*var))?)))
    else {
        return row;
    };
    let bare = whole.plus(sign, &operand.minus(&Linear::var(*var)));
    let bare = match sign.is_positive() {
        true => Constraint::new(shifted(&bare, &Rational::from(-1)), Cmp::Lt),
        false => Constraint::new(bare, Cmp::Le),
    };
    unwrapped(graph, bare)
}
