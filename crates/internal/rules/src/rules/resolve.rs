//! The recursion of the algorithm: solve a block, hand its definitions down (rule 24), resolve
//! its negations, flatten them (rules 26 to 28), and eliminate (rule 25).

use fo_budget::{Event, Fallible, check, tick};

use super::Run;
use super::level::{Case, Goal, Level, Task};
use crate::block::{Block, Progress};
use crate::narrate::Move;
use fo_arithmetic::Cmp;
use fo_basis::flat::{Atom, Nested};

/// Whether the negation of this formula is a plain disjunction.
fn is_disjunction(formula: &Nested) -> bool {
    formula.atoms.is_empty() && formula.vars.is_empty()
}

impl Run<'_> {
    /// General solved formulas whose disjunction is equivalent to `formula` in `context`.
    pub(super) fn resolve(&mut self, context: &Block, formula: Nested, goal: Goal) -> Fallible<Vec<Nested>> {
        let mut level = Level { context, goal, waiting: Vec::new(), finished: Vec::new() };
        level.schedule([formula]);
        while let Some(task) = level.waiting.pop() {
            let Some(case) = self.solve_block(&mut level, task)? else { continue };
            let Some(case) = self.resolve_negations(&mut level, case)? else { continue };
            let Some(solved) = self.eliminate(&mut level, case)? else { continue };
            if solved.is_true() {
                return Ok(vec![solved]);
            } else if level.finished.len() > 64 || !level.finished.contains(&solved) {
                level.finished.push(solved);
            } else {
                self.note_repeated_case(&level);
            }
        }
        Ok(level.finished)
    }

    /// Rules 1 to 24.
    fn solve_block<'a>(&mut self, level: &mut Level<'a>, mut task: Task<'a>) -> Fallible<Option<Case>> {
        Event::Block.record();
        loop {
            let earlier = self.remember(&task.block);
            let (act, goes_on) = match task.block.step(&mut self.vars)? {
                Progress::Did(act) => (act, true),
                Progress::Clash(act) => (act, false),
                Progress::Split(act, cases) => {
                    for case in cases.into_iter().rev() {
                        let mut block = task.block.clone();
                        block.add(case.vars, case.atoms);
                        level.waiting.push(Task { block, negations: task.negations.clone() });
                    }
                    (act, false)
                }
                Progress::Done => break,
            };
            self.note_block(act, level, earlier.as_ref(), &task.block, goes_on)?;
            if !goes_on {
                return Ok(None);
            }
        }
        let solved = task.block.decompose();
        self.note_solved(level, &task.block, || solved.defined());
        let mut unresolved = task.negations;
        unresolved.iter_mut().for_each(|negation| solved.hand_down(negation));
        // Taken from the end: flat negations first, since they are cheap and may end the case.
        unresolved.reverse();
        unresolved.sort_by_key(|negation| (negation.negations.is_empty(), is_disjunction(negation)));
        let third = (self.narrator.is_some() && solved.has_definitions()).then(|| solved.defined());
        let block = if unresolved.is_empty() && solved.hidden.is_empty() {
            Block::new(self.queues, &[])
        } else {
            task.block.commit(&solved)
        };
        let case = Case { block, formula: solved.core, hidden: solved.hidden, unresolved };
        if let Some(third) = &third {
            self.note(Move::HandDown(third), level, || Some(case.whole()));
        }
        Ok(Some(case))
    }

    /// Leaves the case with flat negations only. Other cases may come of it.
    fn resolve_negations(&mut self, level: &mut Level, mut case: Case) -> Fallible<Option<Case>> {
        loop {
            tick()?;
            let flat_next = case.unresolved.last().is_some_and(|next| next.negations.is_empty());
            if !flat_next && self.negate_literals(level, &mut case) {
                return Ok(None);
            }
            let Some(negation) = case.unresolved.pop() else { return self.flatten(level, case) };
            if is_disjunction(&negation) && !negation.is_true() {
                let rest = case.whole();
                level.schedule(
                    negation.negations.iter().map(|part| rest.and(part.freshened(&mut self.vars))).collect::<Vec<_>>(),
                );
                self.note(Move::Disjunction, level, || None);
                return Ok(None);
            }
            self.note_entry(level, &negation);
            let parts = self.resolve(&case.block, negation, Goal::Denial)?;
            self.note_exit();
            if parts.iter().any(Nested::is_true) {
                self.note(Move::Contradiction, level, || None);
                return Ok(None);
            }
            case.formula.negations.extend(parts);
        }
    }

    /// Rule 26 for the negations that are one inequality, sort or proposition. If there are any,
    /// schedules the case again with their opposites.
    fn negate_literals(&mut self, level: &mut Level, case: &mut Case) -> bool {
        let mut opposites = Vec::new();
        case.formula.negations.retain(|negation| {
            let opposite = match (&negation.vars[..], &negation.atoms[..], &negation.negations[..]) {
                ([], [Atom::Prop(var, value)], []) => Atom::Prop(*var, !value),
                ([], [Atom::Sort(var, sorts)], []) => Atom::Sort(*var, case.block.universe.without(*sorts)),
                ([], [Atom::Linear(row)], []) if row.cmp != Cmp::Eq => Atom::Linear(row.opposite()),
                _ => return true,
            };
            opposites.push(opposite);
            false
        });
        let any = !opposites.is_empty();
        if any {
            level.schedule([case.whole().and(Nested::of(opposites))]);
            self.note(Move::NegateLiterals, level, || None);
        }
        any
    }

    /// Rule 28. A resolved negation has at most one solution for its variables, so
    /// `~exists ys. (b & ~c)` is `~(exists ys. b) | exists ys. (b & c)`.
    fn flatten(&mut self, level: &mut Level, mut case: Case) -> Fallible<Option<Case>> {
        let urgency = |negation: &Nested| (negation.negations.len(), negation.atoms.len());
        loop {
            check()?;
            let deep = case.formula.negations.iter().enumerate().filter(|(_, negation)| !negation.negations.is_empty());
            let Some((at, _)) = deep.min_by_key(|(_, negation)| urgency(negation)) else { return Ok(Some(case)) };
            let mut denied = case.formula.negations.remove(at);
            let exceptions = std::mem::take(&mut denied.negations);
            let lifted = exceptions
                .into_iter()
                .map(|exception| case.formula.and(denied.and(exception).freshened(&mut self.vars)));
            level.schedule(lifted.collect::<Vec<_>>());
            let hopeless = denied.is_true();
            case.formula.negations.insert(at, denied);
            self.note(Move::Distribute, level, || Some(case.whole()));
            if hopeless {
                self.note(Move::Contradiction, level, || None);
                return Ok(None);
            } else if self.negate_literals(level, &mut case) {
                return Ok(None);
            }
        }
    }
}
