//! Branch and bound, on forms that must be whole.

use std::collections::BTreeSet;

use fo_budget::{Fallible, check, count, tick};
use fo_core::Rational;

use super::region::{Region, Space, Values, value_at};
use crate::theory::integers::terms::nearest;
use fo_arithmetic::{Delta, Linear};

pub(super) enum Outcome {
    Found(Values),
    /// With the reasons of the bounds that it took.
    Refuted(BTreeSet<u32>),
    Unfinished,
}

struct Search<'a> {
    space: &'a mut Space,
    forms: &'a [Linear],
    branches_left: usize,
}

/// Seeks a point at which all of `forms` are whole. It branches on the first that is not.
pub(super) fn search(region: &mut Region, forms: &[Linear], most_branches: usize) -> Fallible<Outcome> {
    Search { space: &mut region.space, forms, branches_left: most_branches }.descend(region.own_reason)
}

impl Search<'_> {
    /// `reason` is the one for the next branch.
    fn descend(&mut self, reason: u32) -> Fallible<Outcome> {
        count(1 + self.forms.len());
        check()?;
        if let Err(reasons) = self.space.simplex.check()? {
            return Ok(Outcome::Refuted(reasons.into_iter().collect()));
        }
        let values = self.space.values();
        let mut fractions = self.forms.iter().map(|form| (form, value_at(form, &values)));
        let Some((form, value)) = fractions.find(|(_, value)| !value.is_integer()) else {
            return Ok(Outcome::Found(values));
        };
        let Some(left) = self.branches_left.checked_sub(1) else { return Ok(Outcome::Unfinished) };
        self.branches_left = left;
        let below = value.floor();
        let down_first = nearest(&value) == below;
        let mut blamed = BTreeSet::new();
        for upper in [down_first, !down_first] {
            let limit = if upper { below.clone() } else { &below + &Rational::ONE };
            let mark = self.space.simplex.mark();
            let outcome = match self.space.bound(form, upper, Delta::new(limit, 0), reason) {
                Ok(()) => self.descend(reason + 1)?,
                Err(reasons) => Outcome::Refuted(reasons.into_iter().collect()),
            };
            self.space.simplex.undo(mark);
            let Outcome::Refuted(mut reasons) = outcome else { return Ok(outcome) };
            if !reasons.remove(&reason) {
                return Ok(Outcome::Refuted(reasons));
            }
            blamed.append(&mut reasons);
        }
        Ok(Outcome::Refuted(blamed))
    }
}

/// Goes from `start` along `ray`, ever further, until rounding all of `forms` stays in the region.
pub(super) fn round_along(region: &mut Region, forms: &[Linear], start: &Values, ray: &Values) -> Fallible<Values> {
    let Region { space, own_reason, .. } = region;
    let mut distance = Rational::ZERO;
    loop {
        tick()?;
        let mark = space.simplex.mark();
        let fixed = forms.iter().try_for_each(|form| {
            let value = Delta::new(nearest(&(&value_at(form, start) + &(&distance * &value_at(form, ray)))), 0);
            space.bound(form, true, value.clone(), *own_reason)?;
            space.bound(form, false, value, *own_reason)
        });
        if fixed.is_ok() && space.simplex.check()?.is_ok() {
            return Ok(space.values());
        }
        space.simplex.undo(mark);
        distance = (&distance + &distance).max(Rational::ONE);
    }
}
