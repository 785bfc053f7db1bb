//! The outline of a union of convex pieces, with its open and closed parts told apart.

use std::collections::BTreeSet;

use fo_logic::Rational;
use serde::Serialize;

use super::linear::{HalfPlane, ORIGIN, Piece, Point};

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct Shapes {
    /// The lowest and the highest corner of the window, which has every corner of the region.
    window: [[f64; 2]; 2],
    polygons: Vec<Vec<[f64; 2]>>,
    edges: Vec<Edge>,
    dots: Vec<Dot>,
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

fn bounds(points: &[Point]) -> [Point; 2] {
    let along = |axis: usize| points.iter().map(move |point| point[axis].clone());
    [[0, 1].map(|axis| along(axis).min().unwrap_or_default()), [0, 1].map(|axis| along(axis).max().unwrap_or_default())]
}

/// With `line` set there is one unknown, and the pieces are drawn on the first axis.
pub(super) fn of(mut pieces: Vec<Piece>, line: bool) -> Shapes {
    if line {
        let level = |sign: i64| HalfPlane { function: [Rational::ZERO, sign.into(), Rational::ZERO], strict: false };
        pieces.iter_mut().for_each(|piece| piece.extend([level(1), level(-1)]));
    }
    let window = window(&pieces);
    let cells: Vec<Cell> = pieces.into_iter().filter_map(|piece| clip(piece, &window)).collect();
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
    }
}

/// A box with room around the origin, the corners of every piece, and a point of each cornerless one.
fn window(pieces: &[Piece]) -> [Point; 2] {
    let mut points = vec![ORIGIN];
    for piece in pieces {
        let pairs = piece.iter().enumerate().flat_map(|(position, a)| piece[..position].iter().map(move |b| (a, b)));
        let corners = pairs.filter_map(|(first, second)| {
            let ([a, b, c], [d, e, f]) = (&first.function, &second.function);
            let determinant = &(a * e) - &(b * d);
            let corner = [&(b * f) - &(c * e), &(c * d) - &(a * f)];
            (!determinant.is_zero()).then(|| corner.map(|part| &part / &determinant))
        });
        let before = points.len();
        points.extend(corners.filter(|corner| piece.iter().all(|half| !half.at(corner).is_negative())));
        if points.len() == before {
            points.extend(piece.iter().filter_map(|HalfPlane { function: [a, b, c], .. }| {
                let norm = &(a * a) + &(b * b);
                (!norm.is_zero()).then(|| [a, b].map(|part| -&(&(part * c) / &norm)))
            }));
        }
    }
    let [low, high] = bounds(&points);
    let spans = [0, 1].map(|axis| &high[axis] - &low[axis]);
    let margin = |axis: usize| {
        let span = [&spans[axis], &spans[1 - axis]].into_iter().find(|span| !span.is_zero());
        span.map_or(Rational::from(2), |span| span / &Rational::from(4))
    };
    [[0, 1].map(|axis| &low[axis] - &margin(axis)), [0, 1].map(|axis| &high[axis] + &margin(axis))]
}

/// Sutherland and Hodgman's clipping, on the closure of the piece. `None` if the piece is empty.
fn clip(piece: Piece, [[left, bottom], [right, top]]: &[Point; 2]) -> Option<Cell> {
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
    use fo_logic::{Formula, Relation, Relation::*, Term};

    use super::*;

    fn is(name: &str, relation: Relation, number: i64) -> Formula {
        Formula::compare(Term::Var(name.into()), relation, Term::Number(number.into()))
    }

    fn shapes(formula: Formula, line: bool) -> Shapes {
        of(
            super::super::linear::pieces(&formula, &["x".into(), "y".into()], &fo_solver::Limits::default()).unwrap(),
            line,
        )
    }

    #[test]
    fn an_interval_has_an_open_and_a_closed_end() {
        let drawn = shapes(Formula::And(vec![is("x", Gt, 0), is("x", Le, 4)]), true);
        assert_eq!(drawn.edges, [Edge { from: [0.0, 0.0], to: [4.0, 0.0], closed: true }]);
        assert_eq!(drawn.dots, [Dot { at: [0.0, 0.0], closed: false }, Dot { at: [4.0, 0.0], closed: true }]);
    }

    #[test]
    fn an_open_edge_inside_another_case_is_not_drawn() {
        let drawn = shapes(Formula::Or(vec![is("x", Lt, 4), is("y", Le, 4)]), false);
        let open = Edge { from: [4.0, 4.0], to: [4.0, 5.0], closed: false };
        assert_eq!(drawn.edges, [open, Edge { from: [4.0, 4.0], to: [5.0, 4.0], closed: true }]);
    }

    #[test]
    fn a_missing_point_is_an_open_dot() {
        let drawn = shapes(!Formula::And(vec![is("x", Eq, 1), is("y", Eq, 2)]), false);
        assert_eq!((drawn.edges, drawn.dots), (vec![], vec![Dot { at: [1.0, 2.0], closed: false }]));
    }
}
