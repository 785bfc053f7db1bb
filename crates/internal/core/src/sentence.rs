//! Words with terms and formulas among them, which are printed later in the reader's notation.

use crate::{Formula, Printer, Term};

/// Build one with [`sentence!`](crate::sentence!).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sentence(Vec<Piece>);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Piece {
    Words(String),
    Term(Term),
    Formula(Formula),
}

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
        debug_assert_eq!(template.matches("{}").count(), parts.len(), "{template}");
        let mut parts = parts.into_iter();
        let mut pieces = Vec::new();
        for words in template.split("{}") {
            pieces.push(Piece::Words(words.to_owned()));
            pieces.extend(parts.next().unwrap_or_default().0);
        }
        Sentence(pieces)
    }

    /// `a`, `a and b`, or `a, b and c`.
    pub fn list<T: Into<Sentence>>(items: impl IntoIterator<Item = T>) -> Sentence {
        let items: Vec<Sentence> = items.into_iter().map(Into::into).collect();
        let count = items.len();
        let mut pieces = Vec::new();
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                pieces.push(Piece::Words(if position + 1 == count { " and " } else { ", " }.to_owned()));
            }
            pieces.extend(item.0);
        }
        Sentence(pieces)
    }

    /// Its text in runs that alternate between words and mathematics, starting with words.
    pub fn runs(&self, printer: &Printer) -> Vec<String> {
        let mut runs = vec![String::new()];
        for piece in &self.0 {
            match piece {
                Piece::Words(words) => runs.last_mut().into_iter().for_each(|last| last.push_str(words)),
                Piece::Term(term) => runs.extend([printer.term(term), String::new()]),
                Piece::Formula(formula) => runs.extend([printer.formula(formula), String::new()]),
            }
        }
        runs
    }

    pub fn text(&self, printer: &Printer) -> String {
        self.runs(printer).concat()
    }
}

impl From<&str> for Sentence {
    fn from(words: &str) -> Sentence {
        words.to_owned().into()
    }
}

impl From<String> for Sentence {
    fn from(words: String) -> Sentence {
        Sentence(vec![Piece::Words(words)])
    }
}

impl From<Term> for Sentence {
    fn from(term: Term) -> Sentence {
        Sentence(vec![Piece::Term(term)])
    }
}

impl From<Formula> for Sentence {
    fn from(formula: Formula) -> Sentence {
        Sentence(vec![Piece::Formula(formula)])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_and_mathematics_alternate() {
        let names = Sentence::list(["x", "y", "z"].map(|name| Term::Var(name.into())));
        let sentence = sentence!("Drop {}, since {} is {}.", names, !Formula::Prop("p".into()), "{}");
        assert_eq!(sentence.text(&Printer::default()), "Drop x, y and z, since ~p is {}.");
        assert_eq!(sentence.runs(&Printer::default())[..3], ["Drop ", "x", ", "]);
    }
}
