//! `forall x. p -> x != y` becomes `∀x. p → x ≠ y`, and back. Without a selection, the whole item changes.

use fo_core::Notation;
use fo_parser::{Edit, Kind, Parse, SyntaxNode, SyntaxToken, TextRange};

use super::{Context, Offer, splice};
use crate::cursor::source;
use crate::style::Style;

pub(super) fn to_unicode<'a>(context: &'a Context) -> Option<Offer<'a>> {
    respell(context, "Switch to Unicode notation", Notation::Unicode)
}

pub(super) fn to_ascii<'a>(context: &'a Context) -> Option<Offer<'a>> {
    let unicode =
        fo_parser::tokens(source(context.item)).any(|(kind, text)| !kind.spellings().is_empty() && !text.is_ascii());
    respell(context, "Switch to ASCII notation", Notation::Ascii).filter(|_| unicode)
}

fn respell<'a>(context: &'a Context, title: &str, notation: Notation) -> Option<Offer<'a>> {
    let item = Some(context.item).filter(|item| item.syntax().errors().is_empty())?;
    let own = item.range() - item.start();
    let range = context.selection.unwrap_or(own);
    let style = if notation == Notation::Unicode { Style::unicode() } else { Style::ascii() };
    let with_words = |words: &[Kind]| {
        let edits = word_edits(&item.syntax().node(), range, words, notation);
        let text = style.respell(&Edit::apply(&item.syntax().text()[range], &edits));
        Edit::apply(source(item), &[Edit::replace(range - own.start(), text)])
    };
    // At the edge of a selection a word could run into its neighbour, and in the value of a `let`, `in` would end it.
    let choices: [&[Kind]; 2] = [&[Kind::Xor, Kind::Entails, Kind::ElementOf], &[Kind::Xor, Kind::Entails]];
    let new = choices.into_iter().map(with_words).find(|new| shape(new) == shape(source(item)))?;
    (new != source(item)).then(|| Offer::new(title, move || Ok(vec![splice::difference(item, &new)])))
}

/// The edits, from the start of `range`, for the operators that only the tree tells from names or from the `in` of a `let`.
fn word_edits(item: &SyntaxNode, range: TextRange, words: &[Kind], notation: Notation) -> Vec<Edit> {
    let edit = |token: SyntaxToken| {
        let is_member = token.kind() == Kind::In && token.parent().is_some_and(|it| it.kind() != Kind::LetExpr);
        let word = if is_member { Kind::ElementOf } else { token.kind() };
        let (ascii, unicode) = match word {
            _ if !words.contains(&word) || token.text().is_ascii() == (notation == Notation::Ascii) => return None,
            Kind::Xor => ("xor", "⊕"),
            Kind::ElementOf => ("in", "∈"),
            _ => ("|=", "⊢"),
        };
        let gap = |next: Option<SyntaxToken>| if next.is_some_and(|it| it.kind().is_trivia()) { "" } else { " " };
        let text = match notation {
            Notation::Unicode => unicode.to_owned(),
            Notation::Ascii => format!("{}{ascii}{}", gap(token.prev_token()), gap(token.next_token())),
        };
        Some(Edit::replace(token.text_range() - range.start(), text))
    };
    let tokens = item.descendants_with_tokens().filter_map(|element| element.into_token());
    tokens.filter(|token| range.contains_range(token.text_range())).filter_map(edit).collect()
}

/// The kinds of an item's nodes and tokens, whatever their spellings.
fn shape(item: &str) -> Vec<Kind> {
    let parse = Parse::new(item);
    let elements = parse.items().iter().flat_map(|item| item.node().descendants_with_tokens());
    let kinds = elements.map(|element| element.kind()).filter(|kind| !kind.is_trivia());
    kinds.map(|kind| if kind == Kind::In { Kind::ElementOf } else { kind }).collect()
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
    fn switches_the_operators_that_are_words_but_no_name_like_them() {
        check("Unicode", "$0solve p xor xor |= let n := 1 in n in 1..2;", "solve p ⊕ xor ⊢ let n := 1 in n ∈ 1..2;");
        check("ASCII", "$0solve p⊕q ⊨ x∈{1};", "solve p xor q |= x in {1};");
        check("ASCII", "$0solve let p := x ∈ {1} in p ⊕ q;", "solve let p := x ∈ {1} in p xor q;");
    }

    #[test]
    fn switches_only_a_selection() {
        check("Unicode", "solve p & $0(q | r)$0;", "solve p & (q ∨ r);");
    }
}
