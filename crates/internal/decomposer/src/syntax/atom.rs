//! The atoms of all the theories. Each theory admits some of them.

use std::collections::HashSet;

use fo_core::{Formula, Name, Rational, Relation, Term, Test};

use super::{Linear, Variable};

/// A function symbol. With another number of children, it is another symbol.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Named(Name),
    Number(Rational),
    /// The sum of two numbers, and otherwise a tree with this root (4.1.2).
    Plus,
    /// Likewise the opposite of one.
    Minus,
}

/// An atomic formula. `true` needs none, since it is the empty conjunction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    False,
    /// `x = y`
    Equal(Variable, Variable),
    /// `x = f(y, …)`
    Tree(Variable, Symbol, Vec<Variable>),
    /// `num(x)`, which chapter 4 calls `p x`.
    Num(Variable),
    /// `arbre(x)`, the opposite.
    Arbre(Variable),
    /// An equation between numbers.
    Equation(Linear, Linear),
    /// `s < t`
    Less(Linear, Linear),
}

impl Atom {
    /// `left = right` between numbers. Between two variables it is an [`Atom::Equal`].
    pub fn equation(left: Linear, right: Linear) -> Atom {
        match (left.as_variable(), right.as_variable()) {
            (Some(x), Some(y)) => Atom::Equal(x.clone(), y.clone()),
            _ => Atom::Equation(left, right),
        }
    }

    /// `difference < 0`, written with small whole coefficients that are all positive.
    pub(crate) fn negative(difference: &Linear) -> Atom {
        let (left, right) = difference.primitive().sides();
        Atom::Less(left, right)
    }

    /// The variables from left to right, with repetitions.
    pub fn variables(&self) -> Vec<&Variable> {
        match self {
            Atom::False => Vec::new(),
            Atom::Num(x) | Atom::Arbre(x) => vec![x],
            Atom::Equal(x, y) => vec![x, y],
            Atom::Tree(x, _, children) => std::iter::once(x).chain(children).collect(),
            Atom::Equation(left, right) | Atom::Less(left, right) => {
                left.variables().chain(right.variables()).collect()
            }
        }
    }

    pub fn mentions(&self, variable: &Variable) -> bool {
        self.variables().contains(&variable)
    }

    /// The variable that stands alone on the left of an equation. In a solved block it is the
    /// equation's leader, or *représentant* (definitions 2.2.3.1 and 4.2.2.8).
    pub fn leader(&self) -> Option<&Variable> {
        match self {
            Atom::Equal(x, _) | Atom::Tree(x, ..) => Some(x),
            Atom::Equation(left, _) => left.as_variable(),
            _ => None,
        }
    }

    /// The left side minus the right side, for an atom about numbers.
    pub fn difference(&self) -> Option<Linear> {
        match self {
            Atom::Equal(x, y) => Some(Linear::from(x.clone()).minus(&y.clone().into())),
            Atom::Equation(left, right) | Atom::Less(left, right) => Some(left.minus(right)),
            _ => None,
        }
    }

    /// The truth of an atom about numbers whose variables cancel, or that has none.
    pub fn truth(&self) -> Option<bool> {
        if *self == Atom::False {
            return Some(false);
        }
        let difference = self.difference()?;
        let value = difference.as_constant()?;
        Some(if self.is_relation() { value.is_negative() } else { value.is_zero() })
    }

    pub fn is_relation(&self) -> bool {
        matches!(self, Atom::Less(..))
    }

    pub(crate) fn is_typing(&self) -> bool {
        matches!(self, Atom::Num(_) | Atom::Arbre(_))
    }

    /// What this atom says if its variables are numbers: `x = y + z` is then a linear equation.
    pub(crate) fn among_numbers(&self) -> Atom {
        let Atom::Tree(x, symbol, children) = self else { return self.clone() };
        let sum = |sign: i64| {
            let add = |sum: Linear, child: &Variable| sum.plus_times(&sign.into(), &child.clone().into());
            children.iter().fold(Linear::default(), add)
        };
        match symbol {
            Symbol::Named(_) => self.clone(),
            Symbol::Number(number) => Atom::equation(x.clone().into(), number.clone().into()),
            Symbol::Plus => Atom::equation(x.clone().into(), sum(1)),
            Symbol::Minus => Atom::equation(x.clone().into(), sum(-1)),
        }
    }

    pub(crate) fn rename(&mut self, old: &Variable, new: &Variable) {
        let places: Vec<&mut Variable> = match self {
            Atom::False => Vec::new(),
            Atom::Num(x) | Atom::Arbre(x) => vec![x],
            Atom::Equal(x, y) => vec![x, y],
            Atom::Tree(x, _, children) => std::iter::once(x).chain(children).collect(),
            Atom::Equation(left, right) | Atom::Less(left, right) => {
                left.variables_mut().chain(right.variables_mut()).collect()
            }
        };
        places.into_iter().filter(|place| *place == old).for_each(|place| *place = new.clone());
    }

    pub(crate) fn formula(&self) -> Formula {
        match self {
            Atom::False => Formula::Bool(false),
            Atom::Num(x) => Formula::Test(Test::Num, x.term()),
            Atom::Arbre(x) => Formula::Test(Test::Arbre, x.term()),
            Atom::Equal(x, y) => Formula::compare(x.term(), Relation::Eq, y.term()),
            Atom::Tree(x, symbol, children) => Formula::compare(x.term(), Relation::Eq, symbol.term(children)),
            Atom::Equation(left, right) => Formula::compare(left.term(), Relation::Eq, right.term()),
            Atom::Less(left, right) => Formula::compare(left.term(), Relation::Lt, right.term()),
        }
    }
}

impl Symbol {
    fn term(&self, children: &[Variable]) -> Term {
        let mut children: Vec<Term> = children.iter().map(Variable::term).collect();
        match self {
            Symbol::Named(name) => Term::Apply(name.clone(), children),
            Symbol::Number(number) => Term::Number(number.clone()),
            Symbol::Plus => Term::Sum(children),
            Symbol::Minus => Term::Negate(Box::new(children.remove(0))),
        }
    }
}

/// A conjunction in which no atom occurs twice.
pub fn conjoin<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Vec<Atom> {
    let mut seen = HashSet::new();
    atoms.into_iter().filter(|atom| seen.insert(*atom)).cloned().collect()
}

/// The variables of `atoms` in order of appearance, each once.
pub fn variables_of<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Vec<&'a Variable> {
    let mut seen = HashSet::new();
    atoms.into_iter().flat_map(Atom::variables).filter(|variable| seen.insert(*variable)).collect()
}
