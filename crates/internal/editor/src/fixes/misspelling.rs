//! With `const empty`, `solve x = emtpy` becomes `solve x = empty`; `slove p;` becomes `solve p;`.

use fo_analyzer::closest;
use fo_parser::{Edit, Fix, Kind};

use super::Subject;
use crate::cursor::{token_at, visible};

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
            .into(),
    }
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
        check("Start with `solve`", "$0x < 1;", "solve x < 1;");
    }
}
