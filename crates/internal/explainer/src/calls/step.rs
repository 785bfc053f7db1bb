//! Why a ground formula has its truth value: the cases and the witnesses that it takes, down to its calls.

use fo_core::rewrite::visit;
use fo_core::{Argument, Binder, Call, Factor, Formula, Name, Quantifier, Term, is_auxiliary};
use fo_engine::Reason;

use super::cycles::Bound;
use super::ground::{has_calls, signed, substitute};
use super::oracle::Oracle;
use super::store::Assignment;
use super::universal::{Listing, Universal};

/// The most subformulas that the `let`s of one body may expand to.
const LARGEST: usize = 200_000;

/// What a formula rests on.
pub(super) enum Ground {
    /// A call whose arguments are values, and whether it holds.
    Call(Call, bool),
    /// A call that is false since an argument is undefined.
    Undefined(Call),
    /// A true formula with calls that speaks of all values.
    Universal(Formula, Listing),
}

#[derive(Default)]
pub(super) struct Step {
    /// Which case of a definition was taken, from 1.
    pub case: Option<usize>,
    /// The values of the variables that were opened.
    pub witnesses: Assignment,
    pub grounds: Vec<Ground>,
}

struct Stepper<'o, 'a> {
    oracle: &'o mut Oracle<'a>,
    bound: Option<Bound>,
    step: Step,
}

type Outcome = Result<(), Reason>;

/// The step of a formula that has this truth value within the bound.
pub(super) fn step(oracle: &mut Oracle, formula: &Formula, truth: bool, bound: Option<Bound>) -> Result<Step, Reason> {
    let mut stepper = Stepper { oracle, bound, step: Step::default() };
    match formula {
        Formula::Or(cases) if truth => {
            let case = stepper.oracle.true_case(cases, bound)?;
            stepper.step.case = Some(case + 1);
            stepper.explain(&cases[case], true)?;
        }
        _ => stepper.explain(formula, truth)?,
    }
    Ok(stepper.step)
}

/// Whether it has a call, or a variable whose value may be worth showing.
fn is_of_interest(formula: &Formula) -> bool {
    let mut has_variable = false;
    visit(formula, &mut |part| {
        has_variable |= matches!(part, Formula::Quantified(_, all, _) if all.iter().any(|it| !is_auxiliary(&it.name)));
    });
    has_variable || has_calls(formula)
}

impl Stepper<'_, '_> {
    fn explain(&mut self, formula: &Formula, truth: bool) -> Outcome {
        self.oracle.check_limits()?;
        match formula {
            _ if !is_of_interest(formula) => Ok(()),
            _ if formula.has_own_sugar() => match formula.opened() {
                // Its `exists` binds values or wildcards, so the reader is shown the atom.
                opened @ Formula::Quantified(..) if !truth => self.universal(&opened, !formula.clone()),
                opened => self.explain(&opened, truth),
            },
            Formula::Not(inner) => self.explain(inner, !truth),
            Formula::And(parts) | Formula::Or(parts) if matches!(formula, Formula::And(_)) == truth => {
                parts.iter().try_for_each(|part| self.explain(part, truth))
            }
            Formula::And(parts) | Formula::Or(parts) => {
                self.one_of(parts.iter().map(|part| signed(part.clone(), truth)).collect())
            }
            Formula::Implies(premise, conclusion) if truth => {
                self.one_of(vec![!(**premise).clone(), (**conclusion).clone()])
            }
            Formula::Implies(premise, conclusion) => {
                self.explain(premise, true).and_then(|()| self.explain(conclusion, false))
            }
            Formula::Iff(left, right) => {
                let left_truth = self.decide(left)?;
                self.explain(right, left_truth == truth)
            }
            Formula::Let(name, value, body) => self.abbreviation(name, value, body, truth),
            Formula::Quantified(Quantifier::Exists, binders, body) if truth => self.witness(binders, body, true),
            Formula::Quantified(Quantifier::Forall, binders, body) if !truth => self.witness(binders, body, false),
            Formula::Quantified(Quantifier::ExactlyOne, binders, body) if truth => {
                self.universal(formula, formula.clone()).and_then(|()| self.witness(binders, body, true))
            }
            Formula::Quantified(..) => self.universal(formula, signed(formula.clone(), truth)),
            Formula::Call(call) => self.call(call, truth),
            Formula::Bool(_) | Formula::Prop(_) | Formula::Compare(..) | Formula::Test(..) | Formula::Sugar(_) => {
                Ok(())
            }
        }
    }

    /// Explains a formula whose truth value is not known yet. It cannot have a call of the bounded cycle.
    fn decide(&mut self, formula: &Formula) -> Result<bool, Reason> {
        let truth = if let Formula::Bool(truth) = formula { *truth } else { self.oracle.holds(formula)? };
        self.explain(formula, truth).map(|()| truth)
    }

    fn one_of(&mut self, cases: Vec<Formula>) -> Outcome {
        let case = self.oracle.true_case(&cases, self.bound)?;
        self.explain(&cases[case], true)
    }

    fn witness(&mut self, binders: &[Binder], body: &Formula, truth: bool) -> Outcome {
        let witnesses = self.oracle.witnesses(binders, &signed(body.clone(), truth), self.bound)?;
        self.step.witnesses.extend(witnesses.iter().filter(|(name, _)| !is_auxiliary(name)).cloned());
        self.explain(&self.oracle.store.assign(body, &witnesses), truth)
    }

    fn abbreviation(&mut self, name: &Name, value: &Argument, body: &Formula, truth: bool) -> Outcome {
        let number = |value: i64| Term::Number(value.into());
        let value = match value {
            Argument::Term(term) => match self.oracle.store.evaluate(term) {
                Some(value) => self.oracle.store.argument(value),
                None => Argument::Term(Term::Product(Box::new(number(1)), vec![Factor::Over(number(0))])),
            },
            Argument::Formula(formula) if has_calls(formula) => value.clone(),
            Argument::Formula(formula) => Argument::Formula(Formula::Bool(self.oracle.holds(formula)?)),
        };
        let (body, mut size) = (substitute(body, &[(name.clone(), value)].into_iter().collect()), 0);
        visit(&body, &mut |_| size += 1);
        if size > LARGEST {
            return Err(Reason::Size(format!("a `let` expands to more than {LARGEST} subformulas")));
        }
        self.explain(&body, truth)
    }

    fn call(&mut self, call: &Call, truth: bool) -> Outcome {
        let mut arguments = Vec::new();
        for argument in &call.arguments {
            arguments.push(match argument {
                Argument::Formula(formula) => Some(Argument::Formula(Formula::Bool(self.decide(formula)?))),
                Argument::Term(term) => self.oracle.store.evaluate(term).map(|it| self.oracle.store.argument(it)),
            });
        }
        self.step.grounds.push(match arguments.into_iter().collect() {
            Some(arguments) => Ground::Call(Call { arguments, ..call.clone() }, truth),
            None => Ground::Undefined(call.clone()),
        });
        Ok(())
    }

    /// `shown` is the true statement that the line makes.
    fn universal(&mut self, formula: &Formula, shown: Formula) -> Outcome {
        if !has_calls(formula) {
            return Ok(());
        }
        let universal = Universal::of(formula);
        let has_plain_guard = universal.as_ref().is_some_and(|universal| !has_calls(&universal.guard));
        match universal.map_or(Listing::Impossible, |universal| universal.list(self.oracle)) {
            // A guard that only takes a value apart, as `l = cons(h, t)` does, needs no line of its own.
            Listing::All(cases) if has_plain_guard && cases.len() <= 1 => {
                cases.iter().try_for_each(|case| self.explain(&case.conclusion, true))
            }
            listing => {
                self.step.grounds.push(Ground::Universal(shown, listing));
                Ok(())
            }
        }
    }
}
