//! What each step is called, and the sentence that says what it did to which atoms and variables.

mod blocks;
mod cases;
mod elimination;
mod ends;
mod numbers;
mod queues;
mod scene;

pub(super) use blocks::{block_step, implied, inference, inference_rule, known_outside, substitution};
pub(crate) use cases::Move;
pub(super) use cases::{case_step, repeated_case};
pub use ends::HandOver;
pub(super) use ends::{final_check, last_step};
pub(super) use scene::{Scene, Told};
