//! The thesis's normalised formulas: only `exists`, `&`, `~` and flat atoms.

mod cycles;
mod vars;

use std::collections::BTreeSet;
use std::rc::Rc;

use fo_budget::{Fallible, check, count};
use fo_core::{Formula, Name, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

pub use vars::{Var, Vars};

use crate::symbol::Symbol;
use fo_arithmetic::{Constraint, Linear};

/// A set of sorts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sorts(u8);

impl Sorts {
    pub const NONE: Sorts = Sorts(0);
    pub const NUM: Sorts = Sorts(1);
    pub const ARBRE: Sorts = Sorts(2);
    pub const QUEUE: Sorts = Sorts(4);

    pub fn universe(queues: bool) -> Sorts {
        Sorts(if queues { 7 } else { 3 })
    }

    /// What a binder's sort asks of a value, if anything.
    pub fn of(sort: Sort) -> Option<Sorts> {
        match sort {
            Sort::Num => Some(Sorts::NUM),
            Sort::Arbre => Some(Sorts::ARBRE),
            Sort::Queue => Some(Sorts::QUEUE),
            Sort::Any | Sort::Prop => None,
        }
    }

    pub fn and(self, other: Sorts) -> Sorts {
        Sorts(self.0 & other.0)
    }

    pub fn without(self, other: Sorts) -> Sorts {
        Sorts(self.0 & !other.0)
    }

    pub fn has(self, other: Sorts) -> bool {
        self.and(other) != Sorts::NONE
    }

    pub fn each(self) -> impl Iterator<Item = Sorts> {
        [Sorts::NUM, Sorts::ARBRE, Sorts::QUEUE].into_iter().filter(move |sort| self.has(*sort))
    }
}

/// `[front, ..rest, back]`. Without `rest`, `back` is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Seq {
    pub front: Vec<Var>,
    pub rest: Option<Var>,
    pub back: Vec<Var>,
}

/// What a variable can be defined as.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Structure {
    /// A tree. Under `+` or `-`, other atoms see to it that some child is no number.
    Node(Symbol, Vec<Var>),
    Queue(Seq),
}

/// Of a queue `x`: `[word, ..x] = [..x, word rotated left by shift]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Period {
    pub word: Vec<Var>,
    pub shift: usize,
}

/// A formula about numbers that blocks carry without solving it, such as `n mod 2 = 1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub formula: Rc<Formula>,
    /// What each of its free variables stands for.
    pub operands: Vec<(Name, Linear)>,
}

const OPERAND: &str = "v#";

impl Statement {
    /// The free variables of `formula` are those of [`Statement::operand`].
    pub fn new(formula: Formula) -> Statement {
        let var = |name: &Name| name.strip_prefix(OPERAND).and_then(|number| number.parse().ok());
        let operand = |name: Name| (name.clone(), Linear::var(var(&name).expect("the name is an operand's")));
        let operands = formula.free_variables().into_iter().map(|binder| operand(binder.name)).collect();
        Statement { formula: Rc::new(formula), operands }
    }

    pub fn name(var: Var) -> Name {
        format!("{OPERAND}{var}").into()
    }

    pub fn operand(var: Var) -> Term {
        Term::Var(Statement::name(var))
    }

    pub fn has(&self, name: &Name) -> bool {
        self.operands.iter().any(|(own, _)| own == name)
    }

    pub fn map(&self, mut image: impl FnMut(&Linear) -> Linear) -> Statement {
        let operands = self.operands.iter().map(|(name, expr)| (name.clone(), image(expr))).collect();
        Statement { formula: self.formula.clone(), operands }
    }

    /// The variable, if the statement is `int(variable)`.
    pub fn whole_var(&self) -> Option<Var> {
        let (Some(Term::Var(_)), [(_, expr)]) = (self.formula.as_int_test(), &self.operands[..]) else { return None };
        expr.vars().next().filter(|var| expr.terms == Linear::var(*var).terms && expr.constant.is_integer())
    }
}

/// Each atom implies the sorts that its operands need.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Prop(Var, bool),
    Sort(Var, Sorts),
    Finite(Var),
    Equal(Var, Var),
    Is(Var, Structure),
    /// `x = y + z` or `x = -y`, whatever the sorts.
    Operation(Var, Symbol, Vec<Var>),
    Queues(Seq, Seq),
    Periodic(Var, Period),
    /// A solved numeric equation.
    Number(Var, Linear),
    Linear(Constraint),
    /// The first times the second is the third; with how the user wrote it.
    Product(Box<[Linear; 3]>, Name),
    Statement(Statement),
}

/// `exists vars. atoms & ~negation & …`
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Nested {
    pub vars: Vec<Var>,
    pub atoms: Vec<Atom>,
    pub negations: Vec<Nested>,
}

impl Seq {
    pub fn closed(front: Vec<Var>) -> Seq {
        Seq { front, ..Seq::default() }
    }

    pub fn open(front: &[Var], rest: Var, back: &[Var]) -> Seq {
        Seq { front: front.to_vec(), rest: Some(rest), back: back.to_vec() }
    }

    pub fn parts(&self) -> Vec<Var> {
        self.front.iter().chain(&self.rest).chain(&self.back).copied().collect()
    }

    fn map(&self, image: &dyn Fn(Var) -> Var) -> Seq {
        Seq { front: map_all(&self.front, image), rest: self.rest.map(image), back: map_all(&self.back, image) }
    }
}

fn map_all(vars: &[Var], image: &dyn Fn(Var) -> Var) -> Vec<Var> {
    vars.iter().map(|var| image(*var)).collect()
}

impl Structure {
    pub fn parts(&self) -> Vec<Var> {
        match self {
            Structure::Node(_, children) => children.clone(),
            Structure::Queue(seq) => seq.parts(),
        }
    }

    pub fn map(&self, image: &dyn Fn(Var) -> Var) -> Structure {
        match self {
            Structure::Node(root, children) => Structure::Node(*root, map_all(children, image)),
            Structure::Queue(seq) => Structure::Queue(seq.map(image)),
        }
    }
}

impl Period {
    /// The element at any position of the endless repetition of the word.
    pub fn at(&self, position: usize) -> Var {
        self.word[position % self.word.len()]
    }

    /// The word rotated left.
    pub fn rotated(&self, by: usize) -> Vec<Var> {
        (0..self.word.len()).map(|position| self.at(position + by)).collect()
    }

    pub fn map(&self, image: &dyn Fn(Var) -> Var) -> Period {
        Period { word: map_all(&self.word, image), shift: self.shift }
    }

    /// The two sides of the equation about `queue`.
    pub fn sides(&self, queue: Var) -> (Seq, Seq) {
        (Seq::open(&self.word, queue, &[]), Seq::open(&[], queue, &self.rotated(self.shift)))
    }
}

impl Atom {
    pub fn queue(var: Var, seq: Seq) -> Atom {
        Atom::Is(var, Structure::Queue(seq))
    }

    /// Whether it says something of one variable, which saying twice does not change.
    pub fn is_property(&self) -> bool {
        matches!(self, Atom::Prop(..) | Atom::Sort(..) | Atom::Finite(_))
    }

    /// The variable that a solved equation defines.
    pub fn leader(&self) -> Option<Var> {
        match self {
            Atom::Equal(var, _) | Atom::Is(var, _) | Atom::Periodic(var, _) | Atom::Number(var, _) => Some(*var),
            _ => None,
        }
    }

    pub fn vars(&self) -> Vec<Var> {
        let with = |var: &Var, others: Vec<Var>| [vec![*var], others].concat();
        match self {
            Atom::Prop(var, _) | Atom::Sort(var, _) | Atom::Finite(var) => vec![*var],
            Atom::Equal(left, right) => vec![*left, *right],
            Atom::Is(var, structure) => with(var, structure.parts()),
            Atom::Operation(var, _, operands) | Atom::Periodic(var, Period { word: operands, .. }) => {
                with(var, operands.clone())
            }
            Atom::Queues(left, right) => [left.parts(), right.parts()].concat(),
            Atom::Number(var, expr) => with(var, expr.vars().collect()),
            Atom::Linear(constraint) => constraint.expr.vars().collect(),
            Atom::Product(exprs, _) => exprs.iter().flat_map(Linear::vars).collect(),
            Atom::Statement(statement) => statement.operands.iter().flat_map(|(_, expr)| expr.vars()).collect(),
        }
    }

    pub fn map(&self, image: &dyn Fn(Var) -> Var) -> Atom {
        let linear = |expr: &Linear| expr.map(|var| Linear::var(image(var)));
        match self {
            Atom::Prop(var, value) => Atom::Prop(image(*var), *value),
            Atom::Sort(var, sorts) => Atom::Sort(image(*var), *sorts),
            Atom::Finite(var) => Atom::Finite(image(*var)),
            Atom::Equal(left, right) => Atom::Equal(image(*left), image(*right)),
            Atom::Is(var, structure) => Atom::Is(image(*var), structure.map(image)),
            Atom::Operation(var, symbol, operands) => Atom::Operation(image(*var), *symbol, map_all(operands, image)),
            Atom::Queues(left, right) => Atom::Queues(left.map(image), right.map(image)),
            Atom::Periodic(var, period) => Atom::Periodic(image(*var), period.map(image)),
            Atom::Number(var, expr) => Atom::Number(image(*var), linear(expr)),
            Atom::Linear(constraint) => Atom::Linear(Constraint::new(linear(&constraint.expr), constraint.cmp)),
            Atom::Product(exprs, name) => Atom::Product(Box::new(exprs.each_ref().map(linear)), name.clone()),
            Atom::Statement(statement) => Atom::Statement(statement.map(linear)),
        }
    }
}

/// How the user wrote the products among `atoms`, sorted and each once.
pub fn product_names<'a>(atoms: impl IntoIterator<Item = &'a Atom>) -> Vec<String> {
    let name = |atom: &Atom| if let Atom::Product(_, name) = atom { Some(name.to_string()) } else { None };
    atoms.into_iter().filter_map(name).collect::<BTreeSet<_>>().into_iter().collect()
}

impl Nested {
    pub fn of(atoms: Vec<Atom>) -> Nested {
        Nested { atoms, ..Nested::default() }
    }

    pub fn denying(negations: Vec<Nested>) -> Nested {
        Nested { negations, ..Nested::default() }
    }

    pub fn is_true(&self) -> bool {
        self.atoms.is_empty() && self.negations.is_empty()
    }

    /// For a general solved formula: whether it has nothing that the rules leave unchecked, and so a solution.
    pub fn is_solved_block(&self) -> bool {
        self.negations.is_empty()
            && !self.atoms.iter().any(|atom| matches!(atom, Atom::Product(..) | Atom::Statement(_)))
    }

    /// Conjoins `other`, whose variables must be its own.
    pub fn absorb(&mut self, other: Nested) {
        self.vars.extend(other.vars);
        self.atoms.extend(other.atoms);
        self.negations.extend(other.negations);
    }

    /// A copy of `self` conjoined with `other`.
    pub fn and(&self, other: Nested) -> Nested {
        count(1 + self.atoms.len() + self.negations.len());
        let mut both = self.clone();
        both.absorb(other);
        both
    }

    /// The atoms at every depth.
    pub fn all_atoms(&self) -> Vec<&Atom> {
        let (mut found, mut todo) = (Vec::new(), vec![self]);
        while let Some(next) = todo.pop() {
            count(1);
            found.extend(&next.atoms);
            todo.extend(&next.negations);
        }
        found
    }

    /// The variables that occur, free or not.
    pub fn mentions(&self) -> FxHashSet<Var> {
        self.all_atoms().into_iter().flat_map(Atom::vars).collect()
    }

    pub fn map(&self, image: &dyn Fn(Var) -> Var) -> Nested {
        count(1 + self.atoms.len());
        Nested {
            vars: map_all(&self.vars, image),
            atoms: self.atoms.iter().map(|atom| atom.map(image)).collect(),
            negations: self.negations.iter().map(|negation| negation.map(image)).collect(),
        }
    }

    /// The same formula with new outermost variables, so that its quantifier can move outward.
    pub fn freshened(&self, vars: &mut Vars) -> Nested {
        let twins: FxHashMap<Var, Var> = self.vars.iter().map(|var| (*var, vars.twin(*var))).collect();
        self.map(&|var| twins.get(&var).copied().unwrap_or(var))
    }

    /// The same formula with new bound variables at every depth.
    pub fn copied(&self, vars: &mut Vars) -> Fallible<Nested> {
        check()?;
        let mut copy = self.freshened(vars);
        copy.negations = copy.negations.iter().map(|negation| negation.copied(vars)).collect::<Fallible<_>>()?;
        Ok(copy)
    }
}
