//! Sets of sorts that variables must have, and how connectives combine them.

use fo_core::Sort;
use fo_parser::TextRange;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub(super) struct Fact {
    pub sort: Sort,
    pub why: TextRange,
}

/// A fact for each of some variables.
#[derive(Default)]
pub(super) struct Facts(pub FxHashMap<usize, Fact>);

/// What follows when a formula is true, and when it is false.
#[derive(Default)]
pub(super) struct Outcomes {
    pub holds: Facts,
    pub fails: Facts,
}

/// A variable with two sorts.
pub(super) type Clash = (usize, Fact, Fact);

/// Two sums, by their variables of unknown sort. If those of one side are numbers, all are.
#[derive(Clone)]
pub(super) struct Equation {
    pub sides: [Vec<usize>; 2],
    pub why: TextRange,
    /// False for a disequation or a `let`, which only hint that the sides are alike.
    pub asserted: bool,
    /// Whether each side is one variable alone, so that any sort passes between them.
    pub bare: bool,
}

impl Facts {
    /// Adds `later`, moving the smaller set into the larger so that the whole walk is near-linear.
    fn unite(&mut self, mut later: Facts, clashes: &mut Vec<Clash>) {
        if later.0.len() > self.0.len() {
            std::mem::swap(self, &mut later);
        }
        for (variable, new) in later.0 {
            let old = self.0.entry(variable).or_insert(new);
            let (first, second) = if new.why.start() < old.why.start() { (new, *old) } else { (*old, new) };
            *old = first;
            if first.sort != second.sort {
                clashes.push((variable, first, second));
            }
        }
    }

    fn intersect(self, other: Facts) -> Facts {
        let (small, large) = if self.0.len() <= other.0.len() { (self, other) } else { (other, self) };
        let shared = |(variable, fact): &(usize, Fact)| large.0.get(variable).is_some_and(|it| it.sort == fact.sort);
        Facts(small.0.into_iter().filter(shared).collect())
    }

    /// Adds the sorts that follow from `equations`, in time linear in their size.
    pub fn propagate(&mut self, equations: &[Equation], clashes: &mut Vec<Clash>) {
        self.propagate_numbers(equations, clashes);
        let mut equals: FxHashMap<usize, Vec<(usize, TextRange)>> = FxHashMap::default();
        let mut pending = Vec::new();
        for Equation { sides: [left, right], why, .. } in equations.iter().filter(|equation| equation.bare) {
            for (from, to) in [(left[0], right[0]), (right[0], left[0])] {
                equals.entry(from).or_default().push((to, *why));
                pending.extend(self.0.get(&from).map(|fact| (from, fact.sort)));
            }
        }
        while let Some((from, sort)) = pending.pop() {
            for (to, why) in equals.remove(&from).unwrap_or_default() {
                pending.push((to, self.0.entry(to).or_insert(Fact { sort, why }).sort));
            }
        }
    }

    fn propagate_numbers(&mut self, equations: &[Equation], clashes: &mut Vec<Clash>) {
        let mut waiting: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        let mut missing = vec![0; 2 * equations.len()];
        for (side, variables) in equations.iter().flat_map(|equation| &equation.sides).enumerate() {
            for variable in variables.iter().filter(|it| self.0.get(it).is_none_or(|fact| fact.sort != Sort::Num)) {
                waiting.entry(*variable).or_default().push(side);
                missing[side] += 1;
            }
        }
        let mut numeric: Vec<usize> = (0..missing.len()).filter(|side| missing[*side] == 0).collect();
        while let Some(side) = numeric.pop() {
            let equation = &equations[side / 2];
            for variable in &equation.sides[1 - side % 2] {
                let number = Fact { sort: Sort::Num, why: equation.why };
                let known = *self.0.entry(*variable).or_insert(number);
                if known.sort != Sort::Num {
                    clashes.push((*variable, known, number));
                    continue;
                }
                for side in waiting.remove(variable).unwrap_or_default() {
                    missing[side] -= 1;
                    if missing[side] == 0 {
                        numeric.push(side);
                    }
                }
            }
        }
    }
}

impl Outcomes {
    /// The outcomes of a conjunction.
    pub fn all(parts: impl Iterator<Item = Outcomes>, clashes: &mut Vec<Clash>) -> Outcomes {
        let both = |mut all: Outcomes, part: Outcomes| {
            all.holds.unite(part.holds, clashes);
            Outcomes { holds: all.holds, fails: all.fails.intersect(part.fails) }
        };
        parts.reduce(both).unwrap_or_default()
    }
}

impl std::ops::Not for Outcomes {
    type Output = Outcomes;

    fn not(self) -> Outcomes {
        Outcomes { holds: self.fails, fails: self.holds }
    }
}
