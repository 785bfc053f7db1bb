//! From a query to a checked working: which search runs, and what stands in for one that meets a limit.

use fo_core::{Printer, Query};

use crate::limits::{Obstacle, Refusal, TooLarge};
use crate::natural::Fitch;
use crate::props::{Assignment, Prop, Props};
use crate::sequent::Inference;
use crate::system::System;
use crate::working::{Worked, Working};
use crate::{bdd, check, clauses, dpll, hilbert, natural, resolution, sequent, skeleton, table, tableau};

/// Unless a system is named, a truth table is made if it has at most this many variables.
const FEW_ATOMS: usize = 4;

/// And at most this many other columns.
const FEW_COLUMNS: usize = 24;

/// A working, and the counterexample that it ends in.
type Found = (Working, Option<Assignment>);

/// Proves or falsifies the propositional skeleton of `query`.
///
/// With no `system`, a few variables get a truth table, and more get a tableau. A diagram tests the atoms named
/// in `order` first: see [`atom_names`]. Names of no atom are passed over.
///
/// The work is bounded by [`MOST_SYMBOLS`](crate::MOST_SYMBOLS) and [`MOST_STEPS`](crate::MOST_STEPS), and so is the
/// depth of recursion.
pub fn work_out(query: &Query, system: Option<System>, order: &[String]) -> Result<Worked, Obstacle> {
    if system == Some(System::Sequent)
        && let Some((mut props, goal)) = skeleton::with_quantifiers(query)
        && let Ok(found) = search(&mut props, goal, System::Sequent, order)
    {
        return Ok(without_inner_variables(checked(props, goal, found)?));
    }
    let (props, goal) = skeleton::of(query)?;
    match system.unwrap_or_else(|| fitting_system(&props, goal)) {
        System::Table => {
            let table = table::of(&props, goal)?;
            let assignment = table.counterexample();
            Ok(checked(props, goal, (Working::Table(table), assignment))?)
        }
        system => Ok(by_search(props, goal, system, order)?),
    }
}

/// The atoms of the skeleton of `query` in their order of appearance, in ASCII notation.
pub fn atom_names(query: &Query) -> Result<Vec<String>, Refusal> {
    let (props, goal) = skeleton::of(query)?;
    Ok(props.atoms(&[goal]).into_iter().map(|atom| props.text(atom, &Printer::default())).collect())
}

fn fitting_system(props: &Props, goal: Prop) -> System {
    let (atoms, compounds) = table::headings(props, goal);
    let is_small = (1..=FEW_ATOMS).contains(&atoms.len()) && compounds.len() <= FEW_COLUMNS;
    if is_small { System::Table } else { System::default() }
}

pub(crate) fn by_search(mut props: Props, goal: Prop, system: System, order: &[String]) -> Result<Worked, Refusal> {
    let found = search(&mut props, goal, system, order).ok().or_else(|| {
        // A formula that one system drowns in may still have an easy counterexample.
        let mut others = [System::Tableau, System::Dpll, System::Bdd].into_iter().filter(|other| *other != system);
        others.find_map(|other| search(&mut props, goal, other, order).ok()).filter(|(_, values)| values.is_some())
    });
    checked(props, goal, found.ok_or(Refusal::Steps)?)
}

fn checked(props: Props, goal: Prop, (working, mut assignment): Found) -> Result<Worked, Refusal> {
    if let Some(values) = &mut assignment {
        props.atoms(&[goal]).into_iter().for_each(|atom| _ = values.entry(atom).or_insert(false));
    }
    let worked = Worked { props, goal, working, assignment };
    if check::accepts(&worked) { Ok(worked) } else { Err(Refusal::Rejected) }
}

/// The variable of an inner quantifier has a value on the open sequent, but that says nothing of the goal.
fn without_inner_variables(mut worked: Worked) -> Worked {
    let mut free = worked.props.atoms(&[worked.goal]);
    if let Working::Sequent(root) = &worked.working {
        let steps = std::iter::successors(Some(root), |step| step.premises.first());
        let is_leading = |step: &&Inference| {
            step.formulas.len() == 1
                && !step.principal.holds
                && worked.props.quantified(step.principal.prop).is_some_and(|it| it.universal)
        };
        free.extend(steps.take_while(is_leading).filter_map(|step| step.witness));
    }
    worked.assignment.iter_mut().for_each(|values| values.retain(|atom, _| free.contains(atom)));
    worked
}

fn search(props: &mut Props, goal: Prop, system: System, order: &[String]) -> Result<Found, TooLarge> {
    match system {
        System::Table => unreachable!("a table takes no search"),
        System::Tableau => tableau::search(props, goal).map(|(tableau, values)| (Working::Tableau(tableau), values)),
        System::Sequent => {
            let (tableau, values) = tableau::search(props, goal)?;
            Ok((Working::Sequent(sequent::of(&tableau, props.denial(goal).into_iter().collect())), values))
        }
        System::Natural | System::Hilbert => deduction(props, goal, system),
        System::Resolution => by_resolution(props, goal),
        System::Dpll => {
            let clauses = clauses::of(props, goal)?;
            dpll::search(&clauses).map(|(run, values)| (Working::Dpll(clauses, run), values))
        }
        System::Bdd => {
            let mut atoms = props.atoms(&[goal]);
            atoms.sort_by_cached_key(|atom| {
                let name = props.text(*atom, &Printer::default());
                order.iter().position(|wanted| *wanted == name).unwrap_or(order.len())
            });
            let diagram = bdd::build(props, goal, &atoms)?;
            let values = diagram.path_to_false();
            Ok((Working::Bdd(diagram, atoms), values))
        }
    }
}

/// These two systems have nothing to show for a formula that is not valid, so it gets its open tableau.
fn deduction(props: &mut Props, goal: Prop, system: System) -> Result<Found, TooLarge> {
    let closed = match tableau::search(props, goal) {
        Ok((open, Some(values))) => return Ok((Working::Tableau(open), Some(values))),
        found => found.ok().map(|(closed, _)| closed),
    };
    let deduction = natural::deduce(props, goal, closed.as_ref())?;
    let working = match system {
        System::Hilbert => Working::Hilbert(hilbert::of(props, goal, &deduction)?),
        _ => Working::Natural(Fitch::new(&props.argument(goal).0, deduction)),
    };
    Ok((working, None))
}

fn by_resolution(props: &Props, goal: Prop) -> Result<Found, TooLarge> {
    let clauses = clauses::of(props, goal)?;
    if let Ok((saturation, values)) = resolution::saturate(&clauses) {
        return Ok((Working::Resolution(saturation), values));
    }
    Ok(match dpll::search(&clauses)? {
        (run, None) => (Working::Resolution(resolution::of_run(&clauses, &run)), None),
        (run, values) => (Working::Dpll(clauses, run), values),
    })
}
