//! When to restart, and when to forget learnt clauses.

/// The conflicts in the shortest run between two restarts.
const RUN: u64 = 200;
/// How many learnt clauses are kept at first, and how many more after each reduction.
const FIRST_ROOM: usize = 2000;
const MORE_ROOM: usize = 300;

pub(super) struct Schedule {
    /// The conflicts so far, which serve as the time.
    pub conflicts: u64,
    restarts: u64,
    next_restart: u64,
    room: usize,
}

impl Default for Schedule {
    fn default() -> Schedule {
        Schedule { conflicts: 0, restarts: 0, next_restart: RUN, room: FIRST_ROOM }
    }
}

/// The term at a position, from 1, of 1, 1, 2, 1, 1, 2, 4, 1, … (Luby, Sinclair and Zuckerman).
fn luby(position: u64) -> u64 {
    let half = 1 << position.ilog2();
    if position == 2 * half - 1 { half } else { luby(position - half + 1) }
}

impl Schedule {
    pub fn begin(&mut self) {
        (self.restarts, self.next_restart) = (0, self.conflicts + RUN);
    }

    /// Whether the current search has needed more than one run.
    pub fn is_hard(&self) -> bool {
        self.restarts > 0
    }

    pub fn take_restart(&mut self) -> bool {
        let due = self.conflicts >= self.next_restart;
        if due {
            self.restarts += 1;
            self.next_restart = self.conflicts + RUN * luby(self.restarts + 1);
        }
        due
    }

    pub fn take_reduction(&mut self, learnt: usize) -> bool {
        let due = learnt > self.room;
        if due {
            self.room += MORE_ROOM;
        }
        due
    }
}
