//! In `def length(l, n: nat)` the sort covers `l` too. Where that makes sorts clash, this names the cause.

use fo_core::Name;
use fo_parser::TextRange;
use fo_parser::ast::{Expr, Shape};
use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Finding, Place};
use crate::header::name_of;
use crate::item::Item;
use crate::library::Library;
use crate::scope::Findings;
use crate::semantics::{Origin, Semantics};

pub(super) fn check(library: &Library, items: &[Item]) -> Findings {
    let mut findings = Findings::new();
    for (index, item) in items.iter().enumerate() {
        let mut seen = FxHashSet::default();
        for clash in item.semantics.findings.iter().filter(|finding| finding.code == Code::SortClash) {
            for (place, _) in &clash.labels {
                let Place::Here(range) = place else { continue };
                let warning =
                    of_variable(library, item, *range).or_else(|| of_argument(library, item, clash.range, *range));
                findings.extend(warning.filter(|_| seen.insert(*range)).map(|warning| (index, warning)));
            }
        }
    }
    findings
}

/// For a clash that a variable's own sort takes part in. `place` is its binder, or its first use if it is free.
fn of_variable(library: &Library, item: &Item, place: TextRange) -> Option<Finding> {
    let semantics = &item.semantics;
    let variable = semantics.variables.iter().find(|variable| variable.range == place)?;
    if variable.origin != Origin::Free {
        return warning(semantics, &variable.name, variable.range, place);
    }
    let declarations = library.declarations.get(&variable.name)?;
    let declared = declarations.variables.iter().find(|declared| declared.name == variable.name)?;
    let finding = warning(declarations, &variable.name, declared.range, place)?;
    Some(finding.label(Place::Global(variable.name.clone()), "declared here"))
}

/// For a clash between an `argument` of a `call` and its parameter.
fn of_argument(library: &Library, item: &Item, call: TextRange, argument: TextRange) -> Option<Finding> {
    let call = Expr::cast(item.syntax.node().covering_element(call).into_node()?)?;
    let Shape::Apply { name, arguments, .. } = call.shape() else { return None };
    let position = arguments.iter().position(|it| it.range().contains_range(argument))?;
    let finding = library.families.get(&name_of(&name))?.clauses.values().find_map(|clause| {
        let parameter = clause.variables.iter().filter(|it| it.origin == Origin::Parameter).nth(position)?;
        warning(clause, &parameter.name, parameter.range, argument)
    })?;
    Some(finding.label(Place::Global(name_of(&name)), "defined here"))
}

/// The warning at `place`, if the variable that `semantics` declares at `binder` has its sort from a later one.
fn warning(semantics: &Semantics, name: &Name, binder: TextRange, place: TextRange) -> Option<Finding> {
    let last = semantics.spread_sorts.get(&binder.start())?;
    let message = format!(
        "`{name}` has the sort of `{last}`, as a sort covers every name since the previous one: \
         write `{name}: any` if it is meant for `{last}` alone"
    );
    Some(Finding::new(Code::SpreadSort, place, message))
}
