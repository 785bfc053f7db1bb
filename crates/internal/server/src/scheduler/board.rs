//! The scheduler's books: what is known, what waits and what runs.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use fo_analyzer::{Item, QueryKind};
use fo_core::Query;
use fo_editor::{Solution, State};
use fo_engine::{Answer, Cancel, Reason};
use rustc_hash::FxHashMap;

use crate::documents::Document;
use crate::settings::Settings;

/// Answers to queries that are gone are kept for this many rounds of planning, so that undo is
/// instant, but never more of them than this.
const MEMORY: (u64, usize) = (200, 1000);

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Key {
    fingerprint: u64,
    kind: QueryKind,
    query: Arc<Query>,
}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint);
    }
}

impl Key {
    pub fn of(item: &Item) -> Option<Key> {
        Some(Key { fingerprint: item.fingerprint()?, kind: item.kind()?, query: item.draft()?.clone() })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lane {
    Quick,
    Slow,
    /// A solve that the user asked for. It starts at once, so it has no queue.
    Long,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Priority {
    Edited,
    InView,
    Elsewhere,
}

#[derive(Clone)]
pub(super) struct Job {
    pub key: Key,
    pub document: Arc<Document>,
    /// Of an item in `document` that has this query.
    pub index: usize,
    pub priority: Priority,
}

impl Job {
    pub fn new(document: &Arc<Document>, index: usize, priority: Priority) -> Option<Job> {
        Some(Job { key: Key::of(&document.file.items()[index])?, document: document.clone(), index, priority })
    }
}

#[derive(Clone)]
pub(super) struct Run {
    ticket: u64,
    pub job: Job,
    pub lane: Lane,
    pub cancel: Cancel,
    pub settings: Arc<Settings>,
    /// The answer, where only the blame is left to find.
    pub known: Option<Arc<Solution>>,
}

#[derive(Default)]
struct Entry {
    solution: Option<Arc<Solution>>,
    /// The lane in which work on it waits or runs.
    owed: Option<Lane>,
    /// The last round in which an open document had it.
    seen: u64,
}

#[derive(Default)]
pub(super) struct Board {
    entries: FxHashMap<Key, Entry>,
    /// For the quick and the slow lane, in order of priority.
    queues: [VecDeque<Job>; 2],
    /// How many queries each of those lanes solves at a time.
    pub width: usize,
    /// The runs whose results are still wanted.
    runs: Vec<Run>,
    round: u64,
    tickets: u64,
    pub settings: Arc<Settings>,
    pub stopped: bool,
    /// How many queries have been taken up.
    pub solves: usize,
    /// How many runs are at work, even those that have been told to stop.
    pub active: usize,
}

impl Board {
    pub fn new(width: usize) -> Board {
        Board { width, ..Board::default() }
    }

    pub fn state(&self, key: &Key) -> State {
        match self.entries.get(key) {
            Some(Entry { owed: Some(Lane::Long), .. }) => State::Pending { long: true },
            Some(Entry { solution: Some(solution), .. }) => State::Solved(solution.clone()),
            Some(Entry { owed: Some(_), .. }) => State::Pending { long: false },
            _ => State::Idle,
        }
    }

    /// How many queries wait, and how many have an answer.
    pub fn counts(&self) -> (usize, usize) {
        let count = |test: fn(&&Entry) -> bool| self.entries.values().filter(test).count();
        (count(|entry| entry.owed.is_some()).saturating_sub(self.runs.len()), count(|entry| entry.solution.is_some()))
    }

    pub fn plan(&mut self, documents: Vec<Document>, wanted: impl Fn(&Document) -> bool) {
        self.round += 1;
        let (mut waiting, mut live) = (Vec::new(), 0);
        self.runs.iter_mut().for_each(|run| run.job.priority = Priority::Elsewhere);
        for document in documents.into_iter().map(Arc::new) {
            let (view, wanted) = (document.view(), wanted(&document));
            let edited = document.attention.edited.and_then(|offset| document.file.item_at(offset)).map(Item::start);
            for (index, item) in document.file.items().iter().enumerate() {
                let Some(key) = Key::of(item) else { continue };
                let entry = self.entries.entry(key).or_default();
                live += usize::from(std::mem::replace(&mut entry.seen, self.round) != self.round);
                if wanted && entry.solution.is_none() && entry.owed.is_none() {
                    entry.owed = Some(Lane::Quick);
                    self.solves += 1;
                }
                let Some(lane) = entry.owed else { continue };
                let priority = match view.iter().any(|range| range.intersect(item.range()).is_some()) {
                    _ if edited == Some(item.start()) => Priority::Edited,
                    true => Priority::InView,
                    false => Priority::Elsewhere,
                };
                waiting.extend(Job::new(&document, index, priority).map(|job| (lane, job)));
            }
        }
        waiting.sort_by_key(|(_, job)| job.priority);
        self.queues = Default::default();
        for (lane, job) in waiting {
            match self.runs.iter_mut().find(|run| run.job.key == job.key) {
                Some(run) => run.job.priority = run.job.priority.min(job.priority),
                None => self.queues[usize::from(lane != Lane::Quick)].push_back(job),
            }
        }
        self.sweep(self.entries.len() - live);
        self.make_room(Lane::Quick);
        self.make_room(Lane::Slow);
    }

    /// Stops the work on queries that no open document has, and forgets their answers in time.
    fn sweep(&mut self, gone: usize) {
        let (round, rounds) = (self.round, if gone > MEMORY.1 { 0 } else { MEMORY.0 });
        self.entries.retain(|_, it| {
            it.seen == round || it.solution.is_some() && it.owed.is_none() && it.seen + rounds >= round
        });
        let entries = std::mem::take(&mut self.entries);
        self.halt(|run| !entries.contains_key(&run.job.key));
        self.entries = entries;
    }

    /// Cancels some runs, and returns them.
    pub fn halt(&mut self, chosen: impl Fn(&Run) -> bool) -> Vec<Run> {
        self.runs.extract_if(.., |run| chosen(run)).inspect(|run| run.cancel.cancel()).collect()
    }

    /// Where a lane is full and its next job matters more than one of its runs, puts that run back.
    fn make_room(&mut self, lane: Lane) {
        let runs = || self.runs.iter().filter(|run| run.lane == lane);
        if let (Some(next), Some(least)) =
            (self.queues[lane as usize].front(), runs().max_by_key(|run| run.job.priority))
            && runs().count() >= self.width
            && next.priority < least.job.priority
        {
            let ticket = least.ticket;
            self.halt(|run| run.ticket == ticket).into_iter().for_each(|run| self.enqueue(lane, run.job));
        }
    }

    fn enqueue(&mut self, lane: Lane, job: Job) {
        let queue = &mut self.queues[lane as usize];
        queue.insert(queue.partition_point(|other| other.priority <= job.priority), job);
    }

    pub fn take(&mut self, lane: Lane) -> Option<Run> {
        while let Some(job) = self.queues[lane as usize].pop_front() {
            let owed = self.entries.get(&job.key).is_some_and(|entry| entry.owed == Some(lane));
            if owed && !self.runs.iter().any(|run| run.job.key == job.key) {
                return Some(self.begin(job, lane, Cancel::default()));
            }
        }
        None
    }

    pub fn begin(&mut self, job: Job, lane: Lane, cancel: Cancel) -> Run {
        self.halt(|run| run.job.key == job.key);
        let entry = self.entries.entry(job.key.clone()).or_default();
        entry.owed = Some(lane);
        let known = entry.solution.clone().filter(|_| lane != Lane::Long);
        self.solves += usize::from(lane == Lane::Long);
        self.tickets += 1;
        self.active += 1;
        let run = Run { ticket: self.tickets, job, lane, cancel, settings: self.settings.clone(), known };
        self.runs.push(run.clone());
        run
    }

    pub fn record(&mut self, run: &Run, solution: Arc<Solution>) {
        if self.runs.iter().any(|other| other.ticket == run.ticket) {
            self.entries.entry(run.job.key.clone()).and_modify(|entry| entry.solution = Some(solution));
        }
    }

    pub fn finish(&mut self, run: &Run, unfinished: bool) {
        self.active -= 1;
        let Some(place) = self.runs.iter().position(|other| other.ticket == run.ticket) else { return };
        let job = self.runs.remove(place).job;
        if unfinished {
            self.entries.entry(job.key.clone()).and_modify(|entry| entry.owed = Some(Lane::Slow));
            self.enqueue(Lane::Slow, job);
            self.make_room(Lane::Slow);
        } else {
            self.give_up(&job.key);
        }
    }

    /// Ends the work on a query. One that is left without an answer is shown as cancelled, so that
    /// it is not taken up again unasked.
    pub fn give_up(&mut self, key: &Key) {
        self.halt(|run| run.job.key == *key);
        if let Some(entry) = self.entries.get_mut(key)
            && entry.owed.take().is_some()
        {
            entry
                .solution
                .get_or_insert_with(|| Arc::new(Solution::new(Answer::unknown(Reason::Cancelled), self.settings.time)));
        }
    }

    /// Drops every answer, and the work on any.
    pub fn forget_all(&mut self) {
        self.halt(|_| true);
        self.entries.clear();
    }

    pub fn forget_unknown(&mut self, key: &Key) {
        if let Some(entry) = self.entries.get_mut(key).filter(|entry| entry.owed.is_none()) {
            entry.solution.take_if(|solution| solution.answer.obstacle().is_some());
        }
    }
}
