//! What was found, in words.

use fo_core::{Notation, Printer};
use fo_prover::{MOST_SATURATED, Props, System, Worked, Working};

/// What the solver says of a query whose skeleton is not valid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Theory {
    /// The query is not valid either.
    Agrees,
    /// It is not valid, but the solver did not say whether some values give the assignment.
    Unchecked,
    MakesItTrue,
    Undecided,
}

/// For a valid skeleton.
pub(super) fn of_proof(worked: &Worked, printer: &Printer) -> String {
    let has_premises = !worked.props.argument(worked.goal).0.is_empty();
    let clauses = if has_premises { "the premises and the negated conclusion" } else { "its negation" };
    let legend = match &worked.working {
        Working::Table(_) if has_premises => "In every row where the premises are true, so is the conclusion.".into(),
        Working::Table(_) => "It is true in every row of its truth table.".into(),
        Working::Tableau(_) => format!("Every branch of its tableau closes; {SIGNS}."),
        Working::Sequent(_) => "Here is a proof in LK0, from the conclusion up to the axioms.".into(),
        Working::Natural(_) => "Here is a natural deduction; the lines of a box rest on its hypothesis.".into(),
        Working::Hilbert(_) => format!("Here is a proof in SKC, where {}.", abbreviations(printer)),
        Working::Resolution(resolution) if resolution.levels.is_none() => format!(
            "The clauses of {clauses} resolve to the empty clause. Saturation would pass the limit of \
             {MOST_SATURATED} clauses, so this refutation follows a DPLL search."
        ),
        Working::Resolution(_) => format!("The clauses of {clauses} resolve to the empty clause, level by level."),
        Working::Dpll(..) => {
            format!("Every branch of the search falsifies a clause of {clauses}.")
        }
        Working::Bdd(..) => format!("Its decision diagram{} is the leaf true.", order(worked, &worked.props, printer)),
    };
    format!("Valid. {legend}")
}

const SIGNS: &str = "+ marks a formula as true and - as false";

fn abbreviations(printer: &Printer) -> &'static str {
    match printer.notation {
        Notation::Ascii => "~A is A -> false, A & B is ~(A -> ~B), and A | B is ~A -> B",
        Notation::Unicode => "¬A is A → false, A ∧ B is ¬(A → ¬B), and A ∨ B is ¬A → B",
    }
}

fn order(worked: &Worked, props: &Props, printer: &Printer) -> String {
    let Working::Bdd(_, atoms) = &worked.working else { return String::new() };
    let names: Vec<String> = atoms.iter().map(|atom| props.text(*atom, printer)).collect();
    if names.len() < 2 { String::new() } else { format!(", in the order {},", names.join(", ")) }
}

/// How the working, written with `props`, shows that the skeleton is not valid.
pub(super) fn of_failure(worked: &Worked, asked: Option<System>, props: &Props, printer: &Printer) -> String {
    let stand_in = match asked.filter(|asked| *asked != worked.working.system()) {
        None => String::new(),
        Some(System::Natural) => "It has no natural deduction. ".into(),
        Some(System::Hilbert) => "It has no Hilbert proof. ".into(),
        Some(asked) => format!("The method {asked} would pass its limit. "),
    };
    let legend = match &worked.working {
        Working::Table(table) => match table.rows.iter().filter(|row| row.falsifies).count() {
            1 => "It is the marked row of the truth table.".into(),
            count => format!("It is the first of the {count} marked rows of the truth table."),
        },
        Working::Tableau(_) => format!("The tableau has an open branch, which gives the values; {SIGNS}."),
        Working::Sequent(_) => {
            "The search in LK0 fails at a sequent of atoms: make its left side true and its right side false.".into()
        }
        Working::Resolution(_) => {
            "The clauses saturate without the empty clause, and the values satisfy them all.".into()
        }
        Working::Dpll(..) => "A branch of the DPLL search satisfies every clause.".into(),
        Working::Bdd(..) => {
            format!("Its decision diagram{} has a path to the leaf false.", order(worked, props, printer))
        }
        Working::Natural(_) | Working::Hilbert(_) => unreachable!("these are proofs"),
    };
    stand_in + &legend
}

/// The same, where the theory rules out the assignment that the working ends at.
pub(super) fn of_ruled_out_failure(worked: &Worked) -> String {
    match &worked.working {
        Working::Table(_) => "It is one of the marked rows of the truth table; the theory rules out the first.".into(),
        working => format!(
            "The working, by the method {}, knows no theory, and stops at another assignment, which no values give.",
            working.system()
        ),
    }
}

/// That the skeleton is not valid. Each of the `letters` in it is given with the atom that it stands for.
pub(super) fn verdict(theory: Theory, has_atoms: bool, letters: &[(String, String)]) -> String {
    let meanings: Vec<String> = letters.iter().map(|(letter, atom)| format!("{letter} for {atom}")).collect();
    let with = if letters.is_empty() { String::new() } else { format!(", with {},", meanings.join(", ")) };
    match theory {
        Theory::Agrees if has_atoms => "Not valid: this assignment falsifies it.".into(),
        Theory::Agrees => "Not valid.".into(),
        Theory::Unchecked => {
            "Not valid. This assignment falsifies its skeleton, but the theory may rule it out.".into()
        }
        Theory::MakesItTrue => {
            format!("{BY_THEORY}. Its skeleton{with} fails under this assignment, which the theory rules out.")
        }
        Theory::Undecided => {
            format!("Not valid as a propositional formula: its skeleton{with} fails under this assignment. {UNDECIDED}")
        }
    }
}

const BY_THEORY: &str = "The query is true, but only by the theory";

const UNDECIDED: &str = "The solver did not decide whether the theory makes the query true.";

/// For a query that is one opaque atom, and may be true.
pub(super) fn of_atom(theory: Theory) -> String {
    let why = "a single opaque atom, so a propositional method has nothing to work on";
    match theory {
        Theory::MakesItTrue => format!("{BY_THEORY}. It is {why}."),
        _ => format!("Not valid as a propositional formula: it is {why}. {UNDECIDED}"),
    }
}
