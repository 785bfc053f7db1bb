//! The rules and the theories, through the public interface.

mod agreement;
mod common;
mod random;
mod replays;
