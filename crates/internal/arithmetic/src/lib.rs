//! Linear arithmetic and polynomials over the rationals, shared by both engines and the machine.
//! Variables are plain numbers.

mod fourier;
mod gauss;
mod linear;
mod polyhedron;
pub mod polynomials;
mod program;
mod simplex;
mod size;

pub use fourier::{System, eliminate_cheapest, shadow, sparse_point};
pub use gauss::Gauss;
pub use linear::{Cmp, Constraint, Linear};
pub use polyhedron::{LARGE, conflict, feasible, implied_equation, irredundant, polish, simplest_inside};
pub use program::maximise;
pub use simplex::{Delta, Simplex};
pub use size::check_size;

/// Values of numeric variables. One that is absent is zero.
pub type Point = rustc_hash::FxHashMap<u32, fo_core::Rational>;
