//! From intervals that cover a line to a refutation in the earlier variables.
//!
//! The intervals keep covering it while their ends keep their order. That is so while some
//! coefficients and subresultants keep their signs (Collins), of which only those up to the first that
//! is not zero at the current point are needed (Jovanović and de Moura).

use std::collections::BTreeSet;

use fo_budget::{Fallible, TryOption};
use fo_core::Rational;
use rustc_hash::FxHashMap;

use super::fibre::Fibre;
use super::line::{Cut, Interval, Refutation};
use super::table::{Id, Table};
use fo_arithmetic::polynomials::Polynomial;

struct Explainer<'a> {
    table: &'a mut Table,
    point: &'a [Rational],
    /// Each polynomial whose roots are being kept, without the leading terms that are zero here.
    /// `None` if that leaves it no root.
    reduced: FxHashMap<Id, Option<Id>>,
    result: Refutation,
}

pub(super) fn explain(table: &mut Table, fibre: &mut Fibre, chain: &[Interval]) -> Fallible<Refutation> {
    let result =
        Refutation { polynomials: BTreeSet::new(), origins: BTreeSet::new(), fixed: BTreeSet::new(), is_strict: true };
    let mut explainer = Explainer { table, point: &fibre.point.clone(), reduced: FxHashMap::default(), result };
    chain.iter().try_for_each(|interval| explainer.keep_interval(fibre, interval))?;
    for (left, right) in chain.iter().zip(&chain[1..]) {
        explainer.keep_order(&left.to, &right.from)?;
        if left.to.compare(&right.from)?.is_lt() {
            explainer.keep_gap(&left.to, &right.from)?;
        }
    }
    Ok(explainer.result)
}

impl Explainer<'_> {
    fn var(&self) -> u32 {
        self.point.len() as u32
    }

    /// No root may enter the interval, and its ends may not meet.
    fn keep_interval(&mut self, fibre: &mut Fibre, Interval { from, to, why }: &Interval) -> Fallible {
        self.result.origins.extend(&why.origins);
        self.result.fixed.extend(&why.fixed);
        self.result.is_strict &= why.is_strict;
        self.keep_order(from, to)?;
        for &id in &why.polynomials {
            if self.table.get(id).top_var() != Some(self.var()) {
                self.result.polynomials.insert(id);
                continue;
            }
            self.keep_roots(id)?;
            let roots = fibre.roots(self.table, id)?;
            let below = from
                .section()
                .try_filter(|end| roots.first().try_is_some_and(|it| Ok(it.compare(&end.root)?.is_le())))?;
            let above =
                to.section().try_filter(|end| roots.last().try_is_some_and(|it| Ok(it.compare(&end.root)?.is_ge())))?;
            below.into_iter().chain(above).try_for_each(|end| self.keep_common_roots(end.polynomial, id))?;
        }
        Ok(())
    }

    /// The gap has real points, but none that the variable can take. So its ends must stay where they are.
    fn keep_gap(&mut self, from: &Cut, to: &Cut) -> Fallible {
        let vars = |cut: &Cut| cut.section().map(|it| self.table.get(it.polynomial).vars()).unwrap_or_default();
        let (low, high) = (vars(from), vars(to));
        let vars = if from.touches(to)? { std::cmp::min_by_key(low, high, BTreeSet::len) } else { &low | &high };
        self.result.fixed.extend(vars.range(..self.var()));
        self.result.is_strict = false;
        Ok(())
    }

    fn keep_order(&mut self, left: &Cut, right: &Cut) -> Fallible {
        if let (Some(left), Some(right)) = (left.section(), right.section()) {
            self.keep_common_roots(left.polynomial, right.polynomial)?;
        }
        Ok(())
    }

    fn keep_common_roots(&mut self, left: Id, right: Id) -> Fallible {
        if let (Some(left), Some(right)) = (self.keep_roots(left)?, self.keep_roots(right)?)
            && left != right
        {
            self.keep_gcd(left, right)?;
        }
        Ok(())
    }

    /// Keeps the degree of a polynomial and the number of its roots. Returns it at that degree.
    fn keep_roots(&mut self, id: Id) -> Fallible<Option<Id>> {
        if let Some(known) = self.reduced.get(&id) {
            return Ok(*known);
        }
        let var = self.var();
        let mut coefficients = self.table.get(id).coefficients(var);
        while let Some(leading) = coefficients.last() {
            let leading = self.table.intern(leading.clone());
            if self.keep_sign(leading)?.is_ne() {
                break;
            }
            coefficients.pop();
        }
        let reduced = if coefficients.len() > 1 {
            let polynomial = Polynomial::from_coefficients(var, &coefficients)?;
            let (derivative, reduced) = (polynomial.derivative(var), self.table.intern(polynomial));
            let derivative = self.table.intern(derivative);
            self.keep_gcd(reduced, derivative)?;
            Some(reduced)
        } else {
            None
        };
        self.reduced.insert(id, reduced);
        Ok(reduced)
    }

    /// Keeps the degree of the greatest common divisor.
    fn keep_gcd(&mut self, left: Id, right: Id) -> Fallible {
        let degree = |id| self.table.get(id).degree_in(self.var()) as usize;
        for index in 0..degree(left).min(degree(right)) {
            let coefficient = self.table.subresultant(left, right, index)?;
            if self.keep_sign(coefficient)?.is_ne() {
                break;
            }
        }
        Ok(())
    }

    /// Returns the sign that is kept.
    fn keep_sign(&mut self, id: Id) -> Fallible<std::cmp::Ordering> {
        let sign_of = |table: &Table, id| table.get(id).value(|var| self.point[var as usize].clone()).sign();
        let factors = self.table.factors(id)?;
        // One factor that stays zero is enough.
        match factors.iter().find(|factor| sign_of(self.table, **factor).is_eq()) {
            Some(zero) => self.result.polynomials.extend([zero]),
            None => self.result.polynomials.extend(factors.iter()),
        }
        Ok(sign_of(self.table, id))
    }
}
