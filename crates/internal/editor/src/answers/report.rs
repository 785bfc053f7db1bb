//! A query's whole answer.

use fo_analyzer::{Item, QueryKind, Severity};
use fo_core::{Formula, Model, Printer};
use fo_engine::{Answer, Optimum, Reason, Verdict};
use fo_explainer::{
    first_cases, form_beside_table, laid_out, several_solutions, shown_form, solution_count, table_text,
};

use super::{Answers, Standing, State};
use crate::Markup;
use crate::cursor::diagnostics_of;
use crate::markup::cut;

/// A query's state in words. Each formula is `.fo` text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Report {
    pub state: &'static str,
    pub verdict: Option<String>,
    /// The list of cases, if the answer has it.
    pub solved: Option<String>,
    pub example: Option<String>,
    pub counterexample: Option<String>,
    pub derived: Option<String>,
    /// Why the verdict is unknown, or why there is none.
    pub reason: Option<String>,
    /// All of the above, whole.
    pub markup: Markup,
}

/// How much of an answer is shown.
#[derive(Clone, Copy)]
struct Room {
    /// For each formula.
    characters: usize,
    rows: usize,
}

impl Room {
    /// The whole answer is a click away.
    const HOVER: Room = Room { characters: 4000, rows: 12 };
    const WHOLE: Room = Room { characters: usize::MAX, rows: usize::MAX };
}

impl Markup {
    /// Adds the solutions of `answer` as far as they are known.
    fn solved_form(self, answer: &Answer, printer: &Printer, room: Room) -> Markup {
        let fit = |text: String| cut(&text, room.characters);
        let show = |formula: Option<&Formula>| formula.map(|formula| fit(laid_out(formula, printer)));
        let markup = match several_solutions(answer) {
            Some(table) => self
                .section(&format!("{}:", solution_count(table)), Some(fit(table_text(table, printer, room.rows))))
                .section("Solved form:", show(form_beside_table(answer))),
            None if fo_explainer::count(answer) == Some(1) => self.section("1 solution:", show(shown_form(answer))),
            None => self
                .section("Solved form:", show(shown_form(answer)))
                .section("First cases:", first_cases(answer, printer).map(|cases| fit(format!("  {cases}")))),
        };
        markup.obstacle(answer, printer, room)
    }

    /// Adds what is known of an assertion, and what its author can do next.
    fn assertion(self, answer: &Answer, printer: &Printer, room: Room) -> Markup {
        let form = shown_form(answer).map(|form| cut(&laid_out(form, printer), room.characters));
        let markup = self.section("It holds when:", form).obstacle(answer, printer, room);
        fo_explainer::advice(answer).into_iter().fold(markup, |markup, advice| markup.prose(advice.sentences()))
    }

    /// Adds what is in the way of the rest of `answer`, and its note.
    fn obstacle(self, answer: &Answer, printer: &Printer, room: Room) -> Markup {
        let fit = |text: String| cut(&text, room.characters);
        let markup = match answer.obstacle() {
            Some(Reason::Products(products)) => self
                .section("Derived so far:", answer.derived.as_ref().map(|it| fit(laid_out(it, printer))))
                .section("These products stay non-linear:", Some(fit(products.join("\n")))),
            Some(reason) if answer.verdict == Verdict::Contingent && shown_form(answer).is_none() => {
                self.quote(Some(format!("There is no solved form: {reason}.")))
            }
            Some(reason) => self.quote(Some(format!("Reason: {reason}."))),
            None => self,
        };
        markup.quote(answer.note.as_ref().map(|note| format!("Note: {note}.")))
    }

    /// Adds the verdict and solved form of `subject`, for a hover.
    pub(crate) fn verdict(self, subject: &str, answer: &Answer, printer: &Printer) -> Markup {
        self.title(format!("{subject} is {}", answer.verdict)).solved_form(answer, printer, Room::HOVER)
    }
}

impl Answers<'_> {
    pub fn report(&self, item: &Item) -> Report {
        let state = self.state(item);
        let markup = self.describe(item, &state, Room::WHOLE);
        let Some(answer) = (if let State::Solved(solution) = &state { Some(&solution.answer) } else { None }) else {
            let Unsolved { name, reason, .. } = self.unsolved(item, &state);
            return Report { state: name, reason: Some(reason), markup, ..Report::default() };
        };
        let show = |formula: &Option<Formula>| formula.as_ref().map(|formula| self.printer(item).formula(formula));
        let show_values = |values: &Option<Model>| values.as_ref().map(|it| self.printer(item).formula(it.formula()));
        Report {
            state: "solved",
            verdict: Some(answer.verdict.to_string()),
            solved: show(&answer.solved),
            example: show_values(&answer.example),
            counterexample: show_values(&answer.counterexample),
            derived: show(&answer.derived),
            reason: answer.obstacle().map(ToString::to_string),
            markup,
        }
    }

    pub(crate) fn summary(&self, item: &Item, state: &State) -> Markup {
        self.describe(item, state, Room::HOVER)
    }

    fn describe(&self, item: &Item, state: &State, room: Room) -> Markup {
        let State::Solved(solution) = state else {
            let reason = self.unsolved(item, state).reason;
            return Markup::default().title("not solved").quote(Some(format!("There is no answer, since {reason}.")));
        };
        let (answer, printer) = (&solution.answer, self.printer(item));
        let is_assertion = item.kind() == Some(QueryKind::Assert);
        let meaning = match (&answer.verdict, is_assertion) {
            (Verdict::True, true) => ": the assertion holds".into(),
            (Verdict::False | Verdict::Contingent, true) => ": the assertion fails".into(),
            (Verdict::Contingent, false) => ": true for some values, false for others".into(),
            (Verdict::Unknown(_), _) if solution.is_out_of_time() => {
                format!(" after {} s", solution.limit.as_secs_f64())
            }
            _ => String::new(),
        };
        let best = item.draft().and_then(|query| fo_explainer::best(query, answer, printer));
        let titled = Markup::default().title(format!("{}{meaning}", answer.verdict));
        let mut markup = match &best {
            Some(best) => Markup::default().title(best.heading).quote(Some(best.value.clone())),
            None if is_assertion => titled.assertion(answer, printer, room),
            None => titled.solved_form(answer, printer, room),
        };
        let example = if let Some(Optimum::Attained(_)) = answer.optimum { "Reached at:" } else { "Example:" };
        let counterexample = if best.is_some() { &None } else { &answer.counterexample };
        for (caption, values) in [(example, &answer.example), ("Counterexample:", counterexample)] {
            let Some(values) = values else { continue };
            markup = markup.section(caption, Some(cut(&printer.formula(values.formula()), room.characters)));
            if let Some(note) = item.draft().and_then(|query| fo_explainer::note_on_values(query, values)) {
                markup = markup.prose(format!("Here {note}."));
            }
        }
        if Standing::of(item, state) == Standing::Fails
            && item.draft().is_some_and(|query| fo_explainer::has_calls(query))
        {
            markup = markup.prose("To see the calls behind this, choose Explain or run `fo explain --calls`.");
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
