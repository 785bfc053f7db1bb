//! The end of work that did not finish, and the ways to go on after it.

use std::fmt;

use fo_core::Rational;
use serde::{Deserialize, Serialize};

/// Why a query has no verdict, or no solved form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Reason {
    Time,
    Memory,
    Cancelled,
    /// These products of unknowns stay non-linear.
    Products(Vec<String>),
    /// The optimum lies in this range, and may be irrational.
    Between(Rational, Rational),
    /// The query passes the size limit that the text names.
    Size(String),
    /// This call of a recursive definition kept growing.
    Recursion(String),
    /// A fault in the solver, or a query that was not checked.
    Internal(String),
    /// The limit on steps.
    Effort,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::Time => f.write_str("time limit"),
            Reason::Effort => f.write_str("effort limit"),
            Reason::Memory => f.write_str("memory limit"),
            Reason::Cancelled => f.write_str("cancelled"),
            Reason::Products(products) => write!(f, "products that stay non-linear: {}", products.join(", ")),
            Reason::Between(low, high) => {
                write!(f, "the optimum lies between {low} and {high}, and may be irrational")
            }
            Reason::Size(limit) => write!(f, "size limit: {limit}"),
            Reason::Recursion(call) => write!(f, "the call {call} kept growing"),
            Reason::Internal(message) => write!(f, "internal error: {message}"),
        }
    }
}

pub type Fallible<T = ()> = Result<T, Stop>;

/// Ends work early. It is the size of a pointer, so that a [`Fallible`] value is returned in registers.
///
/// It cannot be looked into. Only [`attempt`], [`on_products`], [`at_most`](crate::at_most) and
/// [`within`](crate::within) take one, each of the kind that is meant for it.
#[derive(Debug)]
#[must_use]
pub struct Stop(pub(crate) Box<Cause>);

#[derive(Debug)]
pub(crate) enum Cause {
    Reason(Reason),
    /// The steps of an [`at_most`](crate::at_most) are used up.
    Cutoff,
}

impl From<Reason> for Stop {
    #[cold]
    fn from(reason: Reason) -> Stop {
        Stop(Box::new(Cause::Reason(reason)))
    }
}

/// The result of `work`, or the reason why it stopped. The end of an enclosing [`at_most`](crate::at_most) passes.
pub fn attempt<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<Result<T, Reason>> {
    match work() {
        Ok(result) => Ok(Ok(result)),
        Err(stop) => match *stop.0 {
            Cause::Reason(reason) => Ok(Err(reason)),
            Cause::Cutoff => Err(stop),
        },
    }
}

/// As [`attempt`], for [`Reason::Products`] alone, which another method may well get past.
pub fn on_products<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<Result<T, Reason>> {
    match attempt(work)? {
        Err(reason) if !matches!(reason, Reason::Products(_)) => Err(reason.into()),
        outcome => Ok(outcome),
    }
}
