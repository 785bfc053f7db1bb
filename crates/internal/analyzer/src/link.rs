//! Gathers clauses into definitions, finds those that an error stops, and gives each query the
//! definitions and the declared variables that it reaches.

use std::hash::BuildHasher;
use std::path::Path;
use std::sync::Arc;

use fo_core::rewrite::calls_in;
use fo_core::{Binder, Declaration, Name, Query};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::diagnostic::{Code, Finding, Place};
use crate::file::Import;
use crate::header::Declares;
use crate::item::Item;
use crate::library::{Family, Library};
use crate::lints;
use crate::recursion::{self, Instances};
use crate::scope::{Findings, Global, Scope, Site};
use crate::taken::Taken;

pub(crate) fn items(
    path: &Path,
    scope: &Scope,
    imports: &[Import],
    items: &mut [Item],
    previous: Option<&Library>,
    findings: &mut Findings,
) -> Library {
    let mut library = gather(path, scope, imports, items, previous);
    check_calls(&mut library, items, findings);
    let mut stopped: Vec<bool> = items.iter().map(|item| !item.semantics.is_lowered()).collect();
    findings.iter().for_each(|(item, finding)| stopped[*item] |= finding.is_error());
    findings.extend(stop_where(items, &mut stopped, |item| broken_call(&library, item)));
    let usable = scope.variables.iter().filter(|(_, declared)| !declared.unusable && !stopped[declared.site.item]);
    library.declarations = usable.map(|(name, it)| (name.clone(), items[it.site.item].semantics.clone())).collect();
    findings.extend(stop_where(items, &mut stopped, |item| broken_variable(&library, item)));
    findings.extend(lints::in_file(&library, items));

    let unchanged = previous == Some(&library);
    for (item, stopped) in items.iter_mut().zip(stopped) {
        if stopped {
            item.linked = None;
        } else if item.linked.is_none() || !unchanged {
            relink(&library, item);
        }
    }
    library
}

/// Stops each item that is not yet stopped and has the error that `find_error` looks for.
fn stop_where(items: &[Item], stopped: &mut [bool], find_error: impl Fn(&Item) -> Option<Finding>) -> Findings {
    let running = items.iter().enumerate().filter(|(index, _)| !stopped[*index]);
    let errors: Findings = running.filter_map(|(index, item)| Some((index, find_error(item)?))).collect();
    errors.iter().for_each(|(index, _)| stopped[*index] = true);
    errors
}

fn gather(path: &Path, scope: &Scope, imports: &[Import], items: &[Item], previous: Option<&Library>) -> Library {
    let mut families = FxHashMap::default();
    for (name, entry) in scope.entries.iter().filter(|(_, entry)| entry.global != Global::Constant) {
        let family = if *entry.sites[0].path == *path {
            let clauses =
                entry.sites.iter().map(|site| &items[site.item]).filter_map(|item| match item.header.declares {
                    Declares::Clause(key, _) => Some((key, item.semantics.clone())),
                    _ => None,
                });
            Some(Family::new(clauses.collect(), previous.and_then(|previous| previous.families.get(name))))
        } else {
            imports.iter().find_map(|import| import.file.as_ref().ok()?.library.families.get(name)).cloned()
        };
        families
            .extend(family.map(|family| (name.clone(), Family { broken: family.broken || entry.unusable, ..family })));
    }
    Library { families, taken: taken(path, scope, items), ..Library::default() }
}

/// A name that ends its item is still being typed: the `t` of `def tree` must not have every query solved again.
fn taken(path: &Path, scope: &Scope, items: &[Item]) -> Taken {
    let globals = scope.entries.iter().map(|(name, entry)| (name, &entry.sites[0]));
    let variables = scope.variables.iter().map(|(name, declared)| (name, &declared.site));
    let is_finished = |site: &Site| *site.path != *path || site.range.end() < items[site.item].range().end();
    Taken::new(globals.chain(variables).filter(|(_, site)| is_finished(site)).map(|(name, _)| name))
}

/// Reports the calls that have no meaning, and marks the definitions that make them as broken.
fn check_calls(library: &mut Library, items: &[Item], findings: &mut Findings) {
    for check in [recursion::rising_cycles, faulty_instances, recursion::negative_cycles] {
        let errors = check(library, items);
        let culprits = errors.iter().map(|(item, _)| &items[*item]).filter(|item| item.kind().is_none());
        library.stop(culprits.filter_map(Item::name));
        findings.extend(errors);
    }
}

fn faulty_instances(library: &Library, items: &[Item]) -> Findings {
    let (mut instances, mut errors) = (Instances::new(library), Findings::new());
    for (index, item) in items.iter().enumerate().filter(|(_, item)| item.semantics.is_lowered()) {
        let mut calls = item.semantics.calls.iter();
        let fault = calls.find_map(|call| Some(instances.check(&call.name, call.index.as_ref()).err()?.at(call)));
        errors.extend(fault.map(|error| (index, error)));
    }
    errors
}

fn broken_call(library: &Library, item: &Item) -> Option<Finding> {
    let own = item.name().filter(|_| item.kind().is_none());
    let call =
        item.semantics.calls.iter().find(|it| Some(&it.name) != own && library.definition(&it.name).is_none())?;
    let message = format!("`{}` cannot be used until its error is mended", call.name);
    Some(Finding::new(Code::BrokenCall, call.range, message).label(Place::Global(call.name.clone()), "defined here"))
}

fn broken_variable(library: &Library, item: &Item) -> Option<Finding> {
    let variable = item.semantics.declared_variables().find(|it| !library.declarations.contains_key(&it.name))?;
    let message = format!("`{}` cannot be used until the error in its declaration is mended", variable.name);
    let declaration = Place::Global(variable.name.clone());
    Some(Finding::new(Code::BrokenCall, variable.range, message).label(declaration, "declared here"))
}

fn relink(library: &Library, item: &mut Item) {
    let Some(bare) = &item.semantics.query else { return };
    let declared = declared(library, item);
    let mut called: Vec<&Name> = item.semantics.calls.iter().map(|call| &call.name).collect();
    called.extend(declared.iter().flat_map(|it| &it.guards).flat_map(calls_in).map(|call| &call.name));
    let reached = library.reached(called);
    let fingerprints: Vec<u64> = reached.keys().map(|name| library.families[name].fingerprint).collect();
    let taken = library.taken_for(item.semantics.variables().iter().map(|variable| &variable.name), &reached);

    // Copying the formula costs its size, so that waits until something is known to differ.
    let is_linked =
        |query: &Query| (&query.definitions, &query.declared, &query.taken) == (&reached, &declared, &taken);
    if item.draft().is_none_or(|query| !is_linked(query)) {
        let fingerprint = FxBuildHasher.hash_one((bare, &declared, fingerprints, &taken));
        let query = match is_linked(bare) {
            true => bare.clone(),
            false => Arc::new(Query { definitions: reached, declared, taken, ..Query::clone(bare) }),
        };
        item.linked = Some((query, fingerprint));
    }
}

/// The declared variables that are free in a query, with their guards.
fn declared(library: &Library, item: &Item) -> Vec<Declaration> {
    let variables =
        item.semantics.declared_variables().filter_map(|it| Some(Binder::new(it.name.clone(), it.declared?)));
    variables.map(|variable| Declaration { guards: library.guards(&variable.name).to_vec(), variable }).collect()
}
