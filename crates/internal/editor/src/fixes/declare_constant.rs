//! `def warm(c) := c = red | c = orange;` gets `const red, orange;` in front.

use fo_analyzer::{File, Item, Meaning, Origin, Variable};
use fo_core::Sort;
use fo_parser::ast::Expr;
use fo_parser::{Edit, Fix, Kind, line_ending};

use super::Subject;
use crate::cursor::{exprs_around, name_at};
use crate::markup::cut;

/// Declares it together with the item's other unbound names that are as likely to be constants.
pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (item, own) = (subject.item, subject.free_variable()?);
    let candidates = may_be_trees(item);
    candidates.iter().find(|it| **it == own)?;
    let is_alike = |it: &&Variable| *it == own || is_named_like_one(&own.name) && is_named_like_one(&it.name);
    let names: Vec<&str> = candidates.into_iter().filter(is_alike).map(|it| it.name.as_str()).collect();
    let title =
        format!("Declare the constant{} `{}`", if names.len() == 1 { "" } else { "s" }, cut(&names.join(", "), 40));
    Some(Fix::new(title, declaration(subject.file, item, &names.join(", "))))
}

/// By custom, variables are capitals and the later letters of the alphabet.
pub(super) fn is_named_like_one(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| !c.is_alphabetic());
    stem.starts_with(char::is_lowercase) && (stem.chars().count() > 1 || ("a"..="e").contains(&stem))
}

/// The unbound variables that stand neither as a formula nor where a number belongs.
fn may_be_trees(item: &Item) -> Vec<&Variable> {
    let needs_number = |around: Expr| match around.kind() {
        Kind::CompareExpr => around.tokens().any(|relation| !matches!(relation.kind(), Kind::Eq | Kind::Ne)),
        kind => {
            matches!(kind, Kind::SumExpr | Kind::ProductExpr | Kind::PowerExpr | Kind::NegateExpr | Kind::RangeExpr)
        }
    };
    let mut variables: Vec<Option<&Variable>> = item.semantics().variables().iter().map(Some).collect();
    for occurrence in item.semantics().occurrences() {
        if let Meaning::Variable(index) = occurrence.meaning
            && let Some(token) = name_at(item, occurrence.range)
            && exprs_around(&token).skip(1).find(|it| it.kind() != Kind::ParenExpr).is_some_and(needs_number)
        {
            variables[index] = None;
        }
    }
    variables.into_iter().flatten().filter(|it| it.origin == Origin::Free && it.sort() != Sort::Prop).collect()
}

/// The edit that declares `names`, in a `const` item that the file has or else in a new one above `item`.
pub(super) fn declaration(file: &File, item: &Item, names: &str) -> Edit {
    let declarations =
        file.items().iter().filter(|it| it.syntax().kind() == Kind::ConstItem && it.syntax().errors().is_empty());
    // A doc comment is about the constants that are there, so a documented item takes no more.
    let list = declarations
        .filter(|it| it.syntax().ast().doc().is_none())
        .find_map(|it| Some((it, it.syntax().ast().names().last()?)));
    match list {
        Some((item, last)) => Edit::insert(last.text_range().end() + item.start(), format!(", {names}")),
        None => Edit::insert(file.above(item), format!("const {names};{}", line_ending(file.text()))),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn declares_or_joins_a_declaration() {
        check("constant", "def empty(x) := x = $0nil;", "const nil;\ndef empty(x) := x = nil;");
        check("constant", "const a; def d(x) := x = f($0b, red, y);", "const a, b, red; def d(x) := x = f(b, red, y);");
        check("Add `const nil;`", "def empty(x) := x = $0nil;", "const nil;\ndef empty(x) := x = nil;");
    }

    #[test]
    fn is_offered_only_where_it_mends_something() {
        for text in ["solve x = f($0b);", "def d := $0p;", "def d(x) := x <$0top;", "def d(x: num) := x = $0top;"] {
            check_absent("constant", text);
        }
    }
}
