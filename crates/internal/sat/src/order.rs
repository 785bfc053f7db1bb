//! Which variable to decide next: the one most active in recent conflicts (VSIDS).

use super::literal::Var;

/// How much of its activity a variable keeps at each conflict.
const DECAY: f64 = 0.95;
const ABSENT: u32 = u32::MAX;

pub(super) struct Order {
    activity: Vec<f64>,
    /// What a conflict adds. It grows, which is cheaper than letting every activity decay.
    increment: f64,
    /// A binary heap that has at least the unassigned variables.
    heap: Vec<Var>,
    positions: Vec<u32>,
}

impl Default for Order {
    fn default() -> Order {
        Order { activity: Vec::new(), increment: 1.0, heap: Vec::new(), positions: Vec::new() }
    }
}

impl Order {
    pub fn add(&mut self, var: Var) {
        self.activity.push(0.0);
        self.positions.push(ABSENT);
        self.restore(var);
    }

    #[inline]
    pub fn restore(&mut self, var: Var) {
        if self.positions[var.index()] == ABSENT {
            self.heap.push(var);
            self.rise(var, self.heap.len() - 1);
        }
    }

    pub fn pop(&mut self) -> Option<Var> {
        let (first, last) = (*self.heap.first()?, self.heap.pop()?);
        self.positions[first.index()] = ABSENT;
        if first != last {
            self.sink(last);
        }
        Some(first)
    }

    pub fn bump(&mut self, var: Var) {
        self.activity[var.index()] += self.increment;
        if self.positions[var.index()] != ABSENT {
            self.rise(var, self.positions[var.index()] as usize);
        }
    }

    pub fn decay(&mut self) {
        self.increment /= DECAY;
        if self.increment > 1e100 {
            self.activity.iter_mut().for_each(|activity| *activity *= 1e-100);
            self.increment *= 1e-100;
        }
    }

    fn precedes(&self, left: Var, right: Var) -> bool {
        self.activity[left.index()] > self.activity[right.index()]
    }

    fn place(&mut self, var: Var, at: usize) {
        self.heap[at] = var;
        self.positions[var.index()] = at as u32;
    }

    fn rise(&mut self, var: Var, mut at: usize) {
        while at > 0 && self.precedes(var, self.heap[(at - 1) / 2]) {
            self.place(self.heap[(at - 1) / 2], at);
            at = (at - 1) / 2;
        }
        self.place(var, at);
    }

    /// Puts `var` in the place of the first one.
    fn sink(&mut self, var: Var) {
        let mut at = 0;
        while let Some(&left) = self.heap.get(2 * at + 1) {
            let right_is_first = self.heap.get(2 * at + 2).is_some_and(|right| self.precedes(*right, left));
            let child = 2 * at + 1 + usize::from(right_is_first);
            if !self.precedes(self.heap[child], var) {
                break;
            }
            self.place(self.heap[child], at);
            at = child;
        }
        self.place(var, at);
    }
}
