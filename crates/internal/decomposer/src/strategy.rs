//! Where the rules are applied.
//!
//! Any order ends with solved formulas (properties 2.3.3.1 and 3.3.3.1). This one goes from left to right, and
//! solves the children of a formula before the formula, as the examples of 2.4.4 and 3.4.5 do.

use crate::budget::{self, Limit};
use crate::record::Recorder;
use crate::rules::{self, Procedure, Rewrite};
use crate::syntax::{Names, Working};

/// Up to this size, children are not compared with their block, so that a small example shows the rules at work.
const SMALL: usize = 40;

/// Rewrites a conjunction until each of its formulas is solved, or one is `¬(∃ȳ true)`.
pub fn solve(
    formulas: Vec<Working>,
    procedure: Procedure,
    names: &mut Names,
    recorder: &mut Recorder,
) -> Result<Vec<Working>, Limit> {
    let size = formulas.iter().map(Working::size).sum();
    let mut run = Run { formulas, path: Vec::new(), size, procedure, names, recorder };
    run.solve_conjunction()?;
    Ok(run.formulas)
}

struct Run<'a, 'r> {
    formulas: Vec<Working>,
    /// The positions of the formulas around the conjunction at hand, from the outside in.
    path: Vec<usize>,
    size: usize,
    procedure: Procedure<'a>,
    names: &'a mut Names,
    recorder: &'a mut Recorder<'r>,
}

impl Run<'_, '_> {
    fn solve_conjunction(&mut self) -> Result<(), Limit> {
        let mut position = 0;
        loop {
            let conjunction = conjunction_at(&mut self.formulas, &self.path);
            if position == conjunction.len() || conjunction[position].is_false() {
                return Ok(());
            }
            let rewrite = match conjunction[position].solved {
                true => rules::repetition(&conjunction[position], &conjunction[..position]),
                false => self.next_rewrite(position)?,
            };
            budget::check()?;
            match rewrite {
                Some(rewrite) => self.apply(rewrite, position)?,
                None => {
                    let formula = &mut conjunction_at(&mut self.formulas, &self.path)[position];
                    position += usize::from(std::mem::replace(&mut formula.solved, true));
                }
            }
        }
    }

    /// Solves the children of a formula, unless it is true anyway, and finds the rule for the formula itself.
    fn next_rewrite(&mut self, position: usize) -> Result<Option<Rewrite>, Limit> {
        let formula = &conjunction_at(&mut self.formulas, &self.path)[position];
        if let Some(rewrite) = rules::rule_1(formula).or_else(|| rules::rule_2(formula)) {
            return Ok(Some(rewrite));
        }
        let Some(parts) = self.procedure.theory().decompose(&formula.block) else {
            return Ok(Some(rules::contradiction(formula, self.procedure.solving_rule())));
        };
        self.names.enter(&formula.block.variables);
        self.path.push(position);
        self.solve_conjunction()?;
        self.path.pop();

        let formula = &conjunction_at(&mut self.formulas, &self.path)[position];
        self.names.leave(&formula.block.variables);
        if let Some(rewrite) = rules::rule_1(formula) {
            return Ok(Some(rewrite));
        }
        // The formula around a disjunction will split it. Rule 4 would negate its cases, only for that to be undone.
        let is_disjunction = formula.block.is_trivial() && formula.children.iter().all(|it| it.children.is_empty());
        if is_disjunction && !self.path.is_empty() {
            return Ok(None);
        }
        if self.size <= SMALL || !parts.third.is_trivial() {
            return Ok(self.procedure.next(formula, &parts, self.names));
        }
        Ok(rules::implied_child(self.procedure.theory(), formula)
            .or_else(|| self.procedure.next(formula, &parts, self.names))
            .or_else(|| rules::needless_children(self.procedure.theory(), formula)))
    }

    fn apply(&mut self, rewrite: Rewrite, position: usize) -> Result<(), Limit> {
        let conjunction = conjunction_at(&mut self.formulas, &self.path);
        let old = conjunction.remove(position);
        conjunction.splice(position..position, rewrite.result.iter().cloned());
        self.size = self.size - old.size() + rewrite.result.iter().map(Working::size).sum::<usize>();
        budget::check_size(self.size)?;
        self.recorder.record(&old, &rewrite, self.path.len(), &self.formulas, self.size);
        Ok(())
    }
}

fn conjunction_at<'a>(formulas: &'a mut Vec<Working>, path: &[usize]) -> &'a mut Vec<Working> {
    path.iter().fold(formulas, |conjunction, position| &mut conjunction[*position].children)
}
