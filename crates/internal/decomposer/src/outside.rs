//! Why the rules cannot take a query.

use std::fmt;

use fo_core::{Printer, Sentence, sentence};

use crate::budget::Limit;

/// A query that no theory of the chosen rules covers, or that is too large to be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outside {
    /// It names the atom or the term.
    pub reason: Sentence,
    /// The smallest set of rules that does cover the query: 6 or 28.
    pub covered_by: Option<u8>,
}

impl From<Limit> for Outside {
    fn from(limit: Limit) -> Outside {
        Outside::stopped(limit)
    }
}

impl Outside {
    pub(crate) fn stopped(reason: impl ToString) -> Outside {
        Outside { reason: sentence!("The query could not be normalised ({}).", reason.to_string()), covered_by: None }
    }
    /// For what is in none of the theories here, such as `a product of unknowns`.
    pub(crate) fn everywhere(culprit: impl Into<Sentence>, kind: &str, covered_by: Option<u8>) -> Outside {
        let reason = sentence!("No theory of the 5 or the 6 rules has {}, which is {}.", culprit.into(), kind);
        Outside { reason, covered_by }
    }

    /// The reason, and what to run instead.
    pub fn message(&self) -> Sentence {
        match self.covered_by {
            Some(count) => sentence!("{} {}", self.reason.clone(), format!("`--rules {count}` covers the query.")),
            None => self.reason.clone(),
        }
    }
}

impl fmt::Display for Outside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message().text(&Printer::default()))
    }
}

impl std::error::Error for Outside {}
