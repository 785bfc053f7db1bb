//! What the rules rewrite: variables, atoms, blocks and working formulas (2.3.1, 2.3.2).

mod atom;
mod linear;
mod names;
mod variable;
mod working;

pub use atom::{Atom, Symbol, conjoin, variables_of};
pub use linear::Linear;
pub use names::Names;
pub use variable::{Order, Variable, Variables};
pub use working::{Block, Domain, Working, conjunction};
