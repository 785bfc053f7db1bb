//! Long formulas on several lines.
//!
//! A formula is printed whole and then broken at spaces, so its layout cannot change how it reads back.
//! Each line of a broken formula starts with a gutter of two columns, for its connective or its bracket.

use fo_core::{Formula, Printer};

/// A longer line is broken, where it has a connective.
const WIDTH: usize = 80;

/// A part of an answer that is nested so deeply that only this much room is left stays on one line.
const NARROW: usize = 64;

/// The longest conjunct that shares its line with others.
const SMALL: usize = 24;

const GUTTER: &str = "  ";
const OR: [&str; 2] = ["|", "∨"];
const AND: [&str; 2] = ["&", "∧"];

/// Loosest first.
const CONNECTIVES: [[&str; 2]; 4] = [["<->", "↔"], ["->", "→"], OR, AND];

/// What starts a formula that reaches as far to the right as it can.
const BINDERS: [&str; 4] = ["exists ", "forall ", "∃", "∀"];

/// A formula on one line, or broken at its loosest connectives if that would be long.
pub fn laid_out(formula: &Formula, printer: &Printer) -> String {
    Room::ANSWER.lines(&printer.formula(formula)).join("\n")
}

/// A solved form with each of its cases on a line of its own, and a long case on several.
/// Its first line has no gutter, so it belongs two columns to the right of the others.
pub fn case_by_case(solved: &Formula, printer: &Printer) -> String {
    let (text, room) = (printer.formula(solved), Room::ANSWER);
    let cases = split(&text, OR).filter(|_| matches!(solved, Formula::Or(_)));
    let text = cases.map_or_else(|| room.lines(&text), |(or, cases)| room.junction(or, &cases)).join("\n");
    text.strip_prefix(GUTTER).map_or_else(|| text.replace('\n', &format!("\n{GUTTER}")), str::to_owned)
}

/// A printed formula in few lines of at most `width` columns. Only a name or a number is never broken.
pub(crate) fn fitted(text: &str, width: usize) -> Vec<String> {
    Room { columns: width, is_strict: true }.lines(text)
}

/// `text` broken at spaces into lines of at most `width` columns. The first line starts with `first`, and the
/// others with `hanging`.
pub(crate) fn wrapped(text: &str, first: &str, hanging: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(last) if last.chars().count() + word.chars().count() < width => *last += &format!(" {word}"),
            Some(_) => lines.push(format!("{hanging}{word}")),
            None => lines.push(format!("{first}{word}")),
        }
    }
    lines
}

/// What is left of a line for a part of a formula.
#[derive(Clone, Copy)]
struct Room {
    columns: usize,
    /// Whether lines are filled and kept to the width, at some cost in regularity.
    is_strict: bool,
}

impl Room {
    const ANSWER: Room = Room { columns: WIDTH, is_strict: false };

    fn less(self, columns: usize) -> Room {
        Room { columns: self.columns.saturating_sub(columns), ..self }
    }

    fn fits(self, text: &str) -> bool {
        text.chars().nth(self.columns).is_none()
    }

    fn lines(self, text: &str) -> Vec<String> {
        if self.fits(text) {
            return vec![text.to_owned()];
        }
        let is_deep = self.columns <= if self.is_strict { SMALL } else { NARROW };
        match (!is_deep).then(|| self.at_connectives(text)).flatten() {
            Some(lines) => lines,
            None if self.is_strict => wrapped(text, "", GUTTER, self.columns),
            None => vec![text.to_owned()],
        }
    }

    fn at_connectives(self, text: &str) -> Option<Vec<String>> {
        if starts_with_binder(text) {
            let (binders, body) = text.split_once(". ")?;
            let head = self.less(GUTTER.len()).lines(&format!("{binders}."));
            return Some([head, behind(GUTTER, self.less(GUTTER.len()).lines(body))].concat());
        }
        if let Some((connective, parts)) = CONNECTIVES.into_iter().find_map(|spellings| split(text, spellings)) {
            return Some(self.junction(connective, &parts));
        }
        if let Some(operand) = text.strip_prefix(['~', '¬']) {
            let marks = std::iter::once(&text[..text.len() - operand.len()]).chain(std::iter::repeat(" "));
            return Some(marks.zip(self.less(1).lines(operand)).map(|(mark, line)| format!("{mark}{line}")).collect());
        }
        let inside = text.strip_prefix('(')?.strip_suffix(')').filter(|_| outside_brackets(text).count() == 1)?;
        Some(bracketed(self.less(if self.is_strict { 2 } else { 0 }).lines(inside)))
    }

    fn junction(self, connective: &str, parts: &[&str]) -> Vec<String> {
        let is_small = |part: &str| part.chars().count() <= SMALL;
        let packs = AND.contains(&connective) && (self.is_strict || parts.iter().all(|part| is_small(part)));
        let (mut all, mark): (Vec<String>, _) = (Vec::new(), format!("{connective} "));
        for (position, part) in parts.iter().enumerate() {
            let shares = packs && is_small(part) && position > 0 && is_small(parts[position - 1]);
            match all.last_mut() {
                Some(last) if shares && self.fits(&format!("{last} {mark}{part}")) => {
                    *last += &format!(" {mark}{part}")
                }
                Some(_) => all.extend(behind(&mark, self.less(GUTTER.len()).lines(part))),
                None => all.extend(behind(GUTTER, self.less(GUTTER.len()).lines(part))),
            }
        }
        all
    }
}

fn starts_with_binder(text: &str) -> bool {
    BINDERS.iter().any(|binder| text.starts_with(binder))
}

/// `lines` with `mark` in front of the first, and a gutter in front of the others.
fn behind(mark: &str, lines: Vec<String>) -> Vec<String> {
    let marks = std::iter::once(mark).chain(std::iter::repeat(GUTTER));
    marks.zip(lines).map(|(mark, line)| format!("{mark}{line}")).collect()
}

fn bracketed(mut lines: Vec<String>) -> Vec<String> {
    lines[0] = format!("({}", lines[0].strip_prefix(' ').unwrap_or(&lines[0]));
    lines.last_mut().into_iter().for_each(|last| last.push(')'));
    lines
}

/// The offsets of the characters that no bracket is open before.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    text.char_indices().filter_map(move |(offset, character)| {
        let is_outside = depth == 0;
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        is_outside.then_some(offset)
    })
}

/// The spelling that `text` has of a connective, and its operands, if it stands outside brackets
/// and quantifiers.
fn split<'a>(text: &'a str, spellings: [&'static str; 2]) -> Option<(&'static str, Vec<&'a str>)> {
    spellings.into_iter().find_map(|connective| {
        let (spaced, mut parts, mut start) = (format!(" {connective} "), Vec::new(), 0);
        let is_bound =
            |offset: &usize| text[..*offset].ends_with([' ', '~', '¬']) && starts_with_binder(&text[*offset..]);
        let unbound = outside_brackets(text).take_while(|offset| !is_bound(offset));
        for offset in unbound.filter(|offset| text[*offset..].starts_with(&spaced)) {
            parts.push(&text[start..offset]);
            start = offset + spaced.len();
        }
        parts.push(&text[start..]);
        (parts.len() > 1).then_some((connective, parts))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Formula {
        let file = fo_analyzer::analyse_text(&format!("solve {text};"));
        file.queries().next().unwrap().query().unwrap().formula.clone()
    }

    #[test]
    fn only_a_long_formula_is_broken_and_it_reads_back() {
        assert_eq!(laid_out(&read("(p | q) & r"), &Printer::default()), "(p | q) & r");
        let long = "\
exists i j.
    x = c(i, j)
  & ( 1000000 < i < 2000000 & 3000000 < j < 4000000
    | 5000000 < i < 6000000 & 7000000 < j < 8000000)";
        assert_eq!(laid_out(&read(long), &Printer::default()), long);
    }

    #[test]
    fn a_fitted_formula_breaks_inside_negations_and_long_terms() {
        let expected = "\
exists y.
    x = f(y) & num(y) & 0 < y
  & ~(exists z.
         y = g(z, z) & 1000 < z
       & z < 2000 & num(z))
  & y = h(1000000, 2000000,
      3000000, 4000000)";
        assert_eq!(fitted(&read(expected).to_string(), 34).join("\n"), expected);
    }

    #[test]
    fn small_conjuncts_share_lines_and_cases_never_do() {
        let values = (10..22).map(|n| format!("x{n} = {n}")).collect::<Vec<_>>().join(" & ");
        let expected = "\
p
| q
|   x10 = 10 & x11 = 11 & x12 = 12 & x13 = 13 & x14 = 14 & x15 = 15 & x16 = 16
  & x17 = 17 & x18 = 18 & x19 = 19 & x20 = 20 & x21 = 21";
        assert_eq!(case_by_case(&read(&format!("p | q | {values}")), &Printer::default()), expected);
    }
}
