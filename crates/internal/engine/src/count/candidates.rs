//! Which variable to split on: the one that the conjuncts of a formula leave the fewest values.
//!
//! The candidates must include every value that the variable has in a solution, and each only once.

use std::collections::BTreeMap;
use std::rc::Rc;

use fo_budget::{Fallible, TryIterator, TryOption, count, some};
use fo_core::Rational;
use rustc_hash::FxHashMap;

use super::bounds::Bounds;
use super::rows::TRUTHS;
use fo_arithmetic::Linear;
use fo_search::graph::{Atom, Graph, Image, Kind, Path, Ref, Shape, Value};
use fo_search::theory::integers::ranges;
use fo_search::theory::products::has_products;

/// A range up to this long is tested against the conjuncts about its variable, so that holes in it count.
const SHORT_RANGE: i64 = 64;

pub(super) enum Candidates {
    Listed(Vec<Image>),
    /// This many numbers, in steps of one.
    Range {
        first: Rational,
        len: usize,
    },
}

impl Candidates {
    pub fn len(&self) -> usize {
        match self {
            Candidates::Listed(values) => values.len(),
            Candidates::Range { len, .. } => *len,
        }
    }

    pub fn get(&self, graph: &mut Graph, position: usize) -> Image {
        match self {
            Candidates::Listed(values) => values[position],
            Candidates::Range { first, .. } => {
                Image::Value(graph.number(Linear::constant(first + &Rational::from(position as i64))))
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Chooser {
    /// The solutions of formulas about one variable, where they are plainly few.
    solutions: FxHashMap<Ref, Option<Rc<[Value]>>>,
}

impl Chooser {
    /// `None` if no variable is seen to have finitely many values.
    pub fn choose(&mut self, graph: &mut Graph, formula: Ref) -> Fallible<Option<(Path, Candidates)>> {
        let conjuncts = graph.conjuncts(formula);
        let mut conditions: BTreeMap<Path, Vec<Ref>> = BTreeMap::new();
        for &part in conjuncts.iter().filter(|part| !graph.is_quantified(**part)) {
            match (graph.members(graph.vars(part)), graph.atom(part)) {
                ([var], Some(Atom::Prop(_))) => {
                    return Ok(Some((*var, Candidates::Listed(vec![TRUTHS[usize::from(part.is_positive())]]))));
                }
                ([var], _) if graph.kind(*var) != Kind::Prop => conditions.entry(*var).or_default().push(part),
                _ => {}
            }
        }
        let mut listed = BTreeMap::new();
        for (var, parts) in conditions {
            let condition = graph.and(parts);
            listed.extend(self.solutions_of(graph, var, condition)?.map(|values| (var, values)));
        }
        let bounds = Bounds::of(graph, &conjuncts, &listed);
        let candidates = |var: &Path| {
            let candidates = match listed.get(var) {
                _ if graph.kind(*var) == Kind::Prop => Candidates::Listed(TRUTHS.into()),
                Some(values) => {
                    let fits = |value: &Value| graph.constant(*value).is_none_or(|it| bounds.admit(*var, it));
                    Candidates::Listed(values.iter().copied().filter(fits).map(Image::Value).collect())
                }
                None => {
                    let (first, len) = bounds.range(*var).filter(|_| is_number(graph, &conjuncts, *var))?;
                    Candidates::Range { first, len }
                }
            };
            Some((*var, candidates))
        };
        Ok(graph.members(graph.vars(formula)).iter().filter_map(candidates).min_by_key(|(_, it)| it.len()))
    }

    fn solutions_of(&mut self, graph: &mut Graph, var: Path, condition: Ref) -> Fallible<Option<Rc<[Value]>>> {
        if let Some(known) = self.solutions.get(&condition) {
            return Ok(known.clone());
        }
        let found = plain_candidates(graph, var, condition)?.try_map(|values| {
            let holds = |value: &Value| Ok(graph.substitute(condition, [(var, Image::Value(*value))])? != Ref::FALSE);
            Ok(values.into_iter().try_filter(holds)?.collect())
        })?;
        Ok(self.solutions.entry(condition).or_insert(found).clone())
    }
}

/// The values that a formula about one variable spells out, or those of its short range. With products,
/// bounds narrow a range sooner than trying each value would.
fn plain_candidates(graph: &mut Graph, var: Path, condition: Ref) -> Fallible<Option<Vec<Value>>> {
    if let Some(range) = ranges(graph, &graph.conjuncts(condition)).remove(&var)
        && range.count() <= SHORT_RANGE.into()
        && !has_products(graph, condition)
    {
        return Ok(Some(range.values().map(|value| graph.number(Linear::constant(value))).collect()));
    }
    let mut values = some!(graph.candidates(var, condition)?);
    values.sort_unstable();
    values.dedup();
    values.retain(|value| exists(graph, *value));
    Ok(Some(values))
}

/// A sum of numbers is a number, so no tree has the root `+` or `-` and only numbers below it.
fn exists(graph: &Graph, value: Value) -> bool {
    count(1);
    let Some((root, children)) = graph.as_tree(value) else { return true };
    let is_number = root.is_arithmetic() && children.iter().all(|child| graph.constant(*child).is_some());
    !is_number && children.iter().all(|child| exists(graph, *child))
}

/// In a bound, a value that is no number counts as zero.
fn is_number(graph: &Graph, conjuncts: &[Ref], var: Path) -> bool {
    let test = graph.known_atom(&Atom::Shape(var, Shape::Number));
    graph.is_number(var) || test.is_some_and(|test| conjuncts.binary_search(&test).is_ok())
}
