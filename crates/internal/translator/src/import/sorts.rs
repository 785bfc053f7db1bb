//! Sorts, and the names that `define-sort` gives them.

use rustc_hash::FxHashMap;

use super::graph::Type;
use super::sexp::{Result, Sexp, Shape};

#[derive(Clone)]
enum Meaning {
    Known(Type),
    /// In a `define-sort`, its parameter at this position.
    Parameter(usize),
    /// A sort of another theory, by its name. It is an error only where it is used.
    Foreign(String),
}

#[derive(Default)]
pub(super) struct Sorts<'a> {
    /// Each defined sort, with its number of parameters.
    defined: FxHashMap<&'a str, (usize, Meaning)>,
}

impl<'a> Sorts<'a> {
    pub fn read(&self, sexp: &Sexp<'a>) -> Result<Type> {
        match self.meaning(sexp, &[])? {
            Meaning::Known(sort) => Ok(sort),
            Meaning::Foreign(name) => {
                sexp.fail(format!("the sort `{name}` cannot be imported: only `Real`, `Int` and `Bool` can"))
            }
            Meaning::Parameter(_) => sexp.fail("expected a sort"),
        }
    }

    pub fn define(&mut self, name: &Sexp<'a>, parameters: &Sexp<'a>, body: &Sexp<'a>) -> Result<()> {
        let parameters = parameters.list()?.iter().map(Sexp::symbol).collect::<Result<Vec<_>>>()?;
        let (symbol, meaning) = (name.symbol()?, self.meaning(body, &parameters)?);
        if matches!(symbol, "Real" | "Int" | "Bool")
            || self.defined.insert(symbol, (parameters.len(), meaning)).is_some()
        {
            return name.fail(format!("the sort `{symbol}` is already declared"));
        }
        Ok(())
    }

    fn meaning(&self, sexp: &Sexp<'a>, parameters: &[&str]) -> Result<Meaning> {
        let (head, arguments) = match &sexp.shape {
            Shape::List(items) => match &items[..] {
                [Sexp { shape: Shape::Symbol("_"), .. }, head, arguments @ ..] | [head, arguments @ ..] => {
                    (head, arguments)
                }
                [] => return sexp.fail("expected a sort"),
            },
            _ => (sexp, &[][..]),
        };
        let name = head.symbol()?;
        if let Some(position) = parameters.iter().position(|parameter| *parameter == name) {
            return Ok(Meaning::Parameter(position));
        }
        Ok(match (name, self.defined.get(name)) {
            (_, Some((arity, _))) if *arity != arguments.len() => {
                return sexp.fail(format!("wrong number of arguments for `{name}`"));
            }
            (_, Some((_, Meaning::Parameter(position)))) => self.meaning(&arguments[*position], parameters)?,
            (_, Some((_, meaning))) => meaning.clone(),
            ("Real", _) if arguments.is_empty() => Meaning::Known(Type::Real),
            ("Int", _) if arguments.is_empty() => Meaning::Known(Type::Int),
            ("Bool", _) if arguments.is_empty() => Meaning::Known(Type::Bool),
            _ => Meaning::Foreign(name.to_owned()),
        })
    }
}
