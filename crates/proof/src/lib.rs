//! Propositional proofs of a query's skeleton, in the seven systems of Goubault-Larrecq's notes.
//!
//! There are three searches: tableaux, DPLL and decision diagrams. Sequent proofs and natural
//! deductions are read off a tableau, Hilbert proofs off a natural deduction, and resolution off a
//! DPLL run. No proof leaves this crate until a checker, which shares only the data types with the
//! searches, has accepted it.

mod bdd;
mod check;
mod clauses;
mod hilbert;
mod natural;
mod props;
mod sequent;
mod skeleton;
mod system;
mod tableau;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use fo_logic::Query;

use tableau::Strategy;

pub use bdd::{Decision, Diagram};
pub use clauses::{Clause, Dpll, Literal, Resolvent};
pub use hilbert::{HilbertLine, HilbertRule};
pub use natural::{Deduction, NaturalRule};
pub use props::{Node, Prop, Props};
pub use sequent::Sequent;
pub use system::System;
pub use tableau::{Signed, Tableau};

/// The most symbols that a skeleton may have once it is expanded.
pub const MOST_SYMBOLS: usize = 10_000;

/// The most steps, clauses or diagram nodes that a proof may have.
pub const MOST_STEPS: usize = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Method {
    #[default]
    Tableau,
    Sequent,
    Natural,
    Hilbert,
    Resolution,
    Dpll,
    Bdd,
}

impl Method {
    pub const ALL: [Method; 7] = [
        Method::Tableau,
        Method::Sequent,
        Method::Natural,
        Method::Hilbert,
        Method::Resolution,
        Method::Dpll,
        Method::Bdd,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Method::Tableau => "tableau",
            Method::Sequent => "sequent",
            Method::Natural => "natural",
            Method::Hilbert => "hilbert",
            Method::Resolution => "resolution",
            Method::Dpll => "dpll",
            Method::Bdd => "bdd",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Method {
    type Err = String;

    fn from_str(name: &str) -> Result<Method, String> {
        Method::ALL.into_iter().find(|method| method.name() == name).ok_or_else(|| {
            format!("no proof method is named `{name}`; try one of {}", Method::ALL.map(Method::name).join(", "))
        })
    }
}

#[derive(Clone, Debug)]
pub enum Proof {
    /// A closed tableau whose root is the goal, signed false.
    Tableau(Tableau),
    Sequent(Sequent),
    Natural(Deduction),
    /// The last line is the goal, written with `->` and `false` alone.
    Hilbert(Vec<HilbertLine>),
    /// Clauses of the negated goal and their resolvents, down to the empty clause.
    Resolution(Vec<Resolvent>),
    /// Clauses of the negated goal, and a search whose every branch falsifies one of them.
    Dpll(Vec<Clause>, Dpll),
    Bdd(Diagram),
}

/// Truth values of atoms.
pub type Assignment = BTreeMap<Prop, bool>;

#[derive(Clone, Debug)]
pub enum Outcome {
    Proved(Proof),
    /// The assignment makes the skeleton false. The diagram is there for [`Method::Bdd`].
    Falsified(Assignment, Option<Diagram>),
}

/// A skeleton, and what a method made of it.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub props: Props,
    pub goal: Prop,
    pub outcome: Outcome,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the skeleton would pass the limit of {MOST_SYMBOLS} symbols")]
    Skeleton,
    #[error("the proof would pass the limit of {MOST_STEPS} steps")]
    Steps,
    #[error("internal error: the checker rejected the result")]
    Rejected,
}

/// Proves or falsifies the propositional skeleton of `query`.
///
/// The work is bounded by [`MOST_SYMBOLS`] and [`MOST_STEPS`], and so is the depth of recursion.
pub fn prove(query: &Query, method: Method) -> Result<Attempt, Refusal> {
    let (mut props, goal) = skeleton::of(query)?;
    let mut outcome = search(&mut props, goal, method).or_else(|refusal| {
        // A formula that one method drowns in may still have an easy counterexample.
        let mut others = [Method::Tableau, Method::Dpll, Method::Bdd].into_iter().filter(|other| *other != method);
        match others.find_map(|other| search(&mut props, goal, other).ok()) {
            Some(Outcome::Falsified(assignment, _)) => Ok(Outcome::Falsified(assignment, None)),
            _ => Err(refusal),
        }
    })?;
    let accepted = match &mut outcome {
        Outcome::Proved(proof) => check::proves(&props, proof, goal),
        Outcome::Falsified(assignment, _) => {
            props.atoms().for_each(|atom| _ = assignment.entry(atom).or_insert(false));
            check::value(&props, goal, assignment) == Some(false)
        }
    };
    if accepted { Ok(Attempt { props, goal, outcome }) } else { Err(Refusal::Rejected) }
}

/// Why a search ended without a proof.
enum Stop {
    Falsified(Assignment),
    TooLarge,
}

fn search(props: &mut Props, goal: Prop, method: Method) -> Result<Outcome, Refusal> {
    let found = match method {
        Method::Tableau => tableau::close(props, goal, Strategy::Eager).map(Proof::Tableau),
        Method::Sequent => {
            tableau::close(props, goal, Strategy::Eager).map(|closed| Proof::Sequent(sequent::of(&closed, goal)))
        }
        Method::Natural => natural::deduce(props, goal).map(Proof::Natural),
        Method::Hilbert => {
            natural::deduce(props, goal).and_then(|deduction| hilbert::of(props, &deduction)).map(Proof::Hilbert)
        }
        Method::Resolution => {
            clauses::refute(props, goal).map(|(clauses, run)| Proof::Resolution(clauses::resolution(&clauses, &run)))
        }
        Method::Dpll => clauses::refute(props, goal).map(|(clauses, run)| Proof::Dpll(clauses, run)),
        Method::Bdd => match bdd::build(props, goal) {
            Ok(diagram) => match diagram.path_to_false() {
                Some(assignment) => return Ok(Outcome::Falsified(assignment, Some(diagram))),
                None => Ok(Proof::Bdd(diagram)),
            },
            Err(stop) => Err(stop),
        },
    };
    match found {
        Ok(proof) => Ok(Outcome::Proved(proof)),
        Err(Stop::Falsified(assignment)) => Ok(Outcome::Falsified(assignment, None)),
        Err(Stop::TooLarge) => Err(Refusal::Steps),
    }
}

/// Counts work down to a refusal.
struct Fuel(usize);

impl Fuel {
    fn burn(&mut self, amount: usize) -> Result<(), Stop> {
        self.0 = self.0.checked_sub(amount).ok_or(Stop::TooLarge)?;
        Ok(())
    }
}
