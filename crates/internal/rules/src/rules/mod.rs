//! The thesis's resolution algorithm (5.3), with Dao's queues.

mod check;
mod eliminate;
mod fate;
mod level;
mod normalise;
mod record;
mod resolve;
mod shorten;
mod statements;
mod witness;

use fo_budget::Fallible;
use fo_core::{Binder, Formula, Query, Sort};

pub use normalise::Members;
pub use shorten::shorten;
pub use statements::{Arithmetic, Products};
pub use witness::witness;

use crate::block::Block;
use crate::narrate::Narrator;
use fo_basis::flat::{Nested, Var, Vars};
use fo_basis::symbol::Symbols;

/// What the formulas of one run share.
pub struct Run<'a> {
    pub vars: Vars,
    pub symbols: Symbols,
    pub queues: bool,
    pub arithmetic: Arithmetic,
    pub narrator: Option<&'a mut Narrator>,
}

impl Run<'_> {
    pub fn new(queues: bool, arithmetic: Arithmetic) -> Self {
        Run { vars: Vars::default(), symbols: Symbols::default(), queues, arithmetic, narrator: None }
    }

    /// Variables for `free`, and `formula` over them as a normalised formula.
    pub fn normalise(
        &mut self,
        query: &Query,
        free: &[Binder],
        formula: &Formula,
        members: &mut Members,
    ) -> Fallible<(Vec<Var>, Nested)> {
        let vars: Vec<Var> =
            free.iter().map(|binder| self.vars.named(&binder.name, binder.sort == Sort::Prop)).collect();
        let nested = self.normalise_over(query, free, &vars, formula, members)?;
        Ok((vars, nested))
    }

    /// Another formula over `free`, whose variables are `vars`.
    pub fn normalise_over(
        &mut self,
        query: &Query,
        free: &[Binder],
        vars: &[Var],
        formula: &Formula,
        members: &mut Members,
    ) -> Fallible<Nested> {
        normalise::normalise(self, query, members, free, vars, formula)
    }

    /// The context that says nothing about `free`.
    fn outermost(&self, free: &[Var]) -> Block {
        let mut block = Block::new(self.queues, free);
        block.stepwise = self.narrator.is_some();
        block
    }

    /// General solved formulas whose disjunction is equivalent to `formula`. Some may have no solution.
    pub fn cases(&mut self, free: &[Var], formula: Nested) -> Fallible<Vec<Nested>> {
        self.resolve(&self.outermost(free), formula, level::Goal::Answer)
    }

    pub fn is_satisfiable(&mut self, free: &[Var], mut formula: Nested) -> Fallible<bool> {
        formula.vars.splice(0..0, free.iter().copied());
        Ok(!self.resolve(&self.outermost(&[]), formula, level::Goal::Denial)?.is_empty())
    }
}
