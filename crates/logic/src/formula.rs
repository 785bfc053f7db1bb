//! Terms and formulas.

use crate::internal::Lift;
use crate::{Binder, Index, Name, Quantifier, Rational, Relation};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A free or bound variable, a parameter, a family's index or a `let` name.
    Var(Name),
    Number(Rational),
    /// A tree symbol and its children. A constant has none. See also [`Term::as_operation`].
    Apply(Name, Vec<Term>),
    /// Two or more operands, grouped to the left. `s - t` is `s + (-t)`.
    Sum(Vec<Term>),
    Negate(Box<Term>),
    /// A first operand and one or more factors, grouped to the left.
    Product(Box<Term>, Vec<Factor>),
    /// `[front, ..rest, back]`. Without `rest`, `back` is empty.
    Queue {
        front: Vec<Term>,
        rest: Option<Box<Term>>,
        back: Vec<Term>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Factor {
    Times(Term),
    Over(Term),
}

/// The built-in predicates of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Num,
    Arbre,
    Queue,
    Finite,
}

/// What a parameter or a `let` name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Argument {
    Term(Term),
    Formula(Formula),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub name: Name,
    pub index: Option<Index>,
    pub arguments: Vec<Argument>,
}

/// A first-order formula. Functions recurse on its depth, so whoever builds one bounds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    Bool(bool),
    /// A propositional variable, a `prop` parameter or the `let` name of a formula.
    Prop(Name),
    /// A chain of one or more comparisons: `0 < x <= 1`.
    Compare(Term, Vec<(Relation, Term)>),
    Test(Test, Term),
    /// See also [`Formula::as_int_test`].
    Call(Call),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Quantified(Quantifier, Vec<Binder>, Box<Formula>),
    /// `let name := value in body`. It is kept, not expanded, so that sharing stays cheap.
    Let(Name, Box<Argument>, Box<Formula>),
}

impl Factor {
    pub fn term(&self) -> &Term {
        let (Factor::Times(term) | Factor::Over(term)) = self;
        term
    }
}

impl Term {
    /// The direct subterms, from left to right.
    pub fn children(&self) -> Vec<&Term> {
        match self {
            Term::Var(_) | Term::Number(_) => Vec::new(),
            Term::Apply(_, terms) | Term::Sum(terms) => terms.iter().collect(),
            Term::Negate(term) => vec![term],
            Term::Product(first, factors) => {
                std::iter::once(&**first).chain(factors.iter().map(Factor::term)).collect()
            }
            Term::Queue { front, rest, back } => front.iter().chain(rest.as_deref()).chain(back).collect(),
        }
    }
}

impl Formula {
    pub fn compare(left: Term, relation: Relation, right: Term) -> Formula {
        Formula::Compare(left, vec![(relation, right)])
    }

    /// The terms that stand directly in this formula, and not in a subformula.
    pub fn terms(&self) -> Vec<&Term> {
        fn term(argument: &Argument) -> Option<&Term> {
            if let Argument::Term(term) = argument { Some(term) } else { None }
        }
        match self {
            Formula::Compare(first, links) => std::iter::once(first).chain(links.iter().map(|(_, it)| it)).collect(),
            Formula::Test(_, term) => vec![term],
            Formula::Call(call) => call.arguments.iter().filter_map(term).collect(),
            Formula::Let(_, value, _) => term(value).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The free variables in order of appearance, each with [`Sort::Prop`](crate::Sort::Prop) or `Any`.
    pub fn free_variables(&self) -> Vec<Binder> {
        self.lift().free_variables()
    }

    /// The conjunction of `parts`: `true` for none, the part itself for one.
    pub fn all(mut parts: Vec<Formula>) -> Formula {
        match parts.len() {
            0 | 1 => parts.pop().unwrap_or(Formula::Bool(true)),
            _ => Formula::And(parts),
        }
    }

    /// The disjunction of `parts`: `false` for none, the part itself for one.
    pub fn any(mut parts: Vec<Formula>) -> Formula {
        match parts.len() {
            0 | 1 => parts.pop().unwrap_or(Formula::Bool(false)),
            _ => Formula::Or(parts),
        }
    }

    /// `body` under `quantifier`, or `body` alone where there is no binder.
    pub fn quantified(quantifier: Quantifier, binders: Vec<Binder>, body: Formula) -> Formula {
        if binders.is_empty() { body } else { Formula::Quantified(quantifier, binders, Box::new(body)) }
    }

    pub fn implies(self, conclusion: Formula) -> Formula {
        Formula::Implies(Box::new(self), Box::new(conclusion))
    }

    pub fn iff(self, other: Formula) -> Formula {
        Formula::Iff(Box::new(self), Box::new(other))
    }
}

impl std::ops::Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula::Not(Box::new(self))
    }
}
