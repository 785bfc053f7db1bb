//! `forall x y. x + y = y + x` becomes `forall x y: num. x + y = y + x`.

use fo_analyzer::{Code, Item, Origin, QueryKind, Variable};
use fo_parser::{Edit, Fix, Kind};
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
    make_numbers(item, &chosen)
}

/// Makes numbers of `variables`, bound or free.
pub(crate) fn make_numbers(item: &Item, variables: &[&Variable]) -> Option<Fix> {
    let (free, mut bound): (Vec<&Variable>, Vec<&Variable>) =
        variables.iter().partition(|it| it.origin == Origin::Free);
    let chosen: FxHashSet<_> = bound.iter().map(|it| it.range).collect();
    let mut edits = if free.is_empty() { Vec::new() } else { limit_free(item, &free)? };
    bound.dedup_by_key(|variable| variable.scope);
    for variable in bound {
        edits.extend(BinderList::of(item, variable)?.make_numbers(|it| chosen.contains(&it.range)));
    }
    let names = cut(&listed(variables), 40);
    let binds = free.is_empty()
        || item.kind() == Some(QueryKind::Assert) && item.syntax().ast().body()?.kind() != Kind::SequentExpr;
    let title = if binds { format!("Add `: num` to `{names}`") } else { format!("Add `num(…)` for `{names}`") };
    Some(Fix { title, edits })
}

fn listed(variables: &[&Variable]) -> String {
    variables.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ")
}

fn limit_free(item: &Item, free: &[&Variable]) -> Option<Vec<Edit>> {
    let (body, style) = (item.syntax().ast().body()?, Style::of(source(item)));
    let range = body.range() + item.start();
    if body.kind() == Kind::SequentExpr {
        let tests: Vec<String> = free.iter().map(|it| format!("num({})", it.name)).collect();
        let separator = if body.children().len() > 1 { ", " } else { " " };
        return Some(vec![Edit::insert(range.start(), tests.join(", ") + separator)]);
    } else if item.kind()? == QueryKind::Assert {
        return Some(vec![Edit::insert(range.start(), style.respell(&format!("forall {}: num. ", listed(free))))]);
    }
    // The variables of a `solve` must stay free.
    let tests = style.respell(&free.iter().map(|it| format!("num({}) & ", it.name)).collect::<String>());
    Some(match body.kind() {
        Kind::IffExpr | Kind::ImpliesExpr | Kind::OrExpr => {
            vec![Edit::insert(range.start(), tests + "("), Edit::insert(range.end(), ")")]
        }
        _ => vec![Edit::insert(range.start(), tests)],
    })
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent, first_fix};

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
        check("`num(", "assert p, q |= $0x + y = y + x;", "assert num(x), num(y), p, q |= x + y = y + x;");
    }

    #[test]
    fn a_var_line_changes_no_other_query() {
        assert_eq!(first_fix("solve $0x + y = y + x; solve z = f(u);"), "Add `var x, y: num;`");
        assert_eq!(first_fix("solve $0x + y = y + x; solve y = f(u);"), "Add `num(…)` for `x, y`");
    }

    #[test]
    fn a_sum_of_trees_is_left_alone() {
        check_absent("num", "const a, b; solve a - a != $0X - Y & X = b;");
        check_absent("num", "const a, b; solve a - a != X - $0Y & X = b;");
    }
}
