//! A query's whole answer.

use fo_analysis::{Item, QueryKind};
use fo_logic::{Formula, Printer};
use fo_solver::{Answer, Reason, Verdict};

use super::{Answers, State};
use crate::Markup;
use crate::markup::cut;

/// A hover that is longer than this is cut; the whole answer is a click away.
const HOVER_LENGTH: usize = 4000;

/// A query's state in words. Each formula is `.fo` text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub state: &'static str,
    pub verdict: Option<String>,
    pub solved: Option<String>,
    pub example: Option<String>,
    pub counterexample: Option<String>,
    pub derived: Option<String>,
    /// Why the verdict is unknown, or why there is none.
    pub reason: Option<String>,
    /// All of the above, whole.
    pub markup: Markup,
}

/// A solved form with one case on each line, where one line would be long.
fn by_cases(printer: &Printer, formula: &Formula) -> String {
    let line = printer.formula(formula);
    match formula {
        Formula::Or(cases) if line.chars().count() > 80 => {
            let case = |case: &Formula| match case {
                Formula::Quantified(..) => format!("({})", printer.formula(case)),
                _ => printer.formula(case),
            };
            let or = if printer.notation == fo_logic::Notation::Ascii { "\n| " } else { "\n∨ " };
            format!("  {}", cases.iter().map(case).collect::<Vec<_>>().join(or))
        }
        _ => line,
    }
}

impl Markup {
    /// Adds why `answer` is unknown or else its solved form, cut to `most` characters.
    fn solved_form(self, answer: &Answer, printer: &Printer, most: usize) -> Markup {
        let show = |formula: &Option<Formula>| formula.as_ref().map(|formula| cut(&by_cases(printer, formula), most));
        match &answer.verdict {
            Verdict::Contingent => self.section("Solved form:", show(&answer.solved)),
            Verdict::Unknown(Reason::Products(products)) => self
                .section("Derived so far:", show(&answer.derived))
                .section("These products stay non-linear:", Some(cut(&products.join("\n"), most))),
            Verdict::Unknown(reason) => self.quote(Some(format!("Reason: {reason}."))),
            Verdict::True | Verdict::False => self,
        }
    }

    /// Adds the verdict and solved form of `subject`, for a hover.
    pub(crate) fn verdict(self, subject: &str, answer: &Answer, printer: &Printer) -> Markup {
        self.title(format!("{subject} is {}", answer.verdict)).solved_form(answer, printer, HOVER_LENGTH)
    }
}

impl Answers<'_> {
    pub fn report(&self, item: &Item) -> Report {
        let state = self.state(item);
        let markup = self.describe(item, &state, usize::MAX);
        let Some(answer) = (if let State::Solved(solution) = &state { Some(&solution.answer) } else { None }) else {
            let (state, _, reason) = unsolved(&state);
            return Report { state, reason: Some(reason.into()), markup, ..Report::default() };
        };
        let show = |formula: &Option<Formula>| formula.as_ref().map(|formula| self.printer(item).formula(formula));
        Report {
            state: "solved",
            verdict: Some(answer.verdict.to_string()),
            solved: show(&answer.solved),
            example: show(&answer.example),
            counterexample: show(&answer.counterexample),
            derived: show(&answer.derived),
            reason: if let Verdict::Unknown(reason) = &answer.verdict { Some(reason.to_string()) } else { None },
            markup,
        }
    }

    pub(crate) fn summary(&self, item: &Item, state: &State) -> Markup {
        self.describe(item, state, HOVER_LENGTH)
    }

    fn describe(&self, item: &Item, state: &State, most: usize) -> Markup {
        let State::Solved(solution) = state else {
            let (_, title, reason) = unsolved(state);
            return Markup::default().title(title).prose(format!("There is no answer, since {reason}."));
        };
        let (answer, printer) = (&solution.answer, self.printer(item));
        let meaning = match (&answer.verdict, item.kind() == Some(QueryKind::Assert)) {
            (Verdict::True, true) => ": the assertion holds".into(),
            (Verdict::False | Verdict::Contingent, true) => ": the assertion fails".into(),
            (Verdict::Contingent, false) => ": true for some values, false for others".into(),
            (Verdict::Unknown(Reason::Time), _) => format!(" after {} s", solution.limit.as_secs_f64()),
            _ => String::new(),
        };
        let show = |formula: &Option<Formula>| formula.as_ref().map(|formula| cut(&printer.formula(formula), most));
        Markup::default()
            .title(format!("{}{meaning}", answer.verdict))
            .solved_form(answer, printer, most)
            .section("Example:", show(&answer.example))
            .section("Counterexample:", show(&answer.counterexample))
    }
}

/// The name, the hint and the reason of a state that has no answer.
pub(super) fn unsolved(state: &State) -> (&'static str, &'static str, &'static str) {
    match state {
        State::Broken => ("broken", "not solved: error", "an error stops this query"),
        State::Idle => ("idle", "not solved yet", "it has not been solved since it changed"),
        _ => ("pending", "solving…", "the solver is still at work"),
    }
}
