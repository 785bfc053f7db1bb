//! Regions with whole numbers. Within a window such a region is a union of convex pieces too: each
//! value of a whole axis is a case, and so is each value of a `floor`.

use std::collections::BTreeSet;

use fo_core::rewrite::{links, map_parts, visit};
use fo_core::{Factor, Formula, Name, Operation, Query, Rational, Relation, Term};
use fo_engine::{Limits, Verdict};

use super::linear::{self, Piece, Point, affine, constant};
use super::shapes::extent;
use super::window::{self, Window};

/// A window with more lattice points in the region's outline, or values of one `floor`, is too wide to draw.
const MOST_POINTS: usize = 1000;
/// A window that shows fewer pieces is widened, if that shows more.
const FEW_PIECES: usize = 4;
/// How many times a window is halved or doubled at most.
const ZOOMS: usize = 40;
const WIDENINGS: usize = 5;

pub(super) struct Lattice<'a> {
    formula: &'a Formula,
    axes: &'a [Name],
    /// For each axis, whether every solution has a whole number there.
    whole: Vec<bool>,
    limits: &'a Limits,
}

/// With this conjunct in a query, its answer has `floor` and needs no quantifier to name whole numbers.
pub(super) fn allow_floor() -> Formula {
    let zero = || Term::Number(Rational::ZERO);
    Formula::compare(Term::Operation(Operation::Floor, vec![zero()]), Relation::Eq, zero())
}

fn is_whole_atom(formula: &Formula) -> bool {
    formula.as_int_test().is_some() || formula.has_term(|term| matches!(term, Term::Operation(..)))
}

/// A weaker formula without whole numbers, if `truth` is the value that it is to have.
pub(super) fn relaxed(formula: &Formula, truth: bool) -> Formula {
    match formula {
        _ if is_whole_atom(formula) => Formula::Bool(truth),
        Formula::Not(inner) => !relaxed(inner, !truth),
        _ => map_parts(formula, |part| relaxed(part, truth)),
    }
}

/// The whole numbers from `low` to `high`, unless they are too many.
fn wholes(low: &Rational, high: &Rational) -> Option<Vec<Rational>> {
    let values = std::iter::successors(Some(-&(-low).floor()), |value| Some(value + &Rational::ONE));
    let values: Vec<Rational> = values.take_while(|value| value <= high).take(MOST_POINTS + 1).collect();
    (values.len() <= MOST_POINTS).then_some(values)
}

fn zoomed(window: &Window, centre: &Point, factor: &Rational) -> Window {
    window.each_ref().map(|corner| [0, 1].map(|axis| &centre[axis] + &(&(&corner[axis] - &centre[axis]) * factor)))
}

impl<'a> Lattice<'a> {
    /// `None` if the formula, a solved form over `axes`, has no whole numbers.
    pub fn of(formula: &'a Formula, axes: &'a [Name], limits: &'a Limits) -> Option<Lattice<'a>> {
        let mut found = false;
        visit(formula, &mut |part| found |= is_whole_atom(part));
        let is_whole = |axis: &Name| {
            let claim = formula.clone().implies(Formula::is_int(Term::Var(axis.clone())));
            fo_engine::decide(&Query::new(claim), limits) == Verdict::True
        };
        found.then(|| Lattice { formula, axes, whole: axes.iter().map(is_whole).collect(), limits })
    }

    /// The pieces in a window near `window`: one that is too wide closes in on the example, and one that shows
    /// little opens up. The `outline` encloses the region.
    pub fn framed(
        &self,
        outline: &[Piece],
        mut window: Window,
        example: Option<&Point>,
    ) -> Option<(Vec<Piece>, Window)> {
        let two = Rational::from(2);
        let centre = example.cloned().unwrap_or_else(|| window::centre(&window));
        let mut pieces = self.pieces(outline, &window);
        for _ in 0..ZOOMS {
            if pieces.is_none() && !self.limits.cancel.is_cancelled() {
                window = zoomed(&window, &centre, &two.recip());
                pieces = self.pieces(outline, &window);
            }
        }
        let (mut pieces, mut wider) = (pieces?, window.clone());
        for _ in 0..WIDENINGS {
            if pieces.len() < FEW_PIECES {
                wider = zoomed(&wider, &window::centre(&window), &two);
                let Some(more) = self.pieces(outline, &wider) else { break };
                if more.len() > pieces.len() {
                    (pieces, window) = (more, wider.clone());
                }
            }
        }
        Some((pieces, window))
    }

    /// The parts of `window` in which each whole axis has one value, as far as they meet the `outline`.
    fn cells(&self, outline: &[Piece], window: &Window) -> Option<Vec<Window>> {
        let mut whole_axes: Vec<usize> = (0..self.axes.len()).filter(|axis| self.whole[*axis]).collect();
        whole_axes.sort_by_key(|axis| &window[1][*axis] - &window[0][*axis]);
        let mut cells = vec![window.clone()];
        for axis in whole_axes {
            let mut narrower = BTreeSet::new();
            for (cell, piece) in cells.iter().flat_map(|cell| outline.iter().map(move |piece| (cell, piece))) {
                let Some([low, high]) = extent(piece, cell) else { continue };
                for value in wholes(&low[axis], &high[axis])? {
                    let mut cell = cell.clone();
                    cell.iter_mut().for_each(|corner| corner[axis] = value.clone());
                    narrower.insert(cell);
                }
                if narrower.len() > MOST_POINTS {
                    return None;
                }
            }
            cells = narrower.into_iter().collect();
        }
        Some(cells)
    }

    /// The pieces in `window`, unless they are too many.
    pub fn pieces(&self, outline: &[Piece], window: &Window) -> Option<Vec<Piece>> {
        let cells = self.cells(outline, window)?;
        let mut cases = Vec::new();
        for bounds in cells {
            let cell = Cell { axes: self.axes, bounds };
            let place =
                |axis: &Name| Some(Formula::compare(Term::Var(axis.clone()), Relation::Eq, cell.value_of(axis)?));
            cases.push(Formula::And(
                [cell.linear(self.formula)?].into_iter().chain(self.axes.iter().filter_map(place)).collect(),
            ));
        }
        linear::pieces(&Formula::Or(cases), self.axes, self.limits)
    }
}

/// A part of the window, which may be a line or a point.
struct Cell<'a> {
    axes: &'a [Name],
    bounds: Window,
}

/// One case of a term: it equals `value` where `conditions` hold.
#[derive(Clone)]
struct Branch<T> {
    conditions: Vec<Formula>,
    value: T,
}

/// A comparison, or its truth value if it has no variable.
fn compare(left: Term, relation: Relation, right: Term) -> Formula {
    let Some(order) = constant(&left).zip(constant(&right)).map(|(left, right)| left.cmp(&right)) else {
        return Formula::compare(left, relation, right);
    };
    Formula::Bool(match relation {
        Relation::Eq => order.is_eq(),
        Relation::Ne => order.is_ne(),
        Relation::Lt => order.is_lt(),
        Relation::Le => order.is_le(),
        Relation::Gt => order.is_gt(),
        Relation::Ge => order.is_ge(),
    })
}

impl Cell<'_> {
    fn value_of(&self, axis: &Name) -> Option<Term> {
        let at = self.axes.iter().position(|name| name == axis)?;
        (self.bounds[0][at] == self.bounds[1][at]).then(|| Term::Number(self.bounds[0][at].clone()))
    }

    /// A formula without whole numbers that agrees with this one in the cell.
    fn linear(&self, formula: &Formula) -> Option<Formula> {
        let case = |mut conditions: Vec<Formula>, claim: Formula| {
            conditions.push(claim);
            Formula::all(conditions)
        };
        if let Some(term) = formula.as_int_test() {
            let floor = Term::Operation(Operation::Floor, vec![term.clone()]);
            return self.linear(&Formula::compare(term.clone(), Relation::Eq, floor));
        }
        let Formula::Compare(first, rest) = formula else {
            let mut is_complete = true;
            let mapped = map_parts(formula, |part| {
                self.linear(part).unwrap_or_else(|| Formula::Bool(std::mem::take(&mut is_complete)))
            });
            return is_complete.then_some(mapped);
        };
        let mut parts = Vec::new();
        for (left, relation, right) in links(first, rest) {
            // An undefined term equals nothing, so `!=` holds of it.
            let stated = if relation == Relation::Ne { Relation::Eq } else { relation };
            let cases = self.all_branches(&[left, right])?.into_iter().map(|Branch { conditions, value }| {
                case(conditions, compare(value[0].clone(), stated, value[1].clone()))
            });
            let holds = Formula::any(cases.collect());
            parts.push(if stated == relation { holds } else { !holds });
        }
        Some(Formula::all(parts))
    }

    fn all_branches(&self, terms: &[&Term]) -> Option<Vec<Branch<Vec<Term>>>> {
        let mut all = vec![Branch { conditions: Vec::new(), value: Vec::new() }];
        for term in terms {
            let own = self.branches(term).filter(|own| own.len() * all.len() <= MOST_POINTS)?;
            let join = |before: &Branch<Vec<Term>>, next: &Branch<Term>| Branch {
                conditions: [&before.conditions[..], &next.conditions].concat(),
                value: [&before.value[..], std::slice::from_ref(&next.value)].concat(),
            };
            all = all.iter().flat_map(|before| own.iter().map(move |next| join(before, next))).collect();
        }
        Some(all)
    }

    fn branches(&self, term: &Term) -> Option<Vec<Branch<Term>>> {
        let mut found = Vec::new();
        for Branch { conditions, value: mut parts } in self.all_branches(&term.children())? {
            let value = match term {
                Term::Var(name) => self.value_of(name).unwrap_or_else(|| term.clone()),
                Term::Number(_) => term.clone(),
                Term::Sum(_) => Term::Sum(parts),
                Term::Negate(_) => Term::Negate(Box::new(parts.pop()?)),
                Term::Product(_, factors) => {
                    let like = |(factor, part): (&Factor, Term)| match factor {
                        Factor::Times(_) => Factor::Times(part),
                        Factor::Over(_) => Factor::Over(part),
                    };
                    let others = factors.iter().zip(parts.split_off(1)).map(like).collect();
                    Term::Product(Box::new(parts.pop()?), others)
                }
                Term::Apply(..) | Term::Queue { .. } | Term::Sugar(_) => return None,
                Term::Operation(operation, _) => {
                    for mut branch in self.rounded(*operation, &parts)? {
                        branch.conditions.extend_from_slice(&conditions);
                        found.push(branch);
                    }
                    continue;
                }
            };
            found.push(Branch { conditions, value });
        }
        Some(found)
    }

    /// A case for each whole part that the first operand, which is linear, has in the cell.
    fn rounded(&self, operation: Operation, operands: &[Term]) -> Option<Vec<Branch<Term>>> {
        let [across, up, rest] = affine(&operands[0], self.axes)?;
        let reach = |slope: &Rational, axis: usize| {
            let mut ends = self.bounds.each_ref().map(|corner| slope * &corner[axis]);
            ends.sort();
            ends
        };
        let (sideways, upward) = (reach(&across, 0), reach(&up, 1));
        let [low, high] = [0, 1].map(|end| &(&sideways[end] + &upward[end]) + &rest);
        let divisor = operands.get(1).map_or(Some(Rational::ONE), constant).filter(Rational::is_positive)?;
        let branch = |whole: Rational| {
            let is = |relation, limit: Rational| compare(operands[0].clone(), relation, Term::Number(limit));
            let quotient = (&whole / &divisor).floor();
            let conditions = match operation {
                Operation::Floor => vec![is(Relation::Ge, whole.clone()), is(Relation::Lt, &whole + &Rational::ONE)],
                Operation::Div | Operation::Mod => vec![is(Relation::Eq, whole.clone())],
            };
            let value = if operation == Operation::Mod { &whole - &(&quotient * &divisor) } else { quotient };
            Branch { conditions, value: Term::Number(value) }
        };
        Some(wholes(&low.floor(), &high)?.into_iter().map(branch).collect())
    }
}
