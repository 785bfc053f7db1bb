//! A file's diagnostics: the findings of its items put in place, and the warnings that span items.

use std::collections::hash_map::Entry;

use fo_core::Name;
use fo_parser::{Edit, Fix, TextSize, line_ending};
use rustc_hash::FxHashMap;

use crate::builtin::TEST_NAMES;
use crate::diagnostic::{Code, Diagnostic, Finding, Label, Place, count};
use crate::file::File;
use crate::header::Declares;
use crate::item::Item;
use crate::prolog;
use crate::scope::{Findings, Global};
use crate::semantics::{Meaning, Origin, Variable};
use crate::spelling::closest;

/// Each suggestion compares a name with all in scope, so only the first errors of a file get one.
const MOST_SUGGESTIONS: usize = 20;

/// The most variables in a `var` line that a fix offers.
const MOST_DECLARED: usize = 50;

pub(crate) fn diagnostics(file: &File, mut findings: Findings) -> Vec<Diagnostic> {
    symbol_arities(file, &mut findings);
    query_names(file, &mut findings);
    for (index, item) in file.items.iter().enumerate() {
        findings.extend(item.semantics.findings.iter().map(|finding| (index, finding.clone())));
    }
    findings.sort_by_key(|(item, finding)| (*item, finding.range.start()));
    let unknown =
        findings.iter_mut().filter(|(_, it)| matches!(it.code, Code::UnknownPredicate | Code::UnboundVariable));
    unknown.take(MOST_SUGGESTIONS).for_each(|(item, finding)| suggest(file, &file.items[*item], finding));
    explain_predicates(&mut findings);
    declare_numbers(file, &mut findings);
    let preamble = std::cell::LazyCell::new(|| Preamble::of(file));
    let placed = |(item, mut finding): (usize, Finding)| {
        let added = finding.line.take().and_then(|line| Some(preamble.as_ref()?.adding(&line)));
        let diagnostic = place(file, &file.items[item], finding);
        Diagnostic { fix: added.or(diagnostic.fix), ..diagnostic }
    };
    let mut diagnostics = findings.into_iter().map(placed).collect();
    prolog::explain(file, &mut diagnostics);
    diagnostics
}

/// Offers a `var` line for the free variables that may build trees, where it would change no other query.
fn declare_numbers(file: &File, findings: &mut Findings) {
    fn undeclared(item: &Item) -> impl Iterator<Item = &Variable> {
        item.semantics.variables.iter().filter(|it| it.origin == Origin::Free && it.declared.is_none())
    }
    let users = std::cell::LazyCell::new(|| {
        let mut users: FxHashMap<&Name, usize> = FxHashMap::default();
        file.queries().flat_map(undeclared).for_each(|variable| *users.entry(&variable.name).or_default() += 1);
        users
    });
    for own in findings.chunk_by_mut(|a, b| a.0 == b.0) {
        let item = &file.items[own[0].0];
        let variable = |finding: &Finding| match item.semantics.occurrences_in(finding.range).first()?.meaning {
            Meaning::Variable(index) => Some(&item.semantics.variables[index]).filter(|it| it.origin == Origin::Free),
            _ => None,
        };
        let warned = own.iter_mut().filter(|(_, finding)| finding.code == Code::TreeArithmetic);
        let (names, free): (Vec<&str>, Vec<&mut Finding>) =
            warned.filter_map(|(_, finding)| Some((variable(finding)?.name.as_str(), finding))).unzip();
        if names.len() <= MOST_DECLARED && names.iter().all(|name| users.get(&Name::from(*name)) == Some(&1)) {
            free.into_iter().for_each(|finding| finding.line = Some(format!("var {}: num;", names.join(", "))));
        }
    }
}

/// Where lines go at the top of a file: `use` first, and the others after the `use` and `import` items.
struct Preamble {
    start: TextSize,
    end: TextSize,
    line_ending: &'static str,
}

impl Preamble {
    fn of(file: &File) -> Option<Preamble> {
        let is_preamble =
            |item: &&Item| matches!(item.header.declares, Declares::Queues | Declares::Std | Declares::Import(..));
        let (first, next) = (file.items.first()?, file.items.iter().find(|item| !is_preamble(item))?);
        Some(Preamble { start: file.above(first), end: file.above(next), line_ending: line_ending(file.text()) })
    }

    fn adding(&self, line: &str) -> Fix {
        let at = if line.starts_with("use ") { self.start } else { self.end };
        Fix::new(format!("Add `{line}`"), Edit::insert(at, format!("{line}{}", self.line_ending)))
    }
}

/// The unknown predicates of an item that are no misspellings have one cause, so they get one error.
fn explain_predicates(findings: &mut Findings) {
    let is_uninterpreted = |finding: &Finding| finding.code == Code::UnknownPredicate && finding.fix.is_none();
    findings.dedup_by(|(item, later), (first_item, first)| {
        let same_cause = item == first_item && is_uninterpreted(later) && is_uninterpreted(first);
        if same_cause {
            first.labels.push((Place::Here(later.range), "this one has no definition either".into()));
        }
        same_cause
    });
    for (_, finding) in findings.iter_mut().filter(|(_, finding)| is_uninterpreted(finding)) {
        finding.message += ", and there are no uninterpreted predicates: define it, as in `def p(x) := x in {a, b};`, \
            or write a propositional variable for each case";
    }
}

fn place(file: &File, item: &Item, finding: Finding) -> Diagnostic {
    let label = |(place, message)| {
        let (path, range) = match place {
            Place::Here(range) => (file.path.clone(), range + item.start),
            Place::Global(name) => {
                let variable = file.scope.variables.get(&name).map(|declared| &declared.site);
                file.sites(&name).first().or(variable).map(|site| (site.path.clone(), site.range))?
            }
            Place::In(path, range) => (path, range),
        };
        Some(Label { path, range, message })
    };
    let shift = |fix: Fix| Fix { edits: fix.edits.into_iter().map(|edit| edit.shifted(item.start)).collect(), ..fix };
    Diagnostic {
        code: finding.code,
        message: finding.message,
        range: finding.range + item.start,
        labels: finding.labels.into_iter().filter_map(label).collect(),
        fix: finding.fix.map(shift),
    }
}

fn suggest(file: &File, item: &Item, finding: &mut Finding) {
    let name = &item.syntax.text()[finding.range];
    if finding.code == Code::UnboundVariable && file.scope.variables.contains_key(&fo_parser::name(name)) {
        finding.message += "; a `var` item holds for queries only";
        return;
    } else if finding.fix.is_some() || finding.line.is_some() {
        return;
    }
    let meant = if finding.code == Code::UnknownPredicate {
        let definitions =
            file.globals().filter(|(_, global)| **global != Global::Constant).map(|(name, _)| name.as_str());
        closest(name, definitions.chain(TEST_NAMES.map(|(name, _)| name)).chain(["int", "nat", "distinct"]))
    } else {
        let visible = item
            .semantics
            .variables
            .iter()
            .filter(|it| it.origin != Origin::Free && it.scope.contains_range(finding.range));
        // `tim` beside `tom`, or `node2` beside `node1`, is more likely one more constant.
        let may_be_new = name.chars().count() < 5 || name.ends_with(|c: char| c.is_ascii_digit());
        let globals = file.globals().filter(|(_, global)| !may_be_new || **global != Global::Constant);
        closest(name, visible.map(|it| &it.name).chain(globals.map(|(name, _)| name)).map(Name::as_str))
    };
    if let Some(meant) = meant {
        finding.message += &format!("; did you mean `{meant}`?");
        finding.fix = Some(Fix::write(finding.range, meant));
    }
}

/// Warns where a name is used as a tree symbol with another arity than at first.
fn symbol_arities(file: &File, findings: &mut Findings) {
    let mut first = FxHashMap::default();
    for source in file.sources().into_iter().rev() {
        let own = source.path == file.path;
        let sound = |item: &Item| (own || item.is_shared()) && item.syntax.errors().is_empty();
        for (index, item) in source.items.iter().enumerate().filter(|(_, item)| sound(item)) {
            for (name, arity, range) in &item.semantics.symbols {
                let (other, path, place) = *first.entry(name).or_insert((*arity, &source.path, range + item.start));
                if own && other != *arity {
                    let (here, there) = (count(*arity, "argument"), count(other, "argument"));
                    let message = format!("`{name}` with {here} is another symbol than `{name}` with {other}");
                    let warning = Finding::new(Code::SymbolArity, *range, message);
                    findings
                        .push((index, warning.label(Place::In(path.clone(), place), format!("here it has {there}"))));
                }
            }
        }
    }
}

fn query_names(file: &File, findings: &mut Findings) {
    let mut first = FxHashMap::default();
    for (index, item) in file.items.iter().enumerate().filter(|(_, item)| item.kind().is_some()) {
        let Some((name, range)) = item.header.names.first() else { continue };
        match first.entry(name) {
            Entry::Vacant(entry) => drop(entry.insert(range + item.start)),
            Entry::Occupied(entry) => {
                let warning = Finding::new(Code::DuplicateQuery, *range, format!("another query is named `{name}`"));
                findings.push((index, warning.label(Place::In(file.path.clone(), *entry.get()), "here")));
            }
        }
    }
}
