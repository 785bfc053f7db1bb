//! A formula about two numbers as a union of convex pieces.

use std::cmp::Ordering;

use fo_core::rewrite::{Linear, links};
use fo_core::{Formula, Name, Rational, Relation, Term, Test};
use fo_engine::{Deadline, Limits};

/// Regions with more pieces are not plotted.
const MOST_PIECES: usize = 2000;

pub(super) type Point = [Rational; 2];

pub(super) const ORIGIN: Point = [Rational::ZERO, Rational::ZERO];

/// The coefficients of `a*x + b*y + c`.
pub(super) type Affine = [Rational; 3];

/// The points where an affine function is positive, or also zero if it is not strict.
#[derive(Clone, Debug)]
pub(super) struct HalfPlane {
    pub(super) function: Affine,
    pub(super) strict: bool,
}

/// The intersection of some half-planes.
pub(super) type Piece = Vec<HalfPlane>;

impl HalfPlane {
    pub(super) fn slope(&self, [x, y]: &Point) -> Rational {
        &(&self.function[0] * x) + &(&self.function[1] * y)
    }

    pub(super) fn at(&self, point: &Point) -> Rational {
        &self.slope(point) + &self.function[2]
    }

    /// Whether it has the points just off `point` in the direction `nudge`, which may be zero.
    pub(super) fn contains(&self, point: &Point, nudge: &Point) -> bool {
        match self.at(point).sign().then_with(|| self.slope(nudge).sign()) {
            Ordering::Equal => !self.strict,
            sign => sign == Ordering::Greater,
        }
    }
}

/// The lowest and the highest corner of the smallest box around `points`.
pub(super) fn bounds(points: &[Point]) -> [Point; 2] {
    let along = |axis: usize| points.iter().map(move |point| point[axis].clone());
    [[0, 1].map(|axis| along(axis).min().unwrap_or_default()), [0, 1].map(|axis| along(axis).max().unwrap_or_default())]
}

/// Fourier's elimination of both unknowns.
fn is_empty(piece: &[HalfPlane]) -> bool {
    let eliminate = |halves: &[HalfPlane], axis: usize| {
        let with = |sign| halves.iter().filter(move |half| half.function[axis].sign() == sign);
        let sums = with(Ordering::Greater).flat_map(|a| {
            with(Ordering::Less).map(move |b| {
                let weighted = |i: usize| &(&b.function[i] * &a.function[axis]) - &(&a.function[i] * &b.function[axis]);
                HalfPlane { function: std::array::from_fn(weighted), strict: a.strict || b.strict }
            })
        });
        with(Ordering::Equal).cloned().chain(sums).collect::<Vec<_>>()
    };
    eliminate(&eliminate(piece, 0), 1).iter().any(|constant| !constant.contains(&ORIGIN, &ORIGIN))
}

/// The part of `piece` in `half`, if there is one.
fn cut(mut piece: Piece, half: &HalfPlane) -> Option<Piece> {
    piece.push(HalfPlane { function: half.function.each_ref().map(|part| -part), strict: !half.strict });
    let redundant = is_empty(&piece);
    piece.pop();
    piece.extend((!redundant).then(|| half.clone()));
    (redundant || !is_empty(&piece)).then_some(piece)
}

/// `None` if the formula is not linear in `axes`, has too many pieces, or outlasts `limits`.
pub(super) fn pieces(formula: &Formula, axes: &[Name], limits: &Limits) -> Option<Vec<Piece>> {
    Cutter { axes, deadline: Deadline::start(limits) }.restrict(vec![Piece::new()], formula, true)
}

struct Cutter<'a> {
    axes: &'a [Name],
    deadline: Deadline,
}

impl Cutter<'_> {
    /// The parts of `pieces` where `formula` has the value `wanted`.
    fn restrict(&self, pieces: Vec<Piece>, formula: &Formula, wanted: bool) -> Option<Vec<Piece>> {
        if pieces.is_empty() {
            return Some(pieces);
        }
        let kept = match (formula, wanted) {
            _ if self.deadline.check().is_err() => return None,
            (Formula::Bool(value), _) => {
                if *value == wanted {
                    pieces
                } else {
                    Vec::new()
                }
            }
            (Formula::Test(Test::Int, _), _) => return None,
            (Formula::Test(test, _), _) => {
                self.restrict(pieces, &Formula::Bool(matches!(test, Test::Num | Test::Finite)), wanted)?
            }
            (Formula::Not(inner), _) => self.restrict(pieces, inner, !wanted)?,
            (Formula::And(parts), true) | (Formula::Or(parts), false) => {
                parts.iter().try_fold(pieces, |pieces, part| self.restrict(pieces, part, wanted))?
            }
            (Formula::Or(parts), true) => {
                let cases = parts.iter().map(|part| self.restrict(pieces.clone(), part, true));
                cases.collect::<Option<Vec<_>>>()?.concat()
            }
            (Formula::And(parts), false) => {
                let outside = pieces.into_iter().map(|piece| self.outside(piece, formula, parts));
                outside.collect::<Option<Vec<_>>>()?.concat()
            }
            (Formula::Compare(left, rest), _) => {
                let [(relation, right)] = &rest[..] else {
                    let parts =
                        links(left, rest).map(|(s, relation, t)| Formula::compare(s.clone(), relation, t.clone()));
                    return self.restrict(pieces, &Formula::And(parts.collect()), wanted);
                };
                let cases = comparison(affine(left, self.axes)?, *relation, affine(right, self.axes)?, wanted);
                let within = |case: &Piece, piece: &Piece| case.iter().try_fold(piece.clone(), cut);
                cases.iter().flat_map(|case| pieces.iter().filter_map(|piece| within(case, piece))).collect()
            }
            _ => return None,
        };
        (kept.len() <= MOST_PIECES).then_some(kept)
    }

    /// What a conjunction leaves of `piece`, in pieces that do not overlap.
    fn outside(&self, piece: Piece, whole: &Formula, parts: &[Formula]) -> Option<Vec<Piece>> {
        let (mut inside, mut outside) = (vec![piece], Vec::new());
        if self.restrict(inside.clone(), whole, true)?.is_empty() {
            return Some(inside);
        }
        for part in parts {
            outside.extend(self.restrict(inside.clone(), part, false)?);
            inside = self.restrict(inside, part, true)?;
        }
        Some(outside)
    }
}

fn comparison(left: Affine, relation: Relation, right: Affine, wanted: bool) -> Vec<Piece> {
    let above = |strict| HalfPlane { function: std::array::from_fn(|i| &left[i] - &right[i]), strict };
    let below = |strict| HalfPlane { function: std::array::from_fn(|i| &right[i] - &left[i]), strict };
    match (relation, wanted) {
        (Relation::Eq, true) | (Relation::Ne, false) => vec![vec![above(false), below(false)]],
        (Relation::Ne, true) | (Relation::Eq, false) => vec![vec![above(true)], vec![below(true)]],
        (Relation::Lt, true) | (Relation::Ge, false) => vec![vec![below(true)]],
        (Relation::Le, true) | (Relation::Gt, false) => vec![vec![below(false)]],
        (Relation::Gt, true) | (Relation::Le, false) => vec![vec![above(true)]],
        (Relation::Ge, true) | (Relation::Lt, false) => vec![vec![above(false)]],
    }
}

/// The value of a term that has only numbers.
pub(super) fn constant(term: &Term) -> Option<Rational> {
    affine(term, &[]).map(|[_, _, value]| value)
}

pub(super) fn affine(term: &Term, axes: &[Name]) -> Option<Affine> {
    let Linear { coefficients, constant } = Linear::of(term)?;
    let mut function = [Rational::ZERO, Rational::ZERO, constant];
    for (name, coefficient) in coefficients {
        function[axes.iter().position(|axis| *axis == name)?] = coefficient;
    }
    Some(function)
}
