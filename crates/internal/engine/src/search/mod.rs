//! The search: clause learning, and a game for quantifiers. It knows its theories only through
//! the interface in `theory`.

mod eliminate;
mod game;
mod matching;
mod model;
mod projection;
mod relevance;
mod solver;
mod theory;

pub(crate) use eliminate::{eliminate, eliminate_conjunctive};
pub(crate) use game::{Game, satisfy};
pub(crate) use matching::Matching;
pub(crate) use model::{Datum, Model};
pub(crate) use projection::Projection;
pub(crate) use solver::Solver;
pub(crate) use theory::{Axiom, Candidate, Checker, Lemmas, Quality, Theories, Theory, Wording};
