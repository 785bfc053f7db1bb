//! Where a run is in the whole formula, and the sub-derivations that it has been through.

use fo_core::{Formula, Name};

use super::shown::{Part, Shown, disjunction};
use crate::trace::Section;

pub(super) struct Outline {
    /// From the outside in. Each but the first is what a negation of the one before has become.
    levels: Vec<Level>,
    sections: Vec<Section>,
}

/// A disjunction, whose cases are worked on from first to last.
#[derive(Default)]
struct Level {
    cases: Vec<Case>,
    /// The case at hand.
    at: usize,
    /// The part of that case which the next level resolves.
    negation: usize,
    open: Vec<Open>,
}

struct Case {
    shown: Shown,
    /// Its number among the cases of a split, and their count, until the work on it starts.
    number: Option<(usize, usize)>,
}

/// A section that has not ended. It covers the cases from `first` on, except the last `later`.
struct Open {
    section: usize,
    first: usize,
    later: usize,
}

impl Level {
    fn of(shown: Shown) -> Level {
        Level { cases: vec![Case { shown, number: None }], ..Level::default() }
    }

    fn shown(&self) -> Vec<Shown> {
        self.cases.iter().map(|case| case.shown.clone()).collect()
    }
}

/// Puts the negations of `cases` in place of a part.
fn deny(case: &mut Shown, part: usize, cases: Vec<Shown>) {
    case.parts.splice(part..=part, cases.into_iter().map(Part::denying));
}

impl Outline {
    pub fn new(formula: Shown) -> Outline {
        Outline { levels: vec![Level::of(formula)], sections: Vec::new() }
    }

    fn level(&self) -> &Level {
        self.levels.last().expect("the outermost level stays")
    }

    fn level_mut(&mut self) -> &mut Level {
        self.levels.last_mut().expect("the outermost level stays")
    }

    pub fn case_count(&self) -> usize {
        self.level().cases.len()
    }

    pub fn current(&self) -> &Shown {
        &self.level().cases[self.level().at].shown
    }

    /// The names that are bound around the case at hand.
    pub fn outer_names(&self) -> Vec<Name> {
        self.levels.iter().rev().skip(1).flat_map(|level| level.cases[level.at].shown.own_names()).collect()
    }

    /// The cases of the whole formula.
    pub fn whole(&self) -> Vec<Shown> {
        self.levels.iter().rev().skip(1).fold(self.level().shown(), |denied, level| {
            let mut cases = level.shown();
            deny(&mut cases[level.at], level.negation, denied);
            cases
        })
    }

    /// Moves on to the case at `at`. The next step has the position `step`.
    pub fn go_to(&mut self, at: usize, step: usize) {
        self.level_mut().at = at;
        let count = self.case_count();
        while let Some(open) = self.level_mut().open.pop_if(|open| at + open.later >= count) {
            self.close(&open, step);
        }
        if let Some(number) = self.level_mut().cases.get_mut(at).and_then(|case| case.number.take()) {
            self.open(Some(number), step);
        }
    }

    /// Ends the sections that have only the case at hand left, and no finished one.
    pub fn close_case(&mut self, step: usize) {
        let (at, count) = (self.level().at, self.case_count());
        while let Some(open) = self.level_mut().open.pop_if(|open| open.first == at && at + 1 + open.later == count) {
            self.close(&open, step);
        }
    }

    fn open(&mut self, case: Option<(usize, usize)>, step: usize) {
        let first = self.level().at;
        let before = if case.is_some() { self.current().formula() } else { !self.current().formula() };
        let open = Open { section: self.sections.len(), first, later: self.case_count() - first - 1 };
        self.level_mut().open.push(open);
        self.sections.push(Section { case, steps: step..step, after: before.clone(), before });
    }

    fn close(&mut self, open: &Open, step: usize) {
        let cases = self.level().cases[open.first..self.case_count() - open.later].iter().map(|case| &case.shown);
        let after = match (self.sections[open.section].case, cases.clone().any(Shown::is_empty)) {
            (Some(_), true) => Formula::Bool(true),
            (Some(_), false) => disjunction(cases),
            (None, true) => !Formula::Bool(true),
            (None, false) => Formula::all(cases.map(|case| !case.formula()).collect()),
        };
        let section = &mut self.sections[open.section];
        (section.steps.end, section.after) = (step, after);
    }

    /// Puts `cases` in place of the case at hand.
    pub fn replace(&mut self, cases: Vec<Shown>) {
        let (level, count) = (self.level_mut(), cases.len());
        let case = |(shown, number)| Case { shown, number: (count > 1).then_some((number, count)) };
        level.cases.splice(level.at..=level.at, cases.into_iter().zip(1..).map(case));
    }

    /// Starts on a negation of the case at hand, which denies `denied`.
    pub fn enter(&mut self, denied: Shown, step: usize) {
        let (wanted, parts) = (Part::denying(denied.clone()), &self.current().parts);
        let is_wanted = |part: &Part| part.denied().is_some() && part.reads_as(&wanted);
        let at = parts.iter().position(is_wanted).expect("the rules report each change to a negation");
        let denied = denied.following(&parts[at].denied().cloned().unwrap_or_default(), &|_| false);
        self.level_mut().negation = at;
        self.levels.push(Level::of(denied));
        self.open(None, step);
    }

    pub fn leave(&mut self, step: usize) {
        self.go_to(self.case_count(), step);
        let cases = self.levels.pop().map(|level| level.shown()).unwrap_or_default();
        let level = self.level_mut();
        deny(&mut level.cases[level.at].shown, level.negation, cases);
    }

    /// Ends every section, and takes `formula` for the whole.
    pub fn start_over(&mut self, formula: Shown, step: usize) {
        while self.levels.len() > 1 {
            self.leave(step);
        }
        self.go_to(self.case_count(), step);
        self.levels = vec![Level::of(formula)];
    }

    pub fn into_sections(mut self, step: usize) -> Vec<Section> {
        self.start_over(Shown::default(), step);
        self.sections
    }
}
