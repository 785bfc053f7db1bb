//! The tree as lines, each with its depth and a remark. An entry that occurs twice is opened once, and a
//! deep branch starts again from the margin.

use std::collections::VecDeque;

use fo_core::{Argument, Formula, Quantifier, Term};
use rustc_hash::FxHashSet;

use super::store::{Assignment, Store, Value};
use super::tree::{Coverage, Cut, Entry, Failure, Kind, Tree};
use super::universal::MOST_VALUES;

/// A branch that is deeper than this is continued under the tree.
const DEEPEST: usize = 12;

pub(super) struct Line<'a> {
    pub depth: usize,
    /// `None` for a line that only counts what is left out.
    pub entry: Option<&'a Entry>,
    /// The values of its inner variables that the lines around it do not show.
    pub witnesses: Assignment,
    pub remark: Option<String>,
}

struct Outliner<'a> {
    tree: &'a Tree,
    store: &'a Store,
    lines: Vec<Line<'a>>,
    opened: FxHashSet<usize>,
    postponed: VecDeque<usize>,
}

pub(super) fn outline<'a>(tree: &'a Tree, store: &'a Store) -> Vec<Line<'a>> {
    let mut outliner =
        Outliner { tree, store, lines: Vec::new(), opened: FxHashSet::default(), postponed: VecDeque::new() };
    outliner.children(&tree.entries[0], 0);
    while let Some(at) = outliner.postponed.pop_front() {
        if !outliner.opened.contains(&at) {
            let first = outliner.lines.len();
            outliner.entry(at, 0);
            let remark = &mut outliner.lines[first].remark;
            *remark = Some(remark.take().map_or("continued".to_owned(), |remark| format!("continued: {remark}")));
        }
    }
    outliner.lines
}

impl<'a> Outliner<'a> {
    fn children(&mut self, entry: &'a Entry, depth: usize) {
        entry.children.iter().for_each(|child| self.entry(*child, depth));
        if entry.omitted > 0 {
            let remark = Some(format!("{} not shown", counted(entry.omitted, "more call is", "more calls are")));
            self.lines.push(Line { depth, entry: None, witnesses: Assignment::new(), remark });
        }
    }

    fn entry(&mut self, at: usize, depth: usize) {
        let entry = &self.tree.entries[at];
        let reference =
            |words: &str| Line { depth, entry: Some(entry), witnesses: Vec::new(), remark: Some(words.into()) };
        let has_children = !entry.children.is_empty();
        if has_children && self.opened.contains(&at) {
            self.lines.push(reference("as above"));
        } else if has_children && depth >= DEEPEST && matches!(entry.kind, Kind::Call | Kind::False(_)) {
            self.lines.push(reference("continued below"));
            self.postponed.push_back(at);
        } else {
            self.opened.insert(at);
            self.lines.push(Line { depth, entry: Some(entry), witnesses: self.unseen(entry), remark: remark(entry) });
            self.children(entry, depth + 1);
        }
    }

    /// The witnesses that are neither an argument of the entry or of a child, nor a part of one.
    fn unseen(&self, entry: &Entry) -> Assignment {
        if entry.witnesses.is_empty() {
            return Assignment::new();
        }
        let around = entry.children.iter().map(|child| &self.tree.entries[*child]).chain([entry]);
        let seen = self.store.parts(around.flat_map(|entry| self.arguments(&entry.formula)).collect());
        entry.witnesses.iter().filter(|(_, value)| !seen.contains(value)).cloned().collect()
    }

    fn arguments(&self, formula: &Formula) -> Vec<Value> {
        let value = |argument: &Argument| match argument {
            Argument::Term(Term::Var(name)) => self.store.named(name),
            _ => None,
        };
        match formula {
            Formula::Not(inner) => self.arguments(inner),
            Formula::Call(call) => call.arguments.iter().filter_map(value).collect(),
            _ => Vec::new(),
        }
    }
}

pub(super) fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}

fn remark(entry: &Entry) -> Option<String> {
    Some(match (&entry.cut, &entry.kind) {
        (Some(Cut::Size { depth: Some(depth) }), _) => {
            format!("not opened: its recursion goes at most {} deep", counted(*depth as usize, "call", "calls"))
        }
        (Some(Cut::Size { depth: None }), _) => "not opened".to_owned(),
        (Some(Cut::Stopped(reason)), _) => format!("not opened: {reason}"),
        (None, Kind::False(Failure::NoDerivation)) => "it has no derivation".to_owned(),
        (None, Kind::False(Failure::Undefined)) => "an argument is undefined".to_owned(),
        (None, Kind::False(Failure::Sort)) => "an argument lacks its sort".to_owned(),
        (None, Kind::Universal(coverage)) => coverage_in_words(entry, coverage),
        (None, _) => format!("case {}", entry.case?),
    })
}

fn coverage_in_words(entry: &Entry, coverage: &Coverage) -> String {
    let is_forall = matches!(entry.formula, Formula::Quantified(Quantifier::Forall, ..));
    let (one, several) =
        if is_forall { ("value meets the premise", "values meet the premise") } else { ("candidate", "candidates") };
    match (coverage, entry.children.len()) {
        (Coverage::All, 0) if is_forall => format!("no {one}"),
        (Coverage::All, 0) => "there is no candidate".to_owned(),
        (Coverage::All, count) if is_forall => counted(count, one, several),
        (Coverage::All, count) => format!("{}, in vain", counted(count, one, several)),
        (Coverage::Sample, count) => format!("over {MOST_VALUES} {several}; {count} are shown"),
        (Coverage::Impossible, _) => "it speaks of all values, so its calls cannot be listed".to_owned(),
        (Coverage::Stopped(reason), _) => format!("its values were not listed: {reason}"),
    }
}
