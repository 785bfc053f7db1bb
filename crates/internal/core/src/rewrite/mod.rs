//! Rewrites that keep a formula's meaning: the normal forms, and the steps that an editor offers.
//!
//! Familiar laws fail in this theory. `~(x < y)` is not `y <= x`, `x + y` is not `y + x`, and a term
//! may be undefined. So a [`Rewriter`] is told what is known of the variables around the formula.

mod clausal;
mod connectives;
mod exclusive;
mod linear;
mod miniscope;
mod negation;
mod normalised;
mod prenex;
mod substitute;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use connectives::{contrapositive, de_morgan, flatten, tidy};
pub use linear::Linear;

pub use crate::walk::{calls_in, links, map_parts, map_subterms, map_terms, visit, visit_terms};
use crate::{Argument, Binder, Definition, Factor, Formula, Name, Operation, Sort, Term, TermSugar};

/// The most atoms and terms that one rewrite may build, its drafts included.
pub const MAX_REWRITE_NODES: usize = 20_000;

/// Why a rewrite is not made.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    TooLarge,
    /// Which clause answers a call depends on this index.
    Index(Name),
    Undefined(Name),
    /// This definition leads back to itself, so it cannot be expanded to the end.
    Recursive(Name),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Refusal::TooLarge => write!(f, "the result would pass the limit of {MAX_REWRITE_NODES} atoms and terms"),
            Refusal::Index(name) => write!(f, "the clause to use depends on the index `{name}`"),
            Refusal::Undefined(name) => write!(f, "`{name}` has an error"),
            Refusal::Recursive(name) => write!(f, "`{name}` is recursive, so its expansion would never end"),
        }
    }
}

type Rewritten<T = Formula> = Result<T, Refusal>;

/// What is known of a name that the formula does not bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outer {
    Variable(Sort),
    /// A `let` name whose term may be undefined.
    Partial,
    /// A constant or a definition, whose name no new variable should take.
    Reserved,
}

/// The surroundings of a formula, and the budget of one rewrite.
#[derive(Clone, Debug, Default)]
pub struct Rewriter {
    names: FxHashMap<Name, Outer>,
    definitions: BTreeMap<Name, Arc<Definition>>,
    /// Every name met or made so far.
    taken: FxHashSet<Name>,
    spent: usize,
}

impl Rewriter {
    /// Of two entries for one name, the later counts.
    pub fn new(
        names: impl IntoIterator<Item = (Name, Outer)>,
        definitions: BTreeMap<Name, Arc<Definition>>,
    ) -> Rewriter {
        Rewriter { names: names.into_iter().collect(), definitions, ..Rewriter::default() }
    }

    fn spend(&mut self, nodes: usize) -> Rewritten<()> {
        self.spent = self.spent.saturating_add(nodes);
        if self.spent > MAX_REWRITE_NODES { Err(Refusal::TooLarge) } else { Ok(()) }
    }

    /// A copy of `formula`, paid for.
    fn copy(&mut self, formula: &Formula) -> Rewritten {
        self.spend(size(formula))?;
        Ok(formula.clone())
    }

    /// Keeps new variables from taking a name that `formula` has.
    fn reserve(&mut self, formula: &Formula) {
        self.taken.extend(formula.free_variables().into_iter().map(|binder| binder.name));
        visit(formula, &mut |part| match part {
            Formula::Quantified(_, binders, _) => self.taken.extend(binders.iter().map(|binder| binder.name.clone())),
            Formula::Let(name, ..) => drop(self.taken.insert(name.clone())),
            _ => {}
        });
    }

    fn fresh(&mut self, like: &str) -> Name {
        let stem = like.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        // Starting from the count of names keeps a long run of fresh names linear.
        let first = if self.taken.len() < 64 { 1 } else { self.taken.len() };
        let mut candidates = (first..).map(|number| Name::from(format!("{stem}{number}")));
        let name = candidates.find(|it| !self.names.contains_key(it) && !self.taken.contains(it)).unwrap_or_default();
        self.taken.insert(name.clone());
        name
    }

    fn knowing<T>(&mut self, names: Vec<(Name, Outer)>, work: impl FnOnce(&mut Self) -> T) -> T {
        let hidden: Vec<_> =
            names.into_iter().map(|(name, known)| (self.names.insert(name.clone(), known), name)).collect();
        let result = work(self);
        for (known, name) in hidden.into_iter().rev() {
            match known {
                Some(known) => self.names.insert(name, known),
                None => self.names.remove(&name),
            };
        }
        result
    }

    fn under<T>(&mut self, binders: &[Binder], work: impl FnOnce(&mut Self) -> T) -> T {
        self.knowing(binders.iter().map(|binder| (binder.name.clone(), Outer::Variable(binder.sort))).collect(), work)
    }

    /// `formula` with `step` applied to each direct subformula, in that subformula's surroundings.
    fn map(&mut self, formula: &Formula, mut step: impl FnMut(&mut Self, &Formula) -> Rewritten) -> Rewritten {
        Ok(match formula {
            Formula::Quantified(quantifier, binders, body) => {
                Formula::quantified(*quantifier, binders.clone(), self.under(binders, |this| step(this, body))?)
            }
            Formula::Let(name, value, body) => {
                let value = match &**value {
                    Argument::Formula(formula) => Argument::Formula(step(self, formula)?),
                    term => term.clone(),
                };
                let body = self.knowing(vec![(name.clone(), Outer::Partial)], |this| step(this, body))?;
                Formula::Let(name.clone(), Box::new(value), Box::new(body))
            }
            _ => formula.try_map(|part| step(self, part))?,
        })
    }

    /// The sort that `term` has wherever it is defined, if that is evident.
    fn sort(&self, term: &Term) -> Sort {
        match term {
            Term::Var(name) => match self.names.get(name) {
                Some(Outer::Variable(sort)) => *sort,
                _ => Sort::Any,
            },
            Term::Number(_) | Term::Product(..) | Term::Operation(..) => Sort::Num,
            Term::Sugar(TermSugar::Abs(_) | TermSugar::Ceil(_) | TermSugar::Extreme(..) | TermSugar::Power(..)) => {
                Sort::Num
            }
            Term::Sugar(TermSugar::If(_, yes, no)) => {
                Some(self.sort(yes)).filter(|it| *it == self.sort(no)).unwrap_or(Sort::Any)
            }
            Term::Apply(..) => Sort::Arbre,
            Term::Queue { .. } => Sort::Queue,
            Term::Sum(_) | Term::Negate(_) if term.children().iter().all(|it| self.sort(it) == Sort::Num) => Sort::Num,
            Term::Sum(_) | Term::Negate(_) | Term::Sugar(TermSugar::Wildcard) => Sort::Any,
        }
    }

    /// Whether `term` is evidently defined.
    fn is_total(&self, term: &Term) -> bool {
        let on_numbers = || term.children().iter().all(|it| self.sort(it) == Sort::Num);
        let own = match term {
            Term::Var(name) => self.names.get(name) != Some(&Outer::Partial),
            Term::Product(_, factors) => {
                let divides = |it: &Factor| {
                    matches!(it, Factor::Times(_)) || matches!(it.term(), Term::Number(n) if !n.is_zero())
                };
                factors.iter().all(divides) && on_numbers()
            }
            Term::Queue { rest: Some(rest), .. } => self.sort(rest) == Sort::Queue,
            Term::Operation(Operation::Div | Operation::Mod, _) => false,
            Term::Operation(Operation::Floor, _) => on_numbers(),
            Term::Sugar(TermSugar::Abs(_) | TermSugar::Ceil(_) | TermSugar::Extreme(..) | TermSugar::Power(..)) => {
                on_numbers()
            }
            Term::Number(_) | Term::Apply(..) | Term::Sum(_) | Term::Negate(_) | Term::Queue { rest: None, .. } => true,
            Term::Sugar(TermSugar::Wildcard | TermSugar::If(..)) => true,
        };
        own && term.children().iter().all(|child| self.is_total(child))
    }
}

/// Whether it is an `if` or a `xor` between formulas, which the normal forms spell out.
fn is_sugared_connective(formula: &Formula) -> bool {
    matches!(formula, Formula::Sugar(_)) && !formula.is_atom()
}

/// The links of a chain of comparisons, unless two of them share a `_`.
fn separable<'a>(
    first: &'a Term,
    rest: &'a [(crate::Relation, Term)],
) -> Option<impl Iterator<Item = (&'a Term, crate::Relation, &'a Term)>> {
    let shares = rest.iter().rev().skip(1).any(|(_, middle)| middle.has_wildcard());
    (!shares).then(|| links(first, rest))
}

fn term_size(term: &Term) -> usize {
    1 + term.children().into_iter().map(term_size).sum::<usize>()
}

fn size(formula: &Formula) -> usize {
    let terms: usize = formula.terms().into_iter().map(term_size).sum();
    1 + terms + formula.parts().into_iter().map(size).sum::<usize>()
}

/// The conjunction or the disjunction of `parts`, with chains of the same kind merged into it.
fn chain(conjunction: bool, parts: impl IntoIterator<Item = Formula>) -> Formula {
    let flat = parts.into_iter().flat_map(|part| operands(conjunction, part)).collect();
    if conjunction { Formula::all(flat) } else { Formula::any(flat) }
}

/// The conjuncts or the disjuncts of `formula`.
fn operands(conjunction: bool, formula: Formula) -> Vec<Formula> {
    match (conjunction, formula) {
        (true, Formula::And(parts)) | (false, Formula::Or(parts)) => parts,
        (_, other) => vec![other],
    }
}

/// The atom which says that `term` has `sort`, unless every value has it.
pub fn sort_test(sort: Sort, term: Term) -> Option<Formula> {
    let test = match sort {
        Sort::Num => crate::Test::Num,
        Sort::Arbre => crate::Test::Arbre,
        Sort::Queue => crate::Test::Queue,
        Sort::Any | Sort::Prop => return None,
    };
    Some(Formula::Test(test, term))
}

/// A variable as what can be passed for it.
pub fn variable(binder: &Binder) -> Argument {
    match binder.sort {
        Sort::Prop => Argument::Formula(Formula::Prop(binder.name.clone())),
        _ => Argument::Term(Term::Var(binder.name.clone())),
    }
}

fn is_free(name: &Name, formula: &Formula) -> bool {
    formula.free_variables().iter().any(|binder| binder.name == *name)
}

fn dual(quantifier: crate::Quantifier) -> crate::Quantifier {
    if quantifier == crate::Quantifier::Forall { crate::Quantifier::Exists } else { crate::Quantifier::Forall }
}
