//! Rewrites that keep a formula's meaning: the normal forms, and the steps that an editor offers.
//!
//! Familiar laws fail in this theory. `~(x < y)` is not `y <= x`, `x + y` is not `y + x`, and a term
//! may be undefined. So a [`Rewriter`] is told what is known of the variables around the formula.

mod walk;

use std::collections::BTreeMap;
use std::sync::Arc;

use fo_core::rewrite as core;
pub use fo_core::rewrite::{MAX_REWRITE_NODES, Outer, Refusal};
pub use walk::{calls_in, is_written_atom, links, map_parts, map_subterms, map_written, visit};

use crate::internal::{Lift, lower, written};
use crate::{Argument, Binder, Call, Definition, Formula, Name, Sort, Term};

/// The surroundings of a formula, and the budget of one rewrite.
#[derive(Clone, Debug, Default)]
pub struct Rewriter(core::Rewriter);

type Rewritten = Result<Formula, Refusal>;

impl Rewriter {
    /// Of two entries for one name, the later counts.
    pub fn new(
        names: impl IntoIterator<Item = (Name, Outer)>,
        definitions: BTreeMap<Name, Arc<Definition>>,
    ) -> Rewriter {
        let definitions = definitions.into_iter().map(|(name, definition)| (name, Arc::new(definition.lift())));
        Rewriter(core::Rewriter::new(names, definitions.collect()))
    }

    /// The body of the definition that `call` names, with the arguments in place. A call is false
    /// where an argument is undefined or lacks its sort, so tests for both are added where needed.
    pub fn inline(&mut self, call: &Call) -> Rewritten {
        Ok(lower(&self.0.inline(&call.lift())?))
    }

    pub fn conjunctive_normal_form(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.conjunctive_normal_form(&written(formula))?))
    }

    pub fn disjunctive_normal_form(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.disjunctive_normal_form(&written(formula))?))
    }

    /// `formula` with only `&`, `|`, `forall` and `exists` above atoms and negated atoms.
    pub fn negation_normal_form(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.negation_normal_form(&written(formula))?))
    }

    /// A chain of `xor` over conjunctions of atoms: a chain of `<->`, under a `~` if its operands are even in number.
    pub fn exclusive_or_normal_form(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.exclusive_or_normal_form(&written(formula))?))
    }

    /// `formula` with all its quantifiers in front. Calls stay as they are.
    pub fn prenex_form(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.prenex_form(&written(formula))?))
    }

    /// The thesis's normalised form: only `~`, `&`, `exists` and flat atoms.
    pub fn normalised_form(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.normalised_form(&written(formula))?))
    }

    /// `formula` with `~`, `&` and `|` in place of `->` and `<->`.
    pub fn without_arrows(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.without_arrows(&written(formula))?))
    }

    /// `formula` with each linear atom in canonical form. An equation that trees could satisfy stays.
    pub fn canonical_linear_atoms(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.canonical_linear_atoms(&written(formula))?))
    }

    pub fn push_quantifiers_inward(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.push_quantifiers_inward(&written(formula))?))
    }

    /// `formula` without calls, `let`, `exists!` and `exists?`.
    pub fn expanded(&mut self, formula: &Formula) -> Rewritten {
        Ok(lower(&self.0.expanded(&written(formula))?))
    }
}

pub fn contrapositive(formula: &Formula) -> Option<Formula> {
    lower(&core::contrapositive(&written(formula)))
}

/// Moves a `~` through the `&`, `|` or quantifier under it, or draws one out of an `&` or `|`.
pub fn de_morgan(formula: &Formula) -> Option<Formula> {
    lower(&core::de_morgan(&written(formula)))
}

/// One shape for all groupings of `&`, `|`, `<->` and of the premises of `->`.
pub fn flatten(formula: &Formula) -> Formula {
    lower(&core::flatten(&written(formula)))
}

/// Removes `true` and `false`, double negations, repeated and absorbed operands, and unused binders.
pub fn tidy(formula: &Formula) -> Formula {
    lower(&core::tidy(&written(formula)))
}

/// The atom which says that `term` has `sort`, unless every value has it.
pub fn sort_test(sort: Sort, term: Term) -> Option<Formula> {
    lower(&core::sort_test(sort, term.lift()))
}

/// A variable as what can be passed for it.
pub fn variable(binder: &Binder) -> Argument {
    match binder.sort {
        Sort::Prop => Argument::Formula(Formula::Prop(binder.name.clone())),
        _ => Argument::Term(Term::Var(binder.name.clone())),
    }
}
