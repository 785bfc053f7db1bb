//! The checkers for lists of clauses, for resolution and for DPLL.

use std::collections::{HashMap, HashSet};

use super::trees::joined;
use super::truth::value;
use crate::clauses::{Clause, Clauses, Literal, Origin};
use crate::dpll::{Action, Run};
use crate::props::{Assignment, Node, Prop, Props};
use crate::resolution::{Resolution, Resolvent};
use crate::tableau::Fate;

fn is_valid(clause: &Clause) -> bool {
    clause.iter().any(|literal| clause.contains(&literal.opposite()))
}

/// Whether each clause follows from its origin, and each origin from the negation of `goal`.
pub(super) fn are_given(props: &Props, clauses: &Clauses, goal: Prop) -> bool {
    let (mut assumed, mut denied, mut waiting) = (HashSet::new(), goal, Vec::new());
    while let Node::Implies(antecedent, rest) = props.node(denied) {
        waiting.push(antecedent);
        denied = rest;
    }
    while let Some(prop) = waiting.pop() {
        if let (true, Node::And(a, b)) = (assumed.insert(prop), props.node(prop)) {
            waiting.extend([a, b]);
        }
    }
    clauses.given.iter().all(|(clause, origin)| {
        let (prop, holds, is_part) = match *origin {
            Origin::Premise(prop) | Origin::Antecedent(prop) => (prop, true, assumed.contains(&prop)),
            Origin::Negation(prop) => (prop, false, prop == denied),
        };
        let against: Assignment = clause.iter().map(|literal| (literal.prop, !literal.holds)).collect();
        is_part && (is_valid(clause) || value(props, prop, &against) == Some(!holds))
    })
}

fn resolvent(atom: Prop, positive: &Clause, negative: &Clause) -> Option<Clause> {
    let [with, against] = [true, false].map(|holds| Literal { prop: atom, holds });
    let rest = positive.iter().filter(|it| **it != with).chain(negative.iter().filter(|it| **it != against));
    (positive.contains(&with) && negative.contains(&against)).then(|| rest.copied().collect())
}

pub(super) fn resolution(Resolution { clauses, lines, levels }: &Resolution) -> Option<Fate> {
    let given = clauses.given.len();
    let follows = |(position, line): (usize, &Resolvent)| match line.from {
        None => clauses.given.get(position).is_some_and(|(clause, _)| *clause == line.clause),
        Some((atom, a, b)) => {
            position >= given
                && a.max(b) < position
                && resolvent(atom, &lines[a].clause, &lines[b].clause).as_ref() == Some(&line.clause)
        }
    };
    (lines.len() >= given && lines.iter().enumerate().all(follows)).then_some(())?;
    let is_refuted = lines.iter().any(|line| line.clause.is_empty());
    let Some(levels) = levels else { return is_refuted.then_some(Fate::Closed) };
    let ends: Vec<usize> = std::iter::once(given).chain(levels.iter().copied()).collect();
    (ends.is_sorted() && ends.last() == Some(&lines.len())).then_some(())?;
    // A refutation stops in the middle of its last level.
    are_levels(lines, &ends, levels.len().saturating_sub(usize::from(is_refuted))).then_some(())?;
    if is_refuted { Some(Fate::Closed) } else { matches!(ends[..], [.., a, b] if a == b).then_some(Fate::Open) }
}

/// Whether each resolvent is one level above its later parent, and the levels up to `complete` lack none.
fn are_levels(lines: &[Resolvent], ends: &[usize], complete: usize) -> bool {
    let level = |line: usize| ends.partition_point(|end| *end <= line);
    let levels: HashMap<&Clause, usize> = lines.iter().zip(0..).map(|(it, line)| (&it.clause, level(line))).collect();
    let is_placed =
        |(line, it): (usize, &Resolvent)| it.from.is_none_or(|(_, a, b)| level(a.max(b)) + 1 == level(line));
    let is_parent = |line: &usize| level(*line) < complete && !is_valid(&lines[*line].clause);
    let parents: Vec<usize> = (0..lines.len()).filter(is_parent).collect();
    let has_resolvents = |a: usize, b: usize| {
        let atoms = lines[a].clause.iter().filter(|literal| literal.holds);
        let mut found = atoms.filter_map(|atom| resolvent(atom.prop, &lines[a].clause, &lines[b].clause));
        found.all(|clause| is_valid(&clause) || levels.get(&clause).is_some_and(|it| *it <= level(a.max(b)) + 1))
    };
    lines.iter().enumerate().all(is_placed) && parents.iter().all(|a| parents.iter().all(|b| has_resolvents(*a, *b)))
}

pub(super) fn dpll(clauses: &Clauses, run: &Run, model: &Assignment) -> Option<Fate> {
    let mut replay = Replay { clauses, model, chosen: Assignment::new() };
    (run.action == Action::Start).then(|| replay.step(run, &Vec::from_iter(0..clauses.given.len())))?
}

struct Replay<'a> {
    clauses: &'a Clauses,
    /// The values that a satisfied branch is said to give.
    model: &'a Assignment,
    chosen: Assignment,
}

impl Replay<'_> {
    fn has(&self, clause: usize, literal: Literal) -> bool {
        self.clauses.given[clause].0.contains(&literal)
    }

    fn reduced(&self, clause: usize) -> Clause {
        self.clauses.given[clause]
            .0
            .iter()
            .filter(|it| self.chosen.get(&it.prop) != Some(&!it.holds))
            .copied()
            .collect()
    }

    fn is_allowed(&self, action: Action, alive: &[usize]) -> bool {
        match action {
            Action::Start | Action::Split(_) | Action::Unexplored(_) => true,
            Action::Tautology(clause) => alive.contains(&clause) && is_valid(&self.reduced(clause)),
            Action::Pure(literal) => !alive.iter().any(|clause| self.has(*clause, literal.opposite())),
            Action::Unit(literal, clause) => alive.contains(&clause) && self.reduced(clause) == Clause::from([literal]),
            Action::Conflict(clause) => alive.contains(&clause) && self.reduced(clause).is_empty(),
            Action::Satisfied => {
                alive.is_empty() && self.chosen.iter().all(|(atom, it)| self.model.get(atom) == Some(it))
            }
        }
    }

    fn step(&mut self, run: &Run, alive: &[usize]) -> Option<Fate> {
        self.is_allowed(run.action, alive).then_some(())?;
        let mut alive = alive.to_vec();
        match run.action {
            Action::Conflict(_) => run.next.is_empty().then_some(Fate::Closed),
            Action::Satisfied => run.next.is_empty().then_some(Fate::Open),
            Action::Unexplored(_) => run.next.is_empty().then_some(Fate::Unexplored),
            Action::Start | Action::Tautology(_) => {
                alive.retain(|clause| run.action != Action::Tautology(*clause));
                self.after(run, &alive)
            }
            Action::Pure(literal) | Action::Unit(literal, _) | Action::Split(literal) => {
                self.chosen.insert(literal.prop, literal.holds).is_none().then_some(())?;
                alive.retain(|clause| !self.has(*clause, literal));
                let fate = self.after(run, &alive);
                self.chosen.remove(&literal.prop);
                fate
            }
        }
    }

    /// Checks what `run` leaves, and that it goes on with one sure step or with both cases of a split.
    fn after(&mut self, run: &Run, alive: &[usize]) -> Option<Fate> {
        let case =
            |run: &Run| if let Action::Split(it) | Action::Unexplored(it) = run.action { Some(it) } else { None };
        let covers = match &run.next[..] {
            [only] => case(only).is_none(),
            [first, second] => case(first)?.opposite() == case(second)?,
            _ => false,
        };
        let is_left = |left: &Vec<Clause>| left.iter().cloned().eq(alive.iter().map(|clause| self.reduced(*clause)));
        (covers && run.left.as_ref().is_none_or(is_left)).then_some(())?;
        joined(run.next.iter().map(|next| self.step(next, alive)))
    }
}
