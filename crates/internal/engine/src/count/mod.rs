//! The table of all solutions, where they are finitely many values.
//!
//! Two methods take turns. The search lists solutions one by one, which suits a hard puzzle with few, and its first
//! models show whether there are infinitely many. Splitting on each variable's values suits many solutions. Each has
//! an allowance in steps, so whether there is a table does not depend on the machine.

mod bounds;
mod candidates;
mod endless;
mod lister;
mod rows;
mod splitter;

use fo_budget::{Fallible, at_most, effort, on_products, some};
use fo_core::{Formula, Name, Sort};
use rustc_hash::FxHashSet;

use lister::Lister;
use rows::{Finding, MOST_ROWS};

use crate::engine;
use crate::{Engine, Table, closed_queues};
use fo_basis::present::equations;
use fo_basis::question::Question;
use fo_search::compile::Compiler;
use fo_search::graph::{Graph, Path, Ref};
use fo_search::search::{self, Theories};
use fo_search::theory;

/// Steps for reading the question, and again for its first solutions, besides a multiple of those taken so far.
const FIRST_STEPS: u64 = 400_000;
/// Steps for splitting, and then for listing the rest. Together they take about a second.
const SPLITTING_STEPS: u64 = 3_000_000;
const LISTING_STEPS: u64 = 8_000_000;
/// Steps for writing the rows. Values that share their parts can be exponentially long as text.
const WRITING_STEPS: u64 = 2_000_000;
/// How many solutions the search lists before splitting has its turn.
const FIRST_SOLUTIONS: usize = 8;
/// Reading a question again costs more than a table this wide is worth.
const MOST_COLUMNS: usize = 1000;

/// The table of a question whose solutions are those of `equivalent`, which has no recursion.
/// `example` is one of them, and spares the search its hardest part.
pub(crate) fn table(question: &Question, equivalent: &Formula, example: Option<&Formula>) -> Fallible<Option<Table>> {
    if !(1..=MOST_COLUMNS).contains(&question.free.len()) || leaves_a_variable_open(question, equivalent) {
        return Ok(None);
    }
    let given = question.with_formula(equivalent.clone());
    let plain = some!(briefly(|| fo_machine::without_recursion(given, crate::Engine::Auto.into()))?);
    if plain.has_queue_terms() { count_with_queues(&plain) } else { count(&plain, example) }
}

/// The queues are counted as trees. In a solved form each bound variable names a part of a free one, and a table has
/// finite values only, so no queue can come to contain itself.
fn count_with_queues(question: &Question) -> Fallible<Option<Table>> {
    let mut whole = question.with_domain_stated();
    whole = whole.with_formula(some!(briefly(|| Ok(engine::open(&whole, Engine::Auto)?.solved_form()??))?));
    let mut table = some!(count(&some!(closed_queues::as_trees(&whole)), None)?);
    table.rows.iter_mut().flatten().for_each(|value| *value = closed_queues::restore(value));
    table.rows.retain(|row| question.free.iter().zip(row).all(|(var, value)| closed_queues::has_sort(value, var.sort)));
    Ok(Some(table))
}

/// Whether nothing is said of some variable that is no proposition.
fn leaves_a_variable_open(question: &Question, equivalent: &Formula) -> bool {
    let mentioned = [equivalent, &question.domain].map(Formula::free_variables);
    let mentioned: FxHashSet<&Name> = mentioned.iter().flatten().map(|var| &var.name).collect();
    question.free.iter().any(|var| var.sort != Sort::Prop && !mentioned.contains(&var.name))
}

/// `None` if the work takes long, or meets a product or a recursion that it cannot get past.
fn briefly<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<Option<T>> {
    within(FIRST_STEPS.saturating_add(2 * effort()), work)
}

fn within<T>(steps: u64, work: impl FnOnce() -> Fallible<T>) -> Fallible<Option<T>> {
    Ok(at_most(steps, || on_products(work))?.and_then(Result::ok))
}

/// A question in the graph.
struct Compiled {
    graph: Graph,
    /// Its free variables, in order.
    columns: Vec<Path>,
    /// With its domain.
    formula: Ref,
    /// What the example says of the free variables.
    example: Ref,
}

fn compile(question: &Question, example: Option<&Formula>, theories: &Theories) -> Fallible<Compiled> {
    let required = question.formula_in_domain();
    let is_free = |name: &Name| question.free.iter().any(|var| var.name == *name);
    let is_about_columns = |part: &&Formula| part.free_variables().iter().all(|var| is_free(&var.name));
    let values = example.map(equations).unwrap_or_default().1.iter().filter(is_about_columns).cloned();
    let values = question.with_formula(Formula::all(values.collect()));

    let mut compiler = Compiler::new(&question.query, theories);
    let (columns, sorts) = compiler.declare_where(&question.free, &required, true)?;
    let formula = compiler.formula(&required)?;
    let example = if values.has_queue_terms() { Ref::TRUE } else { compiler.formula(&values.query.formula)? };
    let formula = compiler.graph.and([sorts, formula]);
    Ok(Compiled { graph: compiler.graph, columns, formula, example })
}

fn count(question: &Question, example: Option<&Formula>) -> Fallible<Option<Table>> {
    let theories = theory::all();
    let mut compiled = some!(briefly(|| compile(question, example, &theories))?);
    let Finding::All(rows) = find(&mut compiled, &theories)? else { return Ok(None) };
    at_most(WRITING_STEPS, || rows::write(&compiled.graph, &question.free, &rows))
}

fn find(compiled: &mut Compiled, theories: &Theories) -> Fallible<Finding> {
    let Compiled { ref mut graph, ref columns, formula, example } = *compiled;
    let split = |graph: &mut Graph, formula: Ref| {
        within(SPLITTING_STEPS, || splitter::solutions(graph, theories, formula, columns))
    };
    // Products are slow for the search and vanish as their factors get values, so then splitting goes first.
    let has_products = theory::products::has_products(graph, formula);
    if has_products && let Some(finding) = split(graph, formula)?.filter(Finding::is_final) {
        return Ok(finding);
    }
    let Some(plain) = briefly(|| without_quantifiers(graph, theories, formula))? else {
        return Ok(if has_products { None } else { split(graph, formula)? }.unwrap_or(Finding::Undecided));
    };
    let mut lister = Lister::new(theories, plain, columns, example);
    let mut finding = briefly(|| lister.list(graph, FIRST_SOLUTIONS))?.filter(Finding::is_final);
    if finding.is_none() && !theory::products::has_products(graph, plain) {
        finding = split(graph, plain)?.filter(Finding::is_final);
    }
    if finding.is_none() {
        finding = within(if has_products { FIRST_STEPS } else { LISTING_STEPS }, || lister.list(graph, MOST_ROWS))?;
    }
    Ok(finding.unwrap_or(Finding::Undecided))
}

fn without_quantifiers(graph: &mut Graph, theories: &Theories, formula: Ref) -> Fallible<Ref> {
    let split = theory::integers::split_factors(graph, formula, Ref::TRUE)?;
    let plain = search::eliminate(graph, theories, split)?;
    theories.reduce(graph, plain)
}
