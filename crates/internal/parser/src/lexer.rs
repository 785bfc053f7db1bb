//! Text to tokens. No state passes from one token to the next, so lexing can start at any item.

use rowan::TextRange;
use smol_str::SmolStr;
use unicode_normalization::UnicodeNormalization;

use crate::Kind;

#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub range: TextRange,
}

impl Token<'_> {
    /// Its kind where a name could not stand.
    pub fn as_keyword(&self) -> Kind {
        if self.kind == Kind::Name { Kind::spelt(self.text).unwrap_or(Kind::Name) } else { self.kind }
    }
}

/// The tokens of `text`, comments and space included.
pub fn tokens(mut text: &str) -> impl Iterator<Item = (Kind, &str)> {
    std::iter::from_fn(move || {
        let (kind, length) = token(text)?;
        let (head, rest) = text.split_at(length);
        text = rest;
        Some((kind, head))
    })
}

/// Whether `text` is one name and no keyword.
pub fn is_name(text: &str) -> bool {
    token(text) == Some((Kind::Name, text.len()))
}

/// The name that a token stands for. Composed and decomposed accents give the same one, and so do
/// the ligatures that come with text pasted from a PDF.
pub fn name(text: &str) -> SmolStr {
    if text.is_ascii() {
        return SmolStr::new(text);
    }
    let mut letters = String::new();
    for c in text.chars() {
        if ('ﬀ'..='ﬆ').contains(&c) { letters.extend(c.nfkc()) } else { letters.push(c) }
    }
    letters.nfc().collect()
}

/// The operator meant by a spelling from another language, or by a look-alike character.
pub(crate) fn misspelt(text: &str) -> Option<Kind> {
    Some(match text {
        "==" | "===" => Kind::Eq,
        "<>" | "/=" | "\\=" | "!==" | "=/=" | "=\u{338}" => Kind::Ne,
        "=<" | "⩽" | "≦" => Kind::Le,
        "⩾" | "≧" => Kind::Ge,
        "==>" | "-->" | "⟶" | "⟹" => Kind::Implies,
        "<==>" | "<-->" | "⟷" | "⟺" => Kind::Iff,
        "–" | "—" | "‐" | "‑" => Kind::Minus,
        "⋅" | "∗" => Kind::Star,
        "÷" | "∕" | "⁄" => Kind::Slash,
        "∼" => Kind::Not,
        "≔" => Kind::Assign,
        _ => return None,
    })
}

pub(crate) fn is_line_break(c: char) -> bool {
    c == '\n' || c == '\r'
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

fn continues_name(c: char) -> bool {
    // Unicode lets the middle dot continue an identifier, but here it multiplies.
    c != '·' && (unicode_ident::is_xid_continue(c) || matches!(c, '\'' | '₀'..='₉'))
}

fn span(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.find(|c| !accept(c)).unwrap_or(text.len())
}

fn token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    Some(match first {
        _ if is_space(first) => (Kind::Whitespace, span(text, is_space)),
        '/' if text.starts_with("//") => {
            let doc = text.starts_with("///") && !text.starts_with("////");
            (if doc { Kind::DocComment } else { Kind::Comment }, span(text, |c| !is_line_break(c)))
        }
        '/' if text.starts_with("/*") => (Kind::Comment, text[2..].find("*/").map_or(text.len(), |end| end + 4)),
        '"' => {
            let end = 1 + span(&text[1..], |c| c != '"' && !is_line_break(c));
            if text[end..].starts_with('"') { (Kind::String, end + 1) } else { (Kind::Unknown, 1) }
        }
        '0'..='9' => (Kind::Number, number(text)),
        '(' | ')' | '[' | ']' | ',' | ';' | '+' | '*' | '~' => (Kind::spelt(&text[..1])?, 1),
        _ if first == '_' || unicode_ident::is_xid_start(first) => {
            let mut length = span(text, continues_name);
            if &text[..length] == "exists" && text[length..].starts_with(['!', '?']) {
                length += 1;
            }
            (Kind::spelt(&text[..length]).filter(|kind| !kind.is_contextual()).unwrap_or(Kind::Name), length)
        }
        _ => operator(text).unwrap_or((Kind::Unknown, first.len_utf8())),
    })
}

/// The longest operator at the start of `text`.
fn operator(text: &str) -> Option<(Kind, usize)> {
    let symbols = text.char_indices().take(4).take_while(|(_, c)| !c.is_ascii_alphanumeric() && *c != ' ');
    let prefixes = symbols.map(|(at, c)| &text[..at + c.len_utf8()]);
    prefixes.filter_map(|prefix| Some((Kind::spelt(prefix).or_else(|| misspelt(prefix))?, prefix.len()))).last()
}

/// An exponent is no part of the language, but it is taken in so that the parser can name it.
fn number(text: &str) -> usize {
    let digits = |from: usize| span(&text[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') && digits(end + 1) > 0 {
        end += 1 + digits(end + 1);
    }
    if text[end..].starts_with(['e', 'E']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if digits(exponent) > 0 {
            end = exponent + digits(exponent);
        }
    }
    end
}
