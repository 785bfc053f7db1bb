//! Words with terms and formulas among them, which are printed later in the reader's notation.

use crate::internal::{Lift, Lower, written};
use crate::{Formula, Printer, Term};

/// Build one with [`sentence!`](crate::sentence!).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence(fo_core::Sentence);

/// A [`Sentence`] from a template. Each `{}` stands for a term, a formula, words or another sentence.
#[macro_export]
macro_rules! sentence {
    ($template:expr $(, $part:expr)* $(,)?) => {
        $crate::Sentence::fill($template, vec![$($crate::Sentence::from($part)),*])
    };
}

impl Sentence {
    #[doc(hidden)]
    pub fn fill(template: &str, parts: Vec<Sentence>) -> Sentence {
        Sentence(fo_core::Sentence::fill(template, parts.into_iter().map(|part| part.0).collect()))
    }

    /// `a`, `a and b`, or `a, b and c`.
    pub fn list<T: Into<Sentence>>(items: impl IntoIterator<Item = T>) -> Sentence {
        Sentence(fo_core::Sentence::list(items.into_iter().map(|item| item.into().0)))
    }

    /// Its text in runs that alternate between words and mathematics, starting with words.
    pub fn runs(&self, printer: &Printer) -> Vec<String> {
        self.0.runs(&printer.lift())
    }

    pub fn text(&self, printer: &Printer) -> String {
        self.0.text(&printer.lift())
    }
}

impl Lower<fo_core::Sentence> for Sentence {
    fn lower(sentence: &fo_core::Sentence) -> Sentence {
        Sentence(sentence.clone())
    }
}

impl From<&str> for Sentence {
    fn from(words: &str) -> Sentence {
        Sentence(words.into())
    }
}

impl From<String> for Sentence {
    fn from(words: String) -> Sentence {
        Sentence(words.into())
    }
}

impl From<Term> for Sentence {
    fn from(term: Term) -> Sentence {
        Sentence(term.lift().into())
    }
}

impl From<Formula> for Sentence {
    fn from(formula: Formula) -> Sentence {
        Sentence(written(&formula).into())
    }
}
