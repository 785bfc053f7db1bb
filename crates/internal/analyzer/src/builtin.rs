//! The names that the language gives a meaning.

use fo_core::{Sort, Test};

pub const SORT_NAMES: [(&str, Sort); 6] = [
    ("num", Sort::Num),
    ("arbre", Sort::Arbre),
    ("tree", Sort::Arbre),
    ("queue", Sort::Queue),
    ("prop", Sort::Prop),
    ("any", Sort::Any),
];

/// The built-in predicates that no definition may replace.
pub const TEST_NAMES: [(&str, Test); 5] = [
    ("num", Test::Num),
    ("arbre", Test::Arbre),
    ("tree", Test::Arbre),
    ("queue", Test::Queue),
    ("finite", Test::Finite),
];

pub(crate) fn sort_named(text: &str) -> Option<Sort> {
    SORT_NAMES.iter().find(|(name, _)| *name == text).map(|(_, sort)| *sort)
}

pub(crate) fn test_named(text: &str) -> Option<Test> {
    TEST_NAMES.iter().find(|(name, _)| *name == text).map(|(_, test)| *test)
}

/// A predicate or a function that gives way to a definition of its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Builtin {
    Int,
    Nat,
    Distinct,
    Abs,
    Floor,
    Ceil,
    Min,
    Max,
}

impl Builtin {
    pub const ALL: &[(&str, Builtin)] = &[
        ("int", Builtin::Int),
        ("nat", Builtin::Nat),
        ("distinct", Builtin::Distinct),
        ("abs", Builtin::Abs),
        ("floor", Builtin::Floor),
        ("ceil", Builtin::Ceil),
        ("min", Builtin::Min),
        ("max", Builtin::Max),
    ];

    pub(crate) fn named(text: &str) -> Option<Builtin> {
        Builtin::ALL.iter().find(|(name, _)| *name == text).map(|(_, builtin)| *builtin)
    }

    /// Whether it is a function, and so needs `use std`. The others are predicates.
    pub fn is_function(self) -> bool {
        !self.is_sort() && self != Builtin::Distinct
    }

    pub fn is_sort(self) -> bool {
        matches!(self, Builtin::Int | Builtin::Nat)
    }

    pub fn takes(self, arguments: usize) -> bool {
        match self {
            Builtin::Distinct | Builtin::Min | Builtin::Max => arguments >= 1,
            _ => arguments == 1,
        }
    }
}
