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

pub use fourier::{System, shadow, sparse_point, eliminate_cheapest};
pub use gauss::Gauss;
pub use linear::{Linear, Constraint, Cmp};
pub use polyhedron::{LARGE, polish, feasible, simplest_inside, conflict, implied_equation, irredundant};
pub use program::maximise;
pub use simplex::{Delta, Simplex};
pub use size::check_size;

/// Values of numeric variables. One that is absent is zero.
pub type Point = rustc_hash::FxHashMap<u32, fo_core::Rational>;
