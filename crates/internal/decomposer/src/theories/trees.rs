//! The theory `𝒯` of finite or infinite trees (2.4).

use std::collections::{HashMap, HashSet};

use super::gauss;
use crate::budget;
use crate::syntax::{Atom, Block, Domain, Order, Symbol, Variable, variables_of};
use crate::theory::{Decomposable, Decomposition, InfinitelyDecomposable, Theory, Title, ZeroInfinitelyDecomposable};

/// Equations between trees (theorem 2.4.3.1). A number is one more constant, and nothing computes.
#[derive(Clone, Copy, Debug)]
pub struct Trees;

impl Theory for Trees {
    fn title(&self) -> Title {
        Title { name: "finite or infinite trees", section: "2.4" }
    }

    fn admits(&self, atom: &Atom) -> bool {
        match atom {
            Atom::False | Atom::Equal(..) | Atom::Tree(_, Symbol::Named(_) | Symbol::Number(_), _) => true,
            Atom::Equation(..) => atom.variables().is_empty(),
            _ => false,
        }
    }

    fn domains(&self) -> &[Domain] {
        &[Domain::Values]
    }
}

impl Decomposable for Trees {
    /// The flat atoms are in `A` as they are. Only an equation between two numbers is not flat.
    fn cases(&self, flat: &[Atom], _: &[Atom]) -> Vec<Vec<Atom>> {
        let (numeric, mut atoms): (Vec<Atom>, Vec<Atom>) =
            flat.iter().cloned().partition(|atom| matches!(atom, Atom::Equation(..)));
        atoms.extend(gauss::without_constant_atoms(numeric).unwrap_or(vec![Atom::False]));
        vec![atoms]
    }

    fn decompose(&self, block: &Block) -> Option<Decomposition> {
        let equations = solve(&block.atoms, &Order::default().raising(&block.variables))?;
        let unreachable = unreachable(&block.variables, &equations);
        Some(split(&block.variables, equations, &unreachable))
    }
}

/// There are infinitely many symbols, so a tree can always have a root that no formula at hand names.
impl InfinitelyDecomposable for Trees {}

/// A second part has no atoms, so the 6 rules do what the 5 do.
impl ZeroInfinitelyDecomposable for Trees {
    fn negate(&self, _: &[Atom]) -> Vec<Vec<Atom>> {
        Vec::new()
    }

    fn eliminate(&self, _: &Variable, _: &[Atom]) -> Option<Vec<Atom>> {
        Some(Vec::new())
    }
}

/// Property 2.4.2.2: equations with distinct left sides, in which `x = y` has `x ≻ y`. The numbers are its rules.
pub fn solve(equations: &[Atom], order: &Order) -> Option<Vec<Atom>> {
    let mut solved: Vec<Atom> = Vec::new();
    let mut position_of: HashMap<Variable, usize> = HashMap::new();
    let mut pending: Vec<Atom> = equations.iter().rev().cloned().collect();
    while let Some(equation) = pending.pop() {
        budget::check().ok()?;
        let equation = match equation {
            // (4)
            Atom::Equal(x, y) if x == y => continue,
            // (5)
            Atom::Equal(y, x) if order.greatest([&x, &y]) == Some(&x) => Atom::Equal(x, y),
            other => other,
        };
        // (1): only `false` has no left side.
        let position = *position_of.entry(equation.leader()?.clone()).or_insert(solved.len());
        match (solved.get(position).cloned(), equation) {
            (None, equation) => solved.push(equation),
            (Some(Atom::Tree(_, f, ys)), Atom::Tree(_, g, zs)) => {
                // (2)
                if f != g || ys.len() != zs.len() {
                    return None;
                }
                // (3)
                pending.extend(ys.into_iter().zip(zs).rev().map(|(y, z)| Atom::Equal(y, z)));
            }
            // (6)
            (Some(Atom::Equal(x, y)), Atom::Tree(_, f, zs)) | (Some(Atom::Tree(_, f, zs)), Atom::Equal(x, y)) => {
                solved[position] = Atom::Equal(x, y.clone());
                pending.push(Atom::Tree(y, f, zs));
            }
            // (7)
            (Some(Atom::Equal(_, y)), Atom::Equal(_, z)) => pending.push(Atom::Equal(y, z)),
            (Some(_), other) => unreachable!("{other:?} is no equation between trees"),
        }
    }
    Some(solved)
}

/// Definition 2.4.2.3: the free variables are reachable, and so is the right side of an equation whose left side is.
/// These are the quantified variables that are not.
pub fn unreachable(quantified: &[Variable], equations: &[Atom]) -> HashSet<Variable> {
    let mut unreached: HashSet<Variable> = quantified.iter().cloned().collect();
    let equation_of: HashMap<_, _> = equations.iter().map(|equation| (equation.leader(), equation)).collect();
    let mut reached: Vec<&Variable> = variables_of(equations);
    reached.retain(|variable| !unreached.contains(variable));
    while let Some(variable) = reached.pop() {
        let next = equation_of.get(&Some(variable)).map_or(Vec::new(), |equation| equation.variables());
        reached.extend(next.into_iter().filter(|variable| unreached.remove(variable)));
    }
    unreached
}

/// Section 2.4.3. What is reachable goes first, since the free variables leave it no choice. An unreachable
/// variable goes third if it leads one of the `equations`, and second if nothing defines it.
pub fn split(quantified: &[Variable], equations: Vec<Atom>, unreachable: &HashSet<Variable>) -> Decomposition {
    let mut parts = Decomposition::default();
    (parts.third.atoms, parts.first.atoms) =
        equations.into_iter().partition(|equation| equation.leader().is_some_and(|it| unreachable.contains(it)));
    let defined: HashSet<&Variable> = parts.third.atoms.iter().filter_map(Atom::leader).collect();
    for variable in quantified.iter().cloned() {
        match (unreachable.contains(&variable), defined.contains(&variable)) {
            (false, _) => parts.first.variables.push(variable),
            (true, false) => parts.second.variables.push(variable),
            (true, true) => parts.third.variables.push(variable),
        }
    }
    parts
}
