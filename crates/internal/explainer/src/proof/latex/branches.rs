//! A tableau or a run of DPLL, as a tree that grows downwards.

use std::ops::Range;

use super::list::{faint, note, reason};
use super::parts::{Parts, Shape, Tree};
use super::picture::{Picture, Point};
use crate::markup::{Flow, Row, latex_text};
use crate::proof::view::{End, Line};

/// The heights of a row, of its part above the baseline, and of the two edges where a branch splits, in points.
const ROW: f64 = 13.0;
const ASCENT: f64 = 9.5;
const FORK: f64 = 16.0;

const REFERENCE_WIDTH: f64 = 54.0;

/// How much wider the word that ends an open branch is in bold.
const BOLD: f64 = 1.15;

pub(super) fn branches(lines: &[Line], positions: Range<usize>) -> Option<String> {
    let shape = |position: usize, width: f64| {
        let rows = node(lines, position, width);
        let fork = if lines[position].links.len() > 1 { FORK } else { 0.0 };
        let width = rows.iter().map(|row| row.width).fold(0.0, f64::max);
        Shape { width, height: ROW * rows.len() as f64 + fork, label: None }
    };
    let reference = Shape { width: REFERENCE_WIDTH, height: ROW, label: None };
    let parts = Tree { lines, leaves_first: positions.rev().collect(), shape: &shape, reference }.parts()?;
    Some(parts.written(|root| {
        let (mut picture, extent) = (Picture::default(), &parts.extents[&root]);
        draw(lines, &parts, root, (extent.left, 0.0), &mut picture);
        picture.finish(extent.width(), extent.height)
    }))
}

/// The number and the formula; the reason, beside them if there is room; and the note.
fn node(lines: &[Line], position: usize, width: f64) -> Vec<Row> {
    let line = &lines[position];
    let mut rows = Flow::math(&line.text).rows(width);
    if let Some(first) = rows.first_mut() {
        if line.end == Some(End::Open) {
            *first = Row { latex: format!("\\textbf{{{}}}", latex_text(&line.text)), width: BOLD * first.width };
        }
        *first = faint(Flow::text(&format!("{}.", position + 1)).row()).then(first);
    }
    if line.end == Some(End::Unexplored) && line.text == "unexplored" {
        return rows;
    }
    let reason: Vec<Row> = reason(line).rows(width).into_iter().map(faint).collect();
    match (rows.last_mut(), &reason[..]) {
        (Some(last), [reason]) if last.width + reason.width <= width => *last = last.then(reason),
        _ => rows.extend(reason),
    }
    rows.extend(note(line, width));
    rows
}

/// Draws a line and what hangs from it, with the middle of its upper edge at `(x, y)`.
fn draw(lines: &[Line], parts: &Parts, position: usize, (x, mut y): Point, picture: &mut Picture) {
    for row in node(lines, position, parts.node_width) {
        picture.centre((x, y + ASCENT), &row);
        y += ROW;
    }
    let links = &lines[position].links;
    for (link, offset) in links.iter().zip(&parts.extents[&position].offsets) {
        let top = (x + offset, if links.len() > 1 { y + FORK } else { y });
        if links.len() > 1 {
            picture.edge((x, y + 1.0), (top.0, top.1 - 1.0), false);
        }
        match parts.starting_at(*link) {
            Some(part) => {
                let reference = Row { latex: format!("\\emph{{see part {part}}}"), width: REFERENCE_WIDTH };
                picture.centre((top.0, top.1 + ASCENT), &reference);
            }
            None => draw(lines, parts, *link, top, picture),
        }
    }
}
