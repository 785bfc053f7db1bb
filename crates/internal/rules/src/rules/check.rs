//! The final check of a derivation. The rules can end in cases that together cover everything, or that no
//! declared values satisfy. Then they are run once more, on the closed formula that says so.

use fo_budget::{Fallible, TryIterator, at_most, attempt};

use super::Run;
use super::level::Goal;
use fo_basis::flat::{Nested, Var};

/// The effort that a trial of the check may take. If it needs more, the search decides without showing how.
const CHECK_STEPS: u64 = 500_000;

impl Run<'_> {
    /// Narrates the check if `cases` come to true, or to false, for all values of `free` in `domain`.
    pub fn show_final_check(&mut self, free: &[Var], domain: &Nested, cases: &[Nested]) -> Fallible {
        let is_plain = cases.is_empty() || cases.iter().any(Nested::is_true);
        let Some(narrator) = self.narrator.take().filter(|narrator| !is_plain && !narrator.is_full()) else {
            return Ok(());
        };
        let no_case = Nested::denying(cases.to_vec());
        let some_case = Nested::denying(vec![no_case.clone()]);
        let sides = [(true, domain.and(no_case)), (false, domain.and(some_case))];
        let mut is_empty = |side: &Nested| -> Fallible<_> {
            Ok(at_most(CHECK_STEPS, || attempt(|| self.is_satisfiable(free, side.clone())))? == Some(Ok(false)))
        };
        let Some((truth, mut closed)) = sides.into_iter().try_first(|(_, side)| is_empty(side))? else { return Ok(()) };
        closed.vars.splice(0..0, free.iter().copied());
        let check = if truth { Nested::denying(vec![closed]) } else { closed };
        narrator.final_check(&check, truth, free, &self.vars);
        self.narrator = Some(narrator);
        self.resolve(&self.outermost(&[]), check, Goal::Answer)?;
        Ok(())
    }
}
