//! Formulas as `.fo` text, with only the parentheses that are needed to read them back.

use std::collections::BTreeSet;
use std::fmt;

use crate::internal::{Lift, Lower, written};
use crate::reserved::{Habit, marked_as_taken, taken_mark};
use crate::{Formula, Name, Notation, Term, is_auxiliary};

/// How to write formulas for one file.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Printer {
    pub notation: Notation,
    /// The declared constants. They are written `a` unless a variable hides them; other symbols
    /// without children are written `a()`.
    ///
    /// It also holds what the `with_` methods set, under names that no constant has.
    pub constants: BTreeSet<Name>,
}

impl Printer {
    pub fn formula(&self, formula: &Formula) -> String {
        self.lift().formula(&written(formula))
    }

    pub fn term(&self, term: &Term) -> String {
        self.lift().term(&term.lift())
    }

    /// Writes a fraction with a short decimal expansion as that: `0.25`.
    pub fn with_decimals(self) -> Printer {
        self.with(Habit::Decimals)
    }

    /// Rounds long fractions and marks them with `≈`. The text is for people, and cannot be read back.
    pub fn with_rounding(self) -> Printer {
        self.with(Habit::Rounding)
    }

    /// For a file with `use std`: writes `abs`, `min`, `max` and `_` where a formula came from them.
    pub fn with_std(self) -> Printer {
        self.with(Habit::Std)
    }

    /// For a file that has its own definition of `int`: writes the test as `t mod 1 = 0`.
    pub fn with_own_int(self) -> Printer {
        self.with(Habit::OwnInt)
    }

    /// For a file that has these names: gives none of them to a variable that has no name.
    pub fn with_taken(mut self, names: &[Name]) -> Printer {
        self.constants.extend(names.iter().map(|name| taken_mark(name)));
        self
    }

    fn with(mut self, habit: Habit) -> Printer {
        self.constants.insert(Name::new_static(habit.name()));
        self
    }
}

impl Lift for Printer {
    type Internal = fo_core::Printer;

    fn lift(&self) -> fo_core::Printer {
        let has = |habit: Habit| self.constants.contains(habit.name());
        let hidden = has(Habit::OwnInt).then(|| Name::new_static("int")).into_iter().collect();
        fo_core::Printer {
            notation: self.notation,
            constants: self.constants.iter().filter(|name| !is_auxiliary(name)).cloned().collect(),
            taken: self.constants.iter().filter_map(|mark| marked_as_taken(mark)).map(Name::from).collect(),
            vocabulary: fo_core::Vocabulary { std: has(Habit::Std), hidden },
            decimals: has(Habit::Decimals),
            rounding: has(Habit::Rounding),
            ..fo_core::Printer::default()
        }
    }
}

impl Lower<fo_core::Printer> for Printer {
    fn lower(printer: &fo_core::Printer) -> Printer {
        let habits = [
            (Habit::Decimals, printer.decimals),
            (Habit::Rounding, printer.rounding),
            (Habit::Std, printer.vocabulary.std),
            (Habit::OwnInt, printer.vocabulary.hidden.contains("int")),
        ];
        let habits = habits.into_iter().filter(|(_, is_set)| *is_set).map(|(habit, _)| Name::new_static(habit.name()));
        let marks = printer.taken.iter().map(|name| taken_mark(name)).chain(habits);
        Printer { notation: printer.notation, constants: printer.constants.iter().cloned().chain(marks).collect() }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::default().formula(self))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::default().term(self))
    }
}
