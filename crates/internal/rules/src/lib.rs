//! The engine that follows the thesis. It can show its steps, and it alone knows queue terms.
//!
//! A [`block`] applies rules 1 to 23, and [`rules`] the others. [`narrate`] turns their steps into a [`trace`].

pub mod block;
pub mod narrate;
pub mod rules;
pub mod trace;
