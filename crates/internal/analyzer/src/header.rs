//! What an item declares. It is read from the item's syntax alone.

use fo_core::{Direction, Name};
use fo_parser::ast::{self, Domain, Expr, ItemShape, Shape};
use fo_parser::{Kind, SyntaxToken, TextRange};
use rustc_hash::FxHashMap;

pub(crate) fn name_of(token: &SyntaxToken) -> Name {
    fo_parser::name(token.text())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum QueryKind {
    /// `solve`, and also `minimize` and `maximize`, which solve what follows `where`.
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
    pub direction: Option<Direction>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Declares {
    Query(QueryKind),
    Clause(Key, Vec<Parameter>),
    Constants,
    Variables(Vec<Declaration>),
    Queues,
    Std,
    Import(String, TextRange),
    Nothing,
}

/// One variable of a `var` item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Declaration {
    pub name: Name,
    pub range: TextRange,
    pub sort: Option<WrittenSort>,
}

/// A sort, as far as the syntax tells what it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum WrittenSort {
    Named(Name),
    /// A range, or a set of numbers.
    Numbers,
    Values,
}

impl WrittenSort {
    pub fn of(domain: &Domain) -> WrittenSort {
        fn is_number(expr: &Expr) -> bool {
            match expr.shape() {
                Shape::Paren(inner) | Shape::Negate(inner) => is_number(&inner),
                shape => matches!(shape, Shape::Number(_) | Shape::Product(_)),
            }
        }
        match domain {
            Domain::Named(name) => WrittenSort::Named(name_of(name)),
            Domain::Set(elements) if !elements.iter().all(is_number) => WrittenSort::Values,
            _ => WrittenSort::Numbers,
        }
    }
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
    pub sort: Option<WrittenSort>,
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
        let shape = item.shape();
        let direction = match shape {
            ItemShape::Minimize => Some(Direction::Minimize),
            ItemShape::Maximize => Some(Direction::Maximize),
            _ => None,
        };
        let declares = match shape {
            ItemShape::Solve | ItemShape::Minimize | ItemShape::Maximize => Declares::Query(QueryKind::Solve),
            ItemShape::Assert => Declares::Query(QueryKind::Assert),
            ItemShape::Def if !names.is_empty() => Declares::Clause(key(item), parameters(item)),
            ItemShape::Const => Declares::Constants,
            ItemShape::Var => Declares::Variables(declarations(item)),
            ItemShape::UseStd => Declares::Std,
            ItemShape::UseQueues => Declares::Queues,
            ItemShape::Import(path) => Declares::Import(path.text().trim_matches('"').to_owned(), path.text_range()),
            ItemShape::Def | ItemShape::Nothing => {
                names.clear();
                Declares::Nothing
            }
        };
        Header { range, keyword: keyword.map_or(range, |keyword| keyword.text_range()), names, declares, direction }
    }
}

/// Each binder with its sort, which is read once for all the names that it covers.
fn sorted_binders(item: &ast::Item) -> Vec<(SyntaxToken, Option<WrittenSort>)> {
    let mut sorted = Vec::new();
    for group in item.parameters().chunk_by(|a, b| a.sort == b.sort) {
        let sort = group[0].domain().as_ref().map(WrittenSort::of);
        sorted.extend(group.iter().map(|binder| (binder.name.clone(), sort.clone())));
    }
    sorted
}

fn declarations(item: &ast::Item) -> Vec<Declaration> {
    let declaration = |(name, sort)| Declaration { name: name_of(&name), range: name.text_range(), sort };
    sorted_binders(item).into_iter().map(declaration).collect()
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
    for (position, (name, sort)) in sorted_binders(item).into_iter().enumerate() {
        walk.parameters.push(Parameter { sort, formula: false, passed: Vec::new() });
        walk.names.entry(name_of(&name)).or_default().push(Some(position));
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
            Shape::If { condition, yes, no } => {
                self.expr(&condition, true);
                [yes, no].iter().for_each(|branch| self.expr(branch, formula));
            }
            Shape::Compare(_)
            | Shape::Member { .. }
            | Shape::Sequent { .. }
            | Shape::Sum(_)
            | Shape::Product(_)
            | Shape::Power { .. }
            | Shape::Negate(_)
            | Shape::Tuple(_)
            | Shape::Queue(_)
            | Shape::Spread(_)
            | Shape::Set(_)
            | Shape::Range { .. } => self.conditions(expr),
            Shape::Name(_) | Shape::Number(_) | Shape::Bool(_) | Shape::Missing => {}
        }
    }

    /// Visits the conditions of the `if`s in a term or a comparison.
    fn conditions(&mut self, expr: &Expr) {
        let mut parts = expr.children().into_iter();
        if expr.kind() == Kind::IfExpr {
            parts.next().inspect(|condition| self.expr(condition, true));
        }
        parts.for_each(|part| self.conditions(&part));
    }
}
