//! `p -> q` becomes `~p | q`, and `p <-> q` becomes `(~p | q) & (~q | p)`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Remove `->` and `<->`", Rewriter::without_arrows)
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn removes_both() {
        check("Remove `->`", "solve p $0<-> q;", "solve (~p | q) & (~q | p);");
        check("Remove `->`", "solve x < 1 $0-> x = y -> q;", "solve ~(x < 1) | x != y | q;");
        check_absent("Remove `->`", "solve p $0& q;");
    }
}
