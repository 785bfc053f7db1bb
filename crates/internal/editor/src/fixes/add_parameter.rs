//! `def below(x) := x < y` becomes `def below(x, y) := x < y`.

use fo_analyzer::{Global, Item, Origin, Variable};
use fo_core::Name;
use fo_parser::ast::Expr;
use fo_parser::{Edit, Fix, Kind, SyntaxNode, TextSize};

use super::Subject;
use crate::cursor::visible;
use crate::navigation::mentions;

/// Adds it to every clause and passes it in every call. A definition that calls it gains the parameter too,
/// unless it has a variable of that name to pass.
pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (file, new) = (subject.file, &subject.free_variable()?.name);
    let (mut edits, mut widened, mut next) = (Vec::new(), vec![subject.item.name()?], 0);
    while let Some(&name) = widened.get(next) {
        for (item, token) in mentions(file, name) {
            let (owner, range) = (token.parent()?, token.text_range());
            let has_own = |it: &Variable| it.name == *new && it.origin != Origin::Free;
            if owner.kind() == Kind::DefItem {
                if item.start() != subject.item.start() && item.semantics().variables().iter().any(has_own) {
                    return None;
                }
            } else if has_extra_argument(subject, name, &owner) {
                continue;
            } else if let Some(caller) = definition_name(item).filter(|caller| !widened.contains(caller))
                && !visible(item, range).get(new).is_some_and(|it| has_own(&item.semantics().variables()[*it]))
            {
                widened.push(caller);
            }
            edits.push(append(&owner, range.end(), new).shifted(item.start()));
        }
        next += 1;
    }
    Some(Fix { title: format!("Add the missing parameter `{new}`"), edits })
}

/// Whether a call passes one argument more than the definition takes.
pub(super) fn is_passed(subject: &Subject) -> bool {
    let Some(name) = subject.item.name() else { return false };
    mentions(subject.file, name)
        .filter_map(|(_, token)| token.parent())
        .any(|call| has_extra_argument(subject, name, &call))
}

fn has_extra_argument(subject: &Subject, name: &str, call: &SyntaxNode) -> bool {
    let Some(Global::Definition(signature)) = subject.file.global(name) else { return false };
    Expr::cast(call.clone()).is_some_and(|call| call.children().len() == signature.parameters.len() + 1)
}

fn definition_name(item: &Item) -> Option<&Name> {
    item.name().filter(|_| item.kind().is_none())
}

/// Adds `new` to the parameters or arguments of `owner`, whose name ends at `end`.
pub(super) fn append(owner: &SyntaxNode, end: TextSize, new: &str) -> Edit {
    let child = |kinds: [Kind; 2]| owner.children().find(|child| kinds.contains(&child.kind()));
    match child([Kind::Binders, Kind::Arguments]) {
        None => Edit::insert(
            child([Kind::ClauseIndex, Kind::Index]).map_or(end, |it| it.text_range().end()),
            format!("({new})"),
        ),
        Some(list) => {
            let mut elements = list.children_with_tokens().filter(|it| !it.kind().is_trivia());
            let last = elements
                .by_ref()
                .filter(|it| !matches!(it.kind(), Kind::OpenParen | Kind::CloseParen | Kind::Comma))
                .last();
            let inside = list.text_range().start() + TextSize::from(u32::from(list.kind() == Kind::Arguments));
            last.map_or(Edit::insert(inside, new), |last| Edit::insert(last.text_range().end(), format!(", {new}")))
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn adds_it_last() {
        check("parameter", "def below(x: num) := x < $0y;", "def below(x: num, y) := x < y;");
        check("parameter", "def d() := $0p;", "def d(p) := p;");
    }

    #[test]
    fn every_caller_passes_it() {
        check(
            "parameter",
            "def a(x) := x < $0y; def b := a(0); def c(y) := a(1); solve b & c(2) & a(1, 2);",
            "def a(x, y) := x < y; def b(y) := a(0, y); def c(y) := a(1, y); solve b(y) & c(2) & a(1, 2);",
        );
        check_absent("parameter", "def a(x) := x < $0y; solve exists z: a. z = z;");
    }

    #[test]
    fn adds_it_to_the_whole_family() {
        check(
            "parameter",
            "def p[0] := $0y = 0; def p[k] := p[k - 1];",
            "def p[0](y) := y = 0; def p[k](y) := p[k - 1](y);",
        );
    }
}
