//! Proofs and workings, as a reader sees them.

use std::time::Duration;

use fo_engine::Limits;

use super::view::{End, Line, SectionKind};
use super::{ProofView, System, proof_for_panel};

fn view(claim: &str, method: impl Into<Option<System>>) -> ProofView {
    let file = fo_analyzer::analyse_text(&format!("solve {claim};"));
    let query = file.queries().next().unwrap().query().unwrap();
    let limits = Limits { time: Duration::from_secs(300), ..Limits::default() };
    proof_for_panel(query, &file.printer(), &method.into().into(), &limits)
}

/// Each line that is shown, with its reason.
fn steps(view: &ProofView) -> Vec<String> {
    view.lines.iter().filter(|line| !line.folded).map(|line| format!("{}; {}", line.text, line.reason())).collect()
}

#[test]
fn textbook_exercises_take_the_textbook_number_of_lines() {
    let exercises = [
        ("A | B -> B | A", 7, false),
        ("A & (B | C) -> A & B | A & C", 11, false),
        ("A & B | A & C -> A & (B | C)", 13, false),
        ("(A | B) & (A | C) -> A | B & C", 14, false),
        ("(p -> q) & (q -> r) -> p -> r", 8, false),
        ("(p -> q) -> ~q -> ~p", 8, false),
        ("~p | ~q -> ~(p & q)", 11, false),
        ("p | q, ~p |= q", 6, false),
        ("p -> q, r -> s, p | r |= q | s", 10, false),
        ("p & q -> r <-> p -> q -> r", 17, false),
        ("~~(p | ~p)", 8, false),
        ("~(p <-> ~p)", 10, false),
        ("p | ~p", 9, true),
        ("(~q -> ~p) -> p -> q", 9, true),
        ("((p -> q) -> p) -> p", 10, true),
        ("~(p & q) -> ~p | ~q", 15, true),
    ];
    for (claim, length, needs_contradiction) in exercises {
        let proof = view(claim, System::Natural);
        let contradictions = proof.lines.iter().filter(|line| line.rule == "~~E").count();
        assert_eq!((proof.lines.len(), contradictions), (length, usize::from(needs_contradiction)), "{}", proof.text());
    }
}

#[test]
fn each_case_has_a_box_and_double_negation_has_its_rule() {
    let cases = view("A | B |= B | A", System::Natural);
    assert!(cases.text().contains("  2  .- A       hypothesis\n  3  '- B | A   |I2 2\n  4  .- B "), "{}", cases.text());
    assert_eq!(cases.lines[5].discharges, [1, 3]);
    assert_eq!(steps(&view("p |= ~~p", System::Natural)), ["p; premise", "~~p; ~~I 1"]);
}

#[test]
fn a_hilbert_proof_ends_in_the_query_and_uses_its_premises() {
    for claim in ["(p -> q) & (q -> r) -> p -> r", "p | ~p", "p | q -> ~p -> q", "~(p & q) <-> ~p | ~q", "true"] {
        assert_eq!(view(claim, System::Hilbert).lines.last().unwrap().text, claim);
    }
    let syllogism = ["p | q; premise", "~p; premise", "~p -> q; definition 1", "q; MP 2, 3"];
    assert_eq!(steps(&view("p | q, ~p |= q", System::Hilbert)), syllogism);
}

/// The clauses of figure 6 in the notes.
#[test]
fn resolution_goes_level_by_level() {
    let proof = view("B, B -> A, A -> C |= C", System::Resolution);
    let sections: Vec<_> = proof.sections.iter().map(|section| (section.title.as_str(), section.end)).collect();
    assert_eq!(sections, [("Clauses", 4), ("Level 1", 7), ("Level 2", 10)]);
    assert_eq!(
        steps(&proof)[2..5],
        ["~A | C; from the premise A -> C", "~C; from the negation of C", "A; resolve on B: 1, 2"]
    );
    let failure = view("p | q |= p", System::Resolution);
    assert_eq!(failure.sections.last().unwrap().title, "Level 2 adds nothing");
}

/// The first three clauses are the example after definition 35 in the notes.
#[test]
fn dpll_drops_tautologies_and_pure_clauses() {
    let run = view("A | ~B, ~A | ~B, B | C, D -> D |= false", System::Dpll);
    let expected =
        ["start; ", "drop; tautology 4", "C; pure literal", "~B; pure literal", "satisfied; no clause is left"];
    assert_eq!(steps(&run)[4..], expected);
    assert_eq!(run.lines[6].note.as_deref(), Some("A | ~B, ~A | ~B"));
}

#[test]
fn what_is_not_valid_has_exactly_one_open_end() {
    for method in [System::Tableau, System::Sequent, System::Dpll, System::Natural, System::Hilbert] {
        let working = view("p | q, p -> r |= q & r", method);
        let count = |end| working.lines.iter().filter(|line| line.end == Some(end)).count();
        assert!(count(End::Open) == 1 && count(End::Unexplored) > 0, "{}", working.text());
    }
}

#[test]
fn the_sequent_calculus_has_rules_for_quantifiers() {
    let rules = |claim| view(claim, System::Sequent).lines.into_iter().map(|line| line.rule).collect::<Vec<_>>();
    assert_eq!(
        rules("forall a, b: prop. exists c: prop. c <-> a & b")[..3],
        ["forall R", "forall R", "exists R [(a & b)/c]"]
    );
    assert_eq!(rules("(exists p: prop. p & q) |= q"), ["exists L", "&L", "Ax"]);
    assert_eq!(rules("(forall p: prop. p) |= q")[0], "forall L [q/p]");
    assert_eq!(rules("exists q: prop. forall p: prop. p <-> q")[..2], ["exists R [true/q]", "exists R [false/q]"]);
    let clash = view("p |= forall p: prop. p", System::Sequent);
    assert_eq!((clash.lines[1].text.as_str(), clash.assignment), ("p |- p'", vec![("p".to_owned(), true)]));
    let capture =
        view("forall p: prop. exists q: prop. forall r: prop. exists p: prop. (p <-> r) & q", System::Sequent);
    assert!(capture.is_proved(), "{}", capture.text());
    assert!(view("forall p: prop. (exists x. p & x = 1) -> exists x. p & x = 1", System::Sequent).is_proved());
}

#[test]
fn a_variable_is_renamed_where_it_would_capture_another() {
    let proof = view("let a := p in exists p: prop. p <-> a", System::Sequent);
    assert_eq!(steps(&proof)[0], "|- exists p': prop. p' <-> p; exists R [p/p'] 2");
}

#[test]
fn what_the_theory_makes_true_is_never_shown_as_false() {
    for &method in System::ALL {
        let atom = view("exists x. x < 1", method);
        assert!(atom.by_theory && atom.assignment.is_empty() && atom.lines.is_empty() && atom.table.is_none());
        let claim = view("x < y & A -> x <= y", method);
        assert!(claim.by_theory && claim.summary.contains("with B for x < y, C for x <= y,"), "{}", claim.summary);
        assert_eq!(claim.text().matches("x <").count(), 2, "{}", claim.text());
    }
    assert!(!view("x <= y -> x < y", System::Table).by_theory);
}

#[test]
fn a_few_variables_get_a_table_with_a_column_for_each_subformula() {
    let table = view("p <-> q, ~p |= ~q & r", None).table.unwrap();
    assert_eq!(table.columns, ["p", "q", "r", "p <-> q", "~p", "~q", "~q & r"]);
    assert_eq!((table.atoms, table.premises, table.conclusion), (3, vec![3, 4], 6));
    assert_eq!(
        table.rows.iter().map(|row| row.falsifies).collect::<Vec<_>>(),
        [true, false, false, false, false, false, false, false]
    );
    assert_eq!(
        [view("a | b | c | d", None).method, view("a | b | c | d | e", None).method],
        [System::Table, System::Tableau]
    );
}

#[test]
fn sections_cover_the_lines_and_nothing_shown_refers_to_what_is_folded() {
    for claim in ["p | q, p -> r |= q & r", "(p <-> q) & (q <-> r) -> (p <-> r)", "true", "false", "false |= p"] {
        for &method in System::ALL {
            let ProofView { lines, sections, .. } = view(claim, method);
            assert!(sections.iter().flat_map(|it| it.start..it.end).eq(0..lines.len()), "{method} on {claim}");
            let is_sound = |line: &Line| line.links.iter().all(|link| line.folded || !lines[*link].folded);
            assert!(lines.iter().all(is_sound), "{method} on {claim}");
            let folded = sections.iter().filter(|it| it.kind == SectionKind::Construction).map(|it| it.end - it.start);
            assert_eq!(lines.iter().filter(|line| line.folded).count(), folded.sum::<usize>());
        }
    }
}

#[test]
fn a_falsifying_assignment_is_one_that_some_values_give() {
    let expected = [("x = 1", true), ("x < 2", true), ("y > 0", false)].map(|(atom, holds)| (atom.to_owned(), holds));
    for &method in System::ALL {
        assert_eq!(view("x = 1 -> x < 2 & y > 0", method).assignment, expected, "{method}");
        let bound = view("x = 1 -> let z := x + 1 in (exists w. z < w < 3) & y > 0", method);
        assert_eq!(bound.assignment.iter().map(|(_, holds)| *holds).collect::<Vec<_>>(), [true, true, false]);
    }
    assert!(view("x = 1 -> x < 2 & y > 0", System::Tableau).summary.contains("stops at another assignment"));
}
