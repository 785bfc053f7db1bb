//! Reports the steps of a run to its narrator, if it has one.

use fo_budget::Fallible;
use rustc_hash::FxHashSet;

use super::Run;
use super::level::Level;
use crate::block::{Act, Extension};
use crate::narrate::Move;
use fo_basis::flat::{Nested, Var};

impl Run<'_> {
    /// A copy of a block before its next step, if that step will be narrated.
    pub(super) fn remember<'a>(&self, block: &Extension<'a>) -> Option<Extension<'a>> {
        self.narrator.as_ref().filter(|narrator| !narrator.is_full()).map(|_| block.clone())
    }

    /// Reports the step that took `earlier` to `later`. Unless `goes_on`, the blocks that replace it are scheduled.
    pub(super) fn note_block(
        &mut self,
        act: Act,
        level: &Level,
        earlier: Option<&Extension>,
        later: &Extension,
        goes_on: bool,
    ) -> Fallible {
        let Some(narrator) = self.narrator.as_deref_mut() else { return Ok(()) };
        let steps = usize::from(!matches!(act, Act::Noted | Act::SolveEquation));
        if let (true, Some(earlier)) = (narrator.turn_to(level.position(), steps), earlier) {
            let scheduled = level.scheduled(narrator.case_count()).map(|task| &task.block);
            let blocks: Vec<Nested> =
                goes_on.then_some(later).into_iter().chain(scheduled).map(Extension::stated).collect();
            narrator.block_step(act, earlier, later.subject(), &blocks, &self.vars)?;
        }
        Ok(())
    }

    /// `third` gives the variables of the third part of the block.
    pub(super) fn note_solved(&mut self, level: &Level, block: &Extension, third: impl FnOnce() -> FxHashSet<Var>) {
        if let Some(narrator) = self.narrator.as_deref_mut()
            && narrator.turn_to(level.position(), 0)
        {
            narrator.block_solved(block, &third(), &self.vars);
        }
    }

    /// Reports a step on a case. `current` gives that case if it goes on; others that replace it are scheduled.
    pub(super) fn note(&mut self, made: Move, level: &Level, current: impl FnOnce() -> Option<Nested>) {
        if let Some(narrator) = self.narrator.as_deref_mut()
            && narrator.turn_to(level.position(), 1)
        {
            let current = current();
            let scheduled = level.scheduled(narrator.case_count()).map(|task| task.formula());
            narrator.case_step(&made, &current.into_iter().chain(scheduled).collect::<Vec<_>>(), &self.vars);
        }
    }

    pub(super) fn note_repeated_case(&mut self, level: &Level) {
        if let Some(narrator) = self.narrator.as_deref_mut()
            && narrator.turn_to(level.position(), 1)
        {
            narrator.drop_repeated_case();
        }
    }

    /// Reports that the work goes on inside a negation of the case at hand.
    pub(super) fn note_entry(&mut self, level: &Level, denied: &Nested) {
        if let Some(narrator) = self.narrator.as_deref_mut()
            && narrator.turn_to(level.position(), 0)
        {
            narrator.enter(denied, &self.vars);
        }
    }

    pub(super) fn note_exit(&mut self) {
        if let Some(narrator) = self.narrator.as_deref_mut() {
            narrator.leave();
        }
    }
}
