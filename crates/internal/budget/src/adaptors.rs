//! The methods of iterators, options and vectors, for closures that may stop.
//!
//! Each does what the method without `try_` does, and passes on the first stop.

use std::cmp::Ordering;
use std::vec;

use crate::Fallible;

/// Those that give an iterator have gone through all the items by then.
pub trait TryIterator: Iterator + Sized {
    fn try_map<U>(self, mut image: impl FnMut(Self::Item) -> Fallible<U>) -> Fallible<vec::IntoIter<U>> {
        let mut results = Vec::with_capacity(self.size_hint().0);
        for item in self {
            results.push(image(item)?);
        }
        Ok(results.into_iter())
    }

    fn try_flat_map<U: IntoIterator>(
        self,
        mut images: impl FnMut(Self::Item) -> Fallible<U>,
    ) -> Fallible<vec::IntoIter<U::Item>> {
        let mut results = Vec::new();
        for item in self {
            results.extend(images(item)?);
        }
        Ok(results.into_iter())
    }

    fn try_filter(self, mut keeps: impl FnMut(&Self::Item) -> Fallible<bool>) -> Fallible<vec::IntoIter<Self::Item>> {
        self.try_flat_map(|item| Ok(keeps(&item)?.then_some(item)))
    }

    fn try_find_map<U>(self, mut image: impl FnMut(Self::Item) -> Fallible<Option<U>>) -> Fallible<Option<U>> {
        for item in self {
            if let Some(found) = image(item)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// For `find`, whose own `try_` name the standard library has reserved.
    fn try_first(self, mut accepts: impl FnMut(&Self::Item) -> Fallible<bool>) -> Fallible<Option<Self::Item>> {
        self.try_find_map(|item| Ok(accepts(&item)?.then_some(item)))
    }

    fn try_any(self, mut accepts: impl FnMut(Self::Item) -> Fallible<bool>) -> Fallible<bool> {
        Ok(self.try_find_map(|item| Ok(accepts(item)?.then_some(())))?.is_some())
    }

    fn try_all(self, mut accepts: impl FnMut(Self::Item) -> Fallible<bool>) -> Fallible<bool> {
        Ok(!self.try_any(|item| Ok(!accepts(item)?))?)
    }
}

impl<I: Iterator> TryIterator for I {}

pub trait TryOption<T>: Into<Option<T>> {
    fn try_map<U>(self, image: impl FnOnce(T) -> Fallible<U>) -> Fallible<Option<U>> {
        self.into().map(image).transpose()
    }

    fn try_and_then<U>(self, next: impl FnOnce(T) -> Fallible<Option<U>>) -> Fallible<Option<U>> {
        self.into().map_or(Ok(None), next)
    }

    fn try_filter(self, keeps: impl FnOnce(&T) -> Fallible<bool>) -> Fallible<Option<T>> {
        self.try_and_then(|value| Ok(keeps(&value)?.then_some(value)))
    }

    fn try_is_some_and(self, accepts: impl FnOnce(T) -> Fallible<bool>) -> Fallible<bool> {
        self.into().map_or(Ok(false), accepts)
    }

    fn try_or_else(self, other: impl FnOnce() -> Fallible<Option<T>>) -> Fallible<Option<T>> {
        self.into().map_or_else(other, |value| Ok(Some(value)))
    }

    fn try_unwrap_or_else(self, other: impl FnOnce() -> Fallible<T>) -> Fallible<T> {
        self.into().map_or_else(other, Ok)
    }
}

impl<T> TryOption<T> for Option<T> {}

pub trait TryVec<T> {
    /// After a stop, the items that were not looked at are still there.
    fn try_retain(&mut self, keeps: impl FnMut(&T) -> Fallible<bool>) -> Fallible;

    /// It is stable, and inserts one item after another, so it is for short lists.
    fn try_sort_by(&mut self, compare: impl FnMut(&T, &T) -> Fallible<Ordering>) -> Fallible;
}

impl<T> TryVec<T> for Vec<T> {
    fn try_retain(&mut self, mut keeps: impl FnMut(&T) -> Fallible<bool>) -> Fallible {
        let mut outcome = Ok(());
        self.retain(|item| {
            outcome.is_err()
                || keeps(item).unwrap_or_else(|stop| {
                    outcome = Err(stop);
                    true
                })
        });
        outcome
    }

    fn try_sort_by(&mut self, mut compare: impl FnMut(&T, &T) -> Fallible<Ordering>) -> Fallible {
        for next in 1..self.len() {
            let mut place = next;
            while place > 0 && compare(&self[next], &self[place - 1])?.is_lt() {
                place -= 1;
            }
            self[place..=next].rotate_right(1);
        }
        Ok(())
    }
}

/// What `?` on an option is, in a function that returns a `Fallible<Option<_>>`.
#[macro_export]
macro_rules! some {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return Ok(None),
        }
    };
}
