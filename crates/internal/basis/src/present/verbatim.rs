//! A normalised formula, atom for atom.

use fo_budget::count;
use fo_core::{Binder, Formula, Name, Quantifier, Relation, Sort, Term, Test};
use rustc_hash::FxHashMap;

use super::arithmetic::{comparison, sum};
use super::names::Namer;
use super::statement::{evident_numbers, instantiate, product_law};
use super::{Names, queue_term, sort_test, structure_term};
use crate::flat::{Atom, Nested, Seq, Sorts, Structure, Var, Vars};
use crate::symbol::Symbols;

/// A variable keeps its name from one formula to the next.
pub struct Verbatim {
    names: Names,
    namer: Namer,
    given: FxHashMap<Var, Name>,
    universe: Sorts,
}

impl Verbatim {
    /// The variables of `free` are the first of the run.
    pub fn new(names: Names, free: &[Binder], queues: bool) -> Verbatim {
        let given = (0..).zip(free.iter().map(|binder| binder.name.clone())).collect();
        Verbatim { names, namer: Namer::default(), given, universe: Sorts::universe(queues) }
    }

    fn name(&mut self, var: Var, vars: &Vars) -> Name {
        self.given
            .entry(var)
            .or_insert_with(|| self.namer.pick(&self.names, &[vars.name(var).map_or("t", Name::as_str)]))
            .clone()
    }

    pub fn formula(&mut self, nested: &Nested, vars: &Vars, symbols: &Symbols) -> Formula {
        let binder =
            |var: &Var| Binder::new(self.name(*var, vars), if vars.is_prop(*var) { Sort::Prop } else { Sort::Any });
        let binders = nested.vars.iter().map(binder).collect();
        let mut parts = Vec::new();
        for atom in &nested.atoms {
            parts.extend(unsaid_sorts(atom).iter().chain([atom]).map(|atom| self.atom(atom, vars, symbols)));
        }
        parts.extend(nested.negations.iter().map(|negation| !self.formula(negation, vars, symbols)));
        Formula::quantified(Quantifier::Exists, binders, Formula::all(parts))
    }

    fn atom(&mut self, atom: &Atom, vars: &Vars, symbols: &Symbols) -> Formula {
        for var in atom.vars() {
            self.name(var, vars);
        }
        let bound = &mut || self.namer.pick(&self.names, &["k"]);
        flat_atom(atom, symbols, self.universe, &|var| self.given[&var].clone(), bound)
    }
}

/// The sorts that an atom implies and its text does not.
pub fn unsaid_sorts(atom: &Atom) -> Vec<Atom> {
    match atom {
        Atom::Is(var, Structure::Node(root, _)) if root.is_arithmetic() => vec![Atom::Sort(*var, Sorts::ARBRE)],
        Atom::Statement(statement) => {
            let evident = evident_numbers(statement);
            let unsaid = atom.vars().into_iter().filter(|var| !evident.contains(var));
            unsaid.map(|var| Atom::Sort(var, Sorts::NUM)).collect()
        }
        _ => Vec::new(),
    }
}

/// The text of an atom, given its [`unsaid_sorts`]. `bound` names the variables that a statement binds.
pub fn flat_atom(
    atom: &Atom,
    symbols: &Symbols,
    universe: Sorts,
    name: &dyn Fn(Var) -> Name,
    bound: &mut dyn FnMut() -> Name,
) -> Formula {
    count(1);
    let term = &mut |var| Term::Var(name(var));
    let equal = |left, right| Formula::compare(left, Relation::Eq, right);
    match atom {
        Atom::Prop(var, true) => Formula::Prop(name(*var)),
        Atom::Prop(var, false) => !Formula::Prop(name(*var)),
        Atom::Sort(var, sorts) => sort_test(term(*var), *sorts, universe),
        Atom::Finite(var) => Formula::Test(Test::Finite, term(*var)),
        Atom::Equal(left, right) => equal(term(*left), term(*right)),
        Atom::Is(var, structure) => equal(term(*var), structure_term(structure, symbols, term)),
        Atom::Operation(var, root, operands) => {
            equal(term(*var), structure_term(&Structure::Node(*root, operands.clone()), symbols, term))
        }
        Atom::Queues(left, right) => equal(queue_side(left, term), queue_side(right, term)),
        Atom::Periodic(var, period) => {
            let (left, right) = period.sides(*var);
            equal(queue_term(&left, term), queue_term(&right, term))
        }
        Atom::Number(var, expr) => equal(term(*var), sum(expr, term)),
        Atom::Linear(row) => row.truth().map_or_else(|| comparison(row, term), Formula::Bool),
        Atom::Product(law, _) => product_law(law, term),
        Atom::Statement(statement) => instantiate(statement, term, bound),
    }
}

/// A side of an equation between what are known to be queues, where `[..x]` is `x`.
fn queue_side(seq: &Seq, term: &mut dyn FnMut(Var) -> Term) -> Term {
    match seq.rest {
        Some(rest) if seq.front.is_empty() && seq.back.is_empty() => term(rest),
        _ => queue_term(seq, term),
    }
}
