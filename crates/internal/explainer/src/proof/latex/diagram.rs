//! A decision diagram, with a row for each atom. The edge for false is dashed.

use std::collections::HashMap;
use std::ops::Range;

use super::legend::Legend;
use super::picture::{Picture, Point};
use super::{HEIGHT, WIDTH};
use crate::markup::{Flow, Row};
use crate::proof::view::Line;

/// The height of a node, the distance between two rows, and the least between two nodes, in points.
const NODE: f64 = 16.0;
const PITCH: f64 = 42.0;
const GAP: f64 = 10.0;

/// The most room that a row gives to each of its slots.
const ROOMY: f64 = 64.0;

/// A wider atom gets a name.
const WIDEST_ATOM: f64 = 60.0;

/// A larger diagram cannot fit on a page.
const MOST_NODES: usize = 250;

/// A place in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Slot {
    /// The position of the node that stands here, or to which edges pass through here.
    node: usize,
    /// For edges that pass through, whether they are dashed.
    passing: Option<bool>,
}

struct Diagram<'a> {
    lines: &'a [Line],
    /// The row of each node.
    levels: HashMap<usize, usize>,
}

pub(super) fn diagram(lines: &[Line], positions: Range<usize>) -> Option<String> {
    (positions.len() <= MOST_NODES).then_some(())?;
    let mut legend = Legend::default();
    let label = |position: usize| {
        let atom = lines[position].decision.as_deref()?;
        let formula = Flow::math(atom).row();
        Some((position, if formula.width > WIDEST_ATOM { legend.name(atom) } else { formula }))
    };
    let labels: HashMap<usize, Row> = positions.clone().map(label).collect::<Option<_>>()?;
    let diagram = Diagram { lines, levels: levels(lines, positions.clone())? };
    let key = if positions.len() > 1 { "Follow a solid edge for true, a dashed one for false.\n\n" } else { "" };
    Some(diagram.drawn(&diagram.rows(positions.start), &labels)? + key + &legend.written())
}

/// Each atom goes below those that lead to it, and the leaves go last.
fn levels(lines: &[Line], positions: Range<usize>) -> Option<HashMap<usize, usize>> {
    let mut waiting: Vec<usize> = positions.clone().filter(|position| !lines[*position].links.is_empty()).collect();
    let (mut levels, mut level) = (HashMap::new(), 0);
    let atom = |position: &usize| &lines[*position].decision;
    while !waiting.is_empty() {
        let below: Vec<_> = waiting
            .iter()
            .flat_map(|position| &lines[*position].links)
            .filter(|link| !lines[**link].links.is_empty())
            .map(atom)
            .collect();
        let next = waiting.iter().map(atom).find(|candidate| !below.contains(candidate))?;
        levels.extend(waiting.extract_if(.., |position| atom(position) == next).map(|position| (position, level)));
        level += 1;
    }
    levels.extend(positions.filter(|position| lines[*position].links.is_empty()).map(|position| (position, level)));
    Some(levels)
}

impl Diagram<'_> {
    /// Where the edges from a slot reach the row below, each with whether it is dashed. False comes first.
    fn exits(&self, slot: Slot, row: usize) -> Vec<(Slot, bool)> {
        let edges = match slot.passing {
            Some(is_dashed) => vec![(slot.node, is_dashed)],
            None => self.lines[slot.node].links.iter().copied().zip([false, true]).rev().collect(),
        };
        let exit = |(node, is_dashed): (usize, bool)| {
            (Slot { node, passing: (self.levels[&node] > row + 1).then_some(is_dashed) }, is_dashed)
        };
        edges.into_iter().map(exit).collect()
    }

    /// The slots of each row, ordered by the mean place of the slots that lead to them, so that few edges cross.
    fn rows(&self, root: usize) -> Vec<Vec<Slot>> {
        let mut rows = vec![vec![Slot { node: root, passing: None }]];
        loop {
            let mut reached: Vec<(Slot, Vec<f64>)> = Vec::new();
            for (place, slot) in rows[rows.len() - 1].iter().enumerate() {
                for (exit, _) in self.exits(*slot, rows.len() - 1) {
                    match reached.iter_mut().find(|(known, _)| *known == exit) {
                        Some((_, sources)) => sources.push(place as f64),
                        None => reached.push((exit, vec![place as f64])),
                    }
                }
            }
            if reached.is_empty() {
                return rows;
            }
            let mean = |places: &[f64]| places.iter().sum::<f64>() / places.len() as f64;
            reached.sort_by(|(_, a), (_, b)| mean(a).total_cmp(&mean(b)));
            rows.push(reached.into_iter().map(|(slot, _)| slot).collect());
        }
    }

    fn drawn(&self, rows: &[Vec<Slot>], labels: &HashMap<usize, Row>) -> Option<String> {
        let height = NODE + PITCH * (rows.len() - 1) as f64;
        (height <= HEIGHT).then_some(())?;
        let middles: Vec<HashMap<Slot, f64>> = rows.iter().map(|row| middles(row, labels)).collect::<Option<_>>()?;
        let mut picture = Picture::default();
        for (index, row) in rows.iter().enumerate() {
            let top = PITCH * index as f64;
            for slot in row {
                let x = middles[index][slot];
                match slot.passing {
                    Some(is_dashed) => picture.edge((x, top), (x, top + NODE), is_dashed),
                    None => self.draw_node(slot.node, (x, top + NODE / 2.0), &labels[&slot.node], &mut picture),
                }
                for (exit, is_dashed) in self.exits(*slot, index) {
                    picture.edge((x, top + NODE), (middles[index + 1][&exit], top + PITCH), is_dashed);
                }
            }
        }
        Some(picture.finish(WIDTH, height))
    }

    fn draw_node(&self, position: usize, (x, y): Point, label: &Row, picture: &mut Picture) {
        if self.lines[position].links.is_empty() {
            picture.put((x - NODE / 2.0, y + NODE / 2.0), &format!("\\framebox({NODE},{NODE}){{}}"));
        } else {
            picture.put((x, y), &format!("\\oval({:.0},{NODE})", node_width(label)));
        }
        picture.centre((x, y + 2.8), label);
    }
}

fn node_width(label: &Row) -> f64 {
    NODE.max(label.width + 8.0)
}

/// Where the middle of each slot of a row is, unless the row is wider than the page.
fn middles(row: &[Slot], labels: &HashMap<usize, Row>) -> Option<HashMap<Slot, f64>> {
    let width = |slot: &Slot| if slot.passing.is_some() { 0.0 } else { node_width(&labels[&slot.node]) };
    let spare = (WIDTH - row.iter().map(width).sum::<f64>()) / row.len() as f64;
    (spare >= GAP).then_some(())?;
    let room = |slot: &Slot| width(slot) + spare.min(ROOMY - width(slot)).max(GAP);
    let mut left = (WIDTH - row.iter().map(room).sum::<f64>()) / 2.0;
    let middle = |slot: &Slot| {
        left += room(slot);
        (*slot, left - room(slot) / 2.0)
    };
    Some(row.iter().map(middle).collect())
}
