//! LaTeX in pieces of known width, between which a line may end.

/// No piece is wider than this, in points, so a column of this width holds any flow.
pub(super) const WIDEST_PIECE: f64 = 120.0;

/// What it costs to end a line inside a word, or anywhere else that has no space.
const CUT: usize = 1000;

/// TeX finds the breaks of a formula that is narrower than this, in points, without help.
const NARROW: f64 = 150.0;

/// TeX holds a whole paragraph in memory, so one with more pieces is set as several.
const MOST_PIECES: usize = 2000;

/// The source gets a new line at the first break after this many bytes.
const SOURCE_LINE: usize = 100;

/// LaTeX for text mode that stays on one line.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub latex: String,
    /// In points, at most.
    pub width: f64,
}

impl Row {
    /// With `next` after it, a little apart.
    pub fn then(&self, next: &Row) -> Row {
        Row { latex: format!("{}\\enspace{{}}{}", self.latex, next.latex), width: self.width + 5.0 + next.width }
    }
}

#[derive(Debug, Default)]
struct Piece {
    latex: String,
    width: f64,
    /// What it costs to end a line after it, as a penalty of TeX's. The last piece has none yet.
    cost: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Flow {
    is_math: bool,
    pieces: Vec<Piece>,
}

impl Flow {
    pub(super) fn new(is_math: bool) -> Flow {
        Flow { is_math, pieces: Vec::new() }
    }

    /// Adds something that cannot be broken.
    pub(super) fn push(&mut self, latex: &str, width: f64) {
        match self.pieces.last_mut() {
            Some(last) if last.cost.is_none() && last.width + width <= WIDEST_PIECE => {
                last.latex += latex;
                last.width += width;
            }
            _ => {
                self.allow_break(CUT);
                self.pieces.push(Piece { latex: latex.to_owned(), width, cost: None });
            }
        }
    }

    pub(super) fn allow_break(&mut self, cost: usize) {
        if let Some(last) = self.pieces.last_mut() {
            last.cost.get_or_insert(cost);
        }
    }

    /// Adds another flow to this one, which is text.
    pub(super) fn append(&mut self, other: &Flow) {
        for Piece { latex, width, cost } in &other.pieces {
            // The empty group keeps the space after an operator.
            self.push(&if other.is_math { format!("${latex}{{}}$") } else { latex.clone() }, *width);
            cost.inspect(|cost| self.allow_break(*cost));
        }
    }

    pub fn width(&self) -> f64 {
        self.pieces.iter().map(|piece| piece.width).sum()
    }

    /// For TeX to break into lines. Mathematics comes without the `$` around it.
    pub(super) fn paragraph(&self) -> String {
        let is_narrow = self.width() < NARROW;
        let mut text = String::new();
        let mut line_start = 0;
        for (piece, count) in self.pieces.iter().zip(1..) {
            text += &piece.latex;
            let Some(cost) = piece.cost.filter(|_| !is_narrow && count < self.pieces.len()) else { continue };
            if count % MOST_PIECES == 0 {
                text += if self.is_math { r"$\endgraf$" } else { r"\endgraf " };
            } else if cost > 0 {
                text += &format!(r"\fobreak{{{cost}}}");
            }
            if text.len() > line_start + SOURCE_LINE {
                text += "%\n";
                line_start = text.len();
            }
        }
        text
    }

    /// All of it, however wide.
    pub fn row(&self) -> Row {
        self.row_of(&self.pieces)
    }

    /// Broken into rows of at most `width`.
    pub fn rows(&self, width: f64) -> Vec<Row> {
        let mut rows = Vec::new();
        let mut rest = &self.pieces[..];
        while !rest.is_empty() {
            let (row, after) = rest.split_at(first_row(rest, width));
            rows.push(self.row_of(row));
            rest = after;
        }
        rows
    }

    fn row_of(&self, pieces: &[Piece]) -> Row {
        let latex: String = pieces.iter().map(|piece| piece.latex.as_str()).collect();
        let latex = if self.is_math && !latex.is_empty() { format!("${latex}$") } else { latex };
        Row { latex, width: pieces.iter().map(|piece| piece.width).sum() }
    }
}

/// How many pieces go on the first row: all that fit, or up to the cheapest break in the row's second half.
fn first_row(pieces: &[Piece], width: f64) -> usize {
    let (mut used, mut count, mut cheapest) = (0.0, 1, usize::MAX);
    for (piece, taken) in pieces.iter().zip(1..) {
        used += piece.width;
        if used > width {
            return count;
        }
        let cost = if used < width / 2.0 { CUT - 1 } else { 0 }.max(piece.cost.unwrap_or(0));
        if cost <= cheapest {
            (count, cheapest) = (taken, cost);
        }
    }
    pieces.len()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_row_ends_at_the_outermost_connective() {
        let rows = Flow::math("(a ∧ b ∧ c ∧ d) → (e ∧ f ∧ g ∧ h)").rows(130.0);
        let rows: Vec<&str> = rows.iter().map(|row| row.latex.as_str()).collect();
        assert_eq!(rows, [r"$(a \land b \land c \land d) \to $", r"$(e \land f \land g \land h)$"]);
    }

    #[test]
    fn what_has_no_space_is_cut_to_fit() {
        for text in ["m".repeat(500), "7".repeat(500), "¬(".repeat(500), "雨".repeat(500)] {
            for flow in [Flow::math(&text), Flow::text(&text)] {
                assert!(flow.rows(WIDEST_PIECE).iter().all(|row| row.width <= WIDEST_PIECE), "{text}");
                assert!(flow.paragraph().lines().all(|line| line.contains(r"\fobreak") || !line.ends_with('%')));
            }
        }
    }
}
