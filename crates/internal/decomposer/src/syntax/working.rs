//! Quantified blocks and working formulas (definitions 2.3.2.1 and 3.3.2.1).

use fo_core::{Binder, Formula, Name, Quantifier, Sort};

use super::{Atom, Variable};

/// What the variables of a theory range over, among the values of `.fo`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    /// Numbers and trees.
    Values,
    Numbers,
}

impl Domain {
    pub(crate) fn binders<'a>(self, variables: impl IntoIterator<Item = &'a Variable>) -> Vec<Binder> {
        let sort = if self == Domain::Numbers { Sort::Num } else { Sort::Any };
        variables.into_iter().map(|variable| Binder::new(variable.name().clone(), sort)).collect()
    }
}

/// `∃x̄ α`: a conjunction of atoms, some of whose variables are quantified. The default is `∃ε true`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub variables: Vec<Variable>,
    pub atoms: Vec<Atom>,
}

impl Block {
    /// `∃ε false`
    pub(crate) fn contradiction() -> Block {
        Block { variables: Vec::new(), atoms: vec![Atom::False] }
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.variables.is_empty() && self.atoms.is_empty()
    }

    pub(crate) fn mentions(&self, variable: &Variable) -> bool {
        self.atoms.iter().any(|atom| atom.mentions(variable))
    }

    pub(crate) fn binds(&self, name: &Name) -> bool {
        self.variables.iter().any(|variable| variable.name() == name)
    }

    pub(crate) fn rename(&mut self, old: &Variable, new: &Variable) {
        fo_budget::count(1);
        self.variables.iter_mut().filter(|place| *place == old).for_each(|place| *place = new.clone());
        self.atoms.iter_mut().for_each(|atom| atom.rename(old, new));
    }

    pub(crate) fn formula(&self, domain: Domain) -> Formula {
        Formula::quantified(Quantifier::Exists, domain.binders(&self.variables), conjunction(&self.atoms))
    }
}

pub fn conjunction(atoms: &[Atom]) -> Formula {
    Formula::all(atoms.iter().map(Atom::formula).collect())
}

/// `¬(∃x̄ α ∧ φ₁ ∧ … ∧ φₙ)`, where the children `φᵢ` have the same shape.
#[derive(Clone, Debug, Default)]
pub struct Working {
    pub block: Block,
    pub children: Vec<Working>,
    /// Whether no rule applies to it or inside it (definitions 2.3.2.4 and 3.3.2.3). This only saves looking again.
    pub solved: bool,
}

impl PartialEq for Working {
    fn eq(&self, other: &Working) -> bool {
        self.block == other.block && self.children == other.children
    }
}

impl Working {
    pub fn new(block: Block, children: Vec<Working>) -> Working {
        Working { block, children, solved: false }
    }

    pub fn leaf(block: Block) -> Working {
        Working::new(block, Vec::new())
    }

    /// Whether it is `¬(∃ȳ true)`.
    pub fn is_false(&self) -> bool {
        self.block.atoms.is_empty() && self.children.is_empty()
    }

    /// Its atoms and negations.
    pub fn size(&self) -> usize {
        1 + self.block.atoms.len() + self.children.iter().map(Working::size).sum::<usize>()
    }

    /// Whether it or a formula inside it quantifies a variable of this name.
    pub fn binds(&self, name: &Name) -> bool {
        self.block.binds(name) || self.children.iter().any(|child| child.binds(name))
    }

    pub fn rename(&mut self, old: &Variable, new: &Variable) {
        self.block.rename(old, new);
        self.children.iter_mut().for_each(|child| child.rename(old, new));
    }

    pub fn formula(&self, domain: Domain) -> Formula {
        !self.denied(domain)
    }

    /// What stands under the negation.
    pub fn denied(&self, domain: Domain) -> Formula {
        let atoms = self.block.atoms.iter().map(Atom::formula);
        let body = atoms.chain(self.children.iter().map(|child| child.formula(domain))).collect();
        Formula::quantified(Quantifier::Exists, domain.binders(&self.block.variables), Formula::all(body))
    }
}
