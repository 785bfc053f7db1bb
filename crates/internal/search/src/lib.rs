//! The engine that is built for speed.
//!
//! [`compile`] turns a query into the hash-consed [`graph`]. The [`search`] finds models of it, and knows each
//! [`theory`] only through an interface. [`cover`] and [`ascent`] ask it for cases and for optima.

pub mod ascent;
pub mod compile;
pub mod cover;
pub mod graph;
pub mod search;
pub mod theory;
