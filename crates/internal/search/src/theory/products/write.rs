//! Bounds on polynomials as people write them: `z = x*y`, `x*x + y*y < 1`, `0 < a*b < 1`.

use std::cmp::Reverse;

use fo_budget::Fallible;
use fo_core::{Formula, Rational, Relation, Term};

use super::patience::stay_non_linear;
use super::terms::{is_monomial, is_product, monomial_of, products_in, times};
use crate::graph::{Graph, Path};
use crate::search::Wording;
use fo_arithmetic::polynomials::Monomial;
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::Statement;
use fo_basis::present::{comparison, ranges, sum};

pub(super) fn write(Wording { graph, rows, statements, given, .. }: &mut Wording) -> Fallible {
    if !graph.has_applications() {
        return Ok(());
    }
    // In the graph a quotient by zero is zero, and in the text it is undefined.
    let products = given.iter().flat_map(|literal| products_in(graph, *literal));
    let unwritten: Vec<Path> = products.filter(|path| !is_monomial(graph, *path)).collect();
    if !unwritten.is_empty() {
        return Err(stay_non_linear(graph, unwritten));
    }
    let curved: Vec<Constraint> =
        rows.extract_if(.., |row| row.expr.vars().any(|var| is_product(graph, Path(var)))).collect();
    let writer = Writer::new(graph, &curved);
    let (equations, bounds): (Vec<_>, Vec<_>) =
        curved.iter().map(|row| writer.row(row)).partition(|it| it.cmp == Cmp::Eq);
    let bounds: Vec<&Constraint> = bounds.iter().collect();
    let is_whole = |at: u32| graph.is_whole(writer.monomials[at as usize].0);
    let mut formulas: Vec<Formula> = equations.iter().map(|equation| writer.equation(&equation.expr)).collect();
    formulas.extend(ranges(&bounds, &is_whole, &mut |at| writer.term(at)));
    statements.extend(formulas.into_iter().map(Statement::new));
    Ok(())
}

/// Numbers the monomials of some rows in the order in which they are written.
struct Writer {
    /// High degrees first, and then by their variables.
    monomials: Vec<(Path, Monomial)>,
}

/// Each variable as often as it occurs, in increasing order.
fn factors(monomial: &Monomial) -> Vec<u32> {
    monomial.powers().rev().flat_map(|(var, exponent)| std::iter::repeat_n(var, exponent as usize)).collect()
}

impl Writer {
    fn new(graph: &Graph, rows: &[Constraint]) -> Writer {
        let paths = rows.iter().flat_map(|row| row.expr.vars()).map(Path);
        let mut monomials: Vec<_> = paths.map(|path| (path, monomial_of(graph, path))).collect();
        monomials.sort_by_cached_key(|(_, monomial)| (Reverse(monomial.degree()), factors(monomial)));
        monomials.dedup();
        Writer { monomials }
    }

    fn row(&self, row: &Constraint) -> Constraint {
        let position = |var| self.monomials.iter().position(|(path, _)| path.0 == var).expect("it is listed");
        Constraint::new(row.expr.map(|var| Linear::var(position(var) as u32)), row.cmp)
    }

    fn term(&self, at: u32) -> Term {
        let operands = factors(&self.monomials[at as usize].1).into_iter().map(Statement::operand);
        operands.rev().reduce(|rest, first| times(first, rest)).expect("it is no constant")
    }

    /// Solved for a variable that is in none of its products, if there is one.
    fn equation(&self, expr: &Linear) -> Formula {
        let monomial = |at: u32| &self.monomials[at as usize].1;
        let stands_alone = |at: &u32| match factors(monomial(*at))[..] {
            [var] => expr.vars().all(|other| other == *at || monomial(other).exponent(var) == 0),
            _ => false,
        };
        let term = &mut |at| self.term(at);
        let subtractions = |at: &u32| expr.solved_for(*at).terms.iter().filter(|term| term.1.is_negative()).count();
        let Some(subject) = expr.vars().rev().filter(stands_alone).min_by_key(subtractions) else {
            return comparison(&Constraint::new(expr.clone(), Cmp::Eq), term);
        };
        let value = expr.solved_for(subject);
        let scale: Rational = value.content().gcd(&value.constant).denominator();
        let left = sum(&Linear::var(subject).scaled(&scale), term);
        Formula::compare(left, Relation::Eq, sum(&value.scaled(&scale), term))
    }
}
