//! `p | q & r` becomes `(p | q) & (p | r)`.

use fo_core::rewrite::Rewriter;

use super::{Context, Offer};

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite("Convert to conjunctive normal form", Rewriter::conjunctive_normal_form)
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent, check_refused};

    const WORDS: &str = "conjunctive normal form";

    #[test]
    fn distributes() {
        check(WORDS, "solve p $0| q & r;", "solve (p | q) & (p | r);");
        check(WORDS, "solve $0forall x. p | 0 < x < 1;", "solve forall x. (p | 0 < x) & (p | x < 1);");
        check_absent(WORDS, "solve (p | q) $0& r;");
    }

    #[test]
    fn keeps_no_repeated_or_subsumed_clause() {
        check(WORDS, "$0solve (p -> q) -> (q -> p);", "solve p | ~q;");
        check(WORDS, "$0solve p & q | p & r;", "solve p & (q | r);");
    }

    #[test]
    fn looks_outward_from_the_cursor() {
        check(WORDS, "solve p | q & $0r;", "solve (p | q) & (p | r);");
    }

    #[test]
    fn is_disabled_where_it_would_blow_up() {
        let cases: Vec<String> = (0..30).map(|i| format!("p{i} & q{i}")).collect();
        check_refused(WORDS, &format!("$0solve {};", cases.join(" | ")), "limit");
    }
}
