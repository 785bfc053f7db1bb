//! Formulas as `.fo` text, with only the parentheses that are needed to read them back.

mod formulas;
mod names;
mod numbers;
mod terms;
mod writer;

use std::collections::BTreeSet;
use std::fmt;

use self::names::Root;
use self::writer::{Level, Style, Writer};
use crate::reserved::{Habit, taken_mark};
use crate::{Formula, Name, Sort, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Notation {
    #[default]
    Ascii,
    Unicode,
}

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
        let mut writer = self.writer(Root::Formula(formula));
        writer.formula(formula, Level::Binder, true);
        writer.text
    }

    pub fn term(&self, term: &Term) -> String {
        let mut writer = self.writer(Root::Term(term));
        writer.term(term, Level::Sum);
        writer.text
    }

    pub fn sort(&self, sort: Sort) -> String {
        self.style().sort(sort)
    }

    /// Writes `tree` for the sort and the test `arbre`.
    pub fn with_tree(self) -> Printer {
        self.with(Habit::Tree)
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

    fn writer<'a>(&'a self, root: Root<'a>) -> Writer<'a> {
        Writer::new(self.style(), &self.constants, root)
    }

    fn style(&self) -> Style {
        let has = |habit: Habit| self.constants.contains(habit.name());
        Style {
            unicode: self.notation == Notation::Unicode,
            decimals: has(Habit::Decimals),
            rounding: has(Habit::Rounding),
            std: has(Habit::Std),
            own_int: has(Habit::OwnInt),
            tree: has(Habit::Tree),
        }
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

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Sort::Any => "any",
            Sort::Num => "num",
            Sort::Arbre => "arbre",
            Sort::Queue => "queue",
            Sort::Prop => "prop",
        })
    }
}
