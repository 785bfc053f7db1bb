//! `p | q` becomes `p & q xor p xor q`.

use fo_core::Formula;
use fo_core::rewrite::flatten;
use fo_parser::ast::Expr;
use fo_parser::{Kind, SyntaxToken};

use super::{Context, Offer, splice};
use crate::focus::Focus;

const TITLE: &str = "Convert to exclusive-or normal form";

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    context.rewrite_with(TITLE, |focus, rewriter| match rewriter.exclusive_or_normal_form(&focus.formula) {
        Ok(form) if is_written_so(focus, &form) => None,
        Ok(form) => Some(Offer::new(TITLE, move || splice::replace(focus, &form))),
        Err(refusal) => Some(Offer::disabled(TITLE, refusal.to_string())),
    })
}

/// `p <-> q <-> r` is the same formula as `p xor q xor r`, so the operators count too.
fn is_written_so(focus: &Focus, form: &Formula) -> bool {
    let has_arrow = equivalences(&focus.expr).iter().any(|arrow| focus.range.contains_range(arrow.text_range()));
    !has_arrow && flatten(form) == flatten(&focus.formula)
}

/// The `<->` tokens outside atoms.
fn equivalences(expr: &Expr) -> Vec<SyntaxToken> {
    let mut found: Vec<SyntaxToken> = expr.tokens().filter(|token| token.kind() == Kind::Iff).collect();
    if splice::is_compound(expr) {
        found.extend(expr.children().iter().flat_map(equivalences));
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent, check_refused, outcome};

    const WORDS: &str = "exclusive-or normal form";

    #[test]
    fn translates_each_connective_as_the_notes_do() {
        check(WORDS, "$0solve ~p;", "solve p xor true;");
        check(WORDS, "$0solve p | q;", "solve p & q xor p xor q;");
        check(WORDS, "$0solve p -> q;", "solve p & q xor p xor true;");
        check(WORDS, "$0solve p <-> q;", "solve p xor q xor true;");
        check(WORDS, "$0solve p <-> q <-> r;", "solve p xor q xor r;");
    }

    #[test]
    fn equal_products_cancel() {
        check(WORDS, "$0solve ((p -> q) -> p) -> p;", "solve true;");
        check(WORDS, "$0solve p & ~p;", "solve false;");
        check(WORDS, "$0solve if s then q else p;", "solve p & s xor q & s xor p;");
    }

    #[test]
    fn is_not_offered_on_its_own_result() {
        check_absent(WORDS, "$0solve p & q xor p;");
        check_absent(WORDS, "$0solve forall p. p & q xor p xor true;");
        check_absent(WORDS, "def same(r) := r; $0solve same(p <-> q);");
    }

    #[test]
    fn keeps_atoms_whole_and_converts_under_quantifiers() {
        check(WORDS, "$0solve 0 < x != y;", "solve 0 < x & x = y xor 0 < x;");
        check(WORDS, "$0solve forall x. x < y -> p;", "solve forall x. p & x < y xor x < y xor true;");
        check(WORDS, "def d(r) := r; $0solve ~d(p <-> q);", "def d(r) := r; solve d(p <-> q) xor true;");
    }

    #[test]
    fn follows_the_notation_and_keeps_comments() {
        check(WORDS, "$0solve p ∨ q;", "solve p ∧ q ⊕ p ⊕ q;");
        check(WORDS, "$0solve q ⊕ p /* odd */ ⊕ r;", "solve p /* odd */ ⊕ q ⊕ r;");
        check(WORDS, "solve r & $0~p;", "solve r & (p xor true);");
    }

    #[test]
    fn leaves_a_recursive_call_positive() {
        check_refused(WORDS, "$0def n(x) := x = 0 | n(x - 1);", "positive");
        check_refused(WORDS, "$0def a(x) := x = 0 | b(x); def b(x) := a(x - 1);", "positive");
        check(
            WORDS,
            "def n(x) := ($0~p(x)) & n(x); def p(x) := x = 0;",
            "def n(x) := (p(x) xor true) & n(x); def p(x) := x = 0;",
        );
    }

    #[test]
    fn is_disabled_where_it_would_blow_up() {
        let atoms: Vec<String> = (0..2000).map(|i| format!("p{i}")).collect();
        check_refused(WORDS, &format!("$0solve {};", atoms[..11].join(" | ")), "limit");
        let converts = |formula: String| matches!(outcome(WORDS, &format!("$0solve {formula};")), Some(Ok(_)));
        let long_results = move || converts(atoms[..10].join(" | ")) && converts(atoms.join(" & "));
        let thread = std::thread::Builder::new().stack_size(fo_engine::STACK_BYTES);
        assert!(thread.spawn(long_results).unwrap().join().unwrap());
    }
}
