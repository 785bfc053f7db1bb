//! Not offered: the way between the released types and those that `fo` computes with, for the other released crates.

mod lift;
mod lower;

pub use lift::{model, written, written_query};

/// A released type that has an internal counterpart.
pub trait Lift {
    type Internal;

    fn lift(&self) -> Self::Internal;
}

/// A released type that can be had from the internal type `I`.
pub trait Lower<I> {
    fn lower(internal: &I) -> Self;
}

pub fn lower<I, R: Lower<I>>(internal: &I) -> R {
    R::lower(internal)
}

impl<R: Lift> Lift for Option<R> {
    type Internal = Option<R::Internal>;

    fn lift(&self) -> Self::Internal {
        self.as_ref().map(R::lift)
    }
}

impl<R: Lift> Lift for Vec<R> {
    type Internal = Vec<R::Internal>;

    fn lift(&self) -> Self::Internal {
        self.iter().map(R::lift).collect()
    }
}

impl<I, R: Lower<I>> Lower<Option<I>> for Option<R> {
    fn lower(internal: &Option<I>) -> Self {
        internal.as_ref().map(R::lower)
    }
}

impl<I, R: Lower<I>> Lower<Vec<I>> for Vec<R> {
    fn lower(internal: &Vec<I>) -> Self {
        internal.iter().map(R::lower).collect()
    }
}
