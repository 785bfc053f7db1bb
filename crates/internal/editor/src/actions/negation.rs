//! `~(p -> forall x. x = y)` becomes `p & (exists x. x != y)`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Convert to negation normal form", Rewriter::negation_normal_form)
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    const WORDS: &str = "negation normal form";

    #[test]
    fn pushes_negations_to_the_atoms() {
        check(WORDS, "solve $0~(p -> forall x. x = y);", "solve p & (exists x. x != y);");
        check(WORDS, "$0solve ~(0 < x <= 1);", "solve ~(0 < x) | ~(x <= 1);");
    }

    #[test]
    fn turns_an_order_round_only_between_sure_numbers() {
        check_absent(WORDS, "solve $0~(x < y);");
        check_absent(WORDS, "solve forall x, y: num. $0~(x < 1/y);");
        check(WORDS, "solve forall x, y: num. $0~(x < y);", "solve forall x, y: num. x >= y;");
    }

    #[test]
    fn expands_let_and_uniqueness_without_capture() {
        check(WORDS, "solve $0let n := f(x) in exists x. x = n;", "solve exists x1. x1 = f(x);");
        check(WORDS, "solve $0exists! x. x = y;", "solve exists x. x = y & (forall x1. x1 != y | x1 = x);");
    }
}
