//! A deduction as numbered lines in Fitch's style, where a line that is in reach is cited and not proved again.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::deduction::{Deduction, NaturalRule};
use crate::props::Prop;

/// A larger deduction is not searched for parts that its boxes share.
const MOST_COMPARED: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FitchRule {
    Premise,
    /// [`NaturalRule::Hypothesis`] opens a box.
    Natural(NaturalRule),
    /// From `A`, gives `~~A`.
    DoubleNegationIntro,
    Repeat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cited {
    Line(usize),
    /// The positions of a hypothesis, and of the last line of its box.
    Box(usize, usize),
}

#[derive(Clone, Debug)]
pub struct FitchLine {
    pub formula: Prop,
    /// How many boxes are open around it.
    pub depth: usize,
    pub rule: FitchRule,
    pub from: Vec<Cited>,
}

#[derive(Clone, Debug)]
pub struct Fitch {
    /// The premises come first, and the conclusion last.
    pub lines: Vec<FitchLine>,
    pub(crate) tree: Deduction,
}

impl Fitch {
    pub(crate) fn new(premises: &[Prop], tree: Deduction) -> Fitch {
        let mut writer = Writer { lines: Vec::new(), reach: IndexMap::default(), depth: 0 };
        premises.iter().for_each(|premise| _ = writer.push(*premise, FitchRule::Premise, Vec::new()));
        writer.conclude(&tree);
        Fitch { lines: without_unused(writer.lines), tree }
    }
}

struct Writer {
    lines: Vec<FitchLine>,
    /// The formulas that may be cited here, each with its line.
    reach: IndexMap<Prop, usize, FxBuildHasher>,
    depth: usize,
}

impl Writer {
    fn push(&mut self, formula: Prop, rule: FitchRule, from: Vec<Cited>) -> usize {
        self.reach.entry(formula).or_insert(self.lines.len());
        self.lines.push(FitchLine { formula, depth: self.depth, rule, from });
        self.lines.len() - 1
    }

    fn find(&self, formula: Prop) -> Option<usize> {
        self.reach.get(&formula).copied()
    }

    /// Makes the conclusion of `step` the last line.
    fn conclude(&mut self, step: &Deduction) -> usize {
        let (line, last) = (self.write(step), self.lines.len() - 1);
        if self.lines[last].formula == step.conclusion && self.lines[last].depth == self.depth {
            return last;
        }
        self.push(step.conclusion, FitchRule::Repeat, vec![Cited::Line(line)])
    }

    fn write(&mut self, step: &Deduction) -> usize {
        self.shared(step).into_iter().for_each(|part| _ = self.write(part));
        if let Some(line) = self.find(step.conclusion) {
            return line;
        }
        if let Some(proof) = step.doubly_negated() {
            let from = vec![Cited::Line(self.write(proof))];
            return self.push(step.conclusion, FitchRule::DoubleNegationIntro, from);
        }
        let from = step.premises.iter().map(|(hypothesis, premise)| match hypothesis {
            Some(hypothesis) => self.write_box(*hypothesis, premise),
            None => Cited::Line(self.write(premise)),
        });
        let from = from.collect();
        // A premise may have passed through the conclusion on its way.
        self.find(step.conclusion).unwrap_or_else(|| self.push(step.conclusion, FitchRule::Natural(step.rule), from))
    }

    fn write_box(&mut self, hypothesis: Prop, step: &Deduction) -> Cited {
        let outside = self.reach.len();
        self.depth += 1;
        let first = self.push(hypothesis, FitchRule::Natural(NaturalRule::Hypothesis), Vec::new());
        let last = self.conclude(step);
        self.depth -= 1;
        self.reach.truncate(outside);
        Cited::Box(first, last)
    }

    /// The parts that can be proved here, and that one premise of `step` would hide in a box from a later one.
    fn shared<'a>(&self, step: &'a Deduction) -> Vec<&'a Deduction> {
        if step.premises.len() < 2 || !step.has_boxes || step.steps > MOST_COMPARED {
            return Vec::new();
        }
        let (mut hidden, mut shared) = (BTreeSet::new(), Vec::new());
        for (hypothesis, premise) in step.premises.iter() {
            let mut parts = IndexMap::new();
            self.provable(premise, hypothesis.is_some(), &mut parts);
            shared.extend(parts.values().map(|(part, _)| *part).filter(|part| hidden.contains(&part.conclusion)));
            hidden.extend(parts.iter().filter(|(_, (_, is_boxed))| *is_boxed).map(|(formula, _)| *formula));
        }
        shared
    }

    /// Collects the parts of `step` that rest only on lines in reach, and says of each whether it lies in a box.
    fn provable<'a>(&self, step: &'a Deduction, is_boxed: bool, parts: &mut IndexMap<Prop, (&'a Deduction, bool)>) {
        if self.find(step.conclusion).is_some() {
            return;
        }
        for (hypothesis, premise) in step.premises.iter() {
            self.provable(premise, is_boxed || hypothesis.is_some(), parts);
        }
        if step.open.iter().all(|hypothesis| self.find(*hypothesis).is_some()) {
            parts.entry(step.conclusion).or_insert((step, is_boxed));
        }
    }
}

/// Keeps the premises, and the lines that the last one rests on.
fn without_unused(mut lines: Vec<FitchLine>) -> Vec<FitchLine> {
    let mut used = BTreeSet::from([lines.len() - 1]);
    for (position, line) in lines.iter().enumerate().rev() {
        if line.rule == FitchRule::Premise || used.contains(&position) {
            used.insert(position);
            used.extend(line.from.iter().flat_map(|cited| match *cited {
                Cited::Line(line) => [line, line],
                Cited::Box(first, last) => [first, last],
            }));
        }
    }
    let moved: BTreeMap<usize, usize> = used.iter().copied().zip(0..).collect();
    for cited in lines.iter_mut().zip(0..).filter(|(_, it)| used.contains(it)).flat_map(|(line, _)| &mut line.from) {
        *cited = match *cited {
            Cited::Line(line) => Cited::Line(moved[&line]),
            Cited::Box(first, last) => Cited::Box(moved[&first], moved[&last]),
        };
    }
    used.into_iter().map(|position| lines[position].clone()).collect()
}
