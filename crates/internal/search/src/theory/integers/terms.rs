//! `floor` as a term of the graph, and `int`, `div` and `mod` in terms of it.

use fo_budget::{Fallible, TryIterator, count, tick};
use fo_core::{Operation, Rational, Term};

use crate::graph::{Application, Function, Graph, Path, Ref};
use crate::theory::products::{product, quotient};
use fo_arithmetic::{Cmp, Constraint, Linear};

/// Each unknown divisor doubles the cases of a comparison, so with more it is left whole.
const FEW_DIVISORS: usize = 3;

/// It ignores its second operand.
static FLOOR: Function = Function {
    name: "floor",
    whole: true,
    apply: |graph, operand, _| Ok(floor(graph, operand)),
    value: |operand, _| operand.floor(),
    write: |operand, _| Term::Operation(Operation::Floor, vec![operand]),
};

pub(super) fn half() -> Rational {
    Rational::from(2).recip()
}

pub(super) fn ceiling(number: &Rational) -> Rational {
    -&(-number).floor()
}

/// The nearest whole number. A half goes down.
pub(super) fn nearest(number: &Rational) -> Rational {
    ceiling(&(number - &half()))
}

/// From 0 to `modulus - 1`.
pub(super) fn residue(number: &Rational, modulus: &Rational) -> Rational {
    number - &(&(number / modulus).floor() * modulus)
}

pub(super) fn shifted(expr: &Linear, by: &Rational) -> Linear {
    Linear { terms: expr.terms.clone(), constant: &expr.constant + by }
}

/// The least positive number whose products with all the coefficients are whole.
pub(super) fn common_denominator(expr: &Linear) -> Rational {
    expr.content().denominator()
}

/// Whether all its unknowns are whole, whatever their coefficients.
pub(super) fn is_discrete(graph: &Graph, expr: &Linear) -> bool {
    expr.vars().all(|var| graph.is_whole(Path(var)))
}

/// The expression less as much as is certain to be whole: no whole unknown keeps a coefficient beyond a half.
fn fractional_part(graph: &Graph, expr: &Linear) -> Linear {
    let reduced =
        |(var, c): &(u32, Rational)| (*var, if graph.is_whole(Path(*var)) { c - &nearest(c) } else { c.clone() });
    let terms = expr.terms.iter().map(reduced).filter(|term| !term.1.is_zero()).collect();
    Linear { terms, constant: &expr.constant - &expr.constant.floor() }
}

/// The greatest whole number that is at most `expr`. Operands are normalised, so that `floor(x + 1)`
/// and `floor(x)` share an unknown, as do `n div 3` and `(2 - n) div 3`.
pub(crate) fn floor(graph: &mut Graph, expr: Linear) -> Linear {
    let mut fraction = fractional_part(graph, &expr);
    let whole = expr.minus(&fraction);
    if fraction.terms.is_empty() {
        return whole;
    }
    if is_discrete(graph, &fraction) {
        let step = common_denominator(&fraction).recip();
        fraction.constant = &(&fraction.constant / &step).floor() * &step;
        if fraction.terms.iter().find(|term| term.1 != half()).is_some_and(|term| term.1.is_negative()) {
            return whole.minus(&floor(graph, shifted(&fraction.negated(), &(&Rational::ONE - &step))));
        }
    }
    let (left, right) = (graph.form(fraction), graph.form(Linear::default()));
    whole.plus(&Rational::ONE, &graph.applied(Application { function: &FLOOR, left, right }))
}

pub(super) fn ceil(graph: &mut Graph, expr: &Linear) -> Linear {
    floor(graph, expr.negated()).negated()
}

/// The operand of a path that is a `floor`.
pub fn floor_operand(graph: &Graph, path: Path) -> Option<&Linear> {
    graph.application(path).filter(|it| *it.function == FLOOR).map(|it| graph.expr(it.left))
}

/// The unknowns of the expression, where a floor of whole unknowns counts as those.
pub(super) fn free_unknowns(graph: &Graph, expr: &Linear) -> Fallible<Vec<Path>> {
    tick()?;
    let unknowns = |path| -> Fallible<_> {
        match floor_operand(graph, path).filter(|operand| is_discrete(graph, operand)) {
            Some(operand) => free_unknowns(graph, operand),
            None => Ok(vec![path]),
        }
    };
    Ok(expr.vars().map(Path).try_flat_map(unknowns)?.collect())
}

/// `value <= operand < value + 1`.
pub(super) fn floor_bounds(value: &Linear, operand: &Linear) -> [Constraint; 2] {
    let excess = operand.minus(value);
    [Constraint::new(excess.negated(), Cmp::Le), Constraint::new(shifted(&excess, &Rational::from(-1)), Cmp::Lt)]
}

/// `dividend mod modulus`, for a positive modulus.
pub(super) fn remainder(graph: &mut Graph, dividend: &Linear, modulus: &Rational) -> Linear {
    dividend.plus(&-modulus, &floor(graph, dividend.scaled(&modulus.recip())))
}

/// That `expr` is a whole number.
pub(crate) fn is_whole(graph: &mut Graph, expr: &Linear) -> Ref {
    let mut fraction = fractional_part(graph, expr);
    if fraction.terms.is_empty() {
        return Ref::from_bool(fraction.constant.is_zero());
    } else if is_discrete(graph, &fraction) {
        return congruence(graph, &fraction);
    }
    if fraction.terms.iter().find(|term| !graph.is_whole(Path(term.0))).is_some_and(|term| term.1.is_negative()) {
        fraction = fraction.negated();
    }
    let excess = fraction.minus(&floor(graph, fraction.clone()));
    graph.compare(excess, Cmp::Le)
}

/// That a sum of fractions of whole unknowns is whole: `sum mod modulus = rest`, where the first
/// coefficient of the sum is 1 if it can be. All the residues of one sum then share an unknown.
fn congruence(graph: &mut Graph, fraction: &Linear) -> Ref {
    let modulus = common_denominator(fraction);
    let mut multiple = fraction.scaled(&modulus);
    if !multiple.constant.is_integer() {
        return Ref::FALSE;
    }
    if let Some(unit) = multiple.terms.iter().find_map(|term| inverse(&term.1, &modulus)) {
        multiple = fractional_part(graph, &fraction.scaled(&unit)).scaled(&modulus);
    }
    let rest = residue(&-&std::mem::take(&mut multiple.constant), &modulus);
    let remainder = remainder(graph, &multiple, &modulus);
    within_remainders(graph, &remainder, &modulus, &rest, &rest)
}

/// `low <= remainder <= high`, without the ends that hold of every remainder.
pub(super) fn within_remainders(
    graph: &mut Graph,
    remainder: &Linear,
    modulus: &Rational,
    low: &Rational,
    high: &Rational,
) -> Ref {
    let above = low.is_positive().then(|| shifted(&remainder.negated(), low));
    let below = (&(high + &Rational::ONE) < modulus).then(|| shifted(remainder, &-high));
    let ends: Vec<Ref> = above.into_iter().chain(below).map(|end| graph.compare(end, Cmp::Le)).collect();
    graph.and(ends)
}

/// The number whose product with `number` leaves the remainder 1, by Euclid's algorithm.
fn inverse(number: &Rational, modulus: &Rational) -> Option<Rational> {
    let (mut larger, mut smaller) = (modulus.clone(), residue(number, modulus));
    let (mut before, mut factor) = (Rational::ZERO, Rational::ONE);
    while !smaller.is_zero() {
        count(1);
        let times = (&larger / &smaller).floor();
        (larger, smaller) = (smaller.clone(), &larger - &(&times * &smaller));
        (before, factor) = (factor.clone(), &before - &(&times * &factor));
    }
    (larger == Rational::ONE).then_some(before)
}

/// `dividend div divisor`, for whole numbers with a divisor other than 0. The remainder is never
/// negative, so the quotient is rounded up where the divisor is negative.
pub(crate) fn whole_quotient(graph: &mut Graph, dividend: &Linear, divisor: &Linear) -> Fallible<Linear> {
    let exact = quotient(graph, dividend.clone(), divisor.clone());
    Ok(match divisor.as_constant() {
        Some(divisor) if divisor.is_negative() => ceil(graph, &exact),
        Some(_) => floor(graph, exact),
        None => {
            let (up, down) = (ceil(graph, &exact), floor(graph, exact));
            let one_if_negative = floor_of_half_over(graph, divisor).negated();
            down.plus(&Rational::ONE, &product(graph, one_if_negative, up.minus(&down))?)
        }
    })
}

/// For a whole divisor, it is -1 if that is negative, and otherwise 0.
fn floor_of_half_over(graph: &mut Graph, divisor: &Linear) -> Linear {
    let small = quotient(graph, Linear::constant(half()), divisor.clone());
    floor(graph, small)
}

/// An equivalent, where the divisors are whole, with a case for the sign of each. In it a [`whole_quotient`] is a plain
/// `floor`, whose laws follow from those of `/`. Inner divisors come first.
pub(crate) fn split_signs(graph: &mut Graph, mut formula: Ref, divisors: &[Linear]) -> Fallible<Ref> {
    if divisors.len() > FEW_DIVISORS {
        return Ok(formula);
    }
    for divisor in divisors.iter().rev() {
        let [(sign, _)] = floor_of_half_over(graph, divisor).terms[..] else { continue };
        let mut at = |value: i64| {
            graph.replace_in_bounds(formula, &|path| (path.0 == sign).then(|| Linear::constant(value.into())))
        };
        let (if_negative, otherwise) = (at(-1)?, at(0)?);
        let is_negative = graph.compare(divisor.clone(), Cmp::Lt);
        formula = graph.ite(is_negative, if_negative, otherwise);
    }
    Ok(formula)
}
