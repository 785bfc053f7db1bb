//! What is shown of the answers in a file.

use std::cell::OnceCell;

use fo_analysis::{File, Item};
use fo_logic::Printer;
use fo_logic::internal::{Lift, lower};
use fo_solver::{Form, Limits};
use fo_syntax::{Fix, TextRange, TextSize};

use crate::{Hint, Lens, Markup, Options, Problem, Report, State, Subject};

/// A file together with the state of its queries.
pub struct Answers<'a> {
    file: &'a File,
    options: &'a Options,
    form: Form,
    states: &'a dyn Fn(&Item) -> State,
    /// For each item, once it is asked for.
    printers: Vec<OnceCell<Printer>>,
}

impl<'a> Answers<'a> {
    /// `states` is asked only about queries that have a [draft](Item::draft).
    pub fn new(file: &'a File, options: &'a Options, states: &'a dyn Fn(&Item) -> State) -> Answers<'a> {
        Answers { file, options, form: Form::Short, states, printers: vec![OnceCell::new(); file.items().len() + 1] }
    }

    /// Has subformulas and definitions solved for this form, in place of the short one.
    pub fn with_form(self, form: Form) -> Answers<'a> {
        Answers { form, ..self }
    }

    fn ask<T>(&self, question: impl FnOnce(&fo_editor::Answers) -> T) -> T {
        let states = |item: &fo_analyzer::Item| (self.states)(self.file.item_for(item)).lift();
        question(&fo_editor::Answers::new(self.file.internal(), self.options, &states).with_form(self.form))
    }

    pub fn state(&self, item: &Item) -> State {
        if item.internal().draft().is_some() { (self.states)(item) } else { State::Broken }
    }

    /// The printer for what is said about `item`.
    pub fn printer(&self, item: &Item) -> &Printer {
        let position = self.file.items().partition_point(|other| other.start() < item.start());
        self.printers[position].get_or_init(|| self.ask(|answers| lower(answers.printer(item.internal()))))
    }

    pub fn hints(&self, range: TextRange) -> Vec<Hint> {
        self.ask(|answers| answers.hints(range))
    }

    /// One lens for each query, even a broken one: the step that it needs next.
    pub fn lenses(&self, range: TextRange) -> Vec<Lens> {
        self.ask(|answers| answers.lenses(range))
    }

    /// Whether the query waits for the user to grant it more time, or runs on time that they granted.
    pub fn needs_lens(&self, item: &Item) -> bool {
        self.ask(|answers| answers.needs_lens(item.internal()))
    }

    /// All that can be done with a query now, for a menu. The likeliest comes first.
    pub fn commands(&self, item: &Item) -> Vec<Lens> {
        self.ask(|answers| answers.commands(item.internal()))
    }

    /// In the order of the text. Where there are too many, those in `view` and the gravest are kept.
    pub fn problems(&self, view: &[TextRange]) -> Vec<Problem> {
        self.ask(|answers| answers.problems(view))
    }

    /// The fixes for the problems that answers give, for the queries that meet `range`.
    pub fn fixes(&self, range: TextRange) -> Vec<(Problem, Fix)> {
        self.ask(|answers| answers.fixes(range))
    }

    pub fn report(&self, item: &Item) -> Report {
        self.ask(|answers| answers.report(item.internal()))
    }

    /// What to show at `offset`, and the range that it is about. A subformula or a definition is
    /// solved on the spot, within `limits`.
    pub fn hover(&self, offset: TextSize, limits: &Limits) -> Option<(TextRange, Markup)> {
        self.ask(|answers| answers.hover(offset, &limits.lift()))
    }

    /// The selected subformula, or the innermost compound one around the cursor, or else the definition there.
    /// `None` where the subject is a whole query, or nothing.
    pub fn subject(&self, selection: TextRange) -> Option<Subject> {
        lower(&self.ask(|answers| answers.subject(selection)))
    }
}
