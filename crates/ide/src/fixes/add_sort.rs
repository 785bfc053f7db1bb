//! `forall x y. x + y = y + x` becomes `forall x y: num. x + y = y + x`.

use fo_analysis::{Code, Origin, QueryKind, Variable};
use fo_syntax::{Edit, Fix, Kind};
use rustc_hash::FxHashSet;

use super::Subject;
use super::binder_list::BinderList;
use crate::cursor::source;
use crate::markup::cut;
use crate::style::Style;

/// Gives the sort to every variable with this warning that is declared in the same place.
pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (item, variable) = (subject.item, subject.variable()?);
    let warnings = subject
        .file
        .diagnostics()
        .iter()
        .filter(|it| it.code == Code::TreeArithmetic && item.range().contains_range(it.range));
    let warned = warnings.filter_map(|it| Subject { range: it.range - item.start(), ..*subject }.variable());
    let chosen: Vec<&Variable> =
        warned.filter(|it| (it.origin, it.scope) == (variable.origin, variable.scope)).collect();
    let names: Vec<&str> = chosen.iter().map(|it| it.name.as_str()).collect();
    let title = format!("Add `: num` to `{}`", cut(&names.join(", "), 40));
    if variable.origin != Origin::Free {
        let chosen: FxHashSet<_> = chosen.iter().map(|it| it.range).collect();
        return Some(Fix {
            title,
            edits: BinderList::of(item, variable)?.make_numbers(|it| chosen.contains(&it.range)),
        });
    }
    let (body, style) = (item.syntax().ast().body()?, Style::of(source(item)));
    let range = body.range() + item.start();
    if item.kind()? == QueryKind::Assert {
        return Some(Fix::new(
            title,
            Edit::insert(range.start(), style.respell(&format!("forall {}: num. ", names.join(", ")))),
        ));
    }
    // The variables of a `solve` must stay free.
    let tests = style.respell(&names.iter().map(|name| format!("num({name}) & ")).collect::<String>());
    let edits = match body.kind() {
        Kind::IffExpr | Kind::ImpliesExpr | Kind::OrExpr => {
            vec![Edit::insert(range.start(), tests + "("), Edit::insert(range.end(), ")")]
        }
        _ => vec![Edit::insert(range.start(), tests)],
    };
    Some(Fix { title: format!("Add `num(…)` for `{}`", cut(&names.join(", "), 40)), edits })
}

#[cfg(test)]
mod tests {
    use crate::testing::check;

    #[test]
    fn sorts_the_warned_binders_and_no_other() {
        check("`: num`", "assert forall x y. $0x + y = y + x;", "assert forall x y: num. x + y = y + x;");
        check(
            "`: num`",
            "solve exists t p x u. p & t = f($0x + 1, u);",
            "solve exists t: any, p: prop, x: num, u. p & t = f(x + 1, u);",
        );
        check("`: num`", "def next(x, y) := y = $0x + 1;", "def next(x: num, y) := y = x + 1;");
    }

    #[test]
    fn limits_a_free_variable() {
        check("`: num`", "assert $0x + y = y + x;", "assert forall x, y: num. x + y = y + x;");
        check("`num(", "solve y = $0x + 1 | p;", "solve num(x) & (y = x + 1 | p);");
    }
}
