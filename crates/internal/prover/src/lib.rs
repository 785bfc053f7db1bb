//! Propositional proofs of a query's skeleton, in the systems of Goubault-Larrecq's notes.
//!
//! [`work_out`] gives a proof, or the working that ends in a counterexample. Sequent proofs are read off a
//! tableau, and Hilbert proofs off a natural deduction; each other system has a search of its own. Nothing
//! leaves this crate until a checker, which shares only the data types with the searches, has accepted it.

mod attempt;
mod bdd;
mod check;
mod clauses;
mod dpll;
mod hilbert;
mod limits;
mod natural;
mod props;
mod resolution;
mod search;
mod sequent;
mod skeleton;
mod system;
mod table;
mod tableau;
#[cfg(test)]
mod tests;
mod text;
mod working;

pub use attempt::{Attempt, Dpll, HilbertLine, Outcome, Proof, Sequent, prove};
pub use bdd::{Decision, Diagram};
pub use clauses::{Clause, Clauses, Literal, Origin};
pub use dpll::{Action, Run};
pub use hilbert::{HilbertRule, SkcLine, SkcRule};
pub use limits::{MOST_SATURATED, MOST_STEPS, MOST_SYMBOLS, Obstacle, Refusal};
pub use natural::{Cited, Deduction, Fitch, FitchLine, FitchRule, NaturalRule};
pub use props::{Assignment, Node, Prop, Props, Quantified, Signed};
pub use resolution::{Resolution, Resolvent};
pub use search::{atom_names, work_out};
pub use sequent::Inference;
pub use system::{Method, System};
pub use table::{Row, TruthTable};
pub use tableau::{Fate, Tableau};
pub use working::{Worked, Working};
