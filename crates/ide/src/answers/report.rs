//! A query's whole answer.

use fo_analysis::{Item, QueryKind, Severity};
use fo_logic::{Formula, Printer};
use fo_solver::{Answer, Optimum, Reason, Verdict};

use super::{Answers, State, shown_form};
use crate::Markup;
use crate::cursor::diagnostics_of;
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
        let show = |formula: Option<&Formula>| formula.map(|formula| cut(&by_cases(printer, formula), most));
        let markup = match answer.obstacle() {
            Some(Reason::Products(products)) => self
                .section("Derived so far:", show(answer.derived.as_ref()))
                .section("These products stay non-linear:", Some(cut(&products.join("\n"), most))),
            Some(reason) => self.quote(Some(format!("Reason: {reason}."))),
            None if answer.verdict == Verdict::Contingent => self.section("Solved form:", show(shown_form(answer))),
            None => self,
        };
        markup.quote(answer.note.as_ref().map(|note| format!("Note: {note}.")))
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
            let Unsolved { name, reason, .. } = self.unsolved(item, &state);
            return Report { state: name, reason: Some(reason), markup, ..Report::default() };
        };
        let show = |formula: &Option<Formula>| formula.as_ref().map(|formula| self.printer(item).formula(formula));
        Report {
            state: "solved",
            verdict: Some(answer.verdict.to_string()),
            solved: show(&answer.solved),
            example: show(&answer.example),
            counterexample: show(&answer.counterexample),
            derived: show(&answer.derived),
            reason: answer.obstacle().map(ToString::to_string),
            markup,
        }
    }

    pub(crate) fn summary(&self, item: &Item, state: &State) -> Markup {
        self.describe(item, state, HOVER_LENGTH)
    }

    fn describe(&self, item: &Item, state: &State, most: usize) -> Markup {
        let State::Solved(solution) = state else {
            let reason = self.unsolved(item, state).reason;
            return Markup::default().title("not solved").quote(Some(format!("There is no answer, since {reason}.")));
        };
        let (answer, printer) = (&solution.answer, self.printer(item));
        let meaning = match (&answer.verdict, item.kind() == Some(QueryKind::Assert)) {
            (Verdict::True, true) => ": the assertion holds".into(),
            (Verdict::False | Verdict::Contingent, true) => ": the assertion fails".into(),
            (Verdict::Contingent, false) => ": true for some values, false for others".into(),
            (Verdict::Unknown(Reason::Time), _) => format!(" after {} s", solution.limit.as_secs_f64()),
            _ => String::new(),
        };
        let best = item.draft().and_then(|query| fo_explain::best(query, answer, printer));
        let mut markup = match &best {
            Some(best) => Markup::default().title(best.heading).quote(Some(best.value.clone())),
            None => Markup::default().title(format!("{}{meaning}", answer.verdict)).solved_form(answer, printer, most),
        };
        let example = if let Some(Optimum::Attained(_)) = answer.optimum { "Reached at:" } else { "Example:" };
        let counterexample = if best.is_some() { &None } else { &answer.counterexample };
        for (caption, values) in [(example, &answer.example), ("Counterexample:", counterexample)] {
            let Some(values) = values else { continue };
            markup = markup.section(caption, Some(cut(&printer.formula(values), most)));
            if let Some(note) = item.draft().and_then(|query| fo_explain::note_on_values(query, values)) {
                markup = markup.prose(format!("Here {note}."));
            }
        }
        markup
    }

    pub(super) fn unsolved(&self, item: &Item, state: &State) -> Unsolved {
        let (name, hint, reason) = match state {
            State::Broken => {
                let error = diagnostics_of(self.file, item).iter().find(|it| it.severity() == Severity::Error);
                let cause = error.map_or("error", |error| &error.message);
                ("broken", format!("not solved: {cause}"), format!("an error stops this query: {cause}"))
            }
            State::Idle => ("idle", "not solved yet".into(), "it has not been solved since it changed".into()),
            _ => ("pending", "solving…".into(), "the solver is still at work".into()),
        };
        Unsolved { name, hint, reason }
    }
}

/// The words for a state that has no answer.
pub(super) struct Unsolved {
    name: &'static str,
    pub hint: String,
    reason: String,
}
