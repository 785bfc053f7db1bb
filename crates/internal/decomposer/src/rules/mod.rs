//! The rewriting rules. Each takes one working formula, and gives a conjunction of them if it applies.
//!
//! | what it does | of the 5 | of the 6 |
//! |---|---|---|
//! | a false child makes a formula true | 1 | 1 |
//! | so does a false block | 2 | 2 |
//! | the third part moves into the children | 3 | 3 |
//! | the second part of a child is negated | | 4 |
//! | the second part is eliminated | 4 | 5 |
//! | the children of a child move up | 5 | 6 |
//!
//! `tidying` has a few shortcuts that are no rules of the thesis.

mod five;
mod shared;
mod six;
mod tidying;

use std::collections::HashSet;

pub use shared::{rule_1, rule_2};
pub use tidying::{contradiction, implied_child, needless_children, repetition};

use crate::derivation::{Rule, Rules};
use crate::syntax::{Atom, Block, Names, Variable, Working};
use crate::theory::{Decomposable, Decomposition, InfinitelyDecomposable, ZeroInfinitelyDecomposable};

/// A set of rules, with a theory that they decide.
#[derive(Clone, Copy)]
pub enum Procedure<'a> {
    Five(&'a dyn InfinitelyDecomposable),
    Six(&'a dyn ZeroInfinitelyDecomposable),
}

impl<'a> Procedure<'a> {
    pub(crate) fn theory(self) -> &'a dyn Decomposable {
        match self {
            Procedure::Five(theory) => theory,
            Procedure::Six(theory) => theory,
        }
    }

    pub(crate) fn rules(self) -> Rules {
        match self {
            Procedure::Five(_) => Rules::Five,
            Procedure::Six(_) => Rules::Six,
        }
    }

    /// The number of the rule that puts a block in solved form, even if that form is `false`.
    pub(crate) fn solving_rule(self) -> Rule {
        Rule::Numbered(self.rules().count() - 1)
    }

    /// The next rule for a formula whose children are solved, and whose block has these `parts`.
    pub(crate) fn next(self, formula: &Working, parts: &Decomposition, names: &Names) -> Option<Rewrite> {
        match self {
            Procedure::Five(_) => five::next(formula, parts, names),
            Procedure::Six(theory) => six::next(theory, formula, parts, names),
        }
    }
}

/// One application of a rule.
pub struct Rewrite {
    pub rule: Rule,
    /// The conjunction that replaces the formula. It is empty for `true`.
    pub result: Vec<Working>,
    pub account: Account,
}

/// What a rule found, from which its sentence is made.
pub enum Account {
    FalseChild(Working),
    FalseBlock,
    Contradiction,
    Repetition,
    /// The block implies what a child denies.
    Implied(Block),
    /// What these children deny cannot hold beside the block.
    Needless(Vec<Block>),
    Moved(Decomposition),
    Negated {
        /// The parts of the child.
        parts: Decomposition,
        /// The ways in which its second part can fail, and those that contradict the block.
        possible: Vec<Vec<Atom>>,
        impossible: Vec<Vec<Atom>>,
    },
    Eliminated {
        parts: Decomposition,
        eliminations: Vec<Elimination>,
        /// The children that mention an eliminated variable.
        dropped: Vec<Block>,
    },
    Lifted(Working),
}

/// How one variable left a second part.
pub struct Elimination {
    pub variable: Variable,
    /// The relations that mentioned it.
    pub used: Vec<Atom>,
    /// The atoms that came in their place.
    pub given: Vec<Atom>,
}

impl Elimination {
    fn between(variable: &Variable, before: &[Atom], after: &[Atom]) -> Elimination {
        let old: HashSet<&Atom> = before.iter().collect();
        Elimination {
            variable: variable.clone(),
            used: before.iter().filter(|atom| atom.is_relation() && atom.mentions(variable)).cloned().collect(),
            given: after.iter().filter(|atom| !old.contains(atom)).cloned().collect(),
        }
    }
}
