//! Resolves the names of one item, and tells its terms from its formulas.

mod binders;
mod calls;
mod domains;
mod exprs;
mod foreign;
mod state;
mod variables;

use fo_parser::ast;

use self::state::{Resolver, Role};
use crate::header::{Declares, Header};
use crate::scope::Scope;
use crate::semantics::{Meaning, Semantics};

pub(crate) fn item(item: &ast::Item, header: &Header, scope: &Scope) -> Semantics {
    let mut resolver = Resolver::new(header, scope);
    for (name, range) in &header.names {
        match header.declares {
            Declares::Constants => resolver.symbol(name.clone(), 0, *range, Meaning::Constant),
            Declares::Clause(..) => resolver.note(*range, Meaning::Definition),
            _ => resolver.note(*range, Meaning::Query),
        }
    }
    match header.declares {
        Declares::Clause(..) => resolver.clause_head(item, &header.names[0].0),
        Declares::Variables(_) => resolver.declarations(&item.parameters()),
        _ => {}
    }
    item.objective().inspect(|objective| resolver.expr(objective, Role::Term));
    item.body().inspect(|body| resolver.expr(body, Role::Formula));
    item.strays().for_each(|stray| resolver.either(&stray));
    resolver.finish()
}
