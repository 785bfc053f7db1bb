//! `def double(x) := 2*x` becomes `def double(x, result) := result = 2*x`, since a definition is a relation.
//! Each use in a term, as in `double(3) > y`, becomes a call: `exists r. double(3, r) & r > y`.

use std::collections::BTreeMap;

use fo_analyzer::{Item, Meaning};
use fo_parser::ast::{Expr, Shape};
use fo_parser::{Edit, Fix, Kind, SyntaxToken, tokens};
use rustc_hash::FxHashSet;

use super::{Subject, add_parameter};
use crate::actions::splice::is_compound;
use crate::navigation::mentions;

/// For a term that stands as the body of a definition, or for a call to one that stands in a term.
pub(super) fn fix(subject: &Subject) -> Option<Fix> {
    let (file, expr) = (subject.file, subject.expr()?);
    let is_call = |name: &SyntaxToken| subject.item.semantics().meaning(name) == Meaning::Definition;
    let item = match expr.node().first_token().filter(|name| expr.kind() == Kind::ApplyExpr && is_call(name)) {
        Some(name) => {
            file.items().iter().find(|it| it.kind().is_none() && it.name() == Some(&fo_parser::name(name.text())))?
        }
        None => subject.item,
    };
    let ast = item.syntax().ast();
    let name = item.name().filter(|_| item.syntax().kind() == Kind::DefItem && ast.index().is_none())?;
    let values = values(&ast.body()?);
    let is_meant = item.start() != subject.item.start() || values.iter().any(|value| value.unwrapped() == expr);
    if !is_meant || values.iter().any(|value| is_formula(item, value, name)) {
        return None;
    }
    let used = file.sources().into_iter().flat_map(|source| tokens(source.text())).map(|(_, text)| text).collect();
    let mut fresh = FreshNames { used: &used, given: Vec::new() };
    let result = fresh.like("result");
    let mut edits =
        vec![add_parameter::append(ast.node(), ast.names().next()?.text_range().end(), &result).shifted(item.start())];

    // Each atom or value that is to change, by its place in the file, with the calls in it.
    let mut atoms: BTreeMap<_, Atom> = BTreeMap::new();
    let place = |item: &Item, expr: &Expr| expr.range().start() + item.start();
    for value in &values {
        atoms.insert(place(item, value), Atom { item, expr: value.clone(), is_value: true, calls: Vec::new() });
    }
    for (user, token) in mentions(file, name) {
        let Some(call) = token.parent().and_then(Expr::cast) else { continue };
        let is_own = user.start() == item.start();
        let is_atom = |it: &Expr| is_own && values.contains(it) || *it != call && is_atom(user, it);
        let atom = std::iter::successors(Some(call.clone()), Expr::parent).find(is_atom)?;
        // Taken out of its branch, a call would be made where it is not meant to be.
        let mut between = std::iter::successors(Some(call.clone()), Expr::parent).take_while(|it| *it != atom);
        if !user.syntax().errors().is_empty() || between.any(|it| it.kind() == Kind::IfExpr) {
            return None;
        }
        let new = || Atom { item: user, expr: atom.clone(), is_value: false, calls: Vec::new() };
        atoms.entry(place(user, &atom)).or_insert_with(new).calls.push(call);
    }
    // A broken item may hide a use, which would be left behind as a tree.
    let hides_use =
        |it: &Item| !it.syntax().errors().is_empty() && tokens(it.syntax().text()).any(|(_, text)| text == name);
    edits.extend(atoms.values().map(|atom| atom.edit(name, &result, fresh.clone())));
    let overlaps = edits.windows(2).skip(1).any(|pair| pair[0].range.end() > pair[1].range.start());
    (!overlaps && !file.items().iter().any(hides_use))
        .then(|| Fix { title: format!("Give `{name}` a parameter for its result"), edits })
}

/// The branches that give a body its value.
fn values(body: &Expr) -> Vec<Expr> {
    match body.unwrapped().shape() {
        Shape::If { yes, no, .. } => [values(&yes), values(&no)].concat(),
        Shape::Let { body, .. } => values(&body),
        _ => vec![body.clone()],
    }
}

/// A variable may be either, and so may a call to the definition `own` itself.
fn is_formula(item: &Item, expr: &Expr, own: &str) -> bool {
    let is_recursive = matches!(expr.unwrapped().shape(), Shape::Apply { name, .. } if name.text() == own);
    item.semantics().variable(expr).is_none() && !is_recursive && item.semantics().is_formula(expr)
}

fn is_atom(item: &Item, expr: &Expr) -> bool {
    let is_term_call = || {
        expr.parent()
            .is_some_and(|around| !is_compound(&around) && !matches!(around.kind(), Kind::IfExpr | Kind::SequentExpr))
    };
    match expr.kind() {
        Kind::CompareExpr | Kind::MemberExpr => true,
        Kind::ApplyExpr => item.semantics().is_formula(expr) && !is_term_call(),
        _ => false,
    }
}

struct Atom<'a> {
    item: &'a Item,
    expr: Expr,
    /// Whether it is a term that the definition gives.
    is_value: bool,
    /// In the order of the text.
    calls: Vec<Expr>,
}

impl Atom<'_> {
    fn edit(&self, name: &str, result: &str, mut fresh: FreshNames) -> Edit {
        let variables: Vec<String> = self.calls.iter().map(|_| fresh.like("r")).collect();
        let call = |(call, variable): (&Expr, &String)| {
            let arguments: String = call.children().iter().map(|it| self.written(it, &variables) + ", ").collect();
            format!("{name}({arguments}{variable}) & ")
        };
        let calls: String = self.calls.iter().zip(&variables).rev().map(call).collect();
        let own = self.written(&self.expr, &variables);
        let own = if self.is_value { format!("{result} = {own}") } else { own };
        let text = match (variables.is_empty(), self.expr.parent()) {
            (true, _) => own,
            (_, None) => format!("exists {}. {calls}{own}", variables.join(", ")),
            (_, Some(_)) => format!("(exists {}. {calls}{own})", variables.join(", ")),
        };
        Edit::replace(self.expr.range() + self.item.start(), text)
    }

    /// The text of `part`, with each outermost call in it replaced by its variable.
    fn written(&self, part: &Expr, variables: &[String]) -> String {
        let (range, mut edits) = (part.range(), Vec::<Edit>::new());
        for (call, variable) in self.calls.iter().zip(variables).filter(|(call, _)| range.contains_range(call.range()))
        {
            let place = call.range() - range.start();
            if edits.last().is_none_or(|outer| outer.range.end() <= place.start()) {
                edits.push(Edit::replace(place, variable));
            }
        }
        Edit::apply(&self.item.syntax().text()[range], &edits)
    }
}

/// Gives names that the file does not have.
#[derive(Clone)]
struct FreshNames<'a> {
    used: &'a FxHashSet<&'a str>,
    given: Vec<String>,
}

impl FreshNames<'_> {
    fn like(&mut self, wish: &str) -> String {
        let mut names = (1..).map(|number| if number == 1 { wish.to_owned() } else { format!("{wish}{number}") });
        let name =
            names.find(|name| !self.used.contains(name.as_str()) && !self.given.contains(name)).unwrap_or_default();
        self.given.push(name.clone());
        name
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, check_absent};

    #[test]
    fn turns_a_function_into_a_relation() {
        check(
            "result",
            "def twice(x) := $02*x; solve p & twice(twice(3)) > y;",
            "def twice(x, result) := result = 2*x; solve p & (exists r, r2. twice(3, r2) & twice(r2, r) & r > y);",
        );
    }

    #[test]
    fn a_recursive_call_stays_in_its_branch() {
        check(
            "result",
            "def f(n) := if n = 0 then $01 else n*f(n - 1);",
            "def f(n, result) := if n = 0 then result = 1 else (exists r. f(n - 1, r) & result = n*r);",
        );
        check_absent("result", "def f(n) := $01 + (if n = 0 then 0 else f(n - 1));");
    }

    #[test]
    fn is_not_for_a_formula_with_a_stray_term() {
        check_absent("result", "def d(x) := x > 0 & $0x + 1;");
        check_absent("result", "def d(x) := if x > 0 then $01 else x = 2;");
    }
}
