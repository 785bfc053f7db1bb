//! The progress of a long solve.

use std::convert::Infallible;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use fo_engine::Cancel;
use futures::FutureExt;
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use crate::session::Session;

/// A progress that has begun. To drop it ends it, since a request's token is void once its response is sent.
struct Begun<'a> {
    session: &'a Session,
    token: ProgressToken,
}

impl Begun<'_> {
    fn send(&self, progress: WorkDoneProgress) {
        let params = ProgressParams { token: self.token.clone(), value: ProgressParamsValue::WorkDone(progress) };
        // The first poll puts the message in the queue; the rest only waits for the queue to drain.
        self.session.client.send_notification::<Progress>(params).now_or_never();
    }
}

impl Drop for Begun<'_> {
    fn drop(&mut self) {
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        self.session.progress.remove(&self.token);
    }
}

/// Reports the time that has passed, until it is dropped. The user who cancels the progress raises `cancel`.
pub(super) async fn report(
    session: &Session,
    given: Option<ProgressToken>,
    title: String,
    cancel: Cancel,
) -> Infallible {
    let token = match given {
        Some(token) => Some(token),
        None => new_token(session).await,
    };
    let Some(token) = token else { return std::future::pending().await };
    session.progress.insert(token.clone(), cancel);
    let (begun, cancellable) = (Begun { session, token }, Some(true));
    begun.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
        title,
        cancellable,
        message: None,
        percentage: Some(0),
    }));
    let (limit, mut seconds) = (session.settings().long_time.as_secs_f64(), 0.0);
    loop {
        session.host.sleep(Duration::from_secs(1)).await;
        seconds += 1.0;
        let percentage = Some((100.0 * seconds / limit).min(100.0) as u32);
        let message = Some(format!("{seconds} s of at most {limit} s"));
        begun.send(WorkDoneProgress::Report(WorkDoneProgressReport { cancellable, message, percentage }));
    }
}

async fn new_token(session: &Session) -> Option<ProgressToken> {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    let client = session.features().progress.then(|| session.client.clone())?;
    let token = NumberOrString::String(format!("fo/{}", TOKENS.fetch_add(1, Ordering::Relaxed)));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    // tower-lsp panics if a request is dropped before its reply, so it gets a task of its own.
    let created = session.host.detach(async move { client.send_request::<WorkDoneProgressCreate>(create).await });
    created.await?.ok().map(|()| token)
}
