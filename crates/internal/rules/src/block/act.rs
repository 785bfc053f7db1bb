//! What a block can do in one step.

use fo_basis::flat::Nested;

pub enum Progress {
    Did(Act),
    /// The block has no solution.
    Clash(Act),
    /// It is the disjunction of its extensions by each of these.
    Split(Act, Vec<Nested>),
    Done,
}

/// It is exact only in a [stepwise](super::Block::stepwise) block, since others apply several rules at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Act {
    /// It took note of an atom, and of the sorts that follow from it.
    Noted,
    SortClash,
    SplitSort,
    PropClash,
    FiniteCycle,

    SymbolClash,
    Trivial,
    Orient,
    Explode,
    MoveDefinition,
    FollowAlias,

    ZeroEquation,
    TrueInequality,
    SolveEquation,
    GaussEquation,
    GaussInequality,
    Inconsistent,
    ImpliedEquation,
    Redundant,
    LinearProduct,

    BareQueue,
    TwoQueues,
    UnfoldQueue,
    QueueFronts,
    QueueBacks,
    BindQueue,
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
}
