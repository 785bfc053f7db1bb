//! A normalised formula atom for atom, as derivations show it.

use fo_logic::{Binder, Formula, Name, Quantifier, Relation, Sort, Term, Test};
use rustc_hash::FxHashMap;

use super::arithmetic::{comparison, sum};
use super::names::Namer;
use super::statement::{evident_numbers, instantiate, product_law};
use super::{Names, queue_term, sort_test, structure_term};
use crate::budget::tick;
use crate::flat::{Atom, Nested, Sorts, Structure, Var, Vars};
use crate::symbol::Symbols;

/// A variable keeps its name from one formula to the next.
pub(crate) struct Verbatim {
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
        nested.atoms.iter().for_each(|atom| self.atom(atom, vars, symbols, &mut parts));
        parts.extend(nested.negations.iter().map(|negation| !self.formula(negation, vars, symbols)));
        Formula::quantified(Quantifier::Exists, binders, Formula::all(parts))
    }

    fn atom(&mut self, atom: &Atom, vars: &Vars, symbols: &Symbols, parts: &mut Vec<Formula>) {
        tick();
        if let Atom::Prop(var, value) = atom {
            let prop = Formula::Prop(self.name(*var, vars));
            return parts.push(if *value { prop } else { !prop });
        }
        let universe = self.universe;
        let term = &mut |var| Term::Var(self.name(var, vars));
        let equal = |left, right| Formula::compare(left, Relation::Eq, right);
        let formula = match atom {
            Atom::Prop(..) => return,
            Atom::Sort(var, sorts) => sort_test(term(*var), *sorts, universe),
            Atom::Finite(var) => Formula::Test(Test::Finite, term(*var)),
            Atom::Equal(left, right) => equal(term(*left), term(*right)),
            Atom::Is(var, structure) => {
                if matches!(structure, Structure::Node(root, _) if root.is_arithmetic()) {
                    parts.push(Formula::Test(Test::Arbre, term(*var)));
                }
                equal(term(*var), structure_term(structure, symbols, term))
            }
            Atom::Operation(var, root, operands) => {
                equal(term(*var), structure_term(&Structure::Node(*root, operands.clone()), symbols, term))
            }
            Atom::Queues(left, right) => equal(queue_term(left, term), queue_term(right, term)),
            Atom::Periodic(var, period) => {
                let (left, right) = period.sides(*var);
                equal(queue_term(&left, term), queue_term(&right, term))
            }
            Atom::Number(var, expr) => equal(term(*var), sum(expr, term)),
            Atom::Linear(row) if row.truth().is_some() => Formula::Bool(row.truth() == Some(true)),
            Atom::Linear(row) => comparison(row, term),
            Atom::Product(law, _) => product_law(law, term),
            Atom::Statement(statement) => {
                let terms: FxHashMap<Var, Term> = atom.vars().into_iter().map(|var| (var, term(var))).collect();
                let evident = evident_numbers(statement);
                let unsaid = atom.vars().into_iter().filter(|var| !evident.contains(var));
                parts.extend(unsaid.map(|var| Formula::Test(Test::Num, terms[&var].clone())));
                instantiate(statement, &mut |var| terms[&var].clone(), &mut || self.namer.pick(&self.names, &["k"]))
            }
        };
        parts.push(formula);
    }
}
