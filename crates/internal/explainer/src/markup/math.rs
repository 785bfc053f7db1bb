//! Printed formulas in LaTeX's math mode.

use super::flow::{Flow, WIDEST_PIECE};
use super::glyph::{Glyph, Mode, glyphs};

/// From the loosest to the tightest, which is also the order in which a line had best end after them.
const CONNECTIVES: [&str; 7] = ["⊢", "⊨", "↔", "→", "⊕", "∨", "∧"];
const OPERATORS: [&str; 12] = ["=", "≠", "<", ">", "≤", "≥", "≈", "≡", "∈", "+", "-", "−"];
const KEYWORDS: [&str; 7] = ["if", "then", "else", "let", "in", "div", "mod"];

/// TeX's widest space in a formula, in points.
const SPACE: f64 = 2.8;

/// What slant adds to the width of a name, at most.
const SLANT: f64 = 2.2;

/// What it costs to end a line, for each bracket around the place, and for being inside an atom.
const PER_BRACKET: usize = 7;
const IN_ATOM: usize = 40;

/// Deeper brackets add no cost.
const MOST_BRACKETS: usize = 100;

fn is_infix(word: &str) -> bool {
    CONNECTIVES.contains(&word) || OPERATORS.contains(&word)
}

/// What it costs to end a line after a word that stands inside `depth` brackets.
fn cost_after(word: &str, depth: usize) -> usize {
    let connective = CONNECTIVES.iter().position(|connective| *connective == word);
    let otherwise = if word.ends_with([',', '.']) { 1 } else { IN_ATOM };
    1 + PER_BRACKET * depth.min(MOST_BRACKETS) + connective.unwrap_or(otherwise)
}

impl Flow {
    /// A formula, a sequent or a list of formulas, in Unicode notation.
    pub fn math(text: &str) -> Flow {
        let mut flow = Flow::new(true);
        let words: Vec<&str> = text.split_whitespace().collect();
        let mut depth = 0;
        for (position, word) in words.iter().enumerate() {
            depth = (depth + word.matches('(').count()).saturating_sub(word.matches(')').count());
            let next = words.get(position + 1);
            if is_infix(word) {
                flow.push_operator(word, position == 0);
            } else {
                flow.push_operand(word);
                if next.is_none_or(|next| is_infix(next)) {
                    continue;
                }
                flow.push(if word.ends_with(',') { " " } else { r"\;" }, SPACE);
            }
            flow.allow_break(cost_after(word, depth));
        }
        flow
    }

    /// One that comes first, as the sign of a signed formula does, keeps its distance from what follows.
    fn push_operator(&mut self, operator: &str, is_first: bool) {
        for glyph in glyphs(operator) {
            let command = glyph.latex.trim_end();
            let latex = if is_first { format!(r"{{{command}}}\;") } else { format!(" {command} ") };
            self.push(&latex, glyph.width + 2.0 * SPACE);
        }
    }

    fn push_operand(&mut self, operand: &str) {
        let in_name = |character: char| !character.is_ascii_punctuation() || "_'".contains(character);
        let mut rest = operand;
        while let Some(first) = rest.chars().next() {
            let end = |from: usize, belongs: &dyn Fn(char) -> bool| {
                rest[from..].find(|character| !belongs(character)).map_or(rest.len(), |length| from + length)
            };
            let length = match first {
                '^' => end(1, &|character| character.is_ascii_digit()),
                '¬' | '∀' | '∃' => first.len_utf8(),
                _ if in_name(first) => end(0, &in_name),
                _ => 1,
            };
            let (token, after) = rest.split_at(length);
            self.push_token(token);
            rest = after;
        }
    }

    fn push_token(&mut self, token: &str) {
        let glyphs = glyphs(token);
        match token {
            "true" => self.push(r"\top ", 7.8),
            "false" => self.push(r"\bot ", 7.8),
            "*" => self.push(r"\cdot ", 7.3),
            ":" => self.push("{:}", 2.8),
            _ if KEYWORDS.contains(&token) => self.push(&format!(r"\mathrm{{{token}}}"), width(&glyphs)),
            _ if token.len() > 1 && token.starts_with('^') => {
                self.push(&format!("{{}}^{{{}}}", &token[1..]), width(&glyphs[1..]));
            }
            _ => {
                for run in glyphs.chunk_by(|a, b| a.mode == Mode::Text && b.mode == Mode::Text) {
                    self.push_run(run);
                }
            }
        }
    }

    /// One symbol, or letters and digits.
    fn push_run(&mut self, run: &[Glyph]) {
        if run.len() > 1 && width(run) > WIDEST_PIECE - SLANT {
            let (first, second) = run.split_at(run.len() / 2);
            self.push_run(first);
            return self.push_run(second);
        }
        let latex: String = run.iter().map(|glyph| glyph.latex.as_str()).collect();
        if run[0].mode != Mode::Text {
            // TeX may take it for an operator, and put space around it.
            let is_spaced = ["+", "-", "=", "<", ">"].contains(&latex.as_str());
            self.push(&latex, width(run) + if is_spaced { 2.0 * SPACE } else { 0.0 });
        } else if latex.bytes().all(|byte| byte.is_ascii_digit()) {
            self.push(&latex, width(run));
        } else if latex.len() == 1 {
            let slant = if "fjFHJKMNXY".contains(&latex) { SLANT } else { 0.6 };
            self.push(&latex, width(run) + slant);
        } else {
            self.push(&format!(r"\textit{{{latex}}}"), width(run) + SLANT);
        }
    }
}

fn width(glyphs: &[Glyph]) -> f64 {
    glyphs.iter().map(|glyph| glyph.width).sum()
}
