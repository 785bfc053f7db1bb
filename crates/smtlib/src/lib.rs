//! Translations between SMT-LIB 2 scripts and queries.
//!
//! Both directions keep the meaning or refuse, and neither grows exponentially. Both recurse on the
//! nesting of their input, so call them on a thread with a large stack.

use fo_logic::Query;
use fo_logic::internal::written_query;
pub use fo_translator::{ExportError, ImportError, import};

/// A script that is `sat` if some values make the query true, and `unsat` if none do.
/// An objective becomes a `minimize` or a `maximize`, which Z3 reads.
pub fn export(query: &Query) -> Result<String, ExportError> {
    fo_translator::export(&written_query(query))
}
