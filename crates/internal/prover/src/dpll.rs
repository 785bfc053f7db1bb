//! The procedure of Davis, Putnam, Logemann and Loveland (section 4.3 of the notes).

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::clauses::{Clause, Clauses, Literal, is_tautology};
use crate::limits::{Fuel, MOST_STEPS, TooLarge};
use crate::props::{Assignment, Prop};

/// A step records the clauses that it leaves if they are at most this many.
const MOST_RECORDED: usize = 10;

/// Clauses are named by their positions among those given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Start,
    /// Drops a clause that has an atom and its negation.
    Tautology(usize),
    /// Makes a literal true whose negation no clause has, which drops the clauses that have it.
    Pure(Literal),
    /// Makes true the only literal that is left of a clause.
    Unit(Literal, usize),
    /// One of the two cases of a split.
    Split(Literal),
    /// Nothing is left of this clause.
    Conflict(usize),
    /// No clause is left.
    Satisfied,
    /// The second case of a split, when the first satisfies the clauses.
    Unexplored(Literal),
}

/// A step, and all that follows it.
#[derive(Clone, Debug)]
pub struct Run {
    pub action: Action,
    /// What the step leaves of the clauses, if they are few.
    pub left: Option<Vec<Clause>>,
    /// The next step, or the two cases of a split.
    pub next: Vec<Run>,
}

impl Run {
    fn end(action: Action) -> Run {
        Run { action, left: None, next: Vec::new() }
    }
}

/// The run on `clauses`, and the values that satisfy them if it finds some.
pub(crate) fn search(clauses: &Clauses) -> Result<(Run, Option<Assignment>), TooLarge> {
    let mut search = Search {
        clauses: clauses.given.iter().map(|(clause, _)| clause).collect(),
        tautologies: clauses.given.iter().map(|(clause, _)| is_tautology(clause)).collect(),
        values: Assignment::new(),
        model: None,
        steps: Fuel(MOST_STEPS),
        looks: Fuel(500 * MOST_STEPS),
    };
    let run = search.take(Action::Start, &Vec::from_iter(0..clauses.given.len()))?;
    Ok((run, search.model))
}

/// For each atom, how many clauses have its negation, and how many have it.
type Counts = BTreeMap<Prop, [usize; 2]>;

struct Search<'a> {
    clauses: Vec<&'a Clause>,
    tautologies: Vec<bool>,
    values: Assignment,
    model: Option<Assignment>,
    steps: Fuel,
    looks: Fuel,
}

impl Search<'_> {
    /// The literals of a clause whose atoms have no value yet.
    fn rest(&self, clause: usize) -> impl Iterator<Item = Literal> {
        self.clauses[clause].iter().copied().filter(|literal| !self.values.contains_key(&literal.prop))
    }

    /// Applies `action` to the clauses that are `alive`, and goes on from there.
    fn take(&mut self, action: Action, alive: &[usize]) -> Result<Run, TooLarge> {
        self.steps.burn(1)?;
        self.looks.burn(alive.iter().map(|clause| self.clauses[*clause].len()).sum())?;
        let chosen = match action {
            Action::Pure(literal) | Action::Unit(literal, _) | Action::Split(literal) => Some(literal),
            _ => None,
        };
        let is_dropped = |clause: usize| {
            action == Action::Tautology(clause) || chosen.is_some_and(|it| self.clauses[clause].contains(&it))
        };
        let alive: Vec<usize> = alive.iter().copied().filter(|clause| !is_dropped(*clause)).collect();
        self.values.extend(chosen.map(|literal| (literal.prop, literal.holds)));
        let left = (alive.len() <= MOST_RECORDED).then(|| alive.iter().map(|it| self.rest(*it).collect()).collect());
        let next = self.go_on(&alive)?;
        chosen.inspect(|literal| _ = self.values.remove(&literal.prop));
        Ok(Run { action, left, next })
    }

    /// The five steps of the procedure, in their order.
    fn go_on(&mut self, alive: &[usize]) -> Result<Vec<Run>, TooLarge> {
        if alive.is_empty() {
            self.model = Some(self.values.clone());
            return Ok(vec![Run::end(Action::Satisfied)]);
        }
        if let Some(empty) = alive.iter().find(|clause| self.rest(**clause).next().is_none()) {
            return Ok(vec![Run::end(Action::Conflict(*empty))]);
        }
        let mut counts = Counts::new();
        for literal in alive.iter().flat_map(|clause| self.rest(*clause)) {
            counts.entry(literal.prop).or_default()[usize::from(literal.holds)] += 1;
        }
        if let Some(action) = self.simplification(alive, &counts) {
            return Ok(vec![self.take(action, alive)?]);
        }
        let literal = most_telling(&counts);
        let first = self.take(Action::Split(literal), alive)?;
        let second = match self.model {
            Some(_) => Run::end(Action::Unexplored(literal.opposite())),
            None => self.take(Action::Split(literal.opposite()), alive)?,
        };
        Ok(vec![first, second])
    }

    fn simplification(&self, alive: &[usize], counts: &Counts) -> Option<Action> {
        let tautology = || alive.iter().copied().find(|clause| self.tautologies[*clause]).map(Action::Tautology);
        let pure = || {
            let (prop, [negative, _]) = counts.iter().find(|(_, signs)| signs.contains(&0))?;
            Some(Action::Pure(Literal { prop: *prop, holds: *negative == 0 }))
        };
        let unit = || {
            let clause = alive.iter().copied().find(|clause| self.rest(*clause).count() == 1)?;
            Some(Action::Unit(self.rest(clause).next()?, clause))
        };
        tautology().or_else(pure).or_else(unit)
    }
}

/// The notes' choice for a split: the atom with the greatest product of its two counts, with its commoner sign.
fn most_telling(counts: &Counts) -> Literal {
    let best = counts.iter().min_by_key(|(_, [negative, positive])| Reverse(negative * positive));
    let (prop, [negative, positive]) = best.expect("a clause that is not empty has an atom");
    Literal { prop: *prop, holds: positive > negative }
}
