//! The record of a run of the rules.

use std::fmt;

use fo_logic::Formula;

use crate::Answer;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Derivation {
    /// The query with only `~`, `&`, `exists` and flat atoms; `None` if a limit came first.
    pub normalised: Option<Formula>,
    pub steps: Vec<Step>,
    /// How many later steps ran without being recorded.
    pub omitted: usize,
    pub answer: Answer,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    pub rule: Rule,
    /// What the step did, in plain words.
    pub description: String,
    /// Whether it is bookkeeping that a reader can skip.
    pub routine: bool,
    /// The whole formula after the step, equivalent to the query.
    pub formula: Formula,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    /// One of the thesis's 28 rules.
    Numbered(u8),
    /// A step that the thesis lacks: for queues, products, whole numbers, `finite` or propositions.
    Named(&'static str),
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Rule::Numbered(number) => write!(f, "rule {number}"),
            Rule::Named(name) => f.write_str(name),
        }
    }
}

/// What the rules engine can do in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Act {
    /// Bookkeeping that leaves the formula as it reads.
    Silent,
    SortClash,
    SymbolClash,
    Trivial,
    Orient,
    Explode,
    MoveDefinition,
    FollowAlias,
    ZeroEquation,
    TrueInequality,
    NumericEquality,
    NumericOpposite,
    NumericSum,
    GaussEquation,
    GaussInequality,
    InferNumber,
    InferTree,
    SplitSort,
    Inconsistent,
    ImpliedEquation,
    Redundant,
    Solved,
    Propagated,
    HandDown,
    Eliminate,
    SplitBound,
    Negate,
    Contradiction,
    Distribute,
    PropClash,
    SplitProp,
    FiniteParts,
    FiniteCycle,
    TwoQueues,
    QueueEnds,
    QueueLengths,
    QueueCycle,
    Overlap,
    Conjugate,
    PeriodInward,
    SamePeriod,
    TwoPeriods,
    PeriodCycle,
    FinitePeriod,
    UnrollPeriod,
    UnrollQueue,
    EliminatePeriod,
    LinearProduct,
    IdleProduct,
    EvaluateStatement,
    EliminateBySearch,
    HandOver,
}

impl Act {
    /// The rule, whether it is routine, and what it does.
    pub(crate) fn describe(self) -> Option<(Rule, bool, &'static str)> {
        use Rule::{Named, Numbered};
        Some(match self {
            Act::Silent => return None,
            Act::SortClash => (Numbered(1), false, "A variable cannot have two sorts, so its block is false."),
            Act::SymbolClash => (Numbered(2), false, "A tree cannot have two different roots, so its block is false."),
            Act::Trivial => (Numbered(3), true, "Drop an equation whose sides are already the same."),
            Act::Orient => (Numbered(4), true, "Turn an equation round, so that it defines the inner variable."),
            Act::Explode => (Numbered(5), false, "Two trees with one root are equal when their children are."),
            Act::MoveDefinition => (Numbered(6), true, "Of two equal variables, the outer one takes the definition."),
            Act::FollowAlias => (Numbered(7), true, "A variable equals two others, so those are equal."),
            Act::ZeroEquation => (Numbered(8), true, "Drop an equation that has become 0 = 0."),
            Act::TrueInequality => (Numbered(9), true, "Drop an inequality between constants that holds."),
            Act::NumericEquality => (Numbered(10), true, "An equality between numbers is a linear equation."),
            Act::NumericOpposite => (Numbered(11), true, "The opposite of a number gives a linear equation."),
            Act::NumericSum => (Numbered(12), true, "A sum of numbers gives a linear equation."),
            Act::GaussEquation => (Numbered(13), false, "Substitute solved numbers into an equation (Gauss)."),
            Act::GaussInequality => (Numbered(14), false, "Substitute solved numbers into the inequalities."),
            Act::InferNumber => {
                (Numbered(16), true, "The operands of a number, and the variables of a linear constraint, are numbers.")
            }
            Act::InferTree => (Numbered(17), true, "A sum or an opposite is a tree just when an operand is no number."),
            Act::SplitSort => {
                (Numbered(18), false, "The answer depends on the sort of a variable: take each sort as a case.")
            }
            Act::Inconsistent => {
                (Numbered(20), false, "The numeric constraints have no solution, so their block is false.")
            }
            Act::ImpliedEquation => (Numbered(21), false, "Some inequalities can only hold as equations."),
            Act::Redundant => {
                (Numbered(21), true, "The numeric constraints have a solution; drop the bounds that follow.")
            }
            Act::Solved => (Numbered(22), true, "The block is solved."),
            Act::Propagated => {
                (Numbered(23), true, "The block is solved, and keeps only what it adds to those around it.")
            }
            Act::HandDown => (
                Numbered(24),
                false,
                "Definitions that no free variable reaches have exactly one solution: move them into the negations that use them.",
            ),
            Act::Eliminate => (
                Numbered(25),
                false,
                "Eliminate the variables that no free variable reaches: by Fourier for numbers, and a fresh value escapes the equations denied of it.",
            ),
            Act::SplitBound => {
                (Numbered(25), true, "Split a bound into strict and equal, since only open ranges have fresh values.")
            }
            Act::Negate => (Numbered(26), false, "Turn a denied inequality, sort or proposition into its opposite."),
            Act::Contradiction => (Numbered(27), false, "A block denies something that it implies, so it is false."),
            Act::Distribute => (
                Numbered(28),
                false,
                "Remove a level of negation: either the denied block has no solution, or its only one is an exception.",
            ),
            Act::PropClash => {
                (Named("proposition"), false, "A proposition cannot be true and false, so its block is false.")
            }
            Act::SplitProp => (Named("proposition"), false, "Take the two values of a proposition as cases."),
            Act::FiniteParts => (Named("finiteness"), true, "A value is finite when its parts are."),
            Act::FiniteCycle => {
                (Named("finiteness"), false, "A finite value cannot contain itself, so its block is false.")
            }
            Act::TwoQueues => (Named("queue equation"), true, "A queue has two definitions, so they are equal."),
            Act::QueueEnds => (Named("queue equation"), false, "Equal queues have equal elements at each end."),
            Act::QueueLengths => {
                (Named("queue equation"), false, "Queues of different lengths differ, so the block is false.")
            }
            Act::QueueCycle => (Named("queue cycle"), false, "No queue contains itself, so the block is false."),
            Act::Overlap => (
                Named("queue overlap"),
                false,
                "The known start and end of a queue overlap, or have a middle between them.",
            ),
            Act::Conjugate => (
                Named("queue period"),
                false,
                "A queue that shifts onto itself repeats a word, and ends with a rotation of it.",
            ),
            Act::PeriodInward => (Named("queue period"), false, "The known ends of a periodic queue follow its word."),
            Act::SamePeriod => (Named("queue period"), true, "Drop a period that the queue already has."),
            Act::TwoPeriods => (
                Named("queue period"),
                false,
                "A queue with two periods is short, or they repeat one word (Fine and Wilf).",
            ),
            Act::PeriodCycle => {
                (Named("queue cycle"), false, "A queue whose period contains it is shorter than that period.")
            }
            Act::FinitePeriod => (
                Named("queue period"),
                false,
                "A finite periodic queue is shorter than its word, or the word is finite.",
            ),
            Act::UnrollPeriod => {
                (Named("queue period"), false, "A periodic queue is shorter than its word, or starts with it.")
            }
            Act::UnrollQueue => (
                Named("queue elimination"),
                false,
                "Take the short lengths of a queue as cases, and name its ends otherwise.",
            ),
            Act::EliminatePeriod => {
                (Named("queue elimination"), false, "A long enough periodic queue escapes the equations denied of it.")
            }
            Act::LinearProduct => (Named("product"), false, "A factor is fixed, so its product is linear."),
            Act::IdleProduct => (Named("product"), false, "Nothing depends on the value of a product: drop it."),
            Act::EvaluateStatement => (Named("whole numbers"), true, "The operands are known: evaluate the statement."),
            Act::HandOver => (Named("whole numbers"), false, "The rules do not know them, so the search answers."),
            Act::EliminateBySearch => {
                (Named("whole numbers"), false, "The search eliminates the numbers that no free variable reaches.")
            }
        })
    }
}
