//! What the rules ask of a theory: definitions 2.2.1.1, 3.2.1.1 and 4.2.1.4.
//!
//! Each definition says that certain formulas exist, and has conditions on their number of solutions. The formulas
//! are the methods here. The conditions are promises, which the compiler cannot check.

use crate::syntax::{Atom, Block, Domain, Order, Variable};

/// How a derivation names its theory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Title {
    /// As in "the theory of dense order".
    pub name: &'static str,
    /// Where the thesis presents it, such as `3.2.4`.
    pub section: &'static str,
}

/// A signature, and the part of `.fo`'s universe that is its model.
pub trait Theory: Sync {
    fn title(&self) -> Title;

    /// Whether the signature can express this atom. The other methods see no other atoms.
    fn admits(&self, atom: &Atom) -> bool;

    /// The models, in order of preference.
    fn domains(&self) -> &[Domain] {
        &[Domain::Numbers]
    }
}

/// `∃x̄' α' ∧ (∃x̄'' α'' ∧ (∃x̄''' α''' ∧ ψ))`, which says the same as `∃x̄ α ∧ ψ` for every `ψ`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Decomposition {
    /// In `A'`: at most one solution. Nor can a free variable in it take many values, unless they share a root.
    pub first: Block,
    /// In `A''`: infinitely many solutions, or with the 6 rules possibly none.
    pub second: Block,
    /// Exactly one solution, wherever the other two hold.
    pub third: Block,
}

/// The first condition of both kinds of decomposable theory.
pub trait Decomposable: Theory {
    /// A conjunction of flat atoms as a disjunction of members of `A`, which are the conjunctions that
    /// [`decompose`](Decomposable::decompose) takes. The atoms `around` it may be assumed.
    fn cases(&self, flat: &[Atom], around: &[Atom]) -> Vec<Vec<Atom>>;

    /// The three parts, or `None` if the block is false. A block that came out of a decomposition
    /// must be left as it is, or the rules would never stop.
    fn decompose(&self, block: &Block) -> Option<Decomposition>;
}

/// Definition 2.2.1.1, for the 5 rules. It adds only a promise: each variable of a second part has
/// infinitely many values, whatever the others are, and these avoid any finite set of roots.
pub trait InfinitelyDecomposable: Decomposable {}

/// Definition 3.2.1.1, for the 6 rules. A second part may constrain its variables, as `x < y` does.
/// The promise is that each has no value or infinitely many, and the methods are the rest of the third condition.
pub trait ZeroInfinitelyDecomposable: Decomposable {
    /// `¬α''` as a disjunction of members of `A`.
    fn negate(&self, second: &[Atom]) -> Vec<Vec<Atom>>;

    /// `∃x α''` as a member of `A''`, or `None` if it is false.
    fn eliminate(&self, variable: &Variable, second: &[Atom]) -> Option<Vec<Atom>>;
}

/// Definition 4.2.1.4: a theory of numbers that can be [extended into trees](crate::Extension).
///
/// Its promise is that a conjunction of relations leaves each variable no value or infinitely many.
/// It is then [`ZeroInfinitelyDecomposable`] by itself too.
pub trait Flexible: Theory {
    /// Condition 1: an equivalent formatted conjunction (definition 4.2.1.3), or `None` if it is false.
    ///
    /// Each equation has its greatest variable alone on the left, and that occurs nowhere else. No atom is without
    /// variables. A formatted conjunction must be left as it is.
    fn format(&self, atoms: &[Atom], order: &Order) -> Option<Vec<Atom>>;

    /// Condition 2: the equations and relations whose disjunction is the negation of `relation`.
    fn alternatives(&self, relation: &Atom) -> Vec<Atom>;

    /// Condition 3: `∃x relations` as a conjunction of relations, or `None` if it is false.
    fn project(&self, variable: &Variable, relations: &[Atom]) -> Option<Vec<Atom>>;
}
