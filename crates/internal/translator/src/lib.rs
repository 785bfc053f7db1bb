//! Translations between SMT-LIB 2 scripts and queries.
//!
//! Both directions keep the meaning or refuse, and neither grows exponentially. Both recurse on the
//! nesting of their input, so call them on a thread with a large stack.

mod export;
mod import;

pub use export::{ExportError, export};
pub use import::{ImportError, import};
