//! Formulas as `.fo` text, with only the parentheses that are needed to read them back.

mod binders;
mod formulas;
mod names;
mod numbers;
mod terms;
mod vocabulary;
mod writer;

use std::collections::BTreeSet;
use std::fmt;

use self::names::Root;
pub use self::vocabulary::Vocabulary;
use self::writer::{Level, Writer};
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
    pub constants: BTreeSet<Name>,
    /// Other names of the file, which no variable without a name may get.
    pub taken: BTreeSet<Name>,
    pub vocabulary: Vocabulary,
    /// Writes `tree` for the sort and the test `arbre`.
    pub tree: bool,
    /// Writes a fraction with a short decimal expansion as that: `0.25`.
    pub decimals: bool,
    /// Rounds long fractions and marks them with `≈`. The text is for people, and cannot be read back.
    pub rounding: bool,
}

impl Printer {
    pub fn formula(&self, formula: &Formula) -> String {
        let formula = self.vocabulary.within(formula);
        let mut writer = Writer::new(self, Root::Formula(&formula));
        writer.formula(&formula, Level::Binder, true);
        writer.text
    }

    pub fn term(&self, term: &Term) -> String {
        let mut writer = Writer::new(self, Root::Term(term));
        writer.term(term, Level::Sum);
        writer.text
    }

    pub fn sort(&self, sort: Sort) -> String {
        if self.tree && sort == Sort::Arbre { "tree".to_owned() } else { sort.to_string() }
    }

    pub fn with_decimals(self) -> Printer {
        Printer { decimals: true, ..self }
    }

    pub fn with_rounding(self) -> Printer {
        Printer { rounding: true, ..self }
    }

    /// For a file with `use std`.
    pub fn with_std(mut self) -> Printer {
        self.vocabulary.std = true;
        self
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::default().with_std().formula(self))
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Printer::default().with_std().term(self))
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
