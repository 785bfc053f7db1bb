//! `forall x y. x = x` becomes `forall x. x = x`.

use fo_parser::ast::{Binder, Expr};
use fo_parser::{Edit, Fix, Kind, TextRange, line_ending};

use super::Subject;
use super::binder_list::BinderList;
use crate::actions::splice;
use crate::cursor::{ranged_tokens, token_at};
use crate::focus::Focus;
use crate::sorts;

pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (item, variable) = (subject.item, subject.variable()?);
    let title = format!("Remove the unused `{}`", variable.name);
    let list = BinderList::of(item, variable);
    let binding = match &list {
        Some(list) => list.quantified.clone()?,
        None => Expr::cast(token_at(item, variable.range.start())?.parent()?)?,
    };
    // An unused binder of `exists!` or `exists?` multiplies the tuples, so it counts.
    // A set, a range or a definition may have no value, so its binder counts too.
    let sort = sorts::written(subject.file, item, variable);
    let may_be_empty =
        variable.guarded && (!matches!(sort.as_str(), "int" | "nat") || subject.file.global(&sort).is_some());
    if may_be_empty || matches!(binding.tokens().next()?.kind(), Kind::ExactlyOne | Kind::AtMostOne) {
        return None;
    }
    if let Some(list) = list.filter(|list| list.binders.len() > 1) {
        let range = span(&list.binders, variable.range)?;
        return Some(Fix::new(title, Edit::replace(range + item.start(), comments(subject, range))));
    }
    let (focus, body) = (Focus::new(subject.file, item, &binding)?, binding.children().pop()?);
    let head = TextRange::new(focus.range.start(), body.range().start());
    let text = comments(subject, head).trim_start().to_owned() + &item.syntax().text()[body.range()];
    Some(Fix { title, edits: splice::place(&focus, &text, &item.semantics().formula(&body)?).ok()? })
}

/// What to delete so that the other binders keep their sorts.
fn span(binders: &[Binder], name: TextRange) -> Option<TextRange> {
    let place = binders.iter().position(|binder| binder.name.text_range() == name)?;
    let (own, previous, next) = (&binders[place], binders[..place].last(), binders.get(place + 1));
    let end = |binder: &Binder| binder.sort_range().unwrap_or(binder.name.text_range()).end();
    Some(match (previous, next) {
        (Some(previous), _) if previous.sort == own.sort => {
            TextRange::new(previous.name.text_range().end(), name.end())
        }
        (_, Some(next)) => TextRange::new(name.start(), next.name.text_range().start()),
        (previous, None) => TextRange::new(end(previous?), end(own)),
    })
}

/// The comments within `range`, to stand in its place.
fn comments(subject: &Subject, range: TextRange) -> String {
    let text = subject.item.syntax().text();
    let comments =
        ranged_tokens(&text[range], range.start()).filter(|(kind, _)| kind.is_comment()).map(|(_, it)| &text[it]);
    comments
        .map(|it| format!(" {it}{}", if it.starts_with("//") { line_ending(subject.file.text()) } else { " " }))
        .collect()
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn keeps_the_sorts_of_the_others() {
        check("unused", "solve forall x, $0y: num. x = z;", "solve forall x: num. x = z;");
        check("unused", "solve forall $0y: num, x. x = z;", "solve forall x. x = z;");
        check("unused", "solve forall x: num, $0y: tree. x = z;", "solve forall x: num. x = z;");
    }

    #[test]
    fn the_last_binder_takes_its_quantifier_along() {
        check("unused", "solve p & forall $0x. /* why */ q | r;", "solve p & (/* why */ q | r);");
        check("unused", "solve let $0n := 1 in p;", "solve p;");
    }

    #[test]
    fn counts_in_uniqueness() {
        check_absent("unused", "solve exists! x $0y. x = 1;");
    }
}
