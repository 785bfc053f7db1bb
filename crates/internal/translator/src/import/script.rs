//! What the script has declared so far.

use rustc_hash::FxHashMap;

use super::functions::Functions;
use super::graph::{Graph, Id, Op, Scope, Type, Variable};
use super::names::Names;
use super::sexp::{Result, Sexp};
use super::sorts::Sorts;

#[derive(Default)]
pub(super) struct Script<'a> {
    pub graph: Graph,
    pub names: Names,
    /// What each symbol stands for, innermost last.
    pub symbols: FxHashMap<&'a str, Vec<Id>>,
    pub functions: Functions<'a>,
    pub sorts: Sorts<'a>,
    /// In a function, a product may have a parameter that each call makes a constant.
    pub in_function: bool,
    /// Whether the translation has `abs` or `floor`.
    pub needs_std: bool,
}

impl<'a> Script<'a> {
    pub(super) fn is_empty(&self) -> bool {
        self.graph.len() == 0
    }

    pub(super) fn unused(&self, symbol: &Sexp<'a>) -> Result<&'a str> {
        let name = symbol.symbol()?;
        let taken = self.symbols.get(name).is_some_and(|ids| !ids.is_empty()) || self.functions.get(name).is_some();
        if taken { symbol.fail(format!("`{name}` is already declared")) } else { Ok(name) }
    }

    pub(super) fn define(&mut self, symbol: &Sexp<'a>, value: Id) -> Result<()> {
        self.symbols.insert(self.unused(symbol)?, vec![value]);
        Ok(())
    }

    /// Reads `body` with `bindings` in scope.
    pub(super) fn under(&mut self, bindings: &[(&'a str, Id)], body: &Sexp<'a>) -> Result<Id> {
        bindings.iter().for_each(|(name, id)| self.symbols.entry(name).or_default().push(*id));
        let id = self.term(body)?;
        bindings.iter().for_each(|(name, _)| _ = self.symbols.entry(name).or_default().pop());
        Ok(id)
    }

    /// Reads `body`, of the sort `result`, under a new scope for `((name Sort) …)`.
    pub(super) fn scoped(
        &mut self,
        list: &Sexp<'a>,
        body: &Sexp<'a>,
        result: Type,
    ) -> Result<(Vec<Variable>, Scope, Id)> {
        let scope = self.graph.new_scope();
        let (mut binders, mut bindings) = (Vec::new(), Vec::new());
        for (name, written) in list.pairs()? {
            let binder = Variable { name: self.names.fresh(name), sort: self.sorts.read(written)? };
            bindings.push((name, self.graph.add(Op::Variable(binder.clone(), scope), [])));
            binders.push(binder);
        }
        let id = self.under(&bindings, body)?;
        Ok((binders, scope, self.expect(id, result, body)?))
    }
}
