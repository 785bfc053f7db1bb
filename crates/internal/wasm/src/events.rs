//! What the server is told, and what it asks for.

use std::sync::Arc;
use std::time::Duration;

use fo_engine::Reason;

pub enum Input {
    /// The JSON of an LSP message.
    Message(Vec<u8>),
    /// The time that [`Output::Wake`] asked for has passed.
    Woken,
    /// How an [`Output::Order`] ended.
    Outcome { order: u32, reply: Result<String, Death> },
    /// The bytes of a file that may be imported, or why it cannot be read.
    File { uri: String, content: Result<Vec<u8>, String> },
}

pub enum Output {
    /// The JSON of an LSP message.
    Message(String),
    /// Asks for [`Input::Woken`] after this long, in place of any that was asked for before.
    Wake(Duration),
    /// Asks that a free worker carry out `text`.
    Order { id: u32, text: String },
    /// Asks that the worker with this order be ended.
    Cancel { order: u32 },
    /// Asks for an [`Input::File`], and for another whenever the file changes.
    Read { uri: String },
}

pub(crate) type Emit = Arc<dyn Fn(Output) + Send + Sync>;

/// Why a worker gave no reply.
pub enum Death {
    OutOfStack,
    OutOfMemory,
    Fault(String),
}

impl From<Death> for Reason {
    fn from(death: Death) -> Reason {
        match death {
            Death::OutOfStack => Reason::Size("it needs more stack than WebAssembly has here".to_owned()),
            Death::OutOfMemory => Reason::Memory,
            Death::Fault(message) => Reason::Internal(message),
        }
    }
}
