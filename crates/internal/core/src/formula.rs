//! Terms and formulas.

use serde::{Deserialize, Serialize};

use crate::{FormulaSugar, Rational, TermSugar};

/// The name of a variable, a tree symbol or a definition.
pub type Name = smol_str::SmolStr;

/// What a binder or a parameter ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Sort {
    /// Every value of the universe.
    Any,
    Num,
    Arbre,
    Queue,
    /// True or false; not a value of the universe.
    Prop,
}

/// A variable with its sort. One that stands where a formula belongs has [`Sort::Prop`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Binder {
    pub name: Name,
    pub sort: Sort,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Term {
    /// A free or bound variable, a parameter, a family's index or a `let` name.
    Var(Name),
    Number(Rational),
    /// A tree symbol and its children. A constant has no children, and a tuple has the empty name.
    Apply(Name, Vec<Term>),
    Operation(Operation, Vec<Term>),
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
    Sugar(TermSugar),
}

/// A function on numbers. Like `/`, it is partial, and an atom that holds an undefined term is false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Operation {
    /// `s div t`, for whole numbers with `t` not 0. It is `(s - s mod t)/t`.
    Div,
    /// `s mod t`, for whole numbers with `t` not 0. It lies from 0 to `abs(t) - 1`.
    Mod,
    /// `floor(t)`, for any number.
    Floor,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Factor {
    Times(Term),
    Over(Term),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Relation {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// The built-in predicates of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Test {
    Num,
    Int,
    Arbre,
    Queue,
    Finite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Quantifier {
    Forall,
    Exists,
    /// `exists!`
    ExactlyOne,
    /// `exists?`
    AtMostOne,
}

/// What a parameter or a `let` name stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Argument {
    Term(Term),
    Formula(Formula),
}

/// The index in a call to a family.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Index {
    Literal(u64),
    /// The index of the enclosing clause, by its name, plus an offset: `k - 1`.
    Shifted(Name, i64),
}

impl Index {
    /// Its value in a clause whose own index is `own`, if it has one.
    pub fn value(&self, own: Option<u64>) -> Option<u64> {
        match self {
            Index::Literal(index) => Some(*index),
            Index::Shifted(_, shift) => own?.checked_add_signed(*shift),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Call {
    pub name: Name,
    pub index: Option<Index>,
    pub arguments: Vec<Argument>,
}

/// A first-order formula. Functions recurse on its depth, so whoever builds one bounds it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Formula {
    Bool(bool),
    /// A propositional variable, a `prop` parameter or the `let` name of a formula.
    Prop(Name),
    /// A chain of one or more comparisons: `0 < x <= 1`.
    Compare(Term, Vec<(Relation, Term)>),
    Test(Test, Term),
    Call(Call),
    Not(Box<Formula>),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    Quantified(Quantifier, Vec<Binder>, Box<Formula>),
    /// `let name := value in body`. It is kept, not expanded, so that sharing stays cheap.
    Let(Name, Box<Argument>, Box<Formula>),
    Sugar(FormulaSugar),
}

impl Binder {
    pub fn new(name: impl Into<Name>, sort: Sort) -> Binder {
        Binder { name: name.into(), sort }
    }
}

impl Factor {
    pub fn term(&self) -> &Term {
        let (Factor::Times(term) | Factor::Over(term)) = self;
        term
    }
}

impl Operation {
    /// Its value on these numbers, where it is defined.
    pub fn apply(self, operands: &[&Rational]) -> Option<Rational> {
        match (self, operands) {
            (Operation::Floor, [operand]) => Some(operand.floor()),
            (Operation::Div | Operation::Mod, &[dividend, divisor])
                if dividend.is_integer() && divisor.is_integer() && !divisor.is_zero() =>
            {
                let multiple = &(dividend / &divisor.abs()).floor() * &divisor.abs();
                Some(if self == Operation::Div { &multiple / divisor } else { dividend - &multiple })
            }
            _ => None,
        }
    }
}

impl Test {
    pub fn name(self) -> &'static str {
        match self {
            Test::Num => "num",
            Test::Int => "int",
            Test::Arbre => "arbre",
            Test::Queue => "queue",
            Test::Finite => "finite",
        }
    }
}

impl Term {
    /// `(a, b)`: a tree like any other, whose root has the empty name.
    pub fn tuple(parts: Vec<Term>) -> Term {
        Term::Apply(Name::default(), parts)
    }

    pub fn negated(self) -> Term {
        Term::Negate(Box::new(self))
    }
}

impl Formula {
    pub fn compare(left: Term, relation: Relation, right: Term) -> Formula {
        Formula::Compare(left, vec![(relation, right)])
    }

    pub fn is_int(term: Term) -> Formula {
        Formula::Test(Test::Int, term)
    }

    /// The `t` of `int(t)`.
    pub fn as_int_test(&self) -> Option<&Term> {
        if let Formula::Test(Test::Int, term) = self { Some(term) } else { None }
    }

    /// The operands of a conjunction, or else the formula alone.
    pub fn conjuncts(&self) -> &[Formula] {
        if let Formula::And(parts) = self { parts } else { std::slice::from_ref(self) }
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
