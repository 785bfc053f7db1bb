//! Equations between queues, after Dao.
//!
//! A periodic equation stays on its leaf as a [`Period`], which is the language's own atom and
//! assumes nothing about its word. A queue shorter than its period does not determine the word,
//! so wherever that matters the short cases are split off first.

use std::collections::VecDeque;

use fo_budget::count;

use super::{Act, Extension, Progress};
use fo_basis::flat::{Atom, Nested, Period, Seq, Sorts, Structure, Var, Vars};

/// A queue term with every definition of its rest unfolded.
#[derive(Clone, Default)]
struct Spread {
    front: VecDeque<Var>,
    rest: Option<Var>,
    back: VecDeque<Var>,
}

impl Spread {
    fn len(&self) -> usize {
        self.front.len() + self.back.len()
    }

    /// Where its last known elements are.
    fn end(&mut self) -> &mut VecDeque<Var> {
        if self.rest.is_some() { &mut self.back } else { &mut self.front }
    }

    fn into_seq(self) -> Seq {
        Seq { front: self.front.into(), rest: self.rest, back: self.back.into() }
    }
}

fn equate(left: &[Var], right: &[Var]) -> Vec<Atom> {
    left.iter()
        .zip(right)
        .filter(|(left, right)| left != right)
        .map(|(left, right)| Atom::Equal(*left, *right))
        .collect()
}

/// The cases in which a queue with this period has fewer than `length` elements.
fn short_cases(queue: Var, period: &Period, length: usize) -> Vec<Nested> {
    let prefix = |length| Seq::closed((0..length).map(|position| period.at(position)).collect());
    (0..length).map(|length| Nested::of(vec![Atom::queue(queue, prefix(length))])).collect()
}

/// The cases of a queue with this period: shorter than the word, or starting with it.
pub(crate) fn unroll_period(queue: Var, period: &Period, vars: &mut Vars) -> Vec<Nested> {
    let rest = vars.fresh();
    let long = Nested { vars: vec![rest], ..Nested::of(vec![Atom::queue(queue, Seq::open(&period.word, rest, &[]))]) };
    short_cases(queue, period, period.word.len()).into_iter().chain([long]).collect()
}

/// The cases of any queue: it has `front` first and `back` last elements, or is too short for that.
pub(crate) fn unroll(queue: Var, front: usize, back: usize, vars: &mut Vars) -> Vec<Nested> {
    let case = |length: usize| {
        let seq = if length < front + back {
            Seq::closed(vars.many(length))
        } else {
            Seq { front: vars.many(front), rest: Some(vars.fresh()), back: vars.many(back) }
        };
        Nested { vars: seq.parts(), ..Nested::of(vec![Atom::queue(queue, seq)]) }
    };
    (0..=front + back).map(case).collect()
}

fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Extension<'_> {
    /// `None` if the rest leads back to itself.
    fn spread(&self, seq: &Seq) -> Option<Spread> {
        let mut spread = Spread::default();
        let (mut seq, mut seen) = (seq, Vec::new());
        loop {
            count(1);
            spread.front.extend(&seq.front);
            seq.back.iter().rev().for_each(|element| spread.back.push_front(*element));
            spread.rest = seq.rest.map(|rest| self.find(rest));
            let Some(rest) = spread.rest else {
                spread.front.append(&mut spread.back);
                return Some(spread);
            };
            match &self.cell(rest).structure {
                Some(_) if seen.contains(&rest) => return None,
                Some(Structure::Queue(inner)) => seq = inner,
                _ => return Some(spread),
            }
            seen.push(rest);
        }
    }

    /// The representatives that a change here can have put on a cycle.
    fn touched(&self) -> Vec<Var> {
        if !self.base.universe.has(Sorts::QUEUE) {
            return Vec::new();
        }
        let mut touched: Vec<Var> = self.closure(self.cells.keys().copied(), true).into_iter().collect();
        touched.sort_by_key(|var| self.cell(*var).age);
        touched
    }

    fn reaches_itself(&self, var: Var, periods: bool) -> bool {
        self.closure(self.parts(var, periods), periods).contains(&var)
    }

    pub(super) fn contains_itself(&self) -> bool {
        self.touched().into_iter().any(|var| self.cell(var).sorts == Sorts::QUEUE && self.reaches_itself(var, false))
    }

    /// Pairs off the elements at both ends of an equation, and solves what is left.
    pub(super) fn align(&mut self, left: &Seq, right: &Seq, vars: &mut Vars) -> Progress {
        if let Err(act) = left.rest.iter().chain(&right.rest).try_for_each(|rest| self.restrict(*rest, Sorts::QUEUE)) {
            return Progress::Clash(act);
        }
        let (Some(mut a), Some(mut b)) = (self.spread(left), self.spread(right)) else {
            return Progress::Clash(Act::QueueCycle);
        };
        let (stepwise, waiting) = (self.base.stepwise, self.pending.len());
        if stepwise && (a.clone().into_seq() != *left || b.clone().into_seq() != *right) {
            return self.align_later(a, b, Act::UnfoldQueue);
        }
        while !a.front.is_empty() && !b.front.is_empty() {
            self.pending.extend(a.front.pop_front().zip(b.front.pop_front()).map(|(x, y)| Atom::Equal(x, y)));
        }
        if stepwise && self.pending.len() > waiting {
            return self.align_later(a, b, Act::QueueFronts);
        }
        while !a.end().is_empty() && !b.end().is_empty() {
            self.pending.extend(a.end().pop_back().zip(b.end().pop_back()).map(|(x, y)| Atom::Equal(x, y)));
        }
        if stepwise && self.pending.len() > waiting {
            return self.align_later(a, b, Act::QueueBacks);
        } else if a.rest == b.rest && a.len() != b.len() {
            return Progress::Clash(Act::QueueLengths);
        } else if a.len() == 0 || b.len() == 0 {
            let (bare, other) = if a.len() == 0 && (a.rest.is_some() || b.len() > 0) { (a, b) } else { (b, a) };
            // A binding goes first, so that no other equation is solved against the leaf that it binds.
            match (bare.rest, other.rest) {
                (None, _) if other.len() > 0 => return Progress::Clash(Act::QueueLengths),
                (None, _) => {}
                (Some(rest), Some(same)) if other.len() == 0 => self.pending.push_front(Atom::Equal(rest, same)),
                (Some(rest), _) => self.pending.push_front(Atom::queue(rest, other.into_seq())),
            }
            return Progress::Did(Act::BindQueue);
        }
        // What is left is `[u, ..x] = [..y, v]`.
        let (a, b) = if a.front.is_empty() { (b.into_seq(), a.into_seq()) } else { (a.into_seq(), b.into_seq()) };
        let (u, v, (x, y)) = (a.front, b.back, a.rest.zip(b.rest).expect("a closed side is used up first"));
        if x == y {
            let case = |shift| {
                let period = Period { word: u.clone(), shift };
                Nested::of([equate(&period.rotated(shift), &v), vec![Atom::Periodic(x, period)]].concat())
            };
            return Progress::Split(Act::Conjugate, (0..u.len()).map(case).collect());
        }
        let middle = vars.fresh();
        let apart = vec![Atom::queue(y, Seq::open(&u, middle, &[])), Atom::queue(x, Seq::open(&[], middle, &v))];
        let overlapping = (1..=u.len().min(v.len())).map(|shared| {
            let ((y_part, u_end), (v_start, x_part)) = (u.split_at(u.len() - shared), v.split_at(shared));
            let ends = vec![Atom::queue(y, Seq::closed(y_part.to_vec())), Atom::queue(x, Seq::closed(x_part.to_vec()))];
            Nested::of([ends, equate(u_end, v_start)].concat())
        });
        Progress::Split(Act::Overlap, overlapping.chain([Nested { vars: vec![middle], ..Nested::of(apart) }]).collect())
    }

    fn align_later(&mut self, left: Spread, right: Spread, act: Act) -> Progress {
        Progress::Did(self.postpone(Atom::Queues(left.into_seq(), right.into_seq()), act))
    }

    /// Adds a periodic equation.
    pub(super) fn repeat(&mut self, queue: Var, period: Period) -> Progress {
        if let Err(act) = self.restrict(queue, Sorts::QUEUE) {
            return Progress::Clash(act);
        }
        let Some(Seq { front, rest, back }) = self.spread(&Seq::open(&[], queue, &[])).map(Spread::into_seq) else {
            return Progress::Clash(Act::QueueCycle);
        };
        let length = period.word.len();
        if front.is_empty()
            && back.is_empty()
            && let Some(leaf) = rest
        {
            return self.attach_period(leaf, period);
        }
        // The known ends follow the word, and the rest repeats a rotation of it.
        let before_back = period.shift + length - back.len() % length;
        self.pending.extend(front.iter().enumerate().map(|(at, element)| Atom::Equal(*element, period.at(at))));
        self.pending
            .extend(back.iter().enumerate().map(|(at, element)| Atom::Equal(*element, period.at(before_back + at))));
        let word = period.rotated(front.len());
        match rest {
            None => self.pending.extend(equate(&word, &period.rotated(period.shift))),
            Some(rest) => {
                let shift = (before_back + length - front.len() % length) % length;
                self.pending.push_back(Atom::Periodic(rest, Period { word, shift }));
            }
        }
        Progress::Did(Act::PeriodInward)
    }

    /// A leaf keeps its first period. By Fine and Wilf, a queue as long as two periods together
    /// has both just when their words are powers of one word and they end alike.
    fn attach_period(&mut self, leaf: Var, new: Period) -> Progress {
        let Some(old) = self.cell(leaf).period.clone() else {
            self.cell_mut(leaf).period = Some(new);
            return Progress::Did(Act::Noted);
        };
        let root = Period { word: old.word[..gcd(old.word.len(), new.word.len())].to_vec(), shift: 0 };
        let powers = [&old, &new].into_iter().flat_map(|period| period.word.iter().enumerate());
        let powers = powers.map(|(at, element)| (*element, root.at(at)));
        let mut pairs: Vec<(Var, Var)> =
            powers.chain(root.rotated(old.shift).into_iter().zip(root.rotated(new.shift))).collect();
        pairs.retain(|(left, right)| self.find(*left) != self.find(*right));
        if pairs.is_empty() {
            return Progress::Did(Act::SamePeriod);
        }
        let mut cases = short_cases(leaf, &old, old.word.len() + new.word.len() - root.word.len());
        cases.iter_mut().for_each(|case| case.atoms.push(Atom::Periodic(leaf, new.clone())));
        cases.push(Nested::of(pairs.into_iter().map(|(left, right)| Atom::Equal(left, right)).collect()));
        Progress::Split(Act::TwoPeriods, cases)
    }

    pub(super) fn has_finite_period(&self, leaf: Var) -> bool {
        let finite = |var: &Var| self.cell(*var).finite || self.cell(*var).sorts == Sorts::NUM;
        self.cell(leaf).period.is_some() && self.parts(leaf, true).iter().all(finite)
    }

    /// Splits until each periodic leaf has solutions of any length, and the word of a reachable
    /// one is determined by the free variables.
    pub(super) fn settle_periods(&mut self, vars: &mut Vars) -> Option<Progress> {
        let leaves: Vec<(Var, &Period)> =
            self.touched().into_iter().filter_map(|var| Some((var, self.cell(var).period.as_ref()?))).collect();
        let short = |(leaf, period): &(Var, &Period)| short_cases(*leaf, period, period.word.len());
        let cases: Vec<Nested> =
            leaves.iter().filter(|(leaf, _)| self.reaches_itself(*leaf, true)).flat_map(short).collect();
        if !cases.is_empty() {
            return Some(Progress::Split(Act::PeriodCycle, cases));
        }
        if let Some(entry) = leaves.iter().find(|(leaf, _)| self.cell(*leaf).finite && !self.has_finite_period(*leaf)) {
            let long = Nested::of(entry.1.word.iter().copied().map(Atom::Finite).collect());
            return Some(Progress::Split(Act::FinitePeriod, [short(entry), vec![long]].concat()));
        }
        let reachable = leaves.first().map(|_| self.reachable())?;
        let given = |var: &Var| !self.is_local(*var) || reachable.contains(var);
        let determined = |var: &Var| {
            given(var)
                || self.cell(*var).structure.is_some()
                || self.numbers.definition(*var).is_some_and(|expr| expr.vars().all(|var| given(&var)))
        };
        // A periodic queue in the word answers for its own word: unrolling this one would not show it.
        let loose = |(leaf, period): &&(Var, &Period)| {
            given(leaf) && !self.closure(period.word.clone(), false).iter().all(determined)
        };
        let (leaf, period) = leaves.iter().rev().find(loose)?;
        Some(Progress::Split(Act::UnrollPeriod, unroll_period(*leaf, period, vars)))
    }
}
