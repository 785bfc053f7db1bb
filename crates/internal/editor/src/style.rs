//! The spellings that an item uses, so that new text can follow them.

use fo_core::Notation;
use fo_parser::{Kind, tokens};
use rustc_hash::FxHashMap;

/// Spellings that go together: an author who writes one would write the others.
const FAMILIES: [&[&str]; 7] = [
    &["∀", "∃", "∃!", "∃?", "↔", "→", "∨", "∧", "¬", "≠", "≤", "≥"],
    &["and", "or", "not"],
    &["&&", "||", "!"],
    &["/\\", "\\/"],
    &["=>", "<=>"],
    &["⇒", "⇔"],
    &["vrai", "faux"],
];

/// The spelling of each operator. One that is missing stays as it is.
#[derive(Default)]
pub(crate) struct Style(FxHashMap<Kind, &'static str>);

fn family(spellings: &'static [&'static str]) -> impl Iterator<Item = (Kind, &'static str)> {
    spellings.iter().filter_map(|text| Some((Kind::spelt(text)?, *text)))
}

/// Unicode if `source` has a connective, quantifier or relation in it.
pub(crate) fn notation(source: &str) -> Notation {
    let logical = |kind: Kind| kind.is_connective() || kind.is_quantifier() || kind.is_relation();
    let unicode = !source.is_ascii() && tokens(source).any(|(kind, text)| logical(kind) && !text.is_ascii());
    if unicode { Notation::Unicode } else { Notation::Ascii }
}

impl Style {
    pub fn of(source: &str) -> Style {
        let mut used = FxHashMap::default();
        for (kind, text) in tokens(source) {
            if let Some(spelling) = kind.spellings().iter().find(|spelling| **spelling == text) {
                used.entry(kind).or_insert(*spelling);
            }
        }
        let mut style = if notation(source) == Notation::Unicode { Style::unicode() } else { Style::default() };
        for spellings in &FAMILIES[1..] {
            if used.values().any(|spelling| spellings.contains(spelling)) {
                style.0.extend(family(spellings));
            }
        }
        style.0.extend(used);
        style
    }

    pub fn unicode() -> Style {
        Style(family(FAMILIES[0]).collect())
    }

    pub fn ascii() -> Style {
        Style(Kind::ALL.iter().filter_map(|kind| Some((*kind, *kind.spellings().first()?))).collect())
    }

    /// `source` in this style. A word gets the spaces that it needs, and a prefix symbol loses its own.
    pub fn respell(&self, source: &str) -> String {
        let is_word = |text: &str| text.starts_with(char::is_alphabetic);
        let (mut result, mut last) = (String::with_capacity(source.len()), "");
        // Whether the previous token was respelt, and whether it then wants a space after it.
        let mut changed: Option<(Kind, bool)> = None;
        for (kind, old) in tokens(source) {
            let text = self.0.get(&kind).copied().unwrap_or(old);
            let previous = std::mem::replace(&mut changed, (text != old).then_some((kind, is_word(text))));
            if matches!(previous, Some((prefix, false)) if old == " " && (prefix.is_quantifier() || prefix == Kind::Not))
            {
                changed = Some((Kind::Whitespace, false));
                continue;
            }
            if (previous.is_some() || changed.is_some()) && kind != Kind::Whitespace && !last.trim().is_empty() {
                let after_word = matches!(previous, Some((word, true)) if word != Kind::True && word != Kind::False);
                let infix_word = is_word(text) && matches!(kind, Kind::And | Kind::Or);
                let merges = tokens(&[last, text].concat()).next().is_some_and(|(_, first)| first != last);
                if after_word || infix_word || merges {
                    result.push(' ');
                }
            }
            result.push_str(text);
            last = text;
        }
        result
    }
}
