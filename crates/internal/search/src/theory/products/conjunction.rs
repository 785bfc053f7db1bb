//! Whether some bounds of the graph hold together, with their products at their true values.

use std::collections::{BTreeSet, VecDeque};

use fo_budget::{Fallible, count, tick};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::covering::{Condition, Outcome, System, Table, components};
use super::signs::{Stated, constraints};
use super::terms::{expression_of, fraction_of, polynomial_of};
use crate::graph::{Graph, Path, Ref};
use fo_arithmetic::polynomials::Polynomial;
use fo_arithmetic::{Cmp, Constraint, Point};

/// How many solutions are kept, to be tried on later questions.
const RECENT: usize = 24;

/// Steps for one attempt at a conjunction, by how much its outcome matters.
const THOROUGH: u64 = 1_000_000;
const BRIEF: u64 = 40_000;
const CURSORY: u64 = 3_000;
/// Once the brief attempts of a query have taken this many steps, the rest are cursory.
const ALL_BRIEF: u64 = 1_500_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Effort {
    /// The outcome only makes a solved form shorter.
    Brief,
    Thorough,
}

pub(super) enum Finding {
    Solved(Point),
    /// These literals have no solution.
    Refuted(Vec<Ref>),
    /// These have no rational solution that could be found.
    Doubtful(Vec<Ref>),
    TooHard,
}

/// What earlier questions have shown. Origins are positions in `literals`.
#[derive(Default)]
pub(super) struct Findings {
    table: Table,
    literals: IndexSet<Ref, FxBuildHasher>,
    solutions: VecDeque<Point>,
    refutations: Vec<BTreeSet<usize>>,
    failures: FxHashMap<(BTreeSet<usize>, Effort), Outcome>,
    brief_steps: u64,
    /// An equation in one unknown that the last thorough refutation used.
    pub culprit: Option<Polynomial>,
}

impl Findings {
    /// `relaxed` satisfies the bounds if products are unknowns. A solution keeps as much of it as it easily can.
    pub fn decide(
        &mut self,
        graph: &mut Graph,
        bounds: Vec<Ref>,
        relaxed: &Point,
        effort: Effort,
    ) -> Fallible<Finding> {
        let conditions = self.conditions(graph, bounds, relaxed)?;
        let (mut point, mut trouble) = (relaxed.clone(), None);
        for component in components(conditions) {
            if component.iter().all(|condition| condition.holds(relaxed)) {
                continue;
            }
            match self.outcome(graph, component, effort)? {
                Outcome::Solved(values) => point.extend(values),
                Outcome::Refuted(origins) => return Ok(Finding::Refuted(self.literals_at(&origins))),
                Outcome::Doubtful(origins) => trouble = Some(Finding::Doubtful(self.literals_at(&origins))),
                Outcome::TooHard => trouble = Some(Finding::TooHard),
            }
        }
        Ok(trouble.unwrap_or(Finding::Solved(point)))
    }

    fn literals_at(&self, origins: &BTreeSet<usize>) -> Vec<Ref> {
        origins.iter().map(|at| self.literals[*at]).collect()
    }

    fn condition(&mut self, polynomial: Polynomial, cmp: Cmp, literals: &[Ref]) -> Condition {
        let origins = literals.iter().map(|literal| self.literals.insert_full(*literal).0).collect();
        Condition { polynomial, cmp, origins }
    }

    /// A quotient is a variable with an equation, which depends on whether its divisor is zero.
    fn conditions(&mut self, graph: &mut Graph, bounds: Vec<Ref>, relaxed: &Point) -> Fallible<Vec<Condition>> {
        let mut conditions = Vec::new();
        for Stated { constraint: Constraint { expr, cmp }, literals } in constraints(graph, bounds).0 {
            conditions.push(self.condition(polynomial_of(graph, &expr), cmp, &literals));
        }
        let (mut seen, mut at) = (BTreeSet::new(), 0);
        while let Some(condition) = conditions.get(at) {
            tick()?;
            at += 1;
            for var in condition.polynomial.vars().into_iter().filter(|var| seen.insert(*var)) {
                let Some([dividend, divisor]) = fraction_of(graph, Path(var)) else { continue };
                let (quotient, expr) = (Polynomial::var(var), expression_of(graph, &divisor));
                let (premise, law) = match expr.at(relaxed) {
                    value if value.is_zero() => (graph.compare(expr, Cmp::Eq), quotient),
                    value => {
                        let below = if value.is_negative() { expr } else { expr.negated() };
                        (graph.compare(below, Cmp::Lt), &quotient.times(&divisor)? - &dividend)
                    }
                };
                conditions.push(self.condition(law, Cmp::Eq, &graph.conjuncts(premise)));
            }
        }
        Ok(conditions)
    }

    /// A solution gives every variable of the conditions.
    fn outcome(&mut self, graph: &Graph, conditions: Vec<Condition>, effort: Effort) -> Fallible<Outcome> {
        let vars: BTreeSet<u32> = conditions.iter().flat_map(|condition| condition.polynomial.vars()).collect();
        let complete =
            |point: &Point| vars.iter().map(|var| (*var, point.get(var).cloned().unwrap_or_default())).collect();
        let key = (conditions.iter().flat_map(|condition| &condition.origins).copied().collect(), effort);
        count(1 + self.refutations.len() / 4);
        let fits = |point: &&Point| conditions.iter().all(|condition| condition.holds(point));
        if let Some(origins) = self.refutations.iter().find(|origins| origins.is_subset(&key.0)) {
            return Ok(Outcome::Refuted(origins.clone()));
        } else if let Some(failure) = self.failures.get(&key) {
            return Ok(failure.clone());
        } else if let Some(point) = self.solutions.iter().filter(|_| effort == Effort::Brief).find(fits) {
            return Ok(Outcome::Solved(complete(point)));
        }
        let wholes = vars.iter().copied().filter(|var| graph.is_whole(Path(*var))).collect();
        let outcome = self.attempt(conditions, &wholes, effort)?;
        match outcome {
            Outcome::Solved(point) => {
                self.solutions.truncate(RECENT);
                self.solutions.push_front(point.clone());
                return Ok(Outcome::Solved(complete(&point)));
            }
            Outcome::Refuted(ref origins) => self.refutations.push(origins.clone()),
            _ => _ = self.failures.insert(key, outcome.clone()),
        }
        Ok(outcome)
    }

    fn attempt(&mut self, conditions: Vec<Condition>, wholes: &BTreeSet<u32>, effort: Effort) -> Fallible<Outcome> {
        let allowance = match effort {
            Effort::Thorough => THOROUGH,
            Effort::Brief if self.brief_steps < ALL_BRIEF => BRIEF,
            Effort::Brief => CURSORY,
        };
        let (hunts, before) = (effort == Effort::Thorough, fo_budget::effort());
        let mut system = System { table: &mut self.table, wholes, allowance, hunts, culprit: None };
        let outcome = system.decide(conditions)?;
        match effort {
            Effort::Thorough => self.culprit = system.culprit,
            Effort::Brief => self.brief_steps += fo_budget::effort() - before,
        }
        Ok(outcome)
    }
}
