//! From a query to a script that is satisfiable exactly when the query is.
//!
//! If every variable is confined to the numbers, the script is plain arithmetic. Otherwise values are a
//! codatatype with a constructor for numbers, one for each symbol of the query, and one for the
//! infinitely many other symbols.

mod formulas;
mod guards;
mod sugar;
mod terms;
mod whole;
mod writer;

use fo_core::{Binder, Formula, Name, Objective, Quantifier, Query, Sort, Unknowns};
use rustc_hash::FxHashMap;

use self::terms::constructor;
pub use self::writer::ExportError;
use self::writer::{Arguments, Result, Universe, Writer, guarded};

/// A script that is `sat` if some values make the query true, and `unsat` if none do.
/// An objective becomes a `minimize` or a `maximize`, which Z3 reads.
pub fn export(query: &Query) -> Result<String> {
    if let Some(name) = query.recursive_definition() {
        return Err(ExportError::Unanswered(name.clone()));
    }
    let problem = Problem::of(query);
    // The plainest script is the one that most solvers read, so each refusal widens the choice by one step.
    let (mut universe, mut arguments) = (Universe::Numbers, Arguments::Real);
    loop {
        match Writer::new(query, universe, arguments).script(&problem) {
            Err(ExportError::Trees) if query.queues => return Err(ExportError::Queues),
            Err(ExportError::Trees) if universe == Universe::Numbers && query.objective.is_none() => {
                universe = Universe::Trees
            }
            Err(ExportError::Product(_)) if arguments == Arguments::Real => arguments = Arguments::Whole,
            result => return result,
        }
    }
}

/// A query as declarations and one assertion.
struct Problem {
    variables: Vec<Binder>,
    assertion: Formula,
    objective: Option<Objective>,
}

impl Problem {
    fn of(query: &Query) -> Problem {
        let mut sorts = FxHashMap::default();
        let (whole, asked) = match &query.objective {
            Some(objective) => {
                let both = Formula::And(vec![query.formula.clone(), objective.is_defined()]);
                (both.clone(), both)
            }
            None => (query.formula.clone(), opened(&query.formula, &mut sorts)),
        };
        let Unknowns { variables: free, guards } = query.unknowns_of(&whole);
        sorts.extend(free.into_iter().map(|variable| (variable.name, variable.sort)));
        let assertion = Formula::all([guards, vec![asked]].concat());
        let mut variables = assertion.free_variables();
        variables.iter_mut().for_each(|it| it.sort = sorts.get(&it.name).copied().unwrap_or(it.sort));
        Problem { variables, assertion, objective: query.objective.clone() }
    }
}

/// `formula` without the leading quantifiers that ask for some values, whose variables go into `sorts`.
fn opened(mut formula: &Formula, sorts: &mut FxHashMap<Name, Sort>) -> Formula {
    let mut positive = true;
    loop {
        match (formula, positive) {
            (Formula::Not(inner), _) => (formula, positive) = (inner, !positive),
            (Formula::Quantified(Quantifier::Exists, binders, inner), true)
            | (Formula::Quantified(Quantifier::Forall, binders, inner), false) => {
                sorts.extend(binders.iter().map(|binder| (binder.name.clone(), binder.sort)));
                formula = inner;
            }
            _ => return if positive { formula.clone() } else { !formula.clone() },
        }
    }
}

impl Writer<'_> {
    fn script(mut self, problem: &Problem) -> Result<String> {
        let declared = self.declare(&problem.variables, &problem.assertion, false)?;
        let assertion = guarded(declared.guards, self.formula(&problem.assertion)?);
        let (objective, report) = match &problem.objective {
            None => (String::new(), ""),
            Some(Objective { direction, term, .. }) => {
                // The assertion has the term's guards already.
                let guards = &mut Vec::new();
                let term = if self.is_whole(term) { self.int(term, guards) } else { self.real(term, guards) }?;
                (format!("({} {term})\n", direction.keyword()), "(get-objectives)\n")
            }
        };
        let mut text =
            if self.has_trees() { self.codatatype() } else { format!("(set-logic {})\n", self.logic.name()) };
        text += &self.functions;
        text.extend(declared.variables.iter().map(|(name, sort)| format!("(declare-const {name} {sort})\n")));
        Ok(format!("{text}(assert {assertion})\n{objective}(check-sat)\n{report}"))
    }

    /// A `plus` or `minus` of numbers alone is no value of ours. No term builds one, so it is
    /// just one more tree with an unknown root.
    fn codatatype(&self) -> String {
        let declare = |(name, arity): &(Name, usize)| {
            let head = constructor(name, *arity);
            format!("\n  ({head}{})", (1..=*arity).map(|child| format!(" ({head}.{child} Value)")).collect::<String>())
        };
        let symbols: String = self.symbols.iter().map(declare).collect();
        format!(
            "; Codatatypes are an extension that cvc5 reads and Z3 does not.\n(set-logic ALL)\n\
             (declare-codatatypes ((Value 0)) ((\n  (number (amount Real))\n  (other (other.1 Int))\n  \
             (plus (plus.1 Value) (plus.2 Value))\n  (minus (minus.1 Value)){symbols})))\n\
             (define-fun add ((a Value) (b Value)) Value\n  \
             (ite (and ((_ is number) a) ((_ is number) b)) (number (+ (amount a) (amount b))) (plus a b)))\n\
             (define-fun negate ((a Value)) Value (ite ((_ is number) a) (number (- (amount a))) (minus a)))\n"
        )
    }
}
