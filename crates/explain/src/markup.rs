//! Text made safe for Markdown, LaTeX and DOT.

/// The start of a LaTeX document, with the packages that derivations and proofs use.
pub const LATEX_PREAMBLE: &str = "\\documentclass{article}\n\\usepackage[landscape, margin=15mm]{geometry}\n\
    \\usepackage{amsmath, bussproofs, longtable}\n\\begin{document}\n";

/// Prose with every character that Markdown or HTML could act on escaped.
pub fn prose(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        if "\\`*_[]<>#|~&!$".contains(character) {
            escaped.push('\\');
        }
        escaped.push(if character.is_control() { ' ' } else { character });
    }
    escaped
}

/// A fenced block whose fence is longer than any run of backticks in `text`.
pub(crate) fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}\n\n", text.trim_end())
}

/// A quoted DOT string.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}

/// The command for a character that LaTeX has only in math mode.
fn symbol(character: char) -> Option<&'static str> {
    const LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ";
    const COMMANDS: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi
        \pi \rho \sigma \tau \upsilon \varphi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Phi \Psi \Omega";
    Some(match character {
        '¬' => r"\lnot",
        '∧' => r"\land",
        '∨' => r"\lor",
        '→' => r"\to",
        '↔' => r"\leftrightarrow",
        '∀' => r"\forall",
        '∃' => r"\exists",
        '≠' => r"\neq",
        '≤' => r"\leq",
        '≥' => r"\geq",
        '⊢' => r"\vdash",
        '×' => r"\times",
        '*' => r"\cdot",
        '<' => "<",
        '>' => ">",
        '|' => r"\mid",
        '~' => r"\sim",
        '\\' => r"\backslash",
        '^' => r"\hat{}",
        _ => return COMMANDS.split_whitespace().nth(LETTERS.chars().position(|letter| letter == character)?),
    })
}

/// `text` for LaTeX's text mode.
pub fn latex_text(text: &str) -> String {
    let escape = |character: char| match symbol(character) {
        Some(command) => format!("${command}$"),
        None if "&%$#_{}".contains(character) => format!("\\{character}"),
        None if character.is_control() => " ".to_owned(),
        None => character.to_string(),
    };
    text.chars().map(escape).collect()
}

/// A formula in Unicode notation, for LaTeX's math mode.
pub(crate) fn latex_math(text: &str) -> String {
    let in_word = |character: char| {
        symbol(character).is_none() && (character.is_alphanumeric() || character == '_' || !character.is_ascii())
    };
    let mut math = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = if in_word(first) { rest.find(|c| !in_word(c)).unwrap_or(rest.len()) } else { first.len_utf8() };
        let (token, after) = rest.split_at(length);
        math += &match (token, symbol(first)) {
            (_, Some(command)) => format!("{command} "),
            ("true", _) => r"\top ".to_owned(),
            ("false", _) => r"\bot ".to_owned(),
            (".", _) if after.starts_with(' ') => r".\,".to_owned(),
            (" ", _)
                if after.starts_with(|c| in_word(c) || c == '#')
                    && math.ends_with(|c: char| c.is_alphanumeric() || "}'".contains(c)) =>
            {
                r"\;".to_owned()
            }
            _ if length == 1 || token.bytes().all(|byte| byte.is_ascii_digit()) => latex_text(token),
            _ => format!(r"\textit{{{}}}", latex_text(token)),
        };
        rest = after;
    }
    math
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn user_text_stays_text() {
        assert_eq!(prose("[a](b) <i> *x_y*"), r"\[a\](b) \<i\> \*x\_y\*");
        assert_eq!(fenced("fo", "a ``` b"), "````fo\na ``` b\n````\n\n");
        assert_eq!(quoted(r#"a"\N"#), r#""a\"\\N""#);
        assert_eq!(latex_text(r"50% \input{x_1}"), r"50\% $\backslash$input\{x\_1\}");
    }

    #[test]
    fn formulas_become_math() {
        assert_eq!(
            latex_math("∃x y. is_odd(φ) ∧ ¬true"),
            r"\exists x\;y.\, \textit{is\_odd}(\varphi ) \land  \lnot \top "
        );
    }
}
