//! The interval of each unknown, from passing bounds along the inequalities of a conjunction.

use std::collections::BTreeMap;
use std::rc::Rc;

use fo_budget::count;
use fo_core::Rational;
use rustc_hash::FxHashMap;

use fo_arithmetic::{Constraint, Linear};
use fo_search::graph::{Graph, Path, Ref, Value};
use fo_search::theory::integers::tested_as_whole;
use fo_search::theory::products::powers_of;

/// Bounds are passed along the rows this many times, and on for as long as that bounds something new.
const PASSES: usize = 3;

#[derive(Clone, Default)]
struct Interval {
    low: Option<Rational>,
    high: Option<Rational>,
    is_whole: bool,
}

impl Interval {
    /// The end at which a term with this coefficient is least.
    fn end(&self, coefficient: &Rational) -> Option<&Rational> {
        if coefficient.is_positive() { self.low.as_ref() } else { self.high.as_ref() }
    }

    /// Takes in that the term with this coefficient is at most `most`. Says whether that end was open.
    fn limit(&mut self, coefficient: &Rational, most: &Rational) -> bool {
        let limit = most / coefficient;
        let was_open = self.end(&-coefficient).is_none();
        if coefficient.is_positive() {
            let limit = if self.is_whole { limit.floor() } else { limit };
            self.high = self.high.take().into_iter().chain([limit]).min();
        } else {
            let limit = if self.is_whole { -&(-&limit).floor() } else { limit };
            self.low = self.low.take().max(Some(limit));
        }
        was_open
    }
}

/// What the inequalities among some conjuncts imply for each unknown. A strict one is taken for a weak one.
pub(super) struct Bounds(FxHashMap<u32, Interval>);

impl Bounds {
    /// `listed` has all the values that some variables may take.
    pub fn of(graph: &Graph, conjuncts: &[Ref], listed: &BTreeMap<Path, Rc<[Value]>>) -> Bounds {
        let rows: Vec<Constraint> = conjuncts.iter().filter_map(|part| graph.inequality(*part)).collect();
        let tested = tested_as_whole(graph, conjuncts);
        let start = |var: u32| {
            let numbers = |values: &Rc<[Value]>| values.iter().map(|it| graph.constant(*it).cloned()).collect();
            let numbers: Vec<Rational> = listed.get(&Path(var)).and_then(numbers).unwrap_or_default();
            let is_whole = graph.is_whole(Path(var)) || tested.contains(&Path(var));
            Interval { low: numbers.iter().min().cloned(), high: numbers.into_iter().max(), is_whole }
        };
        let mut bounds = Bounds(FxHashMap::default());
        for var in rows.iter().flat_map(|row| row.expr.vars()) {
            bounds.0.entry(var).or_insert_with(|| start(var));
        }
        let mut monomials: Vec<_> =
            bounds.0.keys().filter_map(|var| Some((*var, powers_of(graph, Path(*var))?))).collect();
        monomials.sort_unstable();
        for (factor, _) in monomials.iter().flat_map(|(_, powers)| powers) {
            bounds.0.entry(*factor).or_insert_with(|| start(*factor));
        }
        for pass in 1.. {
            let mut has_closed_an_end = false;
            rows.iter().for_each(|row| has_closed_an_end |= bounds.narrow(&row.expr));
            monomials.iter().for_each(|(monomial, powers)| has_closed_an_end |= bounds.relate(*monomial, powers));
            if pass >= PASSES && !has_closed_an_end {
                break;
            }
        }
        bounds
    }

    /// In `expr <= 0`, each term is at most what the others leave it. Says whether an end that was open is closed.
    fn narrow(&mut self, expr: &Linear) -> bool {
        count(expr.terms.len());
        let least = |(var, coefficient): &(u32, Rational)| Some(coefficient * self.0[var].end(coefficient)?);
        let least: Vec<Option<Rational>> = expr.terms.iter().map(least).collect();
        let room = least.iter().flatten().fold(-&expr.constant, |room, term| &room - term);
        let unbounded = least.iter().filter(|term| term.is_none()).count();
        let mut has_closed = false;
        for ((var, coefficient), own) in expr.terms.iter().zip(least) {
            if unbounded == usize::from(own.is_none()) {
                has_closed |= self.0.entry(*var).or_default().limit(coefficient, &(&room + &own.unwrap_or_default()));
            }
        }
        has_closed
    }

    /// Passes bounds between a monomial and its factors, each with its exponent. Says the same as [`Bounds::narrow`].
    fn relate(&mut self, monomial: u32, powers: &[(u32, u32)]) -> bool {
        count(powers.len());
        let (one, minus_one) = (Rational::ONE, Rational::from(-1));
        let is_never_negative = |(factor, exponent): &(u32, u32)| {
            exponent % 2 == 0 || self.0[factor].low.as_ref().is_some_and(|low| !low.is_negative())
        };
        let is_never_zero = |(factor, _): &(u32, u32)| self.0[factor].low.as_ref().is_some_and(|low| *low >= one);
        let mut has_closed = false;
        if powers.iter().all(is_never_negative) {
            let least = if powers.iter().all(is_never_zero) { &one } else { &Rational::ZERO };
            has_closed |= self.0.entry(monomial).or_default().limit(&minus_one, &-least);
        }
        // A whole factor is no larger than a product of whole numbers, unless another factor is zero.
        let Interval { low: Some(low), high: Some(high), .. } = self.0[&monomial].clone() else { return has_closed };
        let may_be_zero = !low.is_positive() && !high.is_negative();
        if powers.iter().all(|(factor, _)| self.0[factor].is_whole) && (powers.len() == 1 || !may_be_zero) {
            for (factor, exponent) in powers {
                let interval = self.0.entry(*factor).or_default();
                let size = low.abs().max(high.abs());
                let most = root(&size, *exponent).map_or(size, |root| Rational::from(root + 1));
                has_closed |= interval.limit(&one, &most) | interval.limit(&minus_one, &most);
                if powers.len() == 1
                    && interval.low.as_ref().is_some_and(|least| !least.is_negative())
                    && let Some(least) = root(&low, *exponent)
                {
                    interval.limit(&minus_one, &Rational::from(1 - least));
                }
            }
        }
        has_closed
    }

    pub fn admit(&self, var: Path, value: &Rational) -> bool {
        self.0.get(&var.0).is_none_or(|Interval { low, high, .. }| {
            low.as_ref().is_none_or(|low| low <= value) && high.as_ref().is_none_or(|high| value <= high)
        })
    }

    /// The first and the count of the whole numbers between the bounds, or of the one number that they leave.
    pub fn range(&self, var: Path) -> Option<(Rational, usize)> {
        let Interval { low: Some(low), high: Some(high), is_whole } = self.0.get(&var.0)? else { return None };
        let len = if high < low { 0 } else { ((high - low).to_f64() as usize).saturating_add(1) };
        (*is_whole || high <= low).then(|| (low.clone(), len))
    }
}

/// A whole number within one of the root, if the number is not negative and is small enough for floating point.
fn root(number: &Rational, exponent: u32) -> Option<i64> {
    let number = number.to_f64();
    (0.0..1e14).contains(&number).then(|| number.powf(f64::from(exponent).recip()).round() as i64)
}
