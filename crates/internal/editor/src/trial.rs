//! Tries edits out before they are offered.

use fo_analyzer::{Code, Diagnostic, File, Severity};
use fo_parser::Edit;
use rustc_hash::FxHashMap;

pub(crate) fn edited(file: &File, edits: &[Edit]) -> File {
    file.with_text(&Edit::apply(file.text(), edits))
}

/// Fails, with the reason, if `edits` would give the file an error that it does not have.
pub(crate) fn check(file: &File, edits: &[Edit]) -> Result<(), String> {
    match first_new(file, &edited(file, edits), |it| it.severity() == Severity::Error) {
        Some(error) => Err(format!("the result would have an error: {}", error.message)),
        None => Ok(()),
    }
}

/// Whether `edits` bring neither an error nor a clash of sorts.
pub(crate) fn is_harmless(file: &File, edits: &[Edit]) -> bool {
    first_new(file, &edited(file, edits), |it| it.severity() == Severity::Error || it.code == Code::SortClash).is_none()
}

/// A diagnostic that `matters`, of a code that `after` has more of than `before`. A cause comes before its effects.
pub(crate) fn first_new<'a>(
    before: &File,
    after: &'a File,
    matters: impl Fn(&Diagnostic) -> bool,
) -> Option<&'a Diagnostic> {
    let mut surplus: FxHashMap<Code, isize> = FxHashMap::default();
    before.diagnostics().iter().for_each(|it| *surplus.entry(it.code).or_default() -= 1);
    after.diagnostics().iter().for_each(|it| *surplus.entry(it.code).or_default() += 1);
    let is_old = |it: &Diagnostic| before.diagnostics().iter().take(100).any(|old| old.message == it.message);
    let candidates = after.diagnostics().iter().filter(|it| surplus[&it.code] > 0 && matters(it));
    candidates.min_by_key(|it| (it.code == Code::BrokenCall, is_old(it)))
}
