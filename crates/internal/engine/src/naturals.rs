//! `nat(x)` reaches the solver as `int(x) & x >= 0`. Where the query says `nat`, its short form says so again.

use fo_core::rewrite::{map_parts, visit};
use fo_core::{Domain, Formula, FormulaSugar, Query, Relation, Term};
use rustc_hash::FxHashSet;

/// `short` in the words of `query`, which is as the user wrote it.
pub(crate) fn respelt(query: &Query, short: Formula) -> Formula {
    let mut says_nat = false;
    for formula in query.bodies().chain([&query.formula]) {
        visit(formula, &mut |part| says_nat |= matches!(part, Formula::Sugar(FormulaSugar::Member(_, Domain::Nat))));
    }
    if says_nat { with_nat(&short) } else { short }
}

fn with_nat(formula: &Formula) -> Formula {
    let formula = map_parts(formula, with_nat);
    let Formula::And(parts) = &formula else { return formula };
    let whole: FxHashSet<&Term> = parts.iter().filter_map(Formula::as_int_test).collect();
    let natural: FxHashSet<&Term> =
        parts.iter().filter_map(at_least_zero).filter(|term| whole.contains(term)).collect();
    let respelt = parts.iter().filter_map(|part| match (part.as_int_test(), at_least_zero(part)) {
        (Some(term), _) if natural.contains(term) => Some(Formula::member(term.clone(), Domain::Nat)),
        (_, Some(term)) if natural.contains(term) => None,
        _ => Some(part.clone()),
    });
    Formula::all(respelt.collect())
}

/// The `t` of `t >= 0`.
fn at_least_zero(formula: &Formula) -> Option<&Term> {
    let Formula::Compare(term, links) = formula else { return None };
    matches!(&links[..], [(Relation::Ge, Term::Number(bound))] if bound.is_zero()).then_some(term)
}
