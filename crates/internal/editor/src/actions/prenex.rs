//! `(exists x. x < y) -> p` becomes `forall x. x < y -> p`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Convert to prenex form", Rewriter::prenex_form)
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn draws_quantifiers_out() {
        check("prenex form", "solve (exists x. x < y) $0-> p;", "solve forall x. x < y -> p;");
        check_absent("prenex form", "solve $0forall x. exists y. x < y -> p;");
    }

    #[test]
    fn captures_neither_a_variable_nor_a_constant() {
        check("prenex form", "solve x = 1 $0& exists x. x = y;", "solve exists x1. x = 1 & x1 = y;");
        check("prenex form", "const a; solve x = a $0& exists a. a = y;", "const a; solve exists a. x = a() & a = y;");
    }
}
