//! Which theory a query belongs to.

use fo_core::{Formula, Sentence, sentence};

use crate::derivation::Rules;
use crate::outside::Outside;
use crate::reading::Demands;
use crate::rules::Procedure;
use crate::syntax::{Atom, Domain};
use crate::theories::{AdditiveRationals, DenseOrder, Equality, Extension, OrderedAdditiveRationals, Trees};
use crate::theory::Theory;

/// The instances, each before those that include it.
fn instances(rules: Rules) -> &'static [Procedure<'static>] {
    match rules {
        Rules::Five => &[Procedure::Five(&Equality), Procedure::Five(&Trees), Procedure::Five(&AdditiveRationals)],
        Rules::Six => &[
            Procedure::Six(&Equality),
            Procedure::Six(&Trees),
            Procedure::Six(&AdditiveRationals),
            Procedure::Six(&DenseOrder),
            Procedure::Six(&OrderedAdditiveRationals),
            Procedure::Six(&Extension::OF_EQUALITY),
            Procedure::Six(&Extension::OF_DENSE_ORDER),
            Procedure::Six(&Extension::OF_ORDERED_ADDITIVE_RATIONALS),
        ],
    }
}

/// The first instance that covers the query. With the 6 rules, the last one always does.
pub fn smallest(rules: Rules, demands: &Demands) -> Result<(Procedure<'static>, Domain), Outside> {
    let fitting = |procedure: &Procedure<'static>| Some((*procedure, fit(procedure.theory(), demands).ok()?));
    let outside = || Outside { reason: beyond_five_rules(demands), covered_by: Some(6) };
    instances(rules).iter().find_map(fitting).ok_or_else(outside)
}

/// The first model of `theory` in which the query means what it means in `.fo`, or why there is none.
pub fn fit(theory: &dyn Theory, demands: &Demands) -> Result<Domain, Sentence> {
    let name = theory.title().name;
    let mut reason = sentence!("the theory of {} has no model", name);
    for domain in theory.domains() {
        reason = match (foreign_atom(demands, |atom| admits(theory, *domain, atom)), demands.unsorted.first()) {
            (Some(atom), _) => sentence!("{} is outside the theory of {}", atom, name),
            (None, Some(variable)) if *domain == Domain::Numbers => {
                sentence!("the theory of {} needs the sort `num` for {}", name, variable.term())
            }
            (None, _) => return Ok(*domain),
        };
    }
    Err(reason)
}

fn admits(theory: &dyn Theory, domain: Domain, atom: &Atom) -> bool {
    match domain {
        Domain::Values => theory.admits(atom),
        Domain::Numbers => matches!(atom, Atom::Num(_)) || theory.admits(&atom.among_numbers()),
    }
}

/// The first atom that is not admitted, as the user wrote it. A sort is named only if nothing else is at fault.
fn foreign_atom(demands: &Demands, admits: impl Fn(&Atom) -> bool) -> Option<Formula> {
    let flat = demands.atoms.iter().flat_map(|(atoms, written)| atoms.iter().map(move |atom| (atom, written)));
    let foreign = flat.filter(|(atom, _)| !admits(atom));
    foreign.min_by_key(|(atom, _)| atom.is_typing()).map(|(_, written)| written.clone())
}

/// Equality is part of the other two theories, so they are what fails.
fn beyond_five_rules(demands: &Demands) -> Sentence {
    let in_either =
        |atom: &Atom| admits(&Trees, Domain::Values, atom) || admits(&AdditiveRationals, Domain::Numbers, atom);
    if let Some(atom) = foreign_atom(demands, in_either) {
        return sentence!("No theory of the 5 rules has {}: they are equality, additive rationals and trees.", atom);
    }
    let reasons = [fit(&Trees, demands), fit(&AdditiveRationals, demands)];
    let [trees, rationals] = reasons.map(|outcome| outcome.err().unwrap_or_default());
    sentence!("No theory of the 5 rules has the whole query: {}, and {}.", trees, rationals)
}
