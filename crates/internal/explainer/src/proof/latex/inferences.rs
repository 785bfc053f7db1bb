//! A tree of inferences, with the root at the bottom, for the package `bussproofs`.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::ops::Range;

use super::list::faint;
use super::parts::{Parts, Shape, Tree};
use crate::markup::{Flow, Row};
use crate::proof::view::{End, Line};

/// The height of a row, and what a bar adds above it and at its two ends, in points.
const ROW: f64 = 12.0;
const BAR: f64 = 5.0;
const OVERHANG: f64 = 8.0;

/// The width of a label in `\scriptsize`, as a share of its width in full size, and the space before it.
const SCRIPT: f64 = 0.85;
const BEFORE_LABEL: f64 = 3.0;

const COMMANDS: [&str; 4] = ["UnaryInfC", "UnaryInfC", "BinaryInfC", "TrinaryInfC"];

/// A proof whose first line is its root, in as many parts as it needs.
pub(super) fn root_first(lines: &[Line], positions: Range<usize>) -> Option<String> {
    Some(written(lines, &parts(lines, positions.rev().collect())?))
}

/// The inferences that lead to the last line, if there are any and they fit on one page.
pub(super) fn root_last(lines: &[Line]) -> Option<String> {
    let mut used = BTreeSet::from([lines.len().checked_sub(1)?]);
    for (position, line) in lines.iter().enumerate().rev() {
        if used.contains(&position) {
            used.extend(&line.links);
        }
    }
    let parts = parts(lines, used.into_iter().collect())?;
    (parts.roots.len() == 1 && parts.extents.len() > 1).then(|| written(lines, &parts))
}

fn parts(lines: &[Line], leaves_first: Vec<usize>) -> Option<Parts> {
    leaves_first.iter().all(|position| lines[*position].links.len() < COMMANDS.len()).then_some(())?;
    let shape = |position: usize, width: f64| {
        let rows = conclusion(lines, position, width);
        Shape {
            width: OVERHANG + rows.iter().map(|row| row.width).fold(0.0, f64::max),
            height: BAR + ROW * rows.len() as f64,
            label: Some(label(&lines[position]).map_or(0.0, |label| BEFORE_LABEL + SCRIPT * label.width)),
        }
    };
    let reference = Shape { width: OVERHANG + 32.0, height: ROW, label: Some(0.0) };
    Tree { lines, leaves_first, shape: &shape, reference }.parts()
}

/// A hypothesis stands in brackets, under the number by which a rule discharges it. An open leaf says so.
fn conclusion(lines: &[Line], position: usize, width: f64) -> Vec<Row> {
    let line = &lines[position];
    let mut rows =
        if line.opens { Flow::math(&format!("[{}]", line.text)) } else { Flow::math(&line.text) }.rows(width);
    if let Some(last) = rows.last_mut().filter(|_| line.opens) {
        let number = (position + 1).to_string();
        last.latex.insert_str(last.latex.len() - '$'.len_utf8(), &format!("^{{{number}}}"));
        last.width += 4.5 * number.len() as f64;
    }
    if matches!(line.end, Some(End::Open | End::Unexplored)) {
        let words = Flow::text(&line.rule).rows(width).into_iter().map(faint);
        rows.splice(0..0, words);
    }
    rows
}

/// The name of the rule, with what it discharges. What is only assumed or left open has no bar, and no label.
fn label(line: &Line) -> Option<Row> {
    let is_axiom = line.end == Some(End::Closed) || line.text == "true";
    (is_axiom && !line.opens || !line.links.is_empty()).then(|| {
        let discharged: String = line.discharges.iter().map(|position| format!(" ({})", position + 1)).collect();
        Flow::text_with(&format!("{}{discharged}", line.rule.trim_end_matches(':')), line.subject.as_deref()).row()
    })
}

fn written(lines: &[Line], parts: &Parts) -> String {
    parts.written(|root| {
        let mut commands = String::new();
        write(lines, parts, root, &mut commands);
        format!("\\begin{{prooftree}}\n{commands}\\end{{prooftree}}\n")
    })
}

fn write(lines: &[Line], parts: &Parts, position: usize, commands: &mut String) {
    let line = &lines[position];
    for link in &line.links {
        match parts.starting_at(*link) {
            Some(part) => _ = writeln!(commands, "\\AxiomC{{\\emph{{part {part}}}}}"),
            None => write(lines, parts, *link, commands),
        }
    }
    let rows: Vec<String> = conclusion(lines, position, parts.node_width).into_iter().map(|row| row.latex).collect();
    let conclusion = match &rows[..] {
        [only] => only.clone(),
        _ => format!("\\begin{{tabular}}[b]{{@{{}}c@{{}}}}{}\\end{{tabular}}", rows.join("\\\\\n")),
    };
    _ = match label(line) {
        None => writeln!(commands, "\\AxiomC{{{conclusion}}}"),
        Some(Row { latex: label, .. }) => {
            let nothing_above = if line.links.is_empty() { "\\AxiomC{}" } else { "" };
            let command = COMMANDS[line.links.len()];
            writeln!(commands, "{nothing_above}\\RightLabel{{\\scriptsize {label}}}\\{command}{{{conclusion}}}")
        }
    };
}
