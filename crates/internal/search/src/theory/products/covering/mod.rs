//! Conjunctions of polynomial conditions over the rationals.
//!
//! This decides those in one variable, and those whose inequalities are all strict. In general no
//! method is known, so the outcome may be a doubt: real solutions are left, and none was seen to be rational.

mod descent;
mod explain;
mod fibre;
mod line;
mod table;

pub(super) use table::Table;

use std::collections::BTreeSet;

use fo_budget::{Fallible, TryIterator, TryOption, at_most, check, count, tick};
use fo_core::Rational;

use fo_arithmetic::polynomials::Polynomial;
use fo_arithmetic::{Cmp, Point};

/// How many single values of each variable are tried, in one hunt after another.
const TRIES: [usize; 4] = [8, 40, 400, 4000];
/// How many orders of the variables are tried.
const ORDERS: usize = 3;
/// Conditions are loosened by one part in this many.
const SLACKS: [i64; 2] = [16, 1 << 16];

/// `polynomial cmp 0`.
#[derive(Clone)]
pub(super) struct Condition {
    pub polynomial: Polynomial,
    pub cmp: Cmp,
    /// The caller's numbers for what it follows from.
    pub origins: BTreeSet<usize>,
}

#[derive(Clone)]
pub(super) enum Outcome {
    /// A variable that it does not mention is zero.
    Solved(Point),
    /// With the origins that have no solution together.
    Refuted(BTreeSet<usize>),
    /// With the origins that seem to have none.
    Doubtful(BTreeSet<usize>),
    TooHard,
}

pub(super) struct System<'a> {
    pub table: &'a mut Table,
    /// The variables that take whole values only.
    pub wholes: &'a BTreeSet<u32>,
    /// Steps for a first covering, and as many again for each way of removing a doubt.
    pub allowance: u64,
    /// Whether to look hard for rational points.
    pub hunts: bool,
    /// Set to an equation that a refutation in one unknown uses.
    pub culprit: Option<Polynomial>,
}

impl Condition {
    pub fn holds(&self, point: &Point) -> bool {
        self.cmp.accepts(value_at(&self.polynomial, point).sign())
    }

    fn with(&self, polynomial: Polynomial, cmp: Cmp) -> Condition {
        Condition { polynomial, cmp, origins: self.origins.clone() }
    }
}

fn value_at(polynomial: &Polynomial, point: &Point) -> Rational {
    polynomial.value(|var| point.get(&var).cloned().unwrap_or_default())
}

fn vars_of(conditions: &[Condition]) -> BTreeSet<u32> {
    conditions.iter().flat_map(|condition| condition.polynomial.vars()).collect()
}

/// Groups that share no variable.
pub(super) fn components(mut conditions: Vec<Condition>) -> Vec<Vec<Condition>> {
    let mut groups = Vec::new();
    while let Some(first) = conditions.pop() {
        let (mut group, mut at) = (vec![first], 0);
        let mut seen = BTreeSet::new();
        while let Some(member) = group.get(at) {
            at += 1;
            for var in member.polynomial.vars().into_iter().filter(|var| seen.insert(*var)) {
                count(1 + conditions.len() / 4);
                group.extend(conditions.extract_if(.., |other| other.polynomial.degree_in(var) > 0));
            }
        }
        groups.push(group);
    }
    groups
}

impl System<'_> {
    pub fn decide(&mut self, mut conditions: Vec<Condition>) -> Fallible<Outcome> {
        let mut definitions = Vec::new();
        if at_most(self.allowance, || self.put_in_definitions(&mut conditions, &mut definitions))?.is_none() {
            return Ok(Outcome::TooHard);
        }
        let mut point = Point::default();
        let mut constants = conditions.extract_if(.., |condition| condition.polynomial.top_var().is_none());
        if let Some(failed) = constants.find(|condition| !condition.holds(&point)) {
            return Ok(Outcome::Refuted(failed.origins));
        }
        drop(constants);
        let mut trouble = None;
        for component in components(conditions) {
            match self.decide_connected(&component)? {
                Outcome::Solved(values) => point.extend(values),
                refuted @ Outcome::Refuted(_) => return Ok(refuted),
                other => trouble = Some(other),
            }
        }
        for (var, definition) in definitions.into_iter().rev() {
            point.insert(var, value_at(&definition, &point));
        }
        Ok(trouble.unwrap_or(Outcome::Solved(point)))
    }

    /// A variable that the polynomial's being zero defines, and its value.
    fn definition(&self, polynomial: &Polynomial) -> Option<(u32, Polynomial)> {
        let is_whole = |value: &Polynomial| {
            value.vars().is_subset(self.wholes) && value.terms().iter().all(|term| term.1.is_integer())
        };
        polynomial.vars().into_iter().rev().find_map(|var| {
            Some((var, polynomial.solved_for(var).filter(|value| !self.wholes.contains(&var) || is_whole(value))?))
        })
    }

    /// Removes the variables that equations define, those with the simplest values first.
    fn put_in_definitions(
        &self,
        conditions: &mut Vec<Condition>,
        definitions: &mut Vec<(u32, Polynomial)>,
    ) -> Fallible {
        loop {
            tick()?;
            conditions.sort_by_cached_key(|it| (it.polynomial.degree(), it.polynomial.terms().len()));
            let mut equations = conditions.iter().enumerate().filter(|(_, condition)| condition.cmp == Cmp::Eq);
            let found = equations.find_map(|(at, equation)| Some((at, self.definition(&equation.polynomial)?)));
            let Some((at, (var, value))) = found else { return Ok(()) };
            let equation = conditions.remove(at);
            for condition in conditions.iter_mut().filter(|it| it.polynomial.degree_in(var) > 0) {
                condition.polynomial = condition.polynomial.substituted(var, &value)?;
                condition.origins.extend(&equation.origins);
            }
            definitions.push((var, value));
        }
    }

    fn decide_connected(&mut self, conditions: &[Condition]) -> Fallible<Outcome> {
        let order = self.order(conditions)?;
        if order.len() == 1 {
            let outcome = self.cover(conditions, &order, 0)?;
            if let Outcome::Refuted(core) = &outcome {
                let equation = conditions.iter().find(|it| it.cmp == Cmp::Eq && it.origins == *core);
                self.culprit = equation.map(|it| it.polynomial.clone());
            }
            return Ok(outcome);
        }
        let allowance = self.allowance;
        let first = at_most(allowance, || self.cover(conditions, &order, 0))?.unwrap_or(Outcome::TooHard);
        let Outcome::Doubtful(core) = &first else { return Ok(first) };
        let suspects: Vec<Condition> = conditions.iter().filter(|it| it.origins.is_subset(core)).cloned().collect();
        let hunt = |system: &mut Self, tries: &[usize]| -> Fallible<_> {
            Ok(if system.hunts {
                at_most(allowance, || system.hunt(conditions, &order, tries))?.flatten()
            } else {
                None
            })
        };
        Ok(hunt(self, &TRIES[..1])?
            .try_or_else(|| Ok(at_most(allowance, || self.refute(&suspects))?.flatten().map(Outcome::Refuted)))?
            .try_or_else(|| hunt(self, &TRIES[1..]))?
            .unwrap_or(first))
    }

    fn cover(&mut self, conditions: &[Condition], order: &[u32], tries: usize) -> Fallible<Outcome> {
        descent::cover(self.table, conditions, order, self.wholes, tries)
    }

    /// The last variables are those of low degree, above all in equations, so that their values are
    /// rational. Whole ones come first, since their values can be listed.
    fn order(&self, conditions: &[Condition]) -> Fallible<Vec<u32>> {
        let (mut vars, mut conditions) = (vars_of(conditions), conditions.iter().collect::<Vec<_>>());
        let mut order = Vec::new();
        let cost = |var: u32, conditions: &[&Condition]| {
            count(1);
            let degrees = conditions.iter().map(|it| (it.cmp, it.polynomial.degree_in(var)));
            let in_equations = degrees.clone().filter(|it| it.0 == Cmp::Eq).map(|it| it.1).max().unwrap_or(0);
            let (highest, total) = degrees.fold((0, 0), |(most, sum), (_, degree)| (degree.max(most), sum + degree));
            (self.wholes.contains(&var), in_equations > 1, highest, total)
        };
        while let Some(last) = vars.iter().rev().copied().min_by_key(|var| cost(*var, &conditions)) {
            check()?;
            vars.remove(&last);
            conditions.retain(|condition| condition.polynomial.degree_in(last) == 0);
            order.push(last);
        }
        order.reverse();
        Ok(order)
    }

    /// Tries values one by one, in a few orders of the variables.
    fn hunt(&mut self, conditions: &[Condition], order: &[u32], tries: &[usize]) -> Fallible<Option<Outcome>> {
        let attempts = tries.iter().flat_map(|tries| (0..order.len().min(ORDERS)).map(move |turn| (*tries, turn)));
        attempts.try_find_map(|(tries, turn)| {
            let order = [&order[turn..], &order[..turn]].concat();
            Ok(Some(self.cover(conditions, &order, tries)?).filter(|outcome| !matches!(outcome, Outcome::Doubtful(_))))
        })
    }

    /// Looks for a refutation over the reals. The doubt comes from conditions that are not strict, so
    /// they are loosened into strict ones, or else split into a strict one and a definition.
    fn refute(&mut self, conditions: &[Condition]) -> Fallible<Option<BTreeSet<usize>>> {
        let order = self.order(conditions)?;
        for parts in SLACKS {
            if let Outcome::Refuted(origins) =
                self.cover(&loosened(conditions, &Rational::from(parts).recip()), &order, 0)?
            {
                return Ok(Some(origins));
            }
        }
        let Some(at) = conditions.iter().position(|it| it.cmp == Cmp::Le && self.definition(&it.polynomial).is_some())
        else {
            return Ok(None);
        };
        let mut origins = BTreeSet::new();
        for cmp in [Cmp::Lt, Cmp::Eq] {
            let mut case = conditions.to_vec();
            case[at].cmp = cmp;
            let mut system = System { table: self.table, hunts: false, culprit: None, ..*self };
            let Outcome::Refuted(used) = system.decide(case)? else { return Ok(None) };
            origins.extend(used);
        }
        Ok(Some(origins))
    }
}

/// Strict conditions that follow from these.
fn loosened(conditions: &[Condition], slack: &Rational) -> Vec<Condition> {
    let slack = Polynomial::constant(slack.clone());
    let strict = |condition: &Condition| {
        let within = |polynomial: &Polynomial| condition.with(polynomial - &slack, Cmp::Lt);
        match condition.cmp {
            Cmp::Lt => vec![condition.clone()],
            Cmp::Le => vec![within(&condition.polynomial)],
            Cmp::Eq => vec![within(&condition.polynomial), within(&-&condition.polynomial)],
        }
    };
    conditions.iter().flat_map(strict).collect()
}
