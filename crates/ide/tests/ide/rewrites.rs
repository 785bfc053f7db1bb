//! The solver proves that each action keeps the meaning of random formulas.

use std::collections::BTreeSet;

use fo_analysis::{Code, analyse_text};
use fo_logic::{Formula, Quantifier};
use fo_solver::{Limits, Verdict};
use fo_syntax::{Edit, Kind, TextRange, TextSize};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::deep;

const PRELUDE: &str = "const a;
def low(x: num) := x < 1;
def wrap(x, y) := exists z. x = f(z) & z != y;
def neg(q) := ~q;
def up[0](x) := x = a;
def up[k](x) := x = k | exists y. x = f(y) & up[k - 1](y);
solve ";

/// One of `forms`, with a value of `inner` for each `#`.
fn fill<S: Strategy<Value = String>>(forms: &[&'static str], inner: S) -> impl Strategy<Value = String> + use<S> {
    let filled = |(form, parts): (&str, Vec<String>)| {
        parts.iter().fold(form.to_owned(), |form, part| form.replacen('#', part, 1))
    };
    (select(forms.to_vec()), prop::collection::vec(inner, 3)).prop_map(filled)
}

/// Few names, so that capture is likely, and the terms on which the usual laws fail.
fn formula() -> impl Strategy<Value = String> {
    let leaf = select(vec!["x", "y", "z", "x", "y", "a", "a()", "0", "1", "0.5"]).prop_map(String::from);
    let term = leaf.prop_recursive(2, 4, 2, |inner| fill(&["f(#)", "# + #", "# - #", "(-#)", "2*#", "(#)/2"], inner));
    let atoms = [
        "# = #",
        "# != #",
        "# < #",
        "# >= #",
        "# < # <= #",
        "num(#)",
        "finite(#)",
        "low(#)",
        "wrap(#, #)",
        "up[1](#)",
        "p",
        "q",
        "true",
    ];
    let forms = [
        "~(#)",
        "# & #",
        "# & # & #",
        "(# | #)",
        "# | #",
        "(# -> #)",
        "# -> #",
        "(# <-> #)",
        "neg(#)",
        "(# /* note */ & #)",
        "(# // note\n| #)",
        "(forall x. #)",
        "(exists y. #)",
        "exists x z. #",
        "(forall x, y: num. #)",
        "(exists a: arbre. #)",
        "(forall p. #)",
        "(exists! z. #)",
        "(exists? x: num. #)",
        "(let z := 2*x in #)",
        "(let y := f(x) in #)",
        "(let q := x < y in #)",
    ];
    fill(&atoms, term).prop_recursive(3, 8, 2, move |inner| fill(&forms, inner))
}

fn comments(text: &str) -> usize {
    fo_syntax::tokens(text).filter(|(kind, _)| *kind == Kind::Comment).count()
}

/// Whether the solver could decide; it must then find the queries of the two texts equivalent.
fn prove_equivalent(before: &str, after: &str) -> bool {
    let [old, new] = [before, after].map(|text| {
        let file = analyse_text(text);
        let query = file.queries().next().and_then(|item| item.query().cloned());
        (query.unwrap_or_else(|| panic!("{text}\n{:?}", file.diagnostics())).formula.clone(), file)
    });
    assert_eq!(comments(after), comments(before), "{before}\n{after}");
    let same = old.0.iff(new.0);
    let query = new.1.link(Formula::quantified(Quantifier::Forall, same.free_variables(), same)).unwrap();
    let verdict = fo_solver::decide(&query, &Limits::default());
    assert!(matches!(verdict, Verdict::True | Verdict::Unknown(_)), "{before}\n{after}");
    verdict == Verdict::True
}

#[test]
fn every_rewrite_is_equivalent_and_keeps_the_comments() {
    let cases = std::env::var("PROPTEST_CASES").map_or(150, |cases| cases.parse().unwrap());
    let proved = deep(|| {
        let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(1), ..Config::default() });
        let (inputs, mut proved) = ((formula(), any::<Index>(), select(vec![0, 0, 0, 12])), BTreeSet::new());
        for _ in 0..cases {
            let (formula, place, length) = inputs.new_tree(&mut runner).unwrap().current();
            let text = format!("{PRELUDE}{formula};");
            let (file, start) = (analyse_text(&text), PRELUDE.len() + place.index(formula.len()));
            let [start, end] = [start, text.len().min(start + length)].map(|offset| TextSize::new(offset as u32));
            for range in [TextRange::new(start, end), TextRange::empty(TextSize::of(PRELUDE) - TextSize::new(2))] {
                for action in fo_ide::actions(&file, range).iter().filter(|action| action.disabled.is_none()) {
                    match fo_ide::resolve_action(&file, range, action.id, &Limits::default()) {
                        Ok(edits) => {
                            proved.extend(prove_equivalent(&text, &Edit::apply(&text, &edits)).then_some(action.id))
                        }
                        Err(why) => assert!(
                            ["simplify", "solved-form"].contains(&action.id) && !why.contains("hides"),
                            "{text}\n{action:?}: {why}"
                        ),
                    }
                }
            }
            for unused in file.diagnostics().iter().filter(|it| it.code == Code::UnusedBinder) {
                for (_, fix) in
                    fo_ide::quick_fixes(&file, unused.range).iter().filter(|(_, fix)| fix.title.contains("unused"))
                {
                    proved.extend(prove_equivalent(&text, &Edit::apply(&text, &fix.edits)).then_some("remove-binder"));
                }
            }
        }
        proved
    });
    // All but the switch to ASCII, which these formulas are in already.
    assert_eq!(proved.len(), 16, "{proved:?}");
}
