//! `2*y + 3 > 4*x - 1` becomes `2*x - y < 2`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Put linear atoms in canonical form", Rewriter::canonical_linear_atoms)
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn gathers_and_scales() {
        check("canonical", "solve 2*y + 3 $0> 4*x - 1;", "solve 2*x - y < 2;");
        check("canonical", "solve 3*x $0= 1;", "solve x = 1/3;");
        check("canonical", "solve x/2 + y/3 $0<= 1;", "solve 3*x + 2*y <= 6;");
    }

    #[test]
    fn a_variable_that_cancels_is_still_a_number() {
        check("canonical", "solve x + y $0< x + 1;", "solve num(x) & y < 1;");
    }

    #[test]
    fn leaves_sums_that_may_be_trees() {
        check_absent("canonical", "solve x + y $0= y + x;");
        check("canonical", "solve forall x, y: num. x + y $0= y + x;", "solve forall x, y: num. true;");
    }
}
