//! The analysis of one item: its names, then its sorts and warnings, then its formulas.

use std::sync::Arc;

use fo_core::{Objective, Query};
use fo_parser::ast::{self, Shape};
use fo_parser::{ErrorKind, ItemSyntax, Kind};

use crate::diagnostic::Finding;
use crate::header::{Declares, Header, name_of};
use crate::scope::Scope;
use crate::semantics::{Origin, Semantics};
use crate::{habits, lints, lower, polarity, resolve, sorts};

pub(crate) fn item(syntax: &ItemSyntax, header: &Header, scope: &Scope) -> Semantics {
    let item = syntax.ast();
    let mut semantics = resolve::item(&item, header, scope);
    let is_draft = matches!(header.declares, Declares::Query(_))
        && matches!(syntax.errors(), [only] if only.kind == ErrorKind::MissingSemicolon);
    if semantics.has_error() || !(syntax.errors().is_empty() || is_draft) {
        semantics.findings.retain(Finding::is_error);
    } else {
        sorts::infer(&mut semantics, &item, header, scope);
        habits::warn(&mut semantics, &item);
        lints::in_item(&mut semantics, &item);
        polarity::mark(&mut semantics, &item, header);
        lower_item(&mut semantics, &item, header);
        let is_decimal = |(kind, text): (Kind, &str)| kind == Kind::Number && text.contains('.');
        let has_point = syntax.text().as_bytes().windows(2).any(|pair| pair[0] == b'.' && pair[1].is_ascii_digit());
        semantics.decimals = has_point && fo_parser::tokens(syntax.text()).any(is_decimal);
    }
    if !syntax.errors().is_empty() {
        // What follows from a guess at the syntax would only mislead.
        semantics.findings = syntax.errors().iter().map(Finding::from).collect();
    }
    semantics.variables.shrink_to_fit();
    semantics.occurrences.shrink_to_fit();
    semantics
}

fn lower_item(semantics: &mut Semantics, item: &ast::Item, header: &Header) {
    match (&header.declares, item.body()) {
        (Declares::Query(_), Some(body)) => semantics.query = query(semantics, item, header, &body).map(Arc::new),
        (Declares::Clause(..), Some(body)) => semantics.clause = lower::clause(semantics, item, &body),
        (Declares::Variables(_), _) => {
            let guards = |binder: &ast::Binder| {
                Some((name_of(&binder.name), semantics.binders(std::slice::from_ref(binder))?.1))
            };
            semantics.guards = item.parameters().iter().filter_map(guards).collect();
        }
        _ => {}
    }
}

fn query(semantics: &Semantics, item: &ast::Item, header: &Header, body: &ast::Expr) -> Option<Query> {
    let query = Query { queues: semantics.queues, ..Query::new(semantics.formula(body)?) };
    Some(match (header.direction, body.shape()) {
        (Some(direction), _) => {
            Query { objective: Some(Objective::new(direction, semantics.term(&item.objective()?)?)), ..query }
        }
        (_, Shape::Sequent { premises, .. }) => Query { premises: premises.len(), ..query },
        _ => query,
    })
}

/// Whether an earlier analysis of an item is still right in `scope`.
pub(crate) fn holds(semantics: &Semantics, header: &Header, scope: &Scope) -> bool {
    let mut free = semantics.variables.iter().filter(|variable| variable.origin == Origin::Free);
    let is_query = matches!(header.declares, Declares::Query(_));
    (semantics.queues, semantics.std) == (scope.queues, scope.std)
        && semantics.lookups.iter().all(|(name, global)| scope.global(name) == global.as_ref())
        && (!is_query || free.all(|it| scope.declared_sort(&it.name) == it.declared.map(|sort| (sort, it.guarded))))
}
