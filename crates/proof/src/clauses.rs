//! Clauses, the DPLL search, and resolution read off it (sections 4.2 and 4.3 of the notes).

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use crate::{Assignment, Fuel, MOST_STEPS, Node, Prop, Props, Signed, Stop};

/// An atom or its negation.
pub type Literal = Signed;

pub type Clause = BTreeSet<Literal>;

/// A search in which every branch ends in a conflict. Clauses are named by their positions.
#[derive(Clone, Debug)]
pub enum Dpll {
    /// Every literal of the clause is false.
    Conflict(usize),
    /// Every other literal of the clause is false.
    Unit(Literal, usize, Box<Dpll>),
    /// The atom is tried true, then false.
    Split(Prop, Box<[Dpll; 2]>),
}

#[derive(Clone, Debug)]
pub struct Resolvent {
    pub clause: Clause,
    /// The atom, an earlier line that has it and one that has its negation; `None` for a clause
    /// of the negated goal.
    pub from: Option<(Prop, usize, usize)>,
}

/// The clauses of the negation of `goal`, and their refutation.
pub(crate) fn refute(props: &Props, goal: Prop) -> Result<(Vec<Clause>, Dpll), Stop> {
    let clauses = clauses_of(props, Signed { prop: goal, holds: false }, &mut Fuel(200 * MOST_STEPS))?;
    let clauses: Vec<Clause> = clauses.into_iter().collect();
    let mut search =
        Search { clauses: &clauses, values: Assignment::new(), steps: Fuel(MOST_STEPS), looks: Fuel(500 * MOST_STEPS) };
    let (run, _) = search.run()?;
    Ok((clauses, run))
}

fn clauses_of(props: &Props, claim: Signed, fuel: &mut Fuel) -> Result<IndexSet<Clause>, Stop> {
    let same = |prop| Signed { prop, holds: claim.holds };
    let (first, second, disjunction) = match props.node(claim.prop) {
        Node::Bool(value) => return Ok((value != claim.holds).then(Clause::new).into_iter().collect()),
        Node::Atom(_) => return Ok(IndexSet::from([Clause::from([claim])])),
        Node::Not(inner) => return clauses_of(props, same(inner).opposite(), fuel),
        Node::And(a, b) => (same(a), same(b), !claim.holds),
        Node::Or(a, b) => (same(a), same(b), claim.holds),
        Node::Implies(a, b) => (same(a).opposite(), same(b), claim.holds),
    };
    let (mut clauses, second) = (clauses_of(props, first, fuel)?, clauses_of(props, second, fuel)?);
    if disjunction {
        for left in std::mem::take(&mut clauses) {
            for right in &second {
                fuel.burn(1 + left.len() + right.len())?;
                if !right.iter().any(|literal| left.contains(&literal.opposite())) {
                    clauses.insert(&left | right);
                }
            }
        }
    } else {
        fuel.burn(second.len())?;
        clauses.extend(second);
    }
    if clauses.len() > MOST_STEPS { Err(Stop::TooLarge) } else { Ok(clauses) }
}

struct Search<'a> {
    clauses: &'a [Clause],
    values: Assignment,
    steps: Fuel,
    looks: Fuel,
}

/// A refutation, and the atoms whose values it rests on.
type Refuted = Result<(Dpll, BTreeSet<Prop>), Stop>;

impl Search<'_> {
    /// The clause not yet true with the fewest open literals, and those literals.
    fn tightest(&mut self) -> Result<Option<(usize, Vec<Literal>)>, Stop> {
        let mut best: Option<(usize, Vec<Literal>)> = None;
        for (position, clause) in self.clauses.iter().enumerate() {
            self.looks.burn(clause.len())?;
            if clause.iter().any(|literal| self.values.get(&literal.prop) == Some(&literal.holds)) {
                continue;
            }
            let open = clause.iter().filter(|literal| !self.values.contains_key(&literal.prop));
            if best.as_ref().is_none_or(|(_, fewest)| open.clone().count() < fewest.len()) {
                best = Some((position, open.copied().collect()));
            }
        }
        Ok(best)
    }

    fn with(&mut self, literal: Literal) -> Refuted {
        self.values.insert(literal.prop, literal.holds);
        let refuted = self.run();
        self.values.remove(&literal.prop);
        refuted
    }

    /// A step whose atom plays no part in the conflict below it is left out.
    fn run(&mut self) -> Refuted {
        self.steps.burn(1)?;
        let Some((clause, open)) = self.tightest()? else {
            return Err(Stop::Falsified(self.values.clone()));
        };
        let atoms = self.clauses[clause].iter().map(|literal| literal.prop);
        match open[..] {
            [] => Ok((Dpll::Conflict(clause), atoms.collect())),
            [literal] => {
                let (rest, mut needs) = self.with(literal)?;
                if !needs.remove(&literal.prop) {
                    return Ok((rest, needs));
                }
                needs.extend(atoms.filter(|atom| *atom != literal.prop));
                Ok((Dpll::Unit(literal, clause, Box::new(rest)), needs))
            }
            [Signed { prop, .. }, ..] => {
                let (first, mut first_needs) = self.with(Signed { prop, holds: true })?;
                if !first_needs.remove(&prop) {
                    return Ok((first, first_needs));
                }
                let (second, mut needs) = self.with(Signed { prop, holds: false })?;
                if !needs.remove(&prop) {
                    return Ok((second, needs));
                }
                Ok((Dpll::Split(prop, Box::new([first, second])), &needs | &first_needs))
            }
        }
    }
}

pub(crate) fn resolution(clauses: &[Clause], run: &Dpll) -> Vec<Resolvent> {
    let mut lines = IndexMap::new();
    resolve(clauses, run, &mut lines);
    lines.into_iter().map(|(clause, from)| Resolvent { clause, from }).collect()
}

/// Derives a clause that is false under the values chosen above `run`, and gives its line.
fn resolve(clauses: &[Clause], run: &Dpll, lines: &mut IndexMap<Clause, Option<(Prop, usize, usize)>>) -> usize {
    let (clause, from) = match run {
        Dpll::Conflict(clause) => (clauses[*clause].clone(), None),
        Dpll::Unit(literal, clause, rest) => {
            let (against, unit) = (resolve(clauses, rest, lines), resolve(clauses, &Dpll::Conflict(*clause), lines));
            let (positive, negative) = if literal.holds { (unit, against) } else { (against, unit) };
            (Clause::new(), Some((literal.prop, positive, negative)))
        }
        Dpll::Split(atom, branches) => {
            let [negative, positive] = branches.each_ref().map(|branch| resolve(clauses, branch, lines));
            (Clause::new(), Some((*atom, positive, negative)))
        }
    };
    let clause = from.map_or(clause, |(atom, positive, negative)| {
        let literals =
            [positive, negative].into_iter().filter_map(|line| lines.get_index(line)).flat_map(|line| line.0);
        literals.filter(|literal| literal.prop != atom).copied().collect()
    });
    let entry = lines.entry(clause);
    let line = entry.index();
    entry.or_insert(from);
    line
}
