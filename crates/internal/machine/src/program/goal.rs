//! Formulas as the machine runs them. A variable is a *slot*: a position in an environment.

use std::rc::Rc;

use fo_budget::{Fallible, TryIterator, tick};
use fo_core::{Operation, Rational, Sort, Test};

use fo_basis::symbol::Symbol;

pub(crate) type Slot = usize;

/// A position among the definitions of a program.
pub(crate) type Predicate = usize;

/// A function whose value may have to wait for its operands.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Function {
    /// `+` or `-`, which builds a tree unless its operands are numbers.
    Open(Symbol),
    Times,
    Over,
    Whole(Operation),
}

pub(crate) enum Pattern {
    Slot(Slot),
    Number(Rational),
    Tree(Symbol, Vec<Rc<Pattern>>),
    Apply(Function, Vec<Rc<Pattern>>),
    Queue { front: Vec<Rc<Pattern>>, rest: Option<Rc<Pattern>>, back: Vec<Rc<Pattern>> },
}

pub(crate) enum Kind {
    Equal(Rc<Pattern>, Rc<Pattern>),
    Below {
        low: Rc<Pattern>,
        high: Rc<Pattern>,
        strict: bool,
    },
    Test(Test, Rc<Pattern>),
    Prop(Slot, bool),
    /// The index of a family is one more argument, the last.
    Call(Predicate, Vec<Rc<Pattern>>),
    And(Vec<Rc<Goal>>),
    Or(Vec<Rc<Goal>>),
    Not(Rc<Goal>),
    /// It runs as `cases`, and is written as an equivalence.
    Iff {
        left: Rc<Goal>,
        right: Rc<Goal>,
        cases: Rc<Goal>,
    },
    /// Its variables take the slots from `first` on.
    Exists {
        first: Slot,
        sorts: Vec<Sort>,
        body: Rc<Goal>,
    },
}

pub(crate) struct Goal {
    pub kind: Kind,
    /// The slots that it reads, in increasing order.
    pub free: Vec<Slot>,
    /// Whether it calls a deep definition.
    pub deep: bool,
    /// Whether it calls back into the recursion of the definition that it is part of. Such a goal must keep its sign:
    /// a table grows to the least fixed point only if more answers never make the definition less true.
    pub recurs: bool,
}

impl Pattern {
    fn collect_slots(&self, slots: &mut Vec<Slot>) -> Fallible {
        tick()?;
        match self {
            Pattern::Slot(slot) => slots.push(*slot),
            Pattern::Number(_) => {}
            Pattern::Tree(_, parts) | Pattern::Apply(_, parts) => {
                parts.iter().try_for_each(|it| it.collect_slots(slots))?
            }
            Pattern::Queue { front, rest, back } => {
                front.iter().chain(rest).chain(back).try_for_each(|part| part.collect_slots(slots))?;
            }
        }
        Ok(())
    }

    /// Whether it has a value whatever its variables are.
    pub fn is_total(&self) -> Fallible<bool> {
        tick()?;
        Ok(match self {
            Pattern::Slot(_) | Pattern::Number(_) => true,
            Pattern::Tree(_, parts)
            | Pattern::Apply(Function::Open(_), parts)
            | Pattern::Queue { front: parts, rest: None, .. } => parts.iter().try_all(|part| part.is_total())?,
            Pattern::Apply(..) | Pattern::Queue { .. } => false,
        })
    }
}

impl Goal {
    /// A goal that is deep if one of its parts is.
    pub fn new(kind: Kind) -> Fallible<Rc<Goal>> {
        Goal::of_parts(kind).map(Rc::new)
    }

    /// With what follows from its parts. Only the program knows whether a call is deep.
    pub fn of_parts(kind: Kind) -> Fallible<Goal> {
        let (mut free, mut deep, mut recurs) = (Vec::new(), false, false);
        let mut include = |part: &Goal| {
            free.extend(&part.free);
            deep |= part.deep;
            recurs |= part.recurs;
        };
        match &kind {
            Kind::And(parts) | Kind::Or(parts) => parts.iter().for_each(|part| include(part)),
            Kind::Not(inner) | Kind::Iff { cases: inner, .. } => include(inner),
            Kind::Exists { first, body, .. } => {
                include(body);
                free.retain(|slot| slot < first);
            }
            Kind::Equal(left, right) | Kind::Below { low: left, high: right, .. } => {
                left.collect_slots(&mut free)?;
                right.collect_slots(&mut free)?;
            }
            Kind::Test(_, term) => term.collect_slots(&mut free)?,
            Kind::Call(_, arguments) => arguments.iter().try_for_each(|argument| argument.collect_slots(&mut free))?,
            Kind::Prop(slot, _) => free.push(*slot),
        }
        free.sort_unstable();
        free.dedup();
        Ok(Goal { kind, free, deep, recurs })
    }

    pub fn all(mut parts: Vec<Rc<Goal>>) -> Fallible<Rc<Goal>> {
        if parts.len() == 1 { Ok(parts.remove(0)) } else { Goal::new(Kind::And(parts)) }
    }

    pub fn any(cases: Vec<Rc<Goal>>) -> Fallible<Rc<Goal>> {
        let mut flat: Vec<Rc<Goal>> = cases.iter().flat_map(Goal::cases).cloned().collect();
        if flat.len() == 1 { Ok(flat.remove(0)) } else { Goal::new(Kind::Or(flat)) }
    }

    pub fn denial(goal: Rc<Goal>) -> Fallible<Rc<Goal>> {
        match &goal.kind {
            Kind::Not(inner) => Ok(inner.clone()),
            Kind::Prop(slot, truth) => Goal::new(Kind::Prop(*slot, !truth)),
            _ => Goal::new(Kind::Not(goal)),
        }
    }

    pub fn iff(left: Rc<Goal>, right: Rc<Goal>) -> Fallible<Rc<Goal>> {
        let both = Goal::all(vec![left.clone(), right.clone()])?;
        let neither = Goal::all(vec![Goal::denial(left.clone())?, Goal::denial(right.clone())?])?;
        Goal::new(Kind::Iff { left, right, cases: Goal::any(vec![both, neither])? })
    }

    /// The quantifier moves into each case of a disjunction, so that the cases of a clause show.
    pub fn exists(first: Slot, sorts: &[Sort], body: Rc<Goal>) -> Fallible<Rc<Goal>> {
        let bind = |case: &Rc<Goal>| Goal::new(Kind::Exists { first, sorts: sorts.to_vec(), body: case.clone() });
        if body.deep { Goal::any(body.cases().iter().map(bind).collect::<Fallible<_>>()?) } else { bind(&body) }
    }

    /// The goal as a list of disjuncts.
    pub fn cases(self: &Rc<Goal>) -> &[Rc<Goal>] {
        if let Kind::Or(cases) = &self.kind { cases } else { std::slice::from_ref(self) }
    }
}
