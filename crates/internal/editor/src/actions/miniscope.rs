//! `exists x. p & x < y` becomes `p & (exists x. x < y)`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Push quantifiers inward", Rewriter::push_quantifiers_inward)
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn narrows_each_scope() {
        check("inward", "solve $0exists x. p & x < y;", "solve p & (exists x. x < y);");
        check("inward", "solve $0forall x. x < y -> p;", "solve (exists x. x < y) -> p;");
        check("inward", "solve $0forall x y. x < 1 & y < 2;", "solve (forall x. x < 1) & (forall y. y < 2);");
    }

    #[test]
    fn leaves_what_cannot_move() {
        check_absent("inward", "solve $0exists x y. x < y & y < x;");
        check_absent("inward", "solve $0exists! x. x = 1 | x = 2;");
    }
}
