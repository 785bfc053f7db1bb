//! Each instance against the solver, on random formulas. `FO_CASES`, `FO_DEPTH` and `FO_SEED` give longer runs.

use fo_core::Query;
use fo_decomposer::{
    AdditiveRationals, DenseOrder, Derivation, Equality, Extension, Limits, OrderedAdditiveRationals, Outside,
    Procedure, Rules, Trees, Verdict, explain, explain_in,
};

use crate::common::{assert_equivalent, assert_steps, limits, query, solver_verdict};
use crate::random::Fragment;

const NUMBERS: &[&str] = &[": num"];
pub const MIXED: &[&str] = &["", "", "", "", ": num", ": arbre"];

/// The steps of one derivation in so many are checked.
const SAMPLE: u64 = 50;

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().expect("the setting is a number"))
}

pub fn agrees_with_the_solver(procedure: Procedure, fragment: &Fragment) {
    compare(fragment, |query, limits| explain_in(query, procedure, limits));
}

/// Compares verdicts and results until enough queries have finished. One that meets a limit does not count.
fn compare(fragment: &Fragment, run: impl Fn(&Query, &Limits) -> Result<Derivation, Outside>) {
    let (wanted, depth, first) = (setting("FO_CASES", 1000), setting("FO_DEPTH", 4), setting("FO_SEED", 0));
    let (mut valid, mut unsatisfiable, mut contingent, mut stopped) = (0, 0, 0, 0);
    let mut seed = first;
    while valid + unsatisfiable + contingent < wanted {
        let text = fragment.query(seed, depth as usize);
        let query = query(&text);
        let limits = Limits { size: 1000, steps: if seed % SAMPLE == 0 { 30 } else { 0 }, ..limits() };
        let derivation = run(&query, &limits).unwrap_or_else(|outside| panic!("{text}: {outside}"));
        *match derivation.verdict {
            Verdict::True => &mut valid,
            Verdict::False => &mut unsatisfiable,
            Verdict::Contingent => &mut contingent,
            Verdict::Unknown(_) => &mut stopped,
        } += 1;
        if let (Some(result), Verdict::Contingent) = (&derivation.result, derivation.verdict) {
            assert_equivalent(&query, result, &text);
        }
        if !matches!(derivation.verdict, Verdict::Unknown(_)) {
            assert_eq!(derivation.verdict, solver_verdict(&query), "{text}");
        }
        if seed % SAMPLE == 0 {
            assert_steps(&query, &derivation, &text);
        }
        seed += 1;
    }
    println!("{valid} true, {unsatisfiable} false, {contingent} contingent; {stopped} more met the size limit");
    assert!([valid, unsatisfiable, contingent].iter().all(|count| *count >= wanted / 20), "the queries are one-sided");
    assert!(stopped <= wanted / 10, "too many queries met the size limit");
}

#[test]
fn equality() {
    agrees_with_the_solver(Procedure::Five(&Equality), &Fragment { atoms: &["_ = _", "_ != _"], sorts: &[""] });
}

#[test]
fn additive_rationals() {
    let atoms = &["_ = _", "_ + _ = #", "2*_ = _ + #", "_ - _ = _", "_/2 + #*_ != -_", "_ = #"];
    agrees_with_the_solver(Procedure::Five(&AdditiveRationals), &Fragment { atoms, sorts: NUMBERS });
}

#[test]
fn trees() {
    let atoms = &[
        "_ = _",
        "_ = f(_)",
        "_ = f(_)",
        "_ = g(_, _)",
        "g(_, f(_)) = g(_, _)",
        "_ != f(f(_))",
        "_ = a()",
        "_ = f(#)",
    ];
    agrees_with_the_solver(Procedure::Five(&Trees), &Fragment { atoms, sorts: &[""] });
}

#[test]
fn dense_order() {
    let atoms = &["_ = _", "_ < _", "_ < _", "_ >= _", "_ < _ <= _"];
    agrees_with_the_solver(Procedure::Six(&DenseOrder), &Fragment { atoms, sorts: NUMBERS });
}

#[test]
fn ordered_additive_rationals() {
    let atoms = &["_ + _ = #", "2*_ = _ + #", "_ < _", "# < _", "_ + _ <= #", "_ - 2*_ > _", "_/2 < _ < #"];
    agrees_with_the_solver(Procedure::Six(&OrderedAdditiveRationals), &Fragment { atoms, sorts: NUMBERS });
}

#[test]
fn trees_over_an_infinite_set() {
    let atoms = &["_ = _", "_ = f(_)", "_ != g(_, _)", "num(_)", "arbre(_)", "_ = a()"];
    agrees_with_the_solver(Procedure::Six(&Extension::OF_EQUALITY), &Fragment { atoms, sorts: MIXED });
}

#[test]
fn trees_over_an_ordered_set() {
    let atoms = &["_ = _", "_ = f(_)", "_ = f(_)", "_ = g(_, _)", "_ < _", "_ < _", "_ <= _", "num(_)"];
    agrees_with_the_solver(Procedure::Six(&Extension::OF_DENSE_ORDER), &Fragment { atoms, sorts: MIXED });
}

#[test]
fn trees_over_the_ordered_additive_rationals() {
    let atoms = &[
        "_ = _",
        "_ = f(_)",
        "_ = g(_, #)",
        "_ = f(2*_)",
        "_ = _ + _",
        "_ + # = -_",
        "2*_ = _ + #",
        "_ < _",
        "# <= _",
        "_ + _ < #",
        "arbre(_)",
    ];
    let procedure = Procedure::Six(&Extension::OF_ORDERED_ADDITIVE_RATIONALS);
    agrees_with_the_solver(procedure, &Fragment { atoms, sorts: MIXED });
}

/// Here it depends on the whole query whether its variables are numbers, and so which theory is chosen.
#[test]
fn the_chosen_theory() {
    let atoms = &["_ = _", "_ = #", "_ < _", "_ < _", "_ >= #", "_ + _ = #", "2*_ = _", "_ = _ + 1", "_/2 != _"];
    let fragment = Fragment { atoms, sorts: &["", "", "", ": num", ": num", ": {1, 2}"] };
    compare(&fragment, |query, limits| explain(query, Rules::Six, limits));
}
