//! Random programs over a few numbers. Besides being true, each call must follow from those under it.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use fo_engine::{Engine, Form};

use super::{checked, patient, with_stack};
use crate::calls::CallsView;
use crate::calls::view::RowKind;

const DOMAIN: usize = 3;
const PREDICATES: usize = 3;

/// A variable is its position in the scope.
enum Body {
    Is(usize, usize),
    Next(usize, usize),
    Differs(usize, usize),
    /// Of the predicate with this number.
    Call(usize, usize, usize),
    And(Box<Body>, Box<Body>),
    Or(Box<Body>, Box<Body>),
    Exists(Box<Body>),
    /// For all values below that of the variable.
    Forall(usize, Box<Body>),
}

impl Body {
    fn draw(rng: &mut Rng, scope: usize, depth: usize) -> Body {
        let (a, b) = (rng.usize(..scope), rng.usize(..scope));
        let kind = if depth == 0 { rng.usize(..6) } else { rng.usize(6..14) };
        let mut part = |scope| Box::new(Body::draw(rng, scope, depth - 1));
        match kind {
            0 => Body::Is(a, b % DOMAIN),
            1 => Body::Next(a, b),
            2 => Body::Differs(a, b),
            3..6 => Body::Call(kind - 3, a, b),
            6..9 => Body::And(part(scope), part(scope)),
            9..11 => Body::Or(part(scope), part(scope)),
            11..13 => Body::Exists(part(scope + 1)),
            _ => Body::Forall(a, part(scope + 1)),
        }
    }

    /// `index` follows the name in each call.
    fn text(&self, scope: usize, index: &str) -> String {
        let [same, inner] = [scope, scope + 1].map(|scope| move |body: &Body| body.text(scope, index));
        match self {
            Body::Is(a, value) => format!("x{a} = {value}"),
            Body::Next(a, b) => format!("x{a} + 1 = x{b}"),
            Body::Differs(a, b) => format!("x{a} != x{b}"),
            Body::Call(predicate, a, b) => format!("p{predicate}{index}(x{a}, x{b})"),
            Body::And(left, right) => format!("({} & {})", same(left), same(right)),
            Body::Or(left, right) => format!("({} | {})", same(left), same(right)),
            Body::Exists(body) => format!("(exists x{scope}: {{0, 1, 2}}. {})", inner(body)),
            Body::Forall(a, body) => format!("(forall x{scope}: {{0, 1, 2}}. x{scope} < x{a} -> {})", inner(body)),
        }
    }

    /// Whether it holds if only the calls in `known` do.
    fn follows(&self, values: &[usize], index: &str, known: &BTreeSet<&str>) -> bool {
        let same = |body: &Body| body.follows(values, index, known);
        let with = |body: &Body, value| body.follows(&[values, &[value]].concat(), index, known);
        match self {
            Body::Is(a, value) => values[*a] == *value,
            Body::Next(a, b) => values[*a] + 1 == values[*b],
            Body::Differs(a, b) => values[*a] != values[*b],
            Body::Call(predicate, a, b) => {
                known.contains(&*format!("p{predicate}{index}({}, {})", values[*a], values[*b]))
            }
            Body::And(left, right) => same(left) && same(right),
            Body::Or(left, right) => same(left) || same(right),
            Body::Exists(body) => (0..DOMAIN).any(|value| with(body, value)),
            Body::Forall(a, body) => (0..values[*a]).all(|value| with(body, value)),
        }
    }
}

fn program(bodies: &[Body], is_family: bool) -> String {
    let definition = |(at, body): (usize, &Body)| match is_family {
        true => format!("def p{at}[0](x0, x1) := x0 = x1;\ndef p{at}[k](x0, x1) := {};\n", body.text(2, "[k - 1]")),
        false => format!("def p{at}(x0, x1) := {};\n", body.text(2, "")),
    };
    bodies.iter().enumerate().map(definition).collect()
}

/// Each true call of the tree, with the true calls directly under it.
fn steps(view: &CallsView) -> BTreeMap<&str, BTreeSet<&str>> {
    let mut steps: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    let mut callers: Vec<Option<&str>> = Vec::new();
    for row in &view.rows {
        callers.truncate(row.depth);
        let call = (row.kind == RowKind::Call).then_some(row.text.as_str());
        if let Some(call) = call {
            steps.entry(call).or_default();
            callers.iter().flatten().last().map(|caller| steps.entry(caller).or_default().insert(call));
        }
        callers.push(call);
    }
    steps
}

/// Every call must follow from those under it, in an order that starts at the leaves.
fn check_derivation(view: &CallsView, bodies: &[Body], program: &str) {
    let (mut pending, mut derived) = (steps(view), BTreeSet::new());
    while let Some(call) = pending.iter().find(|(_, under)| under.is_subset(&derived)).map(|(call, _)| *call) {
        let digits: Vec<usize> = call.chars().filter_map(|it| it.to_digit(10)).map(|it| it as usize).collect();
        let under = pending.remove(call).unwrap();
        let follows = match digits[..] {
            [_, 0, x, y] => x == y,
            [at, index, x, y] => bodies[at].follows(&[x, y], &format!("[{}]", index - 1), &under),
            [at, x, y] => bodies[at].follows(&[x, y], "", &under),
            _ => false,
        };
        assert!(follows, "{call} does not follow\n{program}{}", view.text());
        derived.insert(call);
    }
    assert!(pending.is_empty(), "the tree is circular\n{program}{}", view.text());
}

#[test]
fn random_trees_are_derivations_of_the_example() {
    with_stack(|| {
        let cases = std::env::var("FO_CASES").map_or(120, |cases| cases.parse().unwrap());
        let mut deep_trees = 0;
        for seed in 0..cases {
            let (rng, is_family) = (&mut Rng::with_seed(seed), seed % 3 == 0);
            let mut draw = |depth| Box::new(Body::draw(rng, 2, depth));
            let bodies = [(); PREDICATES].map(|()| Body::Or(draw(2), Box::new(Body::And(draw(0), draw(0)))));
            let (program, head) = (program(&bodies, is_family), if is_family { "p0[3]" } else { "p0" });
            let query = format!("x in {{0, 1, 2}} & y = {} & {head}(x, y)", seed % DOMAIN as u64);
            let view = checked(&program, &query);
            if view.notes.iter().all(|note| !note.contains("is cut")) {
                check_derivation(&view, &bodies, &program);
            }

            let file = fo_analyzer::analyse_text(&format!("{program} solve {query};"));
            let query = file.queries().next().unwrap().query().unwrap();
            if let Some(example) = fo_engine::solve_for(query, Engine::Auto, Form::Short, &patient()).example {
                let arguments = example.to_string().replace("x = ", "").replace(" & y = ", ", ");
                assert_eq!(view.rows[0].text, format!("{head}({arguments})"), "{program}");
                deep_trees += u64::from(view.rows.iter().any(|row| row.depth > 1));
            }
        }
        assert!(deep_trees > cases / 10, "only {deep_trees} trees have three levels");
    });
}
