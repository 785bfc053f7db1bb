//! Fourier's elimination. The work for a variable depends only on the constraints that mention it.

use fo_budget::{Fallible, TryVec, check, count, some};
use fo_core::Rational;
use rustc_hash::FxHashMap;

use super::polyhedron::{irredundant, simplest_value};
use super::{Cmp, Constraint, Linear, Point};

/// A conjunction of constraints, with only the tightest bound on each expression.
#[derive(Default)]
pub struct System {
    rows: Vec<Option<Constraint>>,
    mentions: FxHashMap<u32, Vec<usize>>,
    inequalities: FxHashMap<Vec<(u32, Rational)>, usize>,
    pub infeasible: bool,
}

/// `a` with a multiple of `b` added so that `var` cancels.
fn cancel(var: u32, a: &Linear, b: &Linear) -> Linear {
    let (Some(in_a), Some(in_b)) = (a.coefficient(var), b.coefficient(var)) else { return a.clone() };
    a.scaled(&in_b.abs()).plus(&if in_b.is_negative() { in_a.clone() } else { -in_a }, b)
}

fn is_upper(var: u32, row: &Constraint) -> bool {
    row.expr.coefficient(var).is_some_and(Rational::is_positive)
}

impl System {
    pub fn new(constraints: impl IntoIterator<Item = Constraint>) -> System {
        let mut system = System::default();
        constraints.into_iter().for_each(|constraint| system.add(constraint));
        system
    }

    pub fn into_constraints(self) -> Vec<Constraint> {
        self.rows.into_iter().flatten().collect()
    }

    fn add(&mut self, constraint: Constraint) {
        count(1);
        if let Some(truth) = constraint.truth() {
            self.infeasible |= !truth;
            return;
        }
        let mut new = constraint.normalised();
        if new.cmp != Cmp::Eq {
            if let Some(&at) = self.inequalities.get(&new.expr.terms)
                && let Some(old) = &self.rows[at]
            {
                if (&old.expr.constant, old.cmp == Cmp::Lt) >= (&new.expr.constant, new.cmp == Cmp::Lt) {
                    return;
                }
                self.rows[at] = None;
            }
            let mirror = Constraint::new(new.expr.negated(), Cmp::Le);
            match self.inequalities.get(&mirror.expr.terms) {
                Some(&at) if new.cmp == Cmp::Le && self.rows[at].as_ref() == Some(&mirror) => {
                    self.rows[at] = None;
                    new.cmp = Cmp::Eq;
                }
                _ => drop(self.inequalities.insert(new.expr.terms.clone(), self.rows.len())),
            }
        }
        new.expr.vars().for_each(|var| self.mentions.entry(var).or_default().push(self.rows.len()));
        self.rows.push(Some(new));
    }

    fn about(&self, var: u32) -> impl Iterator<Item = &Constraint> {
        self.mentions.get(&var).into_iter().flatten().filter_map(|at| self.rows[*at].as_ref())
    }

    pub fn has_equation(&self, var: u32) -> bool {
        self.about(var).any(|row| row.cmp == Cmp::Eq)
    }

    /// By how many rows an exact elimination of `var` can grow the system.
    pub fn growth(&self, var: u32) -> isize {
        let uppers = self.about(var).filter(|row| is_upper(var, row)).count() as isize;
        let lowers = self.about(var).count() as isize - uppers;
        if self.has_equation(var) { -1 } else { uppers * lowers - uppers - lowers }
    }

    fn take(&mut self, var: u32) -> Vec<Constraint> {
        self.mentions.remove(&var).into_iter().flatten().filter_map(|at| self.rows[at].take()).collect()
    }

    fn combine(&mut self, var: u32, a: &Constraint, b: &Constraint) {
        self.add(Constraint::new(cancel(var, &a.expr, &b.expr), Cmp::below(a.cmp == Cmp::Lt || b.cmp == Cmp::Lt)));
    }

    /// Eliminates `var` exactly, and returns the rows that mentioned it.
    pub fn eliminate(&mut self, var: u32) -> Fallible<Vec<Constraint>> {
        check()?;
        let rows = self.take(var);
        if let Some(equation) = rows.iter().filter(|row| row.cmp == Cmp::Eq).min_by_key(|row| row.expr.terms.len()) {
            rows.iter().for_each(|row| self.add(Constraint::new(cancel(var, &row.expr, &equation.expr), row.cmp)));
        } else {
            let (uppers, lowers): (Vec<_>, Vec<_>) = rows.iter().partition(|row| is_upper(var, row));
            for upper in uppers {
                lowers.iter().for_each(|lower| self.combine(var, upper, lower));
                check()?;
            }
        }
        Ok(rows)
    }

    /// Eliminates `var`, which has no equation, by the bound nearest to `point` on the side with
    /// fewer bounds. The result holds at `point` and implies the exact one.
    pub fn eliminate_near(&mut self, var: u32, point: &Point) {
        let (uppers, lowers): (Vec<_>, Vec<_>) = self.take(var).into_iter().partition(|row| is_upper(var, row));
        let (side, across) = if uppers.len() < lowers.len() { (uppers, lowers) } else { (lowers, uppers) };
        let nearness = |row: &&Constraint| {
            (&row.expr.at(point) / &row.expr.coefficient(var).map_or(Rational::ONE, Rational::abs), row.cmp == Cmp::Lt)
        };
        let Some(nearest) = side.iter().max_by_key(nearness) else { return };
        across.iter().for_each(|row| self.combine(var, row, nearest));
        for row in side.iter().filter(|row| *row != nearest) {
            let strict = row.cmp == Cmp::Lt && nearest.cmp == Cmp::Le;
            self.add(Constraint::new(cancel(var, &row.expr, &nearest.expr), Cmp::below(strict)));
        }
    }
}

/// Solves a system whose variables all go without growth, such as a chain, in near-linear time,
/// where the simplex would fill its tableau. `None` if the system is of another kind; otherwise
/// a solution, if there is one.
pub fn sparse_point(constraints: impl IntoIterator<Item = Constraint>) -> Fallible<Option<Option<Point>>> {
    let mut system = System::new(constraints);
    let mut waiting: Vec<u32> = system.mentions.keys().copied().collect();
    waiting.sort_unstable_by(|a, b| b.cmp(a));
    let mut gone = Vec::new();
    while !waiting.is_empty() && !system.infeasible {
        let before = waiting.len();
        waiting.try_retain(|&var| {
            let stays = system.growth(var) > 0;
            if !stays {
                gone.push((var, system.eliminate(var)?));
            }
            Ok(stays)
        })?;
        if !system.infeasible && waiting.len() * 10 > before * 9 {
            return Ok(None);
        }
    }
    let mut point = Point::default();
    for (var, rows) in gone.iter().rev().filter(|_| !system.infeasible) {
        let value = simplest_value(*var, rows, &point);
        point.insert(*var, value);
    }
    Ok(Some((!system.infeasible).then_some(point)))
}

/// Eliminates `hidden` from satisfiable inequalities, dropping the redundant ones as it goes.
pub fn shadow(mut rows: Vec<Constraint>, hidden: &[u32]) -> Fallible<Vec<Constraint>> {
    let mut left: Vec<u32> =
        hidden.iter().copied().filter(|var| rows.iter().any(|row| row.expr.coefficient(*var).is_some())).collect();
    while eliminate_cheapest(&mut rows, &mut left)?.is_some() {}
    Ok(rows)
}

/// One round of [`shadow`]. It takes the variable out of `left`, and returns it.
pub fn eliminate_cheapest(rows: &mut Vec<Constraint>, left: &mut Vec<u32>) -> Fallible<Option<u32>> {
    if left.is_empty() {
        return Ok(None);
    }
    let mut system = System::new(std::mem::take(rows));
    let var = left.swap_remove(some!((0..left.len()).min_by_key(|at| system.growth(left[*at]))));
    let grows = system.growth(var) > 0;
    system.eliminate(var)?;
    let (equations, inequalities): (Vec<_>, Vec<_>) =
        system.into_constraints().into_iter().partition(|row| row.cmp == Cmp::Eq);
    *rows = [if grows { irredundant(&equations, inequalities)? } else { inequalities }, equations].concat();
    Ok(Some(var))
}
