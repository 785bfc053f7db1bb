//! Decides which query is solved when, and keeps the answers.
//!
//! An answer is kept under its query, not its position, so an edit elsewhere solves nothing again.
//! Every query first gets a short slice in the quick lane, and only one that outlasts it moves to a
//! slow lane. So a hard query never holds up an easy one. In each lane the query being edited comes
//! first, then those in view, and they push aside a run that matters less.

mod backend;
mod board;

use std::sync::Arc;
use std::time::Duration;

use event_listener::Event;
use fo_analyzer::Item;
use fo_editor::{Solution, State};
use fo_engine::{Cancel, Limits, Reason};
use futures::FutureExt;
use futures::future::BoxFuture;
use parking_lot::Mutex;
use serde::Serialize;

pub use self::backend::Solver;
pub(crate) use self::backend::{Backend, Blame, Solve};
pub use self::board::Lane;
use self::board::{Board, Job, Key, Priority, Run};
use crate::documents::Document;
use crate::features::Features;
use crate::host::Host;
use crate::settings::Settings;
use crate::signals::Signals;
use crate::snapshot::Snapshot;

const SLICE: Duration = Duration::from_millis(50);

pub(crate) struct Scheduler {
    board: Mutex<Board>,
    /// Wakes the lanes.
    work: Event,
    host: Arc<dyn Host>,
    pub backend: Backend,
    signals: Arc<Signals>,
}

#[derive(Serialize)]
pub(crate) struct Load {
    solves: usize,
    running: usize,
    queued: usize,
    cached: usize,
}

impl Scheduler {
    /// `width` is the number of queries that each lane solves at a time.
    pub fn new(host: Arc<dyn Host>, backend: Backend, width: usize, signals: Arc<Signals>) -> Scheduler {
        Scheduler { board: Mutex::new(Board::new(width)), work: Event::new(), host, backend, signals }
    }

    /// The loops that take the queries of each lane in turn.
    pub fn solvers(self: &Arc<Self>) -> Vec<(Lane, BoxFuture<'static, ()>)> {
        let lanes = [Lane::Quick, Lane::Slow].repeat(self.board.lock().width);
        lanes.into_iter().map(|lane| (lane, self.clone().serve(lane).boxed())).collect()
    }

    /// Stops every solve and lets the loops end.
    pub fn stop(&self) {
        let mut board = self.board.lock();
        board.stopped = true;
        board.halt(|_| true);
        self.work.notify(usize::MAX);
    }

    /// Makes the work match the open documents. Queries without an answer are taken up only in the
    /// documents that `wanted` picks.
    pub fn sync(&self, documents: Vec<Document>, settings: Arc<Settings>, wanted: impl Fn(&Document) -> bool) {
        let mut board = self.board.lock();
        if board.settings.form != settings.form {
            board.forget_all();
        }
        board.settings = settings;
        board.plan(documents, wanted);
        self.work.notify(usize::MAX);
    }

    pub fn state(&self, item: &Item) -> State {
        Key::of(item).map_or(State::Broken, |key| self.board.lock().state(&key))
    }

    /// Forgets that a limit stopped these queries, so that they can be tried again.
    pub fn forget_unknown<'a>(&self, items: impl Iterator<Item = &'a Item>) {
        let mut board = self.board.lock();
        items.filter_map(Key::of).for_each(|key| board.forget_unknown(&key));
    }

    pub fn cancel<'a>(&self, items: impl Iterator<Item = &'a Item>) {
        let mut board = self.board.lock();
        items.filter_map(Key::of).for_each(|key| board.give_up(&key));
        self.signals.raise(true);
    }

    /// Books a solve with the long limit, in place of any other for that query. The caller offloads what it returns.
    pub fn book_long(
        self: &Arc<Self>,
        document: &Document,
        item: &Item,
        cancel: Cancel,
    ) -> Option<BoxFuture<'static, ()>> {
        let index = document.file.parse().item_index(item.start())?;
        let job = Job::new(&Arc::new(document.clone()), index, Priority::Edited)?;
        let (scheduler, run) = (self.clone(), self.board.lock().begin(job, Lane::Long, cancel));
        self.signals.raise(true);
        Some(async move { scheduler.execute(&run).await }.boxed())
    }

    pub fn load(&self) -> Load {
        let board = self.board.lock();
        let (queued, cached) = board.counts();
        Load { solves: board.solves, running: board.active, queued, cached }
    }

    async fn serve(self: Arc<Self>, lane: Lane) {
        loop {
            let more_work = self.work.listen();
            if self.board.lock().stopped {
                return;
            }
            let run = self.board.lock().take(lane);
            match run {
                Some(run) => self.execute(&run).await,
                None => more_work.await,
            }
        }
    }

    async fn execute(&self, run: &Run) {
        let unfinished = self.attempt(run).await;
        self.board.lock().finish(run, unfinished);
        if unfinished {
            self.work.notify(usize::MAX);
            self.signals.answered.notify(usize::MAX);
        } else if run.lane == Lane::Long {
            self.signals.raise(true);
        }
    }

    /// Finds the answer, then the conjuncts to blame for it. Returns whether the slice ran out first.
    async fn attempt(&self, run: &Run) -> bool {
        let limit = if run.lane == Lane::Long { run.settings.long_time } else { run.settings.time };
        let sliced = run.lane == Lane::Quick && limit > SLICE;
        let query = Solve { index: run.job.index, time: if sliced { SLICE } else { limit } };
        let snapshot = Snapshot {
            document: Document::clone(&run.job.document),
            settings: run.settings.clone(),
            features: Features::default(),
            states: Box::new(|_| State::Idle),
            base_limits: Limits { cancel: run.cancel.clone(), ..self.host.limits() },
        };
        let record = |solution: &Arc<Solution>| {
            self.board.lock().record(run, solution.clone());
            self.signals.raise(run.job.priority != Priority::Elsewhere);
        };
        let solution = match &run.known {
            Some(solution) => solution.clone(),
            None => {
                let deadline = self.host.now() + query.time;
                let answer = self.backend.solve(&snapshot, query).await;
                let solution = Arc::new(Solution::new(answer, limit).with_time_used(self.host.now() >= deadline));
                if sliced && solution.is_out_of_time() {
                    return true;
                } else if solution.answer.obstacle() == Some(&Reason::Cancelled) && run.cancel.is_cancelled() {
                    return false;
                }
                record(&solution);
                solution
            }
        };
        let deadline = self.host.now() + SLICE;
        let blamed = self.backend.perform(&snapshot, Blame { query, solution }).await.ok().flatten();
        blamed.map(|blamed| record(&Arc::new(blamed))).is_none() && sliced && self.host.now() >= deadline
    }
}
