//! Products: the text of answers, and random ones checked by exact evaluation at many points.

use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;
use fo_core::{Argument, Formula, Query, Rational, Term};
use fo_engine::{Answer, Engine, Note, Reason, Verdict};

use crate::answers::check;
use crate::evaluate::{Value, Values, holds, values_of};
use crate::{is_valid, read, reread, setting, solve, with_stack};

const NUMBERS: &str = "var a, b, c, u, v, x, y, z: num;";

#[test]
fn quantifiers_over_linear_variables_go() {
    check(
        NUMBERS,
        &[
            ("exists x. a*x + b = 0", "a != 0 | b = 0"),
            ("exists x. x*a = 1", "a != 0"),
            ("exists k: num. a*k = 1 & k > 5", "0 < a < 1/5"),
            ("forall u: num. a*u + b > 0", "a = 0 & b > 0"),
            ("exists u, v: num. u + a*v = 1 & b*u + v = 0", "a*b != 1"),
            ("exists x, y: num. x*y = a & x > 1 & y > 1", "a > 1"),
            ("exists x: num. x*x + b*x + c <= 0", "b*b >= 4*c"),
            ("exists w. t = f(w) & a*w > 1", "exists w. t = f(w) & a*w > 1"),
            ("exists x, y: num. x*y = 6 & x > 1 & y > 1", "true"),
        ],
    );
}

#[test]
fn polynomials_give_way_to_their_factors_and_roots() {
    check(
        NUMBERS,
        &[
            ("a*x > 0 & a > 0", "a > 0 & x > 0"),
            ("x*x - 3*x + 2 = 0", "x = 1 | x = 2"),
            ("x^3 >= x", "-1 <= x <= 0 | x >= 1"),
            ("x^3 = 2*x", "x = 0"),
            ("x^5 < 3", "x^5 < 3"),
            ("1/x > 2", "0 < x < 1/2"),
            ("x/y = 2", "x = 2*y & y != 0"),
            ("x = 8 & x/y = 2", "x = 8 & y = 4"),
            ("x = 2 & x*y = 6 & z = u*v", "x = 2 & y = 3 & z = u*v"),
            ("x + y = 10 & x*y = 21 & x < y", "x = 3 & y = 7"),
            ("x*x + y*y = 25 & x*y = 12 & x > 0", "x = 3 & y = 4 | x = 4 & y = 3"),
            ("x*x + y*y <= 2*x - 1", "x = 1 & y = 0"),
        ],
    );
    check("", &[("exists z. z = x*y", "num(x) & num(y)"), ("x*y < 2 | x*y > 1", "num(x) & num(y)")]);
}

#[test]
fn identities_and_inequalities_are_proved() {
    let valid = [
        "(x + y)*(x + y) = x*x + 2*x*y + y*y",
        "(a*x + b*y)^2 <= (a^2 + b^2)*(x^2 + y^2)",
        "x >= 0 & y >= 0 & z >= 0 -> x^3 + y^3 + z^3 >= 3*x*y*z",
        "x^2 + y^2 + z^2 <= 1 -> x + y + z < 2",
        "x > 0 -> x + 1/x >= 2",
        "x + y = 0 -> x*y != -2",
        "~exists m, n: int. m*n = 97 & 1 < m < n",
    ];
    check(NUMBERS, &valid.map(|formula| (formula, "true")));
}

#[test]
fn products_are_solved_beside_queues() {
    check(
        "use queues;",
        &[
            ("exists x, q. [x, ..q] = [..q, y] & x*x = 4 & y > 0", "y = 2"),
            ("exists x. [x] = [y] & x*x = 2", "false"),
            ("exists x. q = [a] & a*x = 1", "q = [a] & num(a) & a != 0"),
        ],
    );
}

#[test]
fn a_real_solution_is_not_taken_for_a_rational_one() {
    with_stack(|| {
        let answer = |formula: &str| solve(&read(&format!("{NUMBERS} solve {formula};")), Engine::Auto);
        let irrational = answer("x*x = 2");
        assert_eq!(irrational.verdict, Verdict::False);
        assert!(matches!(irrational.note, Some(Note::IrrationalRoots(roots)) if roots.len() == 2));
        assert_eq!(answer("x*x = -2").note, None);
        assert_eq!(answer("x*x + y*y = 1 & 0 < x < y").example.unwrap().to_string(), "x = 3/5 & y = 4/5");

        let circle = answer("z = 2 & z + a = 5 & x*x + y*y = a");
        assert_eq!(circle.verdict, Verdict::Unknown(Reason::Products(vec!["x*x".into(), "y*y".into()])));
        assert_eq!(circle.derived.unwrap().to_string(), "z = 2 & a = 3 & x*x + y*y = 3");
        let squares = answer("exists x: num. x*x = a & a > 0");
        assert_eq!((squares.solved, squares.derived.unwrap().to_string()), (None, "a > 0".to_owned()));
    });
}

struct Generator(Rng);

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    /// A few of the monomials with small coefficients, and a constant.
    fn sum(&mut self, monomials: &[&str]) -> String {
        let terms = (0..self.0.usize(1..=2))
            .map(|_| format!("{}*{} + ", self.pick(&["1", "1", "-1", "2", "-3"]), self.pick(monomials)));
        format!("{}{}", terms.collect::<String>(), self.0.i32(-3..=3))
    }

    fn polynomial(&mut self, monomials: &[&str]) -> String {
        match self.0.u32(..8) {
            0 | 1 => format!("({})*({})", self.sum(monomials), self.sum(monomials)),
            2 => format!("({})/({}) - 1", self.sum(monomials), self.sum(&monomials[..1])),
            _ => self.sum(monomials),
        }
    }

    fn formula(&mut self, atoms: usize, term: &impl Fn(&mut Generator) -> String) -> String {
        if atoms == 1 {
            return format!("{} {} 0", term(self), self.pick(&["<", "<=", ">", ">=", "=", "!="]));
        }
        let left = self.0.usize(1..atoms);
        format!("({} {} {})", self.formula(left, term), self.pick(&["&", "&", "|"]), self.formula(atoms - left, term))
    }

    fn quantifier(&mut self, name: &str) -> String {
        format!("{} {name}: num.", self.pick(&["exists", "forall"]))
    }
}

/// What a kind of query promises.
#[derive(Clone, Copy, PartialEq)]
enum Promise {
    SolvedForm,
    NothingWrong,
}

/// With numbers for its free variables, a query has no product of two unknowns or only one unknown.
fn truth_at(query: &Query, point: &Values) -> bool {
    if !matches!(query.formula, Formula::Quantified(..)) {
        return holds(&query.formula, point);
    }
    let closed = point.iter().fold(query.formula.clone(), |body, (name, value)| {
        let Value::Number(number) = value else { unreachable!("points are numeric") };
        Formula::Let(name.clone(), Box::new(Argument::Term(Term::Number(number.clone()))), Box::new(body))
    });
    is_valid(query, closed)
}

fn check_at_points(rng: &mut Rng, query: &Query, answer: &Answer, denominators: &[i64]) {
    let free = query.formula.free_variables();
    for (values, expected) in [(&answer.example, true), (&answer.counterexample, false)] {
        let Some(mut point) = values.as_ref().and_then(|model| values_of(model.formula())) else { continue };
        point.retain(|name, _| free.iter().any(|binder| binder.name == *name));
        assert_eq!(truth_at(query, &point), expected, "{point:?}");
    }
    let [solved, short, derived] =
        [&answer.solved, &answer.short, &answer.derived].map(|form| form.as_ref().map(|form| reread(query, form)));
    for _ in 0..40 {
        let mut number = || &Rational::from(rng.i64(-4..=4)) / &denominators[rng.usize(..denominators.len())].into();
        let point: Values = free.iter().map(|binder| (binder.name.clone(), Value::Number(number()))).collect();
        let truth = truth_at(query, &point);
        assert!(solved.iter().chain(&short).all(|form| holds(form, &point) == truth), "{point:?}");
        assert!(derived.iter().all(|derived| holds(derived, &point) || !truth), "{point:?}");
    }
}

fn for_each_formula(count: u64, sort: &str, promise: Promise, draw: impl Fn(&mut Generator) -> String + Sync) {
    let (first, count) = (setting("FO_SEED", 0), setting("FO_CASES", count));
    let denominators: &[i64] = if sort == "int" { &[1] } else { &[1, 1, 1, 2, 3] };
    let open = AtomicU64::new(0);
    let fails = |seed: u64| {
        let mut generator = Generator(Rng::with_seed(seed));
        let text = format!("var a, b, x, y, z: {sort}; solve {};", draw(&mut generator));
        let test = || {
            let query = read(&text);
            let answer = solve(&query, Engine::Auto);
            if let Some(reason) = answer.obstacle() {
                assert!(promise == Promise::NothingWrong && matches!(reason, Reason::Products(_)), "{reason}");
                open.fetch_add(1, Ordering::Relaxed);
            }
            check_at_points(&mut generator.0, &query, &answer, denominators);
        };
        std::panic::catch_unwind(std::panic::AssertUnwindSafe(test)).is_err().then_some(text)
    };
    with_stack(|| {
        let failed: Vec<String> = (first..first + count).filter_map(fails).take(10).collect();
        assert!(failed.is_empty(), "failed on:\n{}", failed.join("\n"));
    });
    println!("{} of {count} have no solved form", open.into_inner());
}

#[test]
fn every_formula_in_one_unknown_is_solved() {
    for_each_formula(200, "num", Promise::SolvedForm, |it| {
        it.formula(3, &|it| it.polynomial(&["x", "x^2", "x^2", "x^3"]))
    });
}

#[test]
fn answers_in_several_unknowns_survive_exact_evaluation() {
    let term = |it: &mut Generator| it.polynomial(&["x", "y", "z", "x*y", "y*z", "x*x", "y*y"]);
    for_each_formula(80, "num", Promise::NothingWrong, |it| it.formula(3, &term));
}

#[test]
fn answers_in_whole_unknowns_survive_exact_evaluation() {
    for_each_formula(40, "int", Promise::NothingWrong, |it| it.formula(3, &|it| it.sum(&["x", "y", "x*y", "x*x"])));
}

#[test]
fn every_formula_that_is_linear_in_its_bound_variables_is_solved() {
    let term = |it: &mut Generator| {
        format!(
            "{} + {}",
            it.pick(&["u", "a*u", "b*u", "(a - b)*u", "a*a*u", "0"]),
            it.sum(&["v", "a*v", "b*v", "x", "a*x"])
        )
    };
    for_each_formula(60, "num", Promise::SolvedForm, |it| {
        format!("{} {} {}", it.quantifier("u"), it.quantifier("v"), it.formula(3, &term))
    });
}

#[test]
fn answers_about_a_bound_square_survive_exact_evaluation() {
    let term = |it: &mut Generator| it.sum(&["u*u", "a*u*u", "u", "b*u", "a", "b"]);
    for_each_formula(60, "num", Promise::NothingWrong, |it| format!("{} {}", it.quantifier("u"), it.formula(2, &term)));
}
