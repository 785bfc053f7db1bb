//! The names and the text of flat formulas in a derivation.

use fo_core::{Binder, Formula, Name, Rational, Relation, Sort, Term, is_auxiliary};
use rustc_hash::FxHashMap;

use super::shown::{Part, Shown};
use fo_arithmetic::{Cmp, Constraint, Linear};
use fo_basis::flat::{Atom, Nested, Sorts, Var, Vars};
use fo_basis::present::{Namer, Names, flat_atom, sum, unsaid_sorts};
use fo_basis::question::Question;
use fo_basis::symbol::Symbols;

/// A variable keeps the name that it first gets. Variables that are never in one scope may share a name.
pub(super) struct Spelling {
    names: Names,
    symbols: Symbols,
    universe: Sorts,
    given: FxHashMap<Var, Name>,
    pub has_queue_terms: bool,
}

impl Spelling {
    pub fn new(question: &Question, symbols: Symbols) -> Spelling {
        Spelling {
            names: question.names.clone(),
            symbols,
            universe: Sorts::universe(question.query.queues),
            given: (0..).zip(question.free.iter().map(|binder| binder.name.clone())).collect(),
            has_queue_terms: question.has_queue_terms(),
        }
    }

    /// The text of `case`. Its new variables get none of the names that `taken` gives.
    pub fn show(&mut self, case: &Nested, vars: &Vars, taken: impl FnOnce() -> Vec<Name>) -> Shown {
        let bound = bound_vars(case);
        if !bound.iter().all(|var| self.given.contains_key(var)) {
            let mut namer = Namer::default();
            taken().iter().chain(bound.iter().filter_map(|var| self.given.get(var))).for_each(|name| namer.hold(name));
            self.name_new(case, vars, &mut namer);
        }
        self.write(case, vars)
    }

    /// Returns the names that it gave. The parts of a disjunction each start from the same names.
    fn name_new(&mut self, nested: &Nested, vars: &Vars, namer: &mut Namer) -> Vec<Name> {
        let mut picked = Vec::new();
        for var in &nested.vars {
            if !self.given.contains_key(var) {
                let name = namer.pick(&self.names, &[&self.wish(*var, vars)]);
                self.given.insert(*var, name.clone());
                picked.push(name);
            }
        }
        let is_disjunction = nested.vars.is_empty() && nested.atoms.is_empty();
        for negation in &nested.negations {
            let mut own = is_disjunction.then(|| namer.clone());
            picked.extend(self.name_new(negation, vars, own.as_mut().unwrap_or(namer)));
        }
        picked.iter().for_each(|name| namer.hold(name));
        picked
    }

    fn wish(&self, var: Var, vars: &Vars) -> Name {
        let written = vars.name(var).filter(|name| !is_auxiliary(name));
        let unnamed = if vars.is_prop(var) { "p" } else { "t" };
        self.former_name(var, vars).or(written).cloned().unwrap_or_else(|| unnamed.into())
    }

    /// The name of the variable that this one is a copy of.
    pub fn former_name(&self, var: Var, vars: &Vars) -> Option<&Name> {
        std::iter::successors(vars.original(var), |var| vars.original(*var)).find_map(|var| self.given.get(&var))
    }

    fn write(&self, nested: &Nested, vars: &Vars) -> Shown {
        let sort = |var: Var| if vars.is_prop(var) { Sort::Prop } else { Sort::Any };
        let binders = nested.vars.iter().map(|var| (*var, Binder::new(self.name(*var), sort(*var))));
        let atoms = nested.atoms.iter().flat_map(|atom| unsaid_sorts(atom).into_iter().chain([atom.clone()]));
        let atoms = atoms.map(|atom| Part::of_atom(self.atom(&atom), atom));
        let negations = nested.negations.iter().map(|negation| Part::denying(self.write(negation, vars)));
        Shown::new(binders.collect(), atoms.chain(negations))
    }

    pub fn name(&self, var: Var) -> Name {
        self.given[&var].clone()
    }

    pub fn var(&self, var: Var) -> Term {
        Term::Var(self.name(var))
    }

    pub fn sum(&self, expr: &Linear) -> Term {
        sum(expr, &mut |var| self.var(var))
    }

    /// An inequality reads from small to large, as in the thesis.
    pub fn atom(&self, atom: &Atom) -> Formula {
        if let Atom::Linear(row) = atom
            && row.truth().is_some()
        {
            return between_constants(row);
        }
        let mut namer = Namer::default();
        if let Atom::Statement(_) = atom {
            atom.vars().into_iter().for_each(|var| namer.hold(&self.name(var)));
        }
        let bound = &mut || namer.pick(&self.names, &["k"]);
        match (atom, flat_atom(atom, &self.symbols, self.universe, &|var| self.name(var), bound)) {
            (Atom::Linear(_), Formula::Compare(left, links)) => match &links[..] {
                [(Relation::Gt, right)] => Formula::compare(right.clone(), Relation::Lt, left),
                [(Relation::Ge, right)] => Formula::compare(right.clone(), Relation::Le, left),
                _ => Formula::Compare(left, links),
            },
            (_, text) => text,
        }
    }
}

pub(super) fn relation(cmp: Cmp) -> Relation {
    match cmp {
        Cmp::Eq => Relation::Eq,
        Cmp::Le => Relation::Le,
        Cmp::Lt => Relation::Lt,
    }
}

/// Such as `0 < 1` or `2 = 0`.
fn between_constants(row: &Constraint) -> Formula {
    let (size, zero) = (Term::Number(row.expr.constant.abs()), Term::Number(Rational::ZERO));
    let (left, right) = if row.expr.constant.is_negative() { (zero, size) } else { (size, zero) };
    Formula::compare(left, relation(row.cmp), right)
}

/// At every depth.
fn bound_vars(nested: &Nested) -> Vec<Var> {
    nested.vars.iter().copied().chain(nested.negations.iter().flat_map(bound_vars)).collect()
}
