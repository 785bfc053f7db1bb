//! Which form of an answer a person sees, and how to get the other one.

use std::borrow::Cow;

use fo_core::{Formula, Notation, Printer, Query};
use fo_engine::{Answer, Engine, Form, Limits, Verdict};

use crate::layout::case_by_case;

/// A plot is worth this many more cases than the short form has atoms.
const MOST_EXTRA_CASES: usize = 256;

/// The short form of a contingent answer, or else its list of cases.
pub fn shown_form(answer: &Answer) -> Option<&Formula> {
    answer.short.as_ref().or(answer.solved.as_ref()).filter(|_| answer.verdict == Verdict::Contingent)
}

/// `| …`, which stands for the cases of an endless answer that are not shown.
pub fn and_so_on(printer: &Printer) -> &'static str {
    if printer.notation == Notation::Unicode { "∨ …" } else { "| …" }
}

/// The first cases of an endless answer, laid out as by [`case_by_case`], and then `| …`.
pub fn first_cases(answer: &Answer, printer: &Printer) -> Option<String> {
    Some(format!("{}\n{}", case_by_case(answer.partial.as_ref()?, printer), and_so_on(printer)))
}

/// The list of cases that a plot is made from, unless it could be far longer than the short form.
pub(crate) fn cases_to_plot<'a>(query: &Query, answer: &'a Answer, limits: &Limits) -> Option<Cow<'a, Formula>> {
    let shown = shown_form(answer)?;
    if let Some(cases) = &answer.solved {
        return Some(Cow::Borrowed(cases));
    }
    let Size { atoms, cases, .. } = Size::of(shown);
    let solve = || fo_engine::solve_for(&query.with_formula(shown.clone()), Engine::Auto, Form::Cases, limits).solved;
    (cases <= atoms + MOST_EXTRA_CASES).then(solve)?.map(Cow::Owned)
}

/// How many atoms a formula has, and how many cases it and its negation have once they are multiplied out.
#[derive(Clone, Copy)]
struct Size {
    atoms: usize,
    cases: usize,
    negated: usize,
}

impl Size {
    fn of(formula: &Formula) -> Size {
        let truth = Size { atoms: 0, cases: 1, negated: 0 };
        match formula {
            Formula::And(parts) => parts.iter().map(Size::of).fold(truth, Size::and),
            Formula::Or(parts) => parts.iter().map(Size::of).fold(truth.negation(), Size::or),
            Formula::Not(inner) => Size::of(inner).negation(),
            Formula::Implies(premise, conclusion) => Size::of(premise).negation().or(Size::of(conclusion)),
            Formula::Iff(left, right) => {
                let (left, right) = (Size::of(left), Size::of(right));
                Size { atoms: left.atoms + right.atoms, ..left.and(right).or(left.or(right).negation()) }
            }
            Formula::Quantified(_, _, body) => Size::of(body),
            _ => Size { atoms: 1, cases: 1, negated: 1 },
        }
    }

    fn negation(self) -> Size {
        Size { cases: self.negated, negated: self.cases, ..self }
    }

    fn and(self, other: Size) -> Size {
        Size {
            atoms: self.atoms + other.atoms,
            cases: self.cases.saturating_mul(other.cases),
            negated: self.negated.saturating_add(other.negated),
        }
    }

    fn or(self, other: Size) -> Size {
        self.negation().and(other.negation()).negation()
    }
}
