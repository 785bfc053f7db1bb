//! Derivations, proofs and pictures of fo queries, as documents and as data.

pub use fo_explainer::*;
