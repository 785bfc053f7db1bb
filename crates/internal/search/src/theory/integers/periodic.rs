//! Formulas about one whole unknown.
//!
//! Each atom is periodic, or changes only within a window. So the formula is periodic between the
//! windows, and evaluating it finds its ranges and remainders.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fo_budget::{Fallible, TryIterator, TryOption, some, tick};
use fo_core::Rational;

use super::ranges::Interval;
use super::terms::{ceiling, floor_operand, free_unknowns, remainder, residue, shifted, within_remainders};
use crate::graph::{Graph, Node, Path, Ref};
use crate::search::Model;
use fo_arithmetic::{Cmp, Linear};

/// The formula is evaluated at no more values than this.
const EVALUATIONS: usize = 4096;
/// A bound with a `div` is as hard to read as this many plain ones.
const DIVISION: usize = 32;

/// Rewrites the parts of the formula that are about one whole unknown, where that makes them shorter.
pub(super) fn by_periods(graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
    if graph.applications_in(formula).is_empty() {
        return Ok(formula);
    }
    graph.transform(formula, &mut |graph, part| {
        if let Some(unknown) = sole_unknown(graph, part)? {
            return Ok(Some(shortest(graph, part, unknown)?));
        }
        let Node::And(conjuncts) = graph.node(part).clone() else { return Ok(None) };
        let mut groups: BTreeMap<Option<Path>, Vec<Ref>> = BTreeMap::new();
        for conjunct in conjuncts.iter() {
            groups.entry(sole_unknown(graph, *conjunct)?).or_default().push(*conjunct);
        }
        let others = groups.remove(&None).unwrap_or_default();
        if groups.is_empty() {
            return Ok(None);
        }
        let others = graph.and(others);
        let mut parts = vec![by_periods(graph, others)?];
        for (unknown, group) in groups {
            let group = graph.and(group);
            parts.extend(unknown.try_map(|unknown| shortest(graph, group, unknown))?);
        }
        Ok(Some(graph.and(parts).is(part.is_positive())))
    })
}

fn sole_unknown(graph: &Graph, formula: Ref) -> Fallible<Option<Path>> {
    let [_] = graph.members(graph.vars(formula)) else { return Ok(None) };
    let mut unknowns = BTreeSet::new();
    for atom in graph.nodes_of(formula).into_iter().filter(|node| graph.atom(*node).is_some()) {
        unknowns.extend(free_unknowns(graph, &some!(graph.inequality(atom)).expr)?);
    }
    Ok(unknowns.pop_first().filter(|unknown| unknowns.is_empty() && graph.is_whole(*unknown)))
}

fn shortest(graph: &mut Graph, formula: Ref, unknown: Path) -> Fallible<Ref> {
    let rewritten = Line { graph, formula, unknown, evaluations: EVALUATIONS }.rewritten()?;
    Ok(rewritten.try_filter(|new| Ok(cost(graph, *new, unknown)? < cost(graph, formula, unknown)?))?.unwrap_or(formula))
}

fn cost(graph: &Graph, formula: Ref, unknown: Path) -> Fallible<usize> {
    let weight = |expr: Linear| -> Fallible<_> {
        Ok(match Trend::of(graph, &expr, unknown)? {
            Trend { slope, period, .. } if !slope.is_zero() && period != Rational::ONE => DIVISION,
            _ => expr.terms.len(),
        })
    };
    Ok(graph
        .nodes_of(formula)
        .into_iter()
        .filter_map(|node| graph.inequality(node))
        .try_map(|row| weight(row.expr))?
        .sum())
}

/// An expression as `slope` times the unknown, plus a periodic rest from `low` to `high`.
struct Trend {
    slope: Rational,
    low: Rational,
    high: Rational,
    period: Rational,
}

fn common_multiple(left: &Rational, right: &Rational) -> Rational {
    &(left * right) / &left.gcd(right)
}

impl Trend {
    fn of(graph: &Graph, expr: &Linear, unknown: Path) -> Fallible<Trend> {
        let rest = expr.constant.clone();
        let mut sum = Trend { slope: Rational::ZERO, low: rest.clone(), high: rest, period: Rational::ONE };
        for (var, factor) in &expr.terms {
            tick()?;
            let Some(operand) = floor_operand(graph, Path(*var)).filter(|_| *var != unknown.0) else {
                sum.slope += factor;
                continue;
            };
            let Trend { slope, low, high, period } = Trend::of(graph, operand, unknown)?;
            let ends = [factor * &(&low - &Rational::ONE), factor * &high];
            sum.low += ends.iter().min().unwrap_or(&ends[0]);
            sum.high += ends.iter().max().unwrap_or(&ends[0]);
            sum.period = common_multiple(&sum.period, &common_multiple(&period, &slope.denominator()));
            sum.slope += &(factor * &slope);
        }
        Ok(sum)
    }

    /// Outside these values the expression keeps its sign.
    fn window(&self) -> Option<Interval> {
        let ends = (!self.slope.is_zero()).then(|| [&self.low, &self.high].map(|rest| -&(rest / &self.slope)))?;
        Some(Interval { low: ends.iter().min()?.floor(), high: ceiling(ends.iter().max()?) })
    }
}

/// Values on which the formula is periodic. An end that is `None` is infinite.
struct Stretch {
    low: Option<Rational>,
    high: Option<Rational>,
    /// By remainder.
    pattern: Vec<bool>,
}

impl Stretch {
    fn holds(&self, value: &Rational) -> bool {
        self.pattern[residue(value, &(self.pattern.len() as i64).into()).to_f64() as usize]
    }
}

struct Line<'a> {
    graph: &'a mut Graph,
    formula: Ref,
    unknown: Path,
    /// How many are left.
    evaluations: usize,
}

impl Line<'_> {
    fn holds(&mut self, value: &Rational) -> Fallible<Option<bool>> {
        self.evaluations = some!(self.evaluations.checked_sub(1));
        let mut model = Model::default();
        model.numbers.insert(self.unknown.0, value.clone());
        Ok(Some(model.holds(self.graph, self.formula)?))
    }

    /// The period outside the windows, and the windows in order. Those less than a period apart are one.
    fn windows(&self) -> Fallible<(Rational, Vec<Interval>)> {
        let rows = self.graph.nodes_of(self.formula).into_iter().filter_map(|node| self.graph.inequality(node));
        let trends: Vec<Trend> =
            rows.map(|row| Trend::of(self.graph, &row.expr, self.unknown)).collect::<Fallible<_>>()?;
        let periodic = trends.iter().filter(|trend| trend.slope.is_zero());
        let period = periodic.fold(Rational::ONE, |all, trend| common_multiple(&all, &trend.period));
        let mut windows: Vec<Interval> = trends.iter().filter_map(Trend::window).collect();
        windows.sort_by(|a, b| a.low.cmp(&b.low));
        windows.dedup_by(|next, kept| {
            let is_near = next.low <= &kept.high + &period;
            if is_near {
                kept.high = next.high.clone().max(kept.high.clone());
            }
            is_near
        });
        Ok((period, windows))
    }

    /// The stretch between two windows, with its least period.
    fn stretch(
        &mut self,
        before: Option<&Interval>,
        after: Option<&Interval>,
        period: &Rational,
    ) -> Fallible<Option<Stretch>> {
        let low = before.map(|window| &window.high + &Rational::ONE);
        let high = after.map(|window| &window.low - &Rational::ONE);
        let start = low.clone().or(after.map(|window| &window.low - period)).unwrap_or_default();
        let residues = Interval { low: Rational::ZERO, high: period - &Rational::ONE };
        let holds = |rest: Rational| self.holds(&(&start + &residue(&(&rest - &start), period)));
        let mut pattern: Vec<bool> = some!(residues.values().map(holds).collect::<Fallible<Option<_>>>()?);
        let length = pattern.len();
        let least =
            (1..=length).find(|step| length.is_multiple_of(*step) && pattern[*step..] == pattern[..length - step]);
        pattern.truncate(some!(least));
        Ok(Some(Stretch { low, high, pattern }))
    }

    fn rewritten(&mut self) -> Fallible<Option<Ref>> {
        let (period, windows) = self.windows()?;
        let mut cases = Vec::new();
        let Some(mut left) = self.stretch(None, windows.first(), &period)? else { return Ok(None) };
        for (at, window) in windows.iter().enumerate() {
            let Some(mut right) = self.stretch(Some(window), windows.get(at + 1), &period)? else { return Ok(None) };
            let truths = window.values().map(|value| Ok(self.holds(&value)?.map(|truth| (truth, value))));
            let mut points: VecDeque<(bool, Rational)> = some!(truths.collect::<Fallible<_>>()?);
            while let Some((_, value)) = points.pop_back_if(|(truth, value)| right.holds(value) == *truth) {
                right.low = Some(value);
            }
            while let Some((_, value)) = points.pop_front_if(|(truth, value)| left.holds(value) == *truth) {
                left.high = Some(value);
            }
            if points.is_empty() && left.pattern == right.pattern {
                right.low = left.low;
            } else {
                cases.push(self.describe(left));
            }
            for run in points.make_contiguous().chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0) {
                cases.push(self.range(Some(run[0].1.clone()), Some(run[run.len() - 1].1.clone())));
            }
            left = right;
        }
        cases.push(self.describe(left));
        Ok(Some(self.graph.or(cases)))
    }

    fn range(&mut self, low: Option<Rational>, high: Option<Rational>) -> Ref {
        let unknown = self.unknown.linear();
        let ends = [low.map(|low| shifted(&unknown.negated(), &low)), high.map(|high| shifted(&unknown, &-&high))];
        let ends: Vec<Ref> = ends.into_iter().flatten().map(|end| self.graph.compare(end, Cmp::Le)).collect();
        self.graph.and(ends)
    }

    fn describe(&mut self, stretch: Stretch) -> Ref {
        if !stretch.pattern.contains(&true) {
            return Ref::FALSE;
        }
        let first_member = |end: &Option<Rational>, step: i64| {
            std::iter::successors(end.clone(), |value| Some(value + &step.into())).find(|value| stretch.holds(value))
        };
        let (low, high) = (first_member(&stretch.low, 1), first_member(&stretch.high, -1));
        if low.is_some() && low == high {
            return self.range(low, high);
        }
        let modulus = Rational::from(stretch.pattern.len() as i64);
        let remainder = remainder(self.graph, &self.unknown.linear(), &modulus);
        let (mut runs, mut start) = (Vec::new(), 0);
        for run in stretch.pattern.chunk_by(|a, b| a == b) {
            let end = start + run.len() as i64;
            runs.extend(
                run[0].then(|| within_remainders(self.graph, &remainder, &modulus, &start.into(), &(end - 1).into())),
            );
            start = end;
        }
        let parts = [self.range(low, high), self.graph.or(runs)];
        self.graph.and(parts)
    }
}
