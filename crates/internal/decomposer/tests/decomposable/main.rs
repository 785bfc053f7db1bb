//! The rules and the theories, through the public interface.

mod agreement;
mod choice;
mod common;
mod decompositions;
mod limits;
mod own_theory;
mod random;
mod replays;
mod rules;
