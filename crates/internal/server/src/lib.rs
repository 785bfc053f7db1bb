//! The language server: the protocol, the open documents, and when each query is solved.
//!
//! This is the only crate that knows LSP; the features themselves are in `fo-editor`. Threads, timers and files come
//! from a [`hosting::Host`]. One host is the module `native`, and the other is the crate `fo-wasm`.
//!
//! Modules import in one direction only, in the order of the groups below.

// What a host provides.
mod disk;
mod host;

// State: what the client can do and has set, the documents, and the files around them.
mod convert;
mod documents;
mod features;
mod project;
mod settings;
mod signals;
mod snapshot;

// Scheduling and publishing.
mod publish;
mod scheduler;
mod session;
mod task;
mod translate;

// Handlers, and the way of a message to them.
mod capabilities;
mod connection;
mod handlers;
mod message;
mod server;
mod worker;

// The native host.
#[cfg(not(target_family = "wasm"))]
mod native;

#[cfg(not(target_family = "wasm"))]
pub use self::native::{run_stdio, run_stdio_for, serve};
pub use self::scheduler::Solver;

/// What it takes to run the server somewhere else.
pub mod hosting {
    pub use tower_lsp::lsp_types::Url;

    pub use crate::connection::{Connection, Outgoing};
    pub use crate::disk::{Disk, Found, Stamp, is_searched};
    pub use crate::host::Host;
    pub use crate::message::{Incoming, Message};
    pub use crate::scheduler::Lane;
    pub use crate::task::Workers;
    pub use crate::worker::Worker;
}
