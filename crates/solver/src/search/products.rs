//! Products of unknowns.
//!
//! Linear reasoning takes a product for one more unknown. Once a factor is fixed, the product is
//! linear (Colmerauer). Where none is, a factor is guessed, a bounded number of times. Every lemma
//! is valid over the rationals and every accepted model is checked exactly, so nothing rests on
//! a leftover product.

use std::collections::BTreeSet;

use fo_logic::Rational;

use super::game::Game;
use super::model::Model;
use super::solver::Solver;
use super::trees::Lemmas;
use crate::Reason;
use crate::arith::{Cmp, Constraint, Linear, feasible};
use crate::budget::give_up;
use crate::graph::{Graph, Path, Ref, Step};

/// How many guesses one query may waste.
const GUESSES: u32 = 16;
/// Lemmas can fix factors in turn, without end, so this many rounds count as a guess.
const ROUNDS: u32 = 16;
/// Tangents double the length of numbers, so they are drawn at short ones only.
const SHORT_BITS: u64 = 32;

fn stay_non_linear(graph: &Graph, products: impl IntoIterator<Item = Path>) -> ! {
    let names: BTreeSet<String> =
        products.into_iter().filter_map(|path| graph.product_names.get(&path)).map(|name| name.to_string()).collect();
    give_up(Reason::Products(names.into_iter().collect()))
}

pub(super) fn count_guess(graph: &mut Graph, products: &[Path]) {
    graph.guesses += 1;
    if graph.guesses > GUESSES {
        stay_non_linear(graph, products.iter().copied());
    }
}

/// Gives up once wasted guesses have led to long numbers: they are closing in on an irrational.
pub(super) fn check_guess(graph: &Graph, products: &[Path], value: &Rational) {
    if graph.guesses > 2 && value.bits() > SHORT_BITS {
        stay_non_linear(graph, products.iter().copied());
    }
}

/// `left * right = result`, for a quotient only where `right` is not zero.
struct Law {
    left: Linear,
    right: Linear,
    result: Linear,
    /// False for a product; for a quotient, that `right` is zero.
    exception: Ref,
}

impl Law {
    fn of(graph: &mut Graph, path: Path) -> Law {
        let (Step::Product(a, b) | Step::Quotient(a, b)) = graph.step(path) else {
            unreachable!("the path is a product")
        };
        let (a, right) = (graph.expr(a).clone(), graph.expr(b).clone());
        match graph.step(path) {
            Step::Product(..) => Law { left: a, right, result: path.linear(), exception: Ref::FALSE },
            _ => Law { left: path.linear(), exception: graph.compare(right.clone(), Cmp::Eq), right, result: a },
        }
    }

    /// That `(left - a) * (right - b)` has the sign that its factors give it.
    fn signs(&self, graph: &mut Graph, a: &Rational, b: &Rational) -> Lemmas {
        let offset = |expr: &Linear, by: &Rational| expr.minus(&Linear::constant(by.clone()));
        let (left, right) = (offset(&self.left, a), offset(&self.right, b));
        let product = self.result.plus(&-b, &self.left).plus(&-a, &right);
        let mut signs = |expr: Linear| {
            [(expr.clone(), Cmp::Lt), (expr.clone(), Cmp::Eq), (expr.negated(), Cmp::Lt)]
                .map(|(e, cmp)| graph.compare(e, cmp))
        };
        let ([l_neg, l_zero, l_pos], [r_neg, r_zero, r_pos], [neg, zero, pos]) =
            (signs(left), signs(right), signs(product));
        let rules = [
            (l_zero, l_zero, zero),
            (r_zero, r_zero, zero),
            (l_pos, r_pos, pos),
            (l_neg, r_neg, pos),
            (l_pos, r_neg, neg),
            (l_neg, r_pos, neg),
        ];
        rules.into_iter().map(|(left, right, then)| vec![self.exception, !left, !right, then]).collect()
    }

    /// That the law is linear where `factor`, one of its two, has `value`; and that condition.
    fn at(&self, graph: &mut Graph, factor: &Linear, value: &Rational) -> (Vec<Ref>, Ref) {
        let other = if *factor == self.left { &self.right } else { &self.left };
        let fixed = graph.compare(factor.minus(&Linear::constant(value.clone())), Cmp::Eq);
        (vec![self.exception, !fixed, graph.compare(self.result.plus(&-value, other), Cmp::Eq)], fixed)
    }
}

pub(super) fn axioms(graph: &mut Graph, product: Path) -> Lemmas {
    let law = Law::of(graph, product);
    let mut lemmas = law.signs(graph, &Rational::ZERO, &Rational::ZERO);
    lemmas.push(vec![!law.exception, graph.compare(product.linear(), Cmp::Eq)]);
    lemmas
}

/// Turns models in which products are unknowns into true ones.
#[derive(Default)]
pub(super) struct Refiner {
    /// Assumptions that hold factors at their values in earlier models.
    pub guesses: Vec<Ref>,
    guessed: Vec<Path>,
    rounds: u32,
}

impl Refiner {
    /// Drops the guesses if one of them is in `core`.
    pub fn retract(&mut self, graph: &mut Graph, core: &[Ref]) -> bool {
        let blamed = self.guesses.iter().any(|guess| core.contains(guess));
        if blamed {
            count_guess(graph, &self.guessed);
            self.guesses.clear();
        }
        blamed
    }

    /// Accepts the model if `bounds` hold with the exact values of `products`.
    pub fn check(
        &mut self,
        graph: &mut Graph,
        model: &mut Model,
        products: &[Path],
        bounds: &[Ref],
    ) -> Result<(), Lemmas> {
        let mut products = products.to_vec();
        products.sort_unstable();
        let mut wrong = Vec::new();
        for &product in &products {
            if model.number(graph, product) != model.exact(graph, product) {
                let law = Law::of(graph, product);
                wrong.push((product, model.value(graph, &law.left), model.value(graph, &law.right), law));
            }
        }
        model.multiply_out(graph, &products);
        if bounds.iter().all(|bound| model.holds(graph, *bound)) {
            return Ok(());
        }
        let mut rows: Vec<Constraint> = bounds.iter().filter_map(|bound| graph.inequality(*bound)).collect();
        let mut lemmas = Vec::new();
        for (_, a, b, law) in &wrong {
            for (factor, value) in [(&law.left, a), (&law.right, b)] {
                let offset = factor.minus(&Linear::constant(value.clone()));
                let fixed = [offset.negated(), offset].into_iter().all(|side| {
                    rows.push(Constraint::new(side, Cmp::Lt));
                    (!feasible(&rows), rows.pop()).0
                });
                if fixed {
                    lemmas.push(law.at(graph, factor, value).0);
                }
            }
        }
        self.guessed = wrong.iter().map(|entry| entry.0).collect();
        wrong.iter().flat_map(|entry| [&entry.1, &entry.2]).for_each(|value| check_guess(graph, &self.guessed, value));
        self.rounds += 1;
        if self.rounds.is_multiple_of(ROUNDS) {
            count_guess(graph, &self.guessed);
        }
        if let (true, Some((product, a, b, law))) = (lemmas.is_empty(), wrong.first()) {
            let left_turn = graph.guesses.is_multiple_of(2) && matches!(graph.step(*product), Step::Product(..));
            let (lemma, fixed) = if left_turn { law.at(graph, &law.left, a) } else { law.at(graph, &law.right, b) };
            lemmas.push(lemma);
            self.guesses.push(fixed);
            if a.bits().max(b.bits()) <= SHORT_BITS {
                lemmas.extend(law.signs(graph, a, b));
            }
        }
        Err(lemmas)
    }
}

fn products_in(graph: &Graph, formula: Ref) -> BTreeSet<Path> {
    let mut found = BTreeSet::new();
    if graph.product_names.is_empty() {
        return found;
    }
    let mut todo: Vec<Path> = graph.nodes_of(formula).into_iter().flat_map(|node| graph.products_of(node)).collect();
    while let Some(path) = todo.pop() {
        if let Step::Product(left, right) | Step::Quotient(left, right) = graph.step(path)
            && found.insert(path)
        {
            todo.extend(graph.expr(left).vars().chain(graph.expr(right).vars()).map(Path));
        }
    }
    found
}

pub(crate) fn has_products(graph: &Graph, formula: Ref) -> bool {
    !products_in(graph, formula).is_empty()
}

/// An equivalent formula in which each factor that the formula fixes is replaced by its value.
pub(super) fn fix_factors(graph: &mut Graph, mut formula: Ref) -> Ref {
    'again: loop {
        let free = graph.members(graph.vars(formula)).to_vec();
        let mut products = products_in(graph, formula);
        products.retain(|product| graph.path_vars(*product).iter().all(|var| free.binary_search(var).is_ok()));
        if products.is_empty() {
            return formula;
        }
        let mut solver = Solver::of(graph, formula);
        solver.relaxed = true;
        let Ok(mut model) = solver.solve(graph, &[]) else { return Ref::FALSE };
        for product in products {
            let law = Law::of(graph, product);
            for factor in [&law.right, &law.left] {
                let value = model.value(graph, factor);
                let fixed = graph.compare(factor.minus(&Linear::constant(value.clone())), Cmp::Eq);
                if solver.solve(graph, &[!fixed]).is_ok() {
                    continue;
                }
                let (image, fact) = match graph.step(product) {
                    Step::Product(..) => {
                        (if *factor == law.left { &law.right } else { &law.left }.scaled(&value), fixed)
                    }
                    _ if *factor == law.right => (graph.quotient(law.result.clone(), Linear::constant(value)), fixed),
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
    graph.transform(formula, &mut |graph, part| (!graph.products_of(part).is_empty()).then_some(Ref::TRUE))
}

/// A consequence of the formula without products.
pub(crate) fn linear_consequence(graph: &mut Graph, formula: Ref) -> Ref {
    let fixed = fix_factors(graph, formula);
    without_products(graph, fixed)
}

/// An equivalent of a formula without quantifiers in which no product is left: in each case every
/// product must become linear or stop mattering. Gives up otherwise.
pub(crate) fn linearise(graph: &mut Graph, formula: Ref) -> Ref {
    if !has_products(graph, formula) {
        return formula;
    }
    let (mut inside, mut outside) = (Solver::of(graph, formula), Solver::of(graph, !formula));
    let mut cases = Vec::new();
    while let Ok((_, cube)) = Game::default().play(graph, &mut inside, formula, &[]) {
        let cube = graph.and(cube);
        let fixed = fix_factors(graph, cube);
        let case = without_products(graph, fixed);
        if case != fixed && outside.solve(graph, &[case]).is_ok() {
            stay_non_linear(graph, products_in(graph, fixed));
        }
        inside.assert(graph, !case);
        cases.push(case);
    }
    graph.or(cases)
}
