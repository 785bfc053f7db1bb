//! Queues are paired off at their known ends. An equation that this does not settle waits, and in
//! the end goes to the rules.

use fo_budget::{count, tick};
use rustc_hash::FxHashMap;

use super::unify::Pairs;
use super::{Cell, Halt, Id, Mark, Outcome, Queue, Span, Store, Task};

impl Queue {
    fn len(&self) -> u32 {
        self.front.len + self.back.len
    }

    /// Where its last known elements are.
    fn end(&mut self) -> &mut Span {
        if self.rest.is_some() { &mut self.back } else { &mut self.front }
    }
}

impl Store {
    /// The queue that the rest of this one is known to be.
    fn inner(&mut self, queue: Queue) -> Option<Queue> {
        let rest = self.resolve(queue.rest?);
        if let Cell::Queue(inner) = self.cell(rest) { Some(*inner) } else { None }
    }

    /// The same queue with a rest that is unknown, if any.
    fn flatten(&mut self, mut queue: Queue) -> Outcome<Queue> {
        if self.inner(queue).is_none() {
            return Ok(queue);
        }
        let (mut front, mut reversed_back) = (Vec::new(), Vec::new());
        let mut seen = rustc_hash::FxHashSet::default();
        loop {
            count(1 + queue.len() as usize / 8);
            front.extend_from_slice(self.parts(queue.front));
            reversed_back.extend(self.parts(queue.back).iter().rev());
            match self.inner(queue) {
                Some(_) if !seen.insert(queue.rest) => return Err(Halt::Clash),
                Some(inner) => queue = inner,
                None => break,
            }
        }
        let mut back: Vec<Id> = reversed_back.into_iter().rev().collect();
        if queue.rest.is_none() {
            front.append(&mut back);
        }
        Ok(Queue { front: self.span(&front), rest: queue.rest, back: self.span(&back) })
    }

    fn pair_ends(&self, left: &mut Queue, right: &mut Queue, pairs: &mut Pairs) {
        let shared = left.front.len.min(right.front.len);
        let [ours, theirs] = [&mut left.front, &mut right.front].map(|front| {
            (front.start, front.len) = (front.start + shared, front.len - shared);
            Span { start: front.start - shared, len: shared }
        });
        pairs.extend(self.parts(ours).iter().copied().zip(self.parts(theirs).iter().copied()));
        let shared = left.end().len.min(right.end().len);
        let [ours, theirs] = [left.end(), right.end()].map(|end| {
            end.len -= shared;
            Span { start: end.start + end.len, len: shared }
        });
        pairs.extend(self.parts(ours).iter().copied().zip(self.parts(theirs).iter().copied()));
    }

    /// Adds to `pairs` what makes two queues equal.
    pub(super) fn align(&mut self, mut left: Queue, mut right: Queue, pairs: &mut Pairs) -> Outcome {
        self.pair_ends(&mut left, &mut right, pairs);
        let is_bare = |queue: Queue| queue.len() == 0 && queue.rest.is_some();
        if !is_bare(left) && !is_bare(right) {
            (left, right) = (self.flatten(left)?, self.flatten(right)?);
            self.pair_ends(&mut left, &mut right, pairs);
        }
        let is_empty = |queue: Queue| queue.len() == 0 && queue.rest.is_none();
        if (is_empty(left) && right.len() > 0) || (is_empty(right) && left.len() > 0) {
            return Err(Halt::Clash);
        } else if is_empty(left) && is_empty(right) {
            return Ok(());
        }
        let cells = [left, right].map(|queue| match queue.rest {
            Some(rest) if is_bare(queue) => rest,
            _ => self.add(Cell::Queue(queue)),
        });
        if is_bare(left) || is_bare(right) {
            pairs.push(cells.into());
        } else {
            let rests: Vec<Id> = left.rest.into_iter().chain(right.rest).map(|rest| self.resolve(rest)).collect();
            self.wait(Task::SameQueues(cells[0], cells[1]), rests);
        }
        Ok(())
    }

    /// No queue contains itself. Checks that of the values that have been bound since `mark`.
    pub fn check_queue_cycles(&mut self, mark: Mark) -> Outcome {
        let mut components = Components::default();
        if self.universe.has(fo_basis::flat::Sorts::QUEUE) {
            let outer: Vec<Id> = self.touched(mark).map(|(id, _)| id).collect();
            for id in outer.into_iter().chain(mark.cells as Id..self.cells.len() as Id) {
                components.visit(self, id)?;
            }
        }
        Ok(())
    }
}

/// Tarjan's search for strongly connected components, of which none may hold a queue.
#[derive(Default)]
struct Components {
    /// The position of each cell on the stack, or the largest number once it has left.
    positions: FxHashMap<Id, usize>,
    stack: Vec<Id>,
}

impl Components {
    /// The lowest position on the stack that the cell reaches.
    fn visit(&mut self, store: &mut Store, id: Id) -> Outcome<usize> {
        let id = store.resolve(id);
        if !matches!(store.cell(id), Cell::Tree(..) | Cell::Queue(_)) {
            return Ok(usize::MAX);
        } else if let Some(position) = self.positions.get(&id) {
            return Ok(*position);
        }
        tick()?;
        let own = self.stack.len();
        self.positions.insert(id, own);
        self.stack.push(id);
        let mut lowest = usize::MAX;
        for child in store.children(id) {
            lowest = lowest.min(self.visit(store, child)?);
        }
        if lowest <= own && matches!(store.cell(id), Cell::Queue(_)) {
            return Err(Halt::Clash);
        } else if lowest < own {
            return Ok(lowest);
        }
        self.positions.extend(self.stack.drain(own..).map(|member| (member, usize::MAX)));
        Ok(usize::MAX)
    }
}
