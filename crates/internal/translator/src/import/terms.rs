//! Terms and formulas.

use fo_core::{Quantifier, Rational};
use fo_parser::MAX_DIGITS;

use super::arithmetic::{non_linear, too_long};
use super::graph::{GLOBAL, Id, Op, Type};
use super::script::Script;
use super::sexp::{Result, Sexp, Shape};

/// A long `distinct` is the one construct that grows faster than its text.
const MOST_NODES: usize = 5_000_000;

/// The most operands that `.fo` takes in a `distinct`, or in a chain of `div`.
const MOST_OPERANDS: usize = 1000;

impl<'a> Script<'a> {
    pub(super) fn expect(&self, id: Id, sort: Type, sexp: &Sexp) -> Result<Id> {
        match (self.graph.sort(id), sort) {
            (found, wanted) if found == wanted => Ok(id),
            (Type::Int, Type::Real) => Ok(id),
            _ => sexp.fail(format!("expected a term of sort `{sort:?}`")),
        }
    }

    pub(super) fn sorted(&mut self, sexp: &Sexp<'a>, sort: Type) -> Result<Id> {
        let id = self.term(sexp)?;
        self.expect(id, sort, sexp)
    }

    pub(super) fn term(&mut self, sexp: &Sexp<'a>) -> Result<Id> {
        match &sexp.shape {
            Shape::Literal(text) if text.len() > MAX_DIGITS => too_long(sexp),
            Shape::Literal(text) => match Rational::from_decimal(text) {
                Some(number) => self.number(number, sexp),
                None if text.starts_with('#') => sexp.fail("bit vectors cannot be imported"),
                None => sexp.fail("expected a number such as `12` or `0.25`"),
            },
            Shape::Symbol(name) => match self.symbols.get(name).and_then(|ids| ids.last()) {
                Some(id) => Ok(*id),
                None if matches!(*name, "true" | "false") => Ok(self.graph.add(Op::Bool(*name == "true"), [])),
                None if name.len() > MAX_DIGITS && name.starts_with('-') => too_long(sexp),
                None if let Some(size) = name.strip_prefix('-').and_then(Rational::from_decimal) => {
                    self.number(-&size, sexp)
                }
                None if self.functions.get(name).is_some() => sexp.fail(format!("`{name}` needs arguments")),
                None => sexp.fail(format!("`{name}` is not declared")),
            },
            Shape::List(items) => match &items[..] {
                [] => sexp.fail("expected a term"),
                [head @ Sexp { shape: Shape::List(_), .. }, operands @ ..] => self.divisible(head, operands),
                [head, operands @ ..] => self.binding(head, operands),
            },
        }
    }

    fn binding(&mut self, head: &Sexp<'a>, operands: &[Sexp<'a>]) -> Result<Id> {
        match (head.symbol()?, operands) {
            ("let", [bindings, body]) => {
                let bindings = bindings.pairs()?.into_iter().map(|(name, value)| Ok((name, self.term(value)?)));
                let bindings: Vec<_> = bindings.collect::<Result<_>>()?;
                self.under(&bindings, body)
            }
            (word @ ("forall" | "exists"), [binders, body]) => {
                let quantifier = if word == "forall" { Quantifier::Forall } else { Quantifier::Exists };
                let (binders, scope, body) = self.scoped(binders, body, Type::Bool)?;
                Ok(self.graph.add(Op::Quantified(quantifier, binders, scope), [body]))
            }
            ("!", [inner, attributes @ ..]) => {
                let id = self.term(inner)?;
                for pair in attributes.windows(2).filter(|pair| matches!(pair[0].shape, Shape::Literal(":named"))) {
                    if self.graph.scope(id) != GLOBAL {
                        return inner.fail("a named term cannot have a bound variable free in it");
                    } else if self.in_function && !self.functions.is_linear(&self.graph, id) {
                        return non_linear(inner);
                    }
                    self.define(&pair[1], id)?;
                }
                Ok(id)
            }
            ("let" | "forall" | "exists", _) => head.fail("expected a list of names and one term"),
            ("as", [inner, sort]) => self.sorted(inner, self.sorts.read(sort)?),
            ("as", _) => head.fail("expected a term and a sort"),
            ("_" | "match", _) => head.fail("indexed symbols and `match` cannot be imported"),
            _ => {
                let ids = operands.iter().map(|operand| self.term(operand)).collect::<Result<_>>()?;
                self.application(head, operands, ids)
            }
        }
    }

    /// Kept out of line, so that its locals are not on the stack at every level of nesting.
    #[inline(never)]
    fn application(&mut self, head: &Sexp<'a>, operands: &[Sexp<'a>], mut ids: Vec<Id>) -> Result<Id> {
        let name = head.symbol()?;
        let last = ids.last().map_or(Type::Bool, |id| self.graph.sort(*id));
        let alike = if last == Type::Bool { Type::Bool } else { Type::Real };
        let all = |sort, least: usize| vec![sort; ids.len().max(least)];
        let sorts = match (self.functions.get(name), name) {
            (Some(function), _) => function.parameters.iter().map(|parameter| parameter.sort).collect(),
            (_, "not") => vec![Type::Bool],
            (_, "to_real" | "to_int" | "is_int" | "abs") => vec![Type::Real],
            (_, "ite") => vec![Type::Bool, alike, alike],
            (_, "mod") => vec![Type::Int; 2],
            (_, "div") => vec![Type::Int; ids.len().clamp(2, MOST_OPERANDS)],
            (_, "and" | "or") => all(Type::Bool, 0),
            (_, "=>" | "implies" | "xor") => all(Type::Bool, 2),
            (_, "=" | "distinct") => all(alike, 2),
            (_, "<" | "<=" | ">" | ">=" | "/") => all(Type::Real, 2),
            (_, "+" | "-" | "*") => all(Type::Real, 1),
            _ => return head.fail(format!("`{name}` is no operator of arithmetic, and is not defined")),
        };
        if sorts.len() != ids.len() {
            return head.fail(format!("wrong number of arguments for `{name}`"));
        }
        for ((id, sort), operand) in ids.iter().zip(sorts).zip(operands) {
            self.expect(*id, sort, operand)?;
        }
        if let Some(function) = self.functions.get(name) {
            let (name, result) = (function.name.clone(), function.result);
            let unknown = ids.iter().map(|id| self.graph.number(*id).is_none()).collect();
            ids.extend(&function.constants);
            if !self.in_function && self.functions.is_unknown(&self.graph, &name, unknown).is_err() {
                return non_linear(head);
            }
            return Ok(self.graph.add(Op::Call(name, result), ids));
        }
        match name {
            "to_real" => Ok(ids[0]),
            "to_int" | "abs" if let Some(number) = self.graph.number(ids[0]) => {
                self.number(if name == "abs" { number.abs() } else { number.floor() }, head)
            }
            "to_int" | "abs" => {
                self.needs_std = true;
                let op = if name == "abs" { Op::Builtin("abs", last) } else { Op::Builtin("floor", Type::Int) };
                Ok(self.graph.add(op, ids))
            }
            "+" | "-" => self.sum(name == "-", ids, head),
            "*" | "/" => self.product(name == "/", &ids, operands),
            "div" => self.division(" div ", &ids, operands),
            "mod" => self.division(" mod ", &ids, operands),
            "distinct" => self.distinct(head, &ids, alike),
            _ => Ok(self.logical(name, &ids, alike)),
        }
    }

    fn distinct(&mut self, head: &Sexp, ids: &[Id], sort: Type) -> Result<Id> {
        let graph = &mut self.graph;
        Ok(match (sort, ids.len()) {
            (Type::Bool, 2) => graph.add(Op::Parity(" xor "), ids),
            (Type::Bool, _) => graph.add(Op::Bool(false), []),
            (_, 2) => graph.add(Op::Compare(" != "), ids),
            (_, ..=MOST_OPERANDS) => graph.add(Op::Builtin("distinct", Type::Bool), ids),
            (_, count) if graph.len() + count.saturating_pow(2) > MOST_NODES => {
                return head.fail(format!("this `distinct` passes the limit of {MOST_NODES} terms"));
            }
            _ => {
                let pairs =
                    ids.iter().enumerate().flat_map(|(position, b)| ids[..position].iter().map(move |a| [*a, *b]));
                let parts: Vec<Id> = pairs.map(|pair| graph.add(Op::Compare(" != "), pair)).collect();
                graph.add(Op::And, parts)
            }
        })
    }

    fn logical(&mut self, name: &str, ids: &[Id], sort: Type) -> Id {
        let op = match name {
            "not" => Op::Not,
            "and" => Op::And,
            "or" => Op::Or,
            "=>" | "implies" => Op::Implies,
            "xor" => Op::Parity(" xor "),
            "ite" => Op::Choice,
            "is_int" => Op::Builtin("int", Type::Bool),
            "<" => Op::Compare(" < "),
            "<=" => Op::Compare(" <= "),
            ">" => Op::Compare(" > "),
            ">=" => Op::Compare(" >= "),
            _ if sort != Type::Bool => Op::Compare(" = "),
            // A chain of `<->` is a parity, so these are compared in pairs.
            _ => {
                let links: Vec<Id> = ids.windows(2).map(|pair| self.graph.add(Op::Parity(" <-> "), pair)).collect();
                return if let [only] = links[..] { only } else { self.graph.add(Op::And, links) };
            }
        };
        self.graph.add(op, ids)
    }
}
