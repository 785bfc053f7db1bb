//! `def below(x) := x < y` becomes `def below(x, y) := x < y`.

use fo_analyzer::Meaning;
use fo_parser::{Edit, Fix, Kind, SyntaxNode, TextSize};

use super::Subject;
use crate::cursor::token_at;
use crate::navigation::name_of;

/// Adds it to every clause of the family, and to the family's calls to itself.
pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (new, own) = (&subject.free_variable()?.name, subject.item.name()?);
    let mut edits = Vec::new();
    for item in
        subject.file.items().iter().filter(|item| item.syntax().kind() == Kind::DefItem && item.name() == Some(own))
    {
        let taken =
            item.semantics().variables().iter().any(|it| it.name == *new && it.origin != fo_analyzer::Origin::Free);
        if taken && item.start() != subject.item.start() {
            return None;
        }
        for it in item
            .semantics()
            .occurrences()
            .iter()
            .filter(|it| it.meaning == Meaning::Definition && name_of(item, it) == *own)
        {
            let owner = token_at(item, it.range.start())?.parent()?;
            edits.push(append(&owner, it.range.end(), new).shifted(item.start()));
        }
    }
    Some(Fix { title: format!("Add the missing parameter `{new}`"), edits })
}

/// Adds `new` to the parameters or arguments of `owner`, whose name ends at `end`.
fn append(owner: &SyntaxNode, end: TextSize, new: &str) -> Edit {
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
    use crate::testing::check;

    #[test]
    fn adds_it_last() {
        check("parameter", "def below(x: num) := x < $0y;", "def below(x: num, y) := x < y;");
        check("parameter", "def d() := $0p;", "def d(p) := p;");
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
