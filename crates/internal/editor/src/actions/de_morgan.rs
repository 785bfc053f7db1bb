//! `~(p & q)` becomes `~p | ~q`, `~forall x. p` becomes `exists x. ~p`, and `p | q` becomes `~(~p & ~q)`.

use fo_core::rewrite::de_morgan;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    // Inside a negation, the law is wanted for the negation.
    let mut foci = context.foci.iter().filter(|(focus, _)| context.selection.is_some() || !focus.is_negated());
    foci.find_map(|(focus, _)| Some(Offer::replace("Apply De Morgan's law", focus, Ok(de_morgan(&focus.formula)?))))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn goes_both_ways() {
        check("De Morgan", "solve ~(p $0& ~q);", "solve ~p | q;");
        check("De Morgan", "solve x < 1 $0| x = y;", "solve ~(~(x < 1) & x != y);");
        check_absent("De Morgan", "solve $0~exists! x. x = y;");
    }
}
