//! Any character as ASCII that pdfLaTeX sets with the fonts of its smallest installation.

use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Text,
    Math,
    /// Punctuation, which is written alike in both.
    Either,
}

#[derive(Clone, Debug)]
pub(super) struct Glyph {
    pub latex: String,
    pub mode: Mode,
    /// In points, at most, in a font of 10 points that is upright or italic.
    pub width: f64,
}

impl Glyph {
    fn new(latex: impl Into<String>, mode: Mode, width: f64) -> Glyph {
        Glyph { latex: latex.into(), mode, width }
    }
}

/// Characters, their commands in the same order, their mode, and the width of the widest.
const COMMANDS: [(&str, &str, Mode, f64); 10] = [
    ("αβγδεϵζηθϑικλμµνξπρϱσςτυφϕχψω", GREEK, Mode::Math, 7.0),
    ("ΓΔΘΛΞΠΣΥΦΨΩϖ", r"\Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon \Phi \Psi \Omega \varpi", Mode::Math, 8.6),
    ("¬∧∨∀∃∈∉ℓℵ∅∗", r"\lnot \land \lor \forall \exists \in \notin \ell \aleph \emptyset \ast", Mode::Math, 6.7),
    ("⊢|\\⋅·•⟨⟩", r"\vdash \mid \backslash \cdot \cdot \bullet \langle \rangle", Mode::Math, 6.2),
    ("≠≤≥≈≡~×⊕⊤⊥□", r"\neq \leq \geq \approx \equiv \sim \times \oplus \top \bot \square", Mode::Math, 7.8),
    ("<>−⊨✓ℕℤℚℝ", r"< > - \vDash \checkmark \mathbb{N} \mathbb{Z} \mathbb{Q} \mathbb{R}", Mode::Math, 8.4),
    ("→←↔⇒⇔↦∞", r"\to \gets \leftrightarrow \Rightarrow \Leftrightarrow \mapsto \infty", Mode::Math, 10.1),
    ("ßøłı_{}^‘’“”–", r"\ss{} \o{} \l{} \i{} \_ \{ \} \^{} {`} {'} {``} {''} {--}", Mode::Text, 5.6),
    ("æœØŁ&%#—", r"\ae{} \oe{} \O{} \L{} \& \% \# {---}", Mode::Text, 10.3),
    ("ÆŒ…", r"\AE{} \OE{} \dots{}", Mode::Text, 14.5),
];

const GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \epsilon \zeta \eta \theta \vartheta \iota \kappa \lambda
    \mu \mu \nu \xi \pi \rho \varrho \sigma \varsigma \tau \upsilon \varphi \phi \chi \psi \omega";

/// The Greek letters that TeX takes from the Latin alphabet.
const GREEK_AS_LATIN: (&str, &str) = ("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo");

/// The letters of the AMS's Cyrillic fonts, in runs by the slot of the first.
const CYRILLIC: [(usize, &str); 5] = [
    (0, "ЊЉЏЭІЄЂЋњљџэієђћЮЖЙЁѴѲЅЯюжйёѵѳѕя"),
    (65, "АБЦДЕФГХИЈКЛМНОПЧРСТУВЩШЫЗ"),
    (94, "ЬЪ"),
    (97, "абцдефгхијклмнопчрстувщшыз"),
    (126, "ьъ"),
];

/// Combining marks, each with its command for text and, if it goes above the letter, for mathematics.
const ACCENTS: [(char, &str, Option<&str>); 15] = [
    ('\u{300}', r"\`", Some(r"\grave")),
    ('\u{301}', r"\'", Some(r"\acute")),
    ('\u{302}', r"\^", Some(r"\hat")),
    ('\u{303}', r"\~", Some(r"\tilde")),
    ('\u{304}', r"\=", Some(r"\bar")),
    ('\u{306}', r"\u", Some(r"\breve")),
    ('\u{307}', r"\.", Some(r"\dot")),
    ('\u{308}', "\\\"", Some(r"\ddot")),
    ('\u{30a}', r"\r", Some(r"\mathring")),
    ('\u{30b}', r"\H", None),
    ('\u{30c}', r"\v", Some(r"\check")),
    ('\u{323}', r"\d", None),
    ('\u{327}', r"\c", None),
    ('\u{328}', r"\foogonek", None),
    ('\u{331}', r"\b", None),
];

/// More accents on one letter would reach into the line above.
const MOST_ACCENTS: usize = 2;

/// The glyphs of a text without white space.
pub(super) fn glyphs(text: &str) -> Vec<Glyph> {
    let characters: Vec<char> = text.nfc().collect();
    let is_accent = |character: &char| ACCENTS.iter().any(|(mark, ..)| mark == character);
    let letter = |letter: &[char]| {
        let known = if let [alone] = letter { plain(*alone) } else { None };
        known.or_else(|| accented(letter)).map_or_else(|| letter.iter().map(by_number).collect(), |glyph| vec![glyph])
    };
    characters.chunk_by(|_, next| is_accent(next)).flat_map(letter).collect()
}

fn plain(character: char) -> Option<Glyph> {
    ascii(character).or_else(|| command(character)).or_else(|| cyrillic(character)).or_else(|| script(character))
}

fn ascii(character: char) -> Option<Glyph> {
    let (mode, width) = match character {
        'f' | 'i' | 'j' | 'l' | 't' => (Mode::Text, 3.9),
        'm' | 'w' => (Mode::Text, 8.4),
        'a'..='z' => (Mode::Text, 5.65),
        '0'..='9' => (Mode::Text, 5.15),
        'M' | 'W' => (Mode::Text, 10.3),
        'A'..='Z' => (Mode::Text, 7.9),
        '(' | ')' | '[' | ']' | '.' | ':' | '!' | '\'' => (Mode::Either, 3.9),
        ',' | ';' | '/' | '?' | '*' => (Mode::Either, 5.6),
        '+' | '-' | '=' | '@' => (Mode::Either, 7.8),
        '$' | '"' => {
            return Some(Glyph::new(format!(r"{{\normalfont\ttfamily\char{}}}", character as u8), Mode::Text, 5.3));
        }
        '`' => return Some(Glyph::new(r"\`{}", Mode::Text, 5.2)),
        _ => return None,
    };
    Some(Glyph::new(character, mode, width))
}

fn position(characters: &str, wanted: char) -> Option<usize> {
    characters.chars().position(|character| character == wanted)
}

fn command(character: char) -> Option<Glyph> {
    if let Some(at) = position(GREEK_AS_LATIN.0, character) {
        return Some(Glyph::new(format!(r"\mathrm{{{}}}", &GREEK_AS_LATIN.1[at..=at]), Mode::Math, 9.2));
    }
    COMMANDS.iter().find_map(|(characters, commands, mode, width)| {
        let command = commands.split_whitespace().nth(position(characters, character)?)?;
        let end = if command.ends_with(char::is_alphabetic) { " " } else { "" };
        Some(Glyph::new(format!("{command}{end}"), *mode, *width))
    })
}

fn cyrillic(letter: char) -> Option<Glyph> {
    let slot = CYRILLIC.iter().find_map(|(first, letters)| Some(first + position(letters, letter)?))?;
    let width = match letter {
        'ж' | 'м' | 'т' | 'ф' | 'ш' | 'щ' | 'ы' | 'ю' | 'љ' | 'њ' => 9.5,
        _ if letter.is_lowercase() => 6.5,
        _ => 12.6,
    };
    Some(Glyph::new(format!(r"\focyrillic{{{slot}}}"), Mode::Text, width))
}

/// A subscript or a superscript. It has a base of its own, since TeX takes one of each at most.
fn script(character: char) -> Option<Glyph> {
    let (mark, end) = match character {
        '₀'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ' => ('_', ""),
        '²' | '³' | '¹' | '⁰'..='ⁿ' | 'ʰ'..='ʸ' | 'ᴬ'..='ᵡ' => ('^', "{}"),
        _ => return None,
    };
    let full = character.nfkd().next()?;
    let small = ascii(full).or_else(|| command(full))?;
    Some(Glyph::new(format!("{{}}{mark}{{{}}}{end}", small.latex), Mode::Math, small.width + 1.5))
}

fn accented(letter: &[char]) -> Option<Glyph> {
    let parts: Vec<char> = letter.iter().copied().nfd().collect();
    let (base, marks) =
        parts.split_first().filter(|(base, marks)| base.is_alphabetic() && marks.len() <= MOST_ACCENTS)?;
    let mut glyph = plain(*base)?;
    for (index, mark) in marks.iter().enumerate() {
        let (_, in_text, in_math) = ACCENTS.iter().find(|(known, ..)| known == mark)?;
        // The accents for text find their place on a bare Latin letter only.
        let is_bare = index == 0 && base.is_ascii();
        glyph.latex = match (glyph.mode, in_math) {
            (Mode::Text, Some(_)) if is_bare && "ij".contains(*base) => format!("{in_text}{{\\{base}}}"),
            (Mode::Text, Some(accent)) if !is_bare => format!(r"\mbox{{${accent}{{\mbox{{{}}}}}$}}", glyph.latex),
            (Mode::Text, _) => format!("{in_text}{{{}}}", glyph.latex),
            (_, accent) => format!("{}{{{}}}", (*accent)?, glyph.latex),
        };
    }
    Some(glyph)
}

fn by_number(character: &char) -> Glyph {
    let number = format!("{:04X}", *character as u32);
    Glyph::new(format!(r"\focode{{{number}}}"), Mode::Text, 4.3 * number.len() as f64 + 5.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_listed_character_has_its_command() {
        for (characters, commands, ..) in COMMANDS {
            assert_eq!(characters.chars().count(), commands.split_whitespace().count(), "{characters}");
        }
    }
}
