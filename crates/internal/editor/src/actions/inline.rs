//! With `def positive(x: num) := x > 0`, `positive(y)` becomes `num(y) & y > 0`.

use fo_core::Formula;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    let (focus, rewriter) = context.foci.first()?;
    let Formula::Call(call) = &focus.formula else { return None };
    let body = focus.check_calls().and_then(|()| rewriter.clone().inline(call).map_err(|refusal| refusal.to_string()));
    Some(Offer::replace(&format!("Inline the definition of `{}`", call.name), focus, body))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_refused};

    fn inlines(definitions: &str, before: &str, after: &str) {
        check("Inline", &format!("{definitions} solve {before};"), &format!("{definitions} solve {after};"));
    }

    #[test]
    fn keeps_the_sorts_of_parameters() {
        inlines("def d(x: num) := x != 0;", "~$0d(y)", "~(num(y) & y != 0)");
        inlines("def d(x: num) := x != 0;", "forall y: num. $0d(y + 1)", "forall y: num. y + 1 != 0");
    }

    #[test]
    fn a_call_on_an_undefined_term_stays_false() {
        inlines("def d(x) := x != 0;", "$0d(1/y)", "num(1/y) & 1/y != 0");
        inlines("def d(x) := x != 0;", "let n := 1/y in $0d(n)", "let n := 1/y in n = n & n != 0");
    }

    #[test]
    fn captures_nothing() {
        inlines("def d(x) := exists y. x = f(y);", "$0d(y)", "exists y1. y = f(y1)");
        inlines("const a; def d(x) := x = a;", "exists a. $0d(a)", "exists a. a = a()");
        check_refused("Inline", "def e := true; def d := e; solve forall e: prop. e | $0d;", "hides");
    }

    #[test]
    fn unfolds_a_family_one_step() {
        inlines("def p[0](x) := x = 0; def p[k](x) := x = k | p[k - 1](x);", "$0p[2](y)", "y = 2 | p[1](y)");
    }
}
