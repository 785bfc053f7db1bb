//! With `const empty`, `solve x = emtpy` becomes `solve x = empty`; `slove p;` becomes `solve p;`.

use fo_analyzer::{Code, Severity, closest};
use fo_parser::{Edit, Fix, Kind};

use super::Subject;
use crate::cursor::{diagnostics_of, token_at, visible};
use crate::trial;

/// For a free variable that is close to a name in scope.
pub(super) fn variable(subject: &Subject) -> Option<Fix> {
    let (item, variable) = (subject.item, subject.free_variable()?);
    let range = item.semantics().occurrence_at(subject.range.start())?.range;
    let names = visible(item, range).into_keys().chain(subject.file.globals().map(|(name, _)| name));
    Some(Fix::write(range + item.start(), closest(&variable.name, names.map(|name| name.as_str()))?))
}

/// For text that starts with no item keyword.
pub(super) fn keyword(subject: &Subject) -> Vec<Fix> {
    let (item, start) = (subject.item, subject.item.range().start());
    let Some(first) = token_at(item, start - item.start()).filter(|it| it.kind() != Kind::Semicolon) else {
        return Vec::new();
    };
    let keywords = Kind::ALL.iter().filter(|kind| kind.starts_item()).map(|kind| kind.spellings()[0]);
    match closest(first.text(), keywords) {
        _ if item.syntax().kind() != Kind::JunkItem => Vec::new(),
        Some(keyword) => vec![Fix::write(first.text_range() + item.start(), keyword)],
        None => ["solve", "assert"]
            .map(|word| Fix::new(format!("Start with `{word}`"), Edit::insert(start, format!("{word} "))))
            .into_iter()
            .filter(|fix| leads_to_query(subject, fix))
            .collect(),
    }
}

/// Whether the item is free of errors after `fix` and the fixes that those bring in turn.
fn leads_to_query(subject: &Subject, fix: &Fix) -> bool {
    /// A line with more habits than this is hardly a query.
    const MOST_STEPS: usize = 12;
    let mut file = trial::edited(subject.file, &fix.edits);
    let position = file.queries().take_while(|it| it.range().start() < subject.item.range().start()).count();
    for _ in 0..MOST_STEPS {
        let Some(item) = file.queries().nth(position) else { return false };
        let mut errors = diagnostics_of(&file, item).iter().filter(|it| it.severity() == Severity::Error);
        let Some(error) = errors.find(|it| !matches!(it.code, Code::BrokenCall | Code::QueuesOff)) else { return true };
        let Some(next) = &error.fix else { return false };
        file = trial::edited(&file, &next.edits);
    }
    false
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn corrects_names() {
        check("Write", "const empty; solve x = $0emtpy;", "const empty; solve x = empty;");
        check("Write", "def sorted(x) := true; solve $0sotred(y);", "def sorted(x) := true; solve sorted(y);");
        check("Write", "def d(left) := $0lfet = 1;", "def d(left) := left = 1;");
        check("Write", "solve forall x: $0real. x = x;", "solve forall x: num. x = x;");
        check_absent("Write", "solve x = $0y;");
    }

    #[test]
    fn corrects_or_supplies_the_keyword() {
        check("Write", "$0slove p;", "solve p;");
        check("Write", "$0minimise x where x > 0;", "minimize x where x > 0;");
        check("Write", "$0vars x: num;", "var x: num;");
        check("Start with `solve`", "$0x < 1;", "solve x < 1;");
        check("Start with `solve`", "$0x ** 2 == 4", "solve x ** 2 == 4");
    }

    #[test]
    fn supplies_no_keyword_that_mends_nothing() {
        for junk in ["$0print(x)", "$0x + 1;", "$0from z3 import *", "$0for x in range(3):", "$0);", "$0return x"] {
            check_absent("Start with", junk);
        }
    }
}
