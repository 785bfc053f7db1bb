//! `def empty(x) := x = nil;` gets `const nil;` in front.

use fo_core::Sort;
use fo_parser::{Edit, Fix, Kind, line_ending};

use super::Subject;

pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (file, name) =
        (subject.file, &subject.free_variable().filter(|it| matches!(it.sort(), Sort::Any | Sort::Arbre))?.name);
    let declarations =
        file.items().iter().filter(|it| it.syntax().kind() == Kind::ConstItem && it.syntax().errors().is_empty());
    // A doc comment is about the constants that are there, so a documented item takes no more.
    let list = declarations
        .filter(|it| it.syntax().ast().doc().is_none())
        .find_map(|it| Some((it, it.syntax().ast().names().last()?)));
    let edit = match list {
        Some((item, last)) => Edit::insert(last.text_range().end() + item.start(), format!(", {name}")),
        None => Edit::insert(file.above(subject.item), format!("const {name};{}", line_ending(file.text()))),
    };
    Some(Fix::new(format!("Declare the constant `{name}`"), edit))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn declares_or_joins_a_declaration() {
        check("constant", "def empty(x) := x = $0nil;", "const nil;\ndef empty(x) := x = nil;");
        check("constant", "const a; solve x = f($0b);", "const a, b; solve x = f(b);");
        check("Add `const nil;`", "def empty(x) := x = $0nil;", "const nil;\ndef empty(x) := x = nil;");
        check_absent("constant", "solve $0p & x < 1;");
    }
}
