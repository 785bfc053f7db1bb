//! Recursion and unfolding from the goal, against brute force and against the engines alone.

use std::collections::BTreeSet;

use fastrand::Rng;
use fo_core::{Formula, Query};
use fo_engine::{Engine, Limits, Reason, Verdict};

use crate::generate::{Features, for_each_query};
use crate::properties::{check_answer, without_queues};
use crate::queues::with_queues;
use crate::{is_valid, patient, read, setting, solve, with_stack};

const DOMAIN: usize = 3;
const PREDICATES: usize = 3;

/// A body over the numbers below `DOMAIN`. A variable is its position in the scope.
enum Body {
    Is(usize, usize),
    Same(usize, usize),
    Differs(usize, usize),
    Below(usize, usize),
    Next(usize, usize),
    Call(usize, usize, usize),
    And(Box<Body>, Box<Body>),
    Or(Box<Body>, Box<Body>),
    Exists(Box<Body>),
    /// For all values that satisfy the first, which has no call.
    Forall(Box<Body>, Box<Body>),
}

/// Equivalent ways to write each connective, the plain one first. `$0` is its first part.
const CONJUNCTIONS: &[&str] = &["$0 & $1", "$1 & $0", "~(~$0 | ~$1)", "~($0 -> ~$1)", "~($1 -> ~$0)"];
const DISJUNCTIONS: &[&str] =
    &["$0 | $1", "$1 | $0", "~$0 -> $1", "~$1 -> $0", "~(~$0 & ~$1)", "~$0 -> ~$1 -> false", "let c := ~$0 in c -> $1"];
const EXISTENTIALS: &[&str] = &["exists $0. $1 & small($0)", "exists $0: small. $1", "~forall $0. small($0) -> ~$1"];
const UNIVERSALS: &[&str] = &[
    "forall $0. small($0) & $1 -> $2",
    "forall $0: small. ~$2 -> ~$1",
    "forall $0: small. if $1 then $2 else true",
    "~exists $0: small. $1 & ~$2",
];
const WRAPPINGS: &[&str] = &[
    "$0",
    "$0",
    "$0",
    "$0",
    "~~$0",
    "~$0 -> false",
    "true -> $0",
    "let c := $0 in ~c -> c",
    "if v0 = 1 then $0 else $0",
];

enum Spelling {
    Plain,
    Random(Rng),
}

impl Spelling {
    fn choose(&mut self, ways: &[&str], parts: &[String]) -> String {
        let way = if let Spelling::Random(rng) = self { ways[rng.usize(..ways.len())] } else { ways[0] };
        let filled =
            parts.iter().enumerate().fold(way.to_owned(), |text, (at, it)| text.replace(&format!("${at}"), it));
        format!("({filled})")
    }
}

type Relations = [BTreeSet<(usize, usize)>; PREDICATES];

impl Body {
    fn draw(rng: &mut Rng, scope: usize, depth: usize, may_call: bool) -> Body {
        let (a, b) = (rng.usize(..scope), rng.usize(..scope));
        let kind = if depth == 0 { rng.usize(..8) } else { rng.usize(6..16) };
        let mut part = |scope, depth, may_call| Box::new(Body::draw(rng, scope, depth, may_call));
        match kind {
            0 => Body::Is(a, b % DOMAIN),
            1 => Body::Same(a, b),
            2 => Body::Differs(a, b),
            3 => Body::Below(a, b),
            5..8 if may_call => Body::Call(kind - 5, a, b),
            8..10 => Body::And(part(scope, depth - 1, may_call), part(scope, depth - 1, may_call)),
            10..13 => Body::Or(part(scope, depth - 1, may_call), part(scope, depth - 1, may_call)),
            13..15 => Body::Exists(part(scope + 1, depth - 1, may_call)),
            15 => Body::Forall(part(scope + 1, 0, false), part(scope + 1, depth - 1, may_call)),
            _ => Body::Next(a, b),
        }
    }

    fn text(&self, scope: usize, spelling: &mut Spelling) -> String {
        let plain = match self {
            Body::Is(a, value) => format!("v{a} = {value}"),
            Body::Same(a, b) => format!("v{a} = v{b}"),
            Body::Differs(a, b) => format!("v{a} != v{b}"),
            Body::Below(a, b) => format!("v{a} < v{b}"),
            Body::Next(a, b) => format!("v{a} + 1 = v{b}"),
            Body::Call(predicate, a, b) => format!("p{predicate}(v{a}, v{b})"),
            Body::And(left, right) | Body::Or(left, right) => {
                let ways = if matches!(self, Body::And(..)) { CONJUNCTIONS } else { DISJUNCTIONS };
                let parts = [left, right].map(|part| part.text(scope, spelling));
                spelling.choose(ways, &parts)
            }
            Body::Exists(body) => {
                let body = body.text(scope + 1, spelling);
                spelling.choose(EXISTENTIALS, &[format!("v{scope}"), body])
            }
            Body::Forall(guard, body) => {
                let [guard, body] = [guard, body].map(|part| part.text(scope + 1, spelling));
                spelling.choose(UNIVERSALS, &[format!("v{scope}"), guard, body])
            }
        };
        spelling.choose(WRAPPINGS, &[plain])
    }

    fn holds(&self, values: &[usize], relations: &Relations) -> bool {
        let with = |body: &Body, value| body.holds(&[values, &[value]].concat(), relations);
        match self {
            Body::Is(a, value) => values[*a] == *value,
            Body::Same(a, b) => values[*a] == values[*b],
            Body::Differs(a, b) => values[*a] != values[*b],
            Body::Below(a, b) => values[*a] < values[*b],
            Body::Next(a, b) => values[*a] + 1 == values[*b],
            Body::Call(predicate, a, b) => relations[*predicate].contains(&(values[*a], values[*b])),
            Body::And(left, right) => left.holds(values, relations) && right.holds(values, relations),
            Body::Or(left, right) => left.holds(values, relations) || right.holds(values, relations),
            Body::Exists(body) => (0..DOMAIN).any(|value| with(body, value)),
            Body::Forall(guard, body) => (0..DOMAIN).all(|value| !with(guard, value) || with(body, value)),
        }
    }
}

fn pairs() -> impl Iterator<Item = (usize, usize)> {
    (0..DOMAIN).flat_map(|x| (0..DOMAIN).map(move |y| (x, y)))
}

fn least_fixed_point(bodies: &[Body; PREDICATES]) -> Relations {
    let mut relations = Relations::default();
    loop {
        let next = bodies.each_ref().map(|body| pairs().filter(|(x, y)| body.holds(&[*x, *y], &relations)).collect());
        if next == relations {
            return relations;
        }
        relations = next;
    }
}

#[test]
fn random_recursions_have_their_least_fixed_points() {
    check_fixed_points(|_| Spelling::Plain);
}

#[test]
fn a_recursion_means_the_same_however_its_connectives_are_spelt() {
    check_fixed_points(|seed| Spelling::Random(Rng::with_seed(seed)));
}

fn check_fixed_points(spelling: fn(u64) -> Spelling) {
    with_stack(|| {
        let first = setting("FO_SEED", 0);
        for seed in first..first + setting("FO_CASES", 150) {
            let (rng, spelling) = (&mut Rng::with_seed(seed), &mut spelling(seed));
            let bodies = [(); PREDICATES].map(|()| Body::draw(rng, 2, 3, true));
            let mut program = "def small(v) := v = 0 | v = 1 | v = 2;\n".to_owned();
            for (at, body) in bodies.iter().enumerate() {
                program += &format!("def p{at}(v0, v1) := {} & small(v0) & small(v1);\n", body.text(2, spelling));
            }
            let [expected, ..] = least_fixed_point(&bodies);
            let rows: Vec<String> = expected.iter().map(|(x, y)| format!("x = {x} & y = {y} | ")).collect();
            let listed = read(&format!("solve {}false;", rows.concat())).formula;
            let solved = solve(&read(&format!("{program} solve p0(x, y);")), Engine::Auto).solved.expect(&program);
            assert!(is_valid(&Query::new(Formula::Bool(true)), solved.clone().iff(listed)), "{program} gave {solved}");
            for (x, y) in pairs() {
                let verdict = fo_engine::decide(&read(&format!("{program} solve ~p0({x}, {y});")), &patient());
                assert_eq!(verdict == Verdict::False, expected.contains(&(x, y)), "{program} at {x}, {y}");
                assert!(matches!(verdict, Verdict::True | Verdict::False), "{program}");
            }
        }
    });
}

/// The formula of a query as the body of a recursion, which only the unfolding can read.
fn check_through_a_recursion(text: &str) {
    let direct = read(text);
    let free = direct.formula.free_variables();
    let parameters: String = free.iter().map(|var| format!(", {}: {}", var.name, var.sort)).collect();
    let arguments: String = free.iter().map(|var| format!(", {}", var.name)).collect();
    let program = format!(
        "{} def after(n: num{parameters}) := n = 0 & ({}) | n > 0 & after(n - 1{arguments});",
        if direct.queues { "use queues;" } else { "" },
        direct.formula
    );
    let values = ["0", "f(1)", "a()", "1"].into_iter().cycle().skip(text.len() % 4);
    let pins: String = free
        .iter()
        .filter(|var| var.name != "p")
        .zip(values)
        .map(|(var, value)| format!("{} = {value} & ", var.name))
        .collect();
    for (before, sign) in [("", ""), ("", "~"), (&pins[..], "~")] {
        let answer = solve(&read(&format!("{program} solve {before}{sign}after(1{arguments});")), Engine::Auto);
        let head = if direct.queues { "use queues;" } else { "" };
        let plain = read(&format!("{head} solve {before}{sign}({});", direct.formula));
        let solved = answer.solved.unwrap_or_else(|| panic!("{:?}", answer.verdict));
        assert!(is_valid(&plain, solved.clone().iff(plain.formula.clone())), "{before}{sign} gave {solved}");
    }
}

#[test]
fn unfolding_keeps_the_meaning_of_any_body() {
    for_each_query(500, 4, without_queues, check_through_a_recursion);
    for_each_query(200, 3, with_queues, check_through_a_recursion);
}

/// A family is solved for all its parameters where nothing is known of them, and else from the goal.
#[test]
fn families_agree_under_both_ways_of_solving() {
    let features = |seed| Features { shape: crate::generate::Shape::Defined, ..without_queues(seed) };
    for_each_query(120, 1, features, |text| {
        let program = &text[..text.rfind("solve ").unwrap()];
        let open = read(&format!("{program} solve d[2](x, y, p);"));
        let for_all = solve(&open, Engine::Auto).solved.unwrap();
        for known in ["x = 1", "x = f(y)", "x = 0 & y = a()", "y = x + 1 & x = 2"] {
            let query = read(&format!("{program} solve {known} & d[2](x, y, p);"));
            let answer = solve(&query, Engine::Auto);
            let expected = Formula::And(vec![read(&format!("solve {known};")).formula, for_all.clone()]);
            assert!(is_valid(&query, answer.solved.clone().unwrap().iff(expected)), "{known}");
            check_answer(&query, &answer);
        }
    });
}

const PROGRAM: &str = "const nil, zero;
    def natural(x) := x = zero | exists y. x = s(y) & natural(y);
    def list(x) := x = nil | exists h t. x = cons(h, t) & list(t);
    def down(n) := n = 0 | n > 0 & down(n - 1);
    def up(n) := up(n + 1);
    def fib(n, r) := 0 <= n <= 1 & r = n | n > 1 & exists u v. r = u + v & fib(n - 2, v) & fib(n - 1, u);";

fn answer(rest: &str, limits: &Limits) -> fo_engine::Answer {
    fo_engine::solve(&read(&format!("{PROGRAM} {rest};")), Engine::Auto, limits)
}

#[test]
fn recursions_that_end_have_exact_answers() {
    with_stack(|| {
        for (query, expected) in [
            ("solve fib(90, r)", "r = 2880067194370816120"),
            ("solve down(20000)", "true"),
            ("solve exists x. x = cons(1, x) & list(x)", "false"),
            ("solve up(0) & ~down(3)", "false"),
            ("solve natural(x) & ~(exists y. x = s(s(y)))", "x = zero() | x = s(zero())"),
            ("var n: 0..2; solve down(n) & n != 1", "n != 1"),
            ("var l: list; solve l = nil | exists h t. l = cons(h, t)", "true"),
            ("var l: list; solve l != nil", "l != nil()"),
            ("def p(u) := ~p(u) -> (u = 2 -> p(1)); solve forall y. p(y)", "true"),
            ("def q(u, v) := u = 1 & v = nil | (~q(v, u) -> q(nil, v)); solve forall x. ~q(x, zero)", "false"),
            ("def even(n) := n = 0 | even(n - 2); solve even(7)", "false"),
            (
                "def size(l, n) := l = nil & n = 0 | exists t m. l = s(t) & size(t, m) & n = m + 1; solve size(l, 2)",
                "l = s(s(nil()))",
            ),
            ("solve n <= 20 & fib(n, 55)", "n = 10"),
            ("def never(x) := never(x); var e: never; solve e = 5", "true"),
        ] {
            assert_eq!(answer(query, &patient()).short.map(|it| it.to_string()).as_deref(), Some(expected), "{query}");
        }
    });
}

#[test]
fn a_graph_full_of_cycles_is_closed_from_the_left_and_from_the_right() {
    let edges: Vec<String> =
        (0..40).map(|at| format!("x = {at} & y = {} | x = {at} & y = {}", (at + 1) % 40, at * 7 % 40)).collect();
    let program = format!(
        "def edge(x, y) := {};
         def left(x, y) := edge(x, y) | exists z. left(x, z) & edge(z, y);
         def right(x, y) := edge(x, y) | exists z. edge(x, z) & right(z, y);",
        edges.join(" | ")
    );
    with_stack(|| {
        for path in ["left", "right"] {
            let answer = solve(&read(&format!("{program} solve {path}(1, y);")), Engine::Auto);
            assert_eq!(answer.table.unwrap().rows.len(), 40);
        }
    });
}

#[test]
fn endless_answers_have_a_verdict_values_and_first_cases() {
    with_stack(|| {
        let answer = answer("solve natural(x)", &Limits::default());
        assert_eq!((&answer.verdict, &answer.short), (&Verdict::Contingent, &None));
        assert_eq!(answer.reason, Some(Reason::Recursion("natural(…)".into())));
        assert_eq!(answer.example.unwrap().to_string(), "x = zero()");
        assert_eq!(answer.counterexample.unwrap().to_string(), "x = 0");
        assert!(answer.partial.unwrap().to_string().starts_with("x = zero() | x = s(zero()) | "));
    });
}

#[test]
fn a_runaway_stops_at_its_limits_and_is_named() {
    with_stack(|| {
        let answer = answer("solve up(0)", &Limits { memory: 16 << 20, ..patient() });
        assert_eq!(answer.verdict, Verdict::Unknown(Reason::Recursion("up(…)".into())));
    });
}

#[test]
fn a_family_is_not_expanded_where_the_atoms_around_it_decide() {
    let program = "const nil;
        def lookup[0](env, name, t) := false;
        def lookup[k](env, name, t) :=
            exists n u rest. env = bind(n, u, rest) & (n = name & t = u | n != name & lookup[k - 1](rest, name, t));";
    with_stack(|| {
        let query = read(&format!("{program} solve exists n. n = 1 & (n = 1 | lookup[400](nil, n, 2));"));
        assert_eq!(fo_engine::decide(&query, &patient()), Verdict::True);
        let query = read(&format!("{program} solve exists e n. e = nil & e = f(n) & lookup[400](e, n, t);"));
        assert_eq!(fo_engine::decide(&query, &patient()), Verdict::False);
    });
}

#[test]
fn the_first_cases_say_whether_more_are_known() {
    with_stack(|| {
        assert!(answer("solve natural(x)", &Limits::default()).has_more_cases);
        let twice = "def twice(x, y) := x = zero & y = zero | exists u v. x = s(u) & y = s(s(v)) & twice(u, v);";
        let answer = answer(&format!("{twice} solve twice(x, x)"), &Limits::default());
        assert_eq!((answer.partial.unwrap().to_string().as_str(), answer.has_more_cases), ("x = zero()", false));
    });
}

#[test]
fn an_optimum_may_have_recursion_in_its_formula_its_sorts_and_its_objective() {
    let program = "def step(n) := n = 0 | 0 < n < 7 & step(n - 2); def even(n) := n = 0 | even(n - 2); var s: step;";
    with_stack(|| {
        for (query, optimum, example) in [
            ("maximize s where true", 6, "s = 6"),
            ("minimize s where s > 0", 2, "s = 2"),
            ("maximize s where s >= 0", 6, "s = 6"),
            ("minimize n where n in 3..10 & even(n)", 4, "n = 4"),
            ("maximize (if step(n) then n else 0) where n in 0..9", 6, "n = 6"),
        ] {
            let answer = answer(&format!("{program} {query}"), &patient());
            assert_eq!(answer.optimum, Some(fo_engine::Optimum::Attained(optimum.into())), "{query}");
            assert_eq!(answer.example.unwrap().to_string(), example, "{query}");
        }
    });
}

#[test]
fn a_long_queue_of_whole_numbers_has_its_example() {
    let bits =
        "use queues; def bits(l, n) := n = 0 & l = [] | n > 0 & exists h: 0..1, t. l = [h, ..t] & bits(t, n - 1);";
    with_stack(|| {
        let example = solve(&read(&format!("{bits} solve exists l. bits(l, 40);")), Engine::Auto).example;
        assert_eq!(example.unwrap().to_string(), format!("l = [{}]", ["0"; 40].join(", ")));
    });
}
