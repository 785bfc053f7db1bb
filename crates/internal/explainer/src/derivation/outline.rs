//! The steps nested as the recursion nests, and what is folded when a reader first sees them.

use std::collections::VecDeque;
use std::iter::Peekable;
use std::ops::Range;
use std::slice::Iter;

use fo_core::{Formula, Printer};
use serde::Serialize;

use super::account::{Account, Section, Step};

/// In a derivation with more steps than this, runs of routine steps are folded.
const FEW_STEPS: usize = 20;

/// Sub-derivations are unfolded, outer ones first, while what is shown has at most this many characters.
const MOST_SHOWN: usize = 16_000;

/// The steps of sub-derivations that are deeper than this are listed one after another.
const MOST_NESTED: usize = 16;

/// Of a derivation that is too long even with its sub-derivations folded, so many last entries stay in view.
const LAST_SHOWN: usize = 3;

/// About what the number and the rule of a step, or the title of a group, add to its length.
const CAPTION: usize = 40;

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(super) enum Entry {
    /// A position in the list of steps.
    Step(usize),
    Group(Group),
}

/// A sub-derivation, or a run of steps.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Group {
    pub title: String,
    /// The numbers of its first and its last step.
    pub first: usize,
    pub last: usize,
    /// Whether it only saves room, and is no sub-derivation.
    pub run: bool,
    pub folded: bool,
    /// What its steps do together.
    pub rewrite: Option<Rewrite>,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(super) struct Rewrite {
    pub before: String,
    pub after: String,
}

impl Rewrite {
    pub fn new(before: &Formula, after: &Formula, printer: &Printer) -> Rewrite {
        Rewrite { before: printer.formula(before), after: printer.formula(after) }
    }

    pub fn length(&self) -> usize {
        self.before.chars().count() + self.after.chars().count()
    }
}

impl Entry {
    /// The numbers of its first and its last step.
    pub fn numbers(&self) -> (usize, usize) {
        match self {
            Entry::Step(position) => (position + 1, position + 1),
            Entry::Group(group) => (group.first, group.last),
        }
    }

    pub fn for_each_formula(&mut self, change: &mut dyn FnMut(&mut String)) {
        if let Entry::Group(group) = self {
            group.rewrite.iter_mut().flat_map(|it| [&mut it.before, &mut it.after]).for_each(&mut *change);
            group.entries.iter_mut().for_each(|entry| entry.for_each_formula(change));
        }
    }
}

/// `lengths` has the number of characters of each step.
pub(super) fn outline(account: &Account, lengths: &[usize], printer: &Printer) -> Vec<Entry> {
    let mut nesting = Nesting { steps: &account.steps, sections: account.sections.iter().peekable(), printer };
    let mut entries = nesting.entries(0..account.steps.len(), 0);
    fold_the_middle(&mut entries, lengths);
    unfold(&mut entries, lengths);
    entries
}

struct Nesting<'a> {
    steps: &'a [Step],
    /// Those that are still to come.
    sections: Peekable<Iter<'a, Section>>,
    printer: &'a Printer,
}

impl Nesting<'_> {
    fn entries(&mut self, Range { mut start, end }: Range<usize>, depth: usize) -> Vec<Entry> {
        let mut entries = Vec::new();
        while start < end {
            let next_section = self.sections.peek().map_or(end, |section| section.steps.start.min(end));
            let routine = self.steps[start..next_section].iter().take_while(|step| step.routine).count();
            let entry = match self.sections.next_if(|section| section.steps.start == start) {
                Some(_) if depth == MOST_NESTED => continue,
                Some(section) => Entry::Group(self.section(section, depth)),
                None if routine > 1 && self.steps.len() > FEW_STEPS => {
                    Entry::Group(self.routine(start..start + routine))
                }
                None => Entry::Step(start),
            };
            (_, start) = entry.numbers();
            entries.push(entry);
        }
        entries
    }

    fn section(&mut self, section: &Section, depth: usize) -> Group {
        Group {
            title: section.title.clone(),
            first: section.steps.start + 1,
            last: section.steps.end,
            run: false,
            folded: true,
            rewrite: section.rewrite.as_ref().map(|(before, after)| Rewrite::new(before, after, self.printer)),
            entries: self.entries(section.steps.clone(), depth + 1),
        }
    }

    fn routine(&self, range: Range<usize>) -> Group {
        let mut rules: Vec<&str> = Vec::new();
        for step in &self.steps[range.clone()] {
            if !rules.contains(&step.rule.as_str()) {
                rules.push(&step.rule);
            }
        }
        Group {
            title: format!("routine: {}", rules.join("; ")),
            first: range.start + 1,
            last: range.end,
            run: true,
            folded: true,
            rewrite: net_rewrite(&self.steps[range.clone()])
                .map(|(before, after)| Rewrite::new(&before, &after, self.printer)),
            entries: range.map(Entry::Step).collect(),
        }
    }
}

/// `None` unless the formula is a conjunction of literals.
fn literals(formula: &Formula) -> Option<&[Formula]> {
    let is_atom = |part: &Formula| matches!(part, Formula::Compare(..) | Formula::Test(..) | Formula::Prop(_));
    let parts = match formula {
        Formula::Bool(true) => &[],
        Formula::And(parts) => &parts[..],
        other => std::slice::from_ref(other),
    };
    parts
        .iter()
        .all(|part| if let Formula::Not(inner) = part { is_atom(inner) } else { is_atom(part) })
        .then_some(parts)
}

/// What steps on the literals of one block take from it, and what they leave.
fn net_rewrite(steps: &[Step]) -> Option<(Formula, Formula)> {
    let (mut taken, mut left): (Vec<Formula>, Vec<Formula>) = Default::default();
    for step in steps {
        for literal in literals(&step.before)? {
            match left.iter().position(|made| made == literal) {
                Some(at) => drop(left.remove(at)),
                None => taken.push(literal.clone()),
            }
        }
        left.extend_from_slice(literals(&step.after)?);
    }
    Some((Formula::all(taken), Formula::all(left)))
}

/// The characters that `entries` take while their groups are folded.
fn length(entries: &[Entry], lengths: &[usize]) -> usize {
    let own = |entry: &Entry| match entry {
        Entry::Step(position) => lengths[*position],
        Entry::Group(group) => group.rewrite.as_ref().map_or(0, Rewrite::length),
    };
    entries.iter().map(|entry| CAPTION + own(entry)).sum()
}

fn fold_the_middle(entries: &mut Vec<Entry>, lengths: &[usize]) {
    let mut shown = 0;
    let start = entries.iter().position(|entry| {
        shown += length(std::slice::from_ref(entry), lengths);
        shown > MOST_SHOWN
    });
    let middle = start.unwrap_or(entries.len())..entries.len().saturating_sub(LAST_SHOWN);
    // A few more steps are not worth a fold.
    if middle.len() > LAST_SHOWN {
        let inner: Vec<Entry> = entries.drain(middle.clone()).collect();
        let (first, last) = (inner[0].numbers().0, inner[inner.len() - 1].numbers().1);
        let title = "folded for length".to_owned();
        let group = Group { title, first, last, run: true, folded: true, rewrite: None, entries: inner };
        entries.insert(middle.start, Entry::Group(group));
    }
}

fn unfold(entries: &mut [Entry], lengths: &[usize]) {
    let mut shown = length(entries, lengths);
    let mut waiting: VecDeque<&mut Entry> = entries.iter_mut().collect();
    while let Some(entry) = waiting.pop_front() {
        let Entry::Group(group) = entry else { continue };
        let more = length(&group.entries, lengths);
        if !group.run && shown + more <= MOST_SHOWN {
            (group.folded, shown) = (false, shown + more);
            waiting.extend(&mut group.entries);
        }
    }
}
