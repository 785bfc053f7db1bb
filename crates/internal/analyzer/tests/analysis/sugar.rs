//! Random sugar means what an evaluator says that reads each node as the manual does, and spells out none.

use std::collections::HashMap;

use fastrand::Rng;
use fo_core::rewrite::{Rewriter, links, tidy};
use fo_core::{
    Argument, Direction, Domain, Factor, Formula, FormulaSugar, Name, Parity, Rational, Relation, Term, TermSugar, Test,
};
use fo_engine::{Limits, Verdict};

fn term(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return rng.choice(["x", "y", "n", "0", "1", "2", "-3", "1/2", "a"]).unwrap().to_owned();
    }
    let [s, t] = [(); 2].map(|()| rng.u32(..depth)).map(|depth| term(rng, depth));
    match rng.u32(..9) {
        0 => format!("abs({s})"),
        1 => format!("{}({s})", rng.choice(["ceil", "floor"]).unwrap()),
        2 => format!("{}({s}, {t})", rng.choice(["min", "max"]).unwrap()),
        3 => format!("({s})^{}", rng.u32(..3)),
        4 => format!("({s}) {} ({t} * 1)", rng.choice(["/", "div", "mod", "*"]).unwrap()),
        _ => format!("(if {} then {s} else {t})", formula(rng, depth - 1)),
    }
}

fn formula(rng: &mut Rng, depth: u32) -> String {
    let [s, t, u] = [(); 3].map(|()| rng.u32(..=depth.min(2))).map(|depth| term(rng, depth));
    let [r, q] = [(); 2].map(|()| rng.choice(["=", "!=", "<", ">="]).unwrap());
    match rng.u32(..if depth == 0 { 5 } else { 9 }) {
        0 => format!("{s} {r} {t}"),
        1 => format!("{s} {r} {t} {q} {u}"),
        2 => {
            format!("({s} {} {})", rng.choice(["in", "∈"]).unwrap(), rng.choice(["nat", "int", "any", "num"]).unwrap())
        }
        3 => format!("({s} in {})", rng.choice([format!("{{{t}, {u}}}"), format!("({t})..({u})")]).unwrap()),
        4 => format!("distinct({s}, {t}, {u})"),
        kind => {
            let [p, q, r] = [(); 3].map(|()| formula(rng, depth - 1));
            match kind {
                5 => format!("(if {p} then {q} else {r})"),
                6 => format!(
                    "({p} {} {q} {} {r})",
                    rng.choice(["xor", "⊕"]).unwrap(),
                    rng.choice(["xor", "<->"]).unwrap()
                ),
                7 => format!("(let n := {s} in {p} | ~({q}))"),
                _ => format!("({p} & ~({q}))"),
            }
        }
    }
}

#[derive(Clone, PartialEq)]
enum Value {
    Number(Rational),
    Constant,
}

/// An undefined term has no value, and a `let` name may stand for one.
type Values = HashMap<Name, Option<Value>>;

fn number(term: &Term, values: &Values) -> Option<Rational> {
    if let Value::Number(number) = value(term, values)? { Some(number) } else { None }
}

fn value(term: &Term, values: &Values) -> Option<Value> {
    let numbers = || term.children().into_iter().map(|it| number(it, values)).collect::<Option<Vec<Rational>>>();
    Some(Value::Number(match term {
        Term::Var(name) => return values[name].clone(),
        Term::Apply(..) => return Some(Value::Constant),
        Term::Sugar(TermSugar::If(condition, yes, no)) => {
            return value(if holds(condition, values) { yes } else { no }, values);
        }
        Term::Number(number) => number.clone(),
        Term::Operation(operation, _) => operation.apply(&numbers()?.iter().collect::<Vec<_>>())?,
        Term::Product(first, factors) => {
            factors.iter().try_fold(number(first, values)?, |product, factor| match factor {
                Factor::Times(factor) => Some(&product * &number(factor, values)?),
                Factor::Over(divisor) => Some(&product / &number(divisor, values).filter(|it| !it.is_zero())?),
            })?
        }
        Term::Sugar(TermSugar::Abs(_)) => numbers()?[0].abs(),
        Term::Sugar(TermSugar::Ceil(_)) => -&(-&numbers()?[0]).floor(),
        Term::Sugar(TermSugar::Extreme(Direction::Minimize, _)) => numbers()?.into_iter().min()?,
        Term::Sugar(TermSugar::Extreme(Direction::Maximize, _)) => numbers()?.into_iter().max()?,
        Term::Sugar(TermSugar::Power(base, exponent)) => {
            let base = number(base, values)?;
            (0..*exponent).fold(Rational::ONE, |power, _| &power * &base)
        }
        other => panic!("cannot evaluate {other}"),
    }))
}

fn related(left: &Term, relation: Relation, right: &Term, values: &Values) -> bool {
    match relation {
        Relation::Eq => value(left, values).is_some_and(|left| Some(left) == value(right, values)),
        Relation::Ne => !related(left, Relation::Eq, right, values),
        _ => {
            number(left, values).zip(number(right, values)).is_some_and(|(s, t)| (s < t) == (relation == Relation::Lt))
        }
    }
}

fn holds(formula: &Formula, values: &Values) -> bool {
    let whole = |term: &Term| number(term, values).filter(Rational::is_integer);
    match formula {
        Formula::Compare(first, rest) => links(first, rest).all(|(s, relation, t)| related(s, relation, t, values)),
        Formula::Test(Test::Int, term) => whole(term).is_some(),
        Formula::Test(Test::Num, term) => number(term, values).is_some(),
        Formula::Not(inner) => !holds(inner, values),
        Formula::And(parts) => parts.iter().all(|part| holds(part, values)),
        Formula::Or(parts) => parts.iter().any(|part| holds(part, values)),
        Formula::Let(name, named, body) => {
            let Argument::Term(term) = &**named else { panic!("only terms are named") };
            holds(body, &values.clone().into_iter().chain([(name.clone(), value(term, values))]).collect())
        }
        Formula::Sugar(FormulaSugar::If(condition, yes, no)) => {
            holds(if holds(condition, values) { yes } else { no }, values)
        }
        Formula::Sugar(FormulaSugar::Parity(first, rest)) => rest
            .iter()
            .fold(holds(first, values), |left, (it, right)| (left == holds(right, values)) == (*it == Parity::Iff)),
        Formula::Sugar(FormulaSugar::Distinct(terms)) => {
            (0..terms.len()).all(|at| terms[..at].iter().all(|other| related(other, Relation::Ne, &terms[at], values)))
        }
        Formula::Sugar(FormulaSugar::Member(term, domain)) => match domain {
            Domain::Any => value(term, values).is_some(),
            Domain::Nat => whole(term).is_some_and(|number| !number.is_negative()),
            Domain::Range(low, high) => {
                whole(term).is_some()
                    && related(term, Relation::Ge, low, values)
                    && related(high, Relation::Ge, term, values)
            }
            Domain::Set(elements) => elements.iter().any(|element| related(term, Relation::Eq, element, values)),
        },
        other => panic!("cannot evaluate {other}"),
    }
}

fn read(prelude: &str, formula: &str) -> (Formula, fo_core::Printer) {
    let file = fo_analyzer::analyse_text(&format!("{prelude} const a; solve {formula};"));
    let query = file.queries().next().and_then(|item| item.query());
    (query.unwrap_or_else(|| panic!("{formula}: {:?}", file.diagnostics())).formula.clone(), file.printer())
}

#[test]
fn sugar_keeps_its_meaning_when_solved_printed_and_rewritten() {
    let limits = Limits { time: std::time::Duration::from_secs(600), ..Limits::default() };
    let cases = std::env::var("FO_CASES").map_or(150, |cases| cases.parse().unwrap());
    let check = move |seed| {
        let rng = &mut Rng::with_seed(seed);
        let (text, point) =
            (formula(rng, 2), ["x", "y", "n"].map(|name| (name, rng.choice(["0", "2", "-3", "1/2", "a"]).unwrap())));
        let (written, printer) = read("use std;", &text);
        let (pinned, _) = read("", &point.map(|(name, value)| format!("{name} = {value}")).join(" & "));
        let given = |part: &Formula| (Name::from(part.terms()[0].to_string()), value(part.terms()[1], &Values::new()));
        let expected = holds(&written, &pinned.conjuncts().iter().map(given).collect());

        let mut forms = vec![read("use std;", &printer.formula(&written)).0, tidy(&written), written.opened()];
        forms.extend(Rewriter::default().negation_normal_form(&written));
        forms.push(read("use std;", &fo_core::Printer::default().formula(&written)).0);
        for form in [written].into_iter().chain(forms) {
            let query = fo_core::Query::new(Formula::And(vec![pinned.clone(), form.clone()]));
            let verdict = if expected { Verdict::Contingent } else { Verdict::False };
            assert_eq!(fo_engine::decide(&query, &limits), verdict, "{text} as {form} at {pinned}");
        }
    };
    let thread = std::thread::Builder::new().stack_size(fo_engine::STACK_BYTES);
    thread.spawn(move || (0..cases).for_each(check)).unwrap().join().unwrap();
}
