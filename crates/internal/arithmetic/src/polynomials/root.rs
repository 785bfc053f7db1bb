//! The real roots of a polynomial in one variable. An irrational one is only ever compared.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::rc::Rc;

use fo_budget::{Fallible, check, tick};
use fo_core::Rational;

use super::Univariate;
use crate::simplest_inside;

#[derive(Clone, Debug)]
pub enum Root {
    Rational(Rational),
    /// Clones share what is learnt about it.
    Irrational(Rc<RefCell<Bracket>>),
}

/// An open range in which a polynomial has one root, a simple one. It has none at either end.
#[derive(Debug)]
pub struct Bracket {
    polynomial: Rc<Univariate>,
    low: Rational,
    high: Rational,
    /// The sign of the polynomial at `low`.
    before: Ordering,
}

fn middle(low: &Rational, high: &Rational) -> Rational {
    &(low + high) / &Rational::from(2)
}

impl Bracket {
    /// How the root compares with `point`. The range shrinks to that side of it.
    fn cut_at(&mut self, point: &Rational) -> Ordering {
        if *point <= self.low {
            return Ordering::Greater;
        } else if *point >= self.high {
            return Ordering::Less;
        }
        match self.polynomial.sign_at(point) {
            Ordering::Equal => Ordering::Equal,
            sign if sign == self.before => {
                self.low = point.clone();
                Ordering::Greater
            }
            _ => {
                self.high = point.clone();
                Ordering::Less
            }
        }
    }

    /// A rational root is a multiple of one over the leading coefficient, so it is found by halving among those.
    fn into_root(mut self) -> Fallible<Root> {
        let scale = self.polynomial.coefficients().last().expect("it has a root").abs();
        loop {
            check()?;
            let below = (&middle(&self.low, &self.high) * &scale).floor();
            let mut nearest = [&below / &scale, &(&below + &Rational::ONE) / &scale].into_iter();
            let Some(candidate) = nearest.find(|it| self.low < *it && *it < self.high) else {
                return Ok(Root::Irrational(Rc::new(RefCell::new(self))));
            };
            if self.cut_at(&candidate).is_eq() {
                return Ok(Root::Rational(candidate));
            }
        }
    }

    /// Whether the root is also that of `other`, whose range overlaps this one.
    fn is_shared_with(&self, other: &Bracket) -> Fallible<bool> {
        let common = self.polynomial.gcd(&other.polynomial)?;
        Ok(common.sign_at((&self.low).max(&other.low)) != common.sign_at((&self.high).min(&other.high)))
    }
}

impl Root {
    pub fn as_rational(&self) -> Option<&Rational> {
        if let Root::Rational(value) = self { Some(value) } else { None }
    }

    /// How it compares with a rational number.
    pub fn against(&self, point: &Rational) -> Ordering {
        match self {
            Root::Rational(value) => value.cmp(point),
            Root::Irrational(bracket) => bracket.borrow_mut().cut_at(point),
        }
    }

    pub fn compare(&self, other: &Root) -> Fallible<Ordering> {
        let (left, right) = match (self, other) {
            (_, Root::Rational(value)) => return Ok(self.against(value)),
            (Root::Rational(value), _) => return Ok(other.against(value).reverse()),
            (Root::Irrational(left), Root::Irrational(right)) => (left, right),
        };
        let overlap = || self.low() < other.high() && other.low() < self.high();
        if Rc::ptr_eq(left, right) || (overlap() && left.borrow().is_shared_with(&right.borrow())?) {
            return Ok(Ordering::Equal);
        }
        while overlap() {
            check()?;
            self.halve();
            other.halve();
        }
        Ok(self.low().cmp(&other.low()))
    }

    /// A number that differs from the root by less than a billionth of its size.
    pub fn approximation(&self) -> Fallible<Rational> {
        while &(&self.high() - &self.low()) * &Rational::from(1_000_000_000) > self.low().abs() {
            check()?;
            self.halve();
        }
        Ok(self.low())
    }

    fn low(&self) -> Rational {
        match self {
            Root::Rational(value) => value.clone(),
            Root::Irrational(bracket) => bracket.borrow().low.clone(),
        }
    }

    fn high(&self) -> Rational {
        match self {
            Root::Rational(value) => value.clone(),
            Root::Irrational(bracket) => bracket.borrow().high.clone(),
        }
    }

    fn halve(&self) {
        self.against(&middle(&self.low(), &self.high()));
    }
}

/// The number with the least denominator, then the nearest to zero, strictly between two different
/// roots. `None` is no end.
pub fn simplest_between(low: Option<&Root>, high: Option<&Root>) -> Fallible<Rational> {
    let two = Rational::from(2);
    loop {
        tick()?;
        let start = low.map_or_else(|| &high.map(Root::low).unwrap_or_default().min(Rational::ZERO) - &two, Root::low);
        let end = high.map_or_else(|| &low.map(Root::high).unwrap_or_default().max(Rational::ZERO) + &two, Root::high);
        let simplest = simplest_inside(&start, &end);
        if low.is_none_or(|it| it.against(&simplest).is_lt()) && high.is_none_or(|it| it.against(&simplest).is_gt()) {
            return Ok(simplest);
        }
        low.into_iter().chain(high).for_each(Root::halve);
    }
}

/// Sturm's sequence: between two points it loses a change of sign for each root.
struct Sturm {
    polynomial: Rc<Univariate>,
    remainders: Vec<Univariate>,
}

/// A point that is no root, with the changes of sign there.
struct Station {
    point: Rational,
    changes: usize,
}

impl Sturm {
    fn of(polynomial: Univariate) -> Fallible<Sturm> {
        let mut remainders = vec![polynomial.clone(), polynomial.derivative()];
        while let [.., before, last] = &remainders[..]
            && last.degree() > 0
        {
            remainders.push(before.divide(last)?.1.negated().primitive());
        }
        Ok(Sturm { polynomial: Rc::new(polynomial), remainders })
    }

    fn station(&self, point: Rational) -> Station {
        let mut signs: Vec<_> = self.remainders.iter().map(|it| it.sign_at(&point)).filter(|it| it.is_ne()).collect();
        signs.dedup();
        Station { point, changes: signs.len() - 1 }
    }

    fn isolate(&self, low: &Station, high: &Station, found: &mut Vec<Root>) -> Fallible {
        check()?;
        match low.changes - high.changes {
            0 => {}
            1 => {
                let (low, high) = (low.point.clone(), high.point.clone());
                let before = self.polynomial.sign_at(&low);
                found.push(Bracket { polynomial: self.polynomial.clone(), low, high, before }.into_root()?);
            }
            _ => {
                let mut point = middle(&low.point, &high.point);
                while self.polynomial.sign_at(&point).is_eq() {
                    point = middle(&point, &high.point);
                }
                let between = self.station(point);
                self.isolate(low, &between, found)?;
                self.isolate(&between, high, found)?;
            }
        }
        Ok(())
    }
}

/// Each real root once, in increasing order. Zero counts as having none.
pub fn real_roots(polynomial: &Univariate) -> Fallible<Vec<Root>> {
    let simple = polynomial.square_free()?;
    let (leading, lower) = match simple.coefficients() {
        [] | [_] => return Ok(Vec::new()),
        [constant, slope] => return Ok(vec![Root::Rational(-&(constant / slope))]),
        [lower @ .., leading] => (leading, lower),
    };
    // Cauchy's bound.
    let largest = lower.iter().map(Rational::abs).max().unwrap_or_default();
    let bound = &(&largest / &leading.abs()).floor() + &Rational::from(2);
    let (sturm, mut found) = (Sturm::of(simple)?, Vec::new());
    sturm.isolate(&sturm.station(-&bound), &sturm.station(bound), &mut found)?;
    Ok(found)
}
