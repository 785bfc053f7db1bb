//! Grows the tree from its root, level by level, so that a limit cuts only its deepest part.
//! A call that is made twice is one entry.

use fo_core::rewrite::sort_test;
use fo_core::{Argument, Binder, Call, Clause, Formula};
use fo_engine::Reason;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cycles::Bound;
use super::ground::{body_at, has_calls, index_of, signed, substitute};
use super::oracle::Oracle;
use super::step::{Ground, Step, step};
use super::store::Assignment;
use super::universal::{Case, Listing};

/// A step with at most this many calls stays whole, even past the limit on lines.
const FEW: usize = 8;

pub(super) struct Tree {
    /// The first is the query.
    pub entries: Vec<Entry>,
}

/// A true formula, and the entries that it rests on.
pub(super) struct Entry {
    pub formula: Formula,
    pub kind: Kind,
    pub case: Option<usize>,
    pub witnesses: Assignment,
    pub children: Vec<usize>,
    /// How many further children it has.
    pub omitted: usize,
    pub cut: Option<Cut>,
    work: Option<Work>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Query,
    Call,
    /// A call that is false, with what there is to say besides its children.
    False(Failure),
    Universal(Coverage),
    /// Values of the variables of a universal formula. They are its `formula`, as equations.
    Values,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Failure {
    Body,
    NoDerivation,
    Undefined,
    Sort,
}

/// Which of the values that its guard leaves are the children of a universal formula.
#[derive(Clone, PartialEq)]
pub(super) enum Coverage {
    All,
    Sample,
    Impossible,
    Stopped(Reason),
}

/// Why an entry was not opened.
#[derive(Clone, PartialEq)]
pub(super) enum Cut {
    /// The tree is large enough. A recursion under the entry nests at most `depth` calls.
    Size {
        depth: Option<u64>,
    },
    Stopped(Reason),
}

/// What opens an entry. The bound is that of the step that made it.
enum Work {
    Query,
    Call(Call, bool, Option<Bound>),
    Case(Case, Option<Bound>),
}

struct Grower<'o, 'a> {
    oracle: &'o mut Oracle<'a>,
    entries: Vec<Entry>,
    calls: FxHashMap<Formula, usize>,
    /// The cycles whose calls are opened without a bound, so that a step may go round in a circle.
    unbounded: FxHashSet<usize>,
    /// How many more lines the tree may get.
    room: usize,
}

/// The tree of a true ground formula, with about `most` lines at most.
pub(super) fn grow(oracle: &mut Oracle, root: Formula, most: usize) -> Tree {
    Grower::new(oracle, most).grow(root)
}

impl Tree {
    /// The limits of the solver that left something out.
    pub fn obstacles(&self) -> impl Iterator<Item = &Reason> {
        self.entries.iter().filter_map(|entry| match (&entry.cut, &entry.kind) {
            (Some(Cut::Stopped(reason)), _) | (_, Kind::Universal(Coverage::Stopped(reason))) => Some(reason),
            _ => None,
        })
    }
}

impl<'o, 'a> Grower<'o, 'a> {
    fn new(oracle: &'o mut Oracle<'a>, room: usize) -> Grower<'o, 'a> {
        let (entries, calls, unbounded) = Default::default();
        Grower { oracle, entries, calls, unbounded, room }
    }

    fn grow(mut self, root: Formula) -> Tree {
        self.add(root, Kind::Query, Some(Work::Query));
        let mut next = 0;
        while let Some(entry) = self.entries.get_mut(next) {
            if let Some(work) = entry.work.take() {
                self.open(next, work);
            }
            next += 1;
        }
        Tree { entries: self.entries }
    }

    fn add(&mut self, formula: Formula, kind: Kind, work: Option<Work>) -> usize {
        let (witnesses, children) = Default::default();
        self.entries.push(Entry { formula, kind, case: None, witnesses, children, omitted: 0, cut: None, work });
        self.entries.len() - 1
    }

    fn clause(&self, call: &Call) -> Result<&'a Clause, Reason> {
        let definition = self.oracle.query.definitions.get(&call.name);
        let clause = definition.and_then(|definition| definition.clause(index_of(call, None)));
        clause.ok_or_else(|| Reason::Internal(format!("`{}` has no definition", call.name)))
    }

    fn open(&mut self, at: usize, work: Work) {
        let is_leaf = matches!(&work, Work::Call(call, ..) if self.clause(call).is_ok_and(|it| !has_calls(&it.body)));
        let outcome = match work {
            Work::Call(call, _, bound) if self.room == 0 && !is_leaf => {
                Err(Cut::Size { depth: self.depth_within(&call, bound) })
            }
            Work::Case(..) if self.room == 0 => Err(Cut::Size { depth: None }),
            Work::Query => self.open_query(at).map_err(Cut::Stopped),
            Work::Call(call, truth, bound) => self.open_call(at, &call, truth, bound).map_err(Cut::Stopped),
            Work::Case(case, bound) => self.open_case(at, &case, bound).map_err(Cut::Stopped),
        };
        self.entries[at].cut = outcome.err().filter(|_| !is_leaf);
        if !self.unbounded.is_empty() && self.is_circular(at) {
            self.entries[at].children.clear();
            self.entries[at].witnesses.clear();
            self.entries[at].cut = Some(Cut::Stopped(Reason::Time));
        }
    }

    /// What the bound of its caller's step says of a call.
    fn depth_within(&self, call: &Call, bound: Option<Bound>) -> Option<u64> {
        bound.filter(|bound| self.oracle.cycles.of(call) == Some(bound.cycle)).map(|bound| bound.depth)
    }

    fn open_query(&mut self, at: usize) -> Result<(), Reason> {
        let found = step(self.oracle, &self.entries[at].formula, true, None)?;
        self.attach(at, found.grounds, None);
        Ok(())
    }

    fn open_case(&mut self, at: usize, case: &Case, bound: Option<Bound>) -> Result<(), Reason> {
        // Within the bound a call may fail that is true, so the guard, whose calls are negative, is read without it.
        let mut grounds = step(self.oracle, &case.guard, true, None)?.grounds;
        grounds.extend(step(self.oracle, &case.conclusion, true, bound)?.grounds);
        self.attach(at, grounds, bound);
        Ok(())
    }

    fn open_call(&mut self, at: usize, call: &Call, truth: bool, outer: Option<Bound>) -> Result<(), Reason> {
        let clause = self.clause(call)?;
        if !truth && !self.has_sorts(call, clause)? {
            self.entries[at].kind = Kind::False(Failure::Sort);
            return Ok(());
        }
        let bound = self.bound_under(call, outer);
        let arguments = clause.parameters.iter().map(|it| it.name.clone()).zip(call.arguments.iter().cloned());
        let body = substitute(&body_at(clause, index_of(call, None)), &arguments.collect());
        let Step { case, witnesses, grounds } = step(self.oracle, &body, truth, bound)?;
        (self.entries[at].case, self.entries[at].witnesses) = (case, witnesses);
        self.attach(at, grounds, bound);
        Ok(())
    }

    /// The bound for the step of a recursive call. A cycle whose depths take too long to find goes without.
    fn bound_under(&mut self, call: &Call, outer: Option<Bound>) -> Option<Bound> {
        let cycle = self.oracle.cycles.of(call).filter(|cycle| !self.unbounded.contains(cycle))?;
        let depth = self.oracle.least_depth(call, cycle, self.depth_within(call, outer)).ok();
        self.unbounded.extend(depth.is_none().then_some(cycle));
        depth.map(|depth| Bound { cycle, depth: depth - 1 })
    }

    /// Whether an entry is among those that it rests on.
    fn is_circular(&self, at: usize) -> bool {
        let (mut pending, mut seen) = (self.entries[at].children.clone(), FxHashSet::default());
        while let Some(entry) = pending.pop() {
            if seen.insert(entry) {
                pending.extend(&self.entries[entry].children);
            }
        }
        seen.contains(&at)
    }

    fn has_sorts(&mut self, call: &Call, clause: &Clause) -> Result<bool, Reason> {
        let test = |(parameter, argument): (&Binder, &Argument)| match argument {
            Argument::Term(term) => sort_test(parameter.sort, term.clone()),
            Argument::Formula(_) => None,
        };
        let tests: Vec<Formula> = clause.parameters.iter().zip(&call.arguments).filter_map(test).collect();
        Ok(tests.is_empty() || self.oracle.holds(&Formula::all(tests))?)
    }

    /// Gives an entry its children.
    fn attach(&mut self, at: usize, mut grounds: Vec<Ground>, bound: Option<Bound>) {
        let kept = grounds.len().min(self.room.max(FEW));
        self.entries[at].omitted = grounds.drain(kept..).count();
        self.room = self.room.saturating_sub(kept);
        for ground in grounds {
            let child = match ground {
                Ground::Call(call, truth) => self.add_call(call, truth, bound),
                Ground::Undefined(call) => self.add(!Formula::Call(call), Kind::False(Failure::Undefined), None),
                Ground::Universal(formula, listing) => self.add_universal(formula, listing, bound),
            };
            if !self.entries[at].children.contains(&child) {
                self.entries[at].children.push(child);
            }
        }
    }

    fn add_call(&mut self, call: Call, truth: bool, bound: Option<Bound>) -> usize {
        let formula = signed(Formula::Call(call.clone()), truth);
        if let Some(known) = self.calls.get(&formula) {
            return *known;
        }
        let entry = match (truth, self.oracle.cycles.of(&call)) {
            (true, _) => self.add(formula.clone(), Kind::Call, Some(Work::Call(call, true, bound))),
            (false, Some(_)) => self.add(formula.clone(), Kind::False(Failure::NoDerivation), None),
            (false, None) => self.add(formula.clone(), Kind::False(Failure::Body), Some(Work::Call(call, false, None))),
        };
        self.calls.insert(formula, entry);
        entry
    }

    fn add_universal(&mut self, formula: Formula, listing: Listing, bound: Option<Bound>) -> usize {
        let (coverage, cases) = match listing {
            Listing::All(cases) => (Coverage::All, cases),
            Listing::Sample(cases) => (Coverage::Sample, cases),
            Listing::Impossible => (Coverage::Impossible, Vec::new()),
            Listing::Stopped(reason) => (Coverage::Stopped(reason), Vec::new()),
        };
        let entry = self.add(formula, Kind::Universal(coverage), None);
        self.room = self.room.saturating_sub(cases.len());
        for case in cases {
            let child =
                self.add(self.oracle.store.equations(&case.values), Kind::Values, Some(Work::Case(case, bound)));
            self.entries[entry].children.push(child);
        }
        entry
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calls::tests::{patient, with_stack};

    #[test]
    fn without_a_bound_a_step_that_closes_a_circle_is_cut() {
        with_stack(|| {
            let file = fo_analyzer::analyse_text("def p(x) := p(1 - x) | x = 0; solve p(1);");
            let (query, limits) = (file.queries().next().unwrap().query().unwrap(), patient());
            let mut oracle = Oracle::new(query, &limits);
            let mut grower = Grower::new(&mut oracle, 10);
            grower.unbounded.insert(0);
            let tree = grower.grow(query.formula.clone());
            let shape: Vec<_> = tree.entries.iter().map(|it| (it.children.clone(), it.cut.is_some())).collect();
            assert_eq!(shape, [(vec![1], false), (vec![2], false), (vec![], true)]);
        });
    }
}
