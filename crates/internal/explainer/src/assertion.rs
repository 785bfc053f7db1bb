//! What to tell the author of an assertion beside its verdict.

use fo_core::rewrite::{map_parts, visit_terms};
use fo_core::{Formula, Query, Rational, Relation, Term, TermSugar};
use fo_engine::{Answer, Engine, Form, Limits, Note, Reason, Verdict};

/// Two numbers are nearly equal if they differ by less than one part in this many.
const CLOSENESS: i64 = 1_000_000_000;

/// For an assertion that is neither proved nor refuted. Formulas are in backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Advice {
    pub known: String,
    /// What to change in the assertion, or to ask of the solver.
    pub remedy: &'static str,
}

/// `None` unless the answer to an assertion has neither a verdict nor a counterexample.
pub fn advice(answer: &Answer) -> Option<Advice> {
    let (Verdict::Unknown(reason), None) = (&answer.verdict, &answer.counterexample) else { return None };
    let (scope, remedy) = match reason {
        Reason::Recursion(_) => (
            " in the calls that were unfolded",
            "bound the arguments of the recursion, as in `n in 0..20`, or assert the base case and the step of an \
             induction without the recursive call",
        ),
        Reason::Products(_) | Reason::Between(..) => {
            ("", "give one factor of each product a value, or a finite range of whole numbers such as `0..100`")
        }
        Reason::Time | Reason::Effort => {
            (" in the time given", "allow more time, or split the assertion into smaller ones")
        }
        Reason::Memory => (" in the memory given", "allow more memory, or split the assertion into smaller ones"),
        Reason::Size(_) => ("", "make the numbers or the formula smaller"),
        Reason::Cancelled => (" before it was cancelled", "solve it again"),
        _ => return None,
    };
    Some(Advice { known: format!("no counterexample was found{scope}, so it may still be true"), remedy })
}

impl Advice {
    pub fn sentences(&self) -> String {
        format!("So far {}. To settle it, {}.", self.known, self.remedy)
    }
}

/// The warning for an assertion that holds, where that may be only because a root is irrational.
pub fn irrational_warning(query: &Query, answer: &Answer, limits: &Limits) -> Option<String> {
    let (Verdict::True, Some(note @ Note::IrrationalRoots(_))) = (&answer.verdict, &answer.note) else { return None };
    // An assertion that also holds close to the roots does not rest on their absence.
    let nearby = query.with_formula(with_near_equations(&query.formula));
    let Answer { verdict, note: other_note, .. } = fo_engine::solve_for(&nearby, Engine::Auto, Form::Short, limits);
    (verdict != Verdict::True || other_note.is_some())
        .then(|| format!("the assertion holds, but may fail for real numbers: {note}"))
}

/// `formula` with "is nearly" for the `=` of each equation that has a product.
fn with_near_equations(formula: &Formula) -> Formula {
    let Formula::Compare(left, links) = formula else { return map_parts(formula, with_near_equations) };
    let mut has_product = false;
    visit_terms(formula, &mut |term| {
        has_product |= matches!(term, Term::Product(..) | Term::Sugar(TermSugar::Power(..)))
    });
    let ([(relation @ (Relation::Eq | Relation::Ne), right)], true) = (&links[..], has_product) else {
        return formula.clone();
    };
    let margin = Rational::from(CLOSENESS).recip();
    let difference = Term::Sum(vec![left.clone(), Term::Negate(Box::new(right.clone()))]);
    let near = Formula::Compare(
        Term::Number(-&margin),
        vec![(Relation::Lt, difference), (Relation::Lt, Term::Number(margin))],
    );
    if *relation == Relation::Eq { near } else { !near }
}
