//! The elimination of quantifiers from a formula with products, from the inside out.
//!
//! A variable in no product goes by the search, which takes each product for one more unknown. The
//! others go by virtual substitution. A quantifier that neither removes stays, for the game to try.

use std::collections::BTreeMap;

use fo_budget::{Fallible, TryIterator, on_products, some};

use super::memory::Memory;
use super::signs::by_signs;
use super::substitution::Unknown;
use super::terms::{factors_in, products_in};
use crate::cover::few_cases;
use crate::graph::{Graph, Kind, Node, Path, Ref};
use crate::search::{self, Theories};
use fo_arithmetic::Cmp;

/// What an inner quantifier leaves is put into cases, if it has at most this many.
const MOST_CASES: usize = 32;

pub(super) struct Eliminator<'a> {
    pub theories: &'a Theories,
    pub memory: &'a Memory,
}

/// Whether a quantifier of the formula binds a variable of one of its products.
fn binds_factor(graph: &Graph, formula: Ref) -> bool {
    let free = graph.members(graph.vars(formula));
    factors_in(graph, formula).into_iter().any(|factor| free.binary_search(&graph.root(factor)).is_err())
}

impl Eliminator<'_> {
    pub fn formula(&self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        graph.transform(formula, &mut |graph, part| {
            Ok(match graph.node(part) {
                Node::Exists(..) => Some(self.quantified(graph, part.positive())?.is(part.is_positive())),
                _ => (!graph.is_quantified(part)).then_some(part),
            })
        })
    }

    fn quantified(&self, graph: &mut Graph, part: Ref) -> Fallible<Ref> {
        if let Some(known) = self.memory.eliminated.borrow().get(&part) {
            return Ok(*known);
        }
        let result =
            if binds_factor(graph, part) { self.with_factors(graph, part)? } else { self.by_search(graph, part)? };
        self.memory.eliminated.borrow_mut().extend([(part, result)]);
        Ok(result)
    }

    fn by_search(&self, graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
        let plain = self.memory.with_opaque_products(|| search::eliminate(graph, self.theories, formula))?;
        by_signs(graph, plain)
    }

    fn with_factors(&self, graph: &mut Graph, part: Ref) -> Fallible<Ref> {
        let Node::Exists(bound, original) = graph.node(part).clone() else { unreachable!("the part is quantified") };
        let mut body = by_signs(graph, original)?;
        if graph.is_quantified(body) {
            body = self.formula(graph, body)?;
            if graph.is_quantified(body) {
                return graph.exists(bound.to_vec(), body);
            }
            if let Some(cases) = few_cases(graph, self.theories, body, Ref::TRUE, MOST_CASES)? {
                body = graph.or(cases);
            }
        }
        let step =
            if body == original { self.step(graph, &bound, body)? } else { Some(graph.exists(bound.to_vec(), body)?) };
        match step {
            Some(step) => self.formula(graph, step),
            None => Ok(self.decided(graph, part)?.unwrap_or(part)),
        }
    }

    /// An equivalent of `exists bound. body` that is nearer to having no quantifier.
    fn step(&self, graph: &mut Graph, bound: &[Path], body: Ref) -> Fallible<Option<Ref>> {
        let mut factors = factors_in(graph, body);
        factors.retain(|factor| bound.contains(&graph.root(*factor)));
        if !factors.iter().eq(bound) || !factors.iter().all(|factor| graph.is_number(*factor)) {
            return Ok(Some(self.isolate(graph, bound, factors.into_iter().collect(), body)?));
        }
        let mut ranked: Vec<_> =
            bound.iter().try_flat_map(|var| Ok(Some((some!(Unknown(*var).cost(graph, body)?), *var))))?.collect();
        ranked.sort();
        ranked.into_iter().try_find_map(|(_, var)| {
            let Some(result) = Unknown(var).eliminate(graph, body)? else { return Ok(None) };
            Ok(Some(graph.exists(bound.iter().copied().filter(|other| *other != var).collect(), result)?))
        })
    }

    /// Leaves under the quantifier only its factors, each as a numeric variable.
    fn isolate(&self, graph: &mut Graph, bound: &[Path], factors: Vec<Path>, body: Ref) -> Fallible<Ref> {
        let (mut numbers, others): (Vec<Path>, Vec<Path>) = factors.into_iter().partition(|it| graph.is_number(*it));
        let plain = bound.iter().copied().filter(|var| !numbers.contains(var)).collect();
        let names: BTreeMap<Path, Path> = others.into_iter().map(|path| (path, graph.variable(Kind::Number))).collect();
        numbers.extend(names.values());
        let mut parts = vec![graph.replace_in_bounds(body, &|path| names.get(&path).map(|name| name.linear()))?];
        parts.extend(names.iter().map(|(path, name)| graph.compare(path.linear().minus(&name.linear()), Cmp::Eq)));
        let named = graph.and(parts);
        // A definition of a plain variable may be put in, but it is in no product.
        let inner = graph.exists(plain, named)?;
        let inner = self.by_search(graph, inner)?;
        graph.exists(numbers, inner)
    }

    /// The truth value of a part without free variables, if the search finds it.
    fn decided(&self, graph: &mut Graph, part: Ref) -> Fallible<Option<Ref>> {
        let Node::Exists(_, body) = *graph.node(part) else { return Ok(None) };
        if !graph.members(graph.vars(part)).is_empty() {
            return Ok(None);
        }
        let found = on_products(|| search::satisfy(graph, self.theories, body, Vec::new()))?;
        Ok(found.ok().map(|model| Ref::from_bool(model.is_some())))
    }
}

/// A consequence of the formula, without the literals whose products have bound variables or quotients.
pub(super) fn without_obstacles(graph: &mut Graph, formula: Ref) -> Fallible<Ref> {
    let free = graph.members(graph.vars(formula)).to_vec();
    graph.transform(formula, &mut |graph, part| {
        let is_obstacle = |product: Path| {
            super::terms::is_quotient(graph, product) || graph.path_vars(product).iter().any(|var| !free.contains(var))
        };
        Ok((graph.atom(part).is_some() && products_in(graph, part).into_iter().any(is_obstacle)).then_some(Ref::TRUE))
    })
}
