//! The least upper bound of one variable over the solutions of a formula.
//!
//! The search gives a solution, the simplex climbs to the peak of a region around it, and the search
//! is asked for a solution above that. When there is none, the last peak is the answer. A linear
//! formula has finitely many regions. With applications there may be no end of them, so the steps
//! alternate with probes: leaps until one is too long, and then halvings.

mod region;

use fo_budget::{Fallible, on_products, some, tick};
use fo_core::Rational;

use crate::graph::{Graph, Kind, Path, Ref};
use crate::search::{Game, Solver, Theories, satisfy};
use fo_arithmetic::{Cmp, Linear, simplest_inside};
use region::{Peak, Region};

/// After this many steps, probes are worth their cost on a linear formula too.
const PLAIN_STEPS: u32 = 32;
/// Once a leap by a factor of this many binary digits succeeds, the goal may have no bound.
const LONG_LEAP_BITS: u64 = 32;
/// Within one part in this many of a ceiling, the goal may be approaching it.
const NEAR: i64 = 1 << 12;
/// Within one part in this many, the bound is not going to be found by halving.
const HOPELESS: i64 = 1 << 40;

pub enum Supremum {
    /// With a formula whose models are solutions that reach it.
    Attained(Rational, Ref),
    Approached(Rational),
    Unbounded,
    /// It was narrowed down to this range and no further.
    Between(Rational, Rational),
}

/// What a request for a better solution comes to.
enum Climb {
    Refuted,
    Reached(Peak),
    Unbounded,
}

/// A value that the goal is known to stay below.
struct Ceiling {
    height: Rational,
    /// Whether it was asked if the goal comes arbitrarily close.
    examined: bool,
}

struct Ascent<'a> {
    graph: &'a mut Graph,
    theories: &'a Theories,
    game: Game<'a>,
    solver: Solver,
    formula: Ref,
    goal: Path,
    steps: u32,
    has_pieces: bool,
    ceiling: Option<Ceiling>,
    /// How many times the size of the best value the next leap adds.
    leap: Rational,
}

/// `None` if the formula has no solution.
pub fn supremum(graph: &mut Graph, theories: &Theories, formula: Ref, goal: Path) -> Fallible<Option<Supremum>> {
    let (game, solver) = (Game::new(theories), Solver::of(graph, theories, formula)?);
    let leap = Rational::from(2);
    Ascent { graph, theories, game, solver, formula, goal, steps: 0, has_pieces: false, ceiling: None, leap }.run()
}

impl Ascent<'_> {
    fn run(&mut self) -> Fallible<Option<Supremum>> {
        let mut best = None;
        loop {
            tick()?;
            self.steps += 1;
            let mut peak = match self.climb(&[])? {
                Climb::Refuted => return Ok(best.map(|peak| self.conclude(peak))),
                Climb::Reached(peak) => peak,
                Climb::Unbounded => return Ok(Some(Supremum::Unbounded)),
            };
            if self.has_pieces || self.steps > PLAIN_STEPS {
                if let Some(limit) = self.limit(&peak.height)? {
                    return Ok(Some(limit));
                }
                match self.probe(&peak.height)? {
                    Climb::Refuted => {}
                    Climb::Reached(higher) => peak = higher,
                    Climb::Unbounded => return Ok(Some(Supremum::Unbounded)),
                }
            }
            best = Some(peak);
        }
    }

    fn conclude(&mut self, peak: Peak) -> Supremum {
        match peak.height.clone() {
            height if peak.is_attained => Supremum::Attained(height, peak.witness(self.graph, self.goal)),
            height => Supremum::Approached(height),
        }
    }

    /// Climbs from a solution that satisfies `assumptions`. From then on only higher solutions count.
    fn climb(&mut self, assumptions: &[Ref]) -> Fallible<Climb> {
        let Ascent { graph, theories, game, solver, .. } = self;
        theories.restart();
        let Ok((mut model, cube)) = game.play(graph, solver, self.formula, assumptions)? else {
            return Ok(Climb::Refuted);
        };
        let region = Region::around(graph, theories, &mut model, cube.into_iter().collect())?;
        self.has_pieces |= region.is_piece;
        let Some(peak) = region.peak(self.goal)? else { return Ok(Climb::Unbounded) };
        let surpassed = peak.surpassed(graph, self.goal);
        solver.assert(graph, surpassed)?;
        if let Some(support) = peak.support(graph) {
            let exhausted = graph.and(support);
            solver.assert(graph, !exhausted)?;
        }
        Ok(Climb::Reached(peak))
    }

    /// Asks for a solution well above the best one, and lowers the ceiling if there is none.
    fn probe(&mut self, best: &Rational) -> Fallible<Climb> {
        let height = match &self.ceiling {
            None => (best + &(&self.leap * &best.abs().max(Rational::ONE))).floor(),
            Some(ceiling) if ceiling.height == *best => return Ok(Climb::Refuted),
            // A rational bound is the simplest number in a small enough range around it.
            Some(ceiling) if self.steps.is_multiple_of(2) => simplest_inside(best, &ceiling.height),
            Some(ceiling) => {
                let third = &(&ceiling.height - best) / &Rational::from(3);
                simplest_inside(&(best + &third), &(&ceiling.height - &third))
            }
        };
        let below = self.graph.compare(self.goal.linear().minus(&Linear::constant(height.clone())), Cmp::Lt);
        let outcome = self.climb(&[!below])?;
        match outcome {
            Climb::Refuted => {
                self.solver.assert(self.graph, below)?;
                self.ceiling = Some(Ceiling { height, examined: false });
            }
            _ if self.ceiling.is_none() => self.leap = &self.leap * &self.leap,
            _ => {}
        }
        Ok(outcome)
    }

    /// The supremum, if the steps so far suggest one that no step would reach, and it is right.
    fn limit(&mut self, best: &Rational) -> Fallible<Option<Supremum>> {
        let Some(Ceiling { height, examined }) = self.ceiling.take() else {
            if self.leap.bits() <= 2 * LONG_LEAP_BITS {
                return Ok(None);
            }
            let Some(bound) = self.upper_bound(None)? else { return Ok(Some(Supremum::Unbounded)) };
            self.ceiling = Some(Ceiling { height: &bound + &Rational::ONE, examined: false });
            return Ok(None);
        };
        let is_within = |parts: i64| &(&height - best) * &parts.into() < Rational::ONE;
        let examine = self.has_pieces && !examined && height != *best && is_within(NEAR);
        if examine && on_products(|| self.upper_bound(Some(&height)))? == Ok(None) {
            return Ok(Some(Supremum::Approached(height)));
        } else if self.has_pieces && height != *best && is_within(HOPELESS) {
            return Ok(Some(Supremum::Between(best.clone(), height)));
        }
        self.ceiling = Some(Ceiling { height, examined: examined || examine });
        Ok(None)
    }

    /// A number that the goal never exceeds, and that is less than `ceiling`.
    fn upper_bound(&mut self, ceiling: Option<&Rational>) -> Fallible<Option<Rational>> {
        let graph = &mut *self.graph;
        let bound = graph.variable(Kind::Number);
        let above = graph.compare(bound.linear().minus(&self.goal.linear()), Cmp::Lt);
        let solution_above = graph.and([self.formula, above]);
        let mut vars = graph.members(graph.vars(solution_above)).to_vec();
        vars.retain(|var| *var != bound);
        let (copies, solution_above) = graph.rename(&vars, solution_above)?;
        let mut parts = vec![!graph.exists(copies, solution_above)?];
        parts.extend(ceiling.map(|it| graph.compare(bound.linear().minus(&Linear::constant(it.clone())), Cmp::Lt)));
        let is_bound = graph.and(parts);
        self.theories.restart();
        Ok(Some(some!(satisfy(graph, self.theories, is_bound, Vec::new())?).number(graph, bound)?))
    }
}
