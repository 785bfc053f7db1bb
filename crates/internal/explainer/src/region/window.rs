//! Which part of the plane to show. Each axis has its own scale.

use fo_core::Rational;

use super::linear::{HalfPlane, Piece, Point, bounds};

/// The lowest and the highest corner.
pub(super) type Window = [Point; 2];

/// The window that the reader zoomed to, unless it is empty or its corners are no numbers.
pub(super) fn exact([low, high]: [[f64; 2]; 2]) -> Option<Window> {
    let number = |value: f64| {
        let size = Rational::from_decimal(&value.abs().to_string())?;
        Some(if value < 0.0 { -&size } else { size })
    };
    let point = |[x, y]: [f64; 2]| Some([number(x)?, number(y)?]);
    (low[0] < high[0] && low[1] < high[1]).then_some([point(low)?, point(high)?])
}

pub(super) fn centre([low, high]: &Window) -> Point {
    [0, 1].map(|axis| &(&low[axis] + &high[axis]) / &Rational::from(2))
}

/// A window with every corner, the example, a good stretch of what is unbounded, and zero where that is near.
pub(super) fn fitting(pieces: &[Piece], example: Option<&Point>) -> Window {
    let anchors: Vec<Vec<Point>> = pieces.iter().map(|piece| anchors(piece)).collect();
    let mut points = anchors.concat();
    let reach = Reach::around(&points);
    for (piece, anchors) in pieces.iter().zip(&anchors) {
        for direction in unbounded_directions(piece) {
            points.extend(anchors.iter().map(|anchor| reach.follow(anchor, &direction)));
        }
    }
    points.extend(example.cloned());
    let [low, high] = bounds(&points);
    let [(left, right), (bottom, top)] = [0, 1].map(|axis| with_room(&low[axis], &high[axis]));
    [[left, bottom], [right, top]]
}

/// The corners of a piece. If it has none, the point of each of its borders that is nearest to the origin.
fn anchors(piece: &[HalfPlane]) -> Vec<Point> {
    let pairs = piece.iter().enumerate().flat_map(|(position, a)| piece[..position].iter().map(move |b| (a, b)));
    let crossings = pairs.filter_map(|(first, second)| {
        let ([a, b, c], [d, e, f]) = (&first.function, &second.function);
        let determinant = &(a * e) - &(b * d);
        let crossing = [&(b * f) - &(c * e), &(c * d) - &(a * f)];
        (!determinant.is_zero()).then(|| crossing.map(|part| &part / &determinant))
    });
    let corners: Vec<Point> = crossings.filter(|at| piece.iter().all(|half| !half.at(at).is_negative())).collect();
    if !corners.is_empty() {
        return corners;
    }
    let nearest = piece.iter().filter_map(|HalfPlane { function: [a, b, c], .. }| {
        let norm = &(a * a) + &(b * b);
        (!norm.is_zero()).then(|| [a, b].map(|part| -&(&(part * c) / &norm)))
    });
    nearest.collect()
}

/// The directions, along a border or an axis, in which a piece goes on for ever.
fn unbounded_directions(piece: &[HalfPlane]) -> impl Iterator<Item = Point> {
    let borders = piece.iter().map(|HalfPlane { function: [a, b, _], .. }| [-b, a.clone()]);
    let axes = [[Rational::ONE, Rational::ZERO], [Rational::ZERO, Rational::ONE]];
    let both_ways = borders.chain(axes).flat_map(|direction| [direction.each_ref().map(|part| -part), direction]);
    both_ways.filter(|direction| piece.iter().all(|half| !half.slope(direction).is_negative()))
}

/// How far to follow an unbounded piece along each axis.
struct Reach([Extent; 2]);

enum Extent {
    /// The corners are spread along this axis, and going further than this would crowd them.
    AtMost(Rational),
    /// They are not, so only their distance from zero gives a scale.
    AtLeast(Rational),
}

impl Reach {
    fn around(corners: &[Point]) -> Reach {
        let [low, high] = bounds(corners);
        Reach([0, 1].map(|axis| match &high[axis] - &low[axis] {
            span if span.is_zero() => Extent::AtLeast(scale_of(&low[axis])),
            span => Extent::AtMost(&span / &Rational::from(2)),
        }))
    }

    fn follow(&self, from: &Point, direction: &Point) -> Point {
        let (mut longest, mut shortest) = (Vec::new(), Vec::new());
        for (extent, speed) in self.0.iter().zip(direction).filter(|(_, speed)| !speed.is_zero()) {
            match extent {
                Extent::AtMost(length) => longest.push(length / &speed.abs()),
                Extent::AtLeast(length) => shortest.push(length / &speed.abs()),
            }
        }
        let time = longest.into_iter().min().or(shortest.into_iter().max()).unwrap_or_default();
        [0, 1].map(|axis| &from[axis] + &(&direction[axis] * &time))
    }
}

/// A length that suits a lone number.
fn scale_of(number: &Rational) -> Rational {
    let (size, usual) = (number.abs(), Rational::from(4));
    if size.is_zero() {
        usual
    } else if size < Rational::ONE {
        &size * &usual
    } else {
        size.max(usual)
    }
}

/// A range with margins. It takes in zero if that no more than doubles it.
fn with_room(low: &Rational, high: &Rational) -> (Rational, Rational) {
    let span = if low == high { scale_of(low) } else { high - low };
    let wider = (low.clone().min(Rational::ZERO), high.clone().max(Rational::ZERO));
    let is_zero_near = &wider.1 - &wider.0 <= &span + &span;
    let (low, high) = if is_zero_near { wider } else { (low.clone(), high.clone()) };
    let margin = &span.max(&high - &low) / &Rational::from(8);
    (&low - &margin, &high + &margin)
}
