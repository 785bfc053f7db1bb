//! Long formulas on several lines.
//!
//! A formula is printed whole and then broken at spaces, so its layout cannot change how it reads back.
//! Each line of a broken formula starts with a gutter of two columns, for its connective or its bracket.

use fo_logic::{Formula, Printer};

/// A longer line is broken, where it has a connective.
const WIDTH: usize = 80;

/// Parts that are nested more deeply stay on one line.
const MOST_LEVELS: usize = 8;

/// The longest conjunct that shares its line with others.
const SMALL: usize = 24;

const GUTTER: &str = "  ";
const OR: [&str; 2] = ["|", "∨"];
const AND: [&str; 2] = ["&", "∧"];

/// Loosest first.
const CONNECTIVES: [[&str; 2]; 4] = [["<->", "↔"], ["->", "→"], OR, AND];

/// A formula on one line, or broken at its loosest connectives if that would be long.
pub fn laid_out(formula: &Formula, printer: &Printer) -> String {
    lines(&printer.formula(formula), 0).join("\n")
}

/// A solved form with each of its cases on a line of its own, and a long case on several.
/// Its first line has no gutter, so it belongs two columns to the right of the others.
pub fn case_by_case(solved: &Formula, printer: &Printer) -> String {
    let text = printer.formula(solved);
    let cases = split(&text, OR).filter(|_| matches!(solved, Formula::Or(_)));
    let text = cases.map_or_else(|| lines(&text, 0), |(or, cases)| junction(or, &cases, 0)).join("\n");
    text.strip_prefix(GUTTER).map_or_else(|| text.replace('\n', &format!("\n{GUTTER}")), str::to_owned)
}

fn fits(text: &str, level: usize) -> bool {
    text.chars().nth(WIDTH - level * GUTTER.len()).is_none()
}

fn lines(text: &str, level: usize) -> Vec<String> {
    if level >= MOST_LEVELS || fits(text, level) {
        return vec![text.to_owned()];
    }
    if (text.starts_with("exists ") || text.starts_with('∃'))
        && let Some((binders, body)) = text.split_once(". ")
    {
        return [vec![format!("{binders}.")], behind(GUTTER, lines(body, level + 1))].concat();
    }
    if let Some((connective, parts)) = CONNECTIVES.into_iter().find_map(|spellings| split(text, spellings)) {
        return junction(connective, &parts, level);
    }
    match text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(inside) if outside_brackets(text).count() == 1 => bracketed(lines(inside, level)),
        _ => vec![text.to_owned()],
    }
}

fn junction(connective: &str, parts: &[&str], level: usize) -> Vec<String> {
    let mut all: Vec<String> = Vec::new();
    let packs = AND.contains(&connective) && parts.iter().all(|part| part.chars().count() <= SMALL);
    let mark = format!("{connective} ");
    for part in parts {
        match all.last_mut() {
            Some(last) if packs && fits(&format!("{last} {mark}{part}"), level) => *last += &format!(" {mark}{part}"),
            Some(_) => all.extend(behind(&mark, lines(part, level + 1))),
            None => all.extend(behind(GUTTER, lines(part, level + 1))),
        }
    }
    all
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

/// The spelling that `text` has of a connective, and its operands, if it stands outside brackets.
fn split<'a>(text: &'a str, spellings: [&'static str; 2]) -> Option<(&'static str, Vec<&'a str>)> {
    spellings.into_iter().find_map(|connective| {
        let (spaced, mut parts, mut start) = (format!(" {connective} "), Vec::new(), 0);
        for offset in outside_brackets(text).filter(|offset| text[*offset..].starts_with(&spaced)) {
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
        let file = fo_analysis::analyse_text(&format!("solve {text};"));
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
