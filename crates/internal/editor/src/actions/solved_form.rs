//! `exists z. x < z & z < 1` becomes `x < 1`.

use fo_engine::Verdict;

use super::{Context, Offer, splice};

const TITLE: &str = "Replace with solved form";

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    if let Err(why) = context.focus()?.surroundings() {
        return Some(Offer::disabled(TITLE, why));
    }
    if context.focus().is_some_and(|focus| focus.is_claim() && focus.formula.free_variables().is_empty()) {
        return Some(Offer::disabled(TITLE, "nothing would be left of this claim to check".into()));
    }
    Some(Offer::solving(TITLE, |limits| {
        for (focus, _) in &context.foci {
            if focus.leads_back(&focus.formula) {
                return Err("this is part of the recursion that it would be solved by".into());
            }
            let (answer, _) = focus.solve(context.form, limits)?;
            let Some(solved) = answer.short.as_ref().or(answer.solved.as_ref()) else {
                let reason = answer.obstacle().map(|reason| format!(": {reason}")).unwrap_or_default();
                return Err(format!("the solved form is unknown{reason}"));
            };
            if focus.is_claim() && answer.verdict != Verdict::Contingent {
                return Err(format!("this claim is {}, and nothing would be left of it to check", answer.verdict));
            } else if solved.to_string() != focus.formula.to_string() {
                return splice::replace(focus, solved);
            }
        }
        Err("this is its own solved form".into())
    }))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_refused};

    const WORDS: &str = "solved form";

    #[test]
    fn solves_the_subformula_only() {
        check(WORDS, "solve p | $0exists z. x < z & z < 1;", "solve p | x < 1;");
    }

    #[test]
    fn looks_outward_from_what_is_solved_already() {
        check(WORDS, "solve $0x < 1 & x < 2;", "solve x < 1;");
        check_refused(WORDS, "solve $0x < 1;", "its own");
    }

    #[test]
    fn writes_the_short_form_and_never_a_part_of_an_endless_one() {
        check(WORDS, "$0solve (p | q) & (r | s) & true;", "solve (p | q) & (r | s);");
        let natural = "def natural(x) := x = z() | exists y. x = s(y) & natural(y);";
        check_refused(WORDS, &format!("{natural} solve $0natural(x);"), "kept growing");
    }

    #[test]
    fn leaves_an_assertion_its_claims() {
        check_refused(WORDS, "$0assert exists z. z < 1;", "nothing would be left");
        check_refused(WORDS, "$0assert x < 1 -> x < 2;", "this claim is true");
    }

    #[test]
    fn uses_the_sorts_and_abbreviations_around_it() {
        check(WORDS, "solve forall x: num. x < 1 $0| x >= 1;", "solve forall x: num. true;");
        check(WORDS, "solve let n := f(x) in n $0= f(1);", "solve let n := f(x) in x = 1;");
        check_refused(WORDS, "solve let n := x in forall x. n $0= x;", "hides");
    }
}
