//! Numbered lines with their reasons, in a table that runs over as many pages as it needs.

use std::collections::HashSet;
use std::fmt::Write;

use super::WIDTH;
use crate::markup::{Flow, Row};
use crate::proof::view::{Line, Section};

/// The widths of the numbers, of the spaces between the columns, and of the reasons at most, in points.
const NUMBERS: f64 = 28.0;
const GAPS: f64 = 26.0;
const REASONS: f64 = 170.0;

/// The indent of a box, of all boxes together at most, and of the later rows of a formula.
const INDENT: f64 = 9.0;
const INDENTS: f64 = 128.0;
const HANGING: f64 = 10.0;

/// The width of faint type, as a share of its width in full size.
const FAINT: f64 = 0.88;

/// Boxes deeper than this are not drawn.
const MOST_BOXES: usize = 64;

pub(super) fn reason(line: &Line) -> Flow {
    Flow::text_with(&line.reason(), line.subject.as_deref())
}

/// The clauses that a step leaves.
pub(super) fn note(line: &Line, width: f64) -> Vec<Row> {
    let rows = |clauses: &String| Flow::text_with(&format!("leaves {clauses}"), Some(clauses)).rows(width);
    line.note.iter().flat_map(rows).map(faint).collect()
}

/// In small grey type.
pub(super) fn faint(row: Row) -> Row {
    Row { latex: format!("\\fofaint{{{}}}", row.latex), width: FAINT * row.width }
}

struct List<'a> {
    lines: &'a [Line],
    /// The positions of the lines that start a box or a branch.
    starts: HashSet<usize>,
    indent: f64,
    formulas: f64,
    reasons: f64,
}

pub(super) fn list(lines: &[Line], sections: &[&Section]) -> Option<String> {
    let list = List::new(lines, &lines[sections.first()?.start..sections.last()?.end]);
    let List { formulas, reasons, .. } = list;
    let columns = format!("@{{}}r@{{\\quad}}p{{{formulas}pt}}@{{\\hspace{{16pt}}}}p{{{reasons}pt}}@{{}}");
    let mut text = format!("{{\\renewcommand{{\\arraystretch}}{{1.15}}\n\\begin{{longtable}}[l]{{{columns}}}\n");
    for section in sections {
        for row in Flow::text(&section.title).rows(0.8 * WIDTH) {
            _ = writeln!(
                text,
                "\\multicolumn{{3}}{{@{{}}l}}{{\\rule{{0pt}}{{15pt}}\\rlap{{\\bfseries {}}}}}\\\\*",
                row.latex
            );
        }
        text.extend((section.start..section.end).map(|position| list.rows(position)));
    }
    Some(text + "\\end{longtable}}\n")
}

impl<'a> List<'a> {
    fn new(lines: &'a [Line], shown: &[Line]) -> List<'a> {
        let mut starts: HashSet<usize> = (0..lines.len()).filter(|position| lines[*position].opens).collect();
        for line in shown {
            starts.extend(
                line.links.iter().filter(|link| lines[**link].depth > line.depth && line.discharges.is_empty()),
            );
        }
        let deepest = shown.iter().map(boxes).max().unwrap_or(0);
        let indent = INDENT.min((INDENTS / deepest.max(1) as f64).floor());
        let widest = |width: &dyn Fn(&Line) -> f64| shown.iter().map(width).fold(40.0, f64::max).ceil();
        let reasons = widest(&|line| reason(line).width());
        let note = |line: &Line| note(line, WIDTH).first().map_or(0.0, |row| row.width / FAINT);
        let formulas =
            widest(&|line| indent * boxes(line) as f64 + HANGING + Flow::math(&line.text).width().max(note(line)));
        let formulas = formulas.min(WIDTH - NUMBERS - GAPS - reasons.min(REASONS));
        List { lines, starts, indent, formulas, reasons: reasons.min(WIDTH - NUMBERS - GAPS - formulas) }
    }

    /// The rows of the table that one line takes.
    fn rows(&self, position: usize) -> String {
        let line = &self.lines[position];
        let room = self.formulas - self.indent * boxes(line) as f64 - HANGING;
        let mut formulas = Flow::math(&line.text).rows(room);
        formulas.extend(note(line, room));
        let reasons = reason(line).rows(self.reasons);
        let count = formulas.len().max(reasons.len()).max(1);
        let mut text = String::new();
        for index in 0..count {
            let [formula, reason] = [&formulas, &reasons].map(|rows| rows.get(index).map_or("", |row| &row.latex));
            let (number, hanging) =
                if index == 0 { ((position + 1).to_string(), "") } else { (String::new(), "\\quad{}") };
            let sides = self.sides(position, index == 0, index + 1 == count);
            _ = writeln!(text, "{number} & {sides}{hanging}{formula} & {reason} \\\\");
        }
        text
    }

    /// The sides of the boxes around a row, which may be the first and the last of its line.
    fn sides(&self, position: usize, is_first: bool, is_last: bool) -> String {
        let line = &self.lines[position];
        let next_depth = self.lines.get(position + 1).map_or(0, |next| next.depth);
        let going_on = next_depth.saturating_sub(usize::from(self.starts.contains(&(position + 1))));
        let side = |level: usize| {
            let starts = is_first && level == line.depth && self.starts.contains(&position);
            let ends = is_last && level > going_on;
            format!("\\foside{{{}}}{{{}}}{{{}}}", self.indent, u8::from(starts), u8::from(ends))
        };
        (1..=boxes(line)).map(side).collect()
    }
}

fn boxes(line: &Line) -> usize {
    line.depth.min(MOST_BOXES)
}
