//! A program against the Rust crates. Its matches and struct literals are exhaustive on purpose.

use std::collections::{BTreeMap, BTreeSet};

use fo_analysis::{Global, Meaning, Origin, QueryKind};
use fo_logic::{Binder, Formula, Notation, Printer, Quantifier, Query, Rational, Relation, Sort, Term, Test};
use fo_solver::{Engine, Limits, Verdict};

fn leaves(term: &Term) -> usize {
    match term {
        Term::Var(_) | Term::Number(_) => 1,
        Term::Apply(..) | Term::Sum(_) | Term::Negate(_) | Term::Product(..) | Term::Queue { .. } => {
            term.children().into_iter().map(leaves).sum()
        }
    }
}

fn size(formula: &Formula) -> usize {
    match formula {
        Formula::Bool(_) | Formula::Prop(_) | Formula::Call(_) => 1,
        Formula::Compare(first, links) => leaves(first) + links.iter().map(|(_, term)| leaves(term)).sum::<usize>(),
        Formula::Test(Test::Num | Test::Arbre | Test::Queue | Test::Finite, term) => leaves(term),
        Formula::Not(inner) | Formula::Quantified(_, _, inner) | Formula::Let(_, _, inner) => size(inner),
        Formula::And(parts) | Formula::Or(parts) => parts.iter().map(size).sum(),
        Formula::Implies(left, right) | Formula::Iff(left, right) => size(left) + size(right),
    }
}

fn word(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::True => "true",
        Verdict::False => "false",
        Verdict::Contingent => "contingent",
        Verdict::Unknown(_) => "unknown",
    }
}

fn patient() -> Limits {
    Limits { time: std::time::Duration::from_secs(300), memory: 1 << 30, cancel: Default::default() }
}

#[test]
fn a_program_analyses_a_text_and_solves_it() {
    let file =
        fo_analysis::analyse_text("const nil; def half(x: num) := 2*x = 1; solve first: half(x) & y = c(x, nil);");
    assert!(file.diagnostics().is_empty());
    let item = file.queries().next().unwrap();
    let keyword = match item.kind().unwrap() {
        QueryKind::Solve => "solve",
        QueryKind::Assert => "assert",
    };
    assert_eq!((keyword, item.name().unwrap().as_str()), ("solve", "first"));
    let query: &Query = item.query().unwrap();
    assert_eq!((size(&query.formula), query.definitions.len()), (3, 1));
    for engine in [Engine::Auto, Engine::Rules, Engine::Search] {
        let answer = fo_solver::solve(query, engine, &patient());
        assert_eq!(word(&answer.verdict), "contingent");
        assert!(file.printer().formula(&answer.solved.unwrap()).contains("x = 1/2"));
        assert!(answer.example.is_some() && answer.counterexample.is_some() && answer.derived.is_none());
    }
    assert!(!fo_solver::explain(query, &patient(), 100).steps.is_empty());

    let Some(Global::Definition(signature)) = file.global("half") else { panic!("`half` is a definition") };
    let is_value = |sort: &Sort| match sort {
        Sort::Any | Sort::Num | Sort::Arbre | Sort::Queue => true,
        Sort::Prop => false,
    };
    assert!(signature.parameters.iter().all(is_value));
    let is_free = |meaning: Meaning| match meaning {
        Meaning::Variable(index) => match item.semantics().variables()[index].origin {
            Origin::Free => true,
            Origin::Quantifier | Origin::Parameter | Origin::Index | Origin::Let => false,
        },
        Meaning::Constant | Meaning::Definition | Meaning::Symbol(_) | Meaning::Test(_) | Meaning::Sort(_) => false,
        Meaning::Query | Meaning::Unknown => false,
    };
    assert_eq!(item.semantics().occurrences().iter().filter(|it| is_free(it.meaning)).count(), 3);
}

#[test]
fn a_program_builds_a_query_and_prints_it() {
    let above = Formula::compare(Term::Var("x".into()), Relation::Gt, Term::Number(Rational::ONE));
    let formula = Formula::quantified(Quantifier::Exists, vec![Binder { name: "x".into(), sort: Sort::Num }], above);
    let printer = Printer { notation: Notation::Unicode, constants: BTreeSet::new() };
    assert_eq!(printer.formula(&formula), "∃x: num. x > 1");
    let query = Query { formula, definitions: BTreeMap::new(), queues: false };
    assert_eq!(word(&fo_solver::decide(&query, &patient())), "true");
    assert!(fo_smtlib::export(&query).unwrap().contains("(check-sat)"));
    assert_eq!(fo_syntax::format("solve 1<2;"), "solve 1 < 2;\n");
}
