//! From a query to a normalised formula (2.3.1, 3.3.1), before any theory is chosen.
//!
//! The variables of `.fo` range over numbers and trees. A theory of numbers alone can take a query only if nothing
//! else is ever tried for them, so this module also finds out which variables must be numbers.

mod flatten;
mod frame;
mod nest;
mod value;

use fo_core::rewrite::{self, Outer, Refusal, Rewriter};
use fo_core::{Binder, Formula, Query, Sort, Term, sentence};

pub use flatten::Demands;
pub use frame::Frame;

use self::flatten::flatten;
use self::nest::{Nest, Reader};
use self::value::Numbers;
use crate::budget;
use crate::outside::Outside;
use crate::syntax::{Names, Variable, Variables, Working};

/// A query in the thesis's terms.
pub struct Problem {
    /// The query without calls, `let`, `exists!` and `exists?`.
    pub expanded: Formula,
    pub free: Vec<Variable>,
    /// The negation of the query.
    pub negation: Working,
    /// The negation of what `var` says of the free variables.
    pub undeclared: Working,
    /// It is used only by a theory of numbers.
    pub frame: Frame,
    pub demands: Demands,
    pub names: Names,
}

impl Problem {
    pub fn read(query: &Query) -> Result<Problem, Outside> {
        let unknowns = query.unknowns();
        let binders = &unknowns.variables;
        if let Some(proposition) = binders.iter().find(|binder| binder.sort == Sort::Prop) {
            return Err(nest::foreign(&Formula::Prop(proposition.name.clone())));
        }
        let mut declared: Vec<Binder> = query.declared.iter().map(|it| it.variable.clone()).collect();
        declared.retain(|it| binders.contains(it));
        let expanded = expand(query, &query.formula, &declared)?;
        let sorts = expand(query, &Formula::all(unknowns.conditions()), &[])?;

        let mut variables = Variables::default();
        let free: Vec<Variable> = binders.iter().map(|binder| variables.declare(&binder.name, 0)).collect();
        let mut reader = Reader::new(&mut variables, &free);
        let (nest, sorts) = (reader.read(&expanded)?, reader.read(&sorts)?);
        if query.queues {
            let reason = sentence!("No theory of the 5 or the 6 rules has the queues that `use queues` adds.");
            return Err(Outside { reason, covered_by: Some(28) });
        }

        let known = sorts.numbers(&Numbers::new());
        let is_declared = |variable: &Variable| declared.iter().any(|binder| binder.name == *variable.name());
        let frame = frame_of(&nest, &known, free.iter().filter(|variable| !is_declared(variable)));
        let unsorted = free.iter().filter(|it| !known.contains(it) && !frame.variables.contains(it));
        let mut demands = Demands { atoms: Vec::new(), unsorted: unsorted.cloned().collect() };
        let mut negation = flatten(&nest, &known, &mut variables, &mut demands);
        let mut undeclared = flatten(&sorts, &Numbers::new(), &mut variables, &mut demands);

        let mut names = reserved_names(query, &expanded);
        names.enter(&free);
        names.set_apart(&mut negation);
        names.set_apart(&mut undeclared);
        budget::check_size(negation.size())?;
        Ok(Problem { expanded, free, negation, undeclared, frame, demands, names })
    }
}

fn expand(query: &Query, formula: &Formula, declared: &[Binder]) -> Result<Formula, Outside> {
    let variables = declared.iter().map(|binder| (binder.name.clone(), Outer::Variable(binder.sort)));
    let taken = query.taken.iter().map(|name| (name.clone(), Outer::Reserved));
    Rewriter::new(taken.chain(variables), query.definitions.clone()).expanded(formula).map_err(|refusal| Outside {
        covered_by: matches!(refusal, Refusal::TooLarge | Refusal::Recursive(_)).then_some(28),
        reason: sentence!("The 5 and the 6 rules need the query with its calls expanded, but {}.", refusal.to_string()),
    })
}

/// No fresh variable may take the name of one of the user's, or of a constant or a definition.
fn reserved_names(query: &Query, expanded: &Formula) -> Names {
    let mut names = Names::default();
    query.taken.iter().chain(query.definitions.keys()).for_each(|name| names.reserve(name));
    query.formula.free_variables().iter().for_each(|binder| names.reserve(&binder.name));
    let mut terms = Vec::new();
    rewrite::visit(expanded, &mut |part| {
        terms.extend(part.terms());
        if let Formula::Quantified(_, binders, _) = part {
            binders.iter().for_each(|binder| names.reserve(&binder.name));
        }
    });
    while let Some(term) = terms.pop() {
        terms.extend(term.children());
        if let Term::Apply(name, _) = term {
            names.reserve(name);
        }
    }
    names
}

/// Those of `undeclared` that must be numbers for the query to hold, or if it is a negation, for it to fail.
fn frame_of<'a>(query: &Nest, known: &Numbers, undeclared: impl Iterator<Item = &'a Variable>) -> Frame {
    let (numbers, otherwise) = match &query.denied[..] {
        [only] if query.variables.is_empty() && query.claims.is_empty() => (only.numbers(known), true),
        _ => (query.numbers(known), false),
    };
    Frame { variables: undeclared.filter(|variable| numbers.contains(variable)).cloned().collect(), otherwise }
}
