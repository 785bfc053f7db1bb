//! `forall x. p -> x != y` becomes `∀x. p → x ≠ y`, and back. Without a selection, the whole item changes.

use fo_syntax::Edit;

use super::{Context, Offer, splice};
use crate::cursor::source;
use crate::style::Style;

pub(super) fn to_unicode<'a>(context: &'a Context) -> Option<Offer<'a>> {
    respell(context, "Switch to Unicode notation", &Style::unicode())
}

pub(super) fn to_ascii<'a>(context: &'a Context) -> Option<Offer<'a>> {
    let unicode =
        fo_syntax::tokens(source(context.item)).any(|(kind, text)| !kind.spellings().is_empty() && !text.is_ascii());
    respell(context, "Switch to ASCII notation", &Style::ascii()).filter(|_| unicode)
}

fn respell<'a>(context: &'a Context, title: &str, style: &Style) -> Option<Offer<'a>> {
    let item = Some(context.item).filter(|item| item.syntax().errors().is_empty())?;
    let own = item.range() - item.start();
    let range = context.selection.unwrap_or(own);
    let edit = Edit::replace(range - own.start(), style.respell(&item.syntax().text()[range]));
    let new = Edit::apply(source(item), &[edit]);
    // At the edge of a selection, a word could run into its neighbour.
    let kinds = |text| fo_syntax::tokens(text).map(|(kind, _)| kind).filter(|kind| !kind.is_trivia());
    let sound = new != source(item) && kinds(&new).eq(kinds(source(item)));
    sound.then(|| Offer::new(title, move |_| Ok(vec![splice::difference(item, &new)])))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn switches_the_item_but_not_its_comments() {
        check("Unicode", "solve forall x. not p /* a & b */ -> x $0!= y;", "solve ∀x. ¬p /* a & b */ → x ≠ y;");
        check("ASCII", "$0solve ∃!x. ¬p∧x≤−1·y ∨ ⊤;", "solve exists! x. ~p&x<=-1*y | true;");
        check_absent("ASCII", "$0solve é = 1 and p;");
    }

    #[test]
    fn switches_only_a_selection() {
        check("Unicode", "solve p & $0(q | r)$0;", "solve p & (q ∨ r);");
    }
}
