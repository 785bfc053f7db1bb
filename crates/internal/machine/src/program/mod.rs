//! The definitions of a query, compiled to goals as they are needed.

mod depth;
mod goal;
mod reader;

use std::rc::Rc;

use fo_budget::Fallible;
use fo_core::{Binder, Formula, Name, Query, Sort};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

pub(super) use depth::Depth;
pub(super) use goal::{Function, Goal, Kind, Pattern, Predicate};

use fo_basis::symbol::Symbols;

/// A clause over an environment of its arguments.
pub(super) struct Clause {
    pub sorts: Vec<Sort>,
    pub body: Rc<Goal>,
}

pub(super) struct Entry<'a> {
    pub name: &'a Name,
    pub depth: Depth,
    pub is_family: bool,
    definition: &'a fo_core::Definition,
    /// By their literal index.
    clauses: FxHashMap<Option<u64>, Rc<Clause>>,
}

pub(super) struct Program<'a> {
    pub symbols: Symbols,
    pub entries: Vec<Entry<'a>>,
    depths: IndexMap<&'a Name, Depth>,
    /// For each definition, the recursion that it belongs to.
    cycles: Vec<usize>,
}

impl<'a> Program<'a> {
    pub fn new(query: &'a Query) -> Program<'a> {
        let depths = depth::depths(query);
        let entries = query.definitions.iter().map(|(name, definition)| Entry {
            name,
            depth: depths[name],
            is_family: depth::is_family(definition),
            definition,
            clauses: FxHashMap::default(),
        });
        Program {
            symbols: Symbols::default(),
            entries: entries.collect(),
            cycles: depth::cycles(query, &depths),
            depths,
        }
    }

    /// The depth of the deepest definition that the formula calls.
    pub fn depth(&self, formula: &Formula) -> Depth {
        let mut deepest = Depth::Shallow;
        fo_core::rewrite::visit(formula, &mut |part| {
            if let Formula::Call(call) = part
                && let Some(depth) = self.depths.get(&call.name).filter(|depth| **depth > deepest)
            {
                deepest = *depth;
            }
        });
        deepest
    }

    /// The goal of a formula whose free variables take the first slots.
    pub fn goal<'n>(&mut self, free: impl IntoIterator<Item = &'n Name>, formula: &Formula) -> Fallible<Rc<Goal>> {
        reader::read(&mut self.symbols, &self.depths, &|_| false, free, formula)
    }

    /// The clause that answers a call with this index.
    pub fn clause(&mut self, predicate: Predicate, index: Option<u64>) -> Fallible<Rc<Clause>> {
        let Entry { name, definition, .. } = self.entries[predicate];
        let literal = index.filter(|index| definition.literal.contains_key(index));
        if let Some(known) = self.entries[predicate].clauses.get(&literal) {
            return Ok(known.clone());
        }
        let source = definition.clause(index).ok_or_else(|| fo_basis::scope::unchecked(name))?;
        let index_name = index.map(|_| source.index.clone().unwrap_or_default());
        let names = source.parameters.iter().map(|Binder { name, .. }| name).chain(&index_name);
        let sorts = source.parameters.iter().map(|parameter| parameter.sort).collect();
        let leads_back = |callee: Predicate| self.cycles[callee] == self.cycles[predicate];
        let body = reader::read(&mut self.symbols, &self.depths, &leads_back, names, &source.body)?;
        let clause = Rc::new(Clause { sorts, body });
        self.entries[predicate].clauses.insert(literal, clause.clone());
        Ok(clause)
    }
}
