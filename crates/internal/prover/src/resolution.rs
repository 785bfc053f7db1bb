//! Resolution (section 4.2 of the notes): by level saturation, or else read off a tree of decisions as in theorem 31.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::clauses::{Clause, Clauses, Literal, is_tautology};
use crate::dpll::{Action, Run};
use crate::limits::{Fuel, MOST_SATURATED, MOST_STEPS, TooLarge};
use crate::props::{Assignment, Prop};

#[derive(Clone, Debug)]
pub struct Resolvent {
    pub clause: Clause,
    /// The atom, an earlier line that has it and one that has its negation; `None` for a clause
    /// of the negated goal.
    pub from: Option<(Prop, usize, usize)>,
}

#[derive(Clone, Debug)]
pub struct Resolution {
    pub clauses: Clauses,
    /// The given clauses, then resolvents. None comes twice, and no resolvent is a tautology.
    pub lines: Vec<Resolvent>,
    /// Where each level of a saturation ends, from level 1. The last one stops at the empty clause, or adds nothing.
    /// `None` for a refutation that was found otherwise.
    pub levels: Option<Vec<usize>>,
}

impl Resolution {
    /// The lines that the empty clause rests on, with its own.
    pub fn needed(&self) -> BTreeSet<usize> {
        let mut waiting = Vec::from_iter(self.lines.iter().position(|line| line.clause.is_empty()));
        let mut needed = BTreeSet::new();
        while let Some(line) = waiting.pop() {
            if let (true, Some((_, positive, negative))) = (needed.insert(line), self.lines[line].from) {
                waiting.extend([positive, negative]);
            }
        }
        needed
    }
}

/// The clauses so far, each with its parents.
struct Lines(IndexMap<Clause, Option<(Prop, usize, usize)>>);

impl Lines {
    fn new(clauses: &Clauses) -> Lines {
        Lines(clauses.given.iter().map(|(clause, _)| (clause.clone(), None)).collect())
    }

    fn clause(&self, line: usize) -> &Clause {
        self.0.get_index(line).expect("a line that was added").0
    }

    fn is_refuted(&self) -> bool {
        self.0.contains_key(&Clause::new())
    }

    /// The line of the resolvent of `with`, which has `literal`, and `against`, which has its negation.
    fn resolve(&mut self, literal: Literal, with: usize, against: usize) -> usize {
        let clause = self.clause(with).union(self.clause(against)).filter(|it| it.prop != literal.prop).copied();
        let (positive, negative) = if literal.holds { (with, against) } else { (against, with) };
        let entry = self.0.entry(clause.collect());
        let line = entry.index();
        entry.or_insert(Some((literal.prop, positive, negative)));
        line
    }

    /// The literal of `first` to resolve on. With two clashes the resolvent would be a tautology.
    fn only_clash(&self, first: usize, second: usize) -> Option<Literal> {
        let mut clashes = self.clause(first).iter().filter(|it| self.clause(second).contains(&it.opposite()));
        clashes.next().copied().filter(|_| clashes.next().is_none())
    }

    /// Adds the resolvents that have a parent at or after the line `recent`.
    fn add_level(&mut self, recent: usize, fuel: &mut Fuel) -> Result<(), TooLarge> {
        let parents: Vec<usize> = (0..self.0.len()).filter(|line| !is_tautology(self.clause(*line))).collect();
        for &second in parents.iter().filter(|line| **line >= recent) {
            for &first in parents.iter().take_while(|line| **line < second) {
                fuel.burn(self.clause(first).len())?;
                let Some(literal) = self.only_clash(first, second) else { continue };
                let line = self.resolve(literal, first, second);
                if self.clause(line).is_empty() {
                    return Ok(());
                }
                if self.0.len() > MOST_SATURATED {
                    return Err(TooLarge);
                }
            }
        }
        Ok(())
    }

    /// Values that satisfy saturated clauses. Atom by atom, one is true only if some clause needs it to be.
    fn model(&self) -> Assignment {
        let mut values = Assignment::new();
        let mut clauses: Vec<&Clause> = self.0.keys().filter(|clause| !is_tautology(clause)).collect();
        clauses.sort_by_key(|clause| clause.last().map(|last| (last.prop, !last.holds)));
        for clause in clauses {
            let is_true = |literal: &Literal| *values.get(&literal.prop).unwrap_or(&false) == literal.holds;
            if !clause.iter().any(is_true) {
                values.extend(clause.last().map(|last| (last.prop, last.holds)));
            }
        }
        values
    }

    /// Derives a clause that is false under the values chosen before `run`, or by it if it is a case of a split.
    fn refute(&mut self, run: &Run) -> usize {
        let below = match (run.action, &run.next[..]) {
            (Action::Conflict(clause), _) => return clause,
            (_, [first @ Run { action: Action::Split(literal), .. }, second]) => {
                let against = self.refute(first);
                self.without(*literal, against, |lines| lines.refute(second))
            }
            (_, next) => self.refute(&next[0]),
        };
        if let Action::Unit(literal, clause) = run.action { self.without(literal, below, |_| clause) } else { below }
    }

    /// A clause without the atom of `literal`, from one that may have its negation and one that may have it.
    fn without(&mut self, literal: Literal, against: usize, with: impl FnOnce(&mut Lines) -> usize) -> usize {
        if !self.clause(against).contains(&literal.opposite()) {
            return against;
        }
        let with = with(self);
        if self.clause(with).contains(&literal) { self.resolve(literal, with, against) } else { with }
    }

    fn finish(self, clauses: &Clauses, levels: Option<Vec<usize>>) -> Resolution {
        let lines = self.0.into_iter().map(|(clause, from)| Resolvent { clause, from }).collect();
        Resolution { clauses: clauses.clone(), lines, levels }
    }
}

/// The levels up to the empty clause, or up to one that adds nothing. In that case, values that satisfy the clauses.
pub(crate) fn saturate(clauses: &Clauses) -> Result<(Resolution, Option<Assignment>), TooLarge> {
    let (mut lines, mut levels, mut recent) = (Lines::new(clauses), Vec::new(), 0);
    let mut fuel = Fuel(500 * MOST_STEPS);
    while !lines.is_refuted() {
        let count = lines.0.len();
        if count > MOST_SATURATED {
            return Err(TooLarge);
        }
        lines.add_level(recent, &mut fuel)?;
        levels.push(lines.0.len());
        if lines.0.len() == count {
            let model = lines.model();
            return Ok((lines.finish(clauses, Some(levels)), Some(model)));
        }
        recent = count;
    }
    Ok((lines.finish(clauses, Some(levels)), None))
}

/// The refutation that follows a `run` whose every branch ends in a conflict.
pub(crate) fn of_run(clauses: &Clauses, run: &Run) -> Resolution {
    let mut lines = Lines::new(clauses);
    lines.refute(run);
    lines.finish(clauses, None)
}
