//! The clauses, and unit propagation with two watched literals.

use fo_budget::count;

use super::literal::Lit;
use super::trail::{Cause, ClauseId, Trail};

/// A clause to look at when a literal becomes false.
#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause. While it holds, the clause need not be read.
    blocker: Lit,
    clause: ClauseId,
}

/// Stands for a clause of two literals, which lives in its watches alone.
const PAIR: ClauseId = ClauseId(u32::MAX);

/// The words of the arena before the literals of a clause: its length, and its place among the learnt ones.
const HEADER: usize = 2;
const ORIGINAL: u32 = u32::MAX;

/// A learnt clause with at most this glue is kept for good.
const CORE_GLUE: u32 = 3;

/// Uses that are fewer conflicts apart than this count about the same.
const RECENT: u64 = 1000;

struct Learnt {
    clause: ClauseId,
    /// How many decision levels it spanned when it was learnt. The fewer, the more useful it is.
    glue: u32,
    /// The last conflict in which it took part.
    used: u64,
}

#[derive(Default)]
pub(super) struct Clauses {
    /// One clause after another, so that a visit touches one place. The first two literals are watched.
    arena: Vec<Lit>,
    learnt: Vec<Learnt>,
    /// By literal.
    watches: Vec<Vec<Watch>>,
    /// How much of the trail has been propagated.
    propagated: usize,
}

impl Clauses {
    pub fn add_var(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    pub fn literals(&self, clause: ClauseId) -> &[Lit] {
        let start = clause.0 as usize;
        &self.arena[start + HEADER..][..self.arena[start].index()]
    }

    /// Adds a clause of two literals or more. Returns it as the cause of its first literal.
    pub fn add(&mut self, literals: &[Lit]) -> Cause {
        let mut clause = PAIR;
        if literals.len() > 2 {
            clause = ClauseId(u32::try_from(self.arena.len()).expect("the memory limit comes first"));
            self.arena.extend([Lit(literals.len() as u32), Lit(ORIGINAL)]);
            self.arena.extend_from_slice(literals);
        }
        self.watches[literals[0].index()].push(Watch { blocker: literals[1], clause });
        self.watches[literals[1].index()].push(Watch { blocker: literals[0], clause });
        if clause == PAIR { Cause::Pair(literals[1]) } else { Cause::Clause(clause) }
    }

    /// As [`Clauses::add`], for a clause that may be forgotten.
    pub fn add_learnt(&mut self, literals: &[Lit], glue: u32, now: u64) -> Cause {
        let cause = self.add(literals);
        if let (Cause::Clause(clause), true) = (cause, glue > CORE_GLUE) {
            self.arena[clause.0 as usize + 1] = Lit(self.learnt.len() as u32);
            self.learnt.push(Learnt { clause, glue, used: now });
        }
        cause
    }

    pub fn mark_used(&mut self, clause: ClauseId, now: u64) {
        if let Some(learnt) = self.learnt.get_mut(self.arena[clause.0 as usize + 1].index()) {
            learnt.used = now;
        }
    }

    /// The number of clauses that may be forgotten.
    pub fn learnt_count(&self) -> usize {
        self.learnt.len()
    }

    /// The trail has been cut back.
    pub fn rewind(&mut self, trail: &Trail) {
        self.propagated = self.propagated.min(trail.literals().len());
    }

    /// Assigns what the clauses force. If one is violated, copies it to `conflict` and returns false.
    pub fn propagate(&mut self, trail: &mut Trail, conflict: &mut Vec<Lit>) -> bool {
        let mut visits = 0;
        while conflict.is_empty()
            && let Some(&literal) = trail.literals().get(self.propagated)
        {
            self.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[(!literal).index()]);
            visits += 1 + watches.len();
            self.visit(!literal, &mut watches, trail, conflict);
            self.watches[(!literal).index()] = watches;
        }
        count(1 + visits / 16);
        conflict.is_empty()
    }

    /// Looks at the clauses that watch a literal that has become false.
    #[inline]
    fn visit(&mut self, falsified: Lit, watches: &mut Vec<Watch>, trail: &mut Trail, conflict: &mut Vec<Lit>) {
        let (mut read, mut kept) = (0, 0);
        while let Some(&watch) = watches.get(read) {
            watches[kept] = watch;
            (read, kept) = (read + 1, kept + 1);
            let blocker = trail.value(watch.blocker);
            if blocker == Some(true) {
                continue;
            } else if watch.clause == PAIR {
                if blocker.is_some() {
                    conflict.extend([watch.blocker, falsified]);
                    break;
                }
                trail.assign(watch.blocker, Cause::Pair(falsified));
                continue;
            }
            let start = watch.clause.0 as usize;
            let length = self.arena[start].index();
            let literals = &mut self.arena[start + HEADER..][..length];
            let other = if literals[0] == falsified { literals[1] } else { literals[0] };
            watches[kept - 1].blocker = other;
            if trail.holds(other) {
                continue;
            }
            (literals[0], literals[1]) = (other, falsified);
            if let Some(at) = literals[2..].iter().position(|literal| trail.value(*literal) != Some(false)) {
                literals.swap(1, at + 2);
                self.watches[literals[1].index()].push(Watch { blocker: other, clause: watch.clause });
                kept -= 1;
            } else if trail.value(other).is_none() {
                trail.assign(other, Cause::Clause(watch.clause));
            } else {
                conflict.extend_from_slice(literals);
                break;
            }
        }
        watches.drain(kept..read);
    }

    /// Forgets the less useful half of the learnt clauses, and whatever the facts settle. The trail has
    /// only facts, all propagated, whose causes are never asked for.
    pub fn reduce(&mut self, trail: &Trail, now: u64) {
        count(1 + self.arena.len() / 16);
        let old = Clauses { arena: std::mem::take(&mut self.arena), ..Clauses::default() };
        for watches in &mut self.watches {
            watches.retain(|watch| watch.clause == PAIR && !trail.holds(watch.blocker));
        }
        let open = |clause: ClauseId| {
            let literals = old.literals(clause);
            let unassigned = literals.iter().copied().filter(|literal| trail.value(*literal).is_none());
            (!literals.iter().any(|literal| trail.holds(*literal))).then(|| unassigned.collect::<Vec<Lit>>())
        };
        let mut start = 0;
        while let Some(length) = old.arena.get(start) {
            if old.arena[start + 1].0 == ORIGINAL
                && let Some(literals) = open(ClauseId(start as u32))
            {
                self.add(&literals);
            }
            start += HEADER + length.index();
        }
        let mut learnt = std::mem::take(&mut self.learnt);
        learnt.sort_by_key(|entry| u64::from(entry.glue) * (now - entry.used + RECENT));
        for entry in &learnt[..learnt.len() / 2] {
            if let Some(literals) = open(entry.clause) {
                self.add_learnt(&literals, entry.glue, entry.used);
            }
        }
    }
}
