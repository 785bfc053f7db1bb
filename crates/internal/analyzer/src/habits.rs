//! Warnings for text that is legal, but that someone from another tool means otherwise.

use fo_core::Sort;
use fo_parser::{Fix, TextRange, ast};

use crate::builtin::Builtin;
use crate::diagnostic::{Code, Finding};
use crate::semantics::{Meaning, Origin, Semantics, Variable};

pub(crate) const USE_STD: &str = "use std;";

pub(crate) fn warn(semantics: &mut Semantics, item: &ast::Item) {
    let mut findings = Vec::new();
    if !semantics.std {
        findings.extend(tree_functions(semantics));
        findings.extend(repeated_wildcards(semantics));
    }
    if item.body().is_some() {
        let undeclared = semantics.variables.iter().filter(|it| it.origin == Origin::Free && it.declared.is_none());
        findings.extend(undeclared.filter_map(meant_as_constant));
    }
    semantics.findings.extend(findings);
}

fn tree_functions(semantics: &Semantics) -> impl Iterator<Item = Finding> {
    let is_function = |name: &str, arity| Builtin::named(name).is_some_and(|it| it.is_function() && it.takes(arity));
    semantics.symbols.iter().filter(move |(name, arity, _)| is_function(name, *arity)).map(|(name, _, range)| {
        let message = format!("`{name}` builds a tree here: it computes only in a file with `use std;`");
        Finding::new(Code::NeedsStd, *range, message).add_line(USE_STD)
    })
}

fn repeated_wildcards(semantics: &Semantics) -> impl Iterator<Item = Finding> {
    let wildcards =
        semantics.variables.iter().enumerate().filter(|(_, it)| it.name == "_" && it.origin == Origin::Free);
    wildcards.filter_map(|(index, _)| {
        let second = semantics.occurrences.iter().filter(|it| it.meaning == Meaning::Variable(index)).nth(1)?;
        let message = "each `_` is the same variable here: it is a new one only in a file with `use std;`";
        Some(Finding::new(Code::NeedsStd, second.range, message).add_line(USE_STD))
    })
}

/// The warning for a free variable whose name is a constant in the papers or in Prolog.
fn meant_as_constant(variable: &Variable) -> Option<Finding> {
    let Variable { name, range, .. } = variable;
    let warning = |advice: &str| Finding::new(Code::LikeKeyword, *range, format!("`{name}` is a variable: {advice}"));
    let write = |range: &TextRange, text| Some(Fix::write(*range, text));
    Some(match (name.as_str(), variable.sort()) {
        ("T", Sort::Prop) => warning("the true formula is `true` or `⊤`").fix(write(range, "true")),
        ("F", Sort::Prop) => warning("the false formula is `false` or `⊥`").fix(write(range, "false")),
        ("ε", Sort::Any | Sort::Queue) => warning("the empty queue is `[]`").fix(write(range, "[]")),
        ("nil", Sort::Any | Sort::Arbre) => warning("it is a constant only with `const nil;`").add_line("const nil;"),
        _ => return None,
    })
}
