//! Spells out sugar. This is the one place that says what each form of it means.
//!
//! A term such as `abs(t)` has no plain counterpart, so it becomes a new variable, and an `exists` around the atom binds
//! and defines it: `abs(x) < 1` becomes `exists v: num. (v = x | v = -x) & v >= x & v >= -x & v < 1`. No nested
//! part is copied, so the result grows with the text and not with its depth. Only `distinct` and `^` outgrow their
//! text, and the caller's `spend` is asked before each node, so it can stop them.

mod formulas;
mod lets;
mod state;
mod terms;
mod wildcards;

use std::borrow::Cow;
use std::convert::Infallible;
use std::sync::Arc;

use self::state::{Certainty, Desugarer, Reach, Values};
use crate::walk::{each, visit};
use crate::{Binder, Clause, Declaration, Definition, Formula, Objective, Query, Sort, Term};

impl Query {
    /// The same query without sugar, in its definitions and declarations too.
    pub fn desugared<E>(&self, mut spend: impl FnMut() -> Result<(), E>) -> Result<Cow<'_, Query>, E> {
        if !self.roots().iter().any(|root| root.has_sugar()) && !self.bodies().any(Formula::has_sugar) {
            return Ok(Cow::Borrowed(self));
        }
        let mut query = self.with_formula(Formula::Bool(true));
        for definition in query.definitions.values_mut().filter(|it| it.bodies().any(Formula::has_sugar)) {
            *definition = Arc::new(definition.desugared(&mut spend)?);
        }
        let mut desugarer = Desugarer::new(Reach::Everything, &mut spend);
        self.roots().iter().for_each(|root| desugarer.assume(&root.free_variables(), Certainty::Defined));
        self.declared.iter().for_each(|declaration| desugarer.enter(&declaration.variable));
        query.declared = each(&self.declared, |declaration| desugarer.declaration(declaration))?;
        query.objective = self.objective.as_ref().map(|objective| desugarer.objective(objective)).transpose()?;
        query.formula = match self.sequent() {
            // Each premise stays one conjunct.
            (premises @ [_, _, ..], conclusion) => Formula::And(each(premises, |premise| desugarer.formula(premise))?)
                .implies(desugarer.formula(conclusion)?),
            _ => desugarer.formula(&self.formula)?,
        };
        Ok(Cow::Owned(Query { premises: self.premises, ..query }))
    }
}

impl Definition {
    pub fn desugared<E>(&self, mut spend: impl FnMut() -> Result<(), E>) -> Result<Definition, E> {
        let mut clause = |clause: &Clause| {
            let mut desugarer = Desugarer::new(Reach::Everything, &mut spend);
            clause.index.iter().for_each(|index| desugarer.enter(&Binder::new(index.clone(), Sort::Num)));
            clause.parameters.iter().for_each(|parameter| desugarer.enter(parameter));
            let body = desugarer.formula(&clause.body)?;
            Ok(Clause { index: clause.index.clone(), parameters: clause.parameters.clone(), body })
        };
        let literal = self.literal.iter().map(|(index, own)| Ok((*index, clause(own)?))).collect::<Result<_, E>>()?;
        Ok(Definition { literal, general: self.general.as_ref().map(clause).transpose()? })
    }
}

impl Formula {
    /// Whether there is sugar anywhere in it.
    pub fn has_sugar(&self) -> bool {
        let mut found = false;
        visit(self, &mut |part| found = found || part.has_own_sugar());
        found
    }

    /// Whether [`Formula::opened`] would change it: it is sugar, or its own terms or arguments have some.
    pub fn has_own_sugar(&self) -> bool {
        matches!(self, Formula::Sugar(_)) || self.has_term(|term| matches!(term, Term::Sugar(_))) || self.has_wildcard()
    }

    /// The same formula without sugar. Its free variables may be `let` names, and so may be undefined.
    pub fn desugared<E>(&self, spend: impl FnMut() -> Result<(), E>) -> Result<Formula, E> {
        self.spelt_out(Reach::Everything, spend)
    }

    /// The same formula with its own sugar spelt out. Its subformulas keep theirs, except in the body of a `let`.
    pub fn try_opened<E>(&self, spend: impl FnMut() -> Result<(), E>) -> Result<Formula, E> {
        self.spelt_out(Reach::Top, spend)
    }

    /// [`Formula::try_opened`], for callers that need no limit.
    pub fn opened(&self) -> Formula {
        let Ok(opened) = self.try_opened(|| Ok::<_, Infallible>(()));
        opened
    }

    fn spelt_out<E>(&self, reach: Reach, mut spend: impl FnMut() -> Result<(), E>) -> Result<Formula, E> {
        let mut desugarer = Desugarer::new(reach, &mut spend);
        desugarer.assume(&self.free_variables(), Certainty::Nothing);
        desugarer.formula(self)
    }
}

impl Term {
    /// The same term without sugar, unless that takes a variable, as `abs` does.
    pub fn desugared(&self) -> Option<Term> {
        let mut spend = || Ok::<_, Infallible>(());
        let Ok((term, values)) = Desugarer::new(Reach::Top, &mut spend).valued(self);
        values.is_empty().then_some(term)
    }
}

impl<E> Desugarer<'_, E> {
    fn declaration(&mut self, declaration: &Declaration) -> Result<Declaration, E> {
        Ok(Declaration { variable: declaration.variable.clone(), guards: self.conjuncts(&declaration.guards)? })
    }

    fn objective(&mut self, objective: &Objective) -> Result<Objective, E> {
        let (term, Values { mut definitions, .. }) = self.valued(&objective.term)?;
        if objective.given != Formula::Bool(true) {
            definitions.push(self.formula(&objective.given)?);
        }
        Ok(Objective { direction: objective.direction, term, given: Formula::all(definitions) })
    }
}
