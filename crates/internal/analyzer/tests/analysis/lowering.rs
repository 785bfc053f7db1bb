use fo_analyzer::analyse_text;
use fo_core::{
    Argument, Binder, Call, Factor, Formula, Index, Notation, Printer, Quantifier, Rational, Relation, Sort, Term, Test,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::seeded;

fn lowered(text: &str) -> Formula {
    let file = analyse_text(text);
    let query = file.queries().last().and_then(|item| item.query());
    query.unwrap_or_else(|| panic!("{text}: {:?}", file.diagnostics())).formula.clone()
}

#[test]
fn names_become_what_they_mean() {
    let shown = |text| lowered(text).to_string();
    assert_eq!(shown("const a; solve x = a & exists a. a = a();"), "x = a() & (exists a. a = a())");
    assert_eq!(shown("solve exists x p. p & x < 0.25;"), "exists x: any, p: prop. p & x < 1/4");
    assert_eq!(shown("solve exists p. let q := p in q;"), "exists p: prop. let q := p in q");
    assert_eq!(shown("solve e\u{301} = é\u{a0}& tree(tree(l, r));"), "é = é & arbre(tree(l, r))");
    assert_eq!(lowered("solve a -> b -> c;"), lowered("solve (a -> (b -> (c)));"));
    assert_eq!(lowered("solve a <-> b <-> c;"), lowered("solve (a <-> b) <-> c;"));
}

#[test]
fn a_query_holds_only_the_definitions_that_it_reaches() {
    let file =
        analyse_text("solve a(p); def a(q) := b[1](q); def b[0](r) := r; def b[k](s) := b[k - 1](s); def c := true;");
    let query = file.queries().next().unwrap().query().unwrap();
    assert_eq!(query.definitions.keys().collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(query.definitions["a"].clause(None).unwrap().parameters, [Binder::new("q", Sort::Prop)]);
}

#[test]
fn long_chains_stay_shallow() {
    fn depth(formula: &Formula) -> usize {
        match formula {
            Formula::Implies(left, right) | Formula::Iff(left, right) => 1 + depth(left).max(depth(right)),
            _ => 0,
        }
    }
    for arrow in ["->", "<->"] {
        let formula = lowered(&format!("solve p{};", (0..5000).map(|n| format!(" {arrow} p{n}")).collect::<String>()));
        assert!(depth(&formula) < 30);
        assert_eq!(formula.free_variables().len(), 5001);
    }
}

fn term() -> impl Strategy<Value = Term> {
    let number =
        (-9i64..9, 1i64..4).prop_map(|(above, below)| Term::Number(&Rational::from(above) / &Rational::from(below)));
    let variable = || select(vec!["x", "y'", "é"]).prop_map(|name| Term::Var(name.into()));
    let constant = select(vec!["a", "b", "x"]).prop_map(|name| Term::Apply(name.into(), Vec::new()));
    prop_oneof![variable(), number, constant].prop_recursive(3, 10, 3, move |inner| {
        // `-3` and `1/3` are numbers, so they are no negation and no quotient.
        let other = inner.clone().prop_filter("a number", |term| !matches!(term, Term::Number(_)));
        let factor = prop_oneof![inner.clone().prop_map(Factor::Times), variable().prop_map(Factor::Over)];
        prop_oneof![
            vec(inner.clone(), 1..3).prop_map(|children| Term::Apply("f".into(), children)),
            vec(inner.clone(), 2..4).prop_map(Term::Sum),
            other.prop_map(|term| Term::Negate(Box::new(term))),
            (inner.clone(), vec(factor, 1..3)).prop_map(|(first, factors)| Term::Product(Box::new(first), factors)),
            vec(inner.clone(), 0..3).prop_map(|front| Term::Queue { front, rest: None, back: Vec::new() }),
            (vec(inner.clone(), 0..2), inner.clone(), vec(inner, 0..2)).prop_map(|(front, rest, back)| Term::Queue {
                front,
                rest: Some(Box::new(rest)),
                back
            }),
        ]
    })
}

fn formula() -> impl Strategy<Value = Formula> {
    use Relation::*;
    let atom = prop_oneof![
        any::<bool>().prop_map(Formula::Bool),
        Just(Formula::Prop("p".into())),
        (term(), vec((select(vec![Eq, Ne, Lt, Le, Gt, Ge]), term()), 1..3))
            .prop_map(|(first, links)| Formula::Compare(first, links)),
        (select(vec![Test::Num, Test::Arbre, Test::Queue, Test::Finite]), term())
            .prop_map(|(test, term)| Formula::Test(test, term)),
    ];
    atom.prop_recursive(4, 16, 3, |inner| {
        let quantifier =
            select(vec![Quantifier::Forall, Quantifier::Exists, Quantifier::ExactlyOne, Quantifier::AtMostOne]);
        let binders = [("x", Sort::Any), ("y'", Sort::Num), ("a", Sort::Arbre), ("p", Sort::Prop), ("é", Sort::Any)];
        let binders = prop::sample::subsequence(binders.map(|(name, sort)| Binder::new(name, sort)).to_vec(), 1..4);
        let argument = prop_oneof![
            term().prop_map(|it| ("x", Argument::Term(it))),
            inner.clone().prop_map(|it| ("p", Argument::Formula(!it)))
        ];
        let call = |(term, formula)| {
            let arguments = vec![Argument::Term(term), Argument::Formula(formula)];
            Formula::Call(Call { name: "d".into(), index: Some(Index::Literal(2)), arguments })
        };
        prop_oneof![
            inner.clone().prop_map(|inner| !inner),
            vec(inner.clone(), 2..4).prop_map(Formula::And),
            vec(inner.clone(), 2..4).prop_map(Formula::Or),
            (inner.clone(), inner.clone()).prop_map(|(left, right)| left.implies(right)),
            (inner.clone(), inner.clone()).prop_map(|(left, right)| left.iff(right)),
            (quantifier, binders, inner.clone())
                .prop_map(|(quantifier, binders, body)| Formula::quantified(quantifier, binders, body)),
            (argument, inner.clone()).prop_map(|((name, value), body)| Formula::Let(
                name.into(),
                Box::new(value),
                Box::new(body)
            )),
            (term(), inner).prop_map(call),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_printed_formula_parses_back_to_itself(formula in formula(), notation in select(vec![Notation::Ascii, Notation::Unicode])) {
        let printed = Printer { notation, constants: ["a".into()].into(), ..Printer::default() }.formula(&formula);
        let text = format!("use queues; const a; def d[k](t, q) := q; solve {printed};");
        prop_assert_eq!(&lowered(&text), &formula, "{}", text);
        prop_assert_eq!(lowered(&fo_parser::format(&text)), formula);
    }
}

#[test]
fn a_query_that_lacks_only_its_semicolon_is_a_draft() {
    let file = fo_analyzer::analyse_text("def d(x) := x < 1; def e := ; solve d(y); solve d(y) solve d(y) & solve e");
    let queries: Vec<_> = file.queries().collect();
    assert_eq!((queries[1].draft(), queries[1].query()), (Some(queries[0].query().unwrap()), None));
    assert_eq!((queries[2].draft(), queries[3].draft()), (None, None));
}

#[test]
fn a_query_carries_only_the_names_that_its_answer_could_make_up() {
    let taken = |text: &str| -> Vec<String> {
        let file = fo_analyzer::analyse_text(text);
        file.queries().next().unwrap().query().unwrap().taken.iter().map(ToString::to_string).collect()
    };
    assert_eq!(
        taken("const nil, t2; def other := true; var m1: num; solve exists m. x = f(m);"),
        ["m1", "other", "t2"]
    );
    assert_eq!(taken("const n; def d(x) := exists n. x = f(n); solve d(y);"), ["n"]);
    assert!(taken("solve arbre(x); def t").is_empty());
}
