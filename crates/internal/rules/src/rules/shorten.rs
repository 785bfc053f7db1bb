//! Shortens solved forms that have queues in them. Paths cannot express those, so the questions
//! go to the rules engine.

use fo_budget::{Fallible, TryIterator, at_most};

use crate::rules::Run;
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Seq, Sorts, Structure, Var};

/// Steps for each pass. One question to the rules can take any time, so a pass may end in the middle
/// of one. Each therefore keeps the disjunction of the cases as it is at every moment.
const STEPS: u64 = 1_500_000;

/// `cases` are satisfiable. The result has the same disjunction, and can be written out.
pub fn shorten(run: &mut Run, free: &[Var], mut cases: Vec<Nested>) -> Fallible<Vec<Nested>> {
    cases.sort_by_key(size);
    at_most(STEPS, || merge_ranges(run, free, &mut cases))?;
    at_most(STEPS, || drop_covered(run, free, &mut cases))?;
    at_most(STEPS, || widen(run, free, &mut cases))?;
    at_most(STEPS, || drop_covered(run, free, &mut cases))?;
    for case in &mut cases {
        case.negations = std::mem::take(&mut case.negations).into_iter().flat_map(one_sort_each).collect();
    }
    Ok(cases)
}

/// Replaces each case by a shorter and wider one that adds no solution, while there is one.
fn widen(run: &mut Run, free: &[Var], cases: &mut Vec<Nested>) -> Fallible {
    let mut at = 0;
    while at < cases.len() {
        let better = wider(run, &cases[at]).into_iter().try_find_map(|candidate| {
            let mut solved = run.cases(free, candidate)?;
            let Some(shorter) = solved.pop().filter(|only| solved.is_empty() && size(only) < size(&cases[at])) else {
                return Ok(None);
            };
            Ok(is_covered(run, free, &shorter, cases)?.then_some(shorter))
        })?;
        let Some(better) = better else {
            at += 1;
            continue;
        };
        cases[at] = better.clone();
        for other in (0..cases.len()).rev() {
            if other != at && is_covered(run, free, &cases[other], std::slice::from_ref(&better))? {
                cases.remove(other);
                at -= usize::from(other < at);
            }
        }
    }
    Ok(())
}

fn size(case: &Nested) -> usize {
    let weight = |atom: &Atom| if matches!(atom, Atom::Sort(..)) { 1 } else { 1 + atom.vars().len() };
    case.all_atoms().into_iter().map(weight).sum::<usize>() + case.negations.len()
}

fn is_covered(run: &mut Run, free: &[Var], case: &Nested, by: &[Nested]) -> Fallible<bool> {
    let others = by.iter().map(|other| other.copied(&mut run.vars)).collect::<Fallible<_>>()?;
    Ok(!run.is_satisfiable(free, case.and(Nested::denying(others)))?)
}

fn drop_covered(run: &mut Run, free: &[Var], cases: &mut Vec<Nested>) -> Fallible {
    for at in (0..cases.len()).rev() {
        let others = [&cases[..at], &cases[at + 1..]].concat();
        if !others.is_empty() && is_covered(run, free, &cases[at], &others)? {
            *cases = others;
        }
    }
    Ok(())
}

/// Moves each bound out to the loosest limit, among those of bounds like it, that adds no solution.
fn merge_ranges(run: &mut Run, free: &[Var], cases: &mut [Nested]) -> Fallible {
    let bound = |atom: &Atom| if let Atom::Linear(row) = atom { Some(row.clone()) } else { None };
    let mut limits: Vec<Constraint> = cases.iter().flat_map(|case| &case.atoms).filter_map(bound).collect();
    limits.extend(limits.clone().into_iter().map(|row| Constraint::new(row.expr, Cmp::Le)));
    let tightness = |row: &Constraint| (row.expr.constant.clone(), row.cmp == Cmp::Lt);
    limits.sort_by_key(tightness);
    for at in (0..cases.len()).filter(|_| cases.len() > 1).collect::<Vec<_>>() {
        for position in 0..cases[at].atoms.len() {
            let Some(row) = bound(&cases[at].atoms[position]) else { continue };
            let alike = |other: &&Constraint| {
                other.expr.terms.iter().map(|term| &term.1).eq(row.expr.terms.iter().map(|term| &term.1))
            };
            let looser = limits.iter().filter(alike).take_while(|other| tightness(other) < tightness(&row));
            let trials = looser.map(|other| {
                let mut trial = cases[at].clone();
                let expr = Linear { terms: row.expr.terms.clone(), constant: other.expr.constant.clone() };
                trial.atoms[position] = Atom::Linear(Constraint::new(expr, other.cmp));
                trial
            });
            if let Some(wider) = trials.try_first(|trial| is_covered(run, free, trial, cases))? {
                cases[at] = wider;
            }
        }
    }
    Ok(())
}

/// Cases that differ from this one by one omission, most of them weaker.
fn wider(run: &mut Run, case: &Nested) -> Vec<Nested> {
    let mut found = Vec::new();
    let mut edit = |change: &mut dyn FnMut(&mut Nested)| {
        let mut copy = case.clone();
        change(&mut copy);
        found.push(copy);
    };
    for at in 0..case.negations.len() {
        edit(&mut |copy| _ = copy.negations.remove(at));
    }
    for (at, atom) in case.atoms.iter().enumerate() {
        edit(&mut |copy| _ = copy.atoms.remove(at));
        if let Atom::Is(var, Structure::Queue(_)) | Atom::Periodic(var, _) = atom {
            edit(&mut |copy| copy.atoms[at] = Atom::Sort(*var, Sorts::QUEUE));
        }
        // A queue with a known start and a known end may do with one of them.
        if let Atom::Is(var, Structure::Queue(Seq { front, rest: Some(_), back })) = atom
            && !front.is_empty()
            && !back.is_empty()
        {
            for (front, back) in [(&front[..], &[][..]), (&[], &back[..])] {
                let rest = run.vars.fresh();
                edit(&mut |copy| {
                    copy.vars.push(rest);
                    copy.atoms[at] = Atom::queue(*var, Seq::open(front, rest, back));
                });
            }
        }
    }
    found
}

/// Only a single sort can be written inside a negation, so `~(b & (s | t))` becomes two.
fn one_sort_each(negation: Nested) -> Vec<Nested> {
    let mixed = |(at, atom): (usize, &Atom)| match atom {
        Atom::Sort(var, sorts) if sorts.each().count() > 1 => Some((at, *var, *sorts)),
        _ => None,
    };
    let Some((at, var, sorts)) = negation.atoms.iter().enumerate().find_map(mixed) else { return vec![negation] };
    let narrowed = |sort| {
        let mut copy = negation.clone();
        copy.atoms[at] = Atom::Sort(var, sort);
        one_sort_each(copy)
    };
    sorts.each().flat_map(narrowed).collect()
}
