//! Polynomials over the rationals. Variables are plain numbers, and nothing here knows the graph.

mod elimination;
mod factor;
mod polynomial;
mod root;
mod squares;
mod univariate;

pub use elimination::subresultant;
pub use factor::{Factor, factorise};
pub use polynomial::{Monomial, Polynomial};
pub use root::{Root, real_roots, simplest_between};
pub use squares::SumOfSquares;
pub(crate) use univariate::Univariate;

#[cfg(test)]
mod tests;
