//! `exists z. x < z & z < 1` becomes `x < 1`.

use super::{Context, Offer, splice};

const TITLE: &str = "Replace with solved form";

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    let focus = context
        .focus()
        .filter(|focus| !matches!(focus.formula, fo_logic::Formula::Bool(_) | fo_logic::Formula::Prop(_)))?;
    if let Err(why) = focus.surroundings() {
        return Some(Offer::disabled(TITLE, why));
    }
    Some(Offer::new(TITLE, |limits| {
        let (answer, _) = focus.solve(limits)?;
        match (answer.solved, answer.verdict) {
            (_, fo_solver::Verdict::Unknown(reason)) => Err(format!("the solved form is unknown: {reason}")),
            (solved, _) => splice::replace(focus, &solved.ok_or("there is no solved form")?),
        }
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
    fn uses_the_sorts_and_abbreviations_around_it() {
        check(WORDS, "solve forall x: num. x < 1 $0| x >= 1;", "solve forall x: num. true;");
        check(WORDS, "solve let n := f(x) in n $0= f(1);", "solve let n := f(x) in x = 1;");
        check_refused(WORDS, "solve let n := x in forall x. n $0= x;", "hides");
    }
}
