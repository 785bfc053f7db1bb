//! Polynomials over the rationals. Variables are plain numbers, and nothing here knows the graph.

mod elimination;
mod factor;
mod polynomial;
mod root;
mod squares;
mod univariate;

pub(super) use elimination::subresultant;
pub(super) use factor::{Factor, factorise};
pub(super) use polynomial::{Monomial, Polynomial};
pub(super) use root::{Root, real_roots, simplest_between};
pub(super) use squares::SumOfSquares;
pub(super) use univariate::Univariate;

#[cfg(test)]
mod tests;
