//! One case of a cover, over the literals of the graph.

use fo_budget::{Fallible, check, count};
use rustc_hash::FxHashSet;

use crate::graph::{Atom, Graph, Ref, Shape};

/// `literals`, and none of `exceptions`. With `literals`, each list has its guards, guards first.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Case {
    pub literals: Vec<Ref>,
    pub exceptions: Vec<Vec<Ref>>,
}

impl Case {
    pub fn parts(&self, graph: &mut Graph) -> Vec<Ref> {
        let exceptions: Vec<Ref> =
            self.exceptions.iter().map(|exception| !graph.and(exception.iter().copied())).collect();
        [&self.literals[..], &exceptions].concat()
    }

    pub fn and(&self, other: &Case) -> Case {
        let mut literals = self.literals.clone();
        literals.extend(other.literals.iter().filter(|literal| !self.literals.contains(literal)));
        let beyond =
            |exception: &Vec<Ref>| exception.iter().copied().filter(|literal| !literals.contains(literal)).collect();
        let exceptions = self.exceptions.iter().chain(&other.exceptions).map(beyond).collect();
        Case { literals, exceptions }
    }

    pub fn formula(&self, graph: &mut Graph) -> Ref {
        let parts = self.parts(graph);
        graph.and(parts)
    }

    /// Roughly how much there is to read.
    pub fn cost(&self, graph: &mut Graph) -> usize {
        let exceptions = self.exceptions.iter().map(|exception| {
            // A region is easier to picture from its ranges than from its holes.
            let is_hole = exception.iter().all(|literal| matches!(graph.atom(*literal), Some(Atom::Bound { .. })));
            match atoms(graph, exception) {
                1 => 1,
                several if is_hole => 3 * several,
                several => several + 1,
            }
        });
        1 + exceptions.sum::<usize>() + atoms(graph, &self.literals)
    }
}

/// The literals that are no guard of another. An equation counts once.
fn atoms(graph: &mut Graph, literals: &[Ref]) -> usize {
    let guards: FxHashSet<Ref> = literals.iter().flat_map(|literal| graph.guards(*literal)).collect();
    let mut sorted = literals.to_vec();
    sorted.sort_unstable();
    sorted.iter().filter(|literal| !guards.contains(literal) && graph.equation(**literal, &sorted).is_none()).count()
}

/// Whether a literal is written without a negation, so that it can be part of an exception.
pub fn is_plain(graph: &Graph, literal: Ref) -> bool {
    match graph.atom(literal) {
        Some(Atom::Bound { .. }) => true,
        Some(Atom::Shape(_, Shape::Number)) => literal.is_positive() || !graph.queues,
        _ => literal.is_positive(),
    }
}

/// Those of `cube` that are among `wanted` or guard one that is.
pub(super) fn with_guards(graph: &mut Graph, cube: &[Ref], wanted: impl IntoIterator<Item = Ref>) -> Vec<Ref> {
    let mut needed: FxHashSet<Ref> = wanted.into_iter().collect();
    for literal in cube.iter().rev() {
        if needed.contains(literal) {
            needed.extend(graph.guards(*literal));
        }
    }
    cube.iter().copied().filter(|literal| needed.contains(literal)).collect()
}

/// Makes one case with `a != 0` of two that differ only by `a < 0` and `a > 0`. Splitting on the sign
/// of a coefficient leaves many such pairs.
pub(super) fn join_sides(graph: &mut Graph, cases: &mut Vec<Case>) -> Fallible {
    let mut later = 1;
    while later < cases.len() {
        count(1 + later);
        check()?;
        match (0..later).find_map(|earlier| Some((earlier, joined(graph, &cases[earlier], &cases[later])?))) {
            Some((earlier, case)) => {
                cases[earlier] = case;
                cases.remove(later);
                later = earlier.max(1);
            }
            None => later += 1,
        }
    }
    Ok(())
}

fn joined(graph: &mut Graph, first: &Case, second: &Case) -> Option<Case> {
    let only_in = |case: &Case, other: &Case| -> Vec<Ref> {
        case.literals.iter().copied().filter(|literal| !other.literals.contains(literal)).collect()
    };
    let (&[one], &[other]) = (&only_in(first, second)[..], &only_in(second, first)[..]) else { return None };
    let mut between = vec![!one, !other];
    between.sort_unstable();
    if first.exceptions != second.exceptions || between.iter().all(|half| graph.equation(*half, &between).is_none()) {
        return None;
    }
    let mut case = first.clone();
    case.literals.retain(|literal| *literal != one);
    case.exceptions.push(between);
    Some(case)
}
