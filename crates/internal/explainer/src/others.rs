//! `other()`: the symbol that the solver makes up where any tree that the query does not name would do.

use std::collections::BTreeSet;

use fo_core::rewrite::visit_terms;
use fo_core::{Formula, Model, Name, Query, Root, Term, Value};

/// A tree symbol with its arity.
pub(crate) type Symbol<'a> = (&'a Name, usize);

fn symbols(formula: &Formula) -> BTreeSet<Symbol<'_>> {
    let mut found = BTreeSet::new();
    visit_terms(formula, &mut |term| {
        if let Term::Apply(name, children) = term {
            found.insert((name, children.len()));
        }
    });
    found
}

/// The formula of a query, and the bodies of its definitions.
pub(crate) fn formulas(query: &Query) -> impl Iterator<Item = &Formula> {
    query.bodies().chain([&query.formula])
}

pub(crate) fn named_symbols(query: &Query) -> BTreeSet<Symbol<'_>> {
    formulas(query).flat_map(symbols).collect()
}

fn symbol_of(value: &Value) -> Option<Symbol<'_>> {
    if let Root::Symbol(name) = &value.root { Some((name, value.children.len())) } else { None }
}

/// The symbols in `values` that the solver made up.
pub(crate) fn made_up<'a>(query: &Query, values: &'a Model) -> BTreeSet<Symbol<'a>> {
    not_named(query, values.values().iter().filter_map(symbol_of).collect())
}

/// Whether a formula with values in it has a symbol that the solver made up.
pub(crate) fn has_made_up(query: &Query, formula: &Formula) -> bool {
    !not_named(query, symbols(formula)).is_empty()
}

fn not_named<'a>(query: &Query, mut found: BTreeSet<Symbol<'a>>) -> BTreeSet<Symbol<'a>> {
    found.retain(|(name, _)| name.starts_with("other"));
    if !found.is_empty() {
        let named = named_symbols(query);
        found.retain(|symbol| !named.contains(symbol));
    }
    found
}

/// The variables to which an example or a counterexample of `query` gives a tree with a made-up root.
pub fn arbitrary_trees(query: &Query, values: &Model) -> Vec<Name> {
    let made_up = made_up(query, values);
    let is_made_up = |value| symbol_of(&values[value]).is_some_and(|symbol| made_up.contains(&symbol));
    values.variables().iter().filter(|(_, value)| is_made_up(*value)).map(|(name, _)| name.clone()).collect()
}

/// What `other()` means in an example or a counterexample of `query`, if it shows there. Names are in backticks.
pub fn note_on_values(query: &Query, values: &Model) -> Option<String> {
    let show = |(root, arity): Symbol| format!("`{root}({})`", if arity == 0 { "" } else { "…" });
    let meaning = match &made_up(query, values).into_iter().map(show).collect::<Vec<_>>()[..] {
        [] => return None,
        [tree] => format!("{tree} stands for any tree whose root the query does not name"),
        [first, ..] => format!("{first} and its like stand for different trees whose roots the query does not name"),
    };
    Some(match &arbitrary_trees(query, values)[..] {
        [] => meaning,
        [one] => format!("`{one}` is a tree, not a number: {meaning}"),
        [one, two] => format!("`{one}` and `{two}` are trees, not numbers: {meaning}"),
        [one, two, rest @ ..] => format!("`{one}`, `{two}` and {} more are trees, not numbers: {meaning}", rest.len()),
    })
}
