//! Text made safe for Markdown, LaTeX and DOT.

mod flow;
mod glyph;
mod math;
mod text;

use fo_core::{Notation, Printer};

pub(crate) use flow::{Flow, Row};

/// The start of a LaTeX document, with the packages and macros that derivations and proofs use.
pub const LATEX_PREAMBLE: &str = include_str!("preamble.tex");

/// A whole LaTeX document around what `body` writes. It gets `printer` in the notation that LaTeX is made from.
pub(crate) fn latex_document(printer: &Printer, body: impl FnOnce(&Printer) -> String) -> String {
    let unicode = Printer { notation: Notation::Unicode, ..printer.clone() };
    format!("{LATEX_PREAMBLE}{}\\end{{document}}\n", body(&unicode))
}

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

/// `text` for LaTeX's text mode. Even a long word breaks across lines.
pub fn latex_text(text: &str) -> String {
    Flow::text(text).paragraph()
}

/// An unnumbered LaTeX heading, which may be longer than a page.
pub fn latex_heading(title: &str) -> String {
    const MOST_KEPT_TOGETHER: usize = 200;
    let page_breaks = if title.len() > MOST_KEPT_TOGETHER { r"\interlinepenalty=0 " } else { "" };
    format!("\\foroom\n\\section*{{{page_breaks}{}}}\n", latex_text(title))
}

/// A formula in Unicode notation, to go between `$` and `$` in a paragraph. It breaks across lines and pages.
pub(crate) fn latex_math(text: &str) -> String {
    Flow::math(text).paragraph()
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
        assert_eq!(latex_text("a--b\n\n[c]"), "a-{}-b {[}c]");
    }

    #[test]
    fn formulas_become_math() {
        assert_eq!(
            latex_math("∃x y. is_odd(φ) ∧ ¬true"),
            r"\exists x\;y.\;\textit{is\_odd}(\varphi ) \land \lnot \top "
        );
        assert_eq!(latex_math("- x'^12 ≥ 2*y"), r"{-}\;x'{}^{12} \geq 2\cdot y");
    }

    #[test]
    fn every_alphabet_becomes_ascii() {
        assert_eq!(latex_math("p₁ ∨ ϕ ∨ ά"), r"p{}_{1} \lor \phi  \lor \acute{\alpha }");
        assert_eq!(latex_text("ąé да 雨"), r"\foogonek{a}\'{e} \focyrillic{100}\focyrillic{97} \focode{96E8}");
        let everything: String = ('\0'..='\u{2fff}').chain(['😀', '\u{10ffff}']).collect();
        assert!(latex_text(&everything).is_ascii() && latex_math(&everything).is_ascii());
    }
}
