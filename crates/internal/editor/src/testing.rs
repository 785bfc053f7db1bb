//! Helpers for the tests of code actions. In a text, `$0` is the cursor, and two of them a selection.

use std::sync::Arc;

use fo_analyzer::{File, analyse_text};
use fo_engine::Limits;
use fo_parser::{Edit, TextRange, TextSize};

use crate::{actions, quick_fixes, resolve_action};

fn marked(text: &str) -> (Arc<File>, TextRange) {
    let start = text.find("$0").expect("the text has a cursor");
    let end = text.replacen("$0", "", 1).find("$0").unwrap_or(start);
    (analyse_text(&text.replace("$0", "")), TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32)))
}

/// The text after the action whose title holds `words`, or why it is disabled; `None` if it is not offered.
pub fn outcome(words: &str, before: &str) -> Option<Result<String, String>> {
    let (file, range) = marked(before);
    let fix = quick_fixes(&file, range).into_iter().find(|(_, fix)| fix.title.contains(words));
    let edits = fix.map(|(_, fix)| Ok(fix.edits)).or_else(|| {
        let action = actions(&file, range).into_iter().find(|action| action.title.contains(words))?;
        Some(action.disabled.map_or_else(|| resolve_action(&file, range, action.id, &Limits::default()), Err))
    })?;
    Some(edits.map(|edits| Edit::apply(file.text(), &edits)))
}

pub fn first_fix(text: &str) -> String {
    let (file, range) = marked(text);
    quick_fixes(&file, range).remove(0).1.title
}

#[track_caller]
pub fn check(words: &str, before: &str, after: &str) {
    assert_eq!(outcome(words, before), Some(Ok(after.to_owned())));
}

#[track_caller]
pub fn check_absent(words: &str, before: &str) {
    assert_eq!(outcome(words, before), None);
}

#[track_caller]
pub fn check_refused(words: &str, before: &str, reason: &str) {
    let outcome = outcome(words, before);
    assert!(matches!(&outcome, Some(Err(why)) if why.contains(reason)), "{outcome:?}");
}
