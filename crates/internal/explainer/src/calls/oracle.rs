//! Questions to the solver about ground formulas, all within one time limit.

use std::time::Duration;

use fo_core::{Binder, Call, Declaration, Formula, Quantifier, Query, Sort};
use fo_engine::{Deadline, Limits, Reason};
use rustc_hash::FxHashSet;

use super::cycles::{Bound, Cycles};
use super::store::{Assignment, Store};
use super::writer::{Writer, named_values};

/// The solver gets values in parts of about this many characters, so that no term is deep.
const PART_WIDTH: usize = 300;

/// A question that may have no end gets this long at first, and then several times as long.
const FIRST_SLICE: Duration = Duration::from_millis(500);
const GROWTH: u32 = 4;

/// What the tree can do without, the values of a guard or the least depth of a call, gets this fraction of the time left.
const OPTIONAL_DIVISOR: u32 = 4;

pub(super) struct Oracle<'a> {
    pub query: &'a Query,
    pub store: Store,
    pub cycles: Cycles,
    writer: Writer,
    deadline: Deadline,
}

impl<'a> Oracle<'a> {
    pub fn new(query: &'a Query, limits: &Limits) -> Oracle<'a> {
        let (deadline, cycles) = (Deadline::start(limits), Cycles::new(query));
        Oracle { query, store: Store::default(), cycles, writer: Writer::new(PART_WIDTH), deadline }
    }

    /// Fails once the work is cancelled, or its time is up.
    pub fn check_limits(&self) -> Result<(), Reason> {
        self.deadline.check()
    }

    pub fn holds(&mut self, formula: &Formula) -> Result<bool, Reason> {
        Ok(self.ask(&[], formula, None, Duration::MAX)?.is_some())
    }

    /// Values that make the formula true, for those of the binders that it has. There must be some.
    pub fn witnesses(
        &mut self,
        binders: &[Binder],
        body: &Formula,
        bound: Option<Bound>,
    ) -> Result<Assignment, Reason> {
        let found = self.ask(binders, body, bound, Duration::MAX)?;
        found.ok_or_else(|| Reason::Internal("a true formula has no witness".to_owned()))
    }

    /// All the values that make the formula true, or else one more than `most`.
    pub fn solutions(&mut self, binders: &[Binder], body: &Formula, most: usize) -> Result<Vec<Assignment>, Reason> {
        let reserve = self.reserve();
        let (mut found, mut demands) = (Vec::new(), vec![body.clone()]);
        while found.len() <= most {
            let time = self.time_left().saturating_sub(reserve);
            let Some(next) = self.ask(binders, &Formula::all(demands.clone()), None, time)? else { break };
            demands.push(!self.store.equations(&next));
            found.push(next);
        }
        Ok(found)
    }

    /// The position of a case that holds, where one does. It is the first, unless an earlier one is slow to settle.
    pub fn true_case(&mut self, cases: &[Formula], bound: Option<Bound>) -> Result<usize, Reason> {
        if cases.len() <= 1 {
            return Ok(0);
        }
        let (first, second) = cases.split_at(cases.len() / 2);
        if self.prefers_first(&Formula::any(first.to_vec()), &Formula::any(second.to_vec()), bound)? {
            self.true_case(first, bound)
        } else {
            Ok(first.len() + self.true_case(second, bound)?)
        }
    }

    /// The least depth within which a true call of this cycle holds. It is known to hold within `most`.
    pub fn least_depth(&mut self, call: &Call, cycle: usize, most: Option<u64>) -> Result<u64, Reason> {
        let call = Formula::Call(call.clone());
        let reserve = self.reserve();
        let mut holds_within = |depth: u64| {
            let time = self.time_left().saturating_sub(reserve);
            self.ask(&[], &call, Some(Bound { cycle, depth }), time).map(|found| found.is_some())
        };
        let (mut too_little, mut enough) = (0, most.unwrap_or(1));
        if most.is_none() {
            while !holds_within(enough)? {
                (too_little, enough) = (enough, enough.checked_mul(2).ok_or(Reason::Time)?);
            }
        } else if enough > 1 && !holds_within(enough - 1)? {
            // Along a list, each call needs all the depth that is left.
            return Ok(enough);
        }
        while too_little + 1 < enough {
            let middle = too_little.midpoint(enough);
            if holds_within(middle)? { enough = middle } else { too_little = middle }
        }
        Ok(enough)
    }

    /// One of the two holds, but the question whether the other does may have no end.
    fn prefers_first(&mut self, first: &Formula, second: &Formula, bound: Option<Bound>) -> Result<bool, Reason> {
        let mut slice = FIRST_SLICE;
        loop {
            let is_last = slice >= self.time_left();
            if let Ok(found) = self.ask(&[], first, bound, slice) {
                return Ok(found.is_some());
            }
            match self.ask(&[], second, bound, slice) {
                Ok(found) => return Ok(found.is_none()),
                Err(reason) if is_last => return Err(reason),
                Err(_) => slice = slice.saturating_mul(GROWTH),
            }
        }
    }

    /// The time that optional work must leave.
    fn reserve(&self) -> Duration {
        self.time_left() - self.time_left() / OPTIONAL_DIVISOR
    }

    fn time_left(&self) -> Duration {
        self.deadline.remaining().time_allowed()
    }

    fn ask(
        &mut self,
        binders: &[Binder],
        formula: &Formula,
        bound: Option<Bound>,
        time: Duration,
    ) -> Result<Option<Assignment>, Reason> {
        self.check_limits()?;
        let declared = binders.iter().cloned().map(Declaration::new).collect();
        let mut query = Query { declared, ..self.query.with_formula(self.spelt_out(formula)) };
        if let Some(bound) = bound {
            query = self.cycles.bounded(query, bound);
        }
        match fo_engine::example(&query, &self.deadline.remaining().shortened(time)) {
            Ok(example) => Ok(example.map(|example| self.store.read(&example, example.variables()))),
            Err(reason) => self.check_limits().and(Err(reason)),
        }
    }

    /// The formula with its values defined in it. It does not start with `exists`, whose variables an example would give.
    fn spelt_out(&mut self, formula: &Formula) -> Formula {
        let mut parts = vec![self.writer.formula(&self.store, formula)];
        let (mut binders, mut seen, mut next) = (Vec::new(), FxHashSet::default(), 0);
        while let Some(part) = parts.get(next) {
            for value in named_values(&self.store, part).filter(|value| seen.insert(*value)) {
                binders.push(Binder::new(value.name(), Sort::Any));
                parts.push(self.writer.definition(&self.store, value));
            }
            next += 1;
        }
        parts.reverse();
        Formula::And(vec![Formula::Bool(true), Formula::quantified(Quantifier::Exists, binders, Formula::all(parts))])
    }
}
