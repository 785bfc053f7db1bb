//! Where a query stands.

use std::sync::Arc;
use std::time::Duration;

use fo_analysis::{File, Item};
use fo_logic::internal::Lift;
use fo_solver::{Answer, Limits};

/// Where a query stands.
#[derive(Clone, Debug)]
pub enum State {
    /// An error stops it.
    Broken,
    /// Nobody has asked for its answer.
    Idle,
    /// It waits or runs; `long` says that the user asked for the long limit.
    Pending {
        long: bool,
    },
    Solved(Arc<Solution>),
}

impl State {
    /// Whether only a longer solve can bring an answer.
    pub fn is_cut_short(&self) -> bool {
        self.lift().is_cut_short()
    }
}

impl Lift for State {
    type Internal = fo_editor::State;

    fn lift(&self) -> fo_editor::State {
        match self {
            State::Broken => fo_editor::State::Broken,
            State::Idle => fo_editor::State::Idle,
            State::Pending { long } => fo_editor::State::Pending { long: *long },
            State::Solved(solution) => fo_editor::State::Solved(Arc::new(solution.lift())),
        }
    }
}

/// How a query stands, at a glance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// A `solve` with a verdict.
    Answered,
    Holds,
    Fails,
    Pending,
    /// An error or a limit stops it, or nobody has asked.
    Unsolved,
}

impl Standing {
    pub fn of(item: &Item, state: &State) -> Standing {
        match fo_editor::Standing::of(item.internal(), &state.lift()) {
            fo_editor::Standing::Answered => Standing::Answered,
            fo_editor::Standing::Holds => Standing::Holds,
            fo_editor::Standing::Fails => Standing::Fails,
            fo_editor::Standing::Pending => Standing::Pending,
            _ => Standing::Unsolved,
        }
    }
}

/// An answer, with what it says about the parts of its query. It holds no positions, so it serves
/// every item that has the same query.
#[derive(Clone, Debug)]
pub struct Solution {
    pub answer: Answer,
    /// The time limit that it had.
    pub limit: Duration,
    /// All else that is known. Its own answer and limit give way to those above, which a program may have changed.
    internal: fo_editor::Solution,
}

impl Solution {
    pub fn new(answer: Answer, limit: Duration) -> Solution {
        Solution { internal: fo_editor::Solution::new(answer.lift(), limit), answer, limit }
    }

    /// Says whether the solver was still at work when its time was up.
    pub fn with_time_used(self, has_used_its_time: bool) -> Solution {
        Solution { internal: self.internal.with_time_used(has_used_its_time), ..self }
    }

    /// Whether more time could bring more of the answer. A recursion has the same reason whether the
    /// solver gave up on it or the clock did.
    pub fn is_out_of_time(&self) -> bool {
        self.lift().is_out_of_time()
    }

    /// The same solution with the conjuncts, premises or missing sorts that account for it, if the solver finds some.
    pub fn with_blame(&self, file: &File, item: &Item, limits: &Limits) -> Option<Solution> {
        let internal = self.lift().with_blame(file.internal(), item.internal(), &limits.lift())?;
        Some(Solution { answer: self.answer.clone(), limit: self.limit, internal })
    }
}

impl Lift for Solution {
    type Internal = fo_editor::Solution;

    fn lift(&self) -> fo_editor::Solution {
        let mut solution = self.internal.clone();
        (solution.answer, solution.limit) = (self.answer.lift(), self.limit);
        solution
    }
}
