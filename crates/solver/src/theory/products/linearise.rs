//! Formulas in which the factors that are fixed are put in (Colmerauer).

use super::law::Law;
use super::patience::stay_non_linear;
use super::terms::{is_quotient, products_in, quotient};
use crate::arith::{Cmp, Linear};
use crate::graph::{Graph, Ref};
use crate::search::{Game, Quality, Solver, Theories};

/// An equivalent formula in which each factor that the formula fixes is replaced by its value.
pub(super) fn fix_factors(graph: &mut Graph, theories: &Theories, mut formula: Ref) -> Ref {
    'again: loop {
        let free = graph.members(graph.vars(formula)).to_vec();
        let mut products = products_in(graph, formula);
        products.retain(|product| graph.path_vars(*product).iter().all(|var| free.binary_search(var).is_ok()));
        if products.is_empty() {
            return formula;
        }
        let mut solver = Solver::of(graph, theories, formula);
        solver.quality = Quality::Relaxed;
        let Ok(mut model) = solver.solve(graph, &[]) else { return Ref::FALSE };
        for product in products {
            let law = Law::of(graph, product);
            for factor in [&law.right, &law.left] {
                let value = model.value(graph, factor);
                let fixed = graph.compare(factor.minus(&Linear::constant(value.clone())), Cmp::Eq);
                if solver.solve(graph, &[!fixed]).is_ok() {
                    continue;
                }
                let (image, fact) = match is_quotient(graph, product) {
                    false => (if *factor == law.left { &law.right } else { &law.left }.scaled(&value), fixed),
                    _ if *factor == law.right => (quotient(graph, law.result.clone(), Linear::constant(value)), fixed),
                    _ => {
                        // Where the divisor is zero, so is the quotient.
                        let linear = graph.compare(law.result.plus(&-&value, &law.right), Cmp::Eq);
                        let fact = graph.ite(law.exception, Ref::from_bool(value.is_zero()), linear);
                        (Linear::constant(value), fact)
                    }
                };
                let rewritten = graph.transform(formula, &mut |graph, part| {
                    let bound = graph.inequality(part)?;
                    let expr = graph.rewrite(&bound.expr, &mut |_, path| (path == product).then(|| image.clone()));
                    Some(graph.compare(expr, bound.cmp))
                });
                formula = graph.and([rewritten, fact]);
                continue 'again;
            }
        }
        return formula;
    }
}

/// The formula with its literals over products left out: a weaker formula.
fn without_products(graph: &mut Graph, formula: Ref) -> Ref {
    graph.transform(formula, &mut |graph, part| {
        let has_product = graph.atom(part).is_some() && !products_in(graph, part).is_empty();
        has_product.then_some(Ref::TRUE)
    })
}

/// A consequence of the formula without products.
pub(super) fn linear_consequence(graph: &mut Graph, theories: &Theories, formula: Ref) -> Ref {
    let fixed = fix_factors(graph, theories, formula);
    without_products(graph, fixed)
}

/// An equivalent of a formula without quantifiers in which no product is left: in each case every
/// product must become linear or stop mattering. Gives up otherwise.
pub(super) fn linearise(graph: &mut Graph, theories: &Theories, formula: Ref) -> Ref {
    if products_in(graph, formula).is_empty() {
        return formula;
    }
    let (mut inside, mut outside) = (Solver::of(graph, theories, formula), Solver::of(graph, theories, !formula));
    let mut cases = Vec::new();
    while let Ok((_, cube)) = Game::new(theories).play(graph, &mut inside, formula, &[]) {
        let cube = graph.and(cube);
        let fixed = fix_factors(graph, theories, cube);
        let case = without_products(graph, fixed);
        if case != fixed && outside.solve(graph, &[case]).is_ok() {
            stay_non_linear(graph, products_in(graph, fixed));
        }
        inside.assert(graph, !case);
        cases.push(case);
    }
    graph.or(cases)
}
