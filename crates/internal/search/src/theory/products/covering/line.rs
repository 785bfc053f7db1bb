//! The values of one variable, from which intervals are taken away.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use fo_budget::{Fallible, TryOption, TryVec, some, tick};
use fo_core::Rational;

use super::table::Id;
use fo_arithmetic::polynomials::{Root, simplest_between};

/// A root, and the polynomial whose root it stays when the earlier variables move.
#[derive(Clone)]
pub(super) struct Section {
    pub root: Root,
    pub polynomial: Id,
}

/// A place between the points of the line.
#[derive(Clone)]
pub(super) enum Cut {
    Start,
    Before(Section),
    After(Section),
    End,
}

/// Why there is no solution around the values of the earlier variables.
#[derive(Clone)]
pub(super) struct Refutation {
    /// It holds as far around as none of these changes its sign.
    pub polynomials: BTreeSet<Id>,
    /// The conditions that it uses.
    pub origins: BTreeSet<usize>,
    /// The variables that must not move at all. It rests on some number being irrational or a
    /// fraction, which says nothing about the numbers near it.
    pub fixed: BTreeSet<u32>,
    /// Whether it holds over the reals and uses strict inequalities only. Then it holds on its border too.
    pub is_strict: bool,
}

#[derive(Clone)]
pub(super) struct Interval {
    pub from: Cut,
    pub to: Cut,
    pub why: Refutation,
}

/// A stretch that no interval covers, with its simplest value.
struct Gap {
    from: Cut,
    to: Cut,
    sample: Rational,
}

pub(super) struct Line {
    is_whole: bool,
    intervals: Vec<Interval>,
    /// Those that have a value which the variable can take.
    gaps: Vec<Gap>,
}

impl Cut {
    pub fn section(&self) -> Option<&Section> {
        if let Cut::Before(section) | Cut::After(section) = self { Some(section) } else { None }
    }

    pub fn root(&self) -> Option<&Root> {
        self.section().map(|section| &section.root)
    }

    pub fn compare(&self, other: &Cut) -> Fallible<Ordering> {
        let rank = |cut: &Cut| match cut {
            Cut::Start => 0,
            Cut::Before(_) => 1,
            Cut::After(_) => 2,
            Cut::End => 3,
        };
        let by_root = self.root().zip(other.root()).map_or(Ok(Ordering::Equal), |(left, right)| left.compare(right))?;
        Ok(by_root.then(rank(self).cmp(&rank(other))))
    }

    /// Whether at most one point lies between the two.
    pub fn touches(&self, other: &Cut) -> Fallible<bool> {
        self.root().zip(other.root()).try_is_some_and(|(left, right)| Ok(left.compare(right)?.is_eq()))
    }
}

impl Interval {
    pub fn point(section: Section, why: Refutation) -> Interval {
        Interval { from: Cut::Before(section.clone()), to: Cut::After(section), why }
    }

    /// What lies between two sections, and the sections too if the refutation reaches them.
    pub fn sector(low: Option<Section>, high: Option<Section>, why: Refutation) -> Interval {
        let (from, to) = if why.is_strict {
            (low.map(Cut::Before), high.map(Cut::After))
        } else {
            (low.map(Cut::After), high.map(Cut::Before))
        };
        Interval { from: from.unwrap_or(Cut::Start), to: to.unwrap_or(Cut::End), why }
    }
}

/// Orders numbers so that each has finitely many before it: 0, 1, -1, 2, -2, 1/2, …
fn height(number: &Rational) -> impl Ord + use<> {
    let (numerator, denominator) = (number.numerator().abs(), number.denominator());
    (numerator.max(denominator.clone()), denominator, number.is_negative())
}

impl Line {
    pub fn new(is_whole: bool) -> Line {
        Line { is_whole, intervals: Vec::new(), gaps: vec![Gap { from: Cut::Start, to: Cut::End, sample: 0.into() }] }
    }

    /// The simplest value that is left.
    pub fn sample(&self) -> Option<Rational> {
        self.gaps.iter().map(|gap| &gap.sample).min_by_key(|sample| height(sample)).cloned()
    }

    pub fn exclude(&mut self, interval: Interval) -> Fallible {
        for gap in std::mem::take(&mut self.gaps) {
            tick()?;
            if gap.to.compare(&interval.from)?.is_le() || interval.to.compare(&gap.from)?.is_le() {
                self.gaps.push(gap);
            } else {
                let sides = [self.gap(gap.from, interval.from.clone())?, self.gap(interval.to.clone(), gap.to)?];
                self.gaps.extend(sides.into_iter().flatten());
            }
        }
        self.intervals.push(interval);
        Ok(())
    }

    fn gap(&self, from: Cut, to: Cut) -> Fallible<Option<Gap>> {
        if from.compare(&to)?.is_ge() {
            return Ok(None);
        }
        let first = if let Cut::Before(section) = &from { section.root.as_rational().cloned() } else { None };
        let last = if let Cut::After(section) = &to { section.root.as_rational().cloned() } else { None };
        let inner = (!from.touches(&to)?).then(|| simplest_between(from.root(), to.root())).transpose()?;
        let values = [first, last, inner].into_iter().flatten().filter(|it| !self.is_whole || it.is_integer());
        Ok(Some(Gap { sample: some!(values.min_by_key(height)), from, to }))
    }

    /// Once no value is left: few intervals that cover as much as all do, from left to right.
    pub fn into_chain(mut self) -> Fallible<Vec<Interval>> {
        self.intervals.try_sort_by(|a, b| a.from.compare(&b.from))?;
        let mut chain: Vec<Interval> = Vec::new();
        for next in self.intervals {
            tick()?;
            if chain.last().try_is_some_and(|last| Ok(next.to.compare(&last.to)?.is_le()))? {
                continue;
            }
            let is_spare = |chain: &[Interval]| -> Fallible<_> {
                Ok(match chain {
                    [] => false,
                    [.., last] if next.from.compare(&last.from)?.is_eq() => true,
                    [.., before, _] => next.from.compare(&before.to)?.is_le(),
                    [_] => false,
                })
            };
            while is_spare(&chain)? {
                chain.pop();
            }
            chain.push(next);
        }
        Ok(chain)
    }
}
