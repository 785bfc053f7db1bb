//! Prose in LaTeX.

use super::flow::Flow;
use super::glyph::{Mode, glyphs};

/// The widest space, which follows a full stop.
const SPACE: f64 = 4.5;

/// What it costs to end a line after a slash of a path.
const AFTER_SLASH: usize = 50;

impl Flow {
    pub fn text(text: &str) -> Flow {
        let mut flow = Flow::new(false);
        let is_blank = |character: char| character.is_whitespace() || character.is_control();
        let characters: Vec<char> = text.chars().collect();
        for run in characters.chunk_by(|a, b| is_blank(*a) == is_blank(*b)) {
            if is_blank(run[0]) {
                flow.push(" ", SPACE);
                flow.allow_break(0);
            } else {
                flow.push_word(&String::from_iter(run));
            }
        }
        flow
    }

    /// Prose in which the last occurrence of `formula` is set as mathematics.
    pub fn text_with(text: &str, formula: Option<&str>) -> Flow {
        let Some((formula, (before, after))) = formula.and_then(|it| Some((it, text.rsplit_once(it)?))) else {
            return Flow::text(text);
        };
        let mut flow = Flow::text(before);
        flow.append(&Flow::math(formula));
        flow.append(&Flow::text(after));
        flow
    }

    fn push_word(&mut self, word: &str) {
        let mut previous = String::new();
        for glyph in glyphs(word) {
            let latex = match glyph.latex.as_str() {
                command if glyph.mode == Mode::Math => format!("${}$", command.trim_end()),
                "-" if word == "-" => "$-$".to_owned(),
                // Two in a row would merge into a dash or a quotation mark.
                "-" | "'" if previous == glyph.latex => format!("{{}}{previous}"),
                // After `\item` or `\\`, it would open an argument.
                "[" => "{[}".to_owned(),
                other => other.to_owned(),
            };
            self.push(&latex, glyph.width);
            if latex == "/" {
                self.allow_break(AFTER_SLASH);
            }
            previous = glyph.latex;
        }
    }
}
