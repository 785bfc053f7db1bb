//! Propositional proofs in eight systems, and their checkers.

pub use fo_prover::*;
