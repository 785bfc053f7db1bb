//! The language server's host in WebAssembly, for the playground and the extension.
//!
//! One module serves in two roles, each in a worker of its own. As the [`Server`] it answers LSP messages, and never
//! solves. As a [`fo_server::hosting::Worker`] it solves what the server orders, so it can be ended, or can trap, at
//! no cost to the documents. `editors/vscode/src/wasm` starts the workers and carries their messages.
//!
//! Only `exports` is particular to WebAssembly, so the rest is tested natively.

mod events;
#[cfg(target_family = "wasm")]
mod exports;
mod files;
mod runtime;
mod server;

pub use events::{Death, Input, Output};
pub use server::Server;
