//! Decides which query is solved when, and keeps the answers.
//!
//! An answer is kept under its query, not its position, so an edit elsewhere solves nothing again.
//! Every query first gets a short slice in the quick lane, and only one that outlasts it moves to a
//! slow lane. So a hard query never holds up an easy one. In each lane the query being edited comes
//! first, then those in view, and they push aside a run that matters less.

mod board;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use fo_analyzer::Item;
use fo_core::Query;
use fo_editor::{Solution, State};
use fo_engine::{Answer, Cancel, Engine, Form, Limits, Reason};
use parking_lot::{Condvar, Mutex};
use serde::Serialize;

use self::board::{Board, Job, Key, Lane, Priority, Run};
use crate::documents::Document;
use crate::settings::Settings;
use crate::signals::Signals;
use crate::threads::deep_thread;

/// What answers the queries of the open documents.
pub type Solver = fn(&Query, Engine, &Limits) -> Answer;

#[derive(Clone, Copy)]
pub(crate) enum Backend {
    /// `fo-engine`, which is asked only for the form that is shown.
    Own,
    Given(Solver),
}

impl Backend {
    fn solve(self, query: &Query, form: Form, limits: &Limits) -> Answer {
        match self {
            Backend::Own => fo_engine::solve_for(query, Engine::Auto, form, limits),
            Backend::Given(solver) => solver(query, Engine::Auto, limits),
        }
    }
}

const SLICE: Duration = Duration::from_millis(50);

pub(crate) struct Scheduler {
    board: Mutex<Board>,
    work: Condvar,
    solver: Backend,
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
    pub fn new(solver: Backend, signals: Arc<Signals>) -> Scheduler {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Scheduler { board: Mutex::new(Board::new((cores / 2).clamp(1, 4))), work: Condvar::new(), solver, signals }
    }

    pub fn start(self: &Arc<Self>) -> io::Result<()> {
        let threads = self.board.lock().threads;
        for lane in
            [Lane::Quick, Lane::Slow].into_iter().flat_map(|lane| std::iter::repeat_n(lane, threads[lane as usize]))
        {
            let scheduler = self.clone();
            deep_thread("solver").spawn(move || {
                // Long work gives way to edits. Only Linux keeps a priority for each thread.
                #[cfg(target_os = "linux")]
                if lane == Lane::Slow {
                    _ = rustix::process::nice(5);
                }
                while let Some(run) = scheduler.next(lane) {
                    scheduler.execute(&run);
                }
            })?;
        }
        Ok(())
    }

    /// Stops every solve and lets the threads end.
    pub fn stop(&self) {
        let mut board = self.board.lock();
        board.stopped = true;
        board.halt(|_| true);
        self.work.notify_all();
    }

    /// Makes the work match the open documents. Queries without an answer are taken up only in the
    /// documents that `wanted` picks.
    pub fn sync(&self, documents: &[Document], settings: Arc<Settings>, wanted: impl Fn(&Document) -> bool) {
        let mut board = self.board.lock();
        if board.settings.form != settings.form {
            board.forget_all();
        }
        board.settings = settings;
        board.plan(documents, wanted);
        self.work.notify_all();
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

    /// Books a solve with the long limit, in place of any other for that query. The caller runs
    /// what it returns on a thread with a large stack.
    pub fn book_long(
        self: &Arc<Self>,
        document: &Document,
        item: &Item,
        cancel: Cancel,
    ) -> Option<impl FnOnce() + use<>> {
        let job = Job::new(&document.file, document.file.parse().item_index(item.start())?, Priority::Edited)?;
        let (scheduler, run) = (self.clone(), self.board.lock().begin(job, Lane::Long, cancel));
        self.signals.raise(true);
        Some(move || scheduler.execute(&run))
    }

    pub fn load(&self) -> Load {
        let board = self.board.lock();
        let (queued, cached) = board.counts();
        Load { solves: board.solves, running: board.active, queued, cached }
    }

    fn next(&self, lane: Lane) -> Option<Run> {
        let mut board = self.board.lock();
        while !board.stopped {
            match board.take(lane) {
                Some(run) => return Some(run),
                None => self.work.wait(&mut board),
            }
        }
        None
    }

    fn execute(&self, run: &Run) {
        let unfinished = self.attempt(run);
        self.board.lock().finish(run, unfinished);
        if unfinished {
            self.work.notify_all();
            self.signals.answered.notify_waiters();
        } else if run.lane == Lane::Long {
            self.signals.raise(true);
        }
    }

    /// Finds the answer, then the conjuncts to blame for it. Returns whether the slice ran out first.
    fn attempt(&self, run: &Run) -> bool {
        let (settings, item) = (&run.settings, &run.job.file.items()[run.job.index]);
        let limit = if run.lane == Lane::Long { settings.long_time } else { settings.time };
        let sliced = run.lane == Lane::Quick && limit > SLICE;
        let limits = settings.limits(if sliced { SLICE } else { limit }, &run.cancel);
        let record = |solution: &Arc<Solution>| {
            self.board.lock().record(run, solution.clone());
            self.signals.raise(run.job.priority != Priority::Elsewhere);
        };
        let solution = match &run.known {
            Some(solution) => solution.clone(),
            None => {
                let started = Instant::now();
                let answer = guarded(|| self.solver.solve(&run.job.key.query, settings.form, &limits))
                    .unwrap_or_else(Answer::unknown);
                let solution = Arc::new(Solution::new(answer, limit).with_time_used(started.elapsed() >= limits.time));
                if sliced && solution.is_out_of_time() {
                    return true;
                } else if solution.answer.obstacle() == Some(&Reason::Cancelled) && run.cancel.is_cancelled() {
                    return false;
                }
                record(&solution);
                solution
            }
        };
        let started = Instant::now();
        let blamed = guarded(|| solution.with_blame(&run.job.file, item, &limits)).ok().flatten();
        blamed.map(|blamed| record(&Arc::new(blamed))).is_none() && sliced && started.elapsed() >= SLICE
    }
}

/// A panic in one query must cost that query alone.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Reason> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload| {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Reason::Internal(text.unwrap_or("panic").into())
    })
}
