//! The search engine: clause learning over trees and numbers, and model-guided projection.

mod bounds;
mod classes;
mod game;
mod model;
mod products;
mod project;
mod shadow;
mod solver;
mod trees;

pub(crate) use game::{eliminate, eliminate_conjunctive, satisfy};
pub(crate) use model::{Datum, Model};
pub(crate) use products::{has_products, linear_consequence, linearise};
pub(crate) use solver::Solver;
