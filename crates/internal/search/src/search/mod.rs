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

pub use eliminate::{eliminate, eliminate_conjunctive};
pub(crate) use game::Game;
pub use game::satisfy;
pub(crate) use matching::Matching;
pub use model::{Datum, Model};
pub(crate) use projection::Projection;
pub use solver::Solver;
pub(crate) use theory::{Axiom, Candidate, Checker, Lemmas, Theory};
pub use theory::{Quality, Theories, Wording};
