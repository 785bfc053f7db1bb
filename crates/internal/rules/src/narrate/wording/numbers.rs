//! The steps on the numbers of a block: rules 8 to 14 and 20, and those for `<=` and products.

use fo_budget::{Fallible, TryIterator, TryOption, some};
use fo_core::{Formula, Sentence, sentence};

use super::scene::{Scene, Told, by_count, distinct};
use crate::block::{Act, Extension};
use crate::narrate::shown::{Shown, as_equation};
use crate::trace::Rule::{Named, Numbered};
use fo_arithmetic::{Cmp, Constraint, conflict};
use fo_basis::flat::{Atom, Var};

pub(super) fn step(scene: &Scene, act: Act, block: &Extension) -> Fallible<Option<Told>> {
    let substitution = || sentence!("Substitute {} into {}", substitutes(scene, block), scene.gone());
    let holds = || sentence!("{} always {}.", scene.gone(), by_count(scene.gone_count(), "holds", "hold"));
    Ok(Some(match act {
        Act::ZeroEquation => Told::routine(Numbered(8), holds()),
        Act::TrueInequality => Told::routine(Numbered(9), holds()),
        Act::SolveEquation => some!(solve_equation(scene)),
        Act::GaussEquation => Told::step(Numbered(13), sentence!("{}.", substitution())),
        Act::GaussInequality => Told::step(Numbered(14), sentence!("{}.", substitution())),
        Act::Inconsistent => inconsistent(scene, block)?,
        Act::ImpliedEquation => implied_equation(scene, block)?,
        Act::Redundant => scene.repetition().try_unwrap_or_else(|| redundant(scene, block))?,
        Act::LinearProduct => Told::step(Named("product"), sentence!("{}, which makes it linear.", substitution())),
        _ => return Ok(None),
    }))
}

/// The equations that were substituted into the atoms that are gone.
fn substitutes(scene: &Scene, block: &Extension) -> Sentence {
    let leaders: Vec<Var> = scene.made_atoms().filter_map(Atom::leader).collect();
    let keeps_leader = |atom: &Atom| atom.leader().is_some_and(|leader| leaders.contains(&leader));
    let operands = |atom: &Atom| atom.vars().split_off(usize::from(keeps_leader(atom)));
    let vars = distinct(scene.change.gone.atoms().flat_map(operands));
    Sentence::list(vars.into_iter().filter_map(|var| block.substitute(var)).map(|atom| scene.text(&atom)))
}

/// The thesis has a rule each for `x = y`, `x = -y` and sums.
fn solve_equation(scene: &Scene) -> Option<Told> {
    let equation = scene.change.gone.atoms().find_map(as_equation)?;
    let number = match &equation.terms[..] {
        [(_, a), (_, b)] if equation.constant.is_zero() && a.abs() == b.abs() => 10 + u8::from(a == b),
        _ => 12,
    };
    let leader = scene.spelling.var(scene.made_atoms().find_map(Atom::leader)?);
    let sentence = sentence!("Read {} as a linear equation, and solve it for its leader {}.", scene.gone(), leader);
    Some(Told::routine(Numbered(number), sentence))
}

/// The linear constraints of a case and of its context, each with its text.
fn rows(scene: &Scene, case: &Shown, block: &Extension) -> Vec<(Constraint, Formula)> {
    let row = |atom: &Atom| match atom {
        Atom::Linear(row) => Some(row.clone()),
        Atom::Number(..) => as_equation(atom).map(|expr| Constraint::new(expr, Cmp::Eq)),
        _ => None,
    };
    let outer: Vec<Atom> = block.outer_bounds().iter().cloned().map(Atom::Linear).collect();
    outer.iter().chain(case.atoms()).filter_map(|atom| Some((row(atom)?, scene.text(atom)))).collect()
}

/// The texts of some of `rows` that have no solution together with `also`.
fn contradicting(rows: &[(Constraint, Formula)], also: Option<Constraint>) -> Fallible<Vec<Formula>> {
    if let Some((_, text)) = rows.iter().find(|(row, _)| row.truth() == Some(false)) {
        return Ok(vec![text.clone()]);
    }
    let rows: Vec<&(Constraint, Formula)> = rows.iter().filter(|(row, _)| row.truth().is_none()).collect();
    let system: Vec<Constraint> = rows.iter().map(|(row, _)| row.clone()).chain(also).collect();
    let mut places = conflict(&system)?.unwrap_or_default();
    places.sort_unstable();
    Ok(distinct(places.into_iter().filter_map(|at| rows.get(at as usize)).map(|(_, text)| text.clone())))
}

fn inconsistent(scene: &Scene, block: &Extension) -> Fallible<Told> {
    let grounds = contradicting(&rows(scene, scene.case, block), None)?;
    let verdict = by_count(grounds.len(), "is false", "have no common solution");
    Ok(Told::step(Numbered(20), sentence!("{} {}.", Sentence::list(grounds.clone()), verdict)).on(grounds))
}

fn implied_equation(scene: &Scene, block: &Extension) -> Fallible<Told> {
    let rows = rows(scene, scene.case, block);
    let strict = scene.made_atoms().filter_map(as_equation).map(|expr| Constraint::new(expr, Cmp::Lt));
    let sides = strict.flat_map(|row| [Constraint::new(row.expr.negated(), Cmp::Lt), row]);
    let grounds = distinct(sides.try_flat_map(|row| contradicting(&rows, Some(row)))?);
    let sentence = sentence!("{} leave no room except {}.", Sentence::list(grounds.clone()), scene.made());
    Ok(Told::step(Named("bounds"), sentence).on(grounds))
}

fn redundant(scene: &Scene, block: &Extension) -> Fallible<Told> {
    let gone = &scene.change.gone;
    let rest = rows(scene, &scene.case.without(gone), block);
    let opposites =
        gone.atoms().filter_map(|atom| if let Atom::Linear(row) = atom { Some(row.opposite()) } else { None });
    let reasons = distinct(opposites.try_flat_map(|row| contradicting(&rest, Some(row)))?);
    if gone.parts.iter().all(|part| reasons.contains(&part.formula())) {
        return Ok(Told::routine(
            Numbered(23),
            sentence!("Drop {}, which the blocks around this one say already.", scene.gone()),
        ));
    }
    let reasons = Sentence::list(reasons);
    let follows = by_count(scene.gone_count(), "follows", "follow");
    Ok(Told::routine(Named("bounds"), sentence!("Drop {}, which {} from {}.", scene.gone(), follows, reasons)))
}
