//! A formula about two numbers as a union of convex pieces.

use std::cmp::Ordering;

use fo_logic::{Factor, Formula, Name, Rational, Relation, Term, Test};

/// Regions with more pieces are not plotted.
const MOST_PIECES: usize = 2000;

pub(super) type Point = [Rational; 2];

/// The coefficients of `a*x + b*y + c`.
type Affine = [Rational; 3];

/// The points where an affine function is positive, or also zero if it is not strict.
#[derive(Clone, Debug)]
pub(super) struct HalfPlane {
    pub(super) function: Affine,
    pub(super) strict: bool,
}

/// The intersection of some half-planes.
pub(super) type Piece = Vec<HalfPlane>;

impl HalfPlane {
    fn slope(&self, [x, y]: &Point) -> Rational {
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

pub(super) fn pieces(formula: &Formula, axes: &[Name]) -> Option<Vec<Piece>> {
    union(formula, true, axes)
}

/// The pieces where `formula` has the value `wanted`.
fn union(formula: &Formula, wanted: bool, axes: &[Name]) -> Option<Vec<Piece>> {
    match formula {
        Formula::Bool(value) => combine([], *value == wanted),
        Formula::Test(test, _) => combine([], matches!(test, Test::Num | Test::Finite) == wanted),
        Formula::Not(inner) => union(inner, !wanted, axes),
        Formula::And(parts) => combine(parts.iter().map(|part| union(part, wanted, axes)), wanted),
        Formula::Or(parts) => combine(parts.iter().map(|part| union(part, wanted, axes)), !wanted),
        Formula::Compare(first, links) => {
            let lefts = std::iter::once(first).chain(links.iter().map(|(_, term)| term));
            let compare = |(left, (relation, right)): (&Term, &(Relation, Term))| {
                Some(comparison(affine(left, axes)?, *relation, affine(right, axes)?, wanted))
            };
            combine(lefts.zip(links).map(compare), wanted)
        }
        _ => None,
    }
}

fn combine(parts: impl IntoIterator<Item = Option<Vec<Piece>>>, intersect: bool) -> Option<Vec<Piece>> {
    let mut pieces = if intersect { vec![Piece::new()] } else { Vec::new() };
    for part in parts {
        let part = part?;
        if intersect {
            let pairs = pieces.iter().flat_map(|a| part.iter().map(move |b| [&a[..], b].concat()));
            pieces = pairs.take(MOST_PIECES + 1).collect();
        } else {
            pieces.extend(part);
        }
        if pieces.len() > MOST_PIECES {
            return None;
        }
    }
    Some(pieces)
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

fn affine(term: &Term, axes: &[Name]) -> Option<Affine> {
    let constant = |[a, b, c]: &Affine| (a.is_zero() && b.is_zero()).then(|| c.clone());
    let scaled = |function: &Affine, by: Rational| function.each_ref().map(|coefficient| coefficient * &by);
    let mut function = Affine::default();
    match term {
        Term::Number(number) => function[2] = number.clone(),
        Term::Var(name) => function[axes.iter().position(|axis| axis == name)?] = Rational::ONE,
        Term::Negate(inner) => function = affine(inner, axes)?.map(|coefficient| -&coefficient),
        Term::Sum(operands) => {
            for operand in operands {
                function.iter_mut().zip(affine(operand, axes)?).for_each(|(total, part)| *total += &part);
            }
        }
        Term::Product(first, factors) => {
            function = affine(first, axes)?;
            for factor in factors {
                let operand = affine(factor.term(), axes)?;
                function = match (factor, constant(&operand)) {
                    (Factor::Times(_), Some(by)) => scaled(&function, by),
                    (Factor::Times(_), None) => scaled(&operand, constant(&function)?),
                    (Factor::Over(_), by) => scaled(&function, by.filter(|by| !by.is_zero())?.recip()),
                };
            }
        }
        Term::Apply(..) | Term::Queue { .. } => return None,
    }
    Some(function)
}
