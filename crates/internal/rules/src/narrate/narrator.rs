//! Follows a run of the rules, and writes down the steps that change something.

use std::convert::Infallible;

use fo_budget::Fallible;
use fo_core::Formula;
use rustc_hash::FxHashSet;

use super::decomposition::decomposition;
use super::outline::Outline;
use super::shown::{Change, Part, Shown, disjunction};
use super::spelling::Spelling;
use super::wording::{self, Move, Scene, Told};
use crate::block::{Act, Extension};
use crate::trace::{Section, Step};
use fo_basis::flat::{Atom, Nested, Var, Vars};

/// How many atoms a step may cost on average. It bounds the time and the memory that a record takes.
const ATOMS_PER_STEP: usize = 500;

pub struct Narrator {
    spelling: Spelling,
    outline: Outline,
    steps: Vec<Step>,
    most_steps: usize,
    atoms_left: usize,
    /// The steps that came after the record was full, if there are any.
    unfollowed: Option<usize>,
    /// Whether the last step was an elimination that showed the decomposition, or came straight after one.
    is_decomposed: bool,
}

#[derive(Default)]
pub(super) struct Record {
    pub steps: Vec<Step>,
    pub sections: Vec<Section>,
    pub is_complete: bool,
    pub unfollowed: usize,
}

impl Narrator {
    pub(super) fn new(mut spelling: Spelling, formula: &Nested, vars: &Vars, most_steps: usize) -> Narrator {
        Narrator {
            outline: Outline::new(spelling.show(formula, vars, Vec::new)),
            spelling,
            steps: Vec::new(),
            most_steps,
            atoms_left: most_steps.saturating_mul(ATOMS_PER_STEP),
            unfollowed: None,
            is_decomposed: false,
        }
    }

    pub(super) fn whole(&self) -> Formula {
        disjunction(&self.outline.whole())
    }

    pub(super) fn finish(self) -> Record {
        let sections = self.outline.into_sections(self.steps.len());
        let unfollowed = self.unfollowed.map_or(0, |count| count.max(1));
        Record { steps: self.steps, sections, is_complete: self.unfollowed.is_none(), unfollowed }
    }

    pub fn is_full(&self) -> bool {
        self.unfollowed.is_some() || self.steps.len() >= self.most_steps || self.atoms_left == 0
    }

    /// Comes before every report, with the position of the case that it is about. If the record is full it
    /// says no, and the report, which stands for `steps` steps, must not be made.
    pub fn turn_to(&mut self, case: usize, steps: usize) -> bool {
        if self.is_full() {
            *self.unfollowed.get_or_insert(0) += steps;
            return false;
        }
        self.outline.go_to(case, self.steps.len());
        true
    }

    /// How many cases the innermost disjunction had at the last report.
    pub fn case_count(&self) -> usize {
        self.outline.case_count()
    }

    /// A step of the block `earlier` has left `blocks`, which have the same negations.
    pub fn block_step(
        &mut self,
        act: Act,
        earlier: &Extension,
        subject: Option<&Atom>,
        blocks: &[Nested],
        vars: &Vars,
    ) -> Fallible {
        let cases: Vec<Shown> = blocks.iter().map(|block| self.show_block(block, vars, &Part::is_property)).collect();
        if let [only] = &cases[..] {
            self.infer(only, earlier, subject);
        }
        self.try_rewrite(cases, |scene| wording::block_step(scene, act, earlier, subject))?;
        Ok(())
    }

    /// Makes steps of their own for the sorts and the finiteness that `case` adds to the case at hand.
    fn infer(&mut self, case: &Shown, earlier: &Extension, subject: Option<&Atom>) {
        let mut inferred = case.without(self.outline.current()).parts;
        inferred.retain(Part::is_property);
        while let Some(rule) = inferred.first().and_then(Part::atom).map(wording::inference_rule) {
            let mut next = self.outline.current().clone();
            next.parts.extend(inferred.extract_if(.., |part| part.atom().map(wording::inference_rule) == Some(rule)));
            let next = next.following(self.outline.current(), &|_| false);
            self.rewrite(vec![next], |scene| wording::inference(scene, rule, earlier, subject));
        }
    }

    /// Brings the text of a block that is solved to the form in which the rules keep it. The sorts of the
    /// variables in `third` stay, to go with their definitions.
    pub fn block_solved(&mut self, block: &Extension, third: &FxHashSet<Var>, vars: &Vars) {
        let solved = self.show_block(&block.formula(), vars, &|_| false);
        let leader = |part: &Part| part.atom().and_then(Atom::leader);
        let renamed: Vec<Var> = solved.without(self.outline.current()).parts.iter().filter_map(leader).collect();
        let is_untouched = |part: &Part| leader(part).is_none_or(|var| !renamed.contains(&var));
        let substituted = solved.clone().following(self.outline.current(), &is_untouched);
        self.rewrite(vec![substituted], |scene| wording::substitution(scene, block));

        let is_own = |part: &Part| part.atom().is_some_and(|atom| !block.is_known_outside(atom));
        let without_context = solved.clone().following(self.outline.current(), &is_own);
        self.rewrite(vec![without_context], wording::known_outside);

        let goes_later =
            |part: &Part| part.atom().is_some_and(|atom| atom.vars().iter().all(|var| third.contains(var)));
        let tidy = solved.following(self.outline.current(), &goes_later);
        self.rewrite(vec![tidy], wording::implied);
    }

    /// The case at hand has become `cases`.
    pub fn case_step(&mut self, made: &Move, cases: &[Nested], vars: &Vars) {
        let mut shown = Vec::new();
        for case in cases {
            let case = self.spelling.show(case, vars, || self.outline.outer_names());
            self.spend(&case);
            shown.push(case.following(self.outline.current(), &|_| false));
        }
        let third = match made {
            Move::HandDown(third) => Some((*third).clone()),
            Move::Escape { .. } | Move::Fourier(_) if !self.is_decomposed => Some(FxHashSet::default()),
            _ => None,
        };
        let parts = third.map(|third| decomposition(self.outline.current(), &third, &self.spelling));
        if let Some(step) = self.rewrite(shown, |scene| wording::case_step(scene, made, vars)) {
            step.decomposition = parts;
            self.is_decomposed = matches!(made, Move::HandDown(_) | Move::Escape { .. } | Move::Fourier(_));
        }
    }

    /// The case at hand is finished, and reads like an earlier one.
    pub fn drop_repeated_case(&mut self) {
        self.outline.close_case(self.steps.len());
        let case = self.outline.current().formula();
        if let Some(step) = self.rewrite(Vec::new(), |_| wording::repeated_case()) {
            (step.before, step.after) = (Formula::Or(vec![case.clone(), case.clone()]), case);
        }
    }

    pub fn enter(&mut self, denied: &Nested, vars: &Vars) {
        let denied = self.spelling.show(denied, vars, Vec::new);
        self.outline.enter(denied, self.steps.len());
        self.is_decomposed = false;
    }

    pub fn leave(&mut self) {
        if self.unfollowed.is_none() {
            self.outline.leave(self.steps.len());
        }
    }

    /// The rules have ended, and go on with `check`, which will come to `truth`.
    pub fn final_check(&mut self, check: &Nested, truth: bool, free: &[Var], vars: &Vars) {
        let before = self.whole();
        let check = self.spelling.show(check, vars, Vec::new);
        let after = check.formula();
        self.outline.start_over(check, self.steps.len());
        self.steps.push(wording::final_check(&self.spelling, truth, free).into_step(before, after.clone(), after));
    }

    /// The case at hand with `block` in place of its block.
    fn show_block(&mut self, block: &Nested, vars: &Vars, stays: &dyn Fn(&Part) -> bool) -> Shown {
        let taken = || [self.outline.outer_names(), self.outline.current().all_names()].concat();
        let mut case = self.spelling.show(block, vars, taken);
        self.spend(&case);
        case.parts.extend(self.outline.current().keeping(|part| part.denied().is_some()).parts);
        case.following(self.outline.current(), stays)
    }

    fn spend(&mut self, case: &Shown) {
        self.atoms_left = self.atoms_left.saturating_sub(case.size());
    }

    /// Puts `cases` in place of the case at hand. If that changes its text, it makes a step of what `tell` says.
    fn rewrite(&mut self, cases: Vec<Shown>, tell: impl FnOnce(&Scene) -> Told) -> Option<&mut Step> {
        let Ok(step) = self.try_rewrite(cases, |scene| Ok::<_, Infallible>(tell(scene)));
        step
    }

    /// If `tell` fails, nothing changes.
    fn try_rewrite<E>(
        &mut self,
        cases: Vec<Shown>,
        tell: impl FnOnce(&Scene) -> Result<Told, E>,
    ) -> Result<Option<&mut Step>, E> {
        let change = Change::between(self.outline.current(), &cases);
        let scene = Scene { spelling: &self.spelling, case: self.outline.current(), change: &change };
        let told = (!change.is_nothing()).then(|| tell(&scene)).transpose()?.map(|told| (scene.rewritten(&told), told));
        self.outline.replace(cases);
        let Some(((before, after), told)) = told else { return Ok(None) };
        let whole = self.outline.whole();
        whole.iter().for_each(|case| self.spend(case));
        self.is_decomposed = false;
        self.steps.push(told.into_step(before, after, disjunction(&whole)));
        Ok(self.steps.last_mut())
    }
}
