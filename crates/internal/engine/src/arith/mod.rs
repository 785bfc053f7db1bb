//! Linear arithmetic over the rationals, shared by both engines. Variables are plain numbers.

mod fourier;
mod gauss;
mod linear;
mod polyhedron;
mod program;
mod simplex;

pub(crate) use fourier::{System, eliminate_cheapest, shadow, sparse_point};
pub(crate) use gauss::Gauss;
pub(crate) use linear::{Cmp, Constraint, Linear};
pub(crate) use polyhedron::{LARGE, conflict, feasible, implied_equation, irredundant, polish, simplest_inside};
pub(crate) use program::maximise;
pub(crate) use simplex::{Delta, Simplex};

/// Values of numeric variables. One that is absent is zero.
pub(crate) type Point = rustc_hash::FxHashMap<u32, fo_core::Rational>;
