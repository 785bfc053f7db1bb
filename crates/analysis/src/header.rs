//! What an item declares. It is read from the item's syntax alone.

use fo_logic::{Name, Sort, Test};
use fo_syntax::ast::{self, Expr, Shape};
use fo_syntax::{Kind, SyntaxToken, TextRange};
use rustc_hash::FxHashMap;

pub const SORT_NAMES: [(&str, Sort); 6] = [
    ("num", Sort::Num),
    ("arbre", Sort::Arbre),
    ("tree", Sort::Arbre),
    ("queue", Sort::Queue),
    ("prop", Sort::Prop),
    ("any", Sort::Any),
];

/// The built-in predicates.
pub const TEST_NAMES: [(&str, Test); 5] = [
    ("num", Test::Num),
    ("arbre", Test::Arbre),
    ("tree", Test::Arbre),
    ("queue", Test::Queue),
    ("finite", Test::Finite),
];

pub(crate) fn sort_named(text: &str) -> Option<Sort> {
    SORT_NAMES.iter().find(|(name, _)| *name == text).map(|(_, sort)| *sort)
}

pub(crate) fn test_named(text: &str) -> Option<Test> {
    TEST_NAMES.iter().find(|(name, _)| *name == text).map(|(_, test)| *test)
}

pub(crate) fn name_of(token: &SyntaxToken) -> Name {
    fo_syntax::name(token.text())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum QueryKind {
    Solve,
    Assert,
}

impl QueryKind {
    pub fn keyword(self) -> &'static str {
        if self == QueryKind::Solve { "solve" } else { "assert" }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Header {
    /// The item without the comments in front of it.
    pub range: TextRange,
    pub keyword: TextRange,
    /// The name of a query or a definition, or the names of constants.
    pub names: Vec<(Name, TextRange)>,
    pub declares: Declares,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Declares {
    Query(QueryKind),
    Clause(Key, Vec<Parameter>),
    Constants,
    Queues,
    Import(String, TextRange),
    Nothing,
}

/// Which calls a clause answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Plain,
    Literal(u64),
    General,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parameter {
    pub sort: Option<Sort>,
    /// Whether it stands where a formula belongs.
    pub formula: bool,
    /// The calls that it is a whole argument of, with its position: it is a `prop` if theirs is.
    pub passed: Vec<(Name, usize)>,
}

impl Header {
    pub fn new(item: &ast::Item) -> Header {
        let range = item.range();
        let keyword = item.keyword();
        let mut names: Vec<_> = item.names().map(|token| (name_of(&token), token.text_range())).collect();
        let declares = match keyword.as_ref().map(SyntaxToken::kind) {
            Some(Kind::Solve) => Declares::Query(QueryKind::Solve),
            Some(Kind::Assert) => Declares::Query(QueryKind::Assert),
            Some(Kind::Def) if !names.is_empty() => Declares::Clause(key(item), parameters(item)),
            Some(Kind::Const) => Declares::Constants,
            Some(Kind::Use) if names.drain(..).any(|(name, _)| name == "queues") => Declares::Queues,
            _ => item.path().map_or(Declares::Nothing, |path| {
                Declares::Import(path.text().trim_matches('"').to_owned(), path.text_range())
            }),
        };
        Header { range, keyword: keyword.map_or(range, |keyword| keyword.text_range()), names, declares }
    }
}

fn key(item: &ast::Item) -> Key {
    match item.index() {
        None => Key::Plain,
        Some(index) if index.kind() == Kind::Number => Key::Literal(index.text().parse().unwrap_or(u64::MAX)),
        Some(_) => Key::General,
    }
}

fn parameters(item: &ast::Item) -> Vec<Parameter> {
    let mut walk = Walk::default();
    for (position, binder) in item.parameters().iter().enumerate() {
        let sort = binder.sort.as_ref().and_then(|sort| sort_named(sort.text()));
        walk.parameters.push(Parameter { sort, formula: false, passed: Vec::new() });
        walk.names.entry(name_of(&binder.name)).or_default().push(Some(position));
    }
    if let Some(body) = item.body().filter(|_| walk.parameters.iter().any(|parameter| parameter.sort.is_none())) {
        walk.expr(&body, true);
    }
    walk.parameters
}

/// Finds how a clause uses its parameters.
#[derive(Default)]
struct Walk {
    parameters: Vec<Parameter>,
    /// For each name, innermost last, the parameter that it stands for.
    names: FxHashMap<Name, Vec<Option<usize>>>,
}

impl Walk {
    fn parameter(&self, expr: &Expr) -> Option<usize> {
        *self.names.get(&name_of(&expr.as_name()?))?.last()?
    }

    fn under(&mut self, names: Vec<Name>, parameter: Option<usize>, body: &Expr) {
        names.iter().for_each(|name| self.names.entry(name.clone()).or_default().push(parameter));
        self.expr(body, true);
        for name in names {
            self.names.entry(name).or_default().pop();
        }
    }

    fn expr(&mut self, expr: &Expr, formula: bool) {
        match expr.shape() {
            Shape::Name(_) if formula => {
                if let Some(parameter) = self.parameter(expr) {
                    self.parameters[parameter].formula = true;
                }
            }
            Shape::Quantified { binders, body, .. } => {
                self.under(binders.iter().map(|binder| name_of(&binder.name)).collect(), None, &body);
            }
            Shape::Let { name, value, body } => {
                self.expr(&value, false);
                self.under(name.iter().map(name_of).collect(), self.parameter(&value), &body);
            }
            Shape::Iff(parts) | Shape::Implies(parts) | Shape::Or(parts) | Shape::And(parts) => {
                parts.iter().for_each(|part| self.expr(part, true));
            }
            Shape::Not(inner) => self.expr(&inner, true),
            Shape::Paren(inner) => self.expr(&inner, formula),
            Shape::Apply { name, arguments, .. } => {
                for (position, argument) in arguments.iter().enumerate() {
                    match self.parameter(argument) {
                        Some(parameter) => self.parameters[parameter].passed.push((name_of(&name), position)),
                        None => self.expr(argument, false),
                    }
                }
            }
            _ => {}
        }
    }
}
