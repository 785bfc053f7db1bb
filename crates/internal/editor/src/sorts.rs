//! A variable's sort as it is written, on its binder or in a `var` item.

use fo_analyzer::{File, Item, Origin, Variable};
use fo_core::Formula;
use fo_parser::TextRange;
use fo_parser::ast::{Binder, Expr, Shape};

use crate::cursor::token_at;
use crate::markup::excerpt;

/// Whether a `var` item declares it, so that it is the same variable in every query.
pub(crate) fn is_declared(variable: &Variable) -> bool {
    variable.origin == Origin::Free && variable.declared.is_some()
}

/// The binder whose name is at `range`.
fn binder_at(item: &Item, range: TextRange) -> Option<Binder> {
    let owner = token_at(item, range.start())?.parent()?.parent()?;
    let binders = match Expr::cast(owner).map(|expr| expr.shape()) {
        Some(Shape::Quantified { binders, .. }) => binders,
        _ => item.syntax().ast().parameters(),
    };
    binders.into_iter().find(|binder| binder.name.text_range() == range)
}

/// The binder of a variable of `item`, and the item that it is in.
fn declaration<'a>(file: &'a File, item: &'a Item, variable: &Variable) -> Option<(&'a Item, Binder)> {
    if !is_declared(variable) {
        return Some((item, binder_at(item, variable.range)?));
    }
    let (_, site) = file.declared_variables().find(|(name, _)| **name == variable.name)?;
    let item = file.items().get(site.item)?;
    Some((item, binder_at(item, site.range - item.start())?))
}

/// `int`, `1..9` or the like, or else the plain sort that is declared or inferred.
pub(crate) fn written(file: &File, item: &Item, variable: &Variable) -> String {
    let text = || {
        let (item, binder) = declaration(file, item, variable)?;
        Some(excerpt(&item.syntax().text()[binder.sort_range()?]))
    };
    variable.guarded.then(text).flatten().unwrap_or_else(|| file.printer().sort(variable.sort()))
}

/// What its sort says of it beyond the plain sort, as far as that mentions no other variable.
pub(crate) fn guards(file: &File, item: &Item, variable: &Variable) -> Vec<Formula> {
    let lowered = || {
        let (item, binder) = declaration(file, item, variable).filter(|(item, _)| !item.semantics().has_error())?;
        item.semantics().binders(&[binder])
    };
    let (_, mut guards) = variable.guarded.then(lowered).flatten().unwrap_or_default();
    guards.retain(|guard| guard.free_variables().iter().all(|free| free.name == variable.name));
    guards
}
