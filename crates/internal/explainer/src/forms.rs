//! Which form of an answer a person sees, and how long the other one would be.

use fo_core::{Formula, Notation, Printer};
use fo_engine::{Answer, Verdict};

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

/// What follows the first cases: [`and_so_on`] if more were found, and otherwise words that promise none.
pub fn after_first_cases(answer: &Answer, printer: &Printer) -> String {
    let more = and_so_on(printer);
    if answer.has_more_cases { more.to_owned() } else { more.replace('…', "(perhaps more)") }
}

/// The first cases of an endless answer, laid out as by [`case_by_case`], and then [`after_first_cases`].
pub fn first_cases(answer: &Answer, printer: &Printer) -> Option<String> {
    Some(format!("{}\n{}", case_by_case(answer.partial.as_ref()?, printer), after_first_cases(answer, printer)))
}

/// Whether the list of cases is sure to be not far longer than this short form.
pub(crate) fn has_few_cases(short: &Formula) -> bool {
    let Size { atoms, cases, .. } = Size::of(short);
    cases <= atoms + MOST_EXTRA_CASES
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
