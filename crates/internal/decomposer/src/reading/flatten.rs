//! Step 1 of property 2.3.1.3: subterms get variables of their own, until every atom is flat.
//!
//! A sum that is evidently a number stays whole, since the thesis's next step would put it together again (2.3.2.3).

use fo_core::{Formula, Rational};

use super::nest::{Claim, Nest};
use super::value::{Numbers, Value};

use crate::syntax::{Atom, Block, Linear, Symbol, Variable, Variables, Working, conjoin};

/// What a query asks of a theory.
#[derive(Debug, Default)]
pub struct Demands {
    /// Each atom that the user wrote, after the flat atoms that it has become.
    pub atoms: Vec<(Vec<Atom>, Formula)>,
    /// The variables that need not be numbers.
    pub unsorted: Vec<Variable>,
}

/// The negation of `nest`, as a normalised formula. The variables in `known` are numbers.
pub fn flatten(nest: &Nest, known: &Numbers, variables: &mut Variables, demands: &mut Demands) -> Working {
    let numbers = nest.numbers(known);
    demands.unsorted.extend(nest.variables.iter().filter(|variable| !numbers.contains(variable)).cloned());
    let block = Block { variables: nest.variables.clone(), atoms: Vec::new() };
    let mut flattener = Flattener { block, sorts: Vec::new(), numbers: &numbers, variables, depth: nest.depth };
    for (claim, written) in &nest.claims {
        let (atoms, sorts) = (flattener.block.atoms.len(), flattener.sorts.len());
        flattener.claim(claim);
        let added = flattener.block.atoms[atoms..].iter().chain(&flattener.sorts[sorts..]);
        demands.atoms.push((added.cloned().collect(), written.clone()));
    }
    let Flattener { mut block, sorts, .. } = flattener;
    block.atoms = conjoin(block.atoms.iter().chain(&sorts));
    Working::new(block, nest.denied.iter().map(|inner| flatten(inner, &numbers, variables, demands)).collect())
}

struct Flattener<'a> {
    block: Block,
    /// `num(x)` for each variable of a sum.
    sorts: Vec<Atom>,
    numbers: &'a Numbers,
    variables: &'a mut Variables,
    depth: usize,
}

impl Flattener<'_> {
    /// Each atom goes before those that define its subterms.
    fn claim(&mut self, claim: &Claim) {
        let position = self.block.atoms.len();
        let atom = match claim {
            Claim::False => Atom::False,
            Claim::Equal(left, right) => self.equation(left, right),
            Claim::Less(left, right) => Atom::Less(self.linear(left), self.linear(right)),
            Claim::Num(value) => return drop(self.linear(value)),
            Claim::Arbre(value) => Atom::Arbre(self.variable(value)),
        };
        self.block.atoms.insert(position, atom);
    }

    fn equation(&mut self, left: &Value, right: &Value) -> Atom {
        let is_tree = |value: &Value| matches!(value, Value::Tree(..));
        let is_arithmetic =
            !is_tree(left) && !is_tree(right) && [left, right].iter().any(|it| it.is_number(self.numbers));
        match (left, right) {
            (Value::Variable(x), Value::Variable(y)) => Atom::Equal(x.clone(), y.clone()),
            (Value::Variable(x), value @ Value::Number(_)) | (value @ Value::Number(_), Value::Variable(x)) => {
                self.definition(x.clone(), value)
            }
            _ if is_arithmetic => Atom::equation(self.linear(left), self.linear(right)),
            (Value::Variable(x), value) | (value, Value::Variable(x)) => self.definition(x.clone(), value),
            _ => {
                let both = self.invent();
                let first = self.definition(both.clone(), left);
                self.define(both, right);
                first
            }
        }
    }

    /// `x = value`, where the value is no variable.
    fn definition(&mut self, x: Variable, value: &Value) -> Atom {
        match value {
            Value::Number(number) => Atom::Tree(x, Symbol::Number(number.clone()), Vec::new()),
            Value::Tree(name, children) => {
                Atom::Tree(x, Symbol::Named(name.clone()), children.iter().map(|it| self.variable(it)).collect())
            }
            Value::Opposite(operand) if !value.is_number(self.numbers) => {
                Atom::Tree(x, Symbol::Minus, vec![self.variable(operand)])
            }
            Value::Sum(operands) if !value.is_number(self.numbers) => self.sum(x, operands),
            _ => {
                self.sorts.push(Atom::Num(x.clone()));
                Atom::equation(x.into(), self.linear(value))
            }
        }
    }

    /// `x = (a + b) + c` is `u = a + b ∧ x = u + c`.
    fn sum(&mut self, x: Variable, operands: &[Value]) -> Atom {
        let mut left = self.variable(&operands[0]);
        for operand in &operands[1..operands.len() - 1] {
            let children = vec![left, self.variable(operand)];
            left = self.invent();
            self.block.atoms.push(Atom::Tree(left.clone(), Symbol::Plus, children));
        }
        Atom::Tree(x, Symbol::Plus, vec![left, self.variable(&operands[operands.len() - 1])])
    }

    /// A variable that equals `value`.
    fn variable(&mut self, value: &Value) -> Variable {
        if let Value::Variable(variable) = value {
            return variable.clone();
        }
        let variable = self.invent();
        self.define(variable.clone(), value);
        variable
    }

    fn define(&mut self, x: Variable, value: &Value) {
        let position = self.block.atoms.len();
        let definition = self.definition(x, value);
        self.block.atoms.insert(position, definition);
    }

    fn invent(&mut self) -> Variable {
        fo_budget::count(1);
        let variable = self.variables.invent(self.depth);
        self.block.variables.push(variable.clone());
        variable
    }

    /// `value` as a sum, where it is required to be a number.
    fn linear(&mut self, value: &Value) -> Linear {
        match value {
            Value::Number(number) => number.clone().into(),
            Value::Sum(operands) => {
                operands.iter().fold(Linear::default(), |sum, it| sum.plus_times(&Rational::ONE, &self.linear(it)))
            }
            Value::Opposite(operand) => self.linear(operand).times(&Rational::from(-1)),
            Value::Multiple(factor, operand) => self.linear(operand).times(factor),
            Value::Variable(_) | Value::Tree(..) => {
                let variable = self.variable(value);
                self.sorts.push(Atom::Num(variable.clone()));
                variable.into()
            }
            Value::Undefined => unreachable!("an atom with an undefined term is read as false"),
        }
    }
}
