//! A program against the Rust crates, which reads what their closed types carry under reserved names and shapes.

use std::sync::Arc;
use std::time::Duration;

use fo_analysis::{File, Workspace, analyse_text};
use fo_ide::{Answers, Options, Solution, Standing, State};
use fo_logic::rewrite::{Rewriter, calls_in};
use fo_logic::{Direction, Formula, Objective, Operation, Query, Rational, Relation, Term, Value, sentence};
use fo_solver::{Engine, Limits, Optimum, Verdict};
use fo_syntax::{TextRange, TextSize};

fn patient() -> Limits {
    Limits { time: Duration::from_secs(300), ..Limits::default() }
}

fn first_query(file: &File) -> &Query {
    file.queries().next().unwrap().query().unwrap()
}

#[test]
fn notation_is_found_in_its_shapes_and_printed_back() {
    for text in ["abs(x) < 1", "x != f(_)", "max(x, 1) = (if p then 1 else y)", "if p then q else r", "int(x mod 2)"] {
        let file = analyse_text(&format!("use std; solve {text};"));
        assert_eq!(file.printer().formula(&first_query(&file).formula), text);
    }
    let file = analyse_text("use std; solve abs(x) < 1 & int(floor(y));");
    let Formula::And(parts) = &first_query(&file).formula else { panic!() };
    assert!(matches!(parts[0].as_shorthand().unwrap().values().next(), Some((_, Value::Abs(Term::Var(_))))));
    assert_eq!(parts[1].as_int_test().unwrap().as_operation().unwrap().0, Operation::Floor);
    assert!(calls_in(&parts[1]).is_empty());
}

#[test]
fn declarations_premises_and_objectives_travel_with_a_query() {
    let file = analyse_text("var n: nat; assert n > 1, n < 3 |= n = 2;");
    let query = first_query(&file);
    assert_eq!(query.declared().unwrap().body.to_string(), "int(n) & n >= 0");
    assert_eq!(query.sequent().0.len(), 2);
    assert_eq!(fo_solver::decide(query, &patient()), Verdict::True);

    let n = || Term::Var("n".into());
    let below = query.with_formula(Formula::compare(n(), Relation::Lt, Term::Number(Rational::from(5))));
    let objective = Objective { direction: Direction::Maximize, term: n(), given: Formula::Bool(true) };
    let answer = fo_solver::solve(&below.with_objective(objective), Engine::Auto, &patient());
    assert_eq!(answer.optimum, Some(Optimum::Attained(4.into())));
    assert_eq!(sentence!("at {}", answer.example.unwrap()).text(&file.printer()), "at n = 4");
}

#[test]
fn rewrites_proofs_derivations_and_the_export_take_such_a_query() {
    let file = analyse_text("use std; var x: num; solve ~(abs(x) < 1 & p) | p;");
    let (query, printer) = (first_query(&file), file.printer());
    let rewritten = Rewriter::default().negation_normal_form(&query.formula).unwrap();
    assert_eq!(printer.formula(&rewritten), "~(abs(x) < 1) | ~p | p");
    assert!(fo_explain::proof(query, &printer, fo_proof::Method::Tableau, &patient()).is_proved());
    assert!(fo_smtlib::export(query).unwrap().contains("(set-logic QF_LRA)"));
    assert!(
        fo_solver::explain(query, &patient(), 100).steps.last().is_some_and(|it| it.formula == Formula::Bool(true))
    );

    let dense = analyse_text("solve forall x y. x < y -> exists z. x < z < y;");
    let derivation = fo_decomposable::explain(first_query(&dense), fo_decomposable::Rules::Six, &Default::default());
    assert_eq!(derivation.unwrap().result, Some(Formula::Bool(true)));
}

#[test]
fn an_editor_keeps_its_snapshots_and_shows_answers() {
    let (mut workspace, path) = (Workspace::default(), std::path::Path::new("/main.fo"));
    let load = &mut |_: &std::path::Path| Ok("def small(x) := x < 1;".to_owned());
    workspace.set_text(path, "import \"library.fo\"; assert small(x) | x > 1;");
    let file = workspace.file(path, load).unwrap();
    assert!(Arc::ptr_eq(&file, &workspace.file(path, load).unwrap()));
    assert_eq!((file.sources().len(), file.definition("small").is_some()), (2, true));

    let answer = fo_solver::solve(first_query(&file), Engine::Auto, &patient());
    let state = State::Solved(Arc::new(Solution::new(answer, patient().time)));
    let (options, states) = (Options::default(), |_: &fo_analysis::Item| state.clone());
    let (answers, item) = (Answers::new(&file, &options, &states), file.queries().next().unwrap());
    assert_eq!(Standing::of(item, &answers.state(item)), Standing::Fails);
    assert!(answers.report(item).counterexample.is_some());
    assert!(!answers.hints(TextRange::up_to(TextSize::of(file.text()))).is_empty());
}
