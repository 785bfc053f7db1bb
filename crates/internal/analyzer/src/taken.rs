//! The names of a file that an answer must not make up.
//!
//! A query is the key under which its answer is kept. So it carries only the names that the solver could
//! hit upon, and a definition with any other name leaves it as it was.

use std::collections::BTreeSet;

use fo_core::Name;
use rustc_hash::FxHashMap;

/// What the solver calls the symbols and variables that it makes up, with or without a number behind.
const SOLVER_STEMS: [&str; 11] = ["other", "i", "j", "k", "q", "r", "s", "t", "u", "v", "w"];

/// A name without the digits and primes at its end.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|character: char| character == '\'' || character.is_ascii_digit())
}

/// The constants, definitions and declared variables of a file, by their stems.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct Taken(FxHashMap<Name, BTreeSet<Name>>);

impl Taken {
    pub fn new<'a>(names: impl Iterator<Item = &'a Name>) -> Taken {
        let mut taken = Taken::default();
        names.for_each(|name| _ = taken.0.entry(stem(name).into()).or_default().insert(name.clone()));
        taken
    }

    /// In order, those that the solver could make up: by itself, or after one of a query's `variables`.
    pub fn at_risk<'a>(&self, variables: impl Iterator<Item = &'a Name>) -> Vec<Name> {
        let stems = variables.map(|name| stem(name)).chain(SOLVER_STEMS);
        let stems: BTreeSet<&str> = stems.filter(|stem| self.0.contains_key(*stem)).collect();
        stems.into_iter().flat_map(|stem| &self.0[stem]).cloned().collect()
    }
}
