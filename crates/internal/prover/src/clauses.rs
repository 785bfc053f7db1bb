//! The clauses of a negated goal (definition 30 of the notes), each with the part that it comes from.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use crate::limits::{Fuel, MOST_STEPS, TooLarge};
use crate::props::{Node, Prop, Props, Signed};

/// Tautologies are listed only among at most this many clauses. They would soon outnumber the others.
const MOST_WITH_TAUTOLOGIES: usize = 40;

/// An atom or its negation.
pub type Literal = Signed;

pub type Clause = BTreeSet<Literal>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Premise(Prop),
    /// A conjunct on the left of the conclusion's `->`.
    Antecedent(Prop),
    /// The negation of the conclusion, or of the right side of its last `->`.
    Negation(Prop),
}

#[derive(Clone, Debug)]
pub struct Clauses {
    pub given: Vec<(Clause, Origin)>,
    /// Whether some clause is left out for being a tautology.
    pub omits_tautologies: bool,
}

/// Definition 32.
pub(crate) fn is_tautology(clause: &Clause) -> bool {
    clause.iter().any(|literal| literal.holds && clause.contains(&literal.opposite()))
}

pub(crate) fn of(props: &Props, goal: Prop) -> Result<Clauses, TooLarge> {
    let convert = |keeps_tautologies, most| {
        Converter { props, keeps_tautologies, omits_tautologies: false, most, fuel: Fuel(200 * MOST_STEPS) }.goal(goal)
    };
    convert(true, MOST_WITH_TAUTOLOGIES).or_else(|_| convert(false, MOST_STEPS))
}

fn origins(props: &Props, goal: Prop) -> Vec<Origin> {
    let (premises, mut conclusion) = props.argument(goal);
    let mut origins: Vec<Origin> = premises.into_iter().map(Origin::Premise).collect();
    while let Node::Implies(antecedent, rest) = props.node(conclusion) {
        let mut waiting = vec![antecedent];
        while let Some(part) = waiting.pop() {
            match props.node(part) {
                Node::And(a, b) if props.equivalence(part).is_none() => waiting.extend([b, a]),
                _ => origins.push(Origin::Antecedent(part)),
            }
        }
        conclusion = rest;
    }
    origins.push(Origin::Negation(conclusion));
    origins
}

struct Converter<'a> {
    props: &'a Props,
    keeps_tautologies: bool,
    omits_tautologies: bool,
    most: usize,
    fuel: Fuel,
}

impl Converter<'_> {
    fn goal(mut self, goal: Prop) -> Result<Clauses, TooLarge> {
        let mut given = IndexMap::new();
        for origin in origins(self.props, goal) {
            let claim = match origin {
                Origin::Premise(prop) | Origin::Antecedent(prop) => Signed { prop, holds: true },
                Origin::Negation(prop) => Signed { prop, holds: false },
            };
            for clause in self.claim(claim)? {
                given.entry(clause).or_insert(origin);
            }
            self.fits(given.len())?;
        }
        Ok(Clauses { given: given.into_iter().collect(), omits_tautologies: self.omits_tautologies })
    }

    fn fits(&self, count: usize) -> Result<(), TooLarge> {
        if count > self.most { Err(TooLarge) } else { Ok(()) }
    }

    fn claim(&mut self, claim: Signed) -> Result<IndexSet<Clause>, TooLarge> {
        match &self.props.components(claim)[..] {
            [] => Ok(match self.props.node(claim.prop) {
                Node::Bool(value) => (value != claim.holds).then(Clause::new).into_iter().collect(),
                _ => IndexSet::from([Clause::from([claim])]),
            }),
            [conjuncts] => {
                let mut clauses = self.claim(conjuncts[0])?;
                for conjunct in &conjuncts[1..] {
                    let more = self.claim(*conjunct)?;
                    self.fuel.burn(more.len())?;
                    clauses.extend(more);
                }
                self.fits(clauses.len()).map(|()| clauses)
            }
            [left, right, ..] => {
                let (left, right) = (self.claim(left[0])?, self.claim(right[0])?);
                self.distribute(&left, &right)
            }
        }
    }

    /// The clauses of a disjunction, from those of its sides.
    fn distribute(&mut self, left: &IndexSet<Clause>, right: &IndexSet<Clause>) -> Result<IndexSet<Clause>, TooLarge> {
        let mut clauses = IndexSet::new();
        for (left, right) in left.iter().flat_map(|left| right.iter().map(move |right| (left, right))) {
            self.fuel.burn(1 + left.len() + right.len())?;
            if self.keeps_tautologies || !right.iter().any(|literal| left.contains(&literal.opposite())) {
                clauses.insert(left | right);
            } else {
                self.omits_tautologies = true;
            }
            self.fits(clauses.len())?;
        }
        Ok(clauses)
    }
}
