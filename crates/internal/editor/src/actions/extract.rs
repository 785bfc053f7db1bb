//! `solve $0x < y & y < 1$0;` becomes `def extracted(x, y) := x < y & y < 1; solve extracted(x, y);`.

use fo_analyzer::{Origin, Variable};
use fo_core::{Formula, Sort};
use fo_parser::{Edit, Kind, line_ending};

use super::{Context, Offer};
use crate::focus::Focus;

const TITLE: &str = "Extract a definition";

pub(super) fn offer<'a>(context: &'a Context) -> Option<Offer<'a>> {
    let mut foci = context.foci.iter().map(|(focus, _)| focus);
    let focus = foci.find(|focus| !matches!(focus.formula, Formula::Bool(_) | Formula::Prop(_)))?;
    if focus.expr.kind() == Kind::SequentExpr {
        return Some(Offer::disabled(TITLE, "a sequent stands only at the top of a query".into()));
    }
    let (variables, partial) = (focus.outer_variables(focus.range), focus.partial_variables());
    Some(match variables.iter().find(|variable| partial.contains(variable)) {
        Some(it) => Offer::disabled(
            TITLE,
            format!("`{}` may be undefined, and a call on it would be false", focus.variable(*it).name),
        ),
        None => Offer::new(TITLE, move || Ok(edits(focus, &variables))),
    })
}

fn edits(focus: &Focus, variables: &[usize]) -> Vec<Edit> {
    let (file, start) = (focus.file, focus.item.start());
    let mut names = (1..).map(|number| if number == 1 { "extracted".into() } else { format!("extracted{number}") });
    let sources = file.sources();
    let name =
        names.find(|name| !sources.iter().any(|source| source.text().contains(name.as_str()))).unwrap_or_default();

    // Where the index is used as one, the new definition is a family too.
    let indexed = focus.expr.node().descendants().any(|node| node.kind() == Kind::Index);
    let (index, mut parameters): (Vec<&Variable>, Vec<_>) =
        variables.iter().map(|it| focus.variable(*it)).partition(|it| indexed && it.origin == Origin::Index);
    let head = index.first().map_or(name.clone(), |index| format!("{name}[{}]", index.name));
    let sort = |it: &Variable| if it.sort() == Sort::Prop { Sort::Prop } else { it.declared.unwrap_or(Sort::Any) };
    // A sort covers the names before it, so those without one go last.
    parameters.sort_by_key(|it| sort(it) == Sort::Any);
    let list = |group: &[&Variable]| group.iter().map(|it| it.name.as_str()).collect::<Vec<_>>().join(", ");
    let groups = parameters.chunk_by(|a, b| sort(a) == sort(b)).map(|group| match sort(group[0]) {
        Sort::Any => list(group),
        sort => format!("{}: {}", list(group), focus.printer().sort(sort)),
    });
    let applied = |list: String| if list.is_empty() { head.clone() } else { format!("{head}({list})") };

    let definition = format!("def {} := {};", applied(groups.collect::<Vec<_>>().join(", ")), focus.text());
    let range = focus.outermost().0 + start;
    let space = |neighbour: Option<char>| if neighbour.is_some_and(char::is_alphanumeric) { " " } else { "" };
    let before = space(file.text()[..range.start().into()].chars().next_back());
    let after = space(file.text()[range.end().into()..].chars().next());
    vec![
        Edit::insert(file.above(focus.item), definition + line_ending(file.text())),
        Edit::replace(range, format!("{before}{}{after}", applied(list(&parameters)))),
    ]
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_refused};

    #[test]
    fn passes_the_outer_variables_with_their_sorts() {
        check(
            "Extract",
            "/// Doc.\nsolve forall y: num. q | (x < y /* why */ $0& p);",
            "def extracted(y: num, p: prop, x) := x < y /* why */ & p;\n/// Doc.\nsolve forall y: num. q | extracted(y, p, x);",
        );
    }

    #[test]
    fn makes_a_family_where_the_index_is_needed() {
        check(
            "Extract",
            "def p[0] := true; // base\ndef p[k] := $0~p[k - 1];",
            "def p[0] := true; // base\ndef extracted[k] := ~p[k - 1];\ndef p[k] := extracted[k];",
        );
    }

    #[test]
    fn keeps_a_recursion_positive() {
        check(
            "Extract",
            "def n(x) := x = 0 | x > 0 $0& n(x - 1);",
            "def extracted(x) := x > 0 & n(x - 1);\ndef n(x) := x = 0 | extracted(x);",
        );
        check_refused("Extract", "def n(x) := ~(x > 0 $0& ~n(x - 1));", "positive");
        check_refused("Extract", "def n(x) := let p := n(x - 1) in x = 0 $0| p;", "positive");
    }

    #[test]
    fn refuses_a_term_that_may_be_undefined() {
        check_refused("Extract", "solve let n := 1/x in n $0!= 1;", "undefined");
    }
}
