//! A falsifying assignment that the theory allows. A propositional search may end at one that no values give, such as
//! `x = 1` true and `x < 2` false.

use fo_core::{Formula, Query};
use fo_engine::{Deadline, Limits, Verdict};
use fo_prover::{Assignment, Prop, Worked};

/// The working's assignment if some values give it, and else one that keeps as many of its first atoms as it can.
/// `None` if the solver finds none.
pub(super) fn assignment(query: &Query, worked: &Worked, limits: &Limits) -> Option<Assignment> {
    let deadline = Deadline::start(limits);
    let is_possible = |values: &Assignment| {
        let literal = |(atom, holds): (&Prop, &bool)| {
            let formula = worked.props.formula(*atom);
            if *holds { formula } else { !formula }
        };
        let claims = values.iter().map(literal).chain([!worked.props.formula(worked.goal)]);
        match fo_engine::decide(&query.with_formula(Formula::all(claims.collect())), &deadline.remaining()) {
            Verdict::Unknown(_) => None,
            verdict => Some(verdict != Verdict::False),
        }
    };
    let found = worked.assignment.as_ref()?;
    if is_possible(found)? {
        return Some(found.clone());
    }
    let mut allowed = Assignment::new();
    for (atom, holds) in found {
        allowed.insert(*atom, *holds);
        if !is_possible(&allowed)? {
            allowed.insert(*atom, !holds);
        }
    }
    is_possible(&allowed)?.then_some(allowed)
}
