//! `forall x. x = f(g(y))` becomes `~(exists x. ~(exists u1. u1 = g(y) & x = f(u1)))`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

const TITLE: &str = "Convert to normalised form";

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    match context.focus()?.check_calls() {
        Ok(()) => context.rewrite(TITLE, Rewriter::normalised_form),
        Err(why) => Some(Offer::disabled(TITLE, why)),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_refused};

    const WORDS: &str = "normalised form";

    #[test]
    fn has_only_negation_conjunction_exists_and_flat_atoms() {
        check(WORDS, "solve $0forall x. x = f(g(y));", "solve ~(exists x. ~(exists u1. u1 = g(y) & x = f(u1)));");
        check(WORDS, "solve $0exists x: num. x > y | p;", "solve exists x. num(x) & ~(~(y < x) & ~p);");
        check(WORDS, "def d(x) := x != y(); solve $0d(z);", "def d(x) := x != y(); solve ~(z = y());");
    }

    #[test]
    fn needs_a_known_index() {
        check_refused(WORDS, "def p[0] := true; def p[k] := $0~p[k - 1];", "index `k`");
    }
}
