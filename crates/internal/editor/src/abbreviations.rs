//! `\forall` for `∀`, and `\_1` for `₁`.

use fo_analyzer::File;
use fo_parser::{Edit, Kind, TextRange, TextSize};

use crate::cursor::{items_in, ranged_tokens};

const TABLE: &str = "forall ∀ exists ∃ exists! ∃! exists? ∃? and ∧ land ∧ wedge ∧ or ∨ lor ∨ vee ∨ not ¬ neg ¬ lnot ¬ \
    to → implies → rightarrow → Rightarrow ⇒ iff ↔ leftrightarrow ↔ Leftrightarrow ⇔ ne ≠ neq ≠ le ≤ leq ≤ ge ≥ geq ≥ \
    in ∈ xor ⊕ oplus ⊕ vdash ⊢ models ⊨ \
    top ⊤ bot ⊥ times × cdot · alpha α beta β gamma γ delta δ epsilon ε theta θ lambda λ mu μ pi π rho ρ sigma σ \
    tau τ phi φ chi χ psi ψ omega ω _0 ₀ _1 ₁ _2 ₂ _3 ₃ _4 ₄ _5 ₅ _6 ₆ _7 ₇ _8 ₈ _9 ₉";

/// Each word that may follow a backslash, and what the two stand for.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    let mut words = TABLE.split_whitespace();
    std::iter::from_fn(move || Some((words.next()?, words.next()?)))
}

fn expansion(word: &str) -> Option<String> {
    let look_up = |word: &str| all().find(|(known, _)| *known == word).map(|(_, text)| text);
    match word.strip_prefix('_').filter(|digits| !digits.is_empty()) {
        Some(digits) => digits.chars().map(|digit| look_up(&format!("_{digit}"))).collect(),
        None => look_up(word).map(str::to_owned),
    }
}

/// The edits that convert the abbreviations of the line being typed, but not one that the cursor still touches.
/// At the start of a line, they are those of the line before.
pub fn finished_abbreviations(file: &File, cursor: TextSize) -> Vec<Edit> {
    let typed = file.text()[..cursor.into()].trim_end();
    let line_start = typed.rfind(['\n', '\r']).map_or(0.into(), |end| TextSize::of(&typed[..=end]));
    let items = items_in(file, TextRange::new(line_start, cursor));
    let tokens: Vec<_> = items.iter().flat_map(|item| ranged_tokens(item.syntax().text(), item.start())).collect();
    let convert = |pair: &[(Kind, TextRange)]| {
        let [(Kind::Unknown, backslash), (_, word)] = *pair else { return None };
        let finished = &file.text()[backslash] == "\\" && line_start <= backslash.start() && word.end() < cursor;
        Some(Edit::replace(backslash.cover(word), expansion(&file.text()[word]).filter(|_| finished)?))
    };
    tokens.windows(2).filter_map(convert).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typed(text: &str) -> String {
        Edit::apply(text, &finished_abbreviations(&fo_analyzer::analyse_text(text), TextSize::of(text)))
    }

    #[test]
    fn a_word_converts_once_something_follows_it() {
        assert_eq!(typed(r"solve \forall x\_1, x\_12. \exists! \alpha\_2 \le"), r"solve ∀ x₁, x₁₂. ∃! α₂ \le");
        assert_eq!(typed("solve p \\and\n  "), "solve p ∧\n  ");
    }

    #[test]
    fn nothing_else_converts() {
        for text in [r"solve p /\not q \/ \unknown \_ \_a ", r"// \forall ", r#"import "a\to b"; "#, "solve \\top;\np "]
        {
            assert_eq!(typed(text), text);
        }
    }
}
