//! Rename, which refuses to change what any name refers to.

use std::sync::Arc;

use fo_analyzer::{Builtin, File, Global, Item, Meaning, Origin, SORT_NAMES, Severity, TEST_NAMES};
use fo_core::Name;
use fo_parser::{Edit, Kind, TextRange, TextSize, Unit};

use crate::cursor::visible;
use crate::navigation::{Target, name_of, unified};
use crate::{Location, references, trial};

fn target(file: &File, offset: TextSize) -> Result<Target<'_>, String> {
    let target = Target::at(file, offset).ok_or("There is no name here.")?;
    match target.meaning {
        Meaning::Test(_) | Meaning::Sort(_) => Err(format!("`{}` is built in.", target.name)),
        Meaning::Unknown if Builtin::ALL.iter().any(|(name, _)| target.name == *name) => {
            Err(format!("`{}` is built in.", target.name))
        }
        Meaning::Unknown => Err(format!("`{}` is not defined.", target.name)),
        _ => Ok(target),
    }
}

/// The name that a rename at `offset` would change, or why there is none.
pub fn prepare_rename(file: &File, offset: TextSize) -> Result<TextRange, String> {
    target(file, offset).map(|target| target.range)
}

/// The places at which to write `new`, or why that would change the meaning.
pub fn rename(file: &File, offset: TextSize, new: &str, project: &[Arc<File>]) -> Result<Vec<Location>, String> {
    let target = target(file, offset)?;
    if !fo_parser::is_name(new) {
        return Err(format!("`{new}` is not a name."));
    }
    let (new, places) = (fo_parser::name(new), references(file, offset, project));
    if new != target.name {
        for other in target.files(file, project) {
            if let Some((offset, why)) = conflict(&target, other, &new, &places) {
                let line = other.lines().position(offset, Unit::Char).line + 1;
                let path = other.path().file_name().filter(|_| other.path() != file.path());
                let place = path.map_or(String::new(), |name| format!(" of {}", name.display()));
                return Err(format!("`{new}` {why} on line {line}{place}."));
            }
        }
    }
    Ok(places)
}

/// A place in `file` where the new name would be taken for something else, and how.
fn conflict(target: &Target, file: &File, new: &Name, places: &[Location]) -> Option<(TextSize, &'static str)> {
    match target.meaning {
        Meaning::Variable(index) => captured(target.item, index, file, new, places),
        Meaning::Query => {
            file.queries().find(|it| it.name() == Some(new)).map(|it| (it.range().start(), "names the query"))
        }
        _ => global_conflict(target, file, new).or_else(|| taken_by_the_language(target, file, new, places)),
    }
}

/// Renames a variable on trial, and looks for a name whose meaning moves.
fn captured(
    item: &Item,
    index: usize,
    file: &File,
    new: &Name,
    places: &[Location],
) -> Option<(TextSize, &'static str)> {
    let variables = item.semantics().variables();
    let own = &variables[index];
    if let Some((_, site)) = file.declared_variables().find(|(name, _)| *name == new && own.origin == Origin::Free) {
        return Some((site.range.start(), "is already a variable"));
    } else if let Some(twin) = variables.iter().find(|it| it.name == *new && it.scope == own.scope) {
        return Some((twin.range.start() + item.start(), "is already a variable"));
    }
    moved(file, new, places).map(|place| (place, "would change what a name refers to"))
}

/// A symbol may become `abs` or `_`, a definition may hide `int` or give way to the sort `any`, and a constant may hide a `var`.
fn taken_by_the_language(
    target: &Target,
    file: &File,
    new: &Name,
    places: &[Location],
) -> Option<(TextSize, &'static str)> {
    if let Some((_, site)) = file.declared_variables().find(|(name, _)| *name == new) {
        return file.global(&target.name).map(|_| (site.range.start(), "is already a variable"));
    }
    let mut built_in = Builtin::ALL.iter().map(|(name, _)| name).chain(SORT_NAMES.iter().map(|(name, _)| name));
    let is_special = new == "_" || built_in.any(|name| new == name) || Kind::spelt(new).is_some();
    let place = is_special.then(|| moved(file, new, places))??;
    Some((place, "would change what a name refers to"))
}

/// Renames on trial, and finds a new error, or the first name of `file` whose meaning or declared sort is no longer the same.
fn moved(file: &File, new: &Name, places: &[Location]) -> Option<TextSize> {
    let own = places.iter().filter(|place| place.path == *file.path());
    let edits: Vec<Edit> = own.map(|place| Edit::replace(place.range, new.as_str())).collect();
    let trial = trial::edited(file, &edits);
    if let Some(error) = trial::first_new(file, &trial, |it| it.severity() == Severity::Error) {
        return Some(
            file.items().get(trial.parse().item_index(error.range.start())?).map_or(0.into(), |it| it.range().start()),
        );
    }
    let sort = |item: &Item, meaning| match meaning {
        Meaning::Variable(index) => {
            item.semantics().variables().get(index).map(|it| (it.declared, it.guarded, it.wildcard))
        }
        _ => None,
    };
    file.items().iter().zip(trial.items()).find_map(|(old, new)| {
        let mut pairs = old.semantics().occurrences().iter().zip(new.semantics().occurrences());
        let differs = |a: Meaning, b: Meaning| a != b || sort(old, a) != sort(new, b);
        let (before, _) = pairs.find(|(before, after)| differs(before.meaning, after.meaning))?;
        Some(before.range.start() + old.start())
    })
}

fn global_conflict(target: &Target, file: &File, new: &Name) -> Option<(TextSize, &'static str)> {
    let arity = match (target.meaning, file.global(&target.name)) {
        (Meaning::Symbol(arity), _) => arity,
        (_, Some(Global::Definition(signature))) => signature.parameters.len(),
        _ => 0,
    };
    let defined = target.meaning == Meaning::Definition;
    // Only a declared name takes over bare names, and only one without arguments is written bare.
    let declared = defined || arity == 0 && file.global(&target.name) == Some(&Global::Constant);
    for item in file.items() {
        for it in item.semantics().occurrences() {
            let why = if name_of(item, it) == *new {
                match unified(it.meaning) {
                    Meaning::Variable(index)
                        if declared && item.semantics().variables()[index].origin == Origin::Free =>
                    {
                        "would capture the free variable"
                    }
                    Meaning::Symbol(other) if other == arity || declared && it.meaning == Meaning::Constant => {
                        "is already a symbol"
                    }
                    Meaning::Definition => "is already a definition",
                    Meaning::Unknown if defined => "is already used",
                    _ => continue,
                }
            } else if unified(it.meaning) == target.meaning && name_of(item, it) == target.name {
                if (defined || arity == 1) && TEST_NAMES.iter().any(|(name, _)| new == name) {
                    "would be taken for the built-in predicate"
                } else if arity == 0 && visible(item, it.range).contains_key(new) {
                    "would be captured by a variable"
                } else {
                    continue;
                }
            } else {
                continue;
            };
            return Some((it.range.start() + item.start(), why));
        }
    }
    None
}
