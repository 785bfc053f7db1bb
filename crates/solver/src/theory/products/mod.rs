//! Products of unknowns.
//!
//! Linear reasoning takes a product for one more unknown. Once a factor is fixed, the product is
//! linear (Colmerauer). Where none is, a factor is guessed, a bounded number of times. Every lemma
//! is valid over the rationals and every accepted model is checked exactly, so nothing rests on
//! a leftover product.

mod law;
mod linearise;
mod patience;
mod refine;
mod terms;

pub(crate) use terms::{product, quotient};

use patience::Patience;
use terms::{is_product, products_in};

use crate::arith::{Cmp, Constraint, Linear};
use crate::graph::{Graph, Path, Ref};
use crate::search::{Checker, Projection, Theories, Theory};

#[derive(Default)]
pub(super) struct Products {
    patience: Patience,
}

impl Theory for Products {
    fn checker(&self) -> Box<dyn Checker> {
        Box::new(refine::Refiner::new(self.patience.clone()))
    }

    fn restart(&self) {
        self.patience.renew();
    }

    fn prepare(&self, Projection { graph, model, literals, .. }: &mut Projection, theories: &Theories) {
        if graph.has_applications() && literals.iter().any(|literal| !products_in(graph, *literal).is_empty()) {
            let all = graph.and(literals.iter().copied());
            let linear = linearise::fix_factors(graph, theories, all);
            *literals = model.cube(graph, linear);
        }
    }

    /// A hidden variable inside a product goes by an equation, or else is held at its value.
    fn project(&self, projection: &mut Projection) {
        let factors = projection.hidden_operands();
        let Some(&first) = factors.first() else {
            if !projection.pinned.is_empty() && !projection.rows.is_empty() && projection.hidden_unknowns().is_empty() {
                self.patience.waste(projection.graph, &projection.pinned);
            }
            // A factor whose products have all gone is a plain unknown again.
            projection.unfinished |= projection.graph.has_applications() && !projection.hidden_unknowns().is_empty();
            return;
        };
        let (var, value) = defined_factor(projection, &factors).unwrap_or_else(|| (first, self.pin(projection, first)));
        for row in &mut projection.rows {
            row.expr = projection.graph.rewrite(&row.expr, &mut |_, path| (path == var).then(|| value.clone()));
        }
        projection.unfinished = true;
    }

    /// What fixes a factor may lie outside the quantifier.
    fn needs_context(&self, graph: &Graph, formula: Ref) -> bool {
        !products_in(graph, formula).is_empty()
    }

    fn settle(&self, graph: &mut Graph, theories: &Theories, formula: Ref) -> Ref {
        linearise::linearise(graph, theories, formula)
    }

    fn weaken(&self, graph: &mut Graph, theories: &Theories, formula: Ref) -> Ref {
        linearise::linear_consequence(graph, theories, formula)
    }
}

impl Products {
    /// The value of a factor in the model, which is a guess.
    fn pin(&self, projection: &mut Projection, factor: Path) -> Linear {
        let mut products = projection.hidden_unknowns();
        products.retain(|path| is_product(projection.graph, *path));
        let value = projection.model.number(projection.graph, factor);
        self.patience.check_guess(projection.graph, &products, &value);
        projection.pinned.extend(products);
        projection.exact = false;
        Linear::constant(value)
    }
}

/// One of `factors` that a linear equation defines, with its definition.
fn defined_factor(projection: &Projection, factors: &[Path]) -> Option<(Path, Linear)> {
    let is_linear = |row: &Constraint| !row.expr.vars().any(|var| projection.graph.is_application(Path(var)));
    factors.iter().find_map(|factor| {
        let defines =
            |row: &&Constraint| row.cmp == Cmp::Eq && row.expr.coefficient(factor.0).is_some() && is_linear(row);
        Some((*factor, projection.rows.iter().find(defines)?.expr.solved_for(factor.0)))
    })
}
