//! A problem for the solver: a formula, with all that its answer depends on.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::rewrite::sort_test;
use crate::{Binder, Direction, Formula, Name, Term, Test};

/// It has no text positions, so it can be the key of a cache.
///
/// The solver expects a checked query: every call has a definition with a matching clause and
/// arguments, a definition has no free variable, a cycle of calls lowers the index or is positive
/// and passes through a plain definition, and no name is used both as a term and as a formula in one scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Query {
    pub formula: Formula,
    /// Unless it is 0, the formula is `φ1 & … & φn -> χ`, and was written as a sequent with this many premises.
    pub premises: usize,
    pub objective: Option<Objective>,
    /// The query is read over these values only. Those that are not free in it are to be ignored.
    pub declared: Vec<Declaration>,
    /// Those that the formula, the objective and the declarations reach.
    pub definitions: BTreeMap<Name, Arc<Definition>>,
    /// Whether the universe has the third sort.
    pub queues: bool,
    /// Names that mean something else where the answer is read, so that it must not make them up.
    pub taken: Vec<Name>,
}

/// What `minimize` or `maximize` asks for: the bound of `term` over the values that satisfy both
/// the query's formula and `given`, and make `term` a number. The verdict is the formula's alone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Objective {
    pub direction: Direction,
    /// It may have free variables that the query's formula lacks.
    pub term: Term,
    /// `true` as written. Desugaring leaves a free [auxiliary](crate::auxiliary) variable in `term` for each `abs`,
    /// `min`, `max` or `if`, and this relation fixes them. It is false where the objective is undefined.
    pub given: Formula,
}

/// A variable of a `var` item.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Declaration {
    /// With its plain sort.
    pub variable: Binder,
    /// What a sort such as `1..9` says beyond that.
    pub guards: Vec<Formula>,
}

/// The free variables of a formula, with what is declared of them.
#[derive(Clone, Debug)]
pub struct Unknowns {
    /// In order of appearance, each with its plain sort.
    pub variables: Vec<Binder>,
    /// The guards that speak of these variables only.
    pub guards: Vec<Formula>,
}

/// A named formula, or a family of them indexed by a natural number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Definition {
    /// The clauses `p[0]`, `p[1]`, …, which win over the general one.
    pub literal: BTreeMap<u64, Clause>,
    /// The clause `p[k]`, or the only clause of a plain definition.
    pub general: Option<Clause>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    /// The `k` of `p[k]`, a number in the body.
    pub index: Option<Name>,
    pub parameters: Vec<Binder>,
    pub body: Formula,
}

impl Query {
    /// A query without definitions, declarations or queues.
    pub fn new(formula: Formula) -> Query {
        let (objective, declared, definitions, taken) = Default::default();
        Query { formula, premises: 0, objective, declared, definitions, queues: false, taken }
    }

    /// Another formula over the same definitions, universe and declared variables, with no objective.
    pub fn with_formula(&self, formula: Formula) -> Query {
        Query {
            declared: self.declared.clone(),
            definitions: self.definitions.clone(),
            queues: self.queues,
            taken: self.taken.clone(),
            ..Query::new(formula)
        }
    }

    /// The premises and the conclusion. Unless the query is a sequent, there is no premise.
    pub fn sequent(&self) -> (&[Formula], &Formula) {
        match (self.premises, &self.formula) {
            (1, Formula::Implies(premise, conclusion)) => (std::slice::from_ref(premise), conclusion),
            (2.., Formula::Implies(premises, conclusion)) => (premises.conjuncts(), conclusion),
            _ => (&[], &self.formula),
        }
    }

    /// The free variables of the query's formula.
    pub fn unknowns(&self) -> Unknowns {
        self.unknowns_of(&self.formula)
    }

    /// The free variables of another formula that is read over the query's declarations.
    pub fn unknowns_of(&self, formula: &Formula) -> Unknowns {
        let mut variables = formula.free_variables();
        if self.declared.is_empty() {
            return Unknowns { variables, guards: Vec::new() };
        }
        let sorts: FxHashMap<&Name, _> = self.declared.iter().map(|it| (&it.variable.name, it.variable.sort)).collect();
        variables.iter_mut().for_each(|it| it.sort = sorts.get(&it.name).copied().unwrap_or(it.sort));
        let is_free: FxHashSet<&Name> = variables.iter().map(|variable| &variable.name).collect();
        let applies = |guard: &&Formula| guard.free_variables().iter().all(|it| is_free.contains(&it.name));
        let guards =
            self.declared.iter().flat_map(|declaration| &declaration.guards).filter(applies).cloned().collect();
        Unknowns { variables, guards }
    }

    /// The formula, the guards of the declared variables and the objective: all but the definitions.
    pub fn roots(&self) -> Vec<Cow<'_, Formula>> {
        let guards = self.declared.iter().flat_map(|declaration| &declaration.guards);
        let written = std::iter::once(&self.formula).chain(guards).map(Cow::Borrowed);
        written.chain(self.objective.iter().map(|objective| Cow::Owned(objective.is_defined()))).collect()
    }

    /// The bodies of all its definitions.
    pub fn bodies(&self) -> impl Iterator<Item = &Formula> {
        self.definitions.values().flat_map(|definition| definition.bodies())
    }
}

impl Objective {
    pub fn new(direction: Direction, term: Term) -> Objective {
        Objective { direction, term, given: Formula::Bool(true) }
    }

    /// That the term is a number.
    pub fn is_defined(&self) -> Formula {
        Formula::And(vec![self.given.clone(), Formula::Test(Test::Num, self.term.clone())])
    }
}

impl Declaration {
    /// A variable with a plain sort.
    pub fn new(variable: Binder) -> Declaration {
        Declaration { variable, guards: Vec::new() }
    }

    /// All that some declarations say, as conjuncts.
    pub fn conditions(declared: &[Declaration]) -> Vec<Formula> {
        let variables = declared.iter().map(|declaration| declaration.variable.clone()).collect();
        Unknowns { variables, guards: declared.iter().flat_map(|it| &it.guards).cloned().collect() }.conditions()
    }
}

impl Unknowns {
    /// All that is declared, as conjuncts: the tests of the plain sorts, then the guards.
    pub fn conditions(&self) -> Vec<Formula> {
        let tests = self.variables.iter().filter_map(|it| sort_test(it.sort, Term::Var(it.name.clone())));
        tests.chain(self.guards.iter().cloned()).collect()
    }
}

impl Definition {
    /// The clause that answers a call with this index.
    pub fn clause(&self, index: Option<u64>) -> Option<&Clause> {
        index.and_then(|index| self.literal.get(&index)).or(self.general.as_ref())
    }

    /// The literal clauses, then the general one.
    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.literal.values().chain(&self.general)
    }

    pub fn bodies(&self) -> impl Iterator<Item = &Formula> {
        self.clauses().map(|clause| &clause.body)
    }
}
