//! What surrounds a subformula, so that the solver can be asked about the subformula in its place.

use std::time::Instant;

use fo_analysis::File;
use fo_logic::{Argument, Binder, Formula, Name, Quantifier};
use fo_solver::{Answer, Engine, Limits, Reason, Verdict};

#[derive(Clone)]
pub(crate) enum Layer {
    Bind(Quantifier, Vec<Binder>),
    Let(Name, Argument),
    Premise(Formula),
}

/// `formula` inside `layers`, of which the first is outermost.
pub(crate) fn wrap(layers: &[Layer], formula: Formula) -> Formula {
    layers.iter().cloned().rfold(formula, |body, layer| match layer {
        Layer::Bind(quantifier, binders) => Formula::quantified(quantifier, binders, body),
        Layer::Let(name, value) => Formula::Let(name, Box::new(value), Box::new(body)),
        Layer::Premise(premise) => premise.implies(body),
    })
}

/// Asks the solver several questions within one time limit.
pub(crate) struct Oracle<'a> {
    file: &'a File,
    limits: &'a Limits,
    started: Instant,
}

impl<'a> Oracle<'a> {
    pub fn new(file: &'a File, limits: &'a Limits) -> Oracle<'a> {
        Oracle { file, limits, started: Instant::now() }
    }

    fn remaining(&self) -> Limits {
        Limits { time: self.limits.time.saturating_sub(self.started.elapsed()), ..self.limits.clone() }
    }

    pub fn is_spent(&self) -> bool {
        self.remaining().time.is_zero() || self.limits.cancel.is_cancelled()
    }

    /// `None` where a call in `formula` cannot be answered.
    pub fn solve(&self, formula: Formula) -> Option<Answer> {
        Some(fo_solver::solve(&self.file.link(formula)?, Engine::Auto, &self.remaining()))
    }

    /// Whether `formula` is true for all values of its free variables.
    pub fn is_valid(&self, formula: Formula) -> Result<bool, Reason> {
        let closed = Formula::quantified(Quantifier::Forall, formula.free_variables(), formula);
        let query = self.file.link(closed).ok_or_else(|| Reason::Internal("a call cannot be answered".into()))?;
        match fo_solver::decide(&query, &self.remaining()) {
            Verdict::Unknown(reason) => Err(reason),
            verdict => Ok(verdict == Verdict::True),
        }
    }
}
