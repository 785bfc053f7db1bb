//! The short form: an equivalent of the query with its connectives nested at will.
//!
//! Parts that share no variable are shortened alone. Each has three candidates: the query's own shape,
//! its list of cases and its list of clauses. The lists are sought within an allowance, so a long one
//! is never built unless nothing else will do.

mod atom;
mod context;
mod factor;
mod pattern;
mod prune;
mod shortener;
pub mod table;
mod text;

use fo_budget::{Fallible, TryOption, at_most, effort, on_products, some};
use fo_core::Formula;

use context::{Context, HANDFUL_STEPS, PUZZLE_STEPS};
use shortener::{best, falls_apart, is_opaque};
use text::atoms;

use fo_basis::Table;
use fo_basis::question::Question;
use fo_basis::solutions::Solutions;
use fo_budget::Reason;
use fo_machine::has_deep_calls;
use fo_search::theory;

/// Steps for the list of cases of a query that has other candidates, besides a multiple of those that
/// its verdict took.
const FEW_STEPS: u64 = 60_000;
/// A form with at most this many atoms is read at a glance.
const SMALL: usize = 12;
/// Steps for the own shape of a query, for each of its atoms.
const STEPS_PER_ATOM: u64 = 100_000;

/// The list of cases of a contingent query, which is found at most once.
pub struct Cases<'a> {
    solutions: &'a mut dyn Solutions,
    found: Option<Result<Formula, Reason>>,
}

impl<'a> Cases<'a> {
    pub fn new(solutions: &'a mut dyn Solutions) -> Cases<'a> {
        Cases { solutions, found: None }
    }

    /// The list, if it has been found.
    pub fn known(&self) -> Option<&Formula> {
        self.found.as_ref()?.as_ref().ok()
    }

    fn within(&mut self, steps: u64) -> Fallible<Option<Formula>> {
        if self.found.is_none() {
            self.found = at_most(steps.saturating_add(4 * effort()), || on_products(|| self.solutions.cases()))?;
        }
        Ok(self.known().cloned())
    }

    /// The list, whatever it takes. It may give up.
    pub fn all(&mut self) -> Fallible<Formula> {
        let found = self.found.take().try_unwrap_or_else(|| on_products(|| self.solutions.cases()))?;
        Ok(self.found.insert(found).clone()?)
    }
}

/// The short form of a contingent question without recursion, unless only its list of cases will do.
pub fn short_form(question: &Question, cases: &mut Cases) -> Fallible<Option<Formula>> {
    let formula = &question.query.formula;
    if question.has_queue_terms() || (is_opaque(formula) && has_deep_calls(question)) {
        return without_graph(question, cases).map(Some);
    }
    // Most answers are a few atoms, which nothing else would improve on. Seeking more can double the steps.
    let quick = if is_opaque(formula) { cases.within(FEW_STEPS)? } else { None };
    if let Some(tiny) = quick.filter(|cases| atoms(cases) <= 1) {
        return Ok(Some(tiny));
    }
    let theories = theory::all();
    let steps = STEPS_PER_ATOM.saturating_mul(atoms(formula) as u64 + 100).saturating_add(4 * effort());
    let short = at_most(steps, || on_products(|| with_graph(&mut Context::new(question, &theories)?, formula, cases)))?;
    Ok(short.and_then(|outcome| outcome.ok()?))
}

/// The short form where [`short_form`] has none. It may give up, unless the solutions are known.
pub fn from_cases(question: &Question, cases: &mut Cases, table: Option<&Table>) -> Fallible<Formula> {
    let listed = match table {
        Some(table) => cases.within(PUZZLE_STEPS)?.unwrap_or_else(|| Formula::any(table.solutions().collect())),
        None => cases.all()?,
    };
    Ok(factor::factored(listed, &question.names))
}

/// The values of a sole solution, or the list of several if that has fewer atoms; otherwise the form as it is.
pub fn by_values(short: Formula, table: &Table) -> Formula {
    let is_better = match table.rows.len() {
        1 => !table::states_values(&short, &table.columns),
        rows => rows * table.columns.len() < atoms(&short),
    };
    if is_better { Formula::any(table.solutions().collect()) } else { short }
}

fn with_graph(context: &mut Context, formula: &Formula, cases: &mut Cases) -> Fallible<Option<Formula>> {
    if let Some(known) = cases.known().cloned() {
        let kept = pattern::is_short_kind(formula).then(|| formula.clone());
        let solved = context.choose(formula, None, Some(known))?;
        let is_long = solved.as_ref().is_some_and(|solved| atoms(solved) > SMALL);
        return Ok(best([solved, kept, is_long.then(|| context.own_shape(formula)).transpose()?.flatten()]));
    } else if falls_apart(formula) {
        let Some(by_parts) = context.shorten(formula)? else { return Ok(None) };
        // The cases of the whole are seldom shorter than those of its parts, and only small ones come soon.
        let listed = if (3..=SMALL).contains(&atoms(&by_parts)) { cases.within(FEW_STEPS)? } else { None };
        return Ok(listed.filter(|listed| atoms(listed) < atoms(&by_parts)).or(Some(by_parts)));
    }
    let own = context.own_shape(formula)?;
    if own.as_ref().is_some_and(|own| atoms(own) == 1) && atoms(formula) == 1 {
        return Ok(own);
    }
    let meaning = context.read(some!(own.as_ref()))?;
    let length = own.as_ref().map_or(0, atoms);
    let listed = match context.is_puzzle(meaning)? {
        true => cases.within(HANDFUL_STEPS)?,
        false if length <= SMALL || !context.is_verbatim => {
            cases.within(FEW_STEPS)?.try_or_else(|| context.cases(meaning, length))?
        }
        false => context.cases(meaning, length)?,
    };
    context.choose(formula, own, listed)
}

/// For queue terms, which the graph cannot hold, and for a family, which only the engine has solved.
fn without_graph(question: &Question, cases: &mut Cases) -> Fallible<Formula> {
    let formula = &question.query.formula;
    let mut is_solved = true;
    fo_core::rewrite::visit(formula, &mut |part| {
        is_solved &= !matches!(part, Formula::Compare(..)) || atom::need(part) != atom::Need::Solving;
    });
    let own = (is_solved && pattern::is_short_kind(formula)).then(|| formula.clone());
    let listed = if own.is_some() { cases.within(PUZZLE_STEPS)? } else { Some(cases.all()?) };
    Ok(best([listed.map(|cases| factor::factored(cases, &question.names)), own]).expect("there is a candidate"))
}
