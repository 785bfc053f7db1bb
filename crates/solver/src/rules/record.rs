//! Records the steps of a run, each with the whole formula after it.

use fo_logic::Formula;

use crate::flat::{Nested, Vars};
use crate::present::Verbatim;
use crate::symbol::Symbols;
use crate::trace::{Act, Step};

/// What surrounds the formula being resolved: the other cases of the enclosing level, where the
/// case that denies it stands among them, and the rest of that case.
type Surroundings = (Vec<Nested>, usize, Nested);

pub(crate) struct Recorder {
    pub normalised: Option<Formula>,
    pub steps: Vec<Step>,
    pub omitted: usize,
    most: usize,
    /// From the outside in; nothing is kept once the record is full.
    levels: Vec<Option<Surroundings>>,
    writer: Verbatim,
}

impl Recorder {
    pub fn new(most: usize, writer: Verbatim) -> Recorder {
        Recorder { normalised: None, steps: Vec::new(), omitted: 0, most, levels: Vec::new(), writer }
    }

    pub fn start(&mut self, formula: &Nested, vars: &Vars, symbols: &Symbols) {
        self.normalised = Some(self.writer.formula(formula, vars, symbols));
    }

    /// Records that the rules leave the whole query to the search.
    pub fn hand_over(&mut self, query: &Formula) {
        if let Some((rule, routine, description)) = Act::HandOver.describe() {
            self.steps.push(Step { rule, description: description.to_owned(), routine, formula: query.clone() });
        }
    }

    fn is_full(&self) -> bool {
        self.steps.len() >= self.most
    }

    pub(super) fn enter(&mut self, surroundings: impl FnOnce() -> Surroundings) {
        self.levels.push((!self.is_full()).then(surroundings));
    }

    pub(super) fn leave(&mut self) {
        self.levels.pop();
    }

    /// `cases` gives the innermost level.
    pub(super) fn step(&mut self, act: Act, vars: &Vars, symbols: &Symbols, cases: impl FnOnce() -> Vec<Nested>) {
        let Some((rule, routine, description)) = act.describe() else { return };
        if self.is_full() {
            self.omitted += 1;
            return;
        }
        let whole = self.levels.iter().rev().flatten().fold(cases(), |denied, (others, position, case)| {
            let mut cases = others.clone();
            cases.insert(*position, case.and(Nested::denying(denied)));
            cases
        });
        let formula = Formula::any(whole.iter().map(|case| self.writer.formula(case, vars, symbols)).collect());
        self.steps.push(Step { rule, description: description.to_owned(), routine, formula });
    }
}
