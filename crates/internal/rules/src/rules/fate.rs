//! What a generic value for the hidden leaves makes of a flat negation.

use fo_budget::count;
use rustc_hash::FxHashSet;

use crate::block::Block;
use fo_basis::flat::{Atom, Nested, Seq, Sorts, Structure, Var};

pub(super) type Hidden = FxHashSet<Var>;

/// What becomes of a flat negation, the most pressing first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fate {
    SplitProp(Var),
    SplitSort(Var),
    /// It names the ends of this queue, so many at the front and at the back.
    Unroll(Var, usize, usize),
    /// It has an inequality on a hidden number.
    Negate,
    /// It mentions a hidden leaf in the word of the period at this position.
    UnrollPeriod(usize),
    /// A generic number escapes it, if the numbers range over an open set.
    EscapedByNumber,
    /// It has a product of hidden numbers.
    Stuck,
    Escaped,
    Untouched,
}

pub(super) fn touches(atom: &Atom, hidden: &Hidden) -> bool {
    atom.vars().iter().any(|var| hidden.contains(var))
}

/// The variables that the negation binds in its context, and all their parts.
pub(super) fn pinned(negation: &Nested) -> FxHashSet<Var> {
    let definitions: Vec<Vec<Var>> =
        negation.atoms.iter().filter(|atom| matches!(atom, Atom::Equal(..) | Atom::Is(..))).map(Atom::vars).collect();
    let mut todo: Vec<Var> =
        definitions.iter().map(|vars| vars[0]).filter(|var| !negation.vars.contains(var)).collect();
    let mut found = FxHashSet::default();
    while let Some(var) = todo.pop() {
        count(1);
        if found.insert(var) {
            todo.extend(definitions.iter().filter(|vars| vars[0] == var).flatten());
        }
    }
    found
}

pub(super) fn fate(block: &Block, hidden: &Hidden, negation: &Nested) -> Fate {
    if !negation.atoms.iter().any(|atom| touches(atom, hidden)) {
        return Fate::Untouched;
    }
    let is_local = |var: &Var| negation.vars.contains(var);
    let mut pinned = pinned(negation);
    let mut needs = Vec::new();
    let mut by_number = false;
    for (at, atom) in negation.atoms.iter().enumerate().filter(|(_, atom)| touches(atom, hidden)) {
        match atom {
            Atom::Prop(var, _) => return Fate::SplitProp(*var),
            Atom::Sort(var, _) => return Fate::SplitSort(*var),
            Atom::Finite(var) | Atom::Periodic(var, _) if hidden.contains(var) => _ = pinned.insert(*var),
            Atom::Is(var, Structure::Queue(Seq { front, rest: Some(rest), back }))
                if hidden.contains(var) && is_local(rest) && block.cell(*var).sorts == Sorts::QUEUE =>
            {
                pinned.remove(var);
                needs.push(Fate::Unroll(*var, front.len(), back.len()));
            }
            Atom::Number(var, _) if !is_local(var) || pinned.contains(var) => by_number = true,
            Atom::Linear(_) => needs.push(Fate::Negate),
            Atom::Periodic(..) => needs.push(Fate::UnrollPeriod(at)),
            Atom::Product(..) => needs.push(Fate::Stuck),
            _ => {}
        }
    }
    let mut pinned: Vec<Var> = pinned.into_iter().filter(|var| hidden.contains(var)).collect();
    pinned.sort_unstable();
    for var in pinned {
        match block.cell(var).sorts {
            Sorts::NUM => by_number = true,
            sorts if sorts.has(Sorts::ARBRE) || sorts == Sorts::QUEUE => return Fate::Escaped,
            _ => return Fate::SplitSort(var),
        }
    }
    if by_number {
        return Fate::EscapedByNumber;
    }
    // What is left mentions a hidden leaf only in the definition of an element of a period.
    let unsettled = |atom: &Atom| matches!(atom, Atom::Periodic(_, period) if period.word.iter().any(|var| is_local(var) && !self::pinned(negation).contains(var)));
    let period = negation.atoms.iter().position(unsettled).map(Fate::UnrollPeriod);
    needs.into_iter().chain(period).min().expect("a hidden leaf is mentioned in one of these ways")
}
