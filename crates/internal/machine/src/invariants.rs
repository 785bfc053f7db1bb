//! The ranges in which the numeric arguments of a recursive definition lie wherever it holds.
//!
//! With `even(n) := n = 0 | even(n - 2)`, the call `even(3)` descends for ever, but `even(n)` implies `n >= 0`, so it
//! can fail at `even(-1)`. The ranges start empty, and are widened until each body, with its calls replaced by their
//! ranges, implies its own. By induction on derivations, they then hold of the least fixed point.

use std::collections::{BTreeMap, BTreeSet};

use fo_budget::{Fallible, on_products};
use fo_core::rewrite::{links, visit};
use fo_core::{Argument, Binder, Call, Clause, Factor, Formula, Quantifier, Rational, Relation, Term};

use super::program::{Depth, Predicate, Program};
use crate::Engines;
use fo_basis::present::equations;
use fo_basis::question::{Question, Side};

/// A range for each parameter of each definition that has one with a limit.
pub(super) type Invariants = BTreeMap<Predicate, Vec<Range>>;

/// With a limit it holds numbers only, and without one every value.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Range {
    pub low: Option<Rational>,
    pub high: Option<Rational>,
}

impl Range {
    fn holds_of(&self, term: &Term) -> impl Iterator<Item = Formula> {
        let ends = [(Relation::Ge, &self.low), (Relation::Le, &self.high)].into_iter();
        ends.filter_map(|(relation, end)| Some(Formula::compare(term.clone(), relation, Term::Number(end.clone()?))))
    }

    /// The least range that holds both.
    fn join(&self, other: &Range) -> Range {
        let high = self.high.clone().zip(other.high.clone()).map(|(ours, theirs)| ours.max(theirs));
        Range { low: self.low.clone().min(other.low.clone()), high }
    }
}

struct Inference<'a> {
    question: &'a Question<'a>,
    program: &'a Program<'a>,
    engines: Engines,
    clauses: BTreeMap<Predicate, &'a Clause>,
    /// The numbers that may be limits. They are few, so the widening soon ends.
    thresholds: BTreeSet<Rational>,
    /// A definition that is not here is so far taken to hold of nothing.
    ranges: Invariants,
}

pub(super) fn infer(question: &Question, program: &Program, engines: Engines) -> Fallible<Invariants> {
    let entries = program.entries.iter().enumerate().filter(|(_, it)| it.depth == Depth::Unbounded && !it.is_family);
    let clauses: BTreeMap<Predicate, &Clause> = entries
        .filter_map(|(at, entry)| Some((at, question.query.definitions[entry.name].general.as_ref()?)))
        .collect();
    let thresholds = thresholds(clauses.values().map(|clause| &clause.body));
    if thresholds.is_empty() {
        return Ok(Invariants::new());
    }
    let mut inference = Inference { question, program, engines, clauses, thresholds, ranges: Invariants::new() };
    if on_products(|| inference.widen_to_the_end())?.is_err() {
        return Ok(Invariants::new());
    }
    inference.ranges.retain(|_, ranges| ranges.iter().any(|range| *range != Range::default()));
    Ok(inference.ranges)
}

/// If the bodies compare something with a number: the least and the greatest such number, zero and one.
fn thresholds<'a>(bodies: impl Iterator<Item = &'a Formula>) -> BTreeSet<Rational> {
    let mut numbers = BTreeSet::new();
    for body in bodies {
        visit(body, &mut |part| {
            let number = |term: &Term| if let Term::Number(number) = term { Some(number.clone()) } else { None };
            numbers.extend(part.terms().into_iter().filter_map(number));
        });
    }
    let Some((least, greatest)) = numbers.first().zip(numbers.last()) else { return numbers };
    [least.clone(), greatest.clone(), Rational::ZERO, Rational::ONE].into()
}

impl Inference<'_> {
    fn widen_to_the_end(&mut self) -> Fallible {
        let mut has_widened = true;
        while std::mem::take(&mut has_widened) {
            for (predicate, clause) in self.clauses.clone() {
                while let Some(values) = self.values_outside(predicate, clause)? {
                    let around = clause.parameters.iter().map(|parameter| self.range_around(parameter, &values));
                    let widened = match self.ranges.get(&predicate) {
                        Some(ranges) => around.zip(ranges).map(|(new, old)| new.join(old)).collect(),
                        None => around.collect(),
                    };
                    self.ranges.insert(predicate, widened);
                    has_widened = true;
                }
            }
        }
        Ok(())
    }

    /// Values of the parameters that the body may allow and their ranges do not.
    fn values_outside(&self, predicate: Predicate, clause: &Clause) -> Fallible<Option<Formula>> {
        let parameters = clause.parameters.iter().map(|parameter| Argument::Term(Term::Var(parameter.name.clone())));
        let outside = !self.within_ranges(predicate, &parameters.collect::<Vec<_>>());
        let formula = Formula::And(vec![self.weakened(&clause.body), outside]);
        let mut solutions = (self.engines.fastest)(&Question::undeclared(self.question.query.with_formula(formula)))?;
        if !solutions.has_values(Side::Example)?? {
            return Ok(None);
        }
        Ok(Some(solutions.values(Side::Example)?.unwrap_or(Formula::Bool(true))))
    }

    fn range_around(&self, parameter: &Binder, values: &Formula) -> Range {
        let number = equations(values).1.iter().find_map(|equation| match equation {
            Formula::Compare(Term::Var(name), links) if *name == parameter.name => match &links[..] {
                [(Relation::Eq, Term::Number(number))] => Some(number),
                _ => None,
            },
            _ => None,
        });
        number.map_or_else(Range::default, |number| Range {
            low: self.thresholds.range(..=number).next_back().cloned(),
            high: self.thresholds.range(number..).next().cloned(),
        })
    }

    fn within_ranges(&self, predicate: Predicate, arguments: &[Argument]) -> Formula {
        let Some(ranges) = self.ranges.get(&predicate) else { return Formula::Bool(false) };
        let mut parts = Vec::new();
        for (argument, range) in arguments.iter().zip(ranges) {
            if let Argument::Term(term) = argument
                && is_linear(term)
            {
                parts.extend(range.holds_of(term));
            }
        }
        Formula::all(parts)
    }

    /// A consequence of a body without recursion. It drops what says little about ranges and is slow to solve.
    fn weakened(&self, formula: &Formula) -> Formula {
        let is_shallow = |part: &Formula| self.program.depth(part) == Depth::Shallow;
        let all = |parts: &[Formula]| parts.iter().map(|part| self.weakened(part)).collect();
        match formula {
            Formula::And(parts) => Formula::all(all(parts)),
            Formula::Or(cases) => Formula::any(all(cases)),
            Formula::Quantified(Quantifier::Exists, binders, body) => {
                Formula::quantified(Quantifier::Exists, binders.clone(), self.weakened(body))
            }
            Formula::Implies(premise, conclusion) if is_shallow(premise) => {
                Formula::clone(premise).implies(self.weakened(conclusion))
            }
            Formula::Let(name, value, body) if !matches!(&**value, Argument::Formula(it) if !is_shallow(it)) => {
                Formula::Let(name.clone(), value.clone(), Box::new(self.weakened(body)))
            }
            Formula::Compare(first, rest) => {
                let linear = links(first, rest).filter(|(left, _, right)| is_linear(left) && is_linear(right));
                let compare =
                    |(left, relation, right)| Formula::compare(Term::clone(left), relation, Term::clone(right));
                Formula::all(linear.map(compare).collect())
            }
            Formula::Call(call) if let Some(callee) = self.callee(call) => self.within_ranges(callee, &call.arguments),
            _ if is_shallow(formula) => formula.clone(),
            _ => Formula::Bool(true),
        }
    }

    fn callee(&self, call: &Call) -> Option<Predicate> {
        self.clauses.keys().copied().find(|predicate| *self.program.entries[*predicate].name == call.name)
    }
}

fn is_linear(term: &Term) -> bool {
    match term {
        Term::Var(_) | Term::Number(_) => true,
        Term::Sum(_) | Term::Negate(_) => term.children().into_iter().all(is_linear),
        Term::Product(first, factors) => match (&**first, &factors[..]) {
            (Term::Number(_), [Factor::Times(other)]) => is_linear(other),
            _ => is_linear(first) && factors.iter().all(|factor| matches!(factor.term(), Term::Number(_))),
        },
        _ => false,
    }
}
