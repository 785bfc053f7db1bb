//! `p -> q` becomes `~q -> ~p`.

use fo_core::rewrite::contrapositive;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Replace with the contrapositive", |_, formula| {
        Ok(contrapositive(formula).unwrap_or_else(|| formula.clone()))
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn negates_and_swaps() {
        check("contrapositive", "solve x < y $0-> x != y;", "solve x = y -> ~(x < y);");
        check_absent("contrapositive", "solve p $0<-> q;");
    }
}
