//! `solve X = 1 ; X = 2.` becomes `solve X = 1 | X = 2.`, since Prolog's `;` would end the item.

use fo_parser::{Fix, Kind, TextRange, TextSize};

use super::Subject;
use crate::cursor::source;

pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (file, item) = (subject.file, subject.item);
    let previous = file.items()[..file.parse().item_index(item.start())?].last()?;
    let formula = source(previous).strip_suffix(';').filter(|_| previous.syntax().ast().body().is_some())?;
    let follows_on_line = file.lines().line(item.start()) == file.lines().line(item.range().start());
    // A `;` that ends an item has no space in front.
    let is_operator = formula.ends_with(char::is_whitespace) || follows_on_line && source(item).ends_with('.');
    let starts_formula = fo_parser::tokens(source(item)).next().is_some_and(|(kind, _)| kind != Kind::Semicolon);
    let semicolon = TextRange::new(item.start() - TextSize::of(';'), item.start());
    (item.syntax().kind() == Kind::JunkItem && is_operator && starts_formula).then(|| Fix::write(semicolon, "|"))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn joins_what_follows_a_semicolon_of_prolog() {
        check("`|`", "solve X = 1 ; $0X = 2;", "solve X = 1 | X = 2;");
        check("`|`", "def p(X) := X = 1; $0X = 2.", "def p(X) := X = 1| X = 2.");
        check_absent("`|`", "solve X = 1;\n$0X = 2;");
        check_absent("`|`", "const a ; $0X = 2;");
    }
}
