//! The theories of the search, each in a folder, and the one list of them.

pub mod integers;
mod linear;
pub mod products;
mod tables;
mod trees;

use crate::search::Theories;

/// The theories for one query. Numbers get their values first, since trees are built from them.
pub fn all() -> Theories {
    Theories {
        all: vec![
            Box::new(linear::Linear),
            Box::new(integers::Integers),
            Box::new(products::Products::default()),
            Box::new(trees::Trees),
            Box::new(tables::Tables),
        ],
    }
}
