//! The store: terms as shared cells, and the tasks that wait for more to be known of them.
//!
//! It is a stack with a trail, as in Prolog, so a step and its undoing cost what they touch.
//! Trees are unified without an occurs check, and linear equations are solved at once.

mod functions;
mod invariants;
mod numbers;
mod queues;
mod terms;
mod unify;

use std::collections::VecDeque;
use std::rc::Rc;

use fo_budget::{Auditor, Stop, count};
use fo_core::{Formula, Rational, Sort};
use smallvec::SmallVec;

pub(super) use numbers::Range;

use super::program::{Function, Goal, Predicate};
use fo_arithmetic::{Constraint, Linear};
use fo_basis::flat::Sorts;
use fo_basis::symbol::Symbol;

/// The position of a cell. That of an unknown number is also its variable in a [`Linear`].
pub(super) type Id = u32;

/// The cells of the slots of a goal.
pub(super) type Env = Rc<[Id]>;

/// Why a branch ends before its leaf.
pub(super) enum Halt {
    /// The store has no solution.
    Clash,
    /// The steps of a run are used up.
    Exhausted,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

pub(super) type Outcome<T = ()> = Result<T, Halt>;

/// A stretch of [`Store::parts`].
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    start: u32,
    len: u32,
}

/// `[front, ..rest, back]`. Without `rest`, `back` is empty.
#[derive(Clone, Copy)]
pub(super) struct Queue {
    pub front: Span,
    pub rest: Option<Id>,
    pub back: Span,
}

#[derive(Clone)]
pub(super) struct Unknown {
    /// None at all for a proposition.
    pub sorts: Sorts,
    pub range: Option<Rc<Range>>,
    /// The latest of the watches on it.
    watch: Option<u32>,
}

#[derive(Clone)]
pub(super) enum Cell {
    Unknown(Unknown),
    Link(Id),
    Truth(bool),
    Number(Rational),
    /// A number that depends on unknown ones.
    Linear(Rc<Linear>),
    /// Under `+` or `-`, some child is no number.
    Tree(Symbol, Span),
    Queue(Queue),
}

#[derive(Clone)]
pub(super) struct Call {
    pub predicate: Predicate,
    pub arguments: Env,
}

/// Something that must hold.
#[derive(Clone)]
pub(super) enum Task {
    Goal(Rc<Goal>, Env),
    Call(Call),
    /// One of the answers of a table that is still growing.
    Answers(usize, Env),
    Apply {
        result: Id,
        function: Function,
        operands: SmallVec<[Id; 2]>,
    },
    Inequality(Constraint),
    SameQueues(Id, Id),
    Finite(Id),
    IsInt(Id),
    /// A formula without free variables that could not be decided.
    Closed(Rc<Formula>),
}

pub(super) struct Waiting {
    pub task: Task,
    /// False once it has been woken.
    pub asleep: bool,
}

/// A task to wake when an unknown changes, and the next such.
struct Watch {
    waiting: usize,
    next: Option<u32>,
}

/// A state to come back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// The cells from here on are *local*, and the earlier ones *outer*.
    pub cells: usize,
    pub waiting: usize,
    parts: usize,
    trail: usize,
    watches: usize,
    woken: usize,
}

pub(super) struct Store {
    pub universe: Sorts,
    cells: Vec<Cell>,
    /// The children of trees, and the elements of queues.
    parts: Vec<Id>,
    /// Cells as they were before a change.
    trail: Vec<(Id, Cell)>,
    /// Changes to later cells need no trail, since every mark is older than they are.
    protected: usize,
    pub waiting: Vec<Waiting>,
    watches: Vec<Watch>,
    woken: Vec<usize>,
    /// Tasks that began to wait before this position belong to an enclosing search, and are not woken.
    pub barrier: usize,
    /// The tasks to run next.
    pub ready: VecDeque<Task>,
    /// Whether a bound has come since the inequalities were last checked together.
    pub unchecked: bool,
    auditor: Auditor,
}

impl Store {
    pub fn new(queues: bool) -> Store {
        Store {
            universe: Sorts::universe(queues),
            cells: Vec::new(),
            parts: Vec::new(),
            trail: Vec::new(),
            protected: 0,
            waiting: Vec::new(),
            watches: Vec::new(),
            woken: Vec::new(),
            barrier: 0,
            ready: VecDeque::new(),
            unchecked: false,
            auditor: Auditor::default(),
        }
    }

    pub fn cell(&self, id: Id) -> &Cell {
        &self.cells[id as usize]
    }

    pub fn add(&mut self, cell: Cell) -> Id {
        self.cells.push(cell);
        self.cells.len() as Id - 1
    }

    pub fn unknown(&mut self, sorts: Sorts) -> Id {
        self.add(Cell::Unknown(Unknown { sorts, range: None, watch: None }))
    }

    pub fn variable(&mut self, sort: Sort) -> Id {
        self.unknown(if sort == Sort::Prop { Sorts::NONE } else { self.sorts_of(sort) })
    }

    pub fn sorts_of(&self, sort: Sort) -> Sorts {
        Sorts::of(sort).unwrap_or(self.universe)
    }

    pub fn span(&mut self, ids: &[Id]) -> Span {
        let start = self.parts.len() as u32;
        self.parts.extend_from_slice(ids);
        Span { start, len: ids.len() as u32 }
    }

    pub fn parts(&self, span: Span) -> &[Id] {
        &self.parts[span.start as usize..][..span.len as usize]
    }

    /// The cells that a resolved cell is made of.
    pub fn children(&self, id: Id) -> SmallVec<[Id; 4]> {
        match self.cell(id) {
            Cell::Tree(_, children) => self.parts(*children).into(),
            Cell::Queue(Queue { front, rest, back }) => {
                self.parts(*front).iter().chain(rest).chain(self.parts(*back)).copied().collect()
            }
            Cell::Linear(expr) => expr.vars().collect(),
            _ => SmallVec::new(),
        }
    }

    pub fn set(&mut self, id: Id, cell: Cell) {
        let old = std::mem::replace(&mut self.cells[id as usize], cell);
        if (id as usize) < self.protected {
            self.trail.push((id, old));
        }
    }

    /// The cell that holds the value. If that is a linear expression, it mentions unknowns only.
    #[inline]
    pub fn resolve(&mut self, mut id: Id) -> Id {
        loop {
            match self.cell(id) {
                Cell::Link(next) => id = *next,
                Cell::Linear(expr) => {
                    self.refresh(id, expr.clone());
                    return id;
                }
                _ => return id,
            }
        }
    }

    pub fn mark(&mut self) -> Mark {
        self.protected = self.cells.len();
        Mark {
            cells: self.cells.len(),
            waiting: self.waiting.len(),
            parts: self.parts.len(),
            trail: self.trail.len(),
            watches: self.watches.len(),
            woken: self.woken.len(),
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        for (id, old) in self.trail.drain(mark.trail..).rev() {
            self.cells[id as usize] = old;
        }
        for at in self.woken.drain(mark.woken..) {
            self.waiting[at].asleep = true;
        }
        self.cells.truncate(mark.cells);
        self.parts.truncate(mark.parts);
        self.waiting.truncate(mark.waiting);
        self.watches.truncate(mark.watches);
        self.protected = mark.cells;
    }

    /// The unknowns from before `mark` that have been bound, narrowed or watched since, each with
    /// what it was before. One that changed twice comes twice.
    pub fn touched(&self, mark: Mark) -> impl Iterator<Item = (Id, &Unknown)> {
        self.trail[mark.trail..].iter().filter_map(move |(id, old)| match old {
            Cell::Unknown(old) if (*id as usize) < mark.cells => Some((*id, old)),
            _ => None,
        })
    }

    /// The tasks that have begun to wait since `mark`, and still do.
    pub fn asleep(&self, mark: Mark) -> impl Iterator<Item = &Task> {
        self.waiting[mark.waiting..].iter().filter(|entry| entry.asleep).map(|entry| &entry.task)
    }

    /// Makes the task wait until one of the unknowns changes.
    pub fn wait(&mut self, task: Task, unknowns: impl IntoIterator<Item = Id>) {
        self.waiting.push(Waiting { task, asleep: true });
        for id in unknowns {
            if let Cell::Unknown(unknown) = self.cell(id) {
                let watched = Unknown { watch: Some(self.watches.len() as u32), ..unknown.clone() };
                self.watches.push(Watch { waiting: self.waiting.len() - 1, next: unknown.watch });
                self.set(id, Cell::Unknown(watched));
            }
        }
    }

    /// Takes a task out of its wait.
    pub fn take(&mut self, at: usize) -> Task {
        self.waiting[at].asleep = false;
        self.woken.push(at);
        self.waiting[at].task.clone()
    }

    /// The positions of the tasks of this search that wait for an unknown, the oldest last.
    pub fn watchers(&self, id: Id) -> SmallVec<[usize; 4]> {
        let Cell::Unknown(unknown) = self.cell(id) else { return SmallVec::new() };
        let watch = |at: u32| &self.watches[at as usize];
        let all = std::iter::successors(unknown.watch.map(watch), |earlier| earlier.next.map(watch));
        all.map(|it| it.waiting).take_while(|at| *at >= self.barrier).filter(|at| self.waiting[*at].asleep).collect()
    }

    fn wake(&mut self, id: Id) {
        for &at in self.watchers(id).iter().rev() {
            if self.waiting[at].asleep {
                let task = self.take(at);
                self.ready.push_back(task);
            }
        }
    }

    /// Replaces an unknown by a value, or by a narrower unknown, and wakes what waited for it.
    fn narrow(&mut self, id: Id, mut cell: Cell) {
        if matches!(self.cell(id), Cell::Unknown(Unknown { watch: Some(_), .. })) {
            self.wake(id);
        }
        if let Cell::Unknown(unknown) = &mut cell {
            unknown.watch = None;
        }
        self.set(id, cell);
    }

    /// Some of the unknowns in these values: all of them, if the values have at most `most` cells.
    pub fn unknowns_in(&mut self, mut todo: Vec<Id>, most: usize) -> Vec<Id> {
        let (mut found, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());
        while let Some(id) = todo.pop().filter(|_| seen.len() < most) {
            count(1);
            let id = self.resolve(id);
            match self.cell(id) {
                Cell::Number(_) | Cell::Truth(_) => {}
                Cell::Unknown(_) => found.extend(seen.insert(id).then_some(id)),
                _ if seen.insert(id) => todo.extend(self.children(id)),
                _ => {}
            }
        }
        found
    }
}
