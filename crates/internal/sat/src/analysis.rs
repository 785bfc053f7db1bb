//! From a violated clause to a learnt one, or to the assumptions that are to blame.

use fo_budget::count;

use super::clauses::Clauses;
use super::literal::Lit;
use super::order::Order;
use super::trail::{Cause, Trail};

#[derive(Clone, Copy, Default, PartialEq)]
enum Mark {
    #[default]
    Unseen,
    /// In the clause, or implied by its literals.
    Seen,
    /// Known not to be implied by them.
    Independent,
}

/// How deep the search for the causes of a literal goes before it counts as independent.
const DEEPEST: usize = 64;

#[derive(Default)]
pub(super) struct Analysis {
    /// By variable.
    marks: Vec<Mark>,
    marked: Vec<Lit>,
    /// The literal that it asserts comes first, and then one of the highest level among the others.
    pub learnt: Vec<Lit>,
    /// The decision levels of its other literals, in increasing order and each once.
    pub levels: Vec<usize>,
}

/// The false literals that have forced a literal.
fn antecedents<'a>(cause: &'a Cause, clauses: &'a Clauses) -> &'a [Lit] {
    match cause {
        Cause::None => &[],
        Cause::Pair(other) => std::slice::from_ref(other),
        Cause::Clause(clause) => &clauses.literals(*clause)[1..],
    }
}

impl Analysis {
    pub fn add_var(&mut self) {
        self.marks.push(Mark::Unseen);
    }

    fn mark_of(&self, literal: Lit) -> Mark {
        self.marks[literal.var().index()]
    }

    fn mark(&mut self, literal: Lit, mark: Mark) {
        self.marks[literal.var().index()] = mark;
        self.marked.push(literal);
    }

    fn clear_marks(&mut self) {
        count(1 + self.marked.len() / 4);
        for literal in self.marked.drain(..) {
            self.marks[literal.var().index()] = Mark::Unseen;
        }
    }

    /// Resolves `conflict`, which has a literal of the current level, until it has only one.
    pub fn learn(&mut self, conflict: &[Lit], trail: &Trail, clauses: &mut Clauses, order: &mut Order, now: u64) {
        self.learnt.clear();
        self.learnt.push(conflict[0]);
        let mut open = self.take(conflict, trail, order);
        for &literal in trail.literals().iter().rev() {
            if self.mark_of(literal) == Mark::Unseen {
                continue;
            } else if open == 1 {
                self.learnt[0] = !literal;
                break;
            }
            let cause = trail.cause(literal);
            if let Cause::Clause(clause) = cause {
                clauses.mark_used(clause, now);
            }
            open += self.take(antecedents(&cause, clauses), trail, order);
            open -= 1;
        }
        self.minimise(trail, clauses);
        self.clear_marks();
        if let Some(highest) = (1..self.learnt.len()).max_by_key(|at| trail.level_of(self.learnt[*at])) {
            self.learnt.swap(1, highest);
        }
    }

    /// Puts the new literals of earlier levels in the learnt clause, and counts those of the current one.
    fn take(&mut self, literals: &[Lit], trail: &Trail, order: &mut Order) -> usize {
        let mut current = 0;
        for &literal in literals {
            let level = trail.level_of(literal);
            if level > 0 && self.mark_of(literal) == Mark::Unseen {
                self.mark(literal, Mark::Seen);
                order.bump(literal.var());
                if level == trail.level() { current += 1 } else { self.learnt.push(literal) }
            }
        }
        current
    }

    /// Drops the literals that the others imply.
    fn minimise(&mut self, trail: &Trail, clauses: &Clauses) {
        self.levels.clear();
        self.levels.extend(self.learnt[1..].iter().map(|literal| trail.level_of(*literal)));
        self.levels.sort_unstable();
        self.levels.dedup();
        let mut learnt = std::mem::take(&mut self.learnt);
        let asserted = learnt[0];
        learnt.retain(|literal| *literal == asserted || !self.follows(*literal, trail, clauses, DEEPEST));
        self.learnt = learnt;
    }

    /// Whether the causes of a literal lead back to the learnt clause and to facts alone.
    fn follows(&mut self, literal: Lit, trail: &Trail, clauses: &Clauses, depth: usize) -> bool {
        let cause = trail.cause(literal);
        if cause == Cause::None || depth == 0 {
            return false;
        }
        antecedents(&cause, clauses).iter().all(|&other| match self.mark_of(other) {
            Mark::Unseen if trail.level_of(other) == 0 => true,
            Mark::Unseen => {
                // No literal follows from those of other levels alone.
                let follows = self.levels.binary_search(&trail.level_of(other)).is_ok()
                    && self.follows(other, trail, clauses, depth - 1);
                self.mark(other, if follows { Mark::Seen } else { Mark::Independent });
                follows
            }
            mark => mark == Mark::Seen,
        })
    }

    /// The assumption `refuted`, which is false, with the earlier ones that have made it so.
    pub fn blame(&mut self, refuted: Lit, trail: &Trail, clauses: &Clauses) -> Vec<Lit> {
        let mut core = vec![refuted];
        let mut todo = vec![refuted];
        while let Some(literal) = todo.pop() {
            if trail.level_of(literal) > 0 && self.mark_of(literal) == Mark::Unseen {
                self.mark(literal, Mark::Seen);
                match trail.cause(literal) {
                    Cause::None => core.push(!literal),
                    cause => todo.extend(antecedents(&cause, clauses)),
                }
            }
        }
        self.clear_marks();
        core
    }
}
