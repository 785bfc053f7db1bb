//! A file's diagnostics: the findings of its items put in place, and the warnings that span items.

use std::collections::hash_map::Entry;

use fo_logic::Name;
use fo_syntax::Fix;
use rustc_hash::FxHashMap;

use crate::diagnostic::{Finding, Place, count};
use crate::scope::Findings;
use crate::{Code, Diagnostic, File, Global, Item, Label, Origin, TEST_NAMES};

/// Each suggestion compares a name with all in scope, so only the first errors of a file get one.
const MOST_SUGGESTIONS: usize = 20;

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, most) = (name.to_lowercase(), name.chars().count() / 3);
    let near =
        candidates.into_iter().filter(|it| *it != name && it.len() < 100 && it.len().abs_diff(name.len()) <= 2 * most);
    let distances = near.map(|it| (strsim::osa_distance(&lower, &it.to_lowercase()), it));
    distances.filter(|(distance, _)| *distance <= most).min().map(|(_, it)| it)
}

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
    findings.into_iter().map(|(item, finding)| place(file, &file.items[item], finding)).collect()
}

fn place(file: &File, item: &Item, finding: Finding) -> Diagnostic {
    let label = |(place, message)| {
        let (path, range) = match place {
            Place::Here(range) => (file.path.clone(), range + item.start),
            Place::Global(name) => file.sites(&name).first().map(|site| (site.path.clone(), site.range))?,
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
    let meant = if finding.code == Code::UnknownPredicate {
        let definitions =
            file.globals().filter(|(_, global)| **global != Global::Constant).map(|(name, _)| name.as_str());
        closest(name, definitions.chain(TEST_NAMES.map(|(name, _)| name)))
    } else {
        let visible = item
            .semantics
            .variables
            .iter()
            .filter(|it| it.origin != Origin::Free && it.scope.contains_range(finding.range));
        closest(name, visible.map(|it| &it.name).chain(file.globals().map(|(name, _)| name)).map(Name::as_str))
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
        let sound = |item: &Item| (own || item.kind().is_none()) && item.syntax.errors().is_empty();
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
