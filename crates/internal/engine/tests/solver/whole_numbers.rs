//! Whole numbers: the text of answers, problems that branching alone does not end, and brute force.

use fastrand::Rng;
use fo_core::{Formula, Query, Rational};
use fo_engine::{Engine, Optimum, Verdict};

use crate::evaluate::{Value, Values, holds, values_of};
use crate::{read, setting, solve, with_stack};

const PRELUDE: &str = "use std; use queues; var m, n: int, x, y: num;";

fn query(formula: &str) -> Query {
    read(&format!("{PRELUDE} solve {formula};"))
}

fn check_text(cases: &[(&str, &str)]) {
    with_stack(|| {
        let mut wrong = Vec::new();
        for (formula, expected) in cases {
            for engine in [Engine::Search, Engine::Rules] {
                let answer = solve(&query(formula), engine);
                let solved = answer.solved.map_or(format!("{:?}", answer.verdict), |solved| solved.to_string());
                wrong.extend((solved != *expected).then(|| format!("{engine:?}: {formula} gave {solved}")));
            }
        }
        assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    });
}

#[test]
fn answers_read_as_a_person_would_write_them() {
    check_text(&[
        ("exists k: int. n = 2*k + 1", "n mod 2 = 1"),
        ("exists k: int. m < k < n", "m + 2 <= n"),
        ("(exists k: int. n = 2*k) & (exists k: int. n = 3*k)", "n mod 6 = 0"),
        ("~(exists k: int. n = 5*k + 2)", "n mod 5 != 2"),
        ("n >= 0 & ~(exists i, j: nat. n = 3*i + 5*j)", "n = 1 | n = 2 | n = 4 | n = 7"),
        ("n in 0..104 & n mod 3 = 2 & n mod 5 = 3 & n mod 7 = 2", "n = 23"),
        ("floor(x) = ceil(x)", "int(x)"),
        ("floor(x) = 3", "3 <= x < 4"),
        ("exists k: int. x < k < y", "exists k: int. x < k < y"),
        ("exists k: int. x = k + 1/2", "int(x + 1/2)"),
        ("exists k: int. z = 2*k", "z mod 2 = 0"),
        ("exists k: nat. t = c(k, 2*k) & k < 2", "t = c(0, 0) | t = c(1, 2)"),
        ("exists k: int. t = c(k, 2*k)", "exists k: int. t = c(k, 2*k)"),
        ("exists k: int, r. q = [2*k, ..r]", "exists i r. q = [i, ..r] & i mod 2 = 0"),
        ("exists k: int. x <= 3*k <= y", "exists k: int. x <= 3*k <= y"),
        ("m >= 0 & n >= 0 & 3*m + 5*n = 19", "m = 3 & n = 2"),
        ("m >= 0 & n >= 0 & 3*m + 5*n = 30", "m = 0 & n = 6 | m = 5 & n = 3 | m = 10 & n = 0"),
        ("y = floor(x)", "y = floor(x)"),
        ("n in 2..12 & forall d: 2..3. d < n -> n mod d != 0", "n = 2 | n = 3 | n = 5 | n = 7 | n = 11"),
    ]);
}

#[test]
fn verdicts_that_branching_on_the_unknowns_would_never_reach() {
    check_text(&[
        ("exists i, j: int. 1 <= 3*i - 3*j <= 2", "false"),
        ("exists i, j: int, u: num. 3*i - 3*j = u & 1 <= u <= 2", "false"),
        ("exists i, j, k: int. i - j - 2*k = 0 & i + j - 2*k = 1", "false"),
        (
            "exists i, j, k: int. 5*i - 5*k > 3*j - 3*k & 2*j > 3*i - k & i + j < 2*k + 1 & 6*i + 10*j + 15*k = 1",
            "false",
        ),
        ("exists i, j, k: int. 3*i - 3*k >= 1 & 3*j - 3*k >= 1 & 2*i + 3*j - 5*k <= 4", "false"),
        ("exists i, j: int. 1000003*i - 999983*j = 1 & i > 1000000000", "true"),
        ("exists d: 2..96. 97 mod d = 0", "false"),
        ("exists i, j: 2..1000. i*j = 9973", "false"),
        ("forall u: num. floor(2*u) = floor(u) + floor(u + 1/2)", "true"),
        ("forall k: int. k = 7*(k div 7) + k mod 7 & k = -7*(k div -7) + k mod -7", "true"),
        ("forall k: int. k > 43 -> exists a, b, c: nat. k = 6*a + 9*b + 20*c", "true"),
    ]);
}

#[test]
fn the_eight_queens_have_92_solutions() {
    let row = |step: i32| (0..8).map(|at| format!("q{at} + {}", step * at)).collect::<Vec<_>>().join(", ");
    let text = format!(
        "var q0, q1, q2, q3, q4, q5, q6, q7: 1..8; solve distinct({}) & distinct({}) & distinct({});",
        row(0),
        row(1),
        row(-1)
    );
    with_stack(|| {
        let solved = solve(&read(&text), Engine::Auto).solved;
        assert!(matches!(solved, Some(Formula::Or(cases)) if cases.len() == 92));
    });
}

#[test]
fn the_rules_say_that_they_hand_whole_numbers_to_the_search() {
    with_stack(|| {
        let derivation = fo_engine::explain(&query("exists k: int. n = 2*k + 1"), &crate::patient(), 10);
        assert!(matches!(&derivation.steps[..], [only] if only.description.contains("the search answers")));
        assert_eq!(derivation.answer.verdict, Verdict::Contingent);
    });
}

#[test]
fn optima_are_whole() {
    let optimum = |text: &str| solve(&read(&format!("{PRELUDE} {text};")), Engine::Auto).optimum;
    let attained = |value: i64| Some(Optimum::Attained(value.into()));
    with_stack(|| {
        assert_eq!(optimum("maximize n where ~(exists i, j, k: nat. n = 6*i + 9*j + 20*k)"), attained(43));
        assert_eq!(optimum("maximize 5*m + 4*n where m >= 0 & n >= 0 & 6*m + 4*n <= 25 & m + 2*n <= 6"), attained(20));
        assert_eq!(optimum("minimize 3*m + 5*n where 3*m + 5*n > 1/2"), attained(1));
        assert_eq!(optimum("maximize x where floor(x) < 3"), Some(Optimum::Approached(3.into())));
        assert_eq!(optimum("maximize x - floor(x) where true"), Some(Optimum::Approached(1.into())));
        assert_eq!(optimum("maximize n where n mod 7 = 3"), Some(Optimum::Unbounded));
    });
}

/// Random formulas whose quantifiers have bounded ranges. The only bound rational, `u`, has a
/// coefficient of at most 2 beside multiples of 1/2, so the multiples of 1/8 meet each of its cases.
struct Generator {
    rng: Rng,
    wholes: Vec<String>,
    rationals: Vec<&'static str>,
    /// Whether `t`, a tree or a queue, occurs.
    container: Option<Container>,
}

#[derive(Clone, Copy)]
enum Container {
    Tree,
    Queue,
}

impl Generator {
    fn whole(&mut self, depth: u32) -> String {
        let var = self.wholes[self.rng.usize(..self.wholes.len())].clone();
        match self.rng.u32(..if depth == 0 { 5 } else { 11 }) {
            0 | 1 => var,
            2 | 3 => format!("{}*{var}", self.rng.i32(-5..=6)),
            4 => format!("{var} + {}", self.rng.i32(1..=4)),
            5..=7 => format!("{} + {}", self.whole(depth - 1), self.whole(depth - 1)),
            8 => format!("({}) mod {}", self.whole(depth - 1), self.rng.choice([2, 3, 4, 6, -3]).unwrap()),
            9 => format!("({}) div {}", self.whole(depth - 1), self.rng.choice([2, 3, 5, -2]).unwrap()),
            _ => format!("floor(({})/{})", self.number(depth - 1), self.rng.i32(1..=3)),
        }
    }

    fn number(&mut self, depth: u32) -> String {
        let mut sum = self.whole(depth);
        for var in self.rationals.clone() {
            if self.rng.bool() {
                sum = format!("{sum} + {}*{var}", self.rng.choice([1, -1, 2, -2]).unwrap());
            }
        }
        sum
    }

    fn atom(&mut self) -> String {
        let relation = self.rng.choice(["=", "!=", "<", "<=", ">", ">="]).unwrap();
        match (self.rng.u32(..10), self.container) {
            (0..=2, Some(Container::Tree)) => format!("t = c({}, {})", self.whole(0), self.number(0)),
            (0, Some(Container::Queue)) => format!("t = [{}, {}]", self.whole(0), self.number(0)),
            (1, Some(Container::Queue)) => format!("(exists r. t = [{}, ..r])", self.whole(0)),
            (2, Some(Container::Queue)) => format!("[{}, ..t] = [..t, {}]", self.whole(0), self.whole(0)),
            (3, _) => format!("int(({})/{})", self.number(1), self.rng.i32(1..=4)),
            (4..=6, _) => format!("{} {relation} {}", self.whole(1), self.whole(1)),
            _ => format!("{} {relation} {}", self.number(2), self.rng.i32(-6..=6)),
        }
    }

    fn formula(&mut self, depth: u64) -> String {
        let Some(depth) = depth.checked_sub(1) else { return self.atom() };
        let (quantifier, connective) = if self.rng.bool() { ("exists", "&") } else { ("forall", "->") };
        match self.rng.u32(..9) {
            0 | 1 => format!("({} & {})", self.formula(depth), self.formula(depth)),
            2 | 3 => format!("({} | {})", self.formula(depth), self.formula(depth)),
            4 => format!("~({})", self.formula(depth)),
            5 if self.rationals == ["x"] => {
                self.rationals.push("u");
                let body = self.formula(depth);
                self.rationals.pop();
                format!("({quantifier} u: num. -1 <= u < 1 {connective} {body})")
            }
            _ => {
                let name = format!("k{}", self.wholes.len());
                let (low, high) = (self.rng.i32(-6..=0), self.rng.i32(0..=6));
                self.wholes.extend([name.clone(), name.clone()]);
                let body = self.formula(depth);
                self.wholes.truncate(self.wholes.len() - 2);
                format!("({quantifier} {name}: {low}..{high}. {body})")
            }
        }
    }

    fn point(&mut self) -> Values {
        let mut number = |range: i64, parts: i64| {
            Value::Number(&Rational::from(self.rng.i64(-range * parts..=range * parts)) / &parts.into())
        };
        let mut values =
            Values::from([("m".into(), number(6, 1)), ("n".into(), number(12, 1)), ("x".into(), number(4, 2))]);
        let mut parts = vec![number(3, 1), number(3, 2)];
        let container = match self.container {
            Some(Container::Queue) => {
                if self.rng.bool() {
                    parts[1] = parts[0].clone();
                }
                parts.truncate(self.rng.usize(..4));
                Value::Queue(parts)
            }
            _ => Value::Tree("c".into(), parts),
        };
        values.insert("t".into(), container);
        values
    }
}

/// The solved form, as a file without `use std` reads it unless the query has `floor`.
fn read_back(text: &str, solved: &Formula) -> Formula {
    let header = if text.contains("floor") { "use std;" } else { "" };
    read(&format!("{header} use queues; solve {solved};")).formula
}

fn check_against_brute_force(generator: &mut Generator, text: &str) {
    let query = query(text);
    let answer = solve(&query, Engine::Auto);
    assert!(!matches!(answer.verdict, Verdict::Unknown(_)), "{:?}", answer.verdict);
    let forms = [&answer.solved, &answer.short].map(|form| read_back(text, form.as_ref().expect("a solved form")));
    for _ in 0..12 {
        let point = generator.point();
        let truth = holds(&query.formula, &point);
        forms.iter().for_each(|form| assert_eq!(holds(form, &point), truth, "{form} at {point:?}"));
    }
    for (values, truth) in [(&answer.example, true), (&answer.counterexample, false)] {
        let Some(values) = values.as_ref().and_then(|model| values_of(model.formula())) else { continue };
        let is_whole = |name: &str| !matches!(values.get(name), Some(Value::Number(value)) if !value.is_integer());
        assert!(is_whole("m") && is_whole("n"), "{values:?}");
        // The grid for `u` is fine enough only beside multiples of a half.
        if !text.contains("u: num") {
            assert_eq!(holds(&query.formula, &values), truth, "{values:?}");
        }
    }
}

fn check_random_formulas(count: u64, depth: u64, container: Option<Container>) {
    with_stack(move || {
        let first = setting("FO_SEED", 0);
        let fails = |seed: u64| {
            let rationals = if seed.is_multiple_of(2) { vec!["x"] } else { Vec::new() };
            let wholes =
                ["n", "m"][..1 + usize::from(!seed.is_multiple_of(3))].iter().map(|it| it.to_string()).collect();
            let mut generator = Generator { rng: Rng::with_seed(seed), wholes, rationals, container };
            let text = generator.formula(setting("FO_DEPTH", depth));
            let check = std::panic::AssertUnwindSafe(|| check_against_brute_force(&mut generator, &text));
            std::panic::catch_unwind(check).is_err().then(|| format!("{seed}: {text}"))
        };
        let failed: Vec<String> = (first..first + setting("FO_CASES", count)).filter_map(fails).take(10).collect();
        assert!(failed.is_empty(), "failed on:\n{}", failed.join("\n"));
    });
}

#[test]
fn bounds_that_bring_a_hidden_number_back_into_a_negation_end() {
    let mut generator = Generator {
        rng: Rng::with_seed(0),
        wholes: Vec::new(),
        rationals: Vec::new(),
        container: Some(Container::Queue),
    };
    with_stack(|| check_against_brute_force(&mut generator, "forall k: 0..6. [-5*m, ..t] = [..t, 5*k] | k > m"));
}

#[test]
fn numbers_agree_with_brute_force() {
    check_random_formulas(200, 3, None);
}

#[test]
fn numbers_in_trees_agree_with_brute_force() {
    check_random_formulas(100, 3, Some(Container::Tree));
}

#[test]
fn numbers_in_queues_agree_with_brute_force() {
    check_random_formulas(100, 2, Some(Container::Queue));
}

#[test]
fn a_constant_argument_bounds_the_factors_in_a_definition() {
    let header = "def divides(d, n) := n mod d = 0;
        def prime(n) := n > 1 & forall d: 2..n - 1. ~divides(d, n);
        def twins(n) := prime(n) & prime(n + 2);";
    let holds = |call: String| solve(&read(&format!("{header} solve {call};")), Engine::Auto).verdict;
    let is_prime = |n: u32| n > 1 && (2..n).all(|d| !n.is_multiple_of(d));
    let verdict = |truth: bool| if truth { Verdict::True } else { Verdict::False };
    with_stack(|| {
        for n in 0..32 {
            assert_eq!(holds(format!("prime({n})")), verdict(is_prime(n)), "{n}");
            assert_eq!(holds(format!("twins({n})")), verdict(is_prime(n) && is_prime(n + 2)), "{n}");
        }
    });
}

#[test]
fn the_laws_of_div_and_mod_hold_for_unknown_divisors() {
    with_stack(|| {
        for (claim, verdict) in [
            ("b != 0 -> (a*b) div b = a", Verdict::True),
            ("b > 0 -> (a*b) mod b = 0", Verdict::True),
            ("a = b*q + r & 0 <= r < b -> q = a div b", Verdict::True),
            ("a = b*q + r & 0 <= r < -b -> q = a div b", Verdict::True),
            ("b > 0 -> 0 <= a mod b < b", Verdict::True),
            ("a = b*q + r & 0 <= r <= b & b > 0 -> q = a div b", Verdict::Contingent),
        ] {
            let query = read(&format!("var a, b, q, r: int; solve {claim};"));
            assert_eq!(fo_engine::decide(&query, &crate::patient()), verdict, "{claim}");
        }
    });
}

/// The simplifier's models may give a quotient any value, and must still satisfy the formula as it was written.
#[test]
fn a_quotient_by_a_number_that_is_tested_for_being_whole_has_a_form() {
    with_stack(|| {
        for (text, points) in [
            ("solve x in 0..4 -> 2/x in 0..4;", "x != 0 & x != 3 & x != 4"),
            ("solve exists z: 0..5. z div x = 1;", "x in 1..5"),
            ("var x: {-1, 1/2}; solve x mod x in 0..2;", "x = -1"),
        ] {
            let (query, expected) = (read(text), read(&format!("solve {points};")).formula);
            let answer = solve(&query, Engine::Auto);
            assert!(matches!(answer.reason, None | Some(fo_engine::Reason::Products(_))), "{text}");
            assert!(crate::is_valid(&query, answer.short.unwrap().iff(expected)), "{text}");
        }
    });
}
