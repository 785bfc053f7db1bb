//! The solver proves that each action keeps the meaning of random formulas.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use fo_analyzer::{Code, File, analyse_text};
use fo_core::{Formula, Quantifier};
use fo_editor::{Answers, Hint, HintKind, Options, State};
use fo_engine::{Limits, Verdict};
use fo_parser::{Edit, Kind, TextRange, TextSize};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::deep;

const PRELUDE: &str = "
use std;
const a;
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
fn formula(queues: bool) -> impl Strategy<Value = String> {
    let leaf = select(vec!["x", "y", "z", "x", "y", "a", "a()", "0", "1", "0.5"]).prop_map(String::from);
    let terms = [
        "f(#)",
        "# + #",
        "# - #",
        "(-#)",
        "2*#",
        "(#)/2",
        "abs(#)",
        "(if p then # else #)",
        "(#, _)",
        "[#]",
        "[#, ..#]",
    ];
    let term =
        leaf.prop_recursive(2, 4, 2, move |inner| fill(&terms[..terms.len() - if queues { 0 } else { 2 }], inner));
    let atoms = [
        "# = #",
        "# != #",
        "# < #",
        "# >= #",
        "# < # <= #",
        "num(#)",
        "# in {#, 1}",
        "distinct(#, #, #)",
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
        "(# xor #)",
        "(if # then # else #)",
        "(forall y: {a, 1}. #)",
        "(exists x: low. #)",
        "(let y := max(x, 0) in #)",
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
    fo_parser::tokens(text).filter(|(kind, _)| *kind == Kind::Comment).count()
}

fn brief() -> Limits {
    Limits { time: Duration::from_secs(1), ..Limits::default() }
}

/// Whether the solver could decide; it must then find the query the same after `edits`.
fn prove_equivalent(file: &File, edits: &[Edit]) -> bool {
    let (before, after) = (file.text(), &*Edit::apply(file.text(), edits));
    let [old, new] = [before, after].map(|text| {
        let file = analyse_text(text);
        let query = file.queries().next().and_then(|item| item.query().cloned());
        (query.unwrap_or_else(|| panic!("{text}\n{:?}", file.diagnostics())).formula.clone(), file)
    });
    assert_eq!(comments(after), comments(before), "{before}\n{after}");
    let same = old.0.iff(new.0);
    let query = new.1.link(Formula::quantified(Quantifier::Forall, same.free_variables(), same)).unwrap();
    let verdict = fo_engine::decide(&query, &brief());
    assert!(matches!(verdict, Verdict::True | Verdict::Unknown(_)), "{before}\n{after}");
    verdict == Verdict::True
}

/// Runs `check` on random files of one query, with a random range in it, and gathers what it returns.
fn on_random_files(check: impl Fn(&File, TextRange) -> Vec<&'static str> + Sync) -> BTreeSet<&'static str> {
    let cases = std::env::var("PROPTEST_CASES").map_or(150, |cases| cases.parse().unwrap());
    deep(|| {
        let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(1), ..Config::default() });
        let inputs = [false, true].map(|queues| (formula(queues), any::<Index>(), select(vec![0, 0, 0, 12])));
        let case = |number: usize| {
            let queues = number.is_multiple_of(5);
            let (formula, place, length) = inputs[usize::from(queues)].new_tree(&mut runner).unwrap().current();
            let text = format!("{}{PRELUDE}{formula};", if queues { "use queues;" } else { "" });
            let start = text.len() - 2 - place.index(formula.len());
            let [start, end] = [start, text.len().min(start + length)].map(|offset| TextSize::new(offset as u32));
            check(&analyse_text(&text), TextRange::new(start, end))
        };
        (0..cases).flat_map(case).collect()
    })
}

#[test]
fn every_rewrite_is_equivalent_and_keeps_the_comments() {
    let proved = on_random_files(|file, range| {
        let mut proved = Vec::new();
        for range in [range, TextRange::empty(file.queries().next().unwrap().range().start())] {
            for action in fo_editor::actions(file, range).iter().filter(|action| action.disabled.is_none()) {
                match fo_editor::resolve_action(file, range, action.id, &brief()) {
                    Ok(edits) => proved.extend(prove_equivalent(file, &edits).then_some(action.id)),
                    Err(why) => assert!(
                        ["simplify", "solved-form"].contains(&action.id) && !why.contains("hides"),
                        "{}\n{action:?}: {why}",
                        file.text()
                    ),
                }
            }
        }
        proved
    });
    // All but the switch to ASCII, which these formulas are in already.
    assert_eq!(proved.len(), 16, "{proved:?}");
}

#[test]
fn removing_an_unused_binder_or_writing_an_inferred_sort_is_equivalent() {
    let proved = on_random_files(|file, _| {
        let unused = file.diagnostics().iter().filter(|it| it.code == Code::UnusedBinder);
        let fixes = unused
            .flat_map(|it| fo_editor::quick_fixes(file, it.range))
            .filter(|(_, fix)| fix.title.contains("unused"));
        let hints =
            Answers::new(file, &Options::default(), &|_| State::Idle).hints(file.queries().next().unwrap().range());
        // A sort would cover the `x` in front of it too.
        let alone = |hint: &Hint| hint.kind == HintKind::Sort && !file.text()[..hint.offset.into()].ends_with("x z");
        let sorts = hints.into_iter().filter(alone).map(|hint| ("sort", vec![Edit::insert(hint.offset, hint.label)]));
        let edits = fixes.map(|(_, fix)| ("binder", fix.edits)).chain(sorts);
        edits.filter(|(_, edits)| prove_equivalent(file, edits)).map(|(kind, _)| kind).collect()
    });
    assert_eq!(proved, ["binder", "sort"].into());
}

/// The text of a query once it is in exclusive-or normal form. The solver must find the two equivalent.
fn exclusive_or_form(formula: &str) -> String {
    let (file, start) = (analyse_text(&format!("solve {formula};")), TextRange::default());
    let edits = fo_editor::resolve_action(&file, start, "exclusive-or-normal-form", &brief()).unwrap_or_default();
    assert!(prove_equivalent(&file, &edits), "{formula}");
    Edit::apply(file.text(), &edits).replace(['(', ')', ' ', '\n'], "")
}

/// The truth value of a formula for each assignment to `p`, `q` and `r`.
fn truth_table(formula: &str) -> Vec<bool> {
    let holds = |row: u8| {
        let [p, q, r] = [1, 2, 4].map(|bit| row & bit != 0);
        let file = analyse_text(&format!("solve let p := {p} in let q := {q} in let r := {r} in {formula};"));
        fo_engine::decide(file.queries().next().unwrap().query().unwrap(), &brief()) == Verdict::True
    };
    (0..8).map(holds).collect()
}

#[test]
fn formulas_have_one_exclusive_or_form_exactly_if_they_have_one_truth_table() {
    deep(|| {
        let atoms = select(vec!["p", "q", "r", "p", "q", "r", "true", "false"]).prop_map(String::from);
        let forms = ["~#", "(# & #)", "(# | #)", "(# -> #)", "(# <-> #)", "(# xor #)", "(if # then # else #)"];
        let formulas = atoms.prop_recursive(4, 24, 3, move |inner| fill(&forms, inner));
        let mut runner = TestRunner::new(Config { rng_seed: RngSeed::Fixed(2), ..Config::default() });
        let mut seen = BTreeMap::new();
        for _ in 0..200 {
            let formula = formulas.new_tree(&mut runner).unwrap().current();
            let form = exclusive_or_form(&formula);
            assert!(!form.contains(['~', '|', '>']), "{formula} gave {form}");
            assert_eq!(seen.entry(truth_table(&formula)).or_insert_with(|| form.clone()), &form, "{formula}");
        }
        assert!((30..150).contains(&seen.len()), "{} tables are too few, or too seldom met twice", seen.len());
    });
}
