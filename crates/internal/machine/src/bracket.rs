//! A formula with open calls lies between two without: the one that reads its positive open calls as
//! false and its negative ones as true, and the one that reads them the other way.

use fo_budget::{Fallible, TryIterator, count};
use fo_core::{Formula, Quantifier};

use super::Engines;
use super::machine::LEFT_OPEN;
use fo_basis::Verdict;
use fo_basis::question::{Question, Side};
use fo_basis::solutions::Solutions;
use fo_budget::Reason;

/// The formula with each open call read as `truth` where it is positive, and as the opposite where it
/// is negative.
fn read_open_calls(formula: &Formula, truth: bool) -> Formula {
    count(1);
    match formula {
        Formula::Prop(name) if *name == LEFT_OPEN => Formula::Bool(truth),
        Formula::Not(inner) => match read_open_calls(inner, !truth) {
            Formula::Bool(value) => Formula::Bool(!value),
            other => !other,
        },
        Formula::And(parts) | Formula::Or(parts) => {
            let neutral = matches!(formula, Formula::And(_));
            let mut parts: Vec<Formula> = parts.iter().map(|part| read_open_calls(part, truth)).collect();
            parts.retain(|part| *part != Formula::Bool(neutral));
            match parts.contains(&Formula::Bool(!neutral)) {
                true => Formula::Bool(!neutral),
                false if neutral => Formula::all(parts),
                false => Formula::any(parts),
            }
        }
        Formula::Quantified(Quantifier::Exists, binders, body) => match read_open_calls(body, truth) {
            Formula::Bool(false) => Formula::Bool(false),
            body => Formula::quantified(Quantifier::Exists, binders.clone(), body),
        },
        other => other.clone(),
    }
}

#[derive(Clone)]
pub(super) struct Bounds {
    /// It implies the formula.
    pub lower: Formula,
    /// The formula implies it.
    pub upper: Formula,
}

impl Bounds {
    pub fn of(formula: &Formula) -> Bounds {
        Bounds { lower: read_open_calls(formula, false), upper: read_open_calls(formula, true) }
    }

    pub fn negated(&self) -> Bounds {
        Bounds { lower: !self.upper.clone(), upper: !self.lower.clone() }
    }

    /// Whether both are the formula itself, over the domain of the question.
    pub fn agree(&self, engines: Engines, question: &Question) -> Fallible<bool> {
        let gap = || Formula::And(vec![self.upper.clone(), !self.lower.clone()]);
        Ok(self.lower == self.upper || open(engines, question, gap())?.has_values(Side::Example)? == Ok(false))
    }
}

fn open(engines: Engines, question: &Question, formula: Formula) -> Fallible<Box<dyn Solutions>> {
    (engines.fastest)(&question.with_formula(formula))
}

/// What the bounds say of one side.
enum Finding {
    /// The lower bound has these solutions.
    Some(Box<dyn Solutions>),
    /// The upper bound has none.
    None,
    Unsettled,
}

/// The part of an answer that bounds can give.
pub(super) struct Bracket {
    example: Finding,
    counterexample: Finding,
    /// What has the solved form, if anything does.
    pub form: Option<Box<dyn Solutions>>,
    /// Why the rest is missing.
    pub reason: Reason,
}

impl Bracket {
    pub fn new(reason: Reason) -> Bracket {
        Bracket { example: Finding::Unsettled, counterexample: Finding::Unsettled, form: None, reason }
    }

    fn finding(&mut self, side: Side) -> &mut Finding {
        if side.truth() { &mut self.example } else { &mut self.counterexample }
    }

    pub fn is_settled(&mut self, side: Side) -> bool {
        !matches!(self.finding(side), Finding::Unsettled)
    }

    /// Learns what it can from bounds on the values of a side.
    pub fn learn(&mut self, engines: Engines, question: &Question, side: Side, bounds: Bounds) -> Fallible {
        if self.is_settled(side) {
            return Ok(());
        }
        // The first leaf has the shortest derivation, and so the simplest values.
        let first = if let Formula::Or(leaves) = &bounds.lower { leaves.first().cloned() } else { None };
        let solvable = |formula| {
            let mut reading = open(engines, question, formula)?;
            Ok((reading.has_values(Side::Example)? == Ok(true)).then_some(reading))
        };
        if let Some(mut lower) = first.into_iter().chain([bounds.lower]).try_find_map(solvable)? {
            // They are written now, since there may be no time left when they are asked for.
            lower.values(Side::Example)?;
            *self.finding(side) = Finding::Some(lower);
        } else if open(engines, question, bounds.upper)?.has_values(Side::Example)? == Ok(false) {
            *self.finding(side) = Finding::None;
        }
        Ok(())
    }
}

impl Solutions for Bracket {
    fn has_values(&mut self, side: Side) -> Fallible<Result<bool, Reason>> {
        Ok(match self.finding(side) {
            Finding::Some(_) => Ok(true),
            Finding::None => Ok(false),
            Finding::Unsettled => Err(self.reason.clone()),
        })
    }

    fn values(&mut self, side: Side) -> Fallible<Option<Formula>> {
        if let Finding::Some(lower) = self.finding(side) { lower.values(Side::Example) } else { Ok(None) }
    }

    /// Without a counterexample, the query is not known to be false: a recursive sort may be empty.
    fn verdict(&mut self) -> Fallible<Verdict> {
        Ok(match self.has_values(Side::Counterexample)? {
            Err(reason) => Verdict::Unknown(reason),
            settled => Verdict::of_sides(self.has_values(Side::Example)?, settled),
        })
    }

    fn cases(&mut self) -> Fallible<Formula> {
        let Some(form) = &mut self.form else { return Err(self.reason.clone().into()) };
        form.cases()
    }
}
