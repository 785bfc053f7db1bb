//! `p & (q | r)` becomes `p & q | p & r`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Convert to disjunctive normal form", Rewriter::disjunctive_normal_form)
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn distributes_and_drops_contradictions() {
        check("disjunctive normal form", "solve p $0& (q | r);", "solve p & q | p & r;");
        check("disjunctive normal form", "solve p $0<-> q;", "solve ~p & ~q | q & p;");
    }

    #[test]
    fn keeps_no_subsumed_case() {
        check("disjunctive normal form", "$0solve (p -> q) -> (q -> p);", "solve ~q | p;");
        check("disjunctive normal form", "$0solve (p | q) & (p | r);", "solve p | q & r;");
    }
}
