//! The outline of a union of convex pieces, with its open and closed parts told apart.

use std::collections::{BTreeMap, BTreeSet};

use fo_core::{Printer, Rational, Term};
use serde::Serialize;

use super::linear::{HalfPlane, ORIGIN, Piece, Point, bounds};
use super::window::Window;

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Shapes {
    /// The lowest and the highest corner of the window.
    window: [[f64; 2]; 2],
    polygons: Vec<Vec<[f64; 2]>>,
    edges: Vec<Edge>,
    dots: Vec<Dot>,
    /// Where the boundary ends or turns.
    corners: Vec<Mark>,
    exits: Vec<Exit>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    /// There is one unknown, and the pieces are drawn on the first axis.
    Line,
    Plane,
}

/// A point with its exact coordinates as text.
#[derive(Clone, Debug, Serialize)]
pub(super) struct Mark {
    at: [f64; 2],
    label: String,
}

/// A place where the region goes on beyond the window, and in which direction.
#[derive(Clone, Debug, PartialEq, Serialize)]
struct Exit {
    at: [f64; 2],
    towards: [f64; 2],
}

impl Space {
    pub fn embed(self, mut pieces: Vec<Piece>) -> Vec<Piece> {
        if self == Space::Line {
            let level =
                |sign: i64| HalfPlane { function: [Rational::ZERO, sign.into(), Rational::ZERO], strict: false };
            pieces.iter_mut().for_each(|piece| piece.extend([level(1), level(-1)]));
        }
        pieces
    }

    pub fn mark(self, point: &Point, printer: &Printer) -> Mark {
        let [x, y] = point.each_ref().map(|number| printer.term(&Term::Number(number.clone())));
        Mark { at: floats(point), label: if self == Space::Line { x } else { format!("({x}, {y})") } }
    }
}

impl Shapes {
    /// Whether an exit is on the side of the frame where `axis` has this value.
    pub fn has_exit_at(&self, axis: usize, value: &Rational) -> bool {
        self.exits.iter().any(|exit| exit.at[axis] == value.to_f64())
    }

    pub fn add_exit(&mut self, at: &Point, towards: [f64; 2]) {
        self.exits.push(Exit { at: floats(at), towards });
    }
}

/// A stretch of the boundary. It is closed if its points are solutions.
#[derive(Clone, Debug, PartialEq, Serialize)]
struct Edge {
    from: [f64; 2],
    to: [f64; 2],
    closed: bool,
}

/// The end of a segment, or a point that differs from the edge it lies on.
#[derive(Clone, Debug, PartialEq, Serialize)]
struct Dot {
    at: [f64; 2],
    closed: bool,
}

/// A piece cut down to the window.
struct Cell {
    piece: Piece,
    corners: Vec<Point>,
    bounds: [Point; 2],
}

fn floats(point: &Point) -> [f64; 2] {
    point.each_ref().map(Rational::to_f64)
}

fn between(from: &Point, to: &Point, share: &Rational) -> Point {
    std::array::from_fn(|axis| &from[axis] + &(&(&to[axis] - &from[axis]) * share))
}

/// How far from `from` to `to` the border of `half` crosses, if it does so strictly between them.
fn crossing(half: &HalfPlane, from: &Point, to: &Point) -> Option<Rational> {
    let (start, end) = (half.at(from), half.at(to));
    (&start * &end).is_negative().then(|| &start / &(&start - &end))
}

pub(super) fn of(pieces: Vec<Piece>, window: &Window, space: Space, printer: &Printer) -> Shapes {
    let cells: Vec<Cell> = pieces.into_iter().filter_map(|piece| clip(piece, window)).collect();
    let mut outline = Outline { cells: &cells, edges: BTreeSet::new(), dots: BTreeSet::new() };
    let on_frame = |a: &Point, b: &Point| {
        window.iter().any(|corner| (0..2).any(|axis| a[axis] == corner[axis] && b[axis] == corner[axis]))
    };
    for cell in &cells {
        for (position, from) in cell.corners.iter().enumerate() {
            let to = &cell.corners[(position + 1) % cell.corners.len()];
            if !on_frame(from, to) {
                outline.trace(from.min(to), from.max(to), cell.corners.len() < 3);
            }
        }
    }
    let dots = outline.dots.iter().filter(|(at, _)| !on_frame(at, at));
    Shapes {
        window: window.each_ref().map(floats),
        polygons: (cells.iter().filter(|cell| cell.corners.len() > 2))
            .map(|cell| cell.corners.iter().map(floats).collect())
            .collect(),
        edges: (outline.edges.iter())
            .map(|(from, to, closed)| Edge { from: floats(from), to: floats(to), closed: *closed })
            .collect(),
        dots: dots.map(|(at, closed)| Dot { at: floats(at), closed: *closed }).collect(),
        corners: outline
            .corners()
            .into_iter()
            .filter(|at| !on_frame(at, at))
            .map(|at| space.mark(at, printer))
            .collect(),
        exits: exits(&cells, window),
    }
}

/// The middle of each stretch of the frame that an area covers, and each end of a line on the frame.
fn exits(cells: &[Cell], window: &Window) -> Vec<Exit> {
    let mut exits = Vec::new();
    for (corner, outwards) in [(&window[0], -1.0), (&window[1], 1.0)] {
        for axis in [0, 1] {
            let mut stretches = Vec::new();
            for cell in cells {
                let (mut on, off): (Vec<&Point>, Vec<&Point>) =
                    cell.corners.iter().partition(|at| at[axis] == corner[axis]);
                on.sort();
                match (&on[..], &off[..]) {
                    ([end], [start]) => {
                        let towards = floats(&[0, 1].map(|axis| &end[axis] - &start[axis]));
                        exits.push(Exit { at: floats(end), towards });
                    }
                    ([from, .., to], _) => stretches.push((*from, *to)),
                    _ => {}
                }
            }
            let towards = if axis == 0 { [outwards, 0.0] } else { [0.0, outwards] };
            let middle = |(from, to)| floats(&between(from, to, &Rational::from(2).recip()));
            exits.extend(joined(stretches).into_iter().map(|stretch| Exit { at: middle(stretch), towards }));
        }
    }
    exits
}

/// Stretches of one line, with those that meet made one.
fn joined<'a>(mut stretches: Vec<(&'a Point, &'a Point)>) -> Vec<(&'a Point, &'a Point)> {
    stretches.sort();
    let mut joined: Vec<(&Point, &Point)> = Vec::new();
    for (from, to) in stretches {
        match joined.last_mut() {
            Some((_, end)) if from <= *end => *end = to.max(*end),
            _ => joined.push((from, to)),
        }
    }
    joined
}

/// The smallest box around the part of `piece` in `window`, if there is one.
pub(super) fn extent(piece: &Piece, window: &Window) -> Option<Window> {
    clip(piece.clone(), window).map(|cell| cell.bounds)
}

/// Sutherland and Hodgman's clipping, on the closure of the piece. `None` if the piece is empty.
fn clip(piece: Piece, [[left, bottom], [right, top]]: &Window) -> Option<Cell> {
    let frame = [[left, bottom], [right, bottom], [right, top], [left, top]];
    let mut corners: Vec<Point> = frame.iter().map(|corner| corner.map(Rational::clone)).collect();
    for half in &piece {
        let mut kept = Vec::new();
        for (position, from) in corners.iter().enumerate() {
            let to = &corners[(position + 1) % corners.len()];
            let inside = (!half.at(from).is_negative()).then(|| from.clone());
            for corner in inside.into_iter().chain(crossing(half, from, to).map(|share| between(from, to, &share))) {
                if !kept.contains(&corner) {
                    kept.push(corner);
                }
            }
        }
        corners = kept;
    }
    let half_way = Rational::from(2).recip();
    let inner = corners.iter().cloned().reduce(|point, corner| between(&point, &corner, &half_way))?;
    piece.iter().all(|half| half.contains(&inner, &ORIGIN)).then(|| Cell { bounds: bounds(&corners), piece, corners })
}

struct Outline<'a> {
    cells: &'a [Cell],
    edges: BTreeSet<(Point, Point, bool)>,
    dots: BTreeSet<(Point, bool)>,
}

impl Outline<'_> {
    /// The dots, and the ends of edges, but not where one edge goes straight on as another.
    fn corners(&self) -> BTreeSet<&Point> {
        let mut neighbours: BTreeMap<&Point, BTreeSet<&Point>> = BTreeMap::new();
        for (from, to, _) in &self.edges {
            neighbours.entry(from).or_default().insert(to);
            neighbours.entry(to).or_default().insert(from);
        }
        let is_straight = |at: &Point, ends: &BTreeSet<&Point>| match ends.iter().collect::<Vec<_>>()[..] {
            [a, b] => &(&a[0] - &at[0]) * &(&b[1] - &at[1]) == &(&a[1] - &at[1]) * &(&b[0] - &at[0]),
            _ => false,
        };
        let turns = neighbours.iter().filter(|(at, ends)| !is_straight(at, ends)).map(|(at, _)| *at);
        turns.chain(self.dots.iter().map(|(at, _)| at)).collect()
    }

    /// Records the parts of one side of a cell that are on the boundary of the whole region.
    fn trace(&mut self, from: &Point, to: &Point, thin: bool) {
        let [low, high] = bounds(&[from.clone(), to.clone()]);
        let touches = |cell: &&Cell| (0..2).all(|i| cell.bounds[0][i] <= high[i] && low[i] <= cell.bounds[1][i]);
        let near: Vec<&Piece> = self.cells.iter().filter(touches).map(|cell| &cell.piece).collect();
        let has = |point: &Point, nudge: &Point| {
            near.iter().any(|piece| piece.iter().all(|half| half.contains(point, nudge)))
        };
        let crossings = near.iter().flat_map(|piece| piece.iter()).filter_map(|half| crossing(half, from, to));
        let shares: BTreeSet<Rational> = crossings.chain([Rational::ZERO, Rational::ONE]).collect();
        let cuts: Vec<Point> = shares.iter().map(|share| between(from, to, share)).collect();
        let across = [&from[1] - &to[1], &to[0] - &from[0]];
        let sides = [across.each_ref().map(|part| -part), across];
        let mut stretches: Vec<(Point, Point, bool)> = Vec::new();
        for ends in cuts.windows(2) {
            let middle = between(&ends[0], &ends[1], &Rational::from(2).recip());
            let closed = has(&middle, &ORIGIN);
            let boundary = sides.iter().any(|side| has(&middle, side) != closed);
            match stretches.last_mut() {
                _ if !boundary => {}
                Some((_, end, same)) if *end == ends[0] && *same == closed => *end = ends[1].clone(),
                _ => stretches.push((ends[0].clone(), ends[1].clone(), closed)),
            }
            for end in ends {
                let solution = has(end, &ORIGIN);
                if solution != closed || thin && (end == from || end == to) {
                    self.dots.insert((end.clone(), solution));
                }
            }
        }
        self.edges.extend(stretches);
    }
}

#[cfg(test)]
mod tests {
    use fo_core::{Formula, Relation, Relation::*, Term};

    use super::*;

    fn is(name: &str, relation: Relation, number: i64) -> Formula {
        Formula::compare(Term::Var(name.into()), relation, Term::Number(number.into()))
    }

    fn shapes(formula: Formula, space: Space) -> Shapes {
        let pieces = super::super::linear::pieces(&formula, &["x".into(), "y".into()], &fo_engine::Limits::default());
        of(
            space.embed(pieces.unwrap()),
            &[[(-1).into(), (-1).into()], [5.into(), 5.into()]],
            space,
            &Printer::default(),
        )
    }

    #[test]
    fn an_interval_has_an_open_and_a_closed_end() {
        let drawn = shapes(Formula::And(vec![is("x", Gt, 0), is("x", Le, 4)]), Space::Line);
        assert_eq!(drawn.edges, [Edge { from: [0.0, 0.0], to: [4.0, 0.0], closed: true }]);
        assert_eq!(drawn.dots, [Dot { at: [0.0, 0.0], closed: false }, Dot { at: [4.0, 0.0], closed: true }]);
    }

    #[test]
    fn an_open_edge_inside_another_case_is_not_drawn() {
        let drawn = shapes(Formula::Or(vec![is("x", Lt, 4), is("y", Le, 4)]), Space::Plane);
        let open = Edge { from: [4.0, 4.0], to: [4.0, 5.0], closed: false };
        assert_eq!(drawn.edges, [open, Edge { from: [4.0, 4.0], to: [5.0, 4.0], closed: true }]);
    }

    #[test]
    fn a_missing_point_is_an_open_dot() {
        let drawn = shapes(!Formula::And(vec![is("x", Eq, 1), is("y", Eq, 2)]), Space::Plane);
        assert_eq!((drawn.edges, drawn.dots), (vec![], vec![Dot { at: [1.0, 2.0], closed: false }]));
    }
}
