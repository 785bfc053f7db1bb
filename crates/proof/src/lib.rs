//! Propositional proofs of a query's skeleton, in the systems of Goubault-Larrecq's notes.
//!
//! [`work_out`] gives a proof, or the working that ends in a counterexample. Sequent proofs are read off a
//! tableau, and Hilbert proofs off a natural deduction; each other system has a search of its own. Nothing
//! leaves this crate until a checker, which shares only the data types with the searches, has accepted it.

mod props;

use fo_logic::Query;
use fo_logic::internal::written_query;
pub use fo_prover::{
    Action, Assignment, Cited, Clause, Clauses, Decision, Deduction, Diagram, Dpll, Fate, Fitch, FitchLine, FitchRule,
    HilbertLine, HilbertRule, Inference, Literal, MOST_SATURATED, MOST_STEPS, MOST_SYMBOLS, Method, NaturalRule, Node,
    Obstacle, Origin, Outcome, Proof, Prop, Quantified, Refusal, Resolution, Resolvent, Row, Run, Sequent, Signed,
    SkcLine, SkcRule, System, Tableau, TruthTable, Working,
};
pub use props::Props;

/// A skeleton, and what a method made of it.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub props: Props,
    pub goal: Prop,
    pub outcome: Outcome,
}

/// A skeleton with its working, which a checker has accepted.
#[derive(Clone, Debug)]
pub struct Worked {
    pub props: Props,
    pub goal: Prop,
    /// For a skeleton that is not valid it may be of another system: one that has no working for such a formula, or
    /// that meets a limit, gives way.
    pub working: Working,
    /// Values that make the skeleton false, unless it is valid.
    pub assignment: Option<Assignment>,
}

/// A proof of the query's skeleton, or an assignment that falsifies it.
pub fn prove(query: &Query, method: Method) -> Result<Attempt, Refusal> {
    let fo_prover::Attempt { props, goal, outcome } = fo_prover::prove(&written_query(query), method)?;
    Ok(Attempt { props: Props(props), goal, outcome })
}

/// A proof in `system`, or the working that ends in a counterexample. The atoms named in `order` come first.
pub fn work_out(query: &Query, system: Option<System>, order: &[String]) -> Result<Worked, Obstacle> {
    let fo_prover::Worked { props, goal, working, assignment } =
        fo_prover::work_out(&written_query(query), system, order)?;
    Ok(Worked { props: Props(props), goal, working, assignment })
}

/// The atoms of the query's skeleton, as [`work_out`] takes them in its `order`.
pub fn atom_names(query: &Query) -> Result<Vec<String>, Refusal> {
    fo_prover::atom_names(&written_query(query))
}
