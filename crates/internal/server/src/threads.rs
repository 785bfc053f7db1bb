//! Threads with room for the deepest formula that the parser accepts.

use tower_lsp::jsonrpc::{Error, Result};

pub(crate) fn deep_thread(name: &str) -> std::thread::Builder {
    std::thread::Builder::new().name(name.into()).stack_size(fo_engine::STACK_BYTES)
}

/// Runs `work` on the pool, where a panic fails this request alone.
pub(crate) async fn on_pool<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work)
        .await
        .map_err(|error| Error { message: error.to_string().into(), ..Error::internal_error() })
}
