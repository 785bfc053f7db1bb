//! The rounds of an unfolding. Each begins with a dive, which gives an exact equivalent if it ends.
//! After that a recursion is surveyed for bounds, and anything else is offered to the engine as it is.

use fo_budget::{Fallible, Phase, at_most, attempt, effort, some, time_allowed};
use fo_core::Formula;

use super::Engines;
use super::bracket::{Bounds, Bracket};
use super::listing::Listing;
use super::machine::{Leaf, Machine, Mode, Reach, Record, disjunction};
use super::program::{Depth, Program};
use super::{FirstCases, Shape, Unfolded, invariants};
use fo_basis::Verdict;
use fo_basis::question::{Question, Side};
use fo_basis::solutions::Solutions;
use fo_budget::Reason;

/// The steps of the first round, which take a few milliseconds.
const FIRST_ALLOWANCE: u64 = 80_000;
const GROWTH: u64 = 4;
/// The engine gets this many times the steps of a dive, since it starts afresh in each round.
const ENGINE_SHARE: u64 = 8;
/// The surveys of a round get this fraction of the steps of its dive.
const SURVEY_DIVISOR: u64 = 4;
/// The splits and the calls on a branch of the first survey.
const FIRST_SPLITS: usize = 4;
const FIRST_CALLS: usize = 24;
/// Answers that keep coming are taken to have no end once a round has had this many steps for each
/// second of the time limit, counting at least ten seconds, and no more if they keep getting larger.
/// A search with only a few answers so far gets one more round, since it may well end.
const STEPS_PER_SECOND: u64 = 32_000;
/// Answers that have outgrown their call, on a branch with more splits than this, have no end.
const DEEP: usize = 16;
/// A search that ends seldom has more splits than this on a branch.
const VERY_DEEP: usize = 100;
/// How many cases of an endless answer are given.
const FIRST_CASES: usize = 5;

/// How much of an answer is wanted.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    Example,
    Verdict,
    Form,
}

struct Rounds<'a> {
    question: &'a Question<'a>,
    /// The question without the part of its domain that is recursive.
    plain: Question<'a>,
    /// That the query holds, in its domain.
    holds: Formula,
    /// If the domain is recursive: that the query fails in it. Otherwise the engines see to that.
    fails: Option<Formula>,
    /// Whether the formula itself, its domain aside, has no recursion.
    is_bounded: bool,
    machine: Machine<'a>,
    engines: Engines,
    aim: Aim,
    allowance: u64,
    /// Whether the engine may get to an answer without unfolding.
    engine_may_do: bool,
    /// An equivalent that may be harder for the engine than the query is.
    doubtful: Option<Formula>,
    survey_splits: usize,
    survey_calls: usize,
    bracket: Bracket,
    partial: Option<FirstCases>,
    /// The first leaves of the last dive that did not end. They imply the query.
    first_leaves: Formula,
    last_dive: Record,
}

pub(super) fn run<'a>(
    question: &'a Question<'a>,
    program: Program<'a>,
    engines: Engines,
    aim: Aim,
) -> Fallible<Unfolded<'a>> {
    let _phase = Phase::Unfold.enter();
    let formula = &question.query.formula;
    let in_domain = |goal: Formula| Formula::And(vec![question.domain.clone(), goal]);
    let has_recursive_domain = program.depth(&question.domain) == Depth::Unbounded;
    let is_bounded = program.depth(formula) < Depth::Unbounded;
    let mut plain = question.borrowed();
    if has_recursive_domain {
        plain.domain = Formula::Bool(true);
    }
    let mut rounds = Rounds {
        question,
        plain,
        holds: in_domain(formula.clone()),
        fails: has_recursive_domain.then(|| in_domain(!formula.clone())),
        is_bounded,
        engine_may_do: is_bounded && !has_recursive_domain,
        machine: Machine::new(question, program, engines),
        engines,
        aim,
        allowance: FIRST_ALLOWANCE,
        doubtful: None,
        survey_splits: FIRST_SPLITS,
        survey_calls: FIRST_CALLS,
        bracket: Bracket::new(Reason::Time),
        partial: None,
        first_leaves: Formula::Bool(false),
        last_dive: Record::default(),
    };
    Ok(match attempt(|| rounds.play())? {
        Ok(Some(unfolded)) => unfolded,
        Ok(None) => rounds.unfinished(None),
        Err(reason) => rounds.unfinished(Some(reason)),
    })
}

impl<'a> Rounds<'a> {
    /// An exact result, or `None` once the bracket has all that is to be had.
    fn play(&mut self) -> Fallible<Option<Unfolded<'a>>> {
        loop {
            self.machine.allow(self.allowance);
            self.machine.record = Record::default();
            let dive = if self.doubtful.is_none() && self.fails.is_none() { self.dive()? } else { None };
            let record = self.machine.record.clone();
            let exact = match dive {
                Some(exact) => Some(exact),
                None if self.engine_may_do || self.doubtful.is_some() => self.offer_to_engine()?,
                None if self.is_wide(&record) && self.bracket.has_values(Side::Counterexample)? == Ok(true) => None,
                None => self.survey()?,
            };
            if exact.is_none() && !self.engine_may_do {
                let lower = std::mem::replace(&mut self.first_leaves, Formula::Bool(false));
                at_most(self.allowance, || self.learn_examples(Bounds { lower, upper: Formula::Bool(true) }))?;
            }
            if exact.is_some() {
                return Ok(exact);
            }
            let has_enough = self.has_enough(&record)?;
            let may_gain = !has_enough || (self.aim == Aim::Form && self.bracket.verdict()? == Verdict::Contingent);
            let is_worth_another_round = may_gain && self.learn_invariants()?;
            if has_enough && !is_worth_another_round {
                return Ok(None);
            }
            let growth = if self.is_wide(&record) && !self.engine_may_do { 2 * GROWTH } else { GROWTH };
            self.allowance = self.allowance.saturating_mul(growth);
            self.last_dive = record;
        }
    }

    /// They are sought only once a dive has failed, since most queries need none. Says whether there are new ones.
    fn learn_invariants(&mut self) -> Fallible<bool> {
        if self.machine.invariants.is_some() {
            return Ok(false);
        }
        self.machine.invariants =
            at_most(self.allowance, || invariants::infer(self.question, &self.machine.program, self.engines))?;
        Ok(self.machine.invariants.as_ref().is_some_and(|found| !found.is_empty()))
    }

    fn dive(&mut self) -> Fallible<Option<Unfolded<'a>>> {
        let mode = if self.aim == Aim::Example { Mode::First } else { Mode::Dive };
        let outcome = self.machine.run(&self.holds, mode)?;
        // The engine would expand even a call that the atoms around it have made needless.
        let is_shallow = |leaf: &Leaf| self.machine.program.depth(&leaf.formula) == Depth::Shallow;
        let needs_calls = !outcome.as_ref().is_ok_and(|leaves| leaves.iter().all(is_shallow));
        if self.engine_may_do && needs_calls && self.machine.record.unfoldings.is_empty() {
            return Ok(Some(Unfolded::by_engine(self.question.borrowed(), self.engines)?));
        }
        let leaves = match outcome {
            Ok(leaves) => leaves,
            Err(mut first) => {
                first.truncate(FIRST_CASES + 1);
                self.first_leaves = disjunction(first);
                return Ok(None);
            }
        };
        if Listing::fits(self.question, &leaves) {
            return Ok(Some(Unfolded {
                solutions: Box::new(Listing::new(self.question, leaves)),
                shape: Shape::Values,
            }));
        } else if self.engine_may_do && self.machine.record.kept_negation {
            self.doubtful = Some(disjunction(leaves));
            return Ok(None);
        }
        Ok(Some(self.exactly(disjunction(leaves))?))
    }

    fn exactly(&self, formula: Formula) -> Fallible<Unfolded<'a>> {
        Unfolded::by_engine(self.question.with_formula(formula), self.engines)
    }

    fn offer_to_engine(&mut self) -> Fallible<Option<Unfolded<'a>>> {
        let attempt_on = |question: Question<'a>| -> Fallible<_> {
            let mut unfolded = Unfolded::by_engine(question, self.engines)?;
            match unfolded.solutions.verdict()? {
                Verdict::Unknown(reason) => Err(reason.into()),
                _ => Ok(unfolded),
            }
        };
        let steps = ENGINE_SHARE.saturating_mul(self.allowance);
        if self.engine_may_do {
            match at_most(steps, || attempt(|| attempt_on(self.question.borrowed())))? {
                Some(Ok(unfolded)) => return Ok(Some(unfolded)),
                Some(Err(Reason::Size(_) | Reason::Memory | Reason::Products(_))) => self.engine_may_do = false,
                Some(Err(reason)) => return Err(reason.into()),
                None => {}
            }
        }
        let Some(equivalent) = self.doubtful.clone() else { return Ok(None) };
        at_most(steps, || self.exactly(equivalent))
    }

    /// Deeper and deeper surveys, while the allowance lasts and they can still change the answer.
    fn survey(&mut self) -> Fallible<Option<Unfolded<'a>>> {
        let share = self.allowance / SURVEY_DIVISOR;
        let deadline = effort().saturating_add(share);
        self.machine.limit(share);
        while effort() < deadline {
            let reach = Reach::new(self.survey_splits, self.survey_calls);
            let Some(holds) = self.bounds(self.holds.clone(), reach)? else { return Ok(None) };
            let fails = match self.fails.clone() {
                Some(fails) => some!(self.bounds(fails, reach)?),
                None => holds.negated(),
            };
            let Some(is_exact) = at_most(self.allowance, || self.learn(&holds, fails))? else { return Ok(None) };
            if is_exact {
                return Ok(Some(self.exact_in_domain(holds.lower)?));
            }
            self.survey_splits = self.survey_splits.saturating_add(self.survey_splits / 2);
            self.survey_calls = self.survey_calls.saturating_mul(3);
            if self.bracket.is_settled(Side::Example) && self.bracket.is_settled(Side::Counterexample) {
                break;
            }
        }
        Ok(None)
    }

    fn bounds(&mut self, goal: Formula, reach: Reach) -> Fallible<Option<Bounds>> {
        Ok(Some(Bounds::of(&disjunction(some!(self.machine.run(&goal, Mode::Survey(reach))?.ok())))))
    }

    /// Says whether a solved form can now be had.
    fn learn(&mut self, holds: &Bounds, fails: Bounds) -> Fallible<bool> {
        self.bracket.learn(self.engines, &self.plain, Side::Counterexample, fails)?;
        self.learn_examples(holds.clone())?;
        if self.fails.is_none() {
            return holds.agree(self.engines, &self.plain);
        }
        Ok(self.bracket.verdict()? == Verdict::Contingent
            && (self.is_bounded || holds.agree(self.engines, &self.plain)?))
    }

    fn learn_examples(&mut self, holds: Bounds) -> Fallible {
        self.bracket.learn(self.engines, &self.plain, Side::Example, holds.clone())?;
        let is_wanted = self.aim == Aim::Form && self.partial.as_ref().is_none_or(|first| !first.has_more);
        if is_wanted && self.bracket.has_values(Side::Example)? == Ok(true) {
            let length = |first: &FirstCases| if let Formula::Or(cases) = &first.cases { cases.len() } else { 1 };
            let later = self.first_cases(holds.lower)?;
            self.partial = later.into_iter().chain(self.partial.take()).max_by_key(|it| (length(it), it.has_more));
        }
        Ok(())
    }

    /// With a recursive domain the query is known to be contingent by now, and only the bracket has
    /// a counterexample that lies in the domain.
    fn exact_in_domain(&mut self, formula: Formula) -> Fallible<Unfolded<'a>> {
        if self.fails.is_none() {
            return self.exactly(formula);
        }
        let question =
            self.plain.with_formula(if self.is_bounded { self.question.query.formula.clone() } else { formula });
        let mut bracket = std::mem::replace(&mut self.bracket, Bracket::new(Reason::Time));
        bracket.form = Some((self.engines.chosen)(&question)?);
        Ok(Unfolded { solutions: Box::new(bracket), shape: Shape::Formula(Box::new(question)) })
    }

    fn first_cases(&self, lower: Formula) -> Fallible<Option<FirstCases>> {
        let Some(solved) = (self.engines.fastest)(&self.plain.with_formula(lower))?.solved_form()?.ok() else {
            return Ok(None);
        };
        Ok(match solved {
            Formula::Bool(_) => None,
            Formula::Or(mut cases) => {
                let has_more = cases.len() > FIRST_CASES;
                cases.truncate(FIRST_CASES);
                Some(FirstCases { cases: Formula::any(cases), has_more })
            }
            only => Some(FirstCases { cases: only, has_more: false }),
        })
    }

    /// Whether a dive ran out on many branches, and not on a long one. Such a search ends, and may have
    /// all the time there is.
    fn is_wide(&self, dive: &Record) -> bool {
        let has_deepened = dive.deepest > VERY_DEEP.max(self.last_dive.deepest + self.last_dive.deepest / 3);
        !dive.looped && !has_deepened && dive.deepest > 1
    }

    /// Whether more rounds are not worth their time. `dive` is the record of this round's dive.
    fn has_enough(&mut self, dive: &Record) -> Fallible<bool> {
        Ok(match self.bracket.verdict()? {
            _ if self.aim == Aim::Example => self.bracket.is_settled(Side::Example),
            Verdict::Unknown(_) => false,
            Verdict::Contingent if self.aim == Aim::Form => {
                let is_growing = dive.outgrown && dive.deepest > DEEP;
                let are_larger = dive.largest > self.last_dive.largest + self.last_dive.largest / 3;
                let seconds = if are_larger { 0 } else { time_allowed().as_secs() };
                let keep_coming = are_larger || self.partial.as_ref().is_none_or(|first| first.has_more);
                let rounds_more = if keep_coming { 1 } else { GROWTH };
                let patience = (rounds_more * STEPS_PER_SECOND).saturating_mul(seconds.max(10));
                !self.is_wide(dive) && (is_growing || self.allowance >= patience)
            }
            _ => true,
        })
    }

    /// What the bounds have shown. `limit` is what stopped the rounds, if they did not stop by themselves.
    fn unfinished(mut self, limit: Option<Reason>) -> Unfolded<'a> {
        let counts = self.machine.record.unfoldings.iter().chain(&self.last_dive.unfoldings);
        let entries = &self.machine.program.entries;
        let recursive = counts.filter(|(predicate, _)| entries[**predicate].depth == Depth::Unbounded);
        let busiest = recursive.max_by_key(|(predicate, count)| (**count, **predicate));
        let growing = busiest.map(|(predicate, _)| Reason::Recursion(format!("{}(…)", entries[*predicate].name)));
        self.bracket.reason = match limit {
            Some(reason @ (Reason::Cancelled | Reason::Internal(_) | Reason::Products(_))) => reason,
            _ => growing.or(limit).unwrap_or_else(|| Reason::Size("the answers do not end".to_owned())),
        };
        Unfolded { solutions: Box::new(self.bracket), shape: Shape::Partial(self.partial) }
    }
}
