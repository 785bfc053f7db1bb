//! Warnings for text that is legal, but whose answers would mislead. Each file has one, with its example.

mod empty_sort;
mod no_base_case;
mod spread_sort;
mod tree_function;

use fo_parser::ast;

use crate::item::Item;
use crate::library::Library;
use crate::scope::Findings;
use crate::semantics::Semantics;

/// Those that an item shows by itself. Its sorts must have been inferred.
pub(crate) fn in_item(semantics: &mut Semantics, item: &ast::Item) {
    let mut findings = Vec::new();
    for expr in item.node().descendants().filter_map(ast::Expr::cast) {
        findings.extend(empty_sort::check(semantics, &expr));
        findings.extend(tree_function::check(semantics, &expr));
    }
    semantics.findings.extend(findings);
}

/// Those that take the file's definitions to see.
pub(crate) fn in_file(library: &Library, items: &[Item]) -> Findings {
    let mut findings = no_base_case::check(items);
    findings.extend(spread_sort::check(library, items));
    findings
}
