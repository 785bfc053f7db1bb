//! Covers a formula without quantifiers by few, wide cases.
//!
//! Each case starts as a cube around a solution not yet covered and is widened as far as it
//! goes. Cases that the others cover are dropped. Then neighbours are merged into one case with
//! exceptions, where that is shorter: `x != f(a)` in place of two cases.

use fo_budget::{Allowance, Fallible, TryVec, check, count, some, tick};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::case::{Case, is_plain, join_sides, with_guards};
use super::oracle::{Oracle, is_guarded};
use super::points;
use super::ways::{self, Ways};
use crate::graph::{Atom, Graph, Path, Ref};
use crate::search::Theories;
use fo_arithmetic::{Cmp, Constraint};

/// Steps for dropping literals and cases when a solver must be asked each time.
const PRUNING: u64 = 6_000_000;
/// Steps for merging cases.
const MERGING: u64 = 300_000;
/// A conjunction with this many literals is left as it is.
const LONG: usize = 1000;
/// In a list of this many cases, nobody looks for one that the others cover.
const MANY_WAYS: usize = 256;

struct Cover<'a> {
    graph: &'a mut Graph,
    oracle: Oracle<'a>,
    /// For each linear form, its bounds in the formula, the tightest upper bound first.
    ladders: FxHashMap<u32, Vec<Ref>>,
    pruning: Allowance,
}

/// The disjunction of the formula's cases if that is smaller; otherwise the formula.
pub(crate) fn shrink(graph: &mut Graph, theories: &Theories, formula: Ref) -> Fallible<Ref> {
    if graph.is_cube(formula) {
        return Ok(formula);
    }
    let size = graph.nodes_of(formula).len();
    let Some(cases) = cover(graph, theories, formula, Ref::TRUE, size)? else { return Ok(formula) };
    let cases: Vec<Ref> = cases.iter().map(|case| case.formula(graph)).collect();
    Ok(Some(graph.or(cases)).filter(|covered| graph.nodes_of(*covered).len() < size).unwrap_or(formula))
}

/// The cases of [`cover`], as formulas.
pub(crate) fn few_cases(
    graph: &mut Graph,
    theories: &Theories,
    formula: Ref,
    domain: Ref,
    most: usize,
) -> Fallible<Option<Vec<Ref>>> {
    Ok(Some(some!(cover(graph, theories, formula, domain, most)?).iter().map(|case| case.formula(graph)).collect()))
}

/// At most `most` cases whose disjunction is the formula wherever `domain` holds.
pub fn cover(
    graph: &mut Graph,
    theories: &Theories,
    formula: Ref,
    domain: Ref,
    most: usize,
) -> Fallible<Option<Vec<Case>>> {
    let mut literals = graph.conjuncts(formula);
    let has_guards = |literal: &Ref| {
        graph.atom(*literal).is_some()
            && graph.guards(*literal).iter().all(|guard| literals.binary_search(guard).is_ok())
    };
    // Whoever asks for the cases of a long conjunction knows that it has a solution.
    if most == usize::MAX && literals.len() >= LONG && literals.iter().all(has_guards) {
        literals.sort_by(|a, b| graph.order(*a, *b));
        return Ok(Some(vec![Case { literals, exceptions: Vec::new() }]));
    }
    if let Some(cases) = points::listed(graph, formula) {
        return Ok((cases.len() <= most).then_some(cases));
    }
    if domain == Ref::TRUE
        && let Some(domains) = graph.domains(&literals)?
    {
        return points::cover(graph, theories, formula, &domains, most, |graph, rest, room| {
            cover(graph, theories, rest, domain, room)
        });
    }
    let oracle = Oracle::new(graph, theories, formula, domain)?;
    let mut ladders: FxHashMap<u32, Vec<Ref>> = FxHashMap::default();
    for node in graph.nodes_of(formula).into_iter().filter(|node| matches!(graph.atom(*node), Some(Atom::Bound { .. })))
    {
        ladders.entry(graph.subject(node)).or_default().push(node);
    }
    ladders.values_mut().for_each(|ladder| ladder.sort_by(|a, b| graph.order(*a, *b)));
    Cover { graph, oracle, ladders, pruning: Allowance::new(PRUNING) }.run(formula, most)
}

impl Cover<'_> {
    fn run(&mut self, formula: Ref, most: usize) -> Fallible<Option<Vec<Case>>> {
        let target = self.oracle.target;
        let mut uncovered = vec![target];
        let mut cases: Vec<Case> = Vec::new();
        let mut patience = 24;
        // The ways through a diagram do not overlap until one is widened.
        let mut disjoint = true;
        while let Some(cube) = self.oracle.sample(self.graph, target, &uncovered)? {
            if cases.len() == most {
                return Ok(None);
            }
            let case = Case { literals: self.widen(cube.clone(), &[], &[!target])?, exceptions: Vec::new() };
            disjoint &= case.literals == cube;
            let cube =
                if self.oracle.diagrams { self.graph.cube_diagram(&case.literals)? } else { case.formula(self.graph) };
            uncovered.push(!cube);
            uncovered = self.oracle.meet(self.graph, &uncovered)?;
            cases.push(case);
            if cases.len() == patience {
                // A conjunction of disjunctions may be one case with few exceptions.
                let common = self.backbone(&cases[0].literals)?;
                if let Some(case) = self.carve(common, true, patience / 4)? {
                    return Ok(Some(vec![case]));
                }
                if let Some(shorter) = self.by_parts(formula, patience)? {
                    (cases, disjoint) = (shorter, false);
                    break;
                }
                if let Some(listed) = self.by_ways()? {
                    return Ok(Some(listed).filter(|listed| listed.len() <= most));
                }
                patience *= 8;
            }
        }
        if !(disjoint && self.oracle.diagrams) {
            self.drop_covered(&mut cases)?;
        }
        self.merge(&mut cases)?;
        if self.oracle.domain != Ref::TRUE {
            cases.iter_mut().try_for_each(|case| self.restore_equations(case))?;
        }
        if self.graph.has_applications() {
            join_sides(self.graph, &mut cases)?;
        }
        Ok(Some(cases))
    }

    /// A bound that leaves a variable only the last value of its domain becomes an equation: `q = 1`, not `q <= 1`.
    /// For a whole variable, the theory's writer sees to that.
    fn restore_equations(&mut self, case: &mut Case) -> Fallible {
        for literal in case.literals.clone() {
            let Some(Constraint { expr, cmp: Cmp::Le }) = self.graph.inequality(literal) else { continue };
            if matches!(expr.terms[..], [(var, _)] if !self.graph.is_whole(Path(var))) && self.may_prune() {
                let within = self.graph.compare(expr, Cmp::Lt);
                let inside = [&self.graph.guards(within)[..], &[within]].concat();
                if !case.literals.contains(&!within) && self.oracle.exclude(self.graph, &inside, &[])?.is_some() {
                    case.literals.push(!within);
                }
            }
        }
        Ok(())
    }

    /// Widens each way through a diagram that has many, but few for its size. Keeping track of what
    /// is covered would cost a new diagram for each case.
    fn by_ways(&mut self) -> Fallible<Option<Vec<Case>>> {
        let Some(target) = Some(self.oracle.target).filter(|_| self.oracle.diagrams) else { return Ok(None) };
        if !(MANY_WAYS..=4 * self.graph.nodes_of(target).len()).contains(&ways::number_of(self.graph, target)) {
            return Ok(None);
        }
        let (mut ways, mut widened) = (Ways::new(target), IndexSet::with_hasher(FxBuildHasher));
        while let Some(cube) = ways.next(self.graph) {
            check()?;
            if !is_guarded(self.graph, &cube) {
                return Ok(None);
            }
            widened.insert(self.widen(cube, &[], &[!target])?);
        }
        let mut cases: Vec<Case> =
            widened.into_iter().map(|literals| Case { literals, exceptions: Vec::new() }).collect();
        if cases.len() < MANY_WAYS {
            self.drop_covered(&mut cases)?;
            self.merge(&mut cases)?;
        }
        Ok(Some(cases))
    }

    fn may_prune(&self) -> bool {
        self.oracle.diagrams || self.pruning.remains()
    }

    /// Drops and loosens literals of `cube` while, with `fixed`, it excludes `outside`.
    fn widen(&mut self, mut cube: Vec<Ref>, fixed: &[Ref], outside: &[Ref]) -> Fallible<Vec<Ref>> {
        cube.retain(|literal| !fixed.contains(literal));
        let mut needed = FxHashSet::with_capacity_and_hasher(cube.len(), FxBuildHasher);
        let mut at = cube.len();
        while at > 0 && self.may_prune() {
            tick()?;
            at -= 1;
            let literal = cube[at];
            if !needed.contains(&literal) {
                let trial = [fixed, &cube[..at], &cube[at + 1..]].concat();
                if let Some(core) = self.oracle.exclude(self.graph, &trial, outside)? {
                    cube.remove(at);
                    if core.len() < trial.len() {
                        let (tried, later) = (cube.split_off(at), cube);
                        cube = with_guards(self.graph, &later, core.into_iter().chain(needed.iter().copied()));
                        at = cube.len();
                        cube.extend(tried);
                    }
                    continue;
                }
                self.loosen(&mut cube, at, fixed, outside)?;
            }
            needed.extend(self.graph.guards(literal));
        }
        Ok(cube)
    }

    /// Moves the bound at `at` out to the last limit that works. This merges touching ranges.
    fn loosen(&mut self, cube: &mut [Ref], at: usize, fixed: &[Ref], outside: &[Ref]) -> Fallible {
        let literal = cube[at];
        let Some(ladder) = self.ladders.get(&self.graph.subject(literal)) else { return Ok(()) };
        let Ok(rung) = ladder.binary_search_by(|other| self.graph.order(*other, literal)) else { return Ok(()) };
        let room = if literal.is_positive() { ladder.len() - 1 - rung } else { rung };
        let looser = |steps: usize| if literal.is_positive() { ladder[rung + steps] } else { !ladder[rung - steps] };
        // Doubling steps, then halving.
        let (mut good, mut bad) = (0, room + 1);
        while good + 1 < bad {
            let steps = (2 * good + 1).min((good + bad) / 2);
            cube[at] = looser(steps);
            if self.oracle.exclude(self.graph, &[fixed, cube].concat(), outside)?.is_some() {
                good = steps
            } else {
                bad = steps
            }
        }
        cube[at] = looser(good);
        Ok(())
    }

    /// Drops the cases that the others cover, the longest first.
    fn drop_covered(&mut self, cases: &mut Vec<Case>) -> Fallible {
        if cases.len() < 2 {
            return Ok(());
        }
        cases.sort_by_key(|case| std::cmp::Reverse(case.literals.len()));
        let denials: Vec<Ref> = cases.iter().map(|case| !case.formula(self.graph)).collect();
        // With diagrams, what lies outside all later cases is computed once for each position.
        let mut beyond = vec![Ref::TRUE; cases.len() + 1];
        for at in (0..cases.len()).rev().filter(|_| self.oracle.diagrams) {
            beyond[at] = self.graph.conjoin_fully(beyond[at + 1], denials[at])?;
        }
        let (mut outside_kept, mut at) = (Vec::new(), 0);
        cases.try_retain(|case| {
            at += 1;
            let later = if self.oracle.diagrams { &beyond[at..=at] } else { &denials[at..] };
            count(1 + later.len());
            check()?;
            let region = [&case.parts(self.graph)[case.literals.len()..], &outside_kept, later].concat();
            let covered = self.may_prune() && self.oracle.exclude(self.graph, &case.literals, &region)?.is_some();
            if !covered {
                outside_kept.push(denials[at - 1]);
                outside_kept = self.oracle.meet(self.graph, &outside_kept)?;
            }
            Ok(!covered)
        })?;
        Ok(())
    }

    /// The case made of those of `literals`, guards first, that the whole target implies.
    fn backbone(&mut self, literals: &[Ref]) -> Fallible<Case> {
        let target = self.oracle.target;
        let mut kept = Vec::new();
        for &literal in literals {
            let guarded = self.graph.guards(literal).iter().all(|guard| kept.contains(guard));
            if guarded && self.oracle.exclude(self.graph, &[!literal], &[target])?.is_some() {
                kept.push(literal);
            }
        }
        Ok(Case { literals: kept, exceptions: Vec::new() })
    }

    /// What all the cases share.
    fn common(&mut self, cases: &[&Case]) -> Case {
        let mut shared = cases[0].clone();
        for case in &cases[1..] {
            count(1 + case.literals.len());
            let own: FxHashSet<&Ref> = case.literals.iter().collect();
            shared.literals.retain(|literal| own.contains(literal));
            shared.exceptions.retain(|exception| {
                case.exceptions.iter().any(|other| {
                    other.len() == exception.len() && other.iter().all(|literal| exception.contains(literal))
                })
            });
        }
        shared
    }

    /// Adds exceptions, up to `most`, until the case lies within the target. An exception loses
    /// its negations, and so takes away more than it must; unless `whole`, that is accepted.
    fn carve(&mut self, mut case: Case, whole: bool, most: usize) -> Fallible<Option<Case>> {
        let target = self.oracle.target;
        let mut region = [case.parts(self.graph), vec![!target]].concat();
        loop {
            region = self.oracle.meet(self.graph, &region)?;
            let Some(cube) = self.oracle.sample(self.graph, !target, &region)? else { break };
            // An exception may overlap the earlier ones.
            let kept = [&[target], &case.parts(self.graph)[case.literals.len()..]].concat();
            let kept = self.oracle.meet(self.graph, &kept)?;
            let mut exception = self.widen(cube, &case.literals, &kept)?;
            let before = exception.len();
            exception.retain(|literal| is_plain(self.graph, *literal));
            if case.exceptions.len() >= most || exception.is_empty() || (whole && exception.len() < before) {
                return Ok(None);
            }
            region.push(!self.graph.and(exception.iter().copied()));
            case.exceptions.push(exception);
        }
        self.prune_exceptions(&mut case)?;
        Ok(Some(case))
    }

    /// Drops the exceptions that cannot occur, and turns those of one literal into literals.
    fn prune_exceptions(&mut self, case: &mut Case) -> Fallible {
        for at in (0..case.exceptions.len()).rev() {
            let exception = case.exceptions.remove(at);
            let others = case.parts(self.graph);
            if !self.may_prune() || self.oracle.exclude(self.graph, &exception, &others)?.is_none() {
                case.exceptions.insert(at, exception);
            }
        }
        let single = |exception: &mut Vec<Ref>| exception.len() == 1;
        case.literals.extend(case.exceptions.extract_if(.., single).map(|exception| !exception[0]));
        Ok(())
    }

    /// Covers the parts of a conjunction or a disjunction one by one, and combines their cases.
    /// This keeps the exceptions of each part, which cubes of the whole would multiply out.
    fn by_parts(&mut self, formula: Ref, most: usize) -> Fallible<Option<Vec<Case>>> {
        let (conjuncts, disjuncts) = (self.graph.conjuncts(formula), self.graph.disjuncts(formula));
        let mut cases = Vec::new();
        if conjuncts.len() > 1 {
            cases.push(Case { literals: Vec::new(), exceptions: Vec::new() });
            for part in conjuncts {
                let Some(factors) = cover(self.graph, self.oracle.theories, part, self.oracle.domain, most)? else {
                    return Ok(None);
                };
                cases = cases.iter().flat_map(|case| factors.iter().map(|factor| case.and(factor))).collect();
                cases.try_retain(|case| {
                    let parts = case.parts(self.graph);
                    Ok(self.oracle.exclude(self.graph, &[], &parts)?.is_none())
                })?;
                if cases.len() > most {
                    return Ok(None);
                }
            }
        } else if (2..=most).contains(&disjuncts.len()) {
            for part in disjuncts {
                cases.extend(some!(cover(
                    self.graph,
                    self.oracle.theories,
                    part,
                    self.oracle.domain,
                    some!(most.checked_sub(cases.len())),
                )?));
            }
        } else {
            return Ok(None);
        }
        cases.iter_mut().try_for_each(|case| self.widen_case(case))?;
        Ok(Some(cases))
    }

    fn widen_case(&mut self, case: &mut Case) -> Fallible {
        self.prune_exceptions(case)?;
        let guards: Vec<Ref> =
            case.exceptions.iter().flatten().flat_map(|literal| self.graph.guards(*literal)).collect();
        let fixed = with_guards(self.graph, &case.literals, guards);
        let outside = [&case.parts(self.graph)[case.literals.len()..], &[!self.oracle.target]].concat();
        let outside = self.oracle.meet(self.graph, &outside)?;
        let rest = self.widen(std::mem::take(&mut case.literals), &fixed, &outside)?;
        case.literals = [fixed, rest].concat();
        Ok(())
    }

    /// Replaces groups of cases by one with exceptions, while that makes the whole shorter.
    fn merge(&mut self, cases: &mut Vec<Case>) -> Fallible {
        let allowance = Allowance::new(MERGING);
        let mut tried = FxHashSet::default();
        'again: while cases.len() > 1 && cases.len() <= 32 {
            let count = cases.len();
            let pairs = (0..count).flat_map(|a| (a + 1..count).map(move |b| vec![a, b]));
            for group in std::iter::once((0..count).collect()).chain(pairs) {
                let group: Vec<&Case> = group.into_iter().map(|at: usize| &cases[at]).collect();
                let common = self.common(&group);
                if !allowance.remains() {
                    return Ok(());
                } else if !tried.insert(common.clone()) {
                    continue;
                }

                let costs: Vec<usize> = cases.iter().map(|case| case.cost(self.graph)).collect();
                let Some(merged) = self.carve(common, false, costs.iter().sum::<usize>() / 2)? else { continue };
                let outside = !merged.formula(self.graph);
                let mut is_covered = |case: &Case| -> Fallible<_> {
                    let region = [&case.parts(self.graph)[case.literals.len()..], &[outside]].concat();
                    Ok(self.oracle.exclude(self.graph, &case.literals, &region)?.is_some())
                };
                let covered: Vec<bool> = cases.iter().map(&mut is_covered).collect::<Fallible<_>>()?;
                if merged.cost(self.graph)
                    < costs.iter().zip(&covered).filter(|(_, gone)| **gone).map(|(cost, _)| cost).sum()
                {
                    let mut covered = covered.into_iter();
                    cases.retain(|_| covered.next() == Some(false));
                    cases.push(merged);
                    self.drop_covered(cases)?;
                    continue 'again;
                }
            }
            return Ok(());
        }
        Ok(())
    }
}
